// What people have saved must open for ever. Each folder of testdata was made by that release's page:
// links by its Share dialog, beside the runs that they gave there, and the storage by typing readings.
import assert from "node:assert/strict";
import { test } from "node:test";
import { inflateSync } from "node:zlib";
import { assertNear } from "../near.mjs";
import { readParts } from "./built/model/parts.js";
import { takePlace, toJson } from "./built/model/saved/place.js";
import { PAGE, createStore, openFigure, released, seek, settled, traceOf } from "./world.mjs";

/** A later release may fill in more defaults, but changes and drops nothing. */
function assertKeeps(now, then, path = "scenario") {
  if (typeof then !== "object" || then === null) return assert.equal(now, then, path);
  if (Array.isArray(then)) assert.equal(now?.length, then.length, `${path}.length`);
  for (const [name, value] of Object.entries(then)) assertKeeps(now?.[name], value, `${path}.${name}`);
}

for (const release of ["c5fb5c9", "2a7905b"]) {
  for (const { name, hash, scenario, end, updates } of released(`${release}/links.json`)) {
    test(`${release}'s link opens whole: ${name}`, async () => {
      const figure = await openFigure(PAGE, { hash });
      assert.deepEqual([figure.failures, figure.lab.player.playing], [[], false]);
      const trace = await traceOf(figure);
      assertKeeps(trace.scenario, scenario);

      // Sharing again tells all that the page has taken from the link.
      const { version, panels, controls, ...rest } = JSON.parse(inflateSync(Buffer.from(hash.split("=")[1], "base64url")));
      assert.equal(version, 1);
      assertKeeps(toJson(takePlace(figure)), rest, "link");
      assert.deepEqual([figure.panels, figure.controls], [readParts("panels", panels), readParts("controls", controls)]);

      // An experiment under auto keeps its readings, but what it makes of them may improve.
      if (scenario.plant.kind === "manual" && scenario.controller.auto) return;
      assert.equal(trace.end.reason, end);
      assert.deepEqual(trace.updates.map(({ kind, measurements }) => [kind, measurements]), updates.map((update) => update.slice(0, 2)));
      trace.updates.forEach(({ theta }, i) => assertNear(theta, updates[i].slice(2), 1e-9, `theta ${i + 1}`));
    });
  }
}

test("c5fb5c9's stored experiment opens whole, and again once it has been migrated", async () => {
  const { storage, updates, next } = released("c5fb5c9/experiment.json");
  const shared = createStore(storage);
  for (const time of ["first", "second"]) {
    const trace = await traceOf(await openFigure(PAGE, { shared }));
    assertKeeps(trace.scenario, JSON.parse(Object.values(storage)[0]).scenario, time);
    assert.deepEqual(trace.updates.map(({ kind }) => kind), updates.map(({ kind }) => kind));
    assertNear([...trace.updates.flatMap(({ theta }) => theta), ...trace.end.next], [...updates.flatMap(({ theta }) => theta), ...next], 1e-9, "the run");
  }
});

test("2a7905b's stored experiments open whole, the last one first", async () => {
  const { storage, shown } = released("2a7905b/experiments.json");
  for (const tab of [storage.tab, {}]) {
    const figure = await openFigure(PAGE, { shared: createStore(storage.local), tab: createStore(tab) });
    const { notebook, lab } = figure;
    assertKeeps(figure.scenario, shown.kiln);
    assert.deepEqual([...notebook.names().values()], ["Oven", "kiln"]);
    for (const [id, name] of notebook.names()) {
      assert.equal(await lab.open(notebook.get(id)), undefined);
      assertKeeps(figure.scenario, shown[name], name);
      assert.equal(lab.run.end.reason, "waiting");
    }
  }
});

test("2a7905b's lesson gives the same answers", async () => {
  const figure = await openFigure({ lesson: "mine.json" }, { files: { "mine.json": JSON.stringify(released("2a7905b/lesson.json")) } });
  const answers = {};
  figure.attempt.predict(1);
  for (const { label, scenario } of figure.lesson.tries) {
    await figure.attempt.tryOut(scenario);
    seek(figure);
    answers[label] = figure.attempt.outcome.text;
  }
  assert.deepEqual(answers, released("2a7905b/lesson-answers.json"));
});

test("2a7905b's game takes the same clicks in the same way", async () => {
  const { clicks, turns, tolerance } = released("2a7905b/game.json");
  const figure = await openFigure(PAGE, released("2a7905b/links.json").find(({ name }) => name === "the game"));
  for (const click of clicks) figure.game.click(click);
  await settled(figure);
  const { state } = figure.game;
  assert.deepEqual(state.turns.map(({ free }) => !!free), turns.map(({ free }) => !!free));
  assertNear([state.tolerance, ...state.turns.map(({ y = 0 }) => y)], [tolerance, ...turns.map(({ y = 0 }) => y)], 1e-12, "the readings");
});
