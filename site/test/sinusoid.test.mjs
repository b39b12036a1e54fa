// What the sinusoid's sentences and lessons say is tested without a browser, in model/sinusoid.test.mjs.
import assert from "node:assert/strict";
import { onFigure, seek, settled, traceOf } from "./harness.mjs";
import { fillIn, pageTest, press, useBrowser } from "./suite.mjs";

useBrowser();

pageTest("the certificate gives way to the sinusoid, whose sliders work in mid-run", async (page) => {
  const choose = async (kind) => (await page.getByRole("combobox", { name: "Controller" }).selectOption(kind), settled(page));
  const shown = async () => [
    await page.locator(".disclosure:visible").allTextContents(),
    await page.locator(".tabs button[aria-pressed=true]").textContent(),
    await page.locator(".score h2").textContent(),
    await page.locator(".audit").isVisible(),
  ];
  await press(page, "Controller");
  const before = await shown();
  await seek(page, 4);
  await choose("sinusoidal");
  assert.deepEqual(await shown(), [["Plant", "Controller", "Data", "Updates"], "Loop", "Plant time (ms)", false]);

  const gain = page.getByLabel("Gain", { exact: true }).and(page.locator("input"));
  assert.equal(await gain.inputValue(), "0.004");
  await page.getByLabel("Frequency, input 1, slider").fill("0");
  await fillIn(page, "Gain", "0.001");
  await settled(page);
  const tunings = (await traceOf(page)).updates.slice(3, 5).map(({ wobble: { tuning } }) => [tuning.frequency[0], tuning.gain]);
  assert.deepEqual(tunings, [[0.24, 0.004], [0.03, 0.001]]);
  await press(page, "Gain: back to the default");
  assert.equal(await gain.inputValue(), "0.004");

  await onFigure(page, (figure) => figure.seek(0));
  await choose("kernel");
  assert.deepEqual(await shown(), before);
}, { open: "?scenario=solar&autoplay=0" });
