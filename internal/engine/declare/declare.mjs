// Writes the page's type declarations from the Go structs. With --check it only fails if they are stale.
import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { compile } from "json-schema-to-typescript";

const COMMAND = "node internal/engine/declare/declare.mjs";
const root = fileURLToPath(new URL("../../..", import.meta.url));

/** Refers to types by name, so that each is declared once, whichever file holds it. Go's `any` becomes `unknown`. */
function byName(_, schema) {
  if (schema?.$ref) return { tsType: schema.$ref.split("/").at(-1), description: schema.description };
  return schema?.description && Object.keys(schema).length === 1 ? { ...schema, tsType: "unknown" } : schema;
}

const { formats, definitions } = JSON.parse(execFileSync("go", ["run", "./internal/engine/declare"], { cwd: root, encoding: "utf8" }), byName);

async function declare(names) {
  const options = { bannerComment: "", style: { printWidth: 140, bracketSpacing: true } };
  const declarations = await Promise.all(names.map((name) => compile(definitions[name], name, options)));
  return declarations.join("\n").replaceAll(/\/\*\*\n +\* (.*)\n +\*\//g, "/** $1 */").replaceAll(/interface (\w+) \{\}/g, "type $1 = Record<string, never>;");
}

const calls = await declare(Object.keys(definitions).filter((name) => !formats.includes(name)));
const code = calls.replaceAll(/\/\*\*.*?\*\//gs, "");
const imported = formats.filter((name) => new RegExp(`\\b${name}\\b`).test(code));
const files = {
  "formats.d.ts": `// The scenario and trace formats. The scenario, trace and parameter pages in docs/reference explain every field.\n\n${await declare(formats)}`,
  "calls.d.ts": `// The engine's requests and replies.\nimport type {\n${imported.map((name) => `  ${name},\n`).join("")}} from "./formats";\n\n${calls}`,
};

for (const [name, declarations] of Object.entries(files)) {
  const path = join(root, "site/src", name);
  const content = `// Code generated from the Go structs by \`${COMMAND}\`. DO NOT EDIT.\n${declarations}`;
  if (!process.argv.includes("--check")) writeFileSync(path, content);
  else if (readFileSync(path, "utf8") !== content) {
    console.error(`site/src/${name} is stale. Run: ${COMMAND}`);
    process.exitCode = 1;
  }
}
