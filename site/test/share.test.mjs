import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { copyFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import jsQR from "jsqr";
import { dist, onFigure, seek, setScenario, settled, traceOf } from "./harness.mjs";
import { assertOnStage, command, download, hostPage, pageTest, pixelsOf, press, scratch, site, useBrowser, visit } from "./suite.mjs";

useBrowser();

const perturbed = { plant: { noise: 0.001, seed: 7 }, events: [{ afterUpdate: 6, shove: [0, 3] }] };

pageTest("a link, its QR code and the snippet hold the whole state", async (page) => {
  await setScenario(page, perturbed);
  await seek(page, 8);
  await page.getByLabel("What the map shows").selectOption("band");
  await page.getByLabel("Theme").selectOption("dark");
  await press(page, "Scheme");
  const trace = await traceOf(page);
  await press(page, "Share");
  await page.locator(".qr").waitFor();
  const [link, snippet] = await page.locator("dialog textarea").evaluateAll((fields) => fields.map(({ value }) => value));
  const { data, width, height } = pixelsOf(await page.locator(".qr").screenshot());
  assert.equal(jsQR(data, width, height)?.data, link);

  for (const address of [link, hostPage(snippet, { script: "" })]) {
    await visit(page, address);
    assert.deepEqual(await traceOf(page), trace);
    assert.deepEqual(await onFigure(page, ({ position, playing }) => [position, playing]), [8, false]);
    assert.equal(await page.getByLabel("What the map shows").inputValue(), "band");
    assert.ok(await page.locator("[data-figure=scheme]").isVisible());
    assert.equal(await page.locator(".root").getAttribute("data-theme"), address === link ? "dark" : "light");
  }

  const plain = await (await site.browser.newContext({ javaScriptEnabled: false })).newPage();
  await plain.goto(hostPage(snippet, { script: "" }));
  await plain.waitForLoadState("networkidle");
  assert.equal(await plain.getByRole("link").getAttribute("href"), link);
  assert.equal((await plain.getByRole("img").boundingBox()).width, 560, "without JavaScript the snippet shows a picture");
  await plain.context().close();

  for (const damaged of [link.slice(0, -9), link.slice(0, -30) + (link.at(-30) === "A" ? "B" : "A") + link.slice(-29), `${site.url}#state=%%`]) {
    await visit(page, damaged);
    assert.match(await page.locator(".failure").textContent(), /link is damaged/);
    assert.deepEqual((await traceOf(page)).scenario.events, []);
  }
});

pageTest("a QR code is large enough to be read, or the link is said to be too long", async (page) => {
  const seen = [];
  for (const [samples, width, height] of [[21, 1280, 720], [45, 1280, 720], [68, 1280, 720], [68, 390, 844], [100, 1280, 720]]) {
    const digits = (i) => createHash("sha256").update(String(i)).digest("hex").replaceAll(/[a-f]/g, "");
    await page.setViewportSize({ width, height });
    await setScenario(page, { updates: 1, data: Array.from({ length: samples }, (_, i) => ({ theta: [0, 1].map((j) => Number(`0.${digits([i, j]).slice(0, 15)}`)), y: -Number(`0.${digits(i).slice(0, 15)}`) })) });
    await press(page, "Share");
    await page.locator(".qr").or(page.getByText("too long for a QR code")).waitFor();
    const link = await page.locator("dialog textarea").first().inputValue();
    const drawn = await page.locator(".qr").isVisible();
    if (drawn) {
      const pixels = pixelsOf(await page.screenshot());
      assert.equal(jsQR(pixels.data, pixels.width, pixels.height)?.data, link, `${link.length} characters`);
    }
    seen.push([link.length, drawn]);
    await page.keyboard.press("Escape");
  }
  assert.deepEqual(seen.map(([, drawn]) => drawn), [true, true, true, false, false], String(seen));
  assert.ok(seen[2][0] > 2500, String(seen));
}, { open: "?autoplay=0&panels=narration" });

// Links that people have saved must open for ever. Never edit this one; add another for a new version.
pageTest("a link of version 1 opens", async (page) => {
  const { scenario, position } = await onFigure(page, ({ scenario, position }) => ({ scenario, position }));
  assert.deepEqual([scenario.plant.seed, scenario.events, position], [7, perturbed.events, 8]);
  assert.equal(await page.getByLabel("What the map shows").inputValue(), "model");
  assert.ok(await page.getByRole("button", { name: "Scheme" }).isHidden());
}, { open: "#state=eJw1zUEKwjAUBNCryKyjRASV3MNVcfFpRxpI80sSIlJ6dxPB3cA8ZjZUpuw1wp0N8sgoySvchjVILD1E9Zlw9mRtJ-QEd9sNWBlLhhs2yKswPdZJSoPXhmatLQ3WXJ77s9lVsy-_l7tB9Xz34SAfJjgsOjGgK4kMbRESwuGYx5kLYTBqLEn_BfYv3Sc7Hw" });

pageTest("a link keeps controls hidden", async (page) => {
  await press(page, "Share");
  await page.locator(".qr").waitFor();
  const field = page.locator("dialog textarea").first();
  const open = await field.inputValue();
  await page.getByLabel("Hide the settings").check();
  while ((await field.inputValue()) === open) await page.waitForTimeout(20);
  await visit(page, await field.inputValue());
  assert.ok(await page.getByRole("button", { name: "Certificate" }).isHidden());
  assert.ok(await page.getByRole("button", { name: "Play" }).isVisible());
});

pageTest("figures are exported as the command writes them, and as PNG", async (page) => {
  await seek(page, 5);
  await press(page, "Export");
  // The browser's exp differs from the machine's in its last bits, which may move a rounded digit.
  const skeleton = (svg) => svg.replaceAll(/ (d|cx|cy|transform)="[^"]*"/g, "");
  for (const name of ["map", "section", "bound", "convergence", "inputs", "plant", "lyapunov", "scheme"]) {
    await page.getByLabel("Figure", { exact: true }).selectOption(name);
    assert.equal(skeleton(String(await download(page, "SVG"))), skeleton(command(["figure", "--name", name, "--update", "5"])), name);
  }
  const { width, height, data } = pixelsOf(await download(page, "PNG"));
  assert.deepEqual([width, height], [2240, 1260]);
  assert.ok(data.some((value) => value < 60), "the picture is blank");
});

pageTest("each exported data file opens again", async (page) => {
  await setScenario(page, perturbed);
  const trace = await traceOf(page);
  await press(page, "Export");
  const files = { csv: await download(page, "Samples (CSV)"), scenario: await download(page, "Scenario (JSON)"), trace: await download(page, "Trace (JSON)") };
  await page.keyboard.press("Escape");
  await press(page, "Data");
  for (const [name, buffer] of Object.entries(files)) {
    await setScenario(page, {});
    await page.locator(".drawer input[type=file]").setInputFiles({ name, mimeType: "text/plain", buffer });
    await page.waitForFunction(() => ["data", "events"].some((list) => document.querySelector("kb-esc").scenario[list]?.length));
    const opened = await traceOf(page);
    if (name === "csv") assert.deepEqual(opened.scenario.data, trace.updates.flatMap(({ samples = [] }) => samples.map(({ theta, y }) => ({ theta, y }))));
    else assert.deepEqual(opened, trace);
  }
});

pageTest("the CSV has the user's names as text, failed readings and limited outputs", async (page) => {
  const names = { inputs: [{ name: "=1+1", unit: "°C" }, { name: 'Time, "hot"' }], output: { name: "Yield", unit: "%" } };
  const data = [{ theta: [0.2, 0.3], y: -7, constrained: [0.5] }, { theta: [0.9, 0.9], failed: true }];
  const controller = { kind: "probing", auto: true, lower: [0, 0], upper: [1, 1], constraints: [{ atMost: 1 }] };
  await setScenario(page, { plant: { kind: "manual", inputs: 2, names, constrained: [{ name: "Smoke" }] }, controller, data });
  await press(page, "Export");
  assert.equal(String(await download(page, "Samples (CSV)")), `\ufeff'=1+1 (°C),"Time, ""hot""",Yield (%),Smoke\n0.2,0.3,-7,0.5\n0.9,0.9,failed,\n`);
});

pageTest("offline.html runs alone from file://", async (page) => {
  const alone = join(scratch, "offline.html");
  copyFileSync(join(dist, "offline.html"), alone);
  await visit(page, `${pathToFileURL(alone)}?lesson=3-worst`);
  await assertOnStage(page);
  assert.equal((await traceOf(page)).updates[2].mu.toFixed(1), "14.1");
}, { open: false });

pageTest("in full screen a clicker steps both ways and plays", async (page) => {
  await visit(page, hostPage('<kb-esc controls="play fullscreen"></kb-esc>'));
  const state = () => onFigure(page, ({ position, playing }) => [position, playing]);
  await page.keyboard.press("PageDown");
  assert.deepEqual(await state(), [0, false], "a guest leaves the paging keys alone");
  await press(page, "Full screen");
  await page.waitForFunction(() => document.fullscreenElement);
  for (const key of ["PageDown", "PageDown", "PageDown", "PageUp"]) await page.keyboard.press(key);
  await settled(page);
  assert.deepEqual(await state(), [2, false]);
  await page.keyboard.press("b");
  assert.equal((await state())[1], true);
}, { open: false });
