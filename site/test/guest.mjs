// What the tests of a figure in someone else's page share.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { onFigure, root, seek, serve } from "./harness.mjs";
import { assertOnStage, pageTest, stepColours } from "./suite.mjs";

export const guestTest = (name, body, options) => pageTest(name, body, { open: false, ...options });
const manual = readFileSync(join(root, "docs/guides/embed.md"), "utf8");

/** A block of code under a heading of the manual, so that the recipes tested are those printed. */
export const recipe = (heading, block = 0) => [...manual.slice(manual.indexOf(`# ${heading}\n`)).matchAll(/```\w*\n(.*?)```/gs)][block][1];

export async function until(page, condition) {
  for (let tries = 0; !(await condition()); tries++) {
    assert.ok(tries < 600, `never came true: ${condition}`);
    await page.waitForTimeout(100);
  }
}

export async function assertWorks(page, scope = page) {
  await scope.locator("kb-esc").first().scrollIntoViewIfNeeded();
  await onFigure(scope, (figure) => figure.pause());
  await seek(scope, 3);
  await assertOnStage(scope);
  const { accepted, rejected } = await stepColours(page, scope.locator(".map-surface").first());
  assert.ok(accepted > 15 && rejected > 15, `${accepted} blue and ${rejected} orange pixels`);
}

export async function withSite(origins, folders, body) {
  const server = await serve(folders, { ".js": "text/javascript" });
  origins.push(server.origin);
  await body(server).finally(server.close);
}
