import assert from "node:assert/strict";
import { settled, traceOf } from "./harness.mjs";
import { OVEN, UNDRAWN, asked, choosePlant, enter, field, fillAll, formTest, readingsOf, score, startOven } from "./newcomer.mjs";
import { press, site, useBrowser, visit } from "./suite.mjs";

useBrowser();

async function secondTab(page, url = page.url()) {
  const tab = await page.context().newPage();
  tab.on("pageerror", (error) => page.problems.push(`uncaught: ${error.stack}`));
  await visit(tab, url);
  return tab;
}

const valuesOf = async (page) => (await readingsOf(page)).map(({ y }) => y);

async function showsReadings(page, count) {
  await page.bringToFront();
  await page.waitForFunction((count) => (document.querySelector("kb-esc").scenario.plant.readings?.length ?? 0) === count, count);
  await settled(page);
}

formTest("two tabs agree, and no reading is lost", async (page) => {
  await startOven(page);
  const other = await secondTab(page, site.url + UNDRAWN);
  await page.bringToFront();
  for (const value of [60, 62, 65]) await enter(page, value);
  await showsReadings(other, 3);
  await enter(other, 66);
  await showsReadings(page, 4);
  assert.deepEqual(await asked(page), await asked(other));
  await page.keyboard.press("Control+z");
  assert.deepEqual(await valuesOf(page), [60, 62, 65, 66], "undo must not take the other tab's reading");

  const measuredAt = await asked(page);
  await field(page, "Reading Score").fill("68");
  await other.bringToFront();
  await enter(other, 67);
  await showsReadings(page, 5);
  await press(page, "Enter");
  const { theta, y } = (await readingsOf(page)).at(-1);
  assert.deepEqual({ theta, y }, { theta: measuredAt, y: 68 }, "a half-typed reading stays with its inputs");

  await press(page, "Remove reading 2");
  await showsReadings(other, 5);
  await visit(other, site.url + UNDRAWN);
  assert.deepEqual(await valuesOf(other), [60, 65, 66, 67, 68]);
});

formTest("several experiments are kept by name, and only deleting one removes it", async (page) => {
  await page.evaluate(() => (navigator.storage.persist = async () => !(window.askedToPersist = true)));
  const chooser = page.getByLabel("Experiment", { exact: true });
  const choose = (label) => chooser.selectOption({ label }).then(() => settled(page));
  await startOven(page);
  await enter(page, 60);
  assert.ok(await page.evaluate(() => window.askedToPersist));
  assert.match(await page.locator(".experiment").innerText(), /may clear them/);
  await choose("New experiment…");
  await fillAll(page, OVEN);
  await press(page, "Start");
  await enter(page, 30);
  await press(page, "Back to the laboratory");

  await visit(page, site.url + UNDRAWN);
  assert.equal((await traceOf(page)).scenario.plant.kind, "paper");
  await choosePlant(page, "Your experiment");
  assert.deepEqual(await valuesOf(page), [30]);
  assert.deepEqual(await chooser.locator("option").allTextContents(), ["Oven", "Oven 2", "New experiment…"]);
  await choose("Oven");
  assert.deepEqual(await valuesOf(page), [60]);

  await press(page, "Setup");
  await press(page, "Delete this experiment…");
  await press(page, "Delete");
  assert.deepEqual([await valuesOf(page), await chooser.locator("option").allTextContents()], [[30], ["Oven 2", "New experiment…"]]);
});

formTest("with the storage full or cleared, the readings on show stay and are written when it can", async (page) => {
  await startOven(page);
  await enter(page, score(await asked(page)));
  await page.evaluate(() => {
    window.setItem = Storage.prototype.setItem;
    Storage.prototype.setItem = () => JSON.parse("full");
  });
  await enter(page, score(await asked(page)));
  assert.match(await page.locator(".experiment").innerText(), /cannot keep your readings/);
  await page.evaluate(() => void (Storage.prototype.setItem = window.setItem));
  await enter(page, score(await asked(page)));
  await page.reload();
  assert.equal((await valuesOf(page)).length, 3);

  await page.evaluate(() => localStorage.clear());
  await enter(page, score(await asked(page)));
  await page.reload();
  assert.equal((await valuesOf(page)).length, 4);
});
