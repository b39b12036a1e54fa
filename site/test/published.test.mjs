import assert from "node:assert/strict";
import { onFigure, seek, setScenario, settled, traceOf } from "./harness.mjs";
import { assertNear, assertOnStage, assertRecovers, drag, narration, pageTest, press, publishedMap, stepColours, useBrowser } from "./suite.mjs";

useBrowser();

pageTest("stepping gives each update once, with its sentence and counters", async (page) => {
  const { returned, announced } = await onFigure(page, async (figure) => {
    const announced = [];
    figure.addEventListener("update", ({ detail }) => announced.push(detail.update));
    return { returned: await Promise.all(Array.from({ length: 7 }, () => figure.step())), announced };
  });
  assert.deepEqual(announced, [1, 2, 3, 4, 5, 6, 7]);
  assert.deepEqual(returned.map(({ mu }) => mu?.toFixed(1)).filter(Boolean), ["14.1", "26.6", "17.4"]);
  assert.match(await narration(page), /^Update 7: after 10 longer trials, a step of gain μ = 17.4 lowers the cost for every function/);
  assert.deepEqual(await page.locator(".lane b").allTextContents(), ["28", "16"]);
  await press(page, "Skip to the end");
  assert.deepEqual(await page.locator(".lane").allTextContents(), ["Standard68✓ reached", "Kernel24✓ reached"]);
  assert.match(await page.locator(".score").textContent(), /to stay within 0\.0025 of the best/);
  assert.match(await narration(page), /needed 24 measurements .* where the standard controller needed 68/);
  assert.equal(await onFigure(page, (figure) => figure.step()), undefined);
});

pageTest("the stage draws accepted steps blue and rejected ones orange, where they lie", async (page) => {
  const at = await publishedMap(page);
  const { updates } = await traceOf(page);
  const around = (theta) => stepColours(page, { x: at(theta).x - 6, y: at(theta).y - 6, width: 12, height: 12 });
  const middle = updates[2].from.map((value, i) => 0.7 * value + 0.3 * updates[2].theta[i]);
  await assertOnStage(page);
  await seek(page, 1);
  assert.deepEqual(await stepColours(page, page.locator(".map-surface")), { accepted: 0, rejected: 0 });
  await seek(page, 2);
  const refused = await stepColours(page, page.locator(".map-surface"));
  assert.ok(refused.rejected > 20 && refused.accepted === 0, `a refused direction gave ${JSON.stringify(refused)}`);
  await seek(page, 3);
  assert.ok((await around(middle)).accepted > 15, "the accepted step");
  for (const { theta } of updates[2].trials.slice(0, 8)) assert.ok((await around(theta)).rejected > 8, `the trial that ends at ${theta}`);
});

pageTest("it plays by itself, and the speed changes no number", async (page) => {
  const before = await traceOf(page);
  await page.getByLabel("Speed").selectOption("16");
  await page.getByRole("button", { name: "Play", exact: true }).waitFor();
  assert.equal(await onFigure(page, (figure) => figure.position), 25);
  assert.deepEqual(await traceOf(page), before);
}, { open: "" });

pageTest("dragging the optimum while it runs makes it forget and recover", async (page) => {
  const at = await publishedMap(page);
  await seek(page, 11);
  await press(page, "Play");
  await drag(page, at([3, 1]), at([-1, 3]));
  const { scenario, updates } = await traceOf(page);
  assert.equal(scenario.events.length, 1);
  const [{ afterUpdate, set }] = scenario.events;
  assertNear(set.plant.optimum, [-1, 3], 0.1, "the optimum");
  const forgetting = updates.slice(afterUpdate).find(({ conflicting }) => conflicting);
  assertRecovers({ scenario, updates }, set.plant.optimum);
  await page.waitForFunction((update) => document.querySelector("kb-esc").position > update, afterUpdate);
  await onFigure(page, (figure) => figure.pause());
  await seek(page, forgetting.update);
  assert.match(await narration(page), /the samples conflict, so .* forgotten/);
});

pageTest("a bad scenario is refused by name, and the run stays", async (page) => {
  await seek(page, 5);
  const message = await onFigure(page, (figure) => new Promise((resolve) => {
    figure.addEventListener("error", ({ detail }) => resolve(detail.message));
    figure.scenario = { controller: { gama: 2 } };
  }));
  await settled(page);
  assert.match(message, /gama.*gamma/);
  assert.equal(await page.locator(".failure [role=alert]").textContent(), message);
  assert.deepEqual(await onFigure(page, ({ position, scenario }) => [position, scenario.controller.gamma]), [5, 1.05]);
});

pageTest("a long computation can be cancelled", async (page) => {
  // Several times, as the worker may be caught computing the run or composing its picture.
  for (const seed of [1, 2, 3, 4]) {
    await onFigure(page, (figure, seed) => void (figure.scenario = { updates: 100_000, plant: { noise: 0.002, seed } }), seed);
    await page.getByText(/Computing… \d\d+ updates/).waitFor();
    await press(page, "Cancel");
    assert.ok((await traceOf(page)).updates.length < 100_000);
    await press(page, "Skip to the end");
    assert.match(await narration(page), /The computation was cancelled\.$/);
  }
  await setScenario(page, { updates: 3 });
  assert.equal((await traceOf(page)).updates.length, 3);
});
