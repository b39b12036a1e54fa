// Builds and opens the manual's recipes for site generators, as they are printed.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { assertWorks, guestTest, recipe, withSite } from "../test/guest.mjs";
import { onFigure, root, settled } from "../test/harness.mjs";
import { useBrowser, visit } from "../test/suite.mjs";
import { project, run, tools, withServer } from "./project.mjs";

useBrowser();

const [link] = JSON.parse(readFileSync(join(root, "site/test/testdata/c5fb5c9/links.json"), "utf8"));

async function assertBuilt(page, origins, built, path) {
  await withSite(origins, { "/project/": built }, async ({ origin }) => {
    await visit(page, `${origin}/project/${path}`);
    await assertWorks(page);
  });
}

guestTest("Sphinx", async (page, origins) => {
  const path = project("sphinx", "_static/kbesc", {
    "conf.py": recipe("Sphinx"),
    "index.rst": "Home\n====\n\n.. toctree::\n\n   guide/tuning\n",
    "guide/tuning.rst": `Tuning\n======\n\n${recipe("Sphinx", 1)}`,
  });
  await run(path, "sphinx-build", "-qW", ".", "_build");
  await assertBuilt(page, origins, join(path, "_build"), "guide/tuning.html");
});

guestTest("Hugo", async (page, origins) => {
  const path = project("hugo", "static/kbesc", {
    "config.toml": 'baseURL = "/project/"\n',
    "layouts/_default/single.html": '<!doctype html><meta charset="utf-8">{{ .Content }}',
    "layouts/shortcodes/kbesc.html": recipe("Hugo"),
    "content/guide/tuning.md": `---\ntitle: Tuning\n---\n${recipe("Hugo", 1)}`,
  });
  await run(path, "hugo", "--quiet");
  await assertBuilt(page, origins, join(path, "public"), "guide/tuning/");
});

/** Such a server redirects /kbesc/index.html to /kbesc, and drops any query as it does so. */
async function assertCleanUrlsLoseNothing(page, origin) {
  await visit(page, `${origin}/kbesc/index.html${link.hash}`);
  assert.deepEqual(await onFigure(page, ({ position, scenario }) => [position, scenario.updates]), [9, 14]);
  assert.equal(await page.evaluate(() => getComputedStyle(document.body).marginTop), "0px", "the page has its styles");
  await visit(page, `${origin}/kbesc/index.html#lesson=3-worst`);
  assert.equal(await onFigure(page, ({ scenario }) => scenario.updates), 3);

  for (const tag of [recipe("In an iframe"), recipe("In an iframe").replace("#", "?")]) {
    await page.goto(`${origin}/kbesc/NOTICES.txt`);
    await page.evaluate((tag) => (document.body.innerHTML = tag), tag.replace("kbesc/", "/kbesc/"));
    const frame = page.frameLocator("body > iframe");
    await settled(frame);
    assert.equal(await onFigure(frame, ({ scenario }) => scenario.events.length), 1, tag);
  }
}

guestTest("Docusaurus, and its server", async (page, origins) => {
  const docusaurus = "@docusaurus/core/bin/docusaurus.mjs";
  const path = project("docusaurus", "static/kbesc", {
    "package.json": "{}",
    "docusaurus.config.js": `export default {
      title: "Test", url: "https://example.com", baseUrl: "/", plugins: ["@docusaurus/plugin-content-pages"], themes: ["@docusaurus/theme-classic"],
      ${recipe("Docusaurus")}};`,
    "src/pages/index.mdx": "# Home\n\n[Tuning](/guide/tuning)\n",
    "src/pages/guide/tuning.mdx": `# Tuning\n\n${recipe("Docusaurus", 1)}`,
  });
  await run(path, process.execPath, join(tools, docusaurus), "build", "--no-minify");
  await withServer(origins, path, (port) => [docusaurus, "serve", "--no-open", "--host", "127.0.0.1", "--port", port], async (origin) => {
    await visit(page, `${origin}/guide/tuning`);
    await assertWorks(page);
    await page.goto(origin);
    await page.getByRole("link", { name: "Tuning" }).click();
    await assertWorks(page);
    await assertCleanUrlsLoseNothing(page, origin);
  });
}, { expected: /404/ });

guestTest("npx serve", async (page, origins) => {
  const path = project("serve", "kbesc", {});
  await withServer(origins, path, (port) => ["serve/build/main.js", "--no-clipboard", "--listen", `tcp://127.0.0.1:${port}`], (origin) => assertCleanUrlsLoseNothing(page, origin));
}, { expected: /404/ });
