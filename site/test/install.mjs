// Installs the npm package outside the checkout, and uses it.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { cpSync, existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { before } from "node:test";
import { pathToFileURL } from "node:url";
import { root } from "./harness.mjs";
import { assertNear, folder, scratch } from "./suite.mjs";

export const copy = join(scratch, "repository");
export const run = (cwd, program, args, env) => execFileSync(program, args, { cwd, encoding: "utf8", stdio: "pipe", env: { ...process.env, ...env } });

// A repository of the working tree as it is now, committed or not.
before(() => {
  const ignored = ["node_modules", "site/hosts/node_modules", "dist", ".git"].map((name) => join(root, name));
  cpSync(root, copy, { recursive: true, filter: (path) => !ignored.includes(path) });
  const git = (...args) => run(copy, "git", ["-c", "user.name=test", "-c", "user.email=test@example.com", "-c", "commit.gpgsign=false", ...args]);
  git("init", "-q");
  git("add", "-A");
  git("commit", "-qm", "Test");
});

export function assertInstalls(name, args, env) {
  const project = folder(name, {
    "package.json": '{"type": "module"}',
    "tune.mjs": readFileSync(join(root, "site/examples/tune.mjs")),
    "run.mjs": `import { run, createController } from "kbesc";
      const controller = await createController({ inputs: 3 });
      const refusals = [() => run({ controller: { gamma: NaN } }), async () => controller.tell(1), async () => (controller.ask(), controller.tell(NaN))];
      const messages = [];
      for (const refusal of refusals) messages.push(await refusal().catch((error) => error.message));
      console.log(JSON.stringify([(await run({})).updates[2].mu, ...messages]));`,
    "typed.ts": `import { run, type Trace } from "kbesc";
      import "kbesc/element";
      export const ready: Promise<void> = document.createElement("kb-esc").ready;
      export const trace: Trace = await run({ controller: { kind: "probing" } });
      // @ts-expect-error: the types must be real ones
      await run({ controller: { kind: "guessing" } });`,
  });
  run(project, "npm", ["install", "--no-audit", "--no-fund", "--prefer-offline", ...args], env);
  const [mu, ...messages] = JSON.parse(run(project, "node", ["run.mjs"]));
  assertNear(mu, 14.12, 0.01, "the first gain");
  [/controller\.gamma/, /ask/i, /finite/].forEach((pattern, i) => assert.match(messages[i], pattern));
  const [, count, ...best] = /after (\d+) measurements: (.*), (.*)/.exec(run(project, "node", ["tune.mjs"])).map(Number);
  assert.ok(count < 20);
  assertNear(best, [215, 21], 5, "the example's result");
  run(project, join(root, "node_modules/.bin/tsc"), ["--strict", "--noEmit", "--module", "nodenext", "--target", "es2022", "typed.ts"]);
  const notices = readFileSync(join(project, "node_modules/kbesc/dist/NOTICES.txt"), "utf8");
  for (const credit of ["The FreeType Project", "ebiten", "gonum", "Bigelow"]) assert.ok(notices.includes(credit), credit);
  assert.ok(existsSync(join(project, "node_modules/kbesc/dist/kbesc.js")));
}

/** Runs the command that the manual prints. */
export function assertInstallsFromGit(name, env) {
  const [, flags] = /^npm install (.*)git\+file:/m.exec(readFileSync(join(root, "docs/reference/javascript.md"), "utf8"));
  assertInstalls(name, [...flags.split(" ").filter(Boolean), `git+${pathToFileURL(copy)}`], env);
}
