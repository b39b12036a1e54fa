// What of the reader's place needs a browser: the real history, the focus, and the room on a phone and a projector.
import assert from "node:assert/strict";
import { PHONE, onFigure, seek, settled } from "./harness.mjs";
import { withoutStage } from "./legibility.mjs";
import { UNDRAWN, choosePlant, field } from "./newcomer.mjs";
import { hostPage, pageTest, press, site, useBrowser, visit } from "./suite.mjs";

useBrowser();

function placeTest(name, body, { open = UNDRAWN, device } = {}) {
  const withSvg = async (page) => {
    await page.addInitScript(withoutStage);
    await visit(page, typeof open === "function" ? open() : site.url + open);
    await body(page);
  };
  pageTest(name, withSvg, { open: false, device });
}

const title = (page, text) => page.locator(".lesson h2", { hasText: text }).waitFor();
const focused = (page) => onFigure(page, ({ shadowRoot: { activeElement: node } }) => node && (node.type === "radio" ? "a choice" : node.textContent));
const formulaOf = (page) => onFigure(page, ({ scenario }) => scenario.plant.output);

async function pressByKey(page, name) {
  await page.getByRole("button", { name }).last().press("Enter");
  await settled(page);
}

placeTest("a formula outlasts a reload, its card and a lesson, and Back and Forward go through the screens", async (page) => {
  const formula = "(a - 2)^2 + b^2";
  await choosePlant(page, "formula");
  await field(page, "Output formula").fill(formula);
  await settled(page);
  await page.reload();
  assert.equal(await field(page, "Output formula").inputValue(), formula);
  for (const card of ["formula", "Two wells", "formula"]) await choosePlant(page, card);
  assert.equal(await formulaOf(page), formula);

  await press(page, "Lessons");
  await press(page, "You be the controller");
  await page.getByRole("radio").last().check();
  await page.getByText("The start has been measured").waitFor();
  assert.ok(await page.getByRole("button", { name: "Export" }).isHidden(), "the controller's samples would give the answer away");
  await page.locator(".map-surface").click();
  await page.getByText("That cost a measurement").waitFor();
  const hidden = await formulaOf(page);
  for (const leave of [() => page.reload(), async () => (await page.goBack(), await page.locator(".gallery").waitFor(), assert.equal(await formulaOf(page), formula), page.goForward())]) {
    await leave();
    await page.getByText("That cost a measurement").waitFor();
    assert.deepEqual([await formulaOf(page), await page.getByRole("radio").last().isChecked()], [hidden, true]);
  }
  assert.equal(page.url(), site.url + UNDRAWN);
});

placeTest("a figure and a frame leave their host's history and storage alone", async (page) => {
  const traces = () => [history.length, history.state, location.href, localStorage.length, sessionStorage.length];
  const before = await page.evaluate(traces);
  for (const scope of [page.frameLocator("#frame"), page]) {
    await scope.getByRole("button", { name: "Lessons" }).click();
    await scope.getByRole("button", { name: "Breaking the promise" }).click();
    await title(scope, "Breaking the promise");
    await settled(scope);
  }
  assert.deepEqual(await page.evaluate(traces), before);
}, { open: () => hostPage(`<iframe id="frame" width="900" height="600" src="${site.url}${UNDRAWN}"></iframe><kb-esc controls="lessons" panels="narration"></kb-esc>`) });

placeTest("the focus follows a lesson, whose first choice is a few Tabs away", async (page) => {
  const tabsToChoice = async () => {
    for (let tabs = 0; tabs < 40; tabs++, await page.keyboard.press("Tab")) if ((await focused(page)) === "a choice") return tabs;
    return Infinity;
  };
  assert.ok((await tabsToChoice()) <= 12);
  await pressByKey(page, /^Next/);
  await title(page, "You be the controller");
  assert.equal(await focused(page), "7. You be the controller");
  await page.getByText("The start has been measured").waitFor();
  assert.ok(await page.getByRole("button", { name: "Link for a class" }).isVisible(), "a teacher need not predict");
  assert.equal(await tabsToChoice(), 3);
  await page.keyboard.press("Space");
  await pressByKey(page, "Give up");
  assert.match(await focused(page), /petal/);
  await pressByKey(page, "Leave the lesson");
  await page.locator(".gallery").waitFor();
  assert.equal(await focused(page), "Lessons");
}, { open: "?lesson=6-probing" });

placeTest("on a projector a drawer leaves the map its room, a clicker works from a number field, and Share stops the run", async (page) => {
  const heightOfMap = async () => (await page.locator(".map-surface").boundingBox()).height;
  const state = () => onFigure(page, ({ position, playing }) => [position, playing]);
  await press(page, "Certificate");
  assert.ok((await heightOfMap()) > 280, `${await heightOfMap()} px`);
  const number = page.locator(".drawer input.number").first();
  await number.fill("0");
  await number.pressSequentially(".003");
  await number.press("PageUp");
  await settled(page);
  assert.deepEqual([await number.inputValue(), await state()], ["0.003", [4, false]]);
  assert.match(await onFigure(page, ({ scenario }) => JSON.stringify(scenario.events)), /"delta":0.003/, "the number was entered");
  for (const keys of [["b"], ["Enter", "."]]) {
    for (const key of keys) await number.press(key);
    assert.deepEqual([await number.inputValue(), (await state())[1]], ["0.003", true]);
    await press(page, "Share");
    assert.equal((await state())[1], false);
    await page.keyboard.press("Escape");
  }
}, { open: "?theme=projector&at=5", device: { viewport: { width: 1024, height: 768 } } });

placeTest("on a phone the opening shows each plot that it speaks of, keeps Pause and its words in sight, and says that a tap measures", async (page) => {
  const inSight = (node) => {
    const { left, width, top, bottom } = node.getBoundingClientRect();
    return [top + 2, bottom - 2].every((y) => !node.getRootNode().elementFromPoint(left + width / 2, y)?.closest(".drawers")) && width > 0 && top >= 0 && bottom <= innerHeight;
  };
  for (const viewport of [PHONE.viewport, { width: 360, height: 640 }]) {
    await page.setViewportSize(viewport);
    await visit(page, site.url);
    for (const [update, figure] of [[3, "map"], [5, "section"], [7, "convergence"], [8, "map"], [1e6, "map"]]) {
      await seek(page, update);
      for (const part of [`[data-figure=${figure}]:visible`, ".transport .primary", ".words"]) assert.ok(await page.locator(part).evaluate(inSight), `${viewport.width} px, update ${update}: ${part}`);
    }
    assert.match(await page.locator(".board").innerText(), /tap to measure/i);
  }
}, { open: "", device: { ...PHONE, reducedMotion: "reduce" } });
