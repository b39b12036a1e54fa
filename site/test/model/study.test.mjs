import assert from "node:assert/strict";
import { test } from "node:test";
import { EngineLost } from "./built/model/answer.js";
import { parameters } from "./built/model/catalogue.js";
import { writeLink } from "./built/model/saved/link.js";
import { takePlace } from "./built/model/saved/place.js";
import { readyMade } from "./built/model/study/plan.js";
import { moved, pointerAt } from "./built/model/study/pointer.js";
import { Study } from "./built/model/study/study.js";
import { variablesOf } from "./built/model/study/variables.js";
import { pointedInWords, summaryOf } from "./built/model/study/words.js";
import { PAGE, createEngine, openFigure, settled } from "./world.mjs";

const engines = [createEngine(), createEngine()];
const box = { x: 0, y: 0, w: 500, h: 400 };
const errorBound = { vary: [{ path: "controller.delta", from: 0.0001, to: 0.01, log: true }] };

async function openStudy(attributes, { hash, workers = engines } = {}) {
  const figure = await openFigure({ ...PAGE, ...attributes }, { hash });
  const study = new Study(figure, workers);
  figure.changed.listen(() => study.follow());
  study.follow();
  return { figure, study };
}

async function finished({ figure, study }) {
  await settled(figure);
  await study.survey.settled();
  await study.draw({ view: { box } });
  return study.drawn;
}

/** Stops a study once it has something to show. */
function coarse({ figure, study }) {
  let stopped = false;
  study.survey.changed.listen(() => !stopped && study.survey.upToDate && (stopped = true) && study.survey.cancel());
  return finished({ figure, study });
}

const slide = ({ lab }, path, value) => lab.set(parameters.find((parameter) => parameter.path === path), value);

test("a run opened from a study has the study's numbers, and the way back computes nothing again", async () => {
  const opened = await openStudy({ scenario: { measurements: 72 }, study: errorBound });
  const { figure, study } = opened;
  const { sheet, layout } = await finished(opened);
  assert.equal(sheet.runs, 33 + 1 + 33, "the standard controller, which ignores δ̄, runs once");
  for (const [column, controller] of [[32, 0], [20, 2], [0, 0], [5, 1]]) {
    study.point(pointerAt(layout, ...layout.curves[controller][column]));
    const { record, standard } = (await finished(opened)).pointed;
    assert.equal(record.varied[0], sheet.study.axes[0].values[column]);
    assert.equal((standard ?? record).measurements, 68);
    await Promise.all([study.descend(), study.descend()]);
    await settled(figure);
    const { run } = figure.lab;
    const own = run.race.at(-1);
    assert.deepEqual(
      [figure.visit.active, own.kind, own.tolerance, own.verdict === "reached", own.needed || own.measurements.at(-1), own.gap, run.updates.filter(({ audit }) => audit.falseCertificate).length],
      [false, record.controller, 0.0025, record.reached, record.measurements, record.finalGap, record.falseCertificates],
    );
    await figure.visit.toggle();
    assert.equal((await finished(opened)).sheet, sheet);
    assert.deepEqual(figure.lab.draft, { measurements: 72 });
  }
  assert.deepEqual(figure.failures, []);
});

test("another slider redraws the study under the same tolerance, and a varied one moves the pointer", async () => {
  const opened = await openStudy({ scenario: { measurements: 24 }, study: { vary: ["controller.gamma"] } });
  const { figure, study } = opened;
  const first = await finished(opened);
  await slide(figure, "controller.gamma", 3);
  const second = await finished(opened);
  assert.equal(second.sheet, first.sheet);
  assert.ok(Math.abs(second.pointed.record.varied[0] - 3) < 0.3);
  for (const delta of [0.003, 0.004, 0.05]) void slide(figure, "controller.delta", delta);
  const third = await finished(opened);
  assert.deepEqual([third.sheet.request.scenario.controller.delta, third.sheet.study.tolerance, study.survey.progress], [0.05, 0.0025, 1]);
  assert.notDeepEqual(third.totals, first.totals);
});

test("a coarse map comes first and says so, cancelling keeps it, and going on makes each run once", async () => {
  const opened = await openStudy({ scenario: { measurements: 8 }, study: "starts" });
  const { study } = opened;
  const early = await coarse(opened);
  assert.ok(early.results > 0 && early.results < 200, `${early.results} runs`);
  assert.match(summaryOf(early, {}), /^So far, on a budget of 8 measurements, the kernel controller stays within 0\.0025 of the best in \d+ of \d+ runs?\./);
  study.survey.resume();
  opened.figure.lab.runner.engine.crash();
  const { sheet, totals } = await finished(opened);
  assert.equal(new Set(sheet.results.map(({ row }) => row)).size, 2 * 625);
  assert.equal(sheet.results.length, 2 * 625);
  assert.deepEqual(totals.map(({ known }) => known), [625, 625]);
  assert.equal((await study.csv()).trim().split("\n").length, 1 + 2 * 625);
  assert.match(pointedInWords(study.drawn, "measurements", {}).outcome, /^The kernel controller misses: after 8 measurements it is 0\.51 short\. The standard controller misses too\.$/);
  assert.deepEqual(moved(sheet.study, { at: [24, 3], controller: 0 }, 1, -1), { at: [24, 2], controller: 0 });
});

test("a run that kills its worker fails alone, and workers that never work are reported", async () => {
  const dying = (kills) => ({ ...engines[0], call: (method, request) => (method === "study.run" && kills(request.rows) ? Promise.reject(new EngineLost("It crashed.")) : engines[0].call(method, request)) });
  const attributes = { scenario: { measurements: 4 }, study: errorBound };
  const { sheet } = await finished(await openStudy(attributes, { workers: [dying((rows) => rows.includes(3))] }));
  assert.deepEqual([sheet.results.length, sheet.results.filter(({ result }) => result.failure).map(({ row }) => row)], [sheet.runs, [3]]);
  const opened = await openStudy(attributes, { workers: [dying(() => true)] });
  await finished(opened);
  assert.equal(opened.study.survey.refusal.message, "It crashed.");
});

test("a link holds the study and the pointer, and bad input loses neither", async () => {
  const opened = await openStudy({ scenario: { measurements: 8 }, study: errorBound });
  const { figure, study } = opened;
  study.change({ measure: "gap", tolerance: 0.5 });
  study.point({ at: [7], controller: 2 });
  const before = await finished(opened);
  assert.throws(() => study.change({ vary: [{ path: "controller.delta", from: 0, to: 1, log: true }] }), /above 0/);
  const again = await openStudy({}, { hash: await writeLink(takePlace(figure)) });
  assert.deepEqual([(await finished(again)).pointed, again.study.plan], [before.pointed, study.plan]);
  study.change({ vary: [{ path: "controller.delta", from: -1, to: 1 }] });
  assert.equal((await finished(opened)).sheet, before.sheet);
  assert.match(study.survey.refusal.message, /controller\.delta: must be at least 0/);

  for (const [given, message] of [["start", /there is no “start”\. There are starts/], ['{"vary":["gama"]}', /gama has no usual range/], ['{"vary":[null]}', /no usual range/], ["{", /not valid JSON/]]) {
    const wrong = await openStudy({ scenario: { measurements: 4 }, study: given });
    wrong.study.survey.cancel();
    assert.match(wrong.figure.failures.join(), message);
    assert.equal(wrong.study.name, "starts");
  }
});

test("on other plants, every ready-made study and every number that is offered can be planned", async () => {
  const { figure, study } = await openStudy({ study: "promises" });
  study.survey.pause(true);
  const typed = { kind: "formula", inputs: 1, output: "(theta1 - 1)^2", noise: 0.01 };
  for (const scenario of [{}, { plant: { kind: "solar" } }, { plant: { kind: "williamsOttoConstrained" } }, { plant: typed, controller: { auto: true, lower: [-5], upper: [5] } }]) {
    await figure.lab.open(scenario);
    await settled(figure);
    const plan = () => engines[0].call("study.plan", study.survey.wanted.request);
    assert.equal((await plan()).study.tolerance, Number(figure.lab.run.race.at(-1).tolerance.toPrecision(2)));
    for (const name of readyMade.keys()) {
      study.choose(name);
      await plan();
    }
    for (const { path } of variablesOf(figure, ["kernel", "standard", "probing"])) {
      study.vary(0, path);
      assert.equal((await plan()).study.axes[0].path, path);
    }
  }
  assert.deepEqual(figure.failures, []);
});
