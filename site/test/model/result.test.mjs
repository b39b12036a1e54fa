import assert from "node:assert/strict";
import { test } from "node:test";
import { settingToRecord, settingToShow } from "./built/model/experiment/asked.js";
import { describeEndForReport, describeSafety, describeStanding } from "./built/model/experiment/progress.js";
import { changeExperiment, goOn, record } from "./built/model/experiment/readings.js";
import { describeResult, estimateInWords } from "./built/model/experiment/result.js";
import { setupOf, withSetup } from "./built/model/experiment/setup.js";
import { CRUST, OVEN, crustAt, enter, start, startingAt, valuesOf, yieldAt } from "./oven.mjs";
import { PAGE, createStore, openFigure, released } from "./world.mjs";

function scatter(deviation, seed = 7) {
  const uniform = () => (seed = (seed * 16807) % 2147483647) / 2147483647;
  return () => deviation * Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
}

/** Answers until it asks for no more, or has had so many. No sentence on the way may have a symbol of the method. */
async function measure(figure, read, most = 120) {
  for (let run, count = 0; count < most && (run = figure.lab.run).end.next; count++) {
    assert.equal(await record(figure, run, { theta: settingToRecord(run), ...read(settingToShow(run), run) }), undefined);
    ({ run } = figure.lab);
    assert.doesNotMatch(JSON.stringify([describeStanding(run), describeResult(run), describeSafety(run), describeEndForReport(run)]), /[θΓδ]|NaN|undefined/);
  }
}

test("a noisy oven ends on its best estimate, says why, and goes on if asked", async () => {
  const [figure, noise] = [await start(), scatter(0.5)];
  assert.equal(figure.scenario.controller.errors, "random");
  await measure(figure, (theta) => ({ y: yieldAt(theta) + noise() }));
  const { run } = figure.lab;
  assert.deepEqual(describeStanding(run), { state: "done", alarm: "", ending: "Another reading is not expected to gain enough to be worth taking.", canGoOn: true });
  const { inputs, sentences, headline } = describeResult(run);
  const truth = yieldAt(inputs.map(({ best }) => Number(best)));
  const [, low, high] = /^Yield there is about [\d.]+\s% \(([\d.]+)\sto\s([\d.]+)\)/.exec(sentences).map(Number);
  assert.ok(truth > 69.7 && low <= truth && truth <= high, `${truth}: ${sentences}`);
  assert.equal(headline, "Probably the best setting");

  const taken = valuesOf(figure).length;
  await Promise.all([goOn(figure, run), goOn(figure, run)]);
  await measure(figure, (theta) => ({ y: yieldAt(theta) + noise() }), 6);
  assert.deepEqual([valuesOf(figure).length, figure.scenario.controller.minReadings], [taken + 6, taken + 6]);
});

test("an idle input is named, and readings that are all alike recommend nothing", async () => {
  const grid = Array.from({ length: 40 }, (_, i) => [150 + 5 * ((8 * i) % 21), 10 + ((12 * i) % 31), 25 * ((10 * i) % 37)]);
  const setup = { ...OVEN, inputs: [...OVEN.inputs, { name: "Stirrer", lower: 0, upper: 900 }] };
  const stirred = await start(setup, { data: grid.map((theta) => ({ theta, y: yieldAt(theta) })) });
  assert.match(describeResult(stirred.lab.run).sentences, /Temperature and Time matter about equally/);
  assert.match(describeResult(stirred.lab.run).sentences, /Stirrer makes no clear difference\.$/);
  const flat = await start(setup, { data: grid.map((theta) => ({ theta, y: 5 })) });
  assert.deepEqual([describeResult(flat.lab.run).found, describeResult(flat.lab.run).headline], [false, "No setting has read clearly better than another"]);
});

test("a limit is proved only from a stated rate and bound, and a stop for it can be answered", async () => {
  const limited = (limit, from) => startingAt(from, { ...OVEN, limits: [{ ...CRUST, ...limit }] });
  const said = new Set();
  function read(theta, run) {
    assert.ok(crustAt(theta) <= 4.5, String(theta));
    said.add(describeSafety(run).text);
    return { y: yieldAt(theta), constrained: [crustAt(theta)] };
  }
  await measure(await start(limited({}, [170, 15])), read, 6);
  assert.ok(said.has("Once settled, this probably keeps the limit on Crust.") && !/proved/.test([...said]), [...said].join("\n"));

  const figure = await start(limited({ delta: 0, slope: [1, 1] }, [195, 21]));
  await measure(figure, read);
  assert.equal(describeStanding(figure.lab.run).state, "stuck");
  assert.match(describeStanding(figure.lab.run).ending, /^No further step is shown to keep the limit on Crust/);
  await changeExperiment(figure, (draft) => withSetup(draft, { ...setupOf(draft, 2), limits: [{ ...setupOf(draft, 2).limits[0], slope: [0.05, 0.1] }] }));
  assert.equal(describeSafety(figure.lab.run).text, "Once settled, this is proved to keep the limit on Crust, if what you stated holds.");
  await measure(figure, read, 6);
});

test("a start that was beyond the limit is not called the better for it", async () => {
  const figure = await start(startingAt([210, 25], { ...OVEN, limits: [CRUST] }));
  await measure(figure, (theta) => ({ y: yieldAt(theta), constrained: [crustAt(theta)] }));
  assert.match(describeResult(figure.lab.run).sentences, /The gain is −.* over the start .*, which is not shown to keep the limits\./);
});

test("a search that a limit holds back says so", async () => {
  const setup = startingAt([160, 30], { ...OVEN, limits: [CRUST] });
  const figure = await start({ ...setup, inputs: [{ ...setup.inputs[0], step: 10 }, setup.inputs[1]] });
  await measure(figure, (theta) => ({ y: yieldAt(theta), constrained: [crustAt(theta)] }));
  assert.match(describeStanding(figure.lab.run).ending, /but none is shown to keep the limit on Crust\.$/);
});

test("errors are random unless there is a hard bound, and a released experiment moves with its next reading", async () => {
  const bounded = withSetup(withSetup({}, OVEN), { ...OVEN, delta: 0.2 });
  assert.deepEqual([bounded.controller.errors, withSetup(bounded, OVEN).controller.errors], ["bounded", "random"]);

  const figure = await openFigure(PAGE, { shared: createStore(released("2a7905b/experiments.json").storage.local) });
  const [before, { next }] = [valuesOf(figure), figure.lab.run.end];
  assert.notEqual(figure.scenario.controller.errors, "random");
  await record(figure, figure.lab.run, { theta: next, y: 60, constrained: [2] });
  assert.deepEqual([figure.scenario.controller.errors, valuesOf(figure)], ["random", [...before, 60]]);
  await figure.lab.open(figure.notebook.get([...figure.notebook.names().keys()][0]));
  await enter(figure, 70);
  assert.deepEqual([figure.scenario.controller.delta, figure.scenario.controller.errors === "random"], [0.2, false]);
});

test("a small gain on a great level keeps its digits", async () => {
  const [figure, noise] = [await start(), scatter(0.5)];
  await measure(figure, (theta) => ({ y: 5e6 + yieldAt(theta) + noise() }), 30);
  const said = JSON.stringify(describeResult(figure.lab.run)).replaceAll("\u00a0", " ");
  assert.match(said, /about 50000(69|70)\.\d/);
});

test("an interval is rounded outward, to the digits that it warrants", () => {
  const words = (estimate, low, high) => estimateInWords({ estimate, low, high }, "").replaceAll("\u00a0", " ");
  assert.deepEqual([words(69.96, 69.48, 70.31), words(-0.01, -0.44, 0.4), words(144074, 91000, 187500), words(5, 5, 5), words(3.21e-9, 1e-9, 5.5e-9)], [
    "70.0 (69.4 to 70.4)", "0.0 (−0.5 to 0.4)", "140000 (90000 to 190000)", "5.00000 (5.00000 to 5.00000)", "3.2e−9 (1e−9 to 5.5e−9)",
  ]);
});

test("a setting is recorded as it was shown, and rounding takes it neither off its start nor beyond its proof", async () => {
  const setup = startingAt([190.125, 21], { ...OVEN, limits: [{ ...CRUST, delta: 0, slope: [0.05, 0.1] }] });
  const figure = await start({ ...setup, inputs: setup.inputs.map((input) => ({ ...input, step: undefined })) });
  const shown = [];
  await measure(figure, (theta) => (shown.push(theta), { y: yieldAt(theta), constrained: [crustAt(theta)] }), 16);
  assert.deepEqual([shown[0], figure.scenario.plant.readings.map(({ theta }) => theta)], [[190.125, 21], shown]);
  const highest = Math.max(...shown.map(crustAt));
  assert.ok(highest > 4.4 && highest <= 4.5, String(highest));
});
