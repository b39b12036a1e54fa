import assert from "node:assert/strict";
import { copyFileSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { after, before, describe, test } from "node:test";
import { pathToFileURL } from "node:url";
import { PNG } from "pngjs";
import { dist, root, serve } from "../test/harness.mjs";
import { assertNear, countStepColours, scratch } from "../test/suite.mjs";
import { firefox, webkit } from "./drivers.mjs";

const read = (path) => JSON.parse(readFileSync(join(root, path), "utf8"));
const [link] = read("site/test/testdata/c5fb5c9/links.json");

for (const start of [webkit, firefox]) {
  describe(start.name, () => {
    let browser, site;
    before(async () => ([site, browser] = [await serve(), await start()]));
    after(async () => (site.close(), browser?.close()));

    const onFigure = (action, argument) => browser.evaluate(new Function("argument", `return (${action})(document.querySelector("kb-esc"), argument)`), argument);
    const boxOf = (selector) => onFigure((figure, selector) => figure.shadowRoot.querySelector(selector).getBoundingClientRect().toJSON(), selector);
    const centreOf = (selector) => boxOf(selector).then(({ x, y, width, height }) => ({ x: x + width / 2, y: y + height / 2 }));

    async function visit(url) {
      await browser.goto("about:blank");
      await browser.goto(url);
      assert.equal(await onFigure((figure) => figure.ready.then(() => figure.shadowRoot.querySelector(".failure [role=alert]").textContent)), "");
    }

    async function assertPublishedOnStage() {
      const gains = await onFigure((figure) => figure.trace().then(({ updates }) => updates.filter(({ kind }) => kind === "kernel").map(({ mu }) => mu)));
      assertNear(gains.slice(0, 3), [14.1, 26.6, 17.4], 0.05, "the gains");
      const parts = await onFigure((figure) => (figure.pause(), figure.seek(3).then(() => ["iframe.drawn", ".stand-in svg"].map((part) => !!figure.shadowRoot.querySelector(part)))));
      assert.deepEqual(parts, [true, false], "the stage shows the figures");
      const { x, y, width, height } = await boxOf(".map-surface");
      const map = new PNG({ width: Math.floor(width), height: Math.floor(height) });
      PNG.bitblt(PNG.sync.read(await browser.screenshot()), map, Math.round(x), Math.round(y), map.width, map.height);
      const { accepted, rejected } = countStepColours(map.data);
      assert.ok(accepted > 15 && rejected > 15, `${accepted} blue and ${rejected} orange pixels`);
    }

    test("the published run plays to its end", async () => {
      await visit(`${site.url}?view={"speed":16}`);
      await onFigure((figure) => figure.position === 25 || new Promise((resolve) => figure.addEventListener("update", ({ detail }) => detail.update === 25 && resolve(true))));
      await assertPublishedOnStage();
    });

    test("a drag moves the optimum, and selects no text", async () => {
      await visit(`${site.url}?autoplay=0`);
      const [from, start] = [await centreOf("[data-handle=optimum]"), await centreOf("[data-handle=start]")];
      const towardsStart = (part) => ({ x: from.x + part * (start.x - from.x), y: from.y });
      await browser.drag(...[0, 0.2, 0.4, 0.6].map(towardsStart));
      assertNear(await onFigure((figure) => figure.ready.then(() => figure.scenario.plant.optimum)), [0, 1], 0.15, "the optimum");
      const style = await onFigure((figure) => ["user-select", "-webkit-user-select"].map((name) => getComputedStyle(figure.shadowRoot.querySelector(".map-surface")).getPropertyValue(name)));
      assert.ok(style.includes("none"));
    });

    test("a link opens", async () => {
      await visit(site.url + link.hash);
      const [position, thetas] = await onFigure((figure) => figure.trace().then(({ updates }) => [figure.position, updates.flatMap(({ theta }) => theta)]));
      assert.equal(position, 9);
      assertNear(thetas, link.updates.flatMap((update) => update.slice(2)), 1e-9, "the run");
    });

    test("offline.html runs alone from file://", async () => {
      const alone = join(scratch, "offline.html");
      copyFileSync(join(dist, "offline.html"), alone);
      await visit(`${pathToFileURL(alone)}?autoplay=0`);
      await assertPublishedOnStage();
    });
  });
}
