import assert from "node:assert/strict";
import { test } from "node:test";
import { describeSafety } from "./built/model/experiment/progress.js";
import { changeExperiment, record } from "./built/model/experiment/readings.js";
import { describeInputs, setupOf, withSetup } from "./built/model/experiment/setup.js";
import { CRUST, OVEN, TEMPERATURE, TIME, crustAt, enter, start, startingAt, valuesOf, yieldAt } from "./oven.mjs";
import { PAGE, createStore, openFigure, seek } from "./world.mjs";

const LIMITED = { ...OVEN, limits: [CRUST] };

async function measure(figure) {
  const theta = figure.lab.run.end.next;
  assert.equal(await record(figure, figure.lab.run, { theta, y: yieldAt(theta), constrained: [crustAt(theta)] }), undefined);
}

test("with a limit, a start is neither guessed nor moved", () => {
  const refused = (setup, input, message, scenario = {}) => assert.throws(() => withSetup(scenario, setup), { input, message });
  refused(LIMITED, 0, /know keeps the limit/);
  refused(startingAt([195, undefined], LIMITED), 1, /know keeps the limit/);
  refused(startingAt([198, 21], LIMITED), 0, /198 is not on a step. Type 195 or 200/);
  refused(startingAt([195, 41], LIMITED), 1, /within the range/);
  const data = [[198, 20, 69], [230, 30, 68], [170, 15, 52]].map(([temperature, time, y]) => ({ theta: [temperature, time], y, constrained: [crustAt([temperature, time])] }));
  refused(LIMITED, 0, /No reading shows one/, { data: data.slice(0, 2) });
  assert.deepEqual(withSetup({ data }, LIMITED).controller.start, [170, 15], "the row that is safe and on the steps");
});

test("the gain is counted from the first reading, as in the command", async () => {
  const data = [{ theta: [240, 40], failed: true }, { theta: [180, 20], y: 63 }, { theta: [210, 25], y: 70 }];
  assert.deepEqual([OVEN, { ...OVEN, delta: 0.2 }].map((setup) => withSetup({ data }, setup).controller.start), [[180, 20], [210, 25]]);
  const figure = await start();
  assert.equal(await record(figure, figure.lab.run, data[1]), undefined);
  await enter(figure, 69);
  assert.deepEqual(figure.scenario.controller.start, [180, 20]);
});

test("a setting beyond the limit is never said to keep it", async () => {
  const figure = await start(startingAt([195, 21], LIMITED));
  assert.equal(describeSafety(figure.lab.run).text, "This is the start that you gave as safe.");
  for (let count = 0; count < 12 && figure.lab.run.end.next; count++) {
    const { text, doubtful } = describeSafety(figure.lab.run);
    assert.ok(crustAt(figure.lab.run.end.next) <= 4.5 || doubtful, `${figure.lab.run.end.next}: ${text}`);
    assert.doesNotMatch(text, /proved|[θΓδ]/);
    await measure(figure);
  }
});

test("a limit can be added later, and every reading stays", async () => {
  const shared = createStore();
  const figure = await start(OVEN, { shared });
  await enter(figure, 69, 66);
  const setup = { ...setupOf(figure.lab.draft, 2), limits: [CRUST] };
  assert.match((await changeExperiment(figure, (draft) => withSetup(draft, setup))).message, /know keeps the limit/);
  assert.equal(await changeExperiment(figure, (draft) => withSetup(draft, startingAt([170, 15], setup))), undefined);
  assert.deepEqual(figure.lab.run.end.next, [170, 15]);
  await measure(figure);
  assert.deepEqual(valuesOf(await openFigure(PAGE, { shared })), [69, 66, 52]);
});

test("an experiment has one setup", async () => {
  const figure = await start(startingAt([170, 15], LIMITED));
  for (let count = 0; count < 4; count++) await measure(figure);
  seek(figure, 1);
  await figure.lab.setLimit(0, 5);
  assert.deepEqual([figure.scenario.events, figure.scenario.controller.constraints[0].atMost], [[], 5]);

  // The release made such events.
  const overridden = { ...figure.lab.draft, events: [{ afterUpdate: 1, set: { controller: { constraints: [{ atMost: 6 }] } } }] };
  const setup = setupOf(overridden, 2);
  assert.equal(setup.limits[0].value, 6);
  const saved = withSetup(overridden, { ...setup, limits: [{ ...setup.limits[0], value: 4 }] });
  assert.deepEqual([saved.events, saved.controller.constraints[0].atMost], [[], 4]);
});

test("an input may be held, count its steps from its range's end, or span decades", async () => {
  const inputs = [{ ...TEMPERATURE, lower: 200, upper: 200 }, { ...TIME, lower: 1, upper: 7, step: 2 }, { name: "Salt", lower: 1e-4, upper: 1 }];
  assert.equal(describeInputs({}, inputs), "Temperature is held at 200. Time takes 1, 3, 5 and so on. Salt is searched on a logarithmic scale, as its range spans decades.");
  const figure = await start({ ...OVEN, inputs });
  for (let count = 0; count < 6; count++) {
    const [temperature, time, salt] = figure.lab.run.end.next;
    assert.ok(temperature === 200 && [1, 3, 5, 7].includes(time), String([temperature, time]));
    await enter(figure, time - (Math.log10(salt) + 3) ** 2);
  }
  assert.deepEqual(figure.scenario.controller.logarithmic, [false, false, true]);
  const released = { controller: { auto: true, resolution: [0, 2, 0] } };
  assert.equal(withSetup(released, { ...OVEN, inputs }).controller.stepsFromLower, undefined);
  assert.match(describeInputs(released, inputs), /Time takes 2, 4, 6\./);
});

test("a log that comes near 0 by chance does not span decades, as in the command", () => {
  const logarithmic = (values) => withSetup({ data: values.map((value) => ({ theta: [value], y: value })) }, { ...OVEN, inputs: [{ name: "Flow", lower: 1e-4, upper: 1 }] }).controller.logarithmic;
  assert.deepEqual([[1e-4, 0.3, 0.6, 1], [1e-4, 1e-3, 0.1, 1], [0.3, 0.6, 1]].map(logarithmic), [undefined, [true], [true]]);
});
