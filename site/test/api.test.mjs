import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { SUB_PATH, dist } from "./harness.mjs";
import { formTest, score } from "./newcomer.mjs";
import { assertNear, site, useBrowser } from "./suite.mjs";

useBrowser();

const { createController } = await import(pathToFileURL(join(dist, "node.mjs")));
const oven = { auto: true, maximize: true, lower: [150, 10], upper: [250, 40] };

/** Answers until it stops, and returns the points asked for and the moves made. */
function tune(controller, read) {
  const [points, moves] = [[], []];
  for (let request; (request = controller.ask()).kind !== "stop"; ) {
    assert.ok(points.length < 200, "it does not stop");
    if (request.kind === "step") moves.push(request.update);
    else {
      points.push(request.theta);
      const reading = read(request.theta);
      if (reading === undefined) controller.fail();
      else controller.tell(reading);
    }
  }
  return { points, moves };
}

test("ranges alone tune any number of inputs, and the estimates and margins can be seen", async () => {
  for (const best of [[730], [0.2, 0.9, 0.4]]) {
    const width = best.length === 1 ? 1000 : 1;
    const controller = await createController({ controller: { auto: true, lower: best.map(() => 0), upper: best.map(() => width) } });
    const { moves } = tune(controller, (theta) => theta.reduce((sum, value, i) => sum + (i + 1) * (value - best[i]) ** 2, 40));
    assertNear(controller.theta, best, 0.03 * width, "theta");
    const certified = moves.filter(({ kind }) => kind === "kernel");
    assert.ok(certified.length > 0 && certified.every(({ margin, estimates }) => margin.least <= estimates.gamma && estimates.gamma <= (margin.greatest ?? Infinity)));
    assert.ok(controller.settings.gamma > 0 && controller.settings.scale.length === best.length);
  }
});

test("on a grid it finds an optimum beside a region where readings fail", async () => {
  const controller = await createController({ controller: { ...oven, resolution: [5, 1] } });
  const { points } = tune(controller, (theta) => (theta[0] > 220 ? undefined : score(theta)));
  const failed = points.filter(([temperature]) => temperature > 220);
  assert.ok(points.every(([temperature, time]) => temperature % 5 === 0 && time % 1 === 0));
  assert.ok(failed.length > 0 && new Set(failed.map(String)).size === failed.length);
  assert.deepEqual(controller.failures.map(({ theta }) => theta), failed);
  assert.ok(score(controller.theta) > 71.5);
});

test("a reading from elsewhere is kept, with its wait", async () => {
  const controller = await createController({ controller: oven });
  controller.add([183, 12.5], 55, 90);
  assert.deepEqual([controller.samples, controller.measurements], [[{ id: 1, theta: [183, 12.5], y: 55, time: 90 }], 1]);
});

test("a reading carries the limited outputs, and no point asked for breaks the limit", async () => {
  const crust = ([temperature, time]) => (temperature - 150) / 20 + time / 10;
  const controller = await createController({ controller: { ...oven, start: [170, 15], delta: 0, constraints: [{ atMost: 4.5, delta: 0 }] } });
  const { points } = tune(controller, (theta) => ({ y: score(theta), constrained: [crust(theta)] }));
  assert.ok(points.every((point) => crust(point) <= 4.5));
  assert.ok(score(controller.theta) > 69.5, `it ends at ${controller.theta}`);
});

test("bad input is refused by name, and changes nothing", async () => {
  await assert.rejects(createController({ controller: { variableWait: true } }), { field: "controller.variableWait" });
  await assert.rejects(createController({ controller: { auto: true } }), /lower/);
  const controller = await createController({ controller: { ...oven, constraints: [{ atMost: 1 }] } });
  const request = controller.ask();
  for (const [attempt, words] of [
    [() => controller.tell(70), /constrain/],
    [() => controller.tell({ y: 70, constrained: [NaN] }), /constrained\[0\] must be a finite number/],
    [() => controller.tell(null), /finite/],
    [() => controller.add([200], { y: 70, constrained: [0] }), /input/],
    [() => controller.add(200, 70), /theta must be an array/],
  ]) {
    assert.throws(attempt, words);
  }
  assert.deepEqual([controller.ask(), controller.measurements], [request, 0]);
});

formTest("the API works in a page, as a global and as a module", async (page) => {
  site.pages.set(`${SUB_PATH}api.js`, { body: readFileSync(join(dist, "browser.mjs")), headers: { "content-type": "text/javascript" } });
  const results = await page.evaluate(async () => {
    const modules = [globalThis.kbesc, await import(new URL("api.js", location.href))];
    return Promise.all(modules.map(async ({ run, createController }) => {
      const controller = await createController({ controller: { start: [1] } });
      return [(await run({})).updates[2].mu.toFixed(1), controller.ask().theta];
    }));
  });
  assert.deepEqual(results, [["14.1", [0.99]], ["14.1", [0.99]]]);
});

test("a controller is saved as plain data, and goes on from it", async () => {
  const first = await createController({ controller: oven });
  const next = (controller) => {
    for (let request; ; ) if ((request = controller.ask()).kind !== "step") return request.theta;
  };
  for (let count = 0; count < 6; count++) first.tell(score(next(first)), 60);
  const second = await createController(JSON.parse(JSON.stringify(first.save())));
  assert.deepEqual([next(second), second.samples], [next(first), first.samples]);
  assert.equal(second.samples.at(-1).time, 360);
});

test("a start that is not known to keep a limit is mentioned", async (t) => {
  const warn = t.mock.method(console, "warn", () => undefined);
  const limited = { ...oven, resolution: [5, 1], constraints: [{ atMost: 4.5 }] };
  for (const start of [[195, 21], [193, 21], undefined]) await createController({ controller: { ...limited, start } });
  assert.deepEqual(warn.mock.calls.map(({ arguments: [text] }) => /begins at (.*), which/.exec(text)[1]), ["[195 21]", "[200 25]"]);
});

test("with random errors the result names the best setting, and a saved controller goes on if asked", async () => {
  const controller = await createController({ controller: { ...oven, errors: "random", start: [170, 18] } });
  assert.equal(controller.result(), undefined);
  const truth = ([temp, time]) => 70 - (temp - 210) ** 2 / 200 - (time - 25) ** 2 / 10;
  let count = 0;
  const read = (theta) => truth(theta) + 0.1 * Math.sin(++count * count);
  const { moves } = tune(controller, read);
  const { theta, output, gain, inputs } = controller.result();
  assert.ok(truth(theta) > 69.95 && moves.length > 0 && moves.every(({ probable }) => probable.gain > 0));
  assertNear([output.estimate, gain.estimate], [70, 12.9], 0.3, "output and gain");
  assert.ok(inputs[0].span[0] < 210 && 210 < inputs[0].span[1] && !inputs[0].idle);

  const saved = controller.save();
  const resumed = await createController({ ...saved, controller: { ...saved.controller, minReadings: count + 3 } });
  assert.ok(tune(resumed, read).points.length >= 3);
});
