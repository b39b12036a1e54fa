// The package's entry point under a bundler. Every bundler follows an import, whereas some lose a file that is named by its URL.
import { fromBase64 } from "./model/bytes";
import { createApi } from "./runtime/api";
import { unpack } from "./runtime/unpack";

export const { run, sweep, createController } = createApi(async () => {
  const { default: files } = await import("bundled-engine");
  return WebAssembly.compile(await unpack(new Blob([fromBase64(files["engine.wasm.gz"])])));
});
