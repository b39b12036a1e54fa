// Prints to PDF, and reads the result with poppler.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { guestTest, until } from "./guest.mjs";
import { SUB_PATH, dist, seek } from "./harness.mjs";
import { hostPage, scratch, site, useBrowser, visit } from "./suite.mjs";

useBrowser();

/** The words of each sheet of paper with their places, in parts of its width, and the number of bitmaps. */
async function print(page, options) {
  const path = join(scratch, "page.pdf");
  await page.pdf({ path, format: "A4", ...options });
  const poppler = (program, ...args) => execFileSync(program, args, { encoding: "utf8" });
  const sheets = poppler("pdftotext", "-bbox", path, "-").split("<page ").slice(1).map((sheet) => {
    const width = Number(/width="(.*?)"/.exec(sheet)[1]);
    const words = Array.from(sheet.matchAll(/xMax="(.*?)".*?>(.*?)</g), ([, right, word]) => ({ word, right: right / width }));
    return { text: words.map(({ word }) => word).join(" "), right: Math.max(...words.map(({ right }) => right)) };
  });
  return { sheets, text: sheets.map(({ text }) => text).join(" "), bitmaps: poppler("pdfimages", "-list", path).trim().split("\n").length - 2 };
}

const count = (text, word) => text.split(word).length - 1;

/** Room on the screen alone: on paper it would make blank sheets, of which poppler complains. */
const distance = (height) => `<style>@media screen { .distance { height: ${height} } }</style><p class="distance">Text</p>`;
const FAR = distance("300vh");

guestTest("every figure prints whole, seen or not, in vectors, at the paper's width and without controls", async (page) => {
  const gap = distance("700px");
  await visit(page, hostPage(`<kb-esc controls="all" style="height: 300px"></kb-esc>${gap}<kb-esc scenario='{"updates": 3}' at="end" theme="dark"></kb-esc>${gap}<kb-esc lesson="3-worst"></kb-esc>`));
  await seek(page, 7);
  const { sheets, text, bitmaps } = await print(page);
  assert.equal(bitmaps, 0);
  assert.match(text, /Update 7/);
  assert.doesNotMatch(text, /Export|Certificate|Reset|Hide the truth|not been computed/);
  const withFigure = sheets.filter(({ text }) => text.includes("Cross-section"));
  assert.equal(withFigure.length, 3);
  for (const sheet of withFigure) {
    assert.match(sheet.text, /Map.*θ₁|θ₁.*Map/);
    assert.ok(sheet.right > 0.85 && sheet.right <= 1, `the words end at ${sheet.right} of the width`);
  }
  assert.equal(await page.locator(".sheet").count(), 0);
});

guestTest("a figure that has not been computed prints its poster", async (page) => {
  await page.goto(hostPage(`${FAR}<kb-esc scenario="moved"></kb-esc>`));
  await page.locator(".poster").waitFor({ state: "attached" });
  const { text, bitmaps } = await print(page);
  assert.deepEqual([count(text, "optimum"), bitmaps], [1, 0]);
});

const CURVE = `panels="narration convergence" at="end"`;

/** Waits without a call on the figure, which would load it. */
const computed = (scope) => scope.locator(".narration", { hasText: "controller needed" }).waitFor({ state: "attached" });

guestTest("a distant figure prints its own panels and moment, and never a poster in their place", async (page) => {
  let release;
  site.pages.set(`${SUB_PATH}engine.wasm.bin`, { body: readFileSync(join(dist, "engine.wasm.bin")), until: new Promise((resolve) => (release = resolve)) });
  await page.goto(hostPage(`${FAR}<kb-esc ${CURVE}></kb-esc>`));
  await page.locator(".poster").waitFor({ state: "attached" });
  const early = await print(page);
  release();
  site.pages.delete(`${SUB_PATH}engine.wasm.bin`);
  assert.match(early.text, /^Text +This figure has not been computed/);
  await computed(page);
  await until(page, async () => /measurements.*controller needed 68/.test((await print(page)).text));
  assert.doesNotMatch((await print(page)).text, /θ₁|not been computed/);
});

guestTest("a lesson prints with its question, and with its answer only once that is given", async (page) => {
  await visit(page, hostPage('<kb-esc lesson="1-dither"></kb-esc>'));
  const question = (await page.locator("legend").textContent()).split(" ").slice(0, 5).join(" ");
  const before = (await print(page)).text;
  assert.ok(before.includes(question) && !/You predicted|The answer is/.test(before), before);
  await page.getByRole("radio").first().check();
  await seek(page, 1e6);
  assert.match((await print(page)).text, /You predicted it|The answer is/);
});

guestTest("a frame below the fold prints its figure", async (page) => {
  for (const sandbox of ["", 'sandbox="allow-scripts"']) {
    const frame = (parameters) => `<iframe ${sandbox} width="640" height="660" src="${site.url}embed.html#${parameters}"></iframe>`;
    await page.goto(hostPage(FAR + frame("scenario=moved&autoplay") + frame("panels=narration+convergence&at=end"), { script: "" }));
    await page.frameLocator("iframe >> nth=0").locator(".poster").waitFor({ state: "attached" });
    await computed(page.frameLocator("iframe >> nth=1"));
    let text;
    await until(page, async () => !({ text } = await print(page)).text.includes("not been computed"));
    assert.match(text, /optimum.*controller needed 68/, sandbox);
  }
});

guestTest("the method page prints each of its figures", async (page) => {
  await visit(page, `${site.url}method.html`);
  // A study prints once its figure has been computed, which a distant one is in its turn.
  await page.locator("#floors .study-place > *").waitFor({ state: "attached" });
  await page.locator("#floors").evaluate((figure) => figure.ready);
  const { text, bitmaps } = await print(page, { format: "Letter" });
  assert.equal(bitmaps, 0);
  assert.doesNotMatch(text, /not been computed/);
  await page.emulateMedia({ media: "print" });
  await page.locator(".sheet").first().waitFor();
  const drawn = await page.locator("kb-esc").evaluateAll((all) => all.map(({ shadowRoot }) => shadowRoot.querySelector(".sheet .pictures svg")?.getBoundingClientRect().width > 300));
  assert.ok(drawn.length >= 5 && drawn.every(Boolean), String(drawn));
});
