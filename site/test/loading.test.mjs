// What is downloaded, and what happens when part of it does not come.
import assert from "node:assert/strict";
import { isAscii } from "node:buffer";
import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { runInNewContext } from "node:vm";
import { assertWorks, guestTest, recipe, until } from "./guest.mjs";
import { SUB_PATH, dist, onFigure, seek, settled } from "./harness.mjs";
import { assertOnStage, hostPage, narration, press, site, stepColours, useBrowser, visit } from "./suite.mjs";

useBrowser();

/** Keeps files from arriving until the function that it returns is called. */
function holdBack(...names) {
  let release;
  const until = new Promise((resolve) => (release = resolve));
  for (const name of names) site.pages.set(SUB_PATH + name, { body: readFileSync(join(dist, name)), until });
  return () => (release(), names.forEach((name) => site.pages.delete(SUB_PATH + name)));
}

async function assertDrawnAsSvg(page) {
  await seek(page, 3);
  assert.equal(await page.locator(".stand-in > svg").count(), 1);
  assert.ok((await stepColours(page, page.locator(".map-surface"))).rejected > 15);
  assert.ok(await page.getByRole("progressbar", { name: "Loading" }).isHidden());
}

guestTest("the map shows within 150 kB, the figures are live within 2.2 MB, and all is within 4.2 MB", async (page) => {
  const within = (most, ...held) => {
    const bytes = site.requests.filter(({ path }) => !held.includes(path.slice(SUB_PATH.length))).reduce((sum, { bytes }) => sum + bytes, 0);
    assert.ok(bytes <= most, `${bytes} bytes, of at most ${most}`);
  };
  const engine = ["extras.js", "engine.wasm.bin"];
  const [sendEngine, sendStage] = [holdBack(...engine), holdBack("stage.wasm.bin")];
  page.on("close", () => (sendEngine(), sendStage())); // or a failure here would hang the later tests
  site.requests.length = 0;
  await page.goto(site.url, { waitUntil: "domcontentloaded" });
  await page.locator(".poster svg text", { hasText: "optimum" }).waitFor();
  assert.ok(await page.getByRole("progressbar", { name: "Loading" }).isVisible());
  within(150_000, ...engine);
  sendEngine();
  await page.locator(".stand-in > svg").waitFor();
  within(2_200_000, "stage.wasm.bin");
  sendStage();
  await assertOnStage(page);
  within(4_200_000);
});

test("every script and style sheet is ASCII", () => {
  const files = readdirSync(dist, { recursive: true }).filter((name) => /\.(m?js|css)$/.test(name));
  assert.ok(files.includes("kbesc.js"));
  assert.deepEqual(files.filter((name) => !isAscii(readFileSync(join(dist, name)))), []);
});

guestTest("it works in a page that does not declare UTF-8", async (page) => {
  site.pages.set("/host/latin.html", { body: `<script src="${site.url}kbesc.js"></script><kb-esc panels="narration" at="3"></kb-esc>`, headers: { "content-type": "text/html; charset=windows-1252" } });
  await visit(page, `${site.origin}/host/latin.html`);
  assert.match(await narration(page), /gain μ = 14.1/);
});

test("a file of another build is refused, and a reload does not take it from the cache", async () => {
  const built = (name) => readFileSync(join(dist, name));
  const other = {
    "engine.wasm.bin": built("engine.wasm.bin").map((byte, i) => (i === 1000 ? byte ^ 1 : byte)),
    "extras.js": String(built("extras.js")).replace(/!=="\w+"/, '!=="other"'),
    "lessons.json.gz": "{}",
    "kbesc.js": String(built("kbesc.js")).replaceAll(/!=="(\w+)"/.exec(built("extras.js"))[1], "other"),
  };
  for (const [name, body] of Object.entries(other)) {
    const tab = await site.browser.newPage();
    site.pages.set(SUB_PATH + name, { body, headers: { "cache-control": "max-age=600" } });
    // The host has the right file again by the time that it is asked a second time.
    tab.on("response", (response) => response.url().includes(SUB_PATH + name) && site.pages.delete(SUB_PATH + name));
    await tab.goto(hostPage('<kb-esc lesson="3-worst" style="width: 300px"></kb-esc>'));
    await tab.getByText(/Could not load .*another build.*Reload the page\.$/).waitFor();
    await tab.reload();
    await tab.getByText("Predict:").waitFor();
    assert.equal(await onFigure(tab, (figure) => figure.step().then(({ update }) => update)), 1, name);
    await tab.close();
  }
  // Release 2a7905b does not check, and calls the extras at once.
  const earlier = { document: { currentScript: {} } };
  runInNewContext(String(built("extras.js")), earlier);
  assert.throws(() => earlier.document.currentScript.kbescFiles["extras.js"]({}), /Reload the page/);
});

guestTest("a script that was copied without its folder says so", async (page) => {
  const script = readFileSync(join(dist, "kbesc.js"));
  site.pages.set("/alone/kbesc.js", { body: script });
  for (const [address, cause] of [["/alone/kbesc.js", /without the rest of its folder, \/alone\/.*resources/], [`data:text/javascript;base64,${script.toString("base64")}`, /copied into the page.*data-external="1"/]]) {
    await page.goto(hostPage("<kb-esc></kb-esc>", { script: `<script src="${address}"></script>` }));
    await assert.rejects(settled(page), cause);
  }
}, { expected: /404/ });

guestTest("a file that is missing or damaged is named, and trying again works", async (page) => {
  const cut = readFileSync(join(dist, "engine.wasm.bin")).subarray(0, 300_000);
  for (const [name, body, reason] of [["engine.wasm.bin", undefined, "the server answered 404"], ["engine.wasm.bin", cut, "damaged"], ["extras.js", undefined, "did not arrive"]]) {
    site.pages.set(SUB_PATH + name, { body });
    await page.goto(hostPage('<kb-esc panels="narration"></kb-esc>'));
    await assert.rejects(settled(page), new RegExp(`Could not load ${name}: .*${reason}`));
    assert.ok(await page.getByText(`Could not load ${name}`).isVisible());
    site.pages.delete(SUB_PATH + name);
    await press(page, "Try again");
    assert.equal(await onFigure(page, (figure) => figure.step().then(({ update }) => update)), 1);
  }
}, { expected: /404/ });

guestTest("it falls back to SVG whenever the stage does not answer", async (page) => {
  const greetsOnly = 'onmessage = ({ ports }) => ports[0].postMessage("heard")';
  // The page's seconds pass ten times as fast.
  await page.addInitScript(() => {
    const { setInterval } = window;
    window.setInterval = (tick, delay) => setInterval(tick, delay / 10);
  });
  for (const [name, answer] of [["stage.js", {}], ["stage.js", { body: greetsOnly }], ["stage.wasm.bin", { until: new Promise(() => undefined) }]]) {
    site.pages.set(SUB_PATH + name, answer);
    await visit(page, hostPage("<kb-esc></kb-esc>")).finally(() => site.pages.delete(SUB_PATH + name));
    await assertDrawnAsSvg(page);
  }
}, { expected: /404/ });

guestTest("it works under a policy with a nonce and strict-dynamic, in a sandbox too", async (page) => {
  const policy = recipe("Content security policy", 1).replaceAll("RANDOM", "c2VjcmV0").replaceAll("\n", " ");
  const script = `<script nonce="c2VjcmV0" src="${site.url}kbesc.js"></script>`;
  for (const more of ["", "; sandbox allow-scripts"]) {
    await visit(page, hostPage("<kb-esc></kb-esc>", { script, headers: { "content-security-policy": policy + more } }));
    await assertWorks(page);
  }
});

guestTest("it adds no global but kbesc, however it arrives", async (page) => {
  site.pages.set(`${SUB_PATH}browser.mjs`, { body: readFileSync(join(dist, "browser.mjs")), headers: { "content-type": "text/javascript" } });
  const before = '<script>var Go = "mine", known = new Set(Reflect.ownKeys(window))</script>';
  const added = () => page.evaluate(() => [globalThis.Go, ...Reflect.ownKeys(window).filter((name) => !globalThis.known.has(name) && !/^(\d|__)/.test(String(name))).map(String)]);
  for (const headers of [{}, { "content-security-policy": "sandbox allow-scripts" }]) {
    await visit(page, hostPage("<kb-esc></kb-esc>", { script: `${before}<script src="${site.url}kbesc.js"></script>`, headers }));
    assert.equal(await page.evaluate(async () => (await globalThis.kbesc.run()).updates.length), 25);
    assert.deepEqual(await added(), ["mine", "kbesc"]);
  }
  await page.goto(hostPage("", { script: before }));
  assert.equal(await page.evaluate(async (url) => (await (await import(url)).run()).updates.length, `${site.url}browser.mjs`), 25);
  assert.deepEqual(await added(), ["mine"]);
});

guestTest("an invisible figure neither downloads nor plays", async (page) => {
  site.requests.length = 0;
  // No attribute changes as it comes and goes.
  await page.goto(hostPage('<style>:not(:checked) + div { visibility: hidden }</style><input type="checkbox"><div><kb-esc autoplay></kb-esc></div>'));
  await page.waitForTimeout(700);
  assert.deepEqual(site.requests.filter(({ path }) => path.startsWith(SUB_PATH)).map(({ path }) => path), [`${SUB_PATH}kbesc.js`]);
  const toggle = () => page.locator("body > input").click();
  await toggle();
  await until(page, () => onFigure(page, (figure) => figure.position > 0));
  await toggle();
  await until(page, () => page.frames().length === 1 && page.workers().length === 0);
  assert.equal(await onFigure(page, ({ playing, position }) => playing && position < 20), true);
});

guestTest("an older browser, or one without JavaScript, gets a picture and a message", async (page) => {
  await page.addInitScript(() => delete window.DecompressionStream);
  const plain = await (await site.browser.newContext({ javaScriptEnabled: false })).newPage();
  for (const [tab, address] of [[page, hostPage('<kb-esc scenario="moved"></kb-esc>')], [page, site.url], [page, `${site.url}offline.html`], [plain, `${site.url}embed.html`]]) {
    await tab.goto(address);
    assert.ok((await tab.locator("p").innerText()).includes("Safari 16.4"), address);
    assert.ok((await tab.locator("img").boundingBox()).height > 300, address);
  }
  await plain.context().close();
  await page.goto(hostPage("<kb-esc><b>My own stand-in</b></kb-esc>"));
  assert.deepEqual([await page.getByText("My own stand-in").isVisible(), await page.locator("img").isVisible()], [true, false]);
});
