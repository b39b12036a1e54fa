import assert from "node:assert/strict";
import { test } from "node:test";
import { decadesInWords } from "./built/model/decades.js";
import { withSetup } from "./built/model/experiment/setup.js";
import { withInputs, withSpans } from "./built/model/typed.js";
import { openFigure } from "./world.mjs";

const typed = { plant: { kind: "formula", output: "(log10(c)+4)^2" }, controller: { auto: true } };

test("a typed formula over six decades is searched by its logarithm, and finds its least", async () => {
  const scenario = withSpans(typed, [{ lower: 1e-6, upper: 1, start: 4 }]);
  assert.deepEqual([scenario.controller.logarithmic, scenario.controller.start], [[true], [0.001]]);
  const { lab } = await openFigure({ scenario });
  assert.ok(Math.abs(lab.run.updates.at(-1).theta[0] / 1e-4 - 1) < 0.05);
  assert.equal(decadesInWords(["c"], lab.run.scenario.controller.logarithmic), "c is searched on a logarithmic scale, as its range spans decades.");
  assert.equal(withSpans(scenario, [{ lower: 0, upper: 1, start: 4 }]).controller.logarithmic, undefined);
  assert.equal(withInputs(scenario, 2).controller.logarithmic, undefined);
});

test("an experiment's input is logarithmic unless it was read at 0", () => {
  const setup = { inputs: [{ lower: 0.07, upper: 70 }, { lower: 1, upper: 999 }], output: {}, maximize: true, limits: [] };
  const chosen = (data) => withSetup({ controller: { auto: true }, data }, setup).controller.logarithmic;
  assert.deepEqual(chosen([{ theta: [1, 1], y: 0 }]), [true, false]);
  assert.equal(chosen([{ theta: [0, 1], y: 0 }]), undefined);
});
