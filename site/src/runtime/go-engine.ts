// Starts the engine's Go program, in a worker or in Node.
import "go-runtime";

/** An engine's answer: JSON with a value or an error, and for a scene its packed shapes. */
export interface Answer {
  json: string;
  bytes?: Uint8Array<ArrayBuffer>;
}

export type EngineFunction = (method: string, json: string, bytes?: Uint8Array) => Answer;

declare global {
  var kbescEngine: EngineFunction | undefined;
}

export async function startEngine(module: WebAssembly.Module): Promise<EngineFunction> {
  const go = new Go();
  void go.run(await WebAssembly.instantiate(module, go.importObject));
  const engine = globalThis.kbescEngine;
  delete globalThis.kbescEngine;
  if (!engine) throw new Error("the engine did not start");
  return engine;
}
