import assert from "node:assert/strict";
import { test } from "node:test";
import { Chase, LESSON_READINGS } from "./built/model/chase/chase.js";
import { TURN, freshScript, readScript, writeScript } from "./built/model/chase/script.js";
import { standingOf } from "./built/model/chase/words.js";
import { writeLink } from "./built/model/saved/link.js";
import { takePlace } from "./built/model/saved/place.js";
import { PAGE, createEngine, createTrail, openFigure, settled } from "./world.mjs";

/** Opens a figure with its chase. `taken` counts the readings that the engine has been asked to take. */
async function openChase(attributes, options) {
  const [figure, engine] = [await openFigure({ ...PAGE, ...attributes }, options), createEngine()];
  const counting = { call: (method, request) => ((opened.taken += request.steps.length), engine.call(method, request)) };
  const opened = { figure, engine, chase: new Chase(figure, counting), taken: 0 };
  opened.chase.follow();
  await opened.chase.settled();
  return opened;
}

async function play(chase, readings, before = () => {}) {
  chase.setPlaying(true);
  for (let i = 0; i < readings && chase.playing; i++) {
    before(i);
    chase.tick(1);
    await chase.settled();
  }
  chase.setPlaying(false);
  await chase.settled();
}

const seek = (chase, reading) => (chase.seek(reading), chase.settled());
const circle = (i) => [0.5 + 0.3 * Math.cos(i / 9), 0.5 + 0.3 * Math.sin(i / 9)];

test("a drag extends the run, which can be scrubbed, shared, lost and branched", async () => {
  const opened = await openChase({ chase: "optimum" });
  const { figure, chase, engine } = opened;
  await play(chase, 12);
  const early = chase.shown;
  await play(chase, 24, (i) => chase.drag(circle(i)));
  await play(chase, 6, () => chase.drag([0.75, 0.25]));
  assert.ok(Math.hypot(chase.shown.optimum[0] - 8, chase.shown.optimum[1] + 3) < 0.2 && chase.pace === 0, `${chase.shown.optimum}`);
  chase.setPace(2);
  await play(chase, 6);
  const last = chase.shown;
  await seek(chase, 12);
  assert.deepEqual([chase.shown, chase.pace, opened.taken], [early, 1, 48]);

  const shared = await openChase({}, { hash: await writeLink(takePlace(figure)) });
  assert.deepEqual(shared.chase.shown, early);
  await seek(shared.chase, Infinity);
  assert.deepEqual([shared.chase.shown, shared.chase.pace], [last, 2]);

  engine.crash();
  await seek(chase, 48);
  assert.deepEqual(chase.shown, last);

  await seek(chase, 12);
  await play(chase, 6, () => chase.drag([0.2, 0.8]));
  assert.equal(chase.script.played, 18);
  assert.deepEqual((await openChase({ chase: chase.source })).chase.shown, chase.shown);
  assert.deepEqual(figure.failures, []);
});

test("a reload returns to where the chase was paused", async () => {
  const trail = createTrail();
  const { figure, chase } = await openChase({ chase: "clouds" }, { trail });
  await play(chase, 5);
  await settled(figure);
  const reloaded = await openChase({ chase: "clouds" }, { trail });
  assert.deepEqual([reloaded.chase.position, reloaded.chase.shown], [5, chase.shown]);
});

test("a reload in mid-play keeps all but the last moments", async () => {
  const trail = createTrail();
  const { chase } = await openChase({ chase: "optimum" }, { trail });
  for (let i = 0; i < 30; i++) {
    chase.drag(circle(i));
    chase.tick(1);
    await chase.settled();
    await new Promise(setImmediate);
  }
  const { script } = (await openChase({ chase: "optimum" }, { trail })).chase;
  assert.ok(script.at >= 24 && script.moves.size >= 8, writeScript(script));
});

test("ten minutes of dragging make a link of under 4,000 characters", async () => {
  const script = { ...freshScript("optimum"), at: 7200, played: 7200 };
  let [seed, spot] = [1, [32, 32]];
  const jitter = () => ((seed = (seed * 48271) % 2147483647) % 13) - 6;
  for (let turn = 0; turn < 7200 / TURN; turn++) script.moves.set(turn, { to: (spot = spot.map((place) => Math.min(Math.max(place + jitter(), 2), 61))), pace: undefined });
  assert.deepEqual(readScript(writeScript(script)), script);
  const { length } = await writeLink({ ...takePlace(await openFigure(PAGE)), chase: writeScript(script) });
  assert.ok(length < 4000, `${length}`);
});

test("a mistake in a chase is named", () => {
  const mistakes = { hill: /no “hill”/, "{": /nor JSON/, '{"arena":"clouds","moves":"AB"}': /damaged/, '{"arena":"optimum","moves":"A"}': /damaged/, '{"arena":"clouds","at":1e9}': /readings/, '{"arena":"clouds","pace":3}': /pace/ };
  for (const [source, message] of Object.entries(mistakes)) assert.throws(() => readScript(source), message);
});

test("the lesson's answer is of the chase on show", async () => {
  const { figure, chase } = await openChase({ lesson: "10-chase" });
  const { attempt, lesson } = figure;
  attempt.predict(1);
  function check() {
    const [{ name, text }, [tracker, sinusoid]] = [attempt.outcome, chase.lost];
    assert.ok([tracker, sinusoid].every((lost) => text.includes(Number(lost.toPrecision(3)))), text);
    if (name !== "level") assert.equal(name === "sinusoid", sinusoid < tracker, text);
    assert.match(standingOf(chase), sinusoid < tracker ? /the sinusoid has lost \d+% less|same/ : /the tracker has lost \d+% less|same/);
    return name;
  }
  for (const { scenario, leadsTo } of lesson.tries.toReversed()) {
    await attempt.tryOut(scenario);
    chase.follow();
    assert.equal(attempt.outcome, undefined, "the answer waits for the run");
    await seek(chase, LESSON_READINGS - 1);
    await play(chase, 5);
    assert.deepEqual([chase.script.at, check()], [LESSON_READINGS, leadsTo]);
  }
  // The slider at either end: after the run, before it, and during it.
  for (const [pace, from] of [[4, LESSON_READINGS], [0, 0], [4, 120]]) {
    await seek(chase, from);
    chase.setPace(pace);
    if (from === LESSON_READINGS) assert.equal(check(), "glide", "the run on show is as it was");
    await play(chase, Math.max(LESSON_READINGS - from, 6));
    assert.notEqual(check(), "glide");
  }
  await figure.opener.openLesson();
  assert.equal(figure.chase.active, false);
});
