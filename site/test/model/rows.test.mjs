import assert from "node:assert/strict";
import { test } from "node:test";
import { describeDoubts } from "./built/model/experiment/doubts.js";
import { compareLog, describeComparison, namesAgree, withDifferences } from "./built/model/experiment/merge.js";
import { changeExperiment, correctInput, correctOutputs, record, removeRow } from "./built/model/experiment/readings.js";
import { dateOf, rowsOf } from "./built/model/experiment/rows.js";
import { OVEN, enter, start, valuesOf } from "./oven.mjs";
import { PAGE, createStore, openFigure } from "./world.mjs";

const rows = (...table) => table.map(([temperature, time, y]) => ({ theta: [temperature, time], y }));
const LOG = rows([180, 20, 63], [200, 25, 6.95], [220, 30, 67], [220, 30, 67]);
const rowAt = (figure, index) => rowsOf(figure.lab.draft)[index];
const logRows = (figure, text) => figure.lab.runner.call("log.readings", { choice: { inputs: [0, 1], output: 2, maximize: true } }, new TextEncoder().encode(text));

async function take(figure, log, choose = () => {}) {
  const comparison = compareLog(figure.lab.run, log);
  choose(comparison.differences);
  assert.equal(await changeExperiment(figure, (draft) => withDifferences(draft, comparison.differences)), undefined);
  return describeComparison(comparison);
}

test("one question takes one answer, and one cross one row", async () => {
  const figure = await start(OVEN, { data: LOG });
  const { run } = figure.lab;
  await Promise.all([0, 1].map(() => record(figure, run, { theta: run.end.next, failed: true })));
  await record(figure, run, { theta: run.end.next, failed: true });
  const repeat = rowAt(figure, 2);
  await Promise.all([0, 1].map(() => removeRow(figure, repeat)));
  assert.deepEqual(valuesOf(figure), [63, 6.95, 67, "failed"]);
});

test("rows from a log and typed ones are corrected alike, and stay so", async () => {
  const shared = createStore();
  const figure = await start(OVEN, { shared, data: LOG });
  await enter(figure, 68);
  const { time } = rowAt(figure, 4);
  await Promise.all([correctOutputs(figure, rowAt(figure, 1), [69.5]), correctOutputs(figure, rowAt(figure, 0), []), correctInput(figure, rowAt(figure, 2), 1, 31), correctInput(figure, rowAt(figure, 4), 0, 183.5)]);
  const reloaded = await openFigure(PAGE, { shared });
  assert.deepEqual(valuesOf(reloaded), ["failed", 69.5, 67, 67, 68]);
  assert.deepEqual([rowAt(reloaded, 2).theta, rowAt(reloaded, 4).theta[0], rowAt(reloaded, 4).time], [[220, 31], 183.5, time]);
  await correctOutputs(reloaded, rowAt(reloaded, 0), [62]);
  assert.equal(valuesOf(reloaded)[0], 62);
});

test("a corrected log replaces its typos, if that is wanted", async () => {
  const corrected = rows([180, 20, 63], [200, 25, 69.5], [225, 30, 67], [220, 30, 67], [210, 25, 70]);
  const figure = await start(OVEN, { data: LOG });
  assert.equal(await take(figure, corrected), "2 rows are here already. 2 rows differ from readings here. 1 row is new.");
  assert.deepEqual(rowsOf(figure.lab.draft).map(({ theta, y }) => [...theta, y]).sort(), corrected.map(({ theta, y }) => [...theta, y]).sort());
  assert.equal(await take(figure, corrected), "The experiment has all 5 rows already.");
  await take(figure, LOG, (differences) => differences.forEach((difference) => (difference.take = "mine")));
  assert.deepEqual(valuesOf(figure), [63, 69.5, 67, 67, 70]);
  assert.equal(await take(figure, corrected.slice(1), ([dropped]) => (dropped.take = "theirs")), "4 rows are here already. 1 row from an earlier log is not in this one.");
  assert.deepEqual(valuesOf(figure), [69.5, 67, 67, 70]);
});

test("another log at the same settings is taken for repeats", async () => {
  const figure = await start(OVEN, { data: LOG });
  await take(figure, rows([180, 20, 62.4], [180, 20, 62.4]));
  assert.deepEqual(valuesOf(figure), [63, 6.95, 67, 67, 62.4, 62.4]);
});

test("the exported log has every row with its date, and adds nothing when it is opened again", async () => {
  const data = await logRows(await openFigure(PAGE), "Temperature,Time,Yield,When\n180,20,63,2026-03-02T09:30:00Z\n240,35,failed,2026-03-03T10:00:00Z\n");
  const figure = await start({ ...OVEN, inputs: OVEN.inputs.map((input) => ({ ...input, step: undefined })) }, { data });
  const began = Date.now();
  await enter(figure, 63.2, 66, 65);
  const text = await figure.lab.runner.ask(figure.lab.run, "csv", {});
  assert.match(text, /timestamp\n180,20,63,2026-03-02T09:30:00.000Z\n240,35,failed,2026-03-03T10:00:00.000Z\n/);
  const again = await logRows(figure, text);
  assert.ok(again.slice(2).every((row) => dateOf(row) >= began - 1000 && dateOf(row) <= Date.now() + 1000));
  assert.deepEqual(compareLog(figure.lab.run, again), { known: 5, differences: [] });
});

test("a log is for the experiment on show only under its names and units", () => {
  const agree = (...headers) => namesAgree(headers.map(([name, unit = ""]) => ({ name, unit })), OVEN.inputs);
  assert.deepEqual([agree(["temperature"], ["Time", "min"]), agree(["Speed"], ["Time"]), agree(["Temperature", "°F"], ["Time"])], [true, false, false]);
});

test("a value far outside its range, or far from all the others, is remarked on", async () => {
  const figure = await start(OVEN, { data: rows([252, 20, 63], [200, 25, 69], [220, 30, 67], [190, 30, 66], [170, 22, 61]) });
  assert.equal(describeDoubts(figure.lab.run), "");
  await enter(figure, 695);
  await correctInput(figure, rowAt(figure, 1), 0, 2000);
  assert.equal(describeDoubts(figure.lab.run), "Reading 2 has Temperature 2000\u00a0°C, far outside its range of 150 to 250. Reading 6, 695, is far from all the others (61 to 69). If that is a slip, correct it in the table.");
});

test("the shares of a mixture are remarked on", async () => {
  const setup = { ...OVEN, inputs: ["a", "b", "c"].map((name) => ({ name, lower: 0, upper: 1 })) };
  const shares = [[1, 0, 0], [0, 1, 0], [0, 0, 1], [0.33, 0.33, 0.33], [0.5, 0.5, 0]];
  const doubtsOf = async (settings) => describeDoubts((await start(setup, { data: settings.map((theta) => ({ theta, y: theta[0] + 2 * theta[1] })) })).lab.run);
  assert.match(await doubtsOf(shares), /^The inputs add up to 1 in every row/);
  assert.equal(await doubtsOf([...shares, [0.5, 0.5, 0.5]]), "");
});
