// The JavaScript API for a page or a worker that imports it by its address, without a bundler.
import { createApi } from "./runtime/api";
import { NOT_INTACT, checksum } from "./runtime/intact";
import { unpack } from "./runtime/unpack";

export const { run, sweep, createController } = createApi(async () => {
  const response = await fetch(new URL("./engine.wasm.gz", import.meta.url));
  if (!response.ok) throw new Error(`Could not load engine.wasm.gz: the server answered ${response.status}`);
  const code = await unpack(await response.blob());
  if (checksum(code) === BUILD.engineChecksum) return WebAssembly.compile(code);
  // A reload would take both from the browser's cache again.
  await Promise.allSettled([response.url, import.meta.url].map(async (url) => (await fetch(url, { cache: "reload" })).blob()));
  throw new Error(`Could not load engine.wasm.gz: ${NOT_INTACT}`);
});
