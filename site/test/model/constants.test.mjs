import assert from "node:assert/strict";
import { test } from "node:test";
import { remedied } from "./built/model/remedy.js";
import { constantAt, nameForConstant, placeOfConstant, retyped } from "./built/model/typed.js";
import { PAGE, openFigure, settled } from "./world.mjs";

test("a constant's slider rises to the right, whatever its sign", () => {
  assert.deepEqual([2, -2, 0].map((home) => [-1, 1].map((place) => constantAt(home, place))), [[0.2, 20], [-20, -0.2], [-1, 1]]);
  assert.equal(placeOfConstant(-2, -20), -1);
});

test("a new constant takes the name that is lacking, but never the only input", () => {
  const none = { constants: {}, states: [] };
  assert.deepEqual([nameForConstant(none, [{ name: "u" }], "mass"), nameForConstant(none, [{ name: "k" }, { name: "u" }]), nameForConstant(none, [{ name: "k" }])], ["mass", "k", "a"]);
});

test("a constant that is removed leaves the events", () => {
  const scenario = { plant: { kind: "formula", inputs: 1, output: "k*u", constants: { k: 1 } }, events: [{ afterUpdate: 2, set: { plant: { constants: { k: 2 } } } }] };
  assert.deepEqual(retyped(scenario, [{ name: "u" }], { output: "u", states: [], constrained: [], constants: {} }, ["u"], new Map()).events, []);
});

test("the suggested wait is all that its remedy changes, and it cures the run", async () => {
  const figure = await openFigure({ ...PAGE, scenario: JSON.stringify({ controller: { kind: "probing" } }) });
  const { lab } = figure;
  await lab.redraw(remedied(lab.run, lab.run.end.advice.set));
  await settled(figure);
  assert.deepEqual([lab.draft.controller, lab.run.end.advice], [{ kind: "probing", wait: 50 }, undefined]);
});
