import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { PHONE, setScenario, settled, traceOf } from "./harness.mjs";
import { OVEN, asked, chooseFile, choosePlant, enter, field, fillAll, formTest, openDrawer, readingsOf, score, startOven } from "./newcomer.mjs";
import { centreOf, download, fillIn, pageTest, press, useBrowser } from "./suite.mjs";

useBrowser();

const panel = (page) => page.locator(".experiment").innerText();

pageTest("one form and about a dozen readings find the oven's best", async (page) => {
  await choosePlant(page, "Your experiment");
  await fillAll(page, { ...OVEN, "Input 2, to": 4 });
  await press(page, "Start");
  assert.equal(await page.locator("dialog .problem").textContent(), "Input 2, to: must be above 10, or equal to it to hold the input fixed.");
  await field(page, "Input 2, to").fill("40");
  await page.keyboard.press("Enter");
  await settled(page);
  assert.match(await panel(page), /Temperature\s+200 °C\s+Time\s+25 min/);

  for (let point, count = 0; count < 14 && (point = await asked(page)).length; count++) {
    assert.ok(point[0] % 5 === 0 && point[1] % 1 === 0, `${point} is off the steps`);
    await enter(page, score(point).toFixed(1));
  }
  const trace = await traceOf(page);
  assert.ok(score(trace.updates.at(-1).theta) > 71.5, `it is at ${trace.updates.at(-1).theta}`);
  await page.reload();
  assert.deepEqual(await traceOf(page), trace);
  assert.deepEqual(JSON.parse(await download(page, "Save as a file")), trace.scenario);
  assert.equal(await page.locator(":is(.board, .gallery, .drawers):visible").count(), 0);
  assert.doesNotMatch(await panel(page), /[θΓδ]/);
});

formTest("a reading can be mistyped, fail, come from elsewhere and be corrected", async (page) => {
  await startOven(page);
  await enter(page, "about 3");
  assert.match(await page.locator(".reading .problem").textContent(), /“about 3” is not a number/);
  assert.equal(await field(page, "Reading Score").inputValue(), "about 3");
  await enter(page, "6,95");

  const failedAt = await asked(page);
  await press(page, "It failed");
  assert.notDeepEqual(await asked(page), failedAt);

  await press(page, "I measured somewhere else");
  await fillAll(page, { "Temperature, as you set it": 183, "Time, as you set it": "12.5" });
  await enter(page, 55);
  await fillIn(page, "Reading 1", "69.5");
  await fillIn(page, "Reading 3, Time", "13.5");
  const table = async () => (await readingsOf(page)).map(({ theta, y, failed }) => [...theta, failed ?? y]);
  assert.deepEqual(await table(), [[200, 25, 69.5], [...failedAt, true], [183, 13.5, 55]]);
  await fillIn(page, "Reading 3", "failed");
  await fillIn(page, "Reading 2", "66");
  assert.deepEqual(await table(), [[200, 25, 69.5], [...failedAt, 66], [183, 13.5, true]]);

  await press(page, "Setup");
  await fillAll(page, { "Input 1, name": "<b>Heat</b>", "Input 1, to": 300 });
  await press(page, "Save");
  assert.match(await panel(page), /<b>Heat<\/b> \(°C\)/);
  const { scenario } = await traceOf(page);
  assert.deepEqual([scenario.plant.readings.length, scenario.controller.upper, scenario.controller.start], [3, [300, 40], [200, 25]]);
});

formTest("a limit is named in the form, read with the output, kept and changed", async (page) => {
  const crust = ([temperature, time]) => (temperature - 150) / 20 + time / 10;
  await choosePlant(page, "Your experiment");
  assert.doesNotMatch(await page.locator("dialog").innerText(), /Safe start|no guarantee/);
  await press(page, "Add a limit on another reading");
  await fillAll(page, { ...OVEN, "Limit 1, name": "Crust", "Limit 1, value": 4.5, "Input 1, safe start": 172, "Input 2, safe start": 15 });
  await press(page, "Start");
  assert.match(await page.locator("dialog .problem").textContent(), /^Input 1, safe start: 172 is not on a step/);
  await field(page, "Input 1, safe start").fill("170");
  await press(page, "Start");
  assert.deepEqual(await asked(page), [170, 15]);
  assert.match(await panel(page), /you gave as safe.*at most 4.5/s);
  await enter(page, 40);
  assert.equal(await page.locator(".reading .problem").textContent(), "Reading Crust: type a number.");

  for (let point, count = 0; count < 10 && (point = await asked(page)).length; count++) {
    assert.ok(crust(point) <= 4.5, `${point} breaks the limit`);
    await field(page, "Reading Crust").fill(String(crust(point)));
    await enter(page, score(point));
  }
  const readings = await readingsOf(page);
  assert.ok(readings.every(({ theta, constrained }) => constrained[0] === crust(theta)));
  assert.ok(Math.max(...readings.map(({ y }) => y)) > readings[0].y + 10, "it should have gained");
  await press(page, "Setup");
  await field(page, "Limit 1, value").fill("6");
  await press(page, "Save");
  const { scenario } = await traceOf(page);
  assert.deepEqual([scenario.controller.constraints, scenario.plant.readings], [[{ atMost: 6 }], readings]);
});

const LOG = `Date,Temperature (°C),Time (min),Yield (%),Tar (g),Notes
2024-05-03,170,15,48.2,1.1,"pale, soft"
2024-05-03,200,30,61.0,2.9,
2024-05-04,230,20,66.4,3.8,ok
2024-05-06,190,22,63.1,1.9,
`;
const role = (page, header) => page.getByLabel(`Role of ${header}`);

formTest("a lab's log becomes an experiment, with its names and ranges", async (page) => {
  await openDrawer(page, "Data");
  await chooseFile(page, ".drawer", "kiln.csv", LOG);
  await page.getByRole("dialog", { name: "Which columns?" }).waitFor();
  assert.deepEqual(await page.locator(".columns td select").evaluateAll((all) => all.map(({ value }) => value)), ["", "input", "input", "output", "", ""]);
  await role(page, "Tar (g)").selectOption("output");
  await press(page, "Continue");
  assert.equal(await page.locator("dialog .problem").textContent(), "Choose one column for the output, not 2.");
  await role(page, "Tar (g)").selectOption("limit");
  await press(page, "Continue");
  await field(page, "Limit 1, value").fill("3.5");
  await press(page, "Start");

  const { plant, controller, data } = (await traceOf(page)).scenario;
  assert.deepEqual(plant.names, { title: "kiln", inputs: [{ name: "Temperature", unit: "°C" }, { name: "Time", unit: "min" }], output: { name: "Yield", unit: "%" } });
  assert.deepEqual([controller.lower, controller.upper, controller.maximize, controller.constraints], [[170, 15], [230, 30], true, [{ atMost: 3.5 }]]);
  assert.deepEqual(controller.start, [170, 15], "the first row within the limit");
  assert.deepEqual([data.length, data[1]], [4, { theta: [200, 30], y: 61, constrained: [2.9] }]);
  assert.equal(await page.getByLabel("Experiment", { exact: true }).locator("option:checked").textContent(), "kiln");

  await chooseFile(page, ".filing", "other.csv", "Speed,Time,Yield,Tar\n900,22,63.1,1.9\n1200,21,69,2.5\n");
  assert.equal(await page.getByLabel("Use it for").inputValue(), "", "Speed is not Temperature");
  await page.keyboard.press("Escape");
  await chooseFile(page, ".filing", "more.csv", "Tar,Yield,Time,Temperature\n1.9,63.1,22,190\n2.5,69,21,210\n");
  await page.getByRole("button", { name: "Use these rows" }).click();
  await page.getByText("1 row is here already.").waitFor();
  await press(page, "Apply");
  const grown = (await traceOf(page)).scenario.data;
  assert.deepEqual([grown.length, grown.at(-1)], [5, { theta: [210, 21], y: 69, constrained: [2.5] }]);
});

formTest("a double click or a held key acts once", async (page) => {
  const names = () => page.getByLabel("Experiment", { exact: true }).locator("option").allTextContents();
  // The second click comes once the first has had its effect, which is the worse case.
  async function twice(name) {
    const { x, y } = await centreOf(page.getByRole("button", { name, exact: true }));
    await page.mouse.move(x, y);
    for (const clickCount of [1, 2]) {
      await page.mouse.down({ clickCount });
      await page.mouse.up({ clickCount });
      await settled(page);
    }
  }
  await choosePlant(page, "Your experiment");
  await fillAll(page, OVEN);
  await page.getByRole("button", { name: "Start", exact: true }).dblclick();
  await settled(page);
  assert.deepEqual(await names(), ["Oven", "New experiment…"]);
  await twice("It failed");
  for (const value of [61, 62, 63]) await enter(page, value);
  await twice("Remove reading 2");
  await page.getByRole("button", { name: "It failed" }).focus();
  for (let repeat = 0; repeat < 4; repeat++) await page.keyboard.down("Enter").then(() => settled(page));
  await page.keyboard.up("Enter");
  const values = async () => (await readingsOf(page)).map(({ y, failed }) => failed ?? y);
  assert.deepEqual(await values(), [true, 62, 63, true]);

  await press(page, "Setup");
  await twice("Delete this experiment…");
  await page.getByText("Delete “Oven” and its 4 readings?").waitFor();
  await twice("Delete");
  await press(page, "Undo");
  await page.reload();
  assert.deepEqual([await values(), await names()], [[true, 62, 63, true], ["Oven", "New experiment…"]]);
});

formTest("on a phone, what to set is in view after Start", async (page) => {
  await startOven(page);
  for (const part of [page.locator(".where:visible"), page.getByRole("button", { name: "Enter" })]) {
    const { y, height } = await part.boundingBox();
    assert.ok(y >= 0 && y + height <= PHONE.viewport.height / 2, `it lies from ${y} to ${y + height}, and a keyboard takes the lower half`);
  }
}, { device: PHONE });

pageTest("the report is one page in the experiment's own names, however many inputs and readings", async (page) => {
  for (const [inputs, count, format] of [[1, 12, "A4"], [2, 200, "A4"], [8, 200, "Letter"], [20, 30, "Letter"]]) {
    const names = { title: "Kiln <3>", inputs: Array.from({ length: inputs }, (_, i) => ({ name: `${inputs > 8 ? "Lower left-hand " : ""}Burner ${i + 1}`, unit: "kW" })), output: { name: "Yield", unit: "%" } };
    const thetas = Array.from({ length: count }, (_, row) => names.inputs.map((_, i) => ((row + 1) * (37 + 8 * i * i) + i * row * row) % 101));
    const data = thetas.map((theta) => ({ theta, y: theta.reduce((sum, x) => sum - (x - 40) ** 2 / 400, 70) }));
    const controller = { auto: true, errors: "random", maximize: true, lower: Array(inputs).fill(0), upper: Array(inputs).fill(100) };
    await setScenario(page, { plant: { kind: "manual", inputs, names }, controller, data });
    const text = execFileSync("pdftotext", ["-layout", "-", "-"], { input: await page.pdf({ format }), encoding: "utf8" });
    assert.equal(text.split("\f").length - 1, 1, `${inputs} inputs`);
    assert.match(text, new RegExp(`Kiln <3>.*Yield there is about.*95% band.*${inputs > 8 ? "20.*in the saved log" : `Burner ${inputs} = .*No\\..*\\s${count} `}`, "s"));
    assert.doesNotMatch(text, /[θΓδ]|Setup|It failed/);
  }
});
