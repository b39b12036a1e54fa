/** An init script: counts in `framesRun` the animation frames that a document's scripts are given. */
export function countFrames() {
  const request = requestAnimationFrame.bind(window);
  window.framesRun = 0;
  window.requestAnimationFrame = (callback) => request((time) => (window.framesRun++, callback(time)));
}

/** The animation frames that run, in the page and all its frames, during a while. */
export async function framesDuring(page, milliseconds) {
  const total = async () => (await Promise.all(page.frames().map((frame) => frame.evaluate(() => window.framesRun ?? 0)))).reduce((sum, count) => sum + count);
  const before = await total();
  await page.waitForTimeout(milliseconds);
  return (await total()) - before;
}
