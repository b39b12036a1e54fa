import type { Scenario } from "../formats";
import { InputError } from "./answer";
import { identified } from "./identity";
import type { Run, Runner } from "./runner";
import { Signal, asError } from "./signal";

/** A stale run may finish within this time, or a moving slider would never show anything. */
const PATIENCE_MS = 120;
const MOST_UNDOS = 200;

export class Cancelled extends Error {}

export interface Edit {
  draft: Scenario;
  /** Edits of one gesture in a row are undone together. */
  gesture?: unknown;
  /** Where to be once it shows; Infinity is the end. Without it, the position stays. */
  position?: number;
  /** Leaves no step to undo. */
  quiet?: boolean;
  /** Changes all that goes with its run, at the moment when that goes on show. An edit that overtakes it inherits this, unless it has the field itself. */
  arrive?: () => void;
}

/** The scenario being edited, its history, and the last good run. */
export class Session {
  /** A new run replaced the shown one. */
  readonly replaced = new Signal<Edit>();
  /** The shown run grew, or computing began or ended. */
  readonly progressed = new Signal();
  run?: Run;
  everyController = false;
  busy = false;
  /** How many updates the computation under way has made; undefined until the engine has taken it on. */
  computed?: number;
  #wanted: Edit = { draft: {} };
  #shownGesture: unknown;
  #work: Promise<unknown> = Promise.resolve();
  #preparation: Promise<void> = Promise.resolve();
  readonly #undo: Edit[] = [];
  readonly #redo: Edit[] = [];

  constructor(
    private readonly runner: Runner,
    private readonly position: () => number,
    /** Returns what brings the present zoom back. */
    private readonly framing: () => () => void,
  ) {}

  /** The latest scenario asked for, which may not have been checked yet. */
  get draft(): Scenario {
    return this.#wanted.draft;
  }

  /** Whether the run on show is that of the draft. */
  get upToDate(): boolean {
    return this.run?.draft === this.draft;
  }

  get canUndo(): boolean {
    return this.#undo.length > 0;
  }

  get canRedo(): boolean {
    return this.#redo.length > 0;
  }

  /** Runs an edit. If it fails, the result is the error and the last good run stays. */
  apply(given: Edit): Promise<Error | undefined> {
    const edit = (this.#wanted = { arrive: this.#wanted.arrive, ...given, draft: identified(given.draft) });
    const result = this.#work.then(() => (this.#wanted === edit ? this.#compute(edit) : undefined));
    this.#work = result;
    return result;
  }

  /** Makes `settled` wait for work that may lead to an edit, such as reading a file or finding what is under the pointer. That work must not wait for `settled`. */
  preparing<T>(work: Promise<T>): Promise<T> {
    this.#preparation = Promise.allSettled([this.#preparation, work]).then(() => undefined);
    return work;
  }

  /** Resolves when nothing is left to compute. */
  async settled(): Promise<void> {
    for (let work, preparation; work !== this.#work || preparation !== this.#preparation; ) await Promise.all([(work = this.#work), (preparation = this.#preparation)]);
  }

  /** Leaves nothing to undo or redo. */
  forget(): void {
    this.#undo.length = this.#redo.length = 0;
  }

  undo(): void {
    this.#travel(this.#undo, this.#redo);
  }

  redo(): void {
    this.#travel(this.#redo, this.#undo);
  }

  cancel(): void {
    const cancelled = new Cancelled("The computation was cancelled.");
    this.#fallBack(cancelled);
    this.runner.engine.cancel(cancelled);
  }

  #travel(from: Edit[], to: Edit[]): void {
    const edit = from.pop();
    if (!edit) return;
    to.push(this.#wayBack(this.draft, edit));
    void this.apply({ ...edit, quiet: true });
  }

  /** To undo an edit that brought its own zoom brings back the one before. */
  #wayBack(draft: Scenario, { arrive }: Edit): Edit {
    return { draft, position: this.position(), arrive: arrive && this.framing() };
  }

  async #compute(edit: Edit): Promise<Error | undefined> {
    const began = performance.now();
    this.#setBusy(true);
    try {
      const run = await this.runner.load(edit.draft, this.everyController, this.run);
      for (;;) {
        const slow = performance.now() - began > PATIENCE_MS;
        const showable = run.end || (slow && run.updates.length > (edit.position ?? this.position()));
        if (showable && this.run !== run) this.#show(run, edit);
        if (run.end || (slow && this.#wanted !== edit)) break;
        this.computed = run.updates.length;
        this.progressed.emit();
        await this.runner.advance(run);
      }
      return undefined;
    } catch (error) {
      if (this.#wanted === edit) this.#fallBack(error);
      return asError(error);
    } finally {
      this.#setBusy(false);
    }
  }

  /** Returns to the shown run. If it was still being computed, a refused edit lets it go on; anything else ends it. */
  #fallBack(error: unknown): void {
    const { run } = this;
    this.#wanted = { draft: run?.draft ?? {} };
    if (!run || run.end) return;
    if (error instanceof InputError) void this.apply({ draft: run.draft, quiet: true });
    else Object.assign(run, { cutShort: true, end: { reason: "failed", message: asError(error).message } });
  }

  #show(run: Run, edit: Edit): void {
    if (this.run && !edit.quiet && (!edit.gesture || edit.gesture !== this.#shownGesture)) {
      this.#undo.push(this.#wayBack(this.run.draft, edit));
      this.#undo.splice(0, this.#undo.length - MOST_UNDOS);
      this.#redo.length = 0;
    }
    this.#shownGesture = edit.gesture;
    this.run = run;
    const { arrive } = edit;
    if (this.#wanted.arrive === arrive) this.#wanted.arrive = undefined;
    arrive?.();
    this.replaced.emit(edit);
  }

  #setBusy(busy: boolean): void {
    this.busy = busy;
    this.computed = undefined;
    this.progressed.emit();
  }
}
