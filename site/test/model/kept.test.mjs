// The reader's place: after a reload, Back and Forward, Reset, Undo and a visit to a lesson.
import assert from "node:assert/strict";
import { test } from "node:test";
import { writeLink } from "./built/model/saved/link.js";
import { takePlace } from "./built/model/saved/place.js";
import { OVEN, enter, start, valuesOf } from "./oven.mjs";
import { PAGE, createStore, createTrail, openFigure, seek, settled } from "./world.mjs";

const typed = { plant: { kind: "formula", output: "(a - 2)^2 + b^2" }, updates: 6 };

/** A tab of a browser, which can be reloaded and can go back. */
async function openTab(attributes = PAGE, given = {}) {
  const around = { shared: createStore(), tab: createStore(), trail: createTrail(), ...given };
  const tab = {
    trail: around.trail,
    figure: await openFigure(attributes, around),
    async act(action) {
      await action(tab.figure);
      await settled(tab.figure);
      return tab.figure;
    },
    reload: async () => (await settled(tab.figure), (tab.figure = await openFigure(attributes, around))),
    go: (by) => tab.act(({ opener }) => (around.trail.go(by), opener.travel())),
  };
  return tab;
}

test("a reload keeps a typed plant, the update, the view and the theme", async () => {
  const tab = await openTab();
  await tab.act(({ lab }) => lab.open(typed, { position: 4 }));
  const before = takePlace(await tab.act((figure) => (figure.chooseTheme("dark"), figure.lab.look({ layer: "band", extent: [0, 1, 0, 1] }))));
  assert.deepEqual(takePlace(await tab.reload()), before);
  assert.deepEqual([before.scenario, before.position, tab.trail.steps.length], [typed, 4, 1]);
  await tab.act(({ lab }) => lab.open({}));
  assert.deepEqual((await tab.reload()).keeper.typed, typed, "the card still has the formula");
});

test("a reload shows an author's new file, unless the reader has changed the old", async () => {
  const files = { "mine.json": '{"updates": 3}' };
  const tab = await openTab({ ...PAGE, scenario: "mine.json" }, { files });
  files["mine.json"] = '{"updates": 4}';
  assert.equal((await tab.reload()).scenario.updates, 4);
  await tab.act(({ lab }) => lab.redraw({ updates: 5 }));
  assert.equal((await tab.reload()).scenario.updates, 5);
  assert.equal((await tab.act(({ opener }) => opener.reset())).scenario.updates, 4);
});

test("a reload goes on with the introduction, and shows it again to one who has only watched", async () => {
  const tab = await openTab({ ...PAGE, intro: "", autoplay: "" });
  const state = ({ introduction, lab }) => [introduction.active, lab.player.position, lab.player.playing];
  await tab.act((figure) => seek(figure, 3));
  assert.deepEqual(state(await tab.reload()), [true, 3, false]);
  await tab.act(({ introduction }) => introduction.skip());
  assert.deepEqual(state(await tab.reload()), [false, 3, false]);
  await tab.act(seek);
  assert.deepEqual(state(await tab.reload()), [true, 0, true]);
});

for (const lesson of ["0a-wobble", "3-worst"]) {
  test(`a reload keeps ${lesson} with its prediction and answer, and leaving returns to the place before`, async () => {
    const tab = await openTab();
    await tab.act(({ lab }) => lab.open(typed, { position: 2 }));
    await tab.act(({ opener }) => opener.openLesson(lesson));
    assert.equal(tab.figure.lab.session.canUndo, false, "undo would bring a plant that the lesson is not about");
    const { attempt } = await tab.act(async (figure) => (figure.attempt.predict(2), await figure.attempt.tryOut(figure.lesson.tries.at(-1).scenario), seek(figure)));
    const again = await tab.reload();
    assert.deepEqual([again.lessonSource, again.attempt.prediction, again.attempt.outcome.text], [lesson, 2, attempt.outcome.text]);
    const { lab } = await tab.act(({ opener }) => opener.openLesson());
    assert.deepEqual([tab.figure.lesson, lab.draft, lab.player.position], [undefined, typed, 2]);
  });
}

test("a lesson that was left stays left, though the address names it", async () => {
  const tab = await openTab({ ...PAGE, lesson: "3-worst" });
  await tab.act(({ opener }) => opener.openLesson());
  assert.equal((await tab.reload()).lesson, undefined);
  assert.equal((await tab.go(-1)).lessonSource, "3-worst");
});

test("a reload keeps the game's plant, its moves, and that it was given up", async () => {
  const tab = await openTab({ ...PAGE, lesson: "7-game" });
  const { lab, game } = await tab.act(({ game }) => [[0, 0], [1, 2], [0, 0]].forEach((theta) => game.click(theta)));
  const again = await tab.reload();
  assert.deepEqual([again.lab.draft, again.game.state, game.clicks.length], [lab.draft, game.state, 3]);
  await tab.act(({ game }) => game.giveUp());
  assert.deepEqual([(await tab.reload()).game.over, tab.figure.game.state], [true, game.state]);
});

test("Back and Forward go through the screens, each as it was left", async () => {
  const tab = await openTab();
  const screen = ({ lessonSource, visit, lab, attempt }) => [lessonSource ?? visit.active, lab.draft.updates, attempt.prediction];
  const seen = [screen(await tab.act(({ lab }) => lab.open(typed)))];
  seen.push(screen(await tab.act(({ visit }) => visit.toggle())));
  assert.equal((await tab.reload()).visit.active, true);
  await tab.act(({ opener }) => opener.openLesson("1-dither"));
  seen.push(screen(await tab.act(({ attempt }) => attempt.predict(1))));
  seen.push(screen(await tab.act(({ opener }) => opener.openLesson("2-model"))));
  for (const step of [2, 1, 0]) assert.deepEqual(screen(await tab.go(-1)), seen[step]);
  for (const step of [1, 2, 3]) assert.deepEqual(screen(await tab.go(1)), seen[step]);
  assert.equal(tab.trail.steps.length, 4);
});

test("each tab returns to its own place, and an experiment has the other tab's readings", async () => {
  const [shared, trail] = [createStore(), createTrail()];
  const laboratory = await openTab(PAGE, { shared });
  await enter(await start(OVEN, { shared, trail }), 61);
  assert.equal((await laboratory.reload()).lab.isExperiment, false);
  await enter(await openFigure(PAGE, { shared }), 62);
  const again = await openFigure(PAGE, { shared, trail });
  assert.deepEqual(valuesOf(again), [61, 62]);
  shared.full = true;
  await enter(again, 63);
  await settled(again);
  assert.deepEqual(valuesOf(await openFigure(PAGE, { shared, trail })), [61, 62, 63], "a reading that the storage refused");
});

test("a figure in someone's page keeps nothing", async () => {
  const [shared, tab, trail] = [createStore(), createStore(), createTrail()];
  const figure = await openFigure({ scenario: typed }, { shared, tab, trail });
  await figure.opener.openLesson("1-dither");
  await settled(figure);
  assert.deepEqual([trail.steps, shared.keys(), tab.keys()], [[undefined], [], []]);
});

test("Reset on a link returns to the link's scenario and zoom, also after a reload", async () => {
  const view = { extent: [0, 4, -1, 1] };
  const tab = await openTab(PAGE, { hash: await writeLink(takePlace(await openFigure({ scenario: typed, view }))) });
  await tab.act(({ lab }) => lab.open({ updates: 2 }));
  assert.equal((await tab.reload()).scenario.updates, 2);
  const { lab } = await tab.act(({ opener }) => opener.reset());
  assert.deepEqual([lab.draft, lab.view.extent], [typed, view.extent]);
});

test("the next lesson's words and its plant come at the same moment", async () => {
  const figure = await openFigure({ ...PAGE, lesson: "7-game" });
  const seen = new Set();
  figure.changed.listen(() => seen.add([figure.lessonSource, figure.lab.limited.length, figure.lab.view.hideTruth].join()));
  const { runner } = figure.lab;
  // A slow machine shows a run before it is whole.
  const load = runner.load.bind(runner);
  runner.load = async (...given) => ({ ...(await load(...given)), ...(await new Promise((resolve) => setTimeout(resolve, 150, { end: undefined }))) });
  await figure.opener.openLesson("8-limit");
  await settled(figure);
  assert.deepEqual([...seen], ["7-game,0,true", "8-limit,1,false"]);
});

test("Undo across plants brings back each one's zoom, and within a plant leaves it", async () => {
  const [near, far] = [[0, 1, 0, 1], [300, 400, 0, 9]];
  const tab = await openTab({ view: { extent: near } });
  await tab.act(async ({ lab }) => (await lab.open({ plant: { kind: "reactor" }, updates: 2 }), await lab.redraw({ ...lab.draft, updates: 3 }), lab.look({ extent: far })));
  for (const [way, extent] of [["undo", far], ["undo", near], ["redo", far]]) assert.deepEqual((await tab.act(({ lab }) => lab.session[way]())).lab.view.extent, extent);
});
