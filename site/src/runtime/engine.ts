import { type Answer, EngineLost, type Method, type ReplyOf, type RequestOf, encode, open } from "../model/answer";
import type { Engine } from "../model/runner";
import { Signal } from "../model/signal";
import { loadEngine } from "./assets";
import type { FromWorker, ToWorker } from "./worker";

/** A worker that is free confirms a call at once. One that stays silent this long is dead. */
const SILENCE_MS = 5000;

/** Work that ends sooner than this is not mentioned. */
export const SLOW_MS = 400;

/** The engine in a worker of its own, which starts when first called and again after any loss. */
export class WorkerEngine implements Engine {
  readonly slowed = new Signal<boolean>();
  #worker?: Worker;
  #queue: Promise<unknown> = Promise.resolve();
  #calls = new AbortController();
  #abort?: (reason: Error) => void;

  call<M extends Method>(method: M, request: RequestOf<M>, bytes?: Uint8Array): Promise<ReplyOf<M>> {
    const message = { method, json: encode(request), bytes };
    const { signal } = this.#calls;
    const result = this.#queue.then(() => (signal.aborted ? Promise.reject(signal.reason) : this.#send(message))).then(open<ReplyOf<M>>);
    this.#queue = result.catch(() => undefined);
    return result;
  }

  /** Ends the worker, even in the middle of a call, which then fails with the reason. */
  stop(reason: Error = new EngineLost("the engine was stopped")): void {
    this.#worker?.terminate();
    this.#worker = undefined;
    this.#abort?.(reason);
  }

  cancel(reason: Error): void {
    this.#calls.abort(reason);
    this.#calls = new AbortController();
    this.stop(reason);
  }

  /** Ends the worker once the calls made so far are answered. */
  rest(): void {
    this.#queue = this.#queue.then(() => this.stop());
  }

  async #start(): Promise<Worker> {
    const { module, workerAddress } = await loadEngine();
    const worker = new Worker(workerAddress, { name: "kbesc engine" });
    worker.onerror = (event) => {
      event.preventDefault();
      this.stop(new EngineLost(`The engine's worker failed: ${event.message || "a content security policy may forbid worker-src blob:"}`));
    };
    worker.postMessage({ module } satisfies ToWorker);
    return worker;
  }

  async #send(message: ToWorker): Promise<Answer> {
    const worker = (this.#worker ??= await this.#start());
    let timer = setTimeout(() => this.stop(new EngineLost("The engine's worker does not answer.")), SILENCE_MS);
    try {
      return await new Promise<Answer>((resolve, reject) => {
        this.#abort = reject;
        worker.onmessage = ({ data }: MessageEvent<FromWorker>) => {
          if (data === "heard") {
            clearTimeout(timer);
            timer = setTimeout(() => this.slowed.emit(true), SLOW_MS);
          } else if ("lost" in data) this.stop(new EngineLost(data.lost));
          else resolve(data);
        };
        worker.postMessage(message);
      });
    } finally {
      clearTimeout(timer);
      this.slowed.emit(false);
      this.#abort = undefined;
    }
  }
}
