// What internal/sitebuild supplies.

declare const BUILD: {
  readonly files: Readonly<Record<string, { size: number; hash: string }>>;
  readonly workerSource: string;
  readonly styles: string;
  readonly parameters: readonly import("./model/catalogue").Parameter[];
  readonly presets: Readonly<Record<string, import("./model/catalogue").Preset>>;
  readonly lessonTitles: Readonly<Record<string, string>>;
};

/** The toolchain's wasm_exec.js, which defines Go. */
declare module "go-runtime";

declare class Go {
  importObject: WebAssembly.Imports;
  run(instance: WebAssembly.Instance): Promise<void>;
}
