// Runs, edits to them, and what is said of them.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { assertNear } from "../near.mjs";
import { parameters } from "./built/model/catalogue.js";
import { openPlant } from "./built/model/plants.js";
import { noteOf, scoreOf } from "./built/model/words/score.js";
import { storyOf } from "./built/model/words/story.js";
import { openFigure, seek, settled, traceOf } from "./world.mjs";

const GAMMA = { path: "controller.gamma", live: true };

test("the page gives every reference run", async () => {
  const { lab } = await openFigure();
  for (const { name, scenario, updates } of JSON.parse(readFileSync(new URL("../../../sim/testdata/runs.json", import.meta.url)))) {
    await lab.open(scenario);
    const trace = await traceOf({ lab });
    const summary = ({ kind, measurements, trials }) => [kind, measurements, trials?.length];
    assert.deepEqual(trace.updates.map(summary), updates.map(summary), name);
    trace.updates.forEach(({ theta }, i) => assertNear(theta, updates[i].theta, 1e-4, `${name}: theta ${i + 1}`));
  }
});

test("a change in mid-run is an event, and one gesture is one step of undo", async () => {
  const figure = await openFigure({ at: "6" });
  const { lab } = figure;
  for (const gamma of [2, 3]) await lab.set(GAMMA, gamma, "slider");
  assert.deepEqual(lab.draft.events.map(({ afterUpdate, set }) => [afterUpdate, set]), [[5, { controller: { gamma: 3 } }]]);
  lab.session.undo();
  await settled(figure);
  assert.deepEqual([figure.scenario.events, lab.player.position, lab.session.canUndo], [[], 6, false]);
});

test("a refused edit leaves the run, and a lost engine computes it again", async () => {
  const figure = await openFigure({ at: "5" });
  const before = await traceOf(figure);
  assert.match((await figure.lab.set(GAMMA, -1)).message, /gamma|Γ/);
  figure.lab.runner.engine.crash();
  assert.deepEqual([await traceOf(figure), figure.lab.player.position], [before, 5]);
});

test("a plant that blows up ends the run with a message", async () => {
  const figure = await openFigure({ scenario: { plant: { kind: "formula", inputs: 2, output: "theta1^4 + theta2^4" } }, at: "end" });
  const { end, updates } = figure.lab.run;
  assert.ok(end.reason === "failed" && updates.length > 0);
  assert.ok(storyOf(figure).toLowerCase().includes(end.message.toLowerCase()));
});

test("under auto each certified step has its margin, in the user's names", async () => {
  const names = { inputs: [{ name: "heat", unit: "°C" }, { name: "time", unit: "min" }], output: { name: "waste", unit: "kg" } };
  const plant = { kind: "formula", output: "(theta1 - 1)^2 + 2*(theta2 + 1)^2", names };
  const margins = [];
  for (const kind of ["probing", "kernel"]) {
    const figure = await openFigure({ scenario: { plant, controller: { kind, auto: true, lower: [-5, -5], upper: [5, 5], start: [-3, 3] } } });
    assert.match(storyOf(figure), /an estimate is no promise/);
    for (const { update, margin } of figure.lab.run.updates.filter(({ margin }) => margin).slice(0, 4)) {
      seek(figure, update);
      const said = storyOf(figure);
      margins.push(margin);
      assert.match(said, /lowers the waste/);
      if (margin.greatest === undefined) assert.match(said, /needs no Γ at all/);
      else if (margin.greatest >= 1.1 * margin.least) {
        const [claimed, ratio] = [Number(said.match(/more than (\S+) times as wiggly/)[1]), margin.greatest / margin.least];
        assert.ok(claimed <= ratio && claimed > 0.9 * ratio, `${claimed} for ${ratio}`);
      }
    }
  }
  assert.ok(margins.some(({ greatest }) => greatest), "no step rested on Γ");
});

test("Γ changed while paused decides the update on show again", async () => {
  const figure = await openFigure();
  const plain = await traceOf(figure);
  seek(figure, 3);
  await figure.lab.set(GAMMA, 5);
  const { updates } = await traceOf(figure);
  assert.deepEqual([plain.updates[2].kind, updates[2].kind, figure.lab.player.position], ["kernel", "standard", 3]);
  assert.deepEqual(updates.slice(0, 2), plain.updates.slice(0, 2));
});

test("a spike made by hand is measured again, while a scenario's own runs as before", async () => {
  const figure = await openFigure({ scenario: { events: [{ afterUpdate: 8, corrupt: { sample: 20, by: 0.3 } }] } });
  const forgotten = async () => (await traceOf(figure)).updates.flatMap(({ forgotten = [] }) => forgotten).length;
  assert.equal(await forgotten(), 20);
  await figure.lab.open({});
  const plain = await traceOf(figure);
  seek(figure, 8);
  await figure.lab.corrupt(20);
  assert.deepEqual((await traceOf(figure)).updates.slice(0, 8), plain.updates.slice(0, 8));
  assert.ok([1, 2].includes(await forgotten()));
});

test("every plant of the gallery gets a verdict", async () => {
  const figure = await openFigure();
  const kinds = parameters.find(({ path }) => path === "plant.kind").choices.map(({ value }) => value).filter((kind) => kind !== "manual");
  assert.ok(kinds.length > 10);
  for (const kind of kinds) {
    await openPlant(figure, kind);
    await settled(figure);
    seek(figure);
    assert.equal(figure.lab.run.scenario.plant.kind, kind);
    assert.match(noteOf(scoreOf(figure).lanes.at(-1))[1], /reached|short|diverged/, kind);
  }
});
