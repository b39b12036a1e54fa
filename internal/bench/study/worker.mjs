// Runs a Go program as WebAssembly, calls its global functions, and reports the processor time of each call.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { pathToFileURL } from "node:url";

const [module, goRoot] = process.argv.slice(2);

const started = import(pathToFileURL(join(goRoot, "lib/wasm/wasm_exec.js")).href).then(async () => {
  const runtime = new globalThis.Go();
  const { instance } = await globalThis.WebAssembly.instantiate(readFileSync(module), runtime.importObject);
  void runtime.run(instance);
});

process.on("message", async ({ name, args }) => {
  await started;
  const before = process.cpuUsage();
  const answer = globalThis[name](...args);
  const { user, system } = process.cpuUsage(before);
  process.send({ answer: answer.json ? { json: answer.json } : answer, milliseconds: (user + system) / 1e3 });
});
process.on("disconnect", () => process.exit());
