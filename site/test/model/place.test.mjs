// Links, attributes, and which of them a figure follows.
import assert from "node:assert/strict";
import { test } from "node:test";
import { deflateSync } from "node:zlib";
import { writeLink } from "./built/model/saved/link.js";
import { takePlace, toAttributes } from "./built/model/saved/place.js";
import { PAGE, openFigure, settled } from "./world.mjs";

const scenario = { plant: { noise: 0.001, seed: 7 }, updates: 9, events: [{ afterUpdate: 6, shove: [0, 3] }] };
const linkTo = (state) => `#state=${deflateSync(JSON.stringify(state)).toString("base64url")}`;

test("a link holds all of a place, and a snippet all but the page's own", async () => {
  const place = takePlace(await openFigure({ scenario, at: "8", view: { layer: "band" }, panels: "map section", controls: "play controller.gamma", theme: "dark" }));
  assert.deepEqual([place.position, place.view.layer, place.panels, place.theme], [8, "band", "map section", "dark"]);
  assert.deepEqual(takePlace(await openFigure(PAGE, { hash: await writeLink(place) })), place);
  assert.deepEqual(takePlace(await openFigure(Object.fromEntries(toAttributes(place)))), { ...place, theme: undefined });
});

test("a link that cannot be read says why, and the figure's own scenario opens", async () => {
  const link = linkTo({ version: 1, scenario });
  for (const [hash, reason] of [[link.slice(0, -9), /damaged/], ["#state=%%", /damaged/], [linkTo({ version: 1, scenario, position: "8" }), /damaged/], [linkTo({ version: 99 }), /newer kbesc/]]) {
    const figure = await openFigure({ ...PAGE, scenario: { updates: 2 } }, { hash });
    assert.match(figure.failures.join(), reason);
    assert.equal(figure.scenario.updates, 2);
  }
});

test("a mistake in one attribute is named, and costs only that one", async () => {
  for (const [mistake, reason] of [[{ at: "soon" }, /at: “soon”/], [{ view: { layer: "fog" } }, /view.layer/], [{ panels: "mpa" }, /no “mpa”/], [{ theme: "pink" }, /no “pink”/]]) {
    const figure = await openFigure({ scenario: { updates: 2 }, ...mistake });
    assert.match(figure.failures.join(), reason);
    assert.equal(figure.lab.run.updates.length, 2);
  }
});

test("a scenario given by script stands in for the attribute, unless it is refused", async () => {
  const figure = await openFigure({ scenario: { updates: 2 } });
  for (const given of [{ updates: 3 }, { controller: { gama: 2 } }]) {
    figure.opener.assign(given);
    await settled(figure);
    figure.opener.reset();
    await settled(figure);
    assert.equal(figure.scenario.updates, 3);
  }
  assert.match(figure.failures.join(), /gama.*gamma/);
  figure.opener.assign();
  await settled(figure);
  assert.equal(figure.scenario.updates, 2);
});
