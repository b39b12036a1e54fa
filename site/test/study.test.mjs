// What only a browser can show of the study. Its logic is tested in model/study.test.mjs.
import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { dist, settled } from "./harness.mjs";
import { assertOnStage, download, pageTest, press, useBrowser } from "./suite.mjs";

useBrowser();

const scenario = { measurements: 28 };
const study = { vary: [{ path: "controller.gamma", from: 1.05, to: 8.4, log: true }, { path: "controller.delta", from: 0.0025, to: 0.04, log: true }] };
const open = `?${new URLSearchParams({ scenario: JSON.stringify(scenario), study: JSON.stringify(study) })}`;

pageTest("a study is drawn on the stage, leads down to a run and back, and is exported and printed", async (page) => {
  const [plane, pointed] = [page.locator(".plane"), page.locator(".pointed")];
  await assertOnStage(page.locator(".study"));
  assert.match(await pointed.textContent(), /Γ = 1\.05, error bound δ̄ = 0\.0025.*needs 24 measurements/);
  const { x, y, width, height } = await plane.boundingBox();
  await page.mouse.move(x + 0.9 * width, y + 0.3 * height);
  await pointed.getByText(/misses: after 28 measurements/).waitFor();

  await plane.focus();
  for (const key of ["Home", ...Array(6).fill("Shift+ArrowDown"), "Enter"]) await page.keyboard.press(key);
  await page.getByRole("button", { name: "Back to the study" }).and(page.locator(":focus")).waitFor();
  await settled(page);
  assert.match(await page.locator(".score").textContent(), /within 0\.0025.*Kernel\s*24/s);
  await page.keyboard.press("Enter");
  await plane.and(page.locator(":focus")).waitFor();

  await press(page, "Export");
  const lines = String(await download(page, "Every run (CSV)")).trim().split("\n");
  assert.equal(lines.length, 1 + 2 * 25 * 25);
  assert.match(lines[1], /^1\.05,0\.0025,1,kernel,24,0\.0025,true,/);
  await page.keyboard.press("Escape");
  await page.emulateMedia({ media: "print" });
  await page.locator(".sheet svg").getByText("measurements to stay within 0.0025").waitFor();
}, { open });

test("JavaScript sweeps as the command does", async () => {
  const { sweep } = await import(pathToFileURL(join(dist, "node.mjs")));
  const rows = await sweep({}, { vary: { "controller.delta": [0.0025, 0.01], "controller.start[0]": "-2:2:2" }, controllers: ["standard", "nelder-mead"] });
  assert.equal(rows.length, 8);
  const standard = rows.filter((row) => row.controller === "standard" && row["controller.start[0]"] === -2);
  assert.deepEqual(standard.map(({ measurements, tolerance, seed }) => [measurements, tolerance, seed]), [[68, 0.0025, 1], [68, 0.0025, 1]]);
  await assert.rejects(sweep({}, { vary: { "controller.gamma": "1:2:1000", "controller.wait": "1:2:1000" } }), /a study may have/);
  await assert.rejects(sweep({}, { vary: { gamma: [1] } }), /controller\.gamma/);
});
