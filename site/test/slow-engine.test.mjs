// A person may be quicker than the engine. Nothing that they do meanwhile may be lost.
import assert from "node:assert/strict";
import { onFigure, seek, setScenario, settled, traceOf } from "./harness.mjs";
import { field, formTest, openDrawer, readingsOf } from "./newcomer.mjs";
import { fillIn, pageTest, press, publishedMap, useBrowser } from "./suite.mjs";

useBrowser();

/** Keeps the engine's answers back until `act` is done, and then waits for them. */
async function beforeItAnswers(page, act) {
  const release = await page.evaluateHandle(() => {
    const original = Object.getOwnPropertyDescriptor(Worker.prototype, "onmessage");
    const { promise, resolve } = Promise.withResolvers();
    Object.defineProperty(Worker.prototype, "onmessage", {
      set(listener) {
        original.set.call(this, (event) => (event.data === "heard" ? listener(event) : promise.then(() => listener(event))));
      },
    });
    return () => (Object.defineProperty(Worker.prototype, "onmessage", original), resolve());
  });
  await act();
  await release.evaluate((release) => release());
  await settled(page);
}

async function commit(page, label, text) {
  await field(page, label).fill(text);
  await page.keyboard.press("Tab");
}

async function finishTyping(page, rest) {
  await page.keyboard.type(rest);
  await page.keyboard.press("Tab");
  await settled(page);
}

async function openBowl(page) {
  await setScenario(page, { plant: { kind: "formula", output: "a^2 + b^2" }, controller: { auto: true, lower: [-5, -5], upper: [5, 5], start: [4, 3] }, updates: 3 });
  await openDrawer(page, "Plant");
}

const controllerOf = async (page) => (await traceOf(page)).scenario.controller;

formTest("a limit or a range that is being typed outlasts the answer to an earlier edit", async (page) => {
  await openBowl(page);
  await press(page, "Add a limit");
  await beforeItAnswers(page, async () => {
    await page.getByLabel("Goal").selectOption("yes");
    await page.getByLabel("Limit 1, side").selectOption("atLeast");
    await field(page, "Limit 1").fill("2.");
  });
  await finishTyping(page, "5");
  assert.deepEqual((await controllerOf(page)).constraints, [{ atLeast: 2.5 }]);

  await beforeItAnswers(page, async () => {
    await commit(page, "b to", "6");
    await field(page, "b to").fill("7.");
  });
  await finishTyping(page, "5");
  assert.deepEqual((await controllerOf(page)).upper, [5, 7.5]);
});

formTest("a new limit can be set before it has run", async (page) => {
  await openBowl(page);
  await beforeItAnswers(page, async () => {
    await page.getByRole("button", { name: "Add a limit" }).click();
    await page.keyboard.type("a + b");
    await commit(page, "Limit 1", "2");
    await page.getByLabel("Limit 1, side").selectOption("atLeast");
  });
  assert.deepEqual((await controllerOf(page)).constraints, [{ atLeast: 2 }]);

  await field(page, "Output formula").fill("a^2 + b^");
  await press(page, "Add a limit");
  await fillIn(page, "Limit 2", "4.5");
  await fillIn(page, "Output formula", "a^2 + b^4");
  assert.deepEqual((await controllerOf(page)).constraints, [{ atLeast: 2 }, { atMost: 4.5 }]);
});

formTest("readings are corrected one after another, on the page of the table where they stand", async (page) => {
  const readings = Array.from({ length: 52 }, (_, i) => ({ theta: [i / 10], y: i, constrained: [-i] }));
  const plant = { kind: "manual", inputs: 1, constrained: [{ name: "heat" }], readings };
  await setScenario(page, { plant, controller: { kind: "standard", start: [0], constraints: [{ atMost: 100, delta: 0.1, gamma: 100, kernel: { sigma: 1 } }] } });
  await press(page, "Earlier");
  const firstThree = async () => (await readingsOf(page)).slice(0, 3).map(({ y, constrained }) => [y, ...constrained]);

  await beforeItAnswers(page, async () => {
    await commit(page, "Reading 1", "0.5");
    await commit(page, "Reading 2", "1.5");
    await page.keyboard.type("-");
  });
  await finishTyping(page, "7");
  assert.deepEqual(await firstThree(), [[0.5, 0], [1.5, -7], [2, -2]]);

  await fillIn(page, "Reading 4", "lots");
  await fillIn(page, "Reading 5", "4.5");
  assert.equal(await field(page, "Reading 4").inputValue(), "3", "a refused correction does not pass for the reading");

  await beforeItAnswers(page, async () => {
    await page.getByRole("button", { name: "Remove reading 1", exact: true }).click();
    await field(page, "Reading 3").fill("2.");
  });
  await finishTyping(page, "25");
  assert.deepEqual(await firstThree(), [[1.5, -7], [2.25, -2], [3, -3]]);
});

pageTest("ready waits for the tooltip, and a late answer does not open one that was dismissed", async (page) => {
  const { x, y } = (await publishedMap(page))([-2, -4]);
  await seek(page, 3);
  await page.locator(".map-surface").focus();
  await beforeItAnswers(page, async () => {
    await page.mouse.move(x, y);
    await onFigure(page, (figure) => void (window.shownWhenReady = figure.ready.then(() => !figure.shadowRoot.querySelector(".tooltip").hidden)));
  });
  assert.equal(await page.evaluate(() => window.shownWhenReady), true);

  await beforeItAnswers(page, async () => {
    await page.mouse.move(x + 1, y);
    await page.keyboard.press("Escape");
  });
  assert.ok(await page.locator(".tooltip").isHidden());
});
