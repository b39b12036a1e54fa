// Makes a study's runs on several engines, coarse ones first.
import type { PlanReply, RowResult, Study, StudyRequest, StudyResult } from "../../calls";
import { EngineLost } from "../answer";
import type { Engine } from "../runner";
import { Cancelled } from "../session";
import { Signal, asError } from "../signal";

/** How long an engine computes before it answers, and the most rows that it is offered. */
const SLICE = { milliseconds: 40, rows: 16, coarseRows: 2 };
/** A stale study may finish its coarse pass within this time, or a moving slider would never show anything. */
const PATIENCE_MS = 400;
/** Results are reported this often, since each report is a new picture. */
const REPORT_MS = 150;

export interface Order {
  request: StudyRequest;
  /** It is the same for requests that have the same results. */
  key: string;
}

/** A study and its results so far. */
export interface Sheet extends Order {
  study: Study;
  /** In the order in which they came. */
  results: RowResult[];
  /** The number of runs in all, and in the first pass. */
  runs: number;
  coarse: number;
  waiting: number[];
}

export function sheetOf(order: Order, { study, passes }: PlanReply): Sheet {
  const waiting = passes.flat();
  // A map shows only the first controller, which comes first.
  const coarse = passes[0]?.filter((row) => study.axes.length === 1 || row % study.controllers.length === 0).length ?? 0;
  return { ...order, study, results: [], runs: waiting.length, coarse, waiting };
}

const crashed = (error: Error): StudyResult => ({ reached: false, failure: error.message, falseCertificates: 0, certifiedSteps: 0, violations: 0, worstExcess: 0 });

export class Survey {
  readonly changed = new Signal();
  /** The last that had enough to draw. */
  shown?: Sheet;
  /** Why the engine refused the last order. */
  refusal?: Error;
  /** The reader has stopped it. A new order starts it again. */
  cancelled = false;
  #paused = false;
  #wanted?: Order;
  #current?: Sheet;
  #work?: Promise<void>;
  #began = 0;
  #reported = 0;

  constructor(private readonly engines: Engine[]) {}

  get wanted(): Order | undefined {
    return this.#wanted;
  }

  get busy(): boolean {
    return !!this.#work;
  }

  /** Whether the sheet on show is that of the last order. */
  get upToDate(): boolean {
    return !!this.shown && this.shown.key === this.#wanted?.key;
  }

  /** The part of the last order that is done, from 0 to 1. */
  get progress(): number {
    const sheet = this.#current;
    return sheet && sheet.key === this.#wanted?.key ? sheet.results.length / sheet.runs : 0;
  }

  order(order: Order): void {
    if (order.key === this.#wanted?.key) return;
    this.#wanted = order;
    this.cancelled = false;
    this.refusal = undefined;
    // One run may take long, and only ending its worker stops it.
    const stale = this.#current;
    if (this.busy) setTimeout(() => stale && this.#current === stale && this.#isStale(stale) && this.#interrupt(), 2 * PATIENCE_MS);
    this.#start();
  }

  cancel(): void {
    this.cancelled = true;
    this.#interrupt();
    this.changed.emit();
  }

  resume(): void {
    this.cancelled = false;
    this.#start();
  }

  /** While nobody looks, it gives up its workers and keeps its results. */
  pause(paused: boolean): void {
    if (paused === this.#paused) return;
    this.#paused = paused;
    if (paused) this.#interrupt();
    else this.#start();
  }

  async settled(): Promise<void> {
    while (this.#work) await this.#work;
  }

  #interrupt(): void {
    for (const engine of this.engines) engine.cancel(new Cancelled());
  }

  #isStale(sheet: Sheet): boolean {
    return sheet.key !== this.#wanted?.key;
  }

  get #halted(): boolean {
    return this.cancelled || this.#paused || !!this.refusal;
  }

  #start(): void {
    if (this.#work || this.#halted || !this.#wanted || this.progress === 1) return;
    this.#work = this.#round(this.#wanted).finally(() => {
      this.#work = undefined;
      this.#start();
      this.changed.emit();
    });
    this.changed.emit();
  }

  async #round(order: Order): Promise<void> {
    try {
      if (order.key !== this.#current?.key) this.#current = sheetOf(order, await (this.engines[0] as Engine).call("study.plan", order.request));
      const sheet = this.#current;
      this.#began = performance.now();
      const failures = await Promise.all(this.engines.map((engine) => this.#serve(engine, sheet).catch(asError)));
      if (sheet.results.length > 0 && !this.#isStale(sheet)) this.shown = sheet;
      const failure = failures.find((error) => error && !(error instanceof Cancelled));
      if (failure) throw failure;
    } catch (error) {
      if (!(error instanceof Cancelled) && order === this.#wanted) this.refusal = asError(error);
    }
  }

  async #serve(engine: Engine, sheet: Sheet): Promise<undefined> {
    const showable = () => sheet.results.length >= sheet.coarse || performance.now() - this.#began > PATIENCE_MS;
    for (let losses = 0; sheet.waiting.length > 0 && !this.#halted && !(this.#isStale(sheet) && showable()); ) {
      const fairShare = Math.ceil(sheet.waiting.length / this.engines.length);
      const rows = sheet.waiting.splice(0, losses ? 1 : Math.min(sheet.results.length < sheet.coarse ? SLICE.coarseRows : SLICE.rows, fairShare));
      let results: StudyResult[] = [];
      try {
        results = await engine.call("study.run", { study: sheet.request, rows, milliseconds: SLICE.milliseconds });
        losses = 0;
      } catch (error) {
        // A run that kills its engine again, when tried alone, has failed. If the next does too, it is the engine that cannot work.
        if (!(error instanceof EngineLost) || ++losses > 3) throw error;
        if (losses === 2) results = [crashed(error)];
      } finally {
        sheet.waiting.unshift(...rows.slice(results.length));
      }
      sheet.results.push(...results.map((result, i) => ({ row: rows[i] as number, result })));
      if (sheet.results.length > 0 && showable()) this.#report(sheet);
    }
  }

  #report(sheet: Sheet): void {
    if (this.shown === sheet && performance.now() - this.#reported < REPORT_MS) return;
    this.shown = sheet;
    this.#reported = performance.now();
    this.changed.emit();
  }
}
