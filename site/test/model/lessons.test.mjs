import assert from "node:assert/strict";
import { readFileSync, readdirSync } from "node:fs";
import { test } from "node:test";
import { parameters } from "./built/model/catalogue.js";
import { scoreOf } from "./built/model/words/score.js";
import { storyOf } from "./built/model/words/story.js";
import { PAGE, openFigure, seek, settled, traceOf } from "./world.mjs";

const folder = new URL("../../lessons/", import.meta.url);
const lessons = Object.fromEntries(readdirSync(folder).map((file) => [file.replace(".json", ""), JSON.parse(readFileSync(new URL(file, folder), "utf8"))]));

test("the released lessons keep their names", () => {
  for (const name of ["1-dither", "2-model", "3-worst", "4-published", "5-promise", "6-probing", "7-game", "8-limit"]) assert.ok(lessons[name], name);
});

for (const [name, lesson] of Object.entries(lessons).filter(([, { game, chase }]) => !game && !chase)) {
  test(`each try of “${lesson.title}” leads to the answer that it claims`, async () => {
    const figure = await openFigure({ ...PAGE, lesson: name });
    const { attempt } = figure;
    seek(figure);
    assert.equal(attempt.outcome, undefined, "the answer waits for a prediction");
    attempt.predict(lesson.outcomes.find(({ confirms }) => confirms).confirms);
    for (const { label, scenario, leadsTo } of lesson.tries) {
      assert.equal(await attempt.tryOut(scenario), undefined);
      assert.equal(attempt.outcome, undefined, "the answer waits for the run");
      assert.deepEqual(figure.lab.view.extent, lesson.view?.extent, "the map keeps the lesson's frame");
      seek(figure);
      const { outcome } = attempt;
      assert.equal(outcome.name, leadsTo, `${label}: ${outcome.text}`);
      assert.doesNotMatch(attempt.verdict(outcome) + outcome.text, /[{}]|\bnone\b(?!\.)|NaN|The answer is/);
    }
    assert.ok(lesson.tries.some(({ leadsTo }) => lesson.outcomes.find(({ name }) => name === leadsTo).confirms), "no try answers the question");
  });
}

test("a lesson without a race ends on its last step, and speaks of no rival", async () => {
  for (const name of ["0a-wobble", "3-worst"]) {
    const figure = await openFigure({ ...PAGE, lesson: name });
    seek(figure);
    assert.match(storyOf(figure), /^Update \d+: (?!.*(standard|short of))/);
  }
});

test("what the lessons state before their runs is so", async () => {
  const cost = ([a, b]) => -Math.exp(-((a - 3) ** 2 + (b - 1) ** 2) / 50);
  const { updates } = await traceOf(await openFigure());
  const [longest] = updates[2].trials;
  assert.ok(longest.mu === 50 && cost(longest.theta) < cost(updates[2].from), "lesson 3: the longest step is a good one");
  const close = updates[updates.findLastIndex(({ audit }) => audit.V > 0.0025) + 1].measurements;
  assert.match(lessons["6-probing"].question, new RegExp(`needs ${close} measurements`));
  assert.equal((await traceOf(await openFigure({ scenario: { controller: { kind: "standard" } } }))).updates[24].measurements, 100);
});

test("lesson 2's narrow kernel keeps the promise on the norm", async () => {
  const narrow = lessons["2-model"].tries[1];
  const { scenario, updates } = await traceOf(await openFigure({ scenario: narrow.scenario }));
  assert.ok(narrow.label.includes(`Γ = ${scenario.controller.gamma}`) && updates[0].audit.normWithinBound !== false);
});

test("a mistake in a teacher's lesson is named", async () => {
  const { failures } = await openFigure({ lesson: { ...lessons["1-dither"], outcomes: [{ text: "{measurments}" }] } });
  assert.match(failures[0], /outcomes\[0\].*unknown fact “measurments”/);
  assert.match((await openFigure({ lesson: "gone.json" })).failures[0], /Could not load the lesson gone.json: .*404/);
});

test("another lesson begins afresh, and leaving returns to the figure's own scenario", async () => {
  const figure = await openFigure({ ...PAGE, scenario: { updates: 3 } });
  await figure.opener.openLesson("1-dither");
  await settled(figure);
  figure.attempt.predict(2);
  await figure.opener.openLesson("3-worst");
  await settled(figure);
  assert.deepEqual([figure.attempt.prediction, figure.controls.has("share"), figure.controls.has("plant")], [0, true, false]);
  await figure.opener.openLesson();
  assert.deepEqual([figure.lesson, figure.scenario.updates, figure.controls.has("plant")], [undefined, 3, true]);
});

async function answerOf(lesson, change = () => {}) {
  const figure = await openFigure({ ...PAGE, lesson });
  figure.attempt.predict(1);
  await change(figure.lab);
  seek(figure);
  return { figure, ...figure.attempt.outcome };
}

test("lesson 3 judges update 3, and no other", async () => {
  const { figure, confirms, text } = await answerOf("3-worst", (lab) => lab.set(parameters.find(({ path }) => path === "controller.delta"), 0.0001));
  const [, second, third] = figure.lab.run.updates;
  assert.ok(second.kind === "kernel" && second.trials.length > 1 && !(third.kind === "kernel" && third.trials.length > 1), "update 2 is the shortened one");
  assert.equal(confirms, undefined, text);
});

test("lesson 4 and the laboratory each show one comparison", async () => {
  const { figure, text } = await answerOf("4-published");
  assert.match(text, /^44 against 100/);
  assert.deepEqual(scoreOf(figure).lanes.map(({ count }) => count), [100, 44]);
  assert.match(storyOf(figure), /^It needed 44 measurements to get as close as the standard controller does with 100\.$/);
  const laboratory = await openFigure(PAGE);
  seek(laboratory);
  assert.deepEqual(scoreOf(laboratory).lanes.map(({ count }) => count), [68, 24]);
  assert.doesNotMatch(storyOf(laboratory) + JSON.stringify(Object.values(scoreOf(laboratory)).slice(2)), /44|100/);
});

test("a teacher's answer has the value that auto estimated, and a singular after 1", async () => {
  const scenario = { controller: { auto: true, lower: [-5, -5], upper: [5, 5] }, updates: 1 };
  const { figure, text } = await answerOf({ ...lessons["1-dither"], scenario, outcomes: [{ text: "{updates} updates, reach {controller.reach}, risk {controller.risk}" }] });
  assert.equal(text, `1 update, reach ${Number(figure.lab.run.updates[0].estimates.reach.toPrecision(3))} (estimated), risk 0.05`);
});

test("a teacher's lesson may name its scenario, and a game keeps their plant", async () => {
  const named = await openFigure({ lesson: { ...lessons["1-dither"], scenario: "moved" } });
  assert.deepEqual([named.failures, named.scenario.events[0].afterUpdate], [[], 12]);
  const filed = await openFigure({ lesson: { ...lessons["1-dither"], scenario: "mine.json" } }, { files: { "mine.json": '{"updates":2}' } });
  assert.equal(filed.scenario.updates, 2);
  assert.match((await openFigure({ lesson: { ...lessons["1-dither"], scenario: "mvoed" } })).failures[0], /no scenario named “mvoed”/);
  const own = await openFigure({ lesson: { ...lessons["7-game"], scenario: { plant: { kind: "wells" } } } });
  assert.deepEqual([own.scenario.plant.kind, own.game.deals, own.game.state.measurements], ["wells", false, 1]);
});
