// The package's entry point in a browser or a worker. Bundlers follow the URL below and copy the file.
import { createApi } from "./runtime/api";
import { unpack } from "./runtime/unpack";

export const { run, createController } = createApi(async () => {
  const response = await fetch(new URL("./engine.wasm.gz", import.meta.url));
  if (!response.ok) throw new Error(`Could not load engine.wasm.gz: the server answered ${response.status}`);
  return WebAssembly.compile(await unpack(await response.blob()));
});
