// The game keeps its secret however it is shared, and says what to do when nothing can be proved.
import assert from "node:assert/strict";
import { test } from "node:test";
import { writeLink } from "./built/model/saved/link.js";
import { takePlace } from "./built/model/saved/place.js";
import { withoutSettings } from "./built/model/saved/shared.js";
import { PAGE, openFigure } from "./world.mjs";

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
