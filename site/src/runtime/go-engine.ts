// Starts the engine's Go program, in a worker, a page or Node.
import { createGo } from "go-runtime";
import type { Answer } from "../model/answer";

/** Go has exited, or was interrupted and cannot be trusted. Every later call throws the same. */
export class EngineCrashed extends Error {}

export type EngineFunction = (method: string, json: string, bytes?: Uint8Array) => Answer;

/** Does the part of starting that cannot be done at once. The first call does the rest. */
export async function startEngine(module: WebAssembly.Module): Promise<EngineFunction> {
  // All that Go sees of JavaScript. The host's global object stays as it is.
  const scope = { Array, Date, Object, TextDecoder, TextEncoder, Uint8Array, console, crypto, performance, kbescEngine: undefined as EngineFunction | undefined };
  const go = createGo(scope);
  const instance = await WebAssembly.instantiate(module, go.importObject);
  let crash: EngineCrashed | undefined;
  return (...call) => {
    if (crash) throw crash;
    try {
      if (!scope.kbescEngine) go.run(instance).catch(() => undefined);
      const answer = scope.kbescEngine?.(...call);
      if (!answer) throw new Error("its program ended");
      return answer;
    } catch (cause) {
      throw (crash = new EngineCrashed(`The engine crashed: ${cause instanceof Error ? cause.message : String(cause)}`, { cause }));
    }
  };
}
