import type { ControllerKind, End, Scenario, Trace, Update } from "../formats";
import { EngineLost } from "../runtime/answer";
import { Engine } from "../runtime/engine";

/** How long the engine computes before it answers, and so how soon a stale run can be dropped. */
const SLICE_MS = 25;

export interface Quantity {
  name: string;
  unit?: string;
}

export interface PlantInfo {
  title: string;
  about: string;
  inputs: Quantity[];
  output: Quantity;
  view?: [number, number][];
  kick?: number[];
}

export interface Racer {
  kind: ControllerKind;
  /** Measurements made by the end of each update. */
  measurements: number[];
  /** The update from which it stays as good as the standard controller ends; 0 if there is none. */
  arrival: number;
}

interface Loaded {
  /** The draft with every default filled in. */
  scenario: Trace["scenario"];
  /** The same plant with nothing else chosen. */
  defaults: Trace["scenario"];
  plant: PlantInfo;
}

/** A run, as far as it has been computed. */
export interface Run extends Loaded {
  id: number;
  draft: Scenario;
  everyController: boolean;
  updates: Update[];
  race: Racer[];
  end?: End;
  /** Its end is only where the computation was given up. */
  cutShort?: boolean;
}

/** Computes runs in the engine. A run is a pure function of its scenario, so a lost one is computed again. */
export class Runner {
  readonly engine = new Engine();
  #lastId = 0;

  /** Starts a run. The engine drops every other but the one to keep. */
  async load(draft: Scenario, everyController: boolean, keep?: Run): Promise<Run> {
    const id = ++this.#lastId;
    const loaded = await this.call<Loaded>("load", { id, keep: keep?.id, scenario: draft, everyController });
    return { ...loaded, id, draft, everyController, updates: [], race: [] };
  }

  async advance(run: Run): Promise<void> {
    const slice = await this.ask<Pick<Run, "updates" | "race" | "end">>(run, "advance", { known: run.updates.length, milliseconds: SLICE_MS });
    for (const update of slice.updates) run.updates.push(update);
    run.race = slice.race;
    run.end = slice.end;
  }

  /** Calls a method that needs no run, a second time if the worker died. */
  call<T>(method: string, parameters: unknown, bytes?: Uint8Array): Promise<T> {
    return this.#twice(() => this.engine.call<T>(method, parameters, bytes));
  }

  /** Calls a method on a run. */
  ask<T>(run: Run, method: string, parameters: object = {}): Promise<T> {
    const { id, draft, everyController } = run;
    return this.#twice(
      () => this.engine.call<T>(method, { id, ...parameters }),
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
