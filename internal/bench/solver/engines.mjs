// Builds the Go half of the benchmark and starts it, natively and as WebAssembly.
import { execFileSync, spawn } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import process from "node:process";
import { createInterface } from "node:readline";
import { pathToFileURL } from "node:url";

function go(args, env = {}) {
  return execFileSync("go", args, { cwd: import.meta.dirname, env: { ...process.env, ...env }, encoding: "utf8" }).trim();
}

/** Returns `wasm` and `native`, which each answer a request, and `stop`. */
export async function startEngines() {
  const folder = mkdtempSync(join(tmpdir(), "kbesc-bench-"));
  process.on("exit", () => rmSync(folder, { recursive: true, force: true }));
  go(["build", "-o", join(folder, "native"), "."]);
  go(["build", "-o", join(folder, "solver.wasm"), "."], { GOOS: "js", GOARCH: "wasm" });

  await import(pathToFileURL(join(go(["env", "GOROOT"]), "lib/wasm/wasm_exec.js")).href);
  const runtime = new globalThis.Go();
  const { instance } = await globalThis.WebAssembly.instantiate(readFileSync(join(folder, "solver.wasm")), runtime.importObject);
  void runtime.run(instance);

  const child = spawn(join(folder, "native"), { stdio: ["pipe", "pipe", "inherit"] });
  const replies = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  return {
    version: go(["env", "GOVERSION"]),
    wasm: async (request) => JSON.parse(globalThis.respond(JSON.stringify(request))),
    native: async (request) => {
      child.stdin.write(JSON.stringify(request) + "\n");
      return JSON.parse((await replies.next()).value);
    },
    stop: () => child.stdin.end(),
  };
}
