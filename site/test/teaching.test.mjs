// The way in, the symbols, the petal, the kernel figure, the game, and the words on estimates and limits.
import assert from "node:assert/strict";
import { DESKTOP, PHONE, seek, setScenario, settled, traceOf } from "./harness.mjs";
import { withoutStage } from "./legibility.mjs";
import { centreOf, drag, handle, narration, pageTest, press, publishedMap, site, swipe, useBrowser, visit } from "./suite.mjs";

useBrowser();

const STILL = { ...DESKTOP, reducedMotion: "reduce" };
const figuresOn = (page) => page.locator(".slot:visible").evaluateAll((slots) => slots.map(({ dataset }) => dataset.figure));

/** Opens an address with the figures as SVG, so that their labels can be read. */
async function openAsText(page, address) {
  await page.addInitScript(withoutStage);
  await visit(page, site.url + address);
}

pageTest("the introduction brings in one idea at a time, and what it says is so", async (page) => {
  const { updates } = await traceOf(page);
  assert.deepEqual(await figuresOn(page), ["map", "apparatus"]);
  assert.ok((await page.locator(".score").isVisible()) && (await page.locator(".gallery").isHidden()));
  for (const [update, words, kind, figure] of [[1, /four slow/, "standard"], [3, /petal/, "kernel"], [4, /measure again/, "standard"], [5, /worst/, "kernel", "section"], [7, /drop/, "kernel", "convergence"]]) {
    await seek(page, update);
    assert.match(await narration(page), words);
    assert.equal(updates[update - 1].kind, kind);
    assert.ok(figure ? (await figuresOn(page)).includes(figure) : (await figuresOn(page)).length === 2, `update ${update}`);
  }
  await seek(page, 8);
  assert.ok(await page.locator(".gallery").isVisible());

  await visit(page, site.url);
  await press(page, "Skip the introduction");
  assert.ok((await figuresOn(page)).includes("section"));
  await visit(page, `${site.url}?at=0`);
  assert.equal(await page.getByText("Skip the introduction").count(), 0);
}, { device: STILL, open: "" });

pageTest("the ending leads on, a card opens its plant, and the score gives its verdict", async (page) => {
  await seek(page, 1e6);
  await press(page, "Try the probing controller");
  assert.equal((await traceOf(page)).scenario.controller.kind, "probing");
  const card = page.locator(".card", { hasText: "Solar panel" });
  await card.locator("svg").click();
  await seek(page, 1e6);
  assert.equal(await card.getAttribute("aria-pressed"), "true");
  assert.match(await page.locator(".lane .note").last().textContent(), /reached/);
  await setScenario(page, { plant: { kind: "formula", inputs: 2, output: "theta1^2 + theta2^2" } });
  await seek(page, 1e6);
  assert.deepEqual(await page.locator(".lane .note").allTextContents(), ["✕ diverged", "✕ diverged"]);
}, { device: STILL });

for (const [hand, device, point] of [["hover", DESKTOP, (term) => term.hover()], ["focus", DESKTOP, (term) => term.focus()], ["tap", PHONE, (term) => term.tap()]]) {
  pageTest(`a symbol explains itself on ${hand}`, async (page) => {
    await openAsText(page, "?at=5");
    for (const [symbol, meaning] of [["μ", /gain/], ["Γ", /norm bound/], ["δ̄", /error bound/]]) {
      await point(page.locator(`[data-term="${symbol}"]`).first());
      assert.match(await page.locator(".definition:visible").textContent(), meaning);
    }
  }, { device, open: false });
}

pageTest("pointing explains a figure's symbol, and tells a proved move from a spoilt one", async (page) => {
  await openAsText(page, "?at=5");
  const [at, labels] = [await publishedMap(page), page.locator(".stand-in text")];
  const axis = await centreOf(labels.filter({ hasText: "θ₁" }).first());
  await page.mouse.move(axis.x, axis.y);
  await page.locator(".definition", { hasText: "inputs" }).waitFor();
  for (const [theta, label] of [[[4, -3], /not proved/], [[1.2, -1.2], /^proved(?!:)/]]) {
    const before = await labels.filter({ hasText: label }).count();
    await page.mouse.move(at(theta).x, at(theta).y);
    await labels.filter({ hasText: label }).nth(before).waitFor();
  }
}, { open: false });

pageTest("the kernel figure opens from a lesson, and its samples are dragged", async (page) => {
  await page.getByRole("button", { name: "What are a kernel and a norm?" }).click();
  const figure = page.locator("dialog kb-esc");
  const data = () => figure.evaluate(async (inner) => (await inner.trace()).scenario.data);
  const [before, from] = [await data(), await centreOf(handle(page, "sample").nth(1))];
  await drag(page, from, { x: from.x + 30, y: from.y - 30 });
  await handle(page, "sample").first().press("ArrowDown");
  const after = await data();
  assert.ok(after[1].theta[0] > before[1].theta[0] && after[1].y > before[1].y && after[0].y < before[0].y, JSON.stringify(after));
  assert.deepEqual(after.slice(2), before.slice(2));
}, { open: "?lesson=2-model" });

pageTest("Help has the presenter's keys and the method, offline too", async (page) => {
  await press(page, "Help");
  assert.match(await page.locator("dialog").textContent(), /Page Down/);
  await page.getByRole("button", { name: "The method, with live figures" }).click();
  await page.getByRole("heading", { name: "How to skip a measurement" }).waitFor();
  assert.equal(await page.locator("dialog #standard").evaluate((figure) => figure.ready.then(() => figure.position)), 4);
}, { open: "offline.html?autoplay=0" });

const yourCount = async (page) => Number(await page.locator(".lane.you b").textContent());

const players = {
  mouse: { click: (page, { x, y }) => page.mouse.click(x, y) },
  touch: { device: PHONE, click: (page, { x, y }) => page.touchscreen.tap(x, y) },
  keyboard: {
    async click(page, to) {
      const surface = page.locator(".map-surface");
      await surface.press("ArrowRight");
      const from = await centreOf(page.locator(".cursor"));
      for (const [distance, keys] of [[to.x - from.x, ["ArrowLeft", "ArrowRight"]], [to.y - from.y, ["ArrowUp", "ArrowDown"]]]) {
        for (let i = Math.round(Math.abs(distance) / 8); i > 0; i--) await page.keyboard.press(keys[+(distance > 0)]);
      }
      await page.keyboard.press("Enter");
    },
  },
};

for (const [hand, { device, click }] of Object.entries(players)) {
  pageTest(`the game by ${hand}: a click costs a measurement, a proved move is free, and the end reveals the counts`, async (page) => {
    await openAsText(page, "?lesson=7-game");
    await page.getByRole("radio").first().check();
    await page.getByText("The start has been measured").waitFor();
    await settled(page);
    assert.deepEqual([await yourCount(page), await page.locator(".lane").count(), await page.locator(".stand-in text", { hasText: /optimum|true cost/ }).count()], [1, 1, 0]);
    // The optimum is hidden, but one of these lies lower than the start, and a second click on its reading is a proved move.
    const { x, y, width, height } = await page.locator(".map-surface").boundingBox();
    let free = false;
    for (const [across, down] of [[0.5, 0.5], [0.4, 0.4], [0.6, 0.6], [0.4, 0.6], [0.6, 0.4]].flatMap((point) => [point, point])) {
      const [before, said] = [await yourCount(page), page.locator(".narration")];
      await page.waitForTimeout(400); // or two on one spot are a double click
      await click(page, { x: x + across * width, y: y + down * height });
      await said.filter({ hasText: "A free move" }).or(page.locator(".lane.you b", { hasText: String(before + 1) })).waitFor();
      if ((free = (await narration(page)).includes("A free move"))) {
        assert.equal(await yourCount(page), before);
        break;
      }
    }
    assert.ok(free, "no move was free");
    await press(page, "Give up");
    assert.deepEqual(await page.locator(".lane > span:first-child").allTextContents(), ["Standard", "Probing", "Kernel", "You"]);
    assert.equal(await page.locator(".answer").getAttribute("data-outcome"), "short");
    await page.locator(".stand-in text", { hasText: "optimum" }).waitFor();
  }, { device, open: false });
}

pageTest("a link gives a class the same hidden plant, and none of the teacher's clicks", async (page) => {
  const plant = async () => (await page.getByText("The start has been measured").waitFor(), (await traceOf(page)).scenario.plant.output);
  const first = await plant();
  await page.getByRole("radio").first().check();
  await page.locator(".map-surface").click();
  await page.getByText("That cost a measurement").waitFor();
  await press(page, "Link for a class");
  await page.locator(".qr").waitFor();
  await visit(page, await page.getByLabel("Link", { exact: true }).inputValue());
  assert.deepEqual([await plant(), await yourCount(page)], [first, 1]);
  await page.getByRole("radio").first().check();
  await press(page, "Another plant");
  await page.waitForFunction((first) => document.querySelector("kb-esc").scenario.plant.output !== first, first);
}, { open: "?lesson=7-game" });

pageTest("under auto the page says that Γ is estimated, and the user's names stay text", async (page) => {
  const plant = { kind: "formula", output: "(theta1 - 1)^2 + 2*(theta2 + 1)^2", names: { output: { name: "<i>waste</i>", unit: "kg" } } };
  await setScenario(page, { plant, controller: { kind: "kernel", auto: true, lower: [-5, -5], upper: [5, 5], start: [-3, 3] } });
  await seek(page, (await traceOf(page)).updates.find(({ margin }) => margin).update);
  assert.match(await narration(page), /lowers the <i>waste<\/i>/);
  assert.match(await page.locator(".audit").textContent(), /Γ estimated: no promise/);
});

for (const [hand, device, pull] of [["mouse", STILL, drag], ["touch", { ...PHONE, reducedMotion: "reduce" }, (page, from, to) => swipe(page, [from, to])]]) {
  pageTest(`a limit is dragged by ${hand}, and with none nothing of it shows`, async (page) => {
    assert.match(await narration(page), /proves that every limit holds.*transient/);
    await seek(page, 4);
    assert.match(await narration(page), /Proved safe at steady state/);
    await handle(page, "limit").scrollIntoViewIfNeeded();
    await settled(page);
    const from = await centreOf(handle(page, "limit"));
    await pull(page, from, { x: from.x, y: from.y + 8 });
    const { events } = (await traceOf(page)).scenario;
    assert.ok(events.length === 1 && events[0].set.controller.constraints[0].atMost < 0.7, JSON.stringify(events));
    await setScenario(page, {});
    await seek(page, 5);
    assert.ok(await handle(page, "limit").isHidden());
    assert.doesNotMatch(await page.locator(".board").innerText(), /safe|limit/i);
  }, { device, open: "?scenario=limited&autoplay=0" });
}
