// What the lessons conclude is tested without a browser, in model/lessons.test.mjs.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { onFigure, root, seek, settled, traceOf } from "./harness.mjs";
import { pageTest, press, site, useBrowser, visit } from "./suite.mjs";

useBrowser();

pageTest("lesson 5 stops on the first false step, and answers there", async (page) => {
  assert.ok(await page.locator(".task").isHidden(), "the task waits for a prediction");
  await page.getByRole("radio").last().check();
  await page.getByLabel("Speed").selectOption("16");
  await press(page, "Move the cost");
  await page.locator(".answer.given").waitFor();
  const first = (await traceOf(page)).updates.find(({ audit }) => audit.falseCertificate).update;
  assert.deepEqual(await onFigure(page, ({ position, playing }) => [position, playing]), [first, false]);
  assert.match(await page.locator(".answer").textContent(), new RegExp(`You predicted it. Update ${first} was certified`));
}, { open: "?lesson=5-promise" });

pageTest("a teacher's lesson is a file, and its text stays text", async (page) => {
  const first = JSON.parse(readFileSync(join(root, "site/lessons/1-dither.json"), "utf8"));
  site.pages.set("/mine.json", { body: JSON.stringify({ ...first, title: "<b>Mine</b>", outcomes: [{ confirms: 2, text: "It took <i>{measurements}</i>." }] }) });
  await visit(page, `${site.url}?lesson=/mine.json`);
  assert.equal(await page.locator(".lesson h2").textContent(), "<b>Mine</b>");
  await page.getByRole("radio").first().check();
  await seek(page, 12);
  assert.equal(await page.locator(".answer").textContent(), "The answer is “24”. It took <i>48</i>.");
}, { open: false });

pageTest("a double click opens the list, and goes on by one lesson", async (page) => {
  const twice = (name) => page.getByRole("button", { name }).dblclick({ delay: 150 }).then(() => settled(page));
  await twice("Lessons");
  await press(page, "The worst function that fits");
  await twice("Next:");
  assert.equal(await page.locator(".lesson h2").textContent(), "4. The published result");
});
