import assert from "node:assert/strict";
import { test } from "node:test";
import { record, removeRow } from "./built/model/experiment/readings.js";
import { rowsOf } from "./built/model/experiment/rows.js";
import { titled } from "./built/model/experiment/setup.js";
import { readFile } from "./built/model/files.js";
import { OVEN, enter, start, valuesOf } from "./oven.mjs";
import { PAGE, createStore, openFigure, settled } from "./world.mjs";

const OWN = { scenario: { plant: { kind: "manual" } } };

/** What a storage event brings about. */
async function hear(figure) {
  figure.notebook.catchUp();
  await settled(figure);
}

test("merely opening an experiment stores nothing", async () => {
  const shared = createStore();
  await openFigure(OWN, { shared });
  assert.deepEqual(shared.keys(), []);
});

test("a tab that has not heard of another's readings does not overwrite them", async () => {
  const shared = createStore();
  const first = await openFigure(OWN, { shared });
  await enter(first, -0.1);
  const deaf = await openFigure(OWN, { shared });
  await enter(first, -0.2, -0.3);
  assert.deepEqual(valuesOf(deaf), [-0.1]);
  await enter(deaf, -0.4);
  assert.deepEqual(valuesOf(await openFigure(OWN, { shared })).sort(), [-0.1, -0.2, -0.3, -0.4]);
});

test("two tabs that open a page's own experiment share it from its first reading", async () => {
  const shared = createStore();
  const [one, other] = [await openFigure(OWN, { shared }), await openFigure(OWN, { shared })];
  await enter(other, -0.1);
  await hear(one);
  await enter(one, -0.2);
  await hear(other);
  assert.deepEqual([valuesOf(one), valuesOf(other)], [[-0.1, -0.2], [-0.1, -0.2]]);
  assert.deepEqual([...other.notebook.names().values()], ["Experiment"]);
  assert.equal(other.lab.session.canUndo, false, "undo would take the other tab's reading");
});

test("readings that met a full store are written once there is room", async () => {
  const shared = createStore();
  const figure = await openFigure(OWN, { shared });
  await enter(figure, -0.1);
  shared.full = true;
  await enter(figure, -0.2);
  assert.deepEqual([figure.notebook.saved, valuesOf(figure)], [false, [-0.1, -0.2]]);
  shared.full = false;
  await enter(figure, -0.3);
  assert.deepEqual([figure.notebook.saved, valuesOf(await openFigure(OWN, { shared }))], [true, [-0.1, -0.2, -0.3]]);
});

test("the page returns to an experiment only if it was left open", async () => {
  const shared = createStore();
  await enter(await openFigure(OWN, { shared }), -0.1);
  const page = await openFigure(PAGE, { shared });
  assert.deepEqual(valuesOf(page), [-0.1]);
  page.opener.reset();
  await settled(page);
  assert.equal((await openFigure(PAGE, { shared })).scenario.plant.kind, "paper");
});

test("a reading is stored before the engine has answered, and taken back if it is refused", async () => {
  const shared = createStore();
  const figure = await start(OVEN, { shared });
  const { engine } = figure.lab.runner;
  const { call } = engine;
  let refuse;
  engine.call = () => new Promise((_, reject) => (refuse = reject));
  const recorded = record(figure, figure.lab.run, { theta: [200, 25], y: 61 });
  assert.deepEqual(valuesOf(await openFigure(PAGE, { shared })), [61], "as after a reload");
  refuse(new Error("cancelled"));
  assert.equal((await recorded).message, "cancelled");
  engine.call = call;
  assert.deepEqual(valuesOf(await openFigure(PAGE, { shared })), []);
  assert.match((await record(figure, figure.lab.run, { theta: [200, 25], y: 1e31 })).message, /too large/);
  await enter(figure, 62);
  assert.deepEqual(valuesOf(await openFigure(PAGE, { shared })), [62]);
});

test("Undo stores a deleted experiment again, under its name", async () => {
  const shared = createStore();
  const figure = await start(OVEN, { shared });
  await enter(figure, 61, 62);
  figure.notebook.remove(figure.lab.draft);
  await figure.lab.open({});
  assert.deepEqual(shared.keys().filter((key) => !key.endsWith("last")), []);
  figure.lab.session.undo();
  await settled(figure);
  const reloaded = await openFigure(PAGE, { shared });
  assert.deepEqual([valuesOf(reloaded), [...reloaded.notebook.names().values()]], [[61, 62], ["Oven"]]);
});

/** A store that takes readings, but no setup. */
function crampedStore(entries) {
  const store = createStore(entries);
  return { ...store, cramped: true, set(key, text) {
    if (this.cramped && key.includes(" setup ")) throw new Error("the storage is full");
    store.set(key, text);
  } };
}

const asFile = (scenario, name) => new File([JSON.stringify(scenario)], name);
const SAVED = { plant: { kind: "manual", readings: [{ theta: [0, 0], y: 1 }, { theta: [1, 0], y: 2 }] } };

test("a save that does not fit leaves no rows behind, and clears those that an earlier one left", async () => {
  const shared = crampedStore({ "kbesc.experiment /some/sub/path/# reading 1-0-gone 2-0-row": '{"theta":[0,0],"y":9}' });
  const figure = await openFigure(PAGE, { shared });
  await readFile(figure, asFile(SAVED, "Kiln.json"), {});
  assert.deepEqual([figure.notebook.saved, figure.notebook.atRisk, shared.keys()], [false, true, []]);
});

test("an experiment that the store would not take outlasts a visit to another, and is stored once there is room", async () => {
  const shared = crampedStore();
  const figure = await start(OVEN, { shared });
  await enter(figure, 61, 62);
  await figure.lab.open({});
  await figure.lab.open(figure.notebook.read().scenario);
  assert.deepEqual([valuesOf(figure), figure.notebook.saved], [[61, 62], false]);
  shared.cramped = false;
  await removeRow(figure, rowsOf(figure.lab.draft)[0]);
  assert.deepEqual([valuesOf(await openFigure(PAGE, { shared })), figure.notebook.atRisk], [[62], false]);
});

test("a saved file keeps its experiment's name, and does not double the one on show", async () => {
  const figure = await start({ ...OVEN, title: "Oven 3/4" });
  await enter(figure, 61);
  const file = asFile(titled(figure.lab.run.scenario, figure.notebook.nameOf(figure.lab.draft)), "download (1).json");
  const elsewhere = await openFigure(PAGE);
  for (const each of [figure, elsewhere, elsewhere]) await readFile(each, file, {});
  for (const each of [figure, elsewhere]) assert.deepEqual([[...each.notebook.names().values()], valuesOf(each)], [["Oven 3/4"], [61]]);
});
