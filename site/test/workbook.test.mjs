import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { root, traceOf } from "./harness.mjs";
import { chooseFile, formTest, openDrawer } from "./newcomer.mjs";
import { press, useBrowser } from "./suite.mjs";

useBrowser();

const oven = readFileSync(join(root, "internal/workbook/testdata/oven.xlsx"));

formTest("a workbook opens, and only then is its reader downloaded", async (page) => {
  const downloads = () => page.evaluate(() => performance.getEntriesByType("resource").filter(({ name }) => name.includes("workbook")).length);
  await openDrawer(page, "Data");
  assert.equal(await downloads(), 0);
  await chooseFile(page, ".drawer", "cut.xlsx", oven.subarray(0, 2000));
  await page.getByText(/cut.xlsx: this archive is damaged/).waitFor();
  await chooseFile(page, ".drawer", "oven.xlsx", oven);
  await page.getByRole("dialog", { name: "Which columns?" }).waitFor();
  await press(page, "Continue");
  await press(page, "Start");
  const { plant, data } = (await traceOf(page)).scenario;
  assert.deepEqual(plant.names.inputs, [{ name: "Temperature", unit: "°C" }, { name: "Time", unit: "min" }]);
  assert.deepEqual(data.map(({ y }) => y), [61.5, 70.25, undefined, 1e-7]);
  assert.equal(await downloads(), 1);
});
