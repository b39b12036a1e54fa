import assert from "node:assert/strict";
import { seek, setScenario, settled, traceOf } from "./harness.mjs";
import { assertNear, centreOf, drag, handle, pageTest, useBrowser } from "./suite.mjs";

useBrowser();

pageTest("on a logarithmic axis a drag and a click count in decades", async (page) => {
  const controller = { auto: true, lower: [1e-6, 20], upper: [1, 100], logarithmic: [true, false] };
  await setScenario(page, { plant: { kind: "formula", output: "(log10(c)+4)^2 + ((t-70)/20)^2" }, controller });
  await seek(page, 0);
  const map = await page.locator(".map-surface").boundingBox();
  const start = await centreOf(handle(page, "start"));
  const decade = map.width / (6 * 1.05); // the ranges have a margin
  await drag(page, start, { x: start.x + 2 * decade, y: start.y });
  await settled(page);
  const [c, t] = (await traceOf(page)).scenario.controller.start;
  assertNear([Math.log10(c), t / 60], [-1, 1], 0.03, "the start");

  await page.mouse.click(start.x - 2 * decade, start.y - 30);
  await page.getByText("measured at").first().waitFor();
  const [{ measure }] = (await traceOf(page)).scenario.events;
  assert.ok(Math.abs(Math.log10(measure[0]) + 5) < 0.03, `it measured at ${measure}`);
});
