import assert from "node:assert/strict";
import { test } from "node:test";
import { parameters } from "./built/model/catalogue.js";
import { sliderRange } from "./built/model/slider-range.js";
import { noteOf, scoreOf } from "./built/model/words/score.js";
import { storyOf } from "./built/model/words/story.js";
import { PAGE, openFigure, seek, settled } from "./world.mjs";

test("the sinusoid's race and sentences are in plant time", async () => {
  const figure = await openFigure({ scenario: "sinusoidal", view: { everyController: true } });
  assert.match(storyOf(figure), /^The sinusoid wobbles every input/);
  seek(figure, 5);
  assert.match(storyOf(figure), /^Update 5: ripple times dither averages to \(.*\), its estimate of the slope; the true slope is/);
  assert.deepEqual(scoreOf(figure).lanes.map(({ count }) => count), [50, 50, 40, 50]);
  seek(figure);
  const { title, lanes } = scoreOf(figure);
  assert.equal(title, "Plant time");
  assert.deepEqual(lanes.map((lane) => `${lane.kind} ${lane.count}${noteOf(lane)[1]}`), ["standard 680 lost 140", "kernel 240 lost 67", "probing 40 lost 20", "sinusoidal 130 lost 18"]);
  assert.match(storyOf(figure), /plant time of 130 to stay within 0.0025 of the best; the standard controller took 680. It never stops wobbling/);
  figure.lab.look({ hideTruth: true });
  assert.equal(storyOf(figure), "It ran for a plant time of 250.");
});

const number = (text) => Number(text.replace("−", "-"));
const near = (stated, truth) => Math.abs(number(stated) - truth) <= 0.006 * Math.abs(truth) + 1e-6;

/** Each lesson's plant, written out again, and what each phrase of an answer claims of a run. */
const hills = {
  "0a-wobble": { best: 10, at: (x) => 10 * Math.exp(-((x - 5) ** 2) / 18) },
  "0b-too-fast": { best: 25, at: (x) => 25 - (5 - x) ** 2 },
};
const lag = (frequency) => 2 * Math.atan(frequency / 3);
const ends = ({ updates }) => updates.map(({ theta: [x], wobble }) => ({ x, estimate: wobble.slope.at(-1)[0] }));
const claims = [
  [/ends (\S+) below the best/, (run, { best, at }, gap) => near(gap, best - at(ends(run).at(-1).x))],
  [/lower than it began/, (run, { at }) => at(ends(run).at(-1).x) < at(run.updates[0].from[0])],
  [/ω = ([\d.]+) the output lags by (over|less than|at most)/, (run, _, stated, how) => near(stated, run.updates.at(-1).wobble.tuning.frequency[0]) && lag(number(stated)) > Math.PI / 2 === (how === "over")],
  [/wrong way after (\d+) of/, (run, _, count) => ends(run).filter(({ x, estimate }) => (5 - x) * estimate < 0).length === Number(count)],
  [/has the wrong sign/, (run) => ends(run).filter(({ x, estimate }) => (5 - x) * estimate < 0).length > run.updates.length / 2],
  [/Left of the peak.* reached (\S+)\. .*: (\S+)\. /, (run, _, left, right) => ends(run).some(({ x, estimate }) => x < 5 && near(left, estimate)) && ends(run).some(({ x, estimate }) => x > 5 && near(right, estimate))],
  [/On the peak/, (run) => ends(run).every(({ x }) => Math.abs(x - 5) < 0.3)],
  [/lag of (\S+) radians, which is the plant’s at ω = 6/, (_, __, phase) => Math.abs(number(phase) - lag(6)) < 0.05],
];

for (const [name, hill] of Object.entries(hills)) {
  test(`lesson ${name} stays true with each slider at either end, moved at any time`, async () => {
    const figure = await openFigure({ ...PAGE, lesson: name });
    const { attempt, lab, lesson } = figure;
    attempt.predict(1);
    const sliders = parameters.filter(({ path }) => figure.controls.has(path) && path.includes("."));
    assert.equal(sliders.length, 2);
    for (const { scenario, label } of lesson.tries) {
      for (const [parameter, end, moment] of sliders.flatMap((slider) => [0, 1].flatMap((end) => [0, 6, Infinity].map((moment) => [slider, end, moment])))) {
        await attempt.tryOut(scenario);
        seek(figure, moment);
        const value = sliderRange(figure, parameter, 0)[end];
        assert.equal(await lab.set(parameter, parameter.type === "vector" ? [value] : value), undefined);
        await settled(figure);
        seek(figure);
        const { text } = attempt.outcome;
        const where = `${label}, ${parameter.label} ${value} at update ${moment}: ${text}`;
        const made = claims.filter(([phrase]) => phrase.test(text));
        assert.ok(made.length && !/[{}]|\bnone\b|NaN/.test(text), where);
        for (const [phrase, holds] of made) assert.ok(holds(lab.run, hill, ...phrase.exec(text).slice(1)), `${phrase} fails for ${where}`);
      }
    }
  });
}
