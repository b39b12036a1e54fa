// A chase's links, sentences and lesson are tested without a browser, in model/chase.test.mjs.
import assert from "node:assert/strict";
import { onFigure, settled } from "./harness.mjs";
import { pageTest, press, useBrowser } from "./suite.mjs";

useBrowser();

pageTest("the optimum is dragged while the chase plays, and the timeline goes back", async (page) => {
  const [grip, timeline] = [page.locator(".grip"), page.locator(".chase").getByLabel("Timeline")];
  const totals = async () => (await page.locator(".chaser b").allTextContents()).map(Number);
  await press(page, "Chase it");
  await page.getByText(/After \d+ readings/).waitFor();
  const from = await grip.boundingBox();
  await page.mouse.move(from.x + 24, from.y + 24);
  await page.mouse.down();
  await page.mouse.move(from.x + 174, from.y + 84, { steps: 4 });
  const dropped = Number(await timeline.inputValue());
  await page.mouse.up();
  while (Number(await timeline.inputValue()) < dropped + 8) await page.waitForTimeout(100);
  await press(page, "Share");
  assert.equal(await onFigure(page, ({ playing }) => playing), false, "it plays on behind Share");
  await press(page, "Close");
  const to = await grip.boundingBox();
  assert.ok(Math.hypot(to.x - from.x - 150, to.y - from.y - 60) < 10, JSON.stringify([from, to]));
  assert.ok((await totals()).every((total) => total > 0));
  await timeline.fill("0");
  await settled(page);
  assert.deepEqual(await totals(), [0, 0]);
  await press(page, "Laboratory");
  await page.locator(".board .map").waitFor();
}, { open: "?autoplay=0" });
