// Starts the engine's Go program, in a worker, a page or Node.
import { createGo } from "go-runtime";
import type { Answer } from "../model/answer";

export type EngineFunction = (method: string, json: string, bytes?: Uint8Array) => Answer;

/** Does the part of starting that cannot be done at once, and returns the rest. */
export async function prepareEngine(module: WebAssembly.Module): Promise<() => EngineFunction> {
  // All that Go sees of JavaScript. The host's global object stays as it is.
  const scope = { Array, Date, Object, TextDecoder, TextEncoder, Uint8Array, console, crypto, performance, kbescEngine: undefined as EngineFunction | undefined };
  const go = createGo(scope);
  const instance = await WebAssembly.instantiate(module, go.importObject);
  return () => {
    if (!scope.kbescEngine) void go.run(instance);
    if (!scope.kbescEngine) throw new Error("the engine did not start");
    return scope.kbescEngine;
  };
}

export const startEngine = async (module: WebAssembly.Module): Promise<EngineFunction> => (await prepareEngine(module))();
