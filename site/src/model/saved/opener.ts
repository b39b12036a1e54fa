import type { Scenario } from "../../formats";
import { InputError } from "../answer";
import { presetOf } from "../catalogue";
import type { Notebook } from "../experiment/notebook";
import type { Lab } from "../lab";
import { Signal, asError } from "../signal";
import type { Surroundings } from "../surroundings";
import { defaultView } from "../view";
import { isLink } from "./link";
import { type Origin, homeOf, placeOf, readLessonAt, readOrigin } from "./origin";
import { type Place, readViewAttribute } from "./place";

/** Turns what a figure is asked to show into a run, one request after another. */
export class Opener {
  /** The origin was read anew, or a lesson began or ended. */
  readonly moved = new Signal();
  /** An opening has ended, well or not. */
  readonly ended = new Signal();
  origin: Origin = {};
  /** The first run is on its way. */
  loading = false;
  /** A scenario given by script. It joins the origin only once the engine has accepted it. */
  assigned?: Scenario;
  #prepared?: Promise<Place>;
  #loaded?: Promise<void>;
  #starts = 0;

  constructor(
    private readonly lab: Lab,
    private readonly notebook: Notebook,
    private readonly around: Surroundings,
  ) {
    lab.session.replaced.listen(() => {
      // The address no longer describes what is on show.
      if ((lab.session.canUndo || lab.session.canRedo) && lab.isExperiment && isLink(around.hash())) around.dropHash();
    });
  }

  /** Whether a scenario given by script stands in for the attribute. */
  get isScripted(): boolean {
    return !!(this.assigned ?? this.origin.script);
  }

  /** Whether the run on show is the one last asked for. */
  get idle(): boolean {
    return this.#starts === 0 && this.lab.session.upToDate;
  }

  /** What a figure that has not loaded would open, once that has been read. */
  get awaited(): Place | undefined {
    return this.origin.attributes && this.#wanted(this.origin, this.assigned);
  }

  /** Does all that needs no engine: reads what to open, and shows a poster. */
  async prepare(): Promise<void> {
    if (!this.#loaded) await this.#prepare();
  }

  /** Loads on the first call. */
  load(): Promise<void> {
    return (this.#loaded ??= this.#start(Promise.resolve()));
  }

  /** Resolves once all that was asked for is computed. */
  async settled(): Promise<void> {
    for (let loaded; loaded !== this.load(); ) await (loaded = this.load());
    await this.lab.settled();
  }

  /** Opens anew what the figure is asked to show. */
  reload(): void {
    const wasPrepared = this.#prepared;
    this.#prepared = undefined;
    if (this.#loaded) (this.#loaded = this.#start(this.#loaded)).catch(() => undefined);
    else if (wasPrepared) void this.#prepare();
  }

  /** Opens this scenario, or without one that of the attribute. */
  assign(scenario?: Scenario): void {
    this.assigned = scenario;
    if (!scenario) this.origin.script = undefined;
    this.reload();
  }

  /** Follows the view attribute, and leaves the run where it is. */
  readView(): void {
    if (this.#starts > 0 || !this.lab.run) this.reload();
    else if (!this.origin.lesson && !this.origin.link) this.lab.look(this.orDefault((given = "{}") => readViewAttribute(given), this.around.attribute("view")));
  }

  reset(): void {
    this.lab.report(this.lab.open(this.origin.lesson?.scenario ?? homeOf(this.origin)));
  }

  /** Opens a lesson by name, URL or JSON, or with none goes back to the laboratory. */
  async openLesson(source?: string): Promise<void> {
    const lesson = source === undefined ? undefined : await readLessonAt(source, this.around);
    const error = await this.lab.open(lesson?.scenario ?? homeOf(this.origin));
    if (error) throw error;
    this.#moveTo({ ...this.origin, link: undefined, lesson });
    this.lab.look(lesson?.view ?? defaultView);
  }

  /** Reads a setting. A mistake in it is reported, and the default is used. */
  orDefault<T>(read: (given?: string) => T, given: string | undefined): T {
    try {
      return read(given);
    } catch (error) {
      this.#fail(error);
      return read();
    }
  }

  readonly #fail = (error: unknown): undefined => void queueMicrotask(() => this.lab.failed.emit(asError(error)));

  #has(attribute: string): boolean {
    return this.around.attribute(attribute) !== undefined;
  }

  #wanted(origin: Origin, assigned: Scenario | undefined): Place {
    const place = placeOf(origin);
    return { ...place, scenario: assigned ?? place.scenario };
  }

  #moveTo(origin: Origin): void {
    this.origin = origin;
    this.lab.concealed = !!origin.lesson;
    this.moved.emit();
  }

  async #start(previous: Promise<void>): Promise<void> {
    this.#starts++;
    await previous.catch(() => undefined);
    const { lab, assigned } = this;
    const first = (this.loading = !lab.run);
    try {
      const { scenario, position } = assigned && !first ? { scenario: assigned, position: 0 } : await this.#prepare();
      // Play may have been pressed while it loaded, so the first opening does not pause.
      let error = await (first ? lab.session.apply({ draft: this.#unfinishedExperiment() ?? scenario, position }) : lab.open(scenario, { position }));
      const unchanged = error && !first;
      if (error instanceof InputError) {
        this.#fail(error);
        error = first ? await lab.open({}, { quiet: true }) : undefined;
      } else if (assigned && assigned === this.assigned) this.origin.script = { scenario: assigned };
      if (error) throw error;
      const { link, lesson } = this.origin;
      if (this.#has("autoplay") && !unchanged && !link && !lesson && !lab.isExperiment && !this.around.prefersStill()) lab.player.play();
      await this.around.drawn();
    } catch (error) {
      this.#fail(error);
      if (!lab.run) throw error;
    } finally {
      this.#starts--;
      if (this.assigned === assigned && lab.run) this.assigned = undefined;
      this.loading = false;
      this.ended.emit();
    }
  }

  #prepare(): Promise<Place> {
    if (this.#prepared) return this.#prepared;
    const { lab, around, assigned } = this;
    const prepared: Promise<Place> = readOrigin(around, this.isScripted, this.#fail).then(async (read) => {
      const origin = { ...read, script: this.origin.script };
      const place = this.#wanted(origin, assigned);
      if (this.#prepared !== prepared) return place;
      this.#moveTo(origin);
      if (origin.link?.theme) around.setAttribute("theme", origin.link.theme);
      lab.look(place.view);
      const plain = !lab.run && !origin.lesson && !lab.view.hideTruth && !this.#unfinishedExperiment();
      // The poster is a courtesy: if it fails, the engine's own failure will say why.
      await around.showPoster(plain ? presetOf(place.scenario) : undefined).catch(() => undefined);
      return place;
    });
    return (this.#prepared = prepared);
  }

  /** The experiment that was open when the page was last left, if nothing else is asked for. */
  #unfinishedExperiment(): Scenario | undefined {
    const { origin } = this;
    const resumes = (this.assigned ?? homeOf(origin)).plant?.kind === "manual" || (this.#has("page") && !this.#has("scenario"));
    const kept = resumes && !origin.link && !origin.lesson ? this.notebook.read() : undefined;
    return kept?.open ? kept.scenario : undefined;
  }
}
