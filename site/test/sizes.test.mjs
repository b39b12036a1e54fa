// Every tab, drawer and lesson at every size: no labels overprint, no text is cut, and no plot is too small to read.
import assert from "node:assert/strict";
import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { onFigure, root, seek, setScenario, settled } from "./harness.mjs";
import { faultsOfLayout, withoutStage } from "./legibility.mjs";
import { hostPage, pageTest, press, site, useBrowser, visit } from "./suite.mjs";

useBrowser();

const phone = (width, height) => ({ viewport: { width, height }, hasTouch: true, isMobile: true });
const sizes = {
  "360 × 640": { device: phone(360, 640), onePage: true },
  "844 × 390": { device: phone(844, 390), onePage: true },
  "a 660 px column": { device: { viewport: { width: 1000, height: 900 } }, column: 660 },
  "1024 × 768 on a projector": { device: { viewport: { width: 1024, height: 768 } }, theme: "projector" },
  "1366 × 768": { device: { viewport: { width: 1366, height: 768 } } },
};

const folder = join(root, "site/lessons");
const lessons = readdirSync(folder).sort((a, b) => parseInt(a) - parseInt(b)).map((file) => JSON.parse(readFileSync(join(folder, file), "utf8")));

async function open(page, { column, theme = "light" }) {
  await page.addInitScript(withoutStage);
  await visit(page, column ? hostPage(`<div style="width: ${column}px; margin: auto"><kb-esc controls="all"></kb-esc></div>`) : `${site.url}?autoplay=0&theme=${theme}`);
}

/** Collects the faults of many states, so that one run reports them all. */
function inspector(page) {
  const faults = [];
  const look = async (state) => faults.push(...(await settled(page).then(() => onFigure(page, faultsOfLayout))).map((fault) => `${state}: ${fault}`));
  async function eachTab(state) {
    await look(state);
    for (const name of await page.locator(".tabs button[aria-pressed=false]:visible").allTextContents()) {
      await page.locator(".tabs button", { hasText: name }).dispatchEvent("click");
      await look(`${state}, ${name}`);
    }
  }
  return { faults, look, eachTab };
}

const offScreen = (figure, selectors) =>
  selectors.flatMap((selector) => [...figure.shadowRoot.querySelectorAll(selector)]).filter((node) => {
    const { top, bottom, width } = node.getBoundingClientRect();
    const middle = width && figure.shadowRoot.elementFromPoint(node.getBoundingClientRect().left + width / 2, (top + bottom) / 2);
    return width && (top < 0 || bottom > innerHeight + 1 || (node.matches(".slot") && middle?.closest(".guide")));
  }).map((node) => node.className || node.ariaLabel);

for (const [size, { device, ...place }] of Object.entries(sizes)) {
  const options = { device: { ...device, reducedMotion: "reduce" }, open: false };

  pageTest(`${size}: every tab and drawer can be read`, async (page) => {
    const { faults, look, eachTab } = inspector(page);
    await open(page, place);
    await look("the start");
    await seek(page, 5);
    await eachTab("update 5");
    for (const drawer of await page.locator(".disclosure").allTextContents()) {
      await page.locator(".disclosure", { hasText: drawer }).dispatchEvent("click");
      await look(`the drawer ${drawer}`);
    }
    await press(page, "Close the drawer");
    await page.getByLabel("Race all three").check();
    await seek(page, 1e6);
    await look("the end of a race");
    await setScenario(page, { plant: { kind: "reactor" } });
    await seek(page, 1e6);
    await eachTab("the reactor");
    await setScenario(page, { plant: { kind: "braking" }, controller: { kind: "sinusoidal" }, updates: 10 });
    await seek(page, 1e6);
    await eachTab("the sinusoid");
    await setScenario(page, { plant: { kind: "fibre" }, updates: 3 });
    await look("many inputs with long names");
    await setScenario(page, { plant: { kind: "formula", output: "a^2 + b^2 + c^2" }, controller: { auto: true, lower: [-1, -1, -1], upper: [4, 4, 4] }, updates: 3 });
    await look("three inputs with short names");
    assert.equal(faults.length, 0, faults.join("\n"));
  }, options);

  pageTest(`${size}: every lesson can be read`, async (page) => {
    const { faults, look, eachTab } = inspector(page);
    await open(page, place);
    await press(page, "Lessons");
    await press(page, lessons[0].title);
    for (const lesson of lessons) {
      await page.locator(".lesson h2", { hasText: lesson.title }).waitFor();
      await page.mouse.move(0, 0); // or a word that comes to lie under it explains itself
      await look(lesson.title);
      await page.getByRole("radio").first().check();
      if (lesson.game) await page.getByText("The start has been measured").waitFor();
      for (const label of lesson.game ? ["Give up"] : lesson.tries.map(({ label }) => label)) {
        await press(page, label);
        await seek(page, 1e6);
        await page.locator(".answer.given").waitFor();
        await look(`${lesson.title}, ${label}`);
        if (!place.onePage) continue;
        const hidden = await onFigure(page, offScreen, [".slot", ".task", ".lesson input[type=range]", ".answer", ".next"]);
        if (hidden.length) faults.push(`${lesson.title}, ${label}: not on the screen with the rest: ${hidden}`);
      }
      await eachTab(lesson.title);
      if (lesson !== lessons.at(-1)) await page.locator(".lesson .next").click();
    }
    assert.equal(faults.length, 0, faults.join("\n"));
  }, options);
}

pageTest("the inspection finds each kind of fault", async (page) => {
  await open(page, {});
  const found = await onFigure(page, ({ shadowRoot }) => {
    const [label, plot] = [shadowRoot.querySelector(".stand-in text"), shadowRoot.querySelector(".map .slot")];
    label.after(label.cloneNode(true));
    shadowRoot.querySelector(".score h2").style.cssText = "width: 3em; overflow: hidden";
    shadowRoot.querySelector(".goal").style.marginTop = "-2.5em";
    plot.style.cssText = "flex: none; height: 60px";
  }).then(() => onFigure(page, faultsOfLayout));
  for (const kind of ["overprints", "is cut", "too small"]) assert.ok(found.some((fault) => fault.includes(kind)), `nothing ${kind}: ${found}`);
}, { open: false });
