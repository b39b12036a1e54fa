// The game keeps its secret however it is shared, and says what to do when nothing can be proved.
import assert from "node:assert/strict";
import { test } from "node:test";
import { writeLink } from "./built/model/saved/link.js";
import { takePlace } from "./built/model/saved/place.js";
import { snippetAttributes, withoutSettings } from "./built/model/saved/shared.js";
import { PAGE, openFigure, settled } from "./world.mjs";

const embedded = (figure) => openFigure(Object.fromEntries(snippetAttributes(takePlace(figure), figure.lesson)));

test("a snippet holds the game with its plant, and any other lesson from its beginning", async () => {
  const figure = await openFigure({ ...PAGE, lesson: "7-game" });
  const { game, lab, controls, failures } = await embedded(figure);
  assert.deepEqual([game.on, lab.view.hideTruth, lab.draft, [...controls], failures], [true, true, figure.lab.draft, ["view"], []]);
  await figure.opener.openLesson("5-promise");
  await figure.attempt.tryOut(figure.lesson.tries[0].scenario);
  const again = await embedded(figure);
  assert.deepEqual([again.lessonSource, again.lab.draft], ["5-promise", figure.lesson.scenario]);
});

test("hiding the settings adds no control, and leaves a lesson its own", async () => {
  const hidden = async (attributes) => [...(await openFigure(PAGE, { hash: await writeLink(withoutSettings(takePlace(await openFigure(attributes)))) })).controls];
  assert.deepEqual(await hidden({ ...PAGE, lesson: "7-game" }), ["view"]);
  assert.deepEqual(await hidden({ controls: "play certificate" }), ["play"]);
  assert.deepEqual(await hidden({ ...PAGE, lesson: "1-dither" }), [...(await openFigure({ lesson: "1-dither" })).controls]);
});

test("a link to a game has no control that changes its plant or shows the controller's run", async () => {
  const place = takePlace(await openFigure({ ...PAGE, lesson: "7-game" }));
  const { controls } = await openFigure(PAGE, { hash: await writeLink({ ...place, controls: "play timeline drag view undo audit table" }) });
  assert.deepEqual([...controls], ["view"]);
});

test("after a free move the hint is to measure where the student stands, and that opens the way", async () => {
  const figure = await openFigure({ ...PAGE, lesson: "7-game" });
  const { lab, game } = figure;
  await lab.open((await lab.runner.call("hiddenPlant", { seed: 7 })).scenario);
  const click = async (theta) => (game.click(theta), await settled(figure), game.state.turns.at(-1).free);
  await settled(figure);
  const [start, best] = [game.state.theta, [-1.2, 0.8]];
  const toward = (part) => start.map((value, i) => value + part * (best[i] - value));
  const hinted = () => /where you stand/.test(game.describe(false));
  assert.deepEqual([await click(toward(0.3)), hinted()], [false, false], "the start has been measured");
  assert.deepEqual([await click(toward(0.45)), hinted()], [true, true]);
  assert.deepEqual([await click(best), hinted()], [false, true]);
  assert.deepEqual([await click(game.state.theta), hinted()], [false, false]);
  assert.equal(await click(best), true);
});
