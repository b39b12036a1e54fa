import assert from "node:assert/strict";
import { onFigure, seek, setScenario, settled, traceOf } from "./harness.mjs";
import { chooseFile, choosePlant, field, formTest, openDrawer } from "./newcomer.mjs";
import { assertNear, fillIn, handle, narration, pageTest, press, stepColours, useBrowser } from "./suite.mjs";

useBrowser();

const lastTheta = async (page) => (await traceOf(page)).updates.at(-1).theta;

async function type(page, formula) {
  await field(page, "Output formula").fill(formula);
  await settled(page);
}

async function openEditor(page) {
  await choosePlant(page, "Your formula");
  await openDrawer(page, "Plant");
}

pageTest("every plant of the gallery runs and is drawn", async (page) => {
  for (const kind of ["reactor", "solar", "absorber", "valley", "wells", "fibre"]) {
    await setScenario(page, { plant: { kind } });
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

formTest("a typed cost needs nothing but its ranges", async (page) => {
  await openEditor(page);
  await field(page, "Output formula").fill("");
  await field(page, "Output formula").pressSequentially("x^2+y^2");
  await settled(page);
  assertNear(await lastTheta(page), [0, 0], 0.2, "the last theta");

  await type(page, "70 - (temp - 215)^2/100 - (time - 21)^2/16");
  await page.getByLabel("Goal").selectOption("yes");
  await fillIn(page, "temp from", "150");
  assert.match(await page.locator(".formula .problem:not(:empty)").textContent(), /temp to: must be above 150/);
  for (const [label, text] of [["temp to", "250"], ["time from", "10"], ["time to", "40"]]) await fillIn(page, label, text);
  assert.equal(await page.locator(".formula .problem:not(:empty)").count(), 0);
  const [temp, time] = await lastTheta(page);
  assertNear([temp / 100, time / 30], [2.15, 0.7], 0.02, "the oven's best");
  await fillIn(page, "temp starts at", "300");
  assert.match(await page.locator(".formula .problem:not(:empty)").textContent(), /temp must start within its range/);
  await fillIn(page, "temp starts at", "170");
  assert.equal((await traceOf(page)).scenario.controller.start[0], 170);

  await type(page, "-(temp - 160)^2");
  await type(page, "-(temp - 160)^2 - time");
  assert.equal(await field(page, "time to").inputValue(), "40", "an input that is typed again has its range back");
});

formTest("retyping a formula keeps the earlier samples and the events", async (page) => {
  const given = { data: [{ theta: [1, 1], y: 2 }], events: [{ afterUpdate: 2, shove: [0, 1] }] };
  await setScenario(page, { plant: { kind: "formula", output: "a^2 + b^2" }, controller: { auto: true, lower: [-2, -2], upper: [3, 3] }, ...given });
  await openDrawer(page, "Plant");
  await type(page, "a^2");
  await type(page, "a^2 + 2*b^2");
  const { data, events, controller } = (await traceOf(page)).scenario;
  assert.deepEqual([{ data, events }, controller.upper], [given, [3, 3]]);
});

formTest("the inputs follow the formula, and a mistake is shown at its place until it is mended", async (page) => {
  await openEditor(page);
  await type(page, "(theta1 - 1)^2 + theta2^2 + (theta3 + 2)^2");
  assertNear(await lastTheta(page), [1, 0, -2], 0.3, "the last theta");

  const good = await traceOf(page);
  await type(page, "θ1 + <img src=x onerror=alert(1)>");
  assert.equal(await page.locator(".formula mark").textContent(), "<");
  assert.deepEqual(await traceOf(page), good);
  await type(page, "(u + 1)^2");
  assert.equal(await page.locator(".formula .problem:not(:empty)").count(), 0);
  assertNear(await lastTheta(page), [-1], 0.2, "the last theta");

  await page.getByLabel("Open an example").selectOption("typed");
  await settled(page);
  assert.equal(await field(page, "Output formula").inputValue(), "-exp(-0.1*x2^3)");
  assert.deepEqual((await traceOf(page)).updates.flatMap(({ mu }) => mu?.toFixed(1) ?? []), ["14.1", "26.6", "17.4", "0.8"]);
});

formTest("a setting left to auto shows its estimate; a typed value wins until it is given back", async (page) => {
  await openEditor(page);
  await openDrawer(page, "Certificate");
  const control = page.locator('[data-path="controller.gamma"]');
  assert.ok(await control.isHidden(), "a fitted model has no Γ");
  await page.locator('[data-path="controller.errors"] select').selectOption("bounded");
  await settled(page);
  await onFigure(page, (figure) => figure.seek(Infinity));
  const { end } = await traceOf(page);
  assert.equal(Number(await field(page, "Norm bound").inputValue()), Number(end.established.estimates.gamma.toPrecision(3)));
  assert.ok(await control.locator(".badge").isVisible());
  assert.ok(await page.getByRole("button", { name: /^Suggest/ }).isHidden());

  await fillIn(page, "Norm bound", "5000");
  const fixed = await traceOf(page);
  assert.ok(fixed.updates.every(({ estimates }) => estimates.gamma === 5000) && (await control.locator(".badge").isHidden()));
  await press(page, "Norm bound: back to auto");
  assert.deepEqual((await traceOf(page)).end, end);

  await seek(page, 5);
  await fillIn(page, "Norm bound", "5000");
  await seek(page, 7);
  await press(page, "Norm bound: back to auto");
  assert.deepEqual((await traceOf(page)).updates.slice(3, 7).map(({ estimates }) => estimates.gamma === 5000), [false, true, true, false]);
});

formTest("a run that diverges is mended by one click, which can be undone", async (page) => {
  await setScenario(page, { plant: { kind: "formula", output: "theta1^2+theta2^2" } });
  const diverged = await traceOf(page);
  assert.equal(diverged.end.advice.cause, "diverged");
  await seek(page, 1e6);
  assert.match(await narration(page), /The steps overshoot[^.]*\.$/);
  await press(page, "Work out the settings for me");
  assertNear(await lastTheta(page), [0, 0], 0.5, "the last theta");
  assert.doesNotMatch(await page.locator(".words").textContent(), /overshoot|Work out/);
  await press(page, "Undo");
  assert.deepEqual(await traceOf(page), diverged);
});

formTest("a limit is added to a typed cost, kept, changed while it runs, and removed", async (page) => {
  await openEditor(page);
  await type(page, "(x + 1)^2 + (y + 1)^2");
  assert.doesNotMatch(await page.locator(".formula").innerText(), /transient/);
  await press(page, "Add a limit");
  await page.keyboard.type("x + y");
  await page.getByLabel("Limit 1, side").selectOption("atLeast");
  await fillIn(page, "Limit 1", "2");
  assert.match(await page.locator(".formula").innerText(), /probably holds.*transient/s);
  const { updates } = await traceOf(page);
  assert.deepEqual(updates.flatMap(({ audit }) => audit.violations ?? []), []);
  assertNear(updates.at(-1).theta, [1, 1], 0.5, "the last theta");

  await seek(page, 6);
  await fillIn(page, "Limit 1", "4");
  assert.deepEqual((await traceOf(page)).scenario.events, [{ afterUpdate: 6, set: { controller: { constraints: [{ atLeast: 4 }] } } }]);
  await press(page, "Remove limit 1");
  assertNear(await lastTheta(page), [-1, -1], 0.3, "the last theta");
});

const cost = ([a, b]) => -Math.exp(-((a - 3) ** 2 + (b - 1) ** 2) / 50);
const data = [[-2, -4], [0, -4], [-2, -2], [0.5, 0], [4, 2], [5, -3]].map((theta) => ({ theta, y: cost(theta) }));
const table = (separator) => data.map(({ theta, y }) => [...theta, y].join(separator)).join("\r\n");

pageTest("samples come from a file, a drop or a paste", async (page) => {
  await openDrawer(page, "Data");
  const ways = {
    file: () => page.locator(".drawer input[type=file]").setInputFiles({ name: "a.csv", mimeType: "text/csv", buffer: Buffer.from(`\ufefftheta1;theta2;y\r\n${table(";").replaceAll(".", ",")}`, "utf16le") }),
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

  await openDrawer(page, "Certificate");
  await press(page, "Suggest σ and Γ from the samples");
  await page.getByText("This is an estimate").waitFor();
  assert.notEqual((await traceOf(page)).scenario.controller.gamma, 1.05);
});

formTest("the table corrupts a sample, and a file beyond its size limit is refused unread", async (page) => {
  await seek(page, 8);
  await openDrawer(page, "Data");
  await press(page, "Corrupt sample 20");
  assert.equal((await traceOf(page)).scenario.events[0].corrupt.sample, 20);
  const before = await traceOf(page);
  await page.evaluate(() => {
    const { arrayBuffer } = Blob.prototype;
    Blob.prototype.arrayBuffer = function () {
      window.mostRead = Math.max(window.mostRead ?? 0, this.size);
      return arrayBuffer.call(this);
    };
  });
  await chooseFile(page, ".drawer", "huge.json", `{"data": [${" ".repeat(17 << 20)}]}`);
  await page.getByText("huge.json: a scenario may have at most 16 MB").waitFor();
  assert.ok((await page.evaluate(() => window.mostRead)) < 1 << 20);
  assert.deepEqual(await traceOf(page), before);
});

formTest("a plant that has auto by default shows its estimates as such", async (page) => {
  await setScenario(page, { plant: { kind: "williamsOttoConstrained" }, updates: 4 });
  await seek(page, 3);
  assert.match(await page.locator(".audit").textContent(), /Γ estimated: no promise/);
  await openDrawer(page, "Certificate");
  assert.ok(await page.getByText("is estimated from the readings").isVisible());
});
