import assert from "node:assert/strict";
import { PHONE, onFigure, seek, setScenario, settled, traceOf } from "./harness.mjs";
import { assertNear, assertRecovers, centreOf, command, drag, fillIn, handle, narration, pageTest, press, publishedMap, swipe, useBrowser } from "./suite.mjs";

useBrowser();

const eventsOf = async (page) => (await traceOf(page)).scenario.events;
const spacing = async (page) => (await centreOf(handle(page, "optimum"))).x - (await centreOf(handle(page, "start"))).x;

const hands = {
  mouse: { drag, click: (page, { x, y }) => page.mouse.click(x, y) },
  touch: { device: PHONE, drag: (page, from, to) => swipe(page, [from, to]), click: (page, { x, y }) => page.touchscreen.tap(x, y) },
};

for (const [name, hand] of Object.entries(hands)) {
  pageTest(`${name}: the start, the optimum and the optimizer are dragged`, async (page) => {
    const at = await publishedMap(page);
    await hand.drag(page, at([-2, -4]), at([5, -3]));
    let trace = await traceOf(page);
    assertNear(trace.updates[0].from, [5, -3], 0.1, "the start");
    assert.deepEqual(trace.scenario.events, []);

    await seek(page, 4);
    await hand.drag(page, await centreOf(handle(page, "optimizer")), at([-2, 0]));
    await hand.drag(page, at([3, 1]), at([1, 3]));
    trace = await traceOf(page);
    assertNear(trace.updates[4].from, [-2, 0], 0.15, "the shoved optimizer");
    assert.deepEqual(trace.scenario.events.map(({ afterUpdate }) => afterUpdate), [4, 4]);
    assertRecovers(trace, [1, 3]);
    assert.equal(await page.locator(".marks .event").count(), 1);
  }, hand);

  pageTest(`${name}: a sample is taken, corrupted and deleted`, async (page) => {
    const at = await publishedMap(page);
    await seek(page, 2);
    await hand.click(page, at([4, -3]));
    await page.locator(".marks .event").waitFor({ state: "attached" });
    const [sample] = (await traceOf(page)).updates[2].extra;
    assertNear(sample.theta, [4, -3], 0.1, "the sample");

    await hand.click(page, at([4, -3]));
    await page.locator(".tooltip", { hasText: `Sample ${sample.id}` }).waitFor();
    await press(page, "Corrupt");
    assert.equal((await traceOf(page)).updates[2].audit.errorsWithinBound, false);

    await hand.click(page, at([4, -3]));
    await press(page, "Delete");
    const { updates, scenario } = await traceOf(page);
    assert.equal(scenario.events.at(-1).delete, sample.id);
    assertNear(updates[2].mu, 14.12, 0.01, "the gain without it");
  }, hand);

  pageTest(`${name}: the map pans and the timeline scrubs`, async (page) => {
    const at = await publishedMap(page);
    await hand.drag(page, at([4, -2]), at([5.5, -2]));
    assertNear((await centreOf(handle(page, "optimum"))).x, at([4.5, 1]).x, 2, "the panned optimum");
    const { x, y, width, height } = await page.getByLabel("Timeline").boundingBox();
    await hand.drag(page, { x: x + 9, y: y + height / 2 }, { x: x + 9 + 0.4 * (width - 18), y: y + height / 2 });
    assert.equal(await onFigure(page, (figure) => figure.position), 10);
    assert.deepEqual(await eventsOf(page), []);
  }, hand);
}

pageTest("touch: two fingers zoom, and one that goes upward scrolls the page", async (page) => {
  const at = await publishedMap(page);
  const before = await spacing(page);
  await swipe(page, [at([-2, -1]), at([-1, -1])], [at([4, -1]), at([3, -1])]);
  assertNear(await spacing(page), (before * 4) / 6, 3, "the spacing");
  await swipe(page, [at([5, -3]), at([5, 4])]);
  assert.ok((await page.evaluate(() => scrollY)) > 50);
  assert.deepEqual(await eventsOf(page), []);
}, { device: PHONE });

pageTest("keyboard: marks move, and the map measures and zooms", async (page) => {
  await seek(page, 6);
  await handle(page, "optimum").focus();
  for (let i = 0; i < 5; i++) await page.keyboard.press("ArrowLeft");
  await settled(page);
  const [moved] = await eventsOf(page);
  assert.ok(moved.set.plant.optimum[0] < 2.2 && Math.abs(moved.set.plant.optimum[1] - 1) < 0.05, JSON.stringify(moved));
  await page.locator(".map-surface").focus();
  for (let i = 0; i < 10; i++) await page.keyboard.press("ArrowRight");
  await page.keyboard.press("Enter");
  await page.getByText("measured at").waitFor();
  assert.equal((await traceOf(page)).updates[6].extra.length, 1);
  const before = await spacing(page);
  await page.keyboard.press("-");
  await settled(page);
  assertNear(await spacing(page), before / 2, 2, "the spacing");
  await page.keyboard.press("Control+z");
  assert.equal((await eventsOf(page)).length, 1);
});

pageTest("following the optimizer parts the dither points, and pointing gives their numbers", async (page) => {
  await seek(page, 20);
  await press(page, "Follow the optimizer");
  const centre = await centreOf(page.locator(".map-surface"));
  const { width } = await page.locator(".map-surface").boundingBox();
  const seen = new Set();
  for (let x = centre.x - width / 3; x < centre.x + width / 3; x += 8) {
    await page.mouse.move(x, centre.y);
    await settled(page);
    if (await page.locator(".tooltip").isVisible()) seen.add(await page.locator(".tooltip strong").textContent());
  }
  const [left, right] = (await traceOf(page)).updates[19].samples;
  assert.ok(seen.has(`Sample ${left.id}`) && seen.has(`Sample ${right.id}`), [...seen].join());
});

pageTest("kick, noise and drift act from their moment on", async (page) => {
  const plain = await traceOf(page);
  await press(page, "Plant");
  await seek(page, 9);
  await press(page, "Kick the plant’s state");
  await seek(page, 12);
  await fillIn(page, "Noise", "0,001");
  await seek(page, 14);
  await fillIn(page, "Drift, input 1", "0.002");
  const { updates, scenario } = await traceOf(page);
  assert.deepEqual(updates.slice(0, 9), plain.updates.slice(0, 9));
  assert.notEqual(updates[9].samples[0].y, plain.updates[9].samples[0].y);
  assert.deepEqual(scenario.events.slice(1), [{ afterUpdate: 12, set: { plant: { noise: 0.001 } } }, { afterUpdate: 14, set: { plant: { drift: [0.002, 0] } } }]);
  assert.equal(updates.at(-1).audit.costUnmoved, false);

  await seek(page, 10);
  await press(page, "Kick the plant’s state");
  assert.deepEqual((await eventsOf(page)).map(({ afterUpdate }) => afterUpdate), [9, 10], "a change in the past branches");
  await press(page, "Undo");
  assert.equal((await eventsOf(page)).length, 3);
  await press(page, "Reset");
  assert.deepEqual(await traceOf(page), plain);
});

pageTest("at the end a slider redraws the whole run, in one step of undo", async (page) => {
  await press(page, "Skip to the end");
  await press(page, "Certificate");
  const slider = await centreOf(page.getByLabel("Norm bound, slider"));
  await drag(page, slider, { x: slider.x + 60, y: slider.y }, 20);
  const { scenario, updates } = await traceOf(page);
  assert.ok(scenario.controller.gamma > 3 && scenario.events.length === 0 && updates[2].kind === "standard");
  assert.equal(await onFigure(page, (figure) => figure.position), 25);
  await fillIn(page, "Norm bound", "-1");
  assert.match(await page.locator('[data-path="controller.gamma"] .problem').textContent(), /^Norm bound Γ: /);
  await press(page, "Undo");
  assert.equal((await traceOf(page)).scenario.controller.gamma, 1.05);
  await press(page, "Redo");
  await press(page, "Norm bound: back to the paper’s value");
  assert.equal((await traceOf(page)).updates[2].kind, "kernel");
});

pageTest("a false certificate is told, with the promise that was broken", async (page) => {
  await setScenario(page, { events: [{ afterUpdate: 4, set: { plant: { optimum: [-3, -3] } } }] });
  await seek(page, 5);
  assert.match(await narration(page), /Update 5 was certified, but made the cost worse by .*the cost has moved/);
  assert.deepEqual(await page.locator(".audit .broken").allTextContents(), ["cost moved at update 5"]);
  assert.equal(await page.locator(".mark.false").count(), (await traceOf(page)).updates.filter(({ audit }) => audit.falseCertificate).length);
  await seek(page, 1e6);
  assert.deepEqual(await page.locator(".audit .past").allTextContents(), ["cost moved at update 5"], "the record stays once the stale samples are gone");
  assert.match(await narration(page), /certificates of updates 5, .* were false/);
});

pageTest("500 seeded random gestures raise no error, and their scenario replays", async (page) => {
  let state = 20250116;
  const random = () => (state = (state * 48271) % 2147483647) / 2147483647;
  const oneOf = (items) => items[Math.floor(random() * items.length)];
  const somewhere = async (locator) => {
    const box = await locator.boundingBox();
    return box && { x: box.x + (0.05 + 0.9 * random()) * box.width, y: box.y + (0.05 + 0.8 * random()) * box.height };
  };
  // Chooses and acts in one go, as controls come and go while the run is recomputed.
  const onAny = (selector) => onFigure(page, (figure, [selector, choice, part]) => {
    const nodes = [...figure.shadowRoot.querySelectorAll(selector)].filter((node) => node.checkVisibility() && !node.textContent.includes("Suggest"));
    const node = nodes[Math.floor(choice * nodes.length)];
    if (node?.type === "range") Object.assign(node, { value: part * node.max }).dispatchEvent(new Event("input"));
    else node?.click();
    return node?.getBoundingClientRect().toJSON();
  }, [selector, random(), 0.2 + 0.5 * random()]);
  const map = page.locator(".map-surface");
  const click = (point) => point && page.mouse.click(point.x, point.y);
  const pull = async (from, to) => {
    await page.mouse.move(from.x, from.y);
    await page.mouse.down();
    await page.mouse.move(to.x, to.y);
    await page.mouse.up();
  };
  const gestures = [
    async () => pull(await somewhere(map), await somewhere(map)),
    async () => click(await somewhere(map)),
    async () => click(await somewhere(page.getByLabel("Timeline"))),
    async () => {
      const [mark, to] = [await onAny(".handle"), await somewhere(map)];
      if (mark) await pull({ x: mark.x + mark.width / 2, y: mark.y + mark.height / 2 }, to);
    },
    () => onAny(".transport button, .zoom button, .tabs button, .map input"),
    () => onAny(".drawers .disclosure, .history .round"),
    () => onAny(".drawer .spaced button, td button, .tooltip button"),
    () => onAny(".parameter:not([data-path=updates], [data-path$=lower], [data-path$=upper], [data-path$=scale]) input[type=range]"),
    () => page.getByLabel("What the map shows").selectOption(oneOf(["model", "band"])),
    () => page.keyboard.press(oneOf(["PageDown", "PageUp", "Escape", "Control+z"])),
  ];
  await onFigure(page, (figure) => figure.addEventListener("error", ({ detail }) => console.error(detail.message)));
  const traces = [];
  for (let i = 1; i <= 500; i++) {
    await oneOf(gestures)();
    if (i % 50 === 0) traces.push(await traceOf(page));
  }

  assert.ok(traces.some(({ scenario }) => scenario.events.length > 1), "the gestures perturbed nothing");
  for (const trace of traces) {
    await setScenario(page, trace.scenario);
    assert.deepEqual(await traceOf(page), trace);
    command(["verify", "-"], JSON.stringify(trace));
  }
}, { device: { viewport: { width: 1020, height: 620 }, reducedMotion: "reduce" } });

pageTest("a sample can be measured again", async (page) => {
  const at = await publishedMap(page);
  await seek(page, 2);
  const { x, y } = at([4, -3]);
  await page.mouse.click(x, y);
  await page.locator(".marks .event").waitFor({ state: "attached" });
  await settled(page);
  await page.mouse.click(x, y);
  await press(page, "Measure again");
  const [first, second] = (await traceOf(page)).updates[2].extra;
  assert.deepEqual([second.id, second.theta], [first.id + 1, first.theta]);
});
