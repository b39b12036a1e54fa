// The worker's whole program: it passes calls to the engine, one at a time.
import type { Answer } from "../model/answer";
import { asError } from "../model/signal";
import { type EngineFunction, startEngine } from "./go-engine";

export type ToWorker = { module: WebAssembly.Module } | { method: string; json: string; bytes?: Uint8Array };
export type FromWorker = "heard" | Answer | { lost: string };

const post = (message: FromWorker, transfer: Transferable[] = []) => self.postMessage(message, { transfer });
let engine: Promise<EngineFunction>;

self.onmessage = async ({ data }: MessageEvent<ToWorker>) => {
  if ("module" in data) {
    engine = startEngine(data.module);
    return;
  }
  post("heard");
  try {
    const answer = (await engine)(data.method, data.json, data.bytes);
    post(answer, answer.bytes ? [answer.bytes.buffer] : []);
  } catch (error) {
    post({ lost: asError(error).message });
  }
};
