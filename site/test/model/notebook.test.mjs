import assert from "node:assert/strict";
import { test } from "node:test";
import { changeReadings } from "./built/model/experiment/readings.js";
import { PAGE, createStore, openFigure, settled } from "./world.mjs";

const OWN = { scenario: { plant: { kind: "manual" } } };

async function enter(figure, ...values) {
  for (const y of values) assert.equal(await changeReadings(figure, (readings) => [...readings, { theta: figure.lab.run.end.next, y }]), undefined);
  await settled(figure);
}

/** What a storage event brings about. */
async function hear(figure) {
  figure.notebook.catchUp();
  await settled(figure);
}

const valuesOf = ({ scenario }) => scenario.plant.readings?.map(({ y }) => y) ?? [];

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
