import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { SUB_PATH, dist, seek, settled, traceOf } from "./harness.mjs";
import { assertNear, download, fillIn, handle, narration, pageTest, press, site, stepColours, useBrowser } from "./suite.mjs";

useBrowser();

async function choosePlant(page, kind) {
  await page.locator('[data-path="plant.kind"] select').selectOption(kind);
  await settled(page);
}

pageTest("every plant of the gallery runs and is drawn", async (page) => {
  await press(page, "Plant");
  for (const kind of ["reactor", "solar", "absorber", "valley", "wells", "fibre"]) {
    await choosePlant(page, kind);
    const { scenario, updates } = await traceOf(page);
    assert.equal(scenario.plant.kind, kind);
    await seek(page, updates.find((update) => update.kind === "kernel").update);
    assert.ok((await stepColours(page, page.locator("[data-figure=section]"))).accepted > 10, kind);
  }
  await page.getByLabel("Input upward").selectOption("4");
  await seek(page, 0);
  await handle(page, "start").press("ArrowUp");
  await settled(page);
  const moved = (await traceOf(page)).scenario.controller.start;
  await press(page, "Undo");
  const { start } = (await traceOf(page)).scenario.controller;
  assert.deepEqual(moved.map((value, i) => Math.abs(value - start[i]) > 0.1), [false, false, false, false, true]);
});

pageTest("a formula is followed as it is typed; a mistake is shown at its place", async (page) => {
  await press(page, "Plant");
  await choosePlant(page, "formula");
  const output = page.getByLabel("Output formula");
  const before = await page.locator(".map-surface").screenshot();
  await output.fill("");
  await output.pressSequentially("−exp(−((θ1+1)**2 + θ2^2)/50)");
  await settled(page);
  assertNear((await traceOf(page)).updates.at(-1).theta, [-1, 0], 0.05, "the last theta");
  assert.ok(!before.equals(await page.locator(".map-surface").screenshot()));

  const good = await traceOf(page);
  await output.fill("θ1 + <img src=x onerror=alert(1)>");
  await settled(page);
  assert.equal(await page.locator(".formula mark").textContent(), "<");
  assert.deepEqual(await traceOf(page), good);

  await page.getByLabel("Open an example").selectOption("typed");
  await settled(page);
  assert.equal(await output.inputValue(), "-exp(-0.1*x2^3)");
  assert.deepEqual((await traceOf(page)).updates.flatMap(({ mu }) => mu?.toFixed(1) ?? []), ["14.1", "26.6", "17.4", "0.8"]);
});

const cost = ([a, b]) => -Math.exp(-((a - 3) ** 2 + (b - 1) ** 2) / 50);
const data = [[-2, -4], [0, -4], [-2, -2], [0.5, 0], [4, 2], [5, -3]].map((theta) => ({ theta, y: cost(theta) }));
const table = (separator) => data.map(({ theta, y }) => [...theta, y].join(separator)).join("\r\n");

pageTest("samples come from a file, a drop or a paste", async (page) => {
  await press(page, "Data");
  const ways = {
    file: () => page.locator(".drawer input[type=file]").setInputFiles({ name: "a.csv", mimeType: "text/csv", buffer: Buffer.from(`\ufeffA;B;Y\r\n${table(";").replaceAll(".", ",")}`, "utf16le") }),
    async drop() {
      const dataTransfer = await page.evaluateHandle((text) => {
        const transfer = new DataTransfer();
        transfer.items.add(new File([text], "a.txt"));
        return transfer;
      }, table("\t"));
      await page.locator(".map-surface").dispatchEvent("drop", { dataTransfer });
    },
    async paste() {
      await page.getByLabel("Samples or a scenario, pasted").fill(table(" "));
      await press(page, "Use the pasted text");
    },
  };
  for (const [name, give] of Object.entries(ways)) {
    await give();
    await page.getByRole("button", { name: "Remove the 6 earlier samples" }).waitFor();
    const { scenario, updates } = await traceOf(page);
    assert.deepEqual([scenario.data, updates[0].kind], [data, "kernel"], name);
    if (name !== "paste") await press(page, "Remove the 6 earlier samples");
  }
  await page.getByLabel("Samples or a scenario, pasted").fill("1 2 3\n4 five 6");
  await press(page, "Use the pasted text");
  await page.locator(".drawer .problem", { hasText: "line 2" }).waitFor();
  assert.deepEqual((await traceOf(page)).scenario.data, data);

  await press(page, "Certificate");
  await press(page, "Suggest σ and Γ from the samples");
  await page.getByText("This is an estimate").waitFor();
  assert.notEqual((await traceOf(page)).scenario.controller.gamma, 1.05);
});

pageTest("an experiment asks, takes readings, is corrected, survives a reload and is saved", async (page) => {
  await press(page, "Plant");
  await choosePlant(page, "manual");
  const enter = async (text) => {
    await page.getByLabel("Reading y").fill(text);
    await press(page, "Enter");
  };
  const asked = async () => (await page.locator(".where dd").allTextContents()).map(Number);
  await enter("about 3");
  assert.match(await page.locator(".experiment .problem").textContent(), /“about 3” is not a number/);
  assert.equal(await page.getByLabel("Reading y").inputValue(), "about 3");

  for (let i = 0; i < 3; i++) await enter(String(cost(await asked())));
  const right = cost(await asked());
  await enter("-3.686");
  assert.ok((await asked())[1] > 100, "the mistyped reading should have thrown it off");
  await fillIn(page, "Reading 4", String(right));
  for (let i = 0; i < 4; i++) await enter(String(cost(await asked())));
  assert.match(await narration(page), /μ = 14.1 .* Next, measure at/);

  const trace = await traceOf(page);
  await page.reload();
  assert.deepEqual(await traceOf(page), trace);
  assert.deepEqual(JSON.parse(await download(page, "Save as a file")), trace.scenario);
});

pageTest("the JavaScript API works in a page, as a global and as a module", async (page) => {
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
