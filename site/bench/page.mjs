// Measures the page in Chromium: its download, frame rate, long tasks, idleness and memory. See docs/results.md.
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { countFrames, framesDuring } from "../test/frames.mjs";
import { SUB_PATH, dist, launch, onFigure, openPage, root, seek, serve, setScenario, settled } from "../test/harness.mjs";

const ROUNDS = 3;
const SECONDS = 6;

const site = await serve();
const browser = await launch("--enable-blink-features=ForceEagerMeasureMemory");
const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];
const report = (what, value) => console.log(`${what.padEnd(62)}${value}`);

async function withPage(address, work) {
  const page = await openPage(browser, [site.origin]);
  await page.addInitScript(countFrames);
  await page.goto(address);
  const result = await work(page);
  if (page.problems.length) throw new Error(page.problems.join("\n"));
  await page.context().close();
  return result;
}

/** A run that begins with this many samples, scattered evenly, and has noise to keep it busy. */
function withSamples(count) {
  const data = Array.from({ length: count }, (_, i) => {
    const theta = [-4 + 11 * ((i * 0.7548776662) % 1), -5.5 + 10 * ((i * 0.569840291) % 1)];
    return { theta, y: -Math.exp(-((theta[0] - 3) ** 2 + (theta[1] - 1) ** 2) / 50) + 0.002 * Math.sin(i * i) };
  });
  return { data, plant: { noise: 0.001 }, controller: { muMax: 8 } };
}

async function download() {
  const served = () => site.requests.reduce((sum, { bytes }) => sum + bytes, 0);
  let release;
  const until = new Promise((resolve) => (release = resolve));
  const modules = ["extras.js", "engine.wasm.bin", "stage.wasm.bin"];
  for (const name of modules) site.pages.set(SUB_PATH + name, { body: readFileSync(join(dist, name)), until });
  await withPage(site.url, async (page) => {
    await page.locator(".poster > svg").waitFor();
    const early = site.requests.filter(({ path }) => !modules.some((name) => path.endsWith(name)));
    report("Bytes until the map and the controls show", early.reduce((sum, { bytes }) => sum + bytes, 0));
    release();
    await settled(page);
    report("Bytes until the figures are live as SVG", served() - site.pages.get(`${SUB_PATH}stage.wasm.bin`).body.length - readFileSync(join(dist, "stage.js")).length);
    report("Bytes in all, from a host that does not compress", served());
  });
}

function serveEmptyScene() {
  const folder = mkdtempSync(join(tmpdir(), "kbesc-"));
  const go = (...args) => execFileSync("go", args, { cwd: root, encoding: "utf8", env: { ...process.env, GOOS: "js", GOARCH: "wasm" } }).trim();
  go("build", "-o", join(folder, "empty.wasm"), "./site/bench/empty");
  site.pages.set("/empty.wasm", { body: readFileSync(join(folder, "empty.wasm")), headers: { "content-type": "application/wasm" } });
  site.pages.set("/empty.html", { body: `<!doctype html><body><script>${readFileSync(join(go("env", "GOROOT"), "lib/wasm/wasm_exec.js"))}
    const go = new Go(); WebAssembly.instantiateStreaming(fetch("empty.wasm"), go.importObject).then(({ instance }) => go.run(instance))</script>` });
  rmSync(folder, { recursive: true });
}

/** Frames that Ebitengine draws in a second, in a page's only frame. */
async function frameRate(page) {
  const read = () => page.frames()[1].evaluate(() => [window.framesRun, performance.now()]);
  const [frames, time] = await read();
  await page.waitForTimeout(1000 * SECONDS);
  const [laterFrames, laterTime] = await read();
  return (1000 * (laterFrames - frames)) / (laterTime - time);
}

/** The yardstick: an Ebitengine program that draws nothing, in a frame of this size. */
function emptyRate({ width, height }) {
  if (!site.pages.has("/empty.wasm")) serveEmptyScene();
  site.pages.set("/yardstick.html", { body: `<!doctype html><iframe src="empty.html" width="${width}" height="${height}" style="border: 0"></iframe>` });
  return withPage(`${site.origin}/yardstick.html`, async (page) => {
    await page.frames()[1].waitForFunction(() => window.framesRun > 20, undefined, { polling: 200 });
    return frameRate(page);
  });
}

async function frameRates() {
  const rates = { empty: [], 100: [], 2000: [] };
  for (let round = 0; round < ROUNDS; round++) {
    let box;
    for (const count of [100, 2000]) {
      await withPage(`${site.url}?autoplay=0`, async (page) => {
        await setScenario(page, withSamples(count));
        box = await page.locator("iframe").boundingBox();
        await onFigure(page, (figure) => figure.play());
        rates[count].push(await frameRate(page));
      });
    }
    rates.empty.push(await emptyRate(box));
  }
  report("Frames a second of an empty Ebitengine scene", median(rates.empty).toFixed(1));
  for (const count of [100, 2000]) report(`Frame rate while playing with ${count} samples, over that`, (median(rates[count]) / median(rates.empty)).toFixed(2));
}

/** A chase draws a new scene for each reading, and with a glide or a drag a new contour too. */
async function chase() {
  async function circle(page, until) {
    const { x, y, width, height } = await page.locator(".arena").boundingBox();
    const to = (angle) => page.mouse.move(x + width * (0.5 + 0.2 * Math.cos(angle)), y + height * (0.5 + 0.2 * Math.sin(angle)));
    await to(0).then(() => page.mouse.down());
    for (const start = performance.now(); !until.aborted; await page.waitForTimeout(50)) await to((performance.now() - start) / 2000);
  }
  const cases = {
    "the published run": ["autoplay=0"],
    "a chase of a glide": ["chase=optimum"],
    "a chase of a drag": ["chase=optimum", circle],
    "a chase under clouds": ["chase=clouds"],
  };
  const spells = Object.fromEntries(Object.keys(cases).map((what) => [what, []]));
  const empty = [];
  const system = await browser.newBrowserCDPSession();
  const cpuSeconds = async () => (await system.send("SystemInfo.getProcessInfo")).processInfo.reduce((sum, { cpuTime }) => sum + cpuTime, 0);
  for (let round = 0; round < ROUNDS; round++) {
    let box;
    for (const [what, [query, act]] of Object.entries(cases)) {
      await withPage(`${site.url}?${query}`, async (page) => {
        await settled(page);
        box = await page.locator("iframe").boundingBox();
        await onFigure(page, (figure) => figure.seek(0).then(() => figure.play()));
        const [measured, before] = [new AbortController(), await cpuSeconds()];
        const [rate] = await Promise.all([frameRate(page).finally(() => measured.abort()), act?.(page, measured.signal)]);
        spells[what].push({ rate, cpu: ((await cpuSeconds()) - before) / (rate * SECONDS), pace: (await onFigure(page, ({ position }) => position)) / SECONDS });
      });
    }
    empty.push(await emptyRate(box));
  }
  const typical = (what, name) => median(spells[what].map((spell) => spell[name]));
  const [yardstick, ...chases] = Object.keys(cases);
  report(`CPU time for a frame of ${yardstick}, in ms`, (1000 * typical(yardstick, "cpu")).toFixed(0));
  for (const what of chases) {
    report(`For ${what}, over that`, (typical(what, "cpu") / typical(yardstick, "cpu")).toFixed(2));
    report("  its frame rate, over an empty scene's", `${(typical(what, "rate") / median(empty)).toFixed(2)} (${typical(what, "pace").toFixed(1)} readings a second)`);
  }
}

/** The longest main-thread task while a slider is dragged over 2,000 samples, and then a run of 1,000 updates is computed. */
async function longTasks() {
  for (const [what, panels] of [["solving alone", "score narration"], ["with the stage drawing", "all"]]) {
    await withPage(`${site.url}?autoplay=0&controls=timeline controller.gamma&panels=${panels}`, async (page) => {
      await setScenario(page, withSamples(2000));
      await seek(page, 25);
      await page.evaluate(() => {
        window.tasks = [];
        new PerformanceObserver((list) => window.tasks.push(...list.getEntries().map(({ duration }) => duration))).observe({ type: "longtask" });
      });
      const { x, y, width, height } = await page.getByLabel("Norm bound, slider").boundingBox();
      await page.mouse.move(x + 0.4 * width, y + height / 2);
      await page.mouse.down();
      await page.mouse.move(x + 0.8 * width, y + height / 2, { steps: 40 });
      await page.mouse.up();
      await setScenario(page, { updates: 1000 });
      const tasks = await page.evaluate(() => window.tasks);
      report(`Main-thread tasks over 50 ms, ${what}`, tasks.length ? `${tasks.length}, the longest ${Math.max(...tasks)} ms` : 0);
    });
  }
}

/** From a slider's input until the run, redrawn, is on the screen, in frames of the empty scene. */
async function slider() {
  const cases = { "the whole run": "end", "update 5 and its petal": "5" };
  const frames = Object.fromEntries(Object.keys(cases).map((what) => [what, []]));
  for (let round = 0; round < ROUNDS; round++) {
    for (const [what, at] of Object.entries(cases)) {
      const { times, box } = await withPage(`${site.url}?at=${at}&controls=controller.gamma`, async (page) => {
        await settled(page);
        const times = await onFigure(page, async (figure) => {
          const control = figure.shadowRoot.querySelector(".parameter input[type=range]");
          const [first, times] = [control.valueAsNumber, []];
          for (let i = 0; i < 60; i++) {
            const start = performance.now();
            control.value = first + 1 + (i % 10);
            control.dispatchEvent(new Event("input"));
            await figure.ready;
            times.push(performance.now() - start);
          }
          return times;
        });
        return { times, box: await page.locator("iframe").boundingBox() };
      });
      frames[what].push([median(times), 1000 / (await emptyRate(box))]);
    }
  }
  for (const [what, pairs] of Object.entries(frames)) {
    const [ratio, time, frame] = [median(pairs.map(([time, frame]) => time / frame)), ...[0, 1].map((i) => median(pairs.map((pair) => pair[i])))];
    report(`Frames from a slider to ${what}`, `${ratio.toFixed(2)} (${time.toFixed(0)} ms, a frame ${frame.toFixed(0)} ms)`);
  }
}

async function idleness() {
  await withPage(`${site.url}?autoplay=0`, async (page) => {
    const states = {
      paused: () => seek(page, 5),
      finished: () => onFigure(page, (figure) => figure.seek(24).then(() => figure.play())).then(() => page.getByRole("button", { name: "Play" }).waitFor()),
      "off screen": () => onFigure(page, (figure) => (figure.play(), (figure.style.marginTop = "300vh"))),
    };
    for (const [state, enter] of Object.entries(states)) {
      await enter();
      await page.waitForTimeout(1000);
      report(`Animation frames in two seconds, ${state}`, await framesDuring(page, 2000));
    }
  });
}

async function memory() {
  // Only an isolated page may measure its memory, workers and WebAssembly included.
  const headers = { "cross-origin-opener-policy": "same-origin", "cross-origin-embedder-policy": "require-corp" };
  site.pages.set(`${SUB_PATH}isolated.html`, { body: readFileSync(join(dist, "index.html")), headers });
  await withPage(`${site.url}isolated.html?autoplay=0`, async (page) => {
    const after = (resets) => onFigure(page, async (figure, resets) => {
      const reset = [...figure.shadowRoot.querySelectorAll("button")].find(({ textContent }) => textContent === "Reset");
      for (let i = 0; i < resets; i++) {
        await figure.seek(1 + (i % 25));
        reset.click();
        await figure.ready;
      }
      return (await performance.measureUserAgentSpecificMemory()).bytes;
    }, resets);
    const [early, late] = [await after(200), await after(1000)];
    report("Memory after 1,000 more resets, over that after 200", `${(late / early).toFixed(2)} (${(late / 1e6).toFixed(0)} MB)`);
  });
}

const benchmarks = { download, frameRates, chase, longTasks, slider, idleness, memory };
try {
  for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(benchmarks)) await benchmarks[name]();
} finally {
  await browser.close();
  site.close();
}
