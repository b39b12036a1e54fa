// What internal/sitebuild supplies.

declare const BUILD: {
  /** The two WebAssembly modules, with the checksums of their files. */
  readonly modules: Readonly<Record<import("./runtime/assets").ModuleName, { size: number; unpacked: number; checksum: string }>>;
  /** The checksums of what engine.wasm.gz and lessons.json.gz hold. */
  readonly engineChecksum: string;
  readonly lessonsChecksum: string;
  /** It changes with any file. */
  readonly version: string;
  /** A packed text, in JSON. */
  readonly workerSource: string;
  readonly styles: import("./model/packed").PackedText;
};

/** Defined only in "kbesc/element": it imports a module that holds this file, and perhaps others. */
declare const kbescImport: ((name: string) => Promise<{ default: import("./runtime/delivery").Files }>) | undefined;

/** All that kbesc.js shares with extras.js. */
declare module "shared-code";

/** The toolchain's wasm_exec.js, in a function. What it would add to the global object goes into `scope`, which is Go's js.Global(). */
declare module "go-runtime" {
  export function createGo(scope: object): { importObject: WebAssembly.Imports; run(instance: WebAssembly.Instance): Promise<void> };
}

/** The engine as a module of its own, which is left for the user's bundler to follow. */
declare module "bundled-engine" {
  const files: { "engine.wasm.gz": string };
  export default files;
}
