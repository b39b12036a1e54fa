// What the browser tests share: one server and one Chromium for a file, and ways to act as a person does.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { after, before, test } from "node:test";
import { PNG } from "pngjs";
import { launch, openPage, root, serve, settled } from "./harness.mjs";

export { assertNear } from "./near.mjs";

export const site = {};
export const scratch = mkdtempSync(join(tmpdir(), "kbesc-test-"));

/** Writes files into a folder of the scratch one, and returns its path. */
export function folder(name, files, mode) {
  const path = join(scratch, name);
  for (const [file, content] of Object.entries(files)) {
    mkdirSync(dirname(join(path, file)), { recursive: true });
    writeFileSync(join(path, file), content, { mode });
  }
  return path;
}

export function useBrowser() {
  before(async () => Object.assign(site, await serve(), { browser: await launch() }));
  after(async () => {
    await site.browser?.close();
    site.close?.();
  });
}
after(() => rmSync(scratch, { recursive: true, force: true }));

/** A test with a fresh page. It fails on any console error, and on any request to another origin. */
export function pageTest(name, body, { device, open = "?autoplay=0", expected = /^$/ } = {}) {
  test(name, { timeout: 900_000 }, async () => {
    const origins = [site.origin];
    const page = await openPage(site.browser, origins, device);
    try {
      if (open !== false) await visit(page, site.url + open);
      await body(page, origins);
      assert.deepEqual(page.problems.filter((problem) => !expected.test(problem)), []);
    } finally {
      await page.context().close();
    }
  });
}

export async function visit(page, url) {
  await page.goto("about:blank");
  await page.goto(url);
  await settled(page);
}

/** Serves a page with the script in its head, and returns its address. */
export function hostPage(body, { headers, script = `<script src="${site.url}kbesc.js"></script>` } = {}) {
  const path = `/host/${site.pages.size}.html`;
  site.pages.set(path, { body: `<!doctype html><html lang="en"><meta charset="utf-8"><title>Host</title>${script}<body>${body}`, headers });
  return site.origin + path;
}

export async function press(page, name) {
  await page.getByRole("button", { name, exact: true }).last().click();
  await settled(page);
}

export async function fillIn(page, label, text) {
  await page.getByLabel(label, { exact: true }).and(page.locator("input, textarea")).fill(text);
  await page.keyboard.press("Tab");
  await settled(page);
}

export const narration = async (page) => (await page.locator(".narration").textContent()).trim();
export const handle = (page, name) => page.locator(`[data-handle=${name}]`);

export async function centreOf(locator) {
  const { x, y, width, height } = await locator.boundingBox();
  return { x: x + width / 2, y: y + height / 2 };
}

/** Where some inputs lie on the screen, worked out from the marks of the published start and optimum. */
export async function publishedMap(page) {
  const [start, optimum] = [await centreOf(handle(page, "start")), await centreOf(handle(page, "optimum"))];
  return ([a, b]) => ({ x: start.x + ((a + 2) * (optimum.x - start.x)) / 5, y: start.y + ((b + 4) * (optimum.y - start.y)) / 5 });
}

export async function drag(page, from, to, steps = 4) {
  await page.mouse.move(from.x, from.y);
  await page.mouse.down();
  await page.mouse.move(to.x, to.y, { steps });
  await page.mouse.up();
  await settled(page);
}

/** Moves each finger from its first point to its second. */
export async function swipe(page, ...fingers) {
  const cdp = await page.context().newCDPSession(page);
  const at = (part) => fingers.map(([from, to], id) => ({ id, x: from.x + part * (to.x - from.x), y: from.y + part * (to.y - from.y) }));
  await cdp.send("Input.dispatchTouchEvent", { type: "touchStart", touchPoints: at(0) });
  for (const part of [0.25, 0.5, 0.75, 1, 1]) await cdp.send("Input.dispatchTouchEvent", { type: "touchMove", touchPoints: at(part) });
  await cdp.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
  await settled(page);
}

export async function download(page, name) {
  const [file] = await Promise.all([page.waitForEvent("download"), page.getByRole("button", { name, exact: true }).click()]);
  return readFile(await file.path());
}

export function pixelsOf(png) {
  const { width, height, data } = PNG.sync.read(png);
  return { width, height, data: new Uint8ClampedArray(data) };
}

/** Counts the blue and the orange pixels on the screen within a locator or a rectangle. */
export const stepColours = async (page, area) => countStepColours(pixelsOf(await (area.screenshot ? area.screenshot() : page.screenshot({ clip: area }))).data);

export function countStepColours(data) {
  const counts = { accepted: 0, rejected: 0 };
  for (let i = 0; i < data.length; i += 4) {
    const [red, green, blue] = data.subarray(i, i + 3);
    if (blue - red > 120 && blue - green > 60) counts.accepted++;
    if (red - blue > 110 && red - green > 50) counts.rejected++;
  }
  return counts;
}

/** Checks that Ebitengine, and not the SVG stand-in, shows the figures. */
export async function assertOnStage(scope) {
  await scope.locator("iframe.drawn").first().waitFor({ state: "attached" });
  await scope.locator(".stand-in svg").first().waitFor({ state: "detached" });
}

/** Checks that a run ends within the error bound δ̄ of the best cost, at an optimum. */
export function assertRecovers({ updates, scenario }, optimum) {
  const gap = 1 - Math.exp(-(Math.hypot(...updates.at(-1).theta.map((value, i) => value - optimum[i])) ** 2) / 50);
  assert.ok(gap <= scenario.controller.delta, `it ends at ${updates.at(-1).theta}, ${gap} above the best cost`);
}

let built = false;

/** Runs the kbesc command, and returns what it printed. */
export function command(args, input) {
  const program = join(scratch, "kbesc");
  built ||= !!execFileSync("go", ["build", "-o", program, "."], { cwd: root });
  return execFileSync(program, args, { input, encoding: "utf8", maxBuffer: 1 << 28 });
}
