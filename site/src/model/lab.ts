import type { Changes, Constraint, Estimates, Quantity, Scenario, ScenarioEvent, Update } from "../formats";
import { estimateOf, isOpen, opened } from "./auto";
import { type Parameter, parameters } from "./catalogue";
import { branch, merged, rewrite, valueInForce, withValue } from "./edits";
import { type Limit, withLimitAt } from "./limits";
import { type Frames, Player } from "./player";
import { type Engine, type Run, Runner } from "./runner";
import { Cancelled, type Edit, Session } from "./session";
import { Signal, asError } from "./signal";
import { type View, defaultView } from "./view";
import { inPageWords } from "./words/mistake";

/** Updates that a perturbation is given to play out; a displaced optimum or optimizer needs more. */
const AFTERMATH = { short: 5, long: 20 };
/** Playback waits this long after a change, so that a moving slider makes one event. */
const LINGER_MS = 600;

type Perturbation = Omit<ScenarioEvent, "afterUpdate">;

/** A run, the moment and the view of it on show, and all that a person can do to them. */
export class Lab {
  readonly runner: Runner;
  readonly session: Session;
  readonly player: Player;
  /** Anything changed but the phase. */
  readonly changed = new Signal();
  readonly failed = new Signal<Error>();
  view: View = defaultView;
  /** Keeps the future of the run out of sight, as a lesson does. */
  concealed = false;
  #linger?: ReturnType<typeof setTimeout>;

  constructor(engine: Engine, frames: Frames) {
    this.runner = new Runner(engine);
    this.session = new Session(this.runner, () => this.#anchor() ?? this.player.position, () => this.framing(this.view));
    this.player = new Player(() => this.session.run, frames);
    this.session.replaced.listen(({ position }) => {
      const wanted = this.isExperiment ? Infinity : position;
      if (wanted !== undefined || this.player.position > this.player.last) this.player.seek(wanted ?? Infinity);
    });
    this.session.progressed.listen(() => {
      this.changed.emit();
      this.player.catchUp();
    });
    this.player.moved.listen(() => this.changed.emit());
  }

  get run(): Run | undefined {
    return this.session.run;
  }

  /** The latest scenario asked for, which may not have been checked yet. */
  get draft(): Scenario {
    return this.session.draft;
  }

  /** The record of the update on show. */
  get update(): Update | undefined {
    return this.run?.updates[this.player.position - 1];
  }

  get isExperiment(): boolean {
    return this.run?.scenario.plant.kind === "manual";
  }

  /** What auto had worked out for the decision on show, or for the one that a run ends with. */
  get estimates(): Estimates | undefined {
    const { end, updates } = this.run ?? {};
    const last = this.player.atEnd ? (end?.decision ?? end?.established)?.estimates : undefined;
    return last ?? this.update?.estimates ?? updates?.[this.player.position]?.estimates;
  }

  /** The further outputs of the plant, and the limits on them at the moment on show. */
  get limited(): Required<Quantity>[] {
    return this.run?.plant.constrained ?? [];
  }

  get limits(): Constraint[] {
    return (this.valueOf("controller.constraints") ?? []) as Constraint[];
  }

  /** Whether a parameter is left to auto at the moment on show. */
  isOpen(path: string): boolean {
    // A plant may switch auto on by default, so the draft alone cannot tell.
    return isOpen(this.draft, path, this.player.position) && !!this.valueOf("controller.auto");
  }

  /** A parameter's value at the moment on show. For one that is left to auto, that is its estimate. */
  valueOf(path: string): unknown {
    if (this.isOpen(path)) return estimateOf(this.estimates, path);
    const at = this.player.position;
    return valueInForce(this.draft, path, at) ?? valueInForce(this.run?.scenario ?? {}, path, at);
  }

  /** The nearest inputs that the run may start from. */
  withinLimits(theta: number[]): number[] {
    const { lower, upper } = this.run?.scenario.controller ?? {};
    return theta.map((value, i) => Math.min(Math.max(value, lower?.[i] ?? value), upper?.[i] ?? Infinity));
  }

  /** Spoils a sample by enough to break the error bound beyond doubt. */
  corrupt(sample: number): Promise<Error | undefined> {
    const by = Math.max(20 * Number(this.valueOf("controller.delta")), 0.05 * Number(this.valueOf("controller.gamma")));
    return this.perturb({ corrupt: { sample, by: Number(by.toPrecision(2)) } });
  }

  look(change: Partial<View>): void {
    this.view = { ...this.view, ...change };
    this.player.speed = this.view.speed;
    if (this.session.everyController !== this.view.everyController) {
      this.session.everyController = this.view.everyController;
      if (this.run) this.report(this.session.apply({ draft: this.draft, quiet: true, position: this.#anchor() }));
    }
    this.changed.emit();
  }

  /** Replaces the scenario and goes to its start. */
  open(draft: Scenario, options: Partial<Edit> = {}): Promise<Error | undefined> {
    this.player.pause();
    return this.session.apply({ draft, position: 0, arrive: options.quiet ? undefined : this.framing(defaultView), ...options });
  }

  /** Returns what gives the map a view's zoom and axes. */
  framing({ extent, axes }: View): () => void {
    return () => this.look({ extent, axes });
  }

  /** Changes the scenario as a whole: the entire run is redrawn. */
  redraw(draft: Scenario, gesture?: unknown): Promise<Error | undefined> {
    return this.session.apply({ draft, gesture, position: this.#anchor() }).then(inPageWords);
  }

  /** In the middle of a run a change is an event. At its start or end the run is redrawn, as an experiment always is. */
  set({ path, live }: Pick<Parameter, "path" | "live">, value: unknown, gesture?: unknown): Promise<Error | undefined> {
    const { position, atEnd } = this.player;
    if (this.isExperiment) return this.redraw(rewrite(this.draft, path, value, Infinity), gesture);
    if (!live || position === 0 || atEnd) return this.redraw(rewrite(this.draft, path, value, position), gesture);
    return this.#happen({ afterUpdate: this.#decidesAgain(path) ? position - 1 : position, set: withValue({}, path, value) }, gesture);
  }

  setLimit(index: number, value: number, gesture?: unknown, side?: Limit["side"]): Promise<Error | undefined> {
    return this.set({ path: "controller.constraints", live: true }, withLimitAt(this.limits, index, value, side), gesture);
  }

  /** Switches auto on or off for the whole run. The controller and its start stay, though their defaults differ. */
  switchAuto(on: boolean, changes: Changes = {}): Promise<Error | undefined> {
    const { kind, start } = this.run?.scenario.controller ?? {};
    const draft = merged(this.draft, { controller: { kind, start, auto: false } });
    return this.redraw(on ? opened(draft, changes) : merged(draft, changes as Scenario)).finally(() => this.look({ extent: undefined }));
  }

  /** Makes something happen after the update on show. */
  perturb(perturbation: Perturbation, gesture?: unknown): Promise<Error | undefined> {
    return this.#happen({ afterUpdate: this.player.position, ...perturbation }, gesture);
  }

  /** Resolves when nothing is left to compute. */
  settled(): Promise<void> {
    return this.session.settled();
  }

  /** Makes `settled` wait for work that may lead to an edit. That work must not wait for `settled`. */
  preparing<T>(work: Promise<T>): Promise<T> {
    return this.session.preparing(work);
  }

  /** Shows the failure of some work, if it fails. */
  report(work: Promise<unknown>): void {
    void work.catch(asError).then((result) => {
      if (result instanceof Error && !(result instanceof Cancelled)) this.failed.emit(result);
    });
  }

  /** While paused, what a decision rests on changes before the decision on show, unless events have overtaken that. */
  #decidesAgain(path: string): boolean {
    const { playing, position } = this.player;
    const group = parameters.find((parameter) => parameter.path === path)?.group;
    return !playing && (group === "certificate" || group === "search") && !this.draft.events?.some(({ afterUpdate }) => afterUpdate === position);
  }

  /** A gesture may set samples at odds. Unless the scenario has chosen what to do then, the controller measures again. */
  #rechecking(draft: Scenario, event: ScenarioEvent): Scenario {
    const { afterUpdate, set } = event;
    if (set?.controller || this.valueOf("controller.auto") || valueInForce(draft, "controller.forget", afterUpdate)) return draft;
    // What has been seen must stay as it was, and only a conflict would go otherwise.
    const conflicted = this.run?.updates.slice(0, afterUpdate).some(({ conflicting }) => conflicting);
    const change = { controller: { forget: "recheck" } } as const;
    return conflicted ? branch(draft, { afterUpdate, set: change }) : merged(draft, change);
  }

  #happen(event: ScenarioEvent, gesture: unknown): Promise<Error | undefined> {
    const { player } = this;
    player.suspend(this, true);
    player.finishUpdate();
    clearTimeout(this.#linger);
    const aftermath = event.shove || event.set?.plant?.optimum ? AFTERMATH.long : AFTERMATH.short;
    const draft = this.#lasting(this.#rechecking(branch(this.draft, event), event), aftermath);
    return this.session.apply({ draft, gesture }).then(inPageWords).finally(() => {
      clearTimeout(this.#linger);
      this.#linger = setTimeout(() => player.suspend(this, false), LINGER_MS);
    });
  }

  /** At the end of a run, stay at the end of the next. */
  #anchor(): number | undefined {
    return this.player.atEnd && this.player.position > 0 ? Infinity : undefined;
  }

  /** Lengthens a run so that it has room for this many more updates. */
  #lasting(draft: Scenario, more: number): Scenario {
    if (!this.run || this.isExperiment) return draft;
    const { scenario, plant } = this.run;
    const needed = { updates: this.player.position + more, measurements: (this.update?.measurements ?? 0) + 2 * plant.inputs.length * more };
    for (const limit of ["updates", "measurements"] as const) {
      const given = draft[limit] ?? scenario[limit];
      if (given && given < needed[limit]) draft = { ...draft, [limit]: needed[limit] };
    }
    return draft;
  }
}
