import assert from "node:assert/strict";
import { test } from "node:test";
import { driftOffer } from "./built/model/experiment/drift.js";
import { rowsOf } from "./built/model/experiment/rows.js";
import { remedied } from "./built/model/remedy.js";
import { whatNext } from "./built/model/words/onward.js";
import { storyOf } from "./built/model/words/story.js";
import { PAGE, openFigure, seek, settled } from "./world.mjs";

const fading = [[0.5, 60.01], [0.2, 55.03], [0.5, 57.98], [0.8, 54.52], [0.2, 52.01], [0.5, 55.02], [0.8, 51.49], [0.5, 52.99]].map(([x, y]) => ({ theta: [x], y }));

for (const promises of [{ errors: "random" }, { delta: 0.05 }]) {
  test(`an experiment that fades says so, and one click tracks it: ${JSON.stringify(promises)}`, async () => {
    const controller = { auto: true, maximize: true, lower: [0], upper: [1], ...promises };
    const { lab } = await openFigure({ ...PAGE, scenario: { plant: { kind: "manual", inputs: 1, readings: fading.slice(0, 3) }, controller } });
    assert.equal(driftOffer(lab.run), undefined);
    await lab.open({ plant: { kind: "manual", inputs: 1, readings: fading }, controller });
    const offer = driftOffer(lab.run);
    assert.match(offer.text, /^The readings drift: .* has fallen by about (1|0\.9\d) a reading/);
    assert.equal(await lab.redraw(offer.draft), undefined);
    assert.ok(lab.run.end.next && lab.run.end.decision.tracking && !driftOffer(lab.run).warns);
    assert.equal(JSON.stringify(rowsOf(lab.run.draft)), JSON.stringify(fading));
    assert.equal(await lab.redraw(driftOffer(lab.run).draft), undefined);
    assert.ok(driftOffer(lab.run).warns);
  });
}

test("a plant that moves in the laboratory is tracked in one click", async () => {
  const { lab } = await openFigure({ ...PAGE, scenario: { plant: { kind: "solar", drift: [0.004] }, controller: { auto: true }, updates: 40 } });
  assert.equal(lab.run.end.advice.cause, "drift");
  assert.equal(await lab.redraw(remedied(lab.run, lab.run.end.advice.set)), undefined);
  assert.ok(!lab.run.end.advice && lab.run.updates.every(({ tracking }) => tracking));
});

test("a drift that is added in mid-run is named, and followed in one click", async () => {
  const figure = await openFigure({ ...PAGE, at: "5" });
  await figure.lab.set({ path: "plant.drift", live: true }, [0.005, 0]);
  seek(figure);
  assert.match(storyOf(figure), /The plant keeps moving, so old readings no longer describe it\.$/);
  const [[label, follow]] = whatNext(figure);
  follow();
  await settled(figure);
  assert.deepEqual([label, figure.failures, figure.lab.run.end.advice, figure.lab.valueOf("plant.drift")], ["Follow it", [], undefined, [0.005, 0]]);
  assert.ok(figure.lab.run.updates.every(({ tracking }) => tracking));
});
