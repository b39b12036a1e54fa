// Every lesson in site/lessons, with each of its sliders at both ends, moved before, during and after the run.
// What its answer then says is held against the trace.
import assert from "node:assert/strict";
import { readFileSync, readdirSync } from "node:fs";
import { test } from "node:test";
import { parameters } from "./built/model/catalogue.js";
import { sliderRange } from "./built/model/slider-range.js";
import { storyOf } from "./built/model/words/story.js";
import { PAGE, openFigure, seek, settled } from "./world.mjs";

const folder = new URL("../../lessons/", import.meta.url);
const lessons = readdirSync(folder).map((file) => [file.replace(".json", ""), JSON.parse(readFileSync(new URL(file, folder), "utf8"))]);

const dig = (tree, path) => path.split(".").reduce((node, key) => node?.[key], tree);
const numberIn = (text) => Number(text.replace("−", "-"));
const near = (a, b) => Math.abs(a - b) <= 0.006 * Math.abs(b);
const conflicts = ({ conflicting, rejection }) => !!conflicting || rejection === "conflict";
const isCertified = ({ kind }) => kind === "kernel";

/** A setting at each update, from the events that the trace says took place. */
function historyOf({ scenario, updates }, path) {
  let value = dig(scenario, path);
  return updates.map(({ events = [] }) => (value = events.reduce((last, { index }) => dig(scenario.events[index].set, path) ?? last, value)));
}

/** What stands in an answer for each placeholder of its outcome. */
function quotedIn(lesson, text) {
  for (const outcome of lesson.outcomes) {
    const parts = outcome.text.split(/\{([\w.]+)\}/);
    const literal = (part) => part.replaceAll(/[.*+?^$()[\]|\\]/g, "\\$&").replace(/^( \w+)s\b/, "$1s?");
    const match = new RegExp(`^${parts.map((part, i) => (i % 2 ? "(.+?)" : literal(part))).join("")}$`).exec(text);
    if (match) return parts.filter((_, i) => i % 2).map((name, i) => [name, match[i + 1]]);
  }
  assert.fail("the answer is no outcome of the lesson");
}

/** A quoted setting was in force at just the updates that the answer names, or else at all. */
function checkSetting(trace, path, quoted) {
  const [, value, from = 1, until = trace.updates.length] = /^(\S+)(?: \((?:from update (\d+))? ?(?:until update (\d+))?\))?$/.exec(quoted);
  assert.ok(historyOf(trace, path).slice(from - 1, until).every((inForce) => near(numberIn(value), inForce)), `${path} was not ${quoted}`);
}

const totals = {
  updates: ({ updates }) => updates.length,
  measurements: ({ updates }) => updates.at(-1).measurements,
  certified: ({ updates }) => updates.filter(isCertified).length,
  conflicts: ({ updates }) => updates.filter(conflicts).length,
  firstCertifiedAfter: ({ updates }) => updates.find(isCertified).measurements,
  firstFalse: ({ updates }) => updates.find(({ audit }) => audit.falseCertificate).update,
  gap: ({ updates }) => updates.at(-1).audit.V,
};

/** Claims in words, and what each says of the trace. */
const claims = [
  [/wait of (\S+) .*had not settled/, ({ updates }, wait) => updates.some(({ samples = [] }) => samples.some((sample) => near(sample.wait, wait) && Math.abs(sample.error) > 0.01))],
  [/At update (\d+) no function fits/, ({ updates }, at) => conflicts(updates[at - 1])],
  [/do almost anything between them|and no step\./, ({ updates }) => !updates.some(conflicts) && !updates.some(isCertified)],
  [/adversary wins at update 3/, ({ updates }) => !updates.slice(0, 3).some(conflicts) && !isCertified(updates[2])],
  [/In (\d+) trials? at update 3/, ({ updates }, trials) => isCertified(updates[2]) && updates[2].trials.length === trials + 1],
  [/update 3 takes its first trial/, ({ updates }) => isCertified(updates[2]) && updates[2].trials.length === 1],
  [/true norm is 1, above Γ = ([\d.]+)/, (_, gamma) => gamma < 1],
  [/All three promises held/, ({ updates }) => !updates.some(({ audit }) => audit.broken || audit.falseCertificate)],
  [/No certified step was bad|no certified step made the cost worse/, ({ updates }) => !updates.some(({ audit }) => audit.falseCertificate)],
  [/reach of (\S+) .*close together/, (_, reach) => reach < 2],
];

/** The choice that a trace bears out. */
const answers = {
  "1-dither": ({ updates }) => [12, 24, 48].indexOf(updates[11].measurements) + 1,
  "2-model": (trace) => (totals.firstCertifiedAfter(trace) < 10 ? 1 : 2),
  "3-worst": ({ updates: [, , third] }) => (!isCertified(third) ? 3 : third.trials.length > 1 ? 2 : 1),
  "5-promise": ({ updates }) => updates.some(({ audit }) => audit.falseCertificate) && 3,
  "6-probing": ({ updates }) => (updates.every(({ measurements, audit }, i) => audit.V <= 0.0025 || (updates[i + 1] ?? { measurements }).measurements <= 10) ? 1 : 2),
  "9-scatter": ({ scenario, updates }) => scenario.controller.errors === "random" && updates.findIndex(isCertified) > 1 && 3,
};

function checkAnswer(name, lesson, figure) {
  const { outcome } = figure.attempt;
  const trace = figure.lab.run;
  assert.ok(outcome, "there is an answer");
  assert.doesNotMatch(`${outcome.text} ${storyOf(figure)}`, /[{}]|NaN|undefined|Infinity|(?<![\d.])1 (trial|measurement|update|step|move|reading)s/);
  for (const [fact, quoted] of quotedIn(lesson, outcome.text)) {
    assert.notEqual(quoted, "none", fact);
    if (parameters.some(({ path }) => path === fact) && !totals[fact]) checkSetting(trace, fact, quoted);
    else if (totals[fact]) assert.ok(near(numberIn(quoted), totals[fact](trace)), fact);
  }
  for (const [words, holds] of claims) {
    const match = words.exec(outcome.text);
    assert.ok(!match || holds(trace, match[1] && numberIn(match[1])), String(words));
  }
  if (outcome.confirms && answers[name]) assert.equal(outcome.confirms, answers[name](trace));
}

for (const [name, lesson] of lessons) {
  const sliders = parameters.filter(({ path, type }) => lesson.controls?.split(" ").includes(path) && type !== "choice" && type !== "boolean");
  if (sliders.length === 0) continue;
  test(`“${lesson.title}” stays true with its sliders at their ends`, async () => {
    const figure = await openFigure({ ...PAGE, lesson: name });
    const { lab, attempt } = figure;
    attempt.predict(1);
    // The second try is the first that changes something.
    const cases = lesson.tries.slice(0, 2).flatMap((tried) => sliders.flatMap((slider) => [0, 1].flatMap((end) => ["before", "during", "after"].map((when) => ({ tried, slider, end, when })))));
    for (const { tried, slider, end, when } of cases) {
      await attempt.tryOut(tried.scenario);
      seek(figure, { before: 0, during: Math.ceil(lab.player.last / 3), after: Infinity }[when]);
      const value = sliderRange(figure, slider, 0)[end];
      assert.equal(await lab.set(slider, slider.type === "vector" ? lab.run.plant.inputs.map(() => value) : value), undefined);
      await settled(figure);
      seek(figure);
      try {
        checkAnswer(name, lesson, figure);
      } catch (cause) {
        throw new Error(`${tried.label}, with ${slider.path} set to ${value} ${when} the run: “${attempt.outcome?.text}” ${cause.message}`, { cause });
      }
      if (process.env.SHOW) console.log(name, tried.label, slider.path, value, when, "|", attempt.outcome.confirms ?? "", attempt.outcome.text);
    }
  });
}
