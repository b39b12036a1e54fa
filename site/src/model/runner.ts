import type { LoadReply, Standing } from "../calls";
import type { Scenario } from "../formats";
import { EngineLost, type Method, type ReplyOf, type RequestOf } from "./answer";
import type { Signal } from "./signal";

/** How long the engine computes before it answers, and so how soon a stale run can be dropped. */
const SLICE_MS = 25;

/** The Go engine, wherever it runs. It answers calls in their order. */
export interface Engine {
  /** A call has been under way for long enough to mention, or no longer is. */
  readonly slowed: Signal<boolean>;
  call<M extends Method>(method: M, request: RequestOf<M>, bytes?: Uint8Array): Promise<ReplyOf<M>>;
  /** Fails the call under way, and those that wait their turn, or they would start the work again. */
  cancel(reason: Error): void;
}

export type Racer = Standing;

/** The methods that are called on a run. */
type RunMethod = { [M in Method]: RequestOf<M> extends { id: number } ? M : never }[Method];

/** A run, as far as it has been computed. */
export interface Run extends LoadReply {
  id: number;
  draft: Scenario;
  everyController: boolean;
  /** Its end is only where the computation was given up. */
  cutShort?: boolean;
}

/** Computes runs in the engine. A run is a pure function of its scenario, so a lost one is computed again. */
export class Runner {
  #lastId = 0;

  constructor(readonly engine: Engine) {}

  /** Starts a run, with its first slice. The engine drops every other but the one to keep. */
  async load(draft: Scenario, everyController: boolean, keep?: Run): Promise<Run> {
    const id = ++this.#lastId;
    const loaded = await this.call("load", { id, keep: keep?.id, scenario: draft, everyController, milliseconds: SLICE_MS });
    return { ...loaded, id, draft, everyController };
  }

  async advance(run: Run): Promise<void> {
    const { updates, ...rest } = await this.ask(run, "advance", { known: run.updates.length, milliseconds: SLICE_MS });
    for (const update of updates) run.updates.push(update);
    Object.assign(run, rest);
  }

  /** Calls a method that needs no run, a second time if the worker died. */
  call<M extends Method>(method: M, request: RequestOf<M>, bytes?: Uint8Array): Promise<ReplyOf<M>> {
    return this.#twice(() => this.engine.call(method, request, bytes));
  }

  /** Calls a method on a run. */
  ask<M extends RunMethod>(run: Run, method: M, request: Omit<RequestOf<M>, "id">, bytes?: Uint8Array): Promise<ReplyOf<M>> {
    const { id, draft, everyController } = run;
    return this.#twice(
      () => this.engine.call(method, { id, ...request } as RequestOf<M>, bytes),
      () => this.engine.call("load", { id, keep: this.#lastId, scenario: draft, everyController, replay: run.updates.length, whole: !!run.end && !run.cutShort }),
    );
  }

  async #twice<T>(attempt: () => Promise<T>, recover?: () => Promise<unknown>): Promise<T> {
    try {
      return await attempt();
    } catch (error) {
      if (!(error instanceof EngineLost)) throw error;
      await recover?.();
      return attempt();
    }
  }
}
