// The package's entry point in Node.
import { readFile } from "node:fs/promises";
import { gunzipSync } from "node:zlib";
import { createApi } from "./runtime/api";

export const { run, sweep, createController } = createApi(async () => WebAssembly.compile(gunzipSync(await readFile(new URL("./engine.wasm.gz", import.meta.url)))));
