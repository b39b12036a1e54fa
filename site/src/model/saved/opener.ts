import type { Scenario } from "../../formats";
import { InputError } from "../answer";
import { presetOf } from "../catalogue";
import type { Notebook } from "../experiment/notebook";
import { readingsOf } from "../experiment/rows";
import type { Lab } from "../lab";
import { Signal, asError } from "../signal";
import type { Surroundings } from "../surroundings";
import type { View } from "../view";
import { type Kept, atReload } from "./kept";
import { isLink } from "./link";
import { type Origin, beginningOf, placeOf, readLessonAt, readOrigin, readOver } from "./origin";
import { type Place, readViewAttribute } from "./place";

interface Prepared {
  origin: Origin;
  place: Place;
}

/** Turns what a figure is asked to show into a run, one request after another. */
export class Opener {
  /** The origin was read anew, or a lesson began or ended. */
  readonly moved = new Signal();
  /** An opening has ended, well or not. */
  readonly ended = new Signal();
  origin: Origin = {};
  /** Where the reader was before the lesson. */
  before?: Kept;
  /** Tells where the reader is. It comes with the extras. */
  here?: () => Kept;
  /** The first run is on its way. */
  loading = false;
  /** A scenario given by script. It joins the origin only once the engine has accepted it. */
  assigned?: Scenario;
  #prepared?: Promise<Prepared>;
  #loaded?: Promise<void>;
  #starts = 0;
  #openings = 0;
  /** The next opening returns to where the reader was, as the first does. One that a script asks for does not. */
  #travelling = false;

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

  /** Whether an opening has yet to compute its run. */
  get opening(): boolean {
    return this.#openings > 0;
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

  /** Follows Back or Forward, or a link that was put into the address, and tells whether that concerns this figure. */
  travel(): boolean {
    if (!this.around.kept() && !isLink(this.around.hash())) return false;
    this.#travelling = true;
    this.reload();
    return true;
  }

  reset(): void {
    const { scenario, view } = beginningOf(this.origin);
    this.lab.report(this.#open({ scenario, position: 0 }, this.lab.framing(view)));
  }

  /** Opens a lesson by name, URL or JSON, or with none goes back to where the reader was before. */
  async openLesson(source?: string): Promise<void> {
    const { attributes } = this.origin;
    const before = this.origin.lesson ? this.before : this.here?.();
    const origin = source === undefined ? await readOver(attributes, before ?? { position: 0 }, this.around, this.#fail) : { attributes, lesson: await readLessonAt(source, this.around) };
    const place = this.#wanted(origin, undefined);
    const error = await this.#enter(origin, origin.lesson ? { ...place, position: 0 } : place, origin.lesson && before);
    if (error) throw error;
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
    const place = placeOf({ ...origin, script: this.origin.script });
    return { ...place, scenario: assigned ?? this.#keptExperiment(origin.kept) ?? place.scenario };
  }

  #moveTo(origin: Origin, view: View, before?: Kept): void {
    this.origin = { ...origin, script: this.origin.script };
    this.before = before;
    this.lab.concealed = !!origin.lesson;
    this.moved.emit();
    this.lab.look(view);
  }

  #open({ scenario, position }: Pick<Place, "scenario" | "position">, arrive: () => void): Promise<Error | undefined> {
    this.lab.player.pause();
    return this.lab.session.apply({ draft: scenario, position, arrive });
  }

  /** The words and the controls change only with the run, so that neither shows beside the other's. */
  #enter(origin: Origin, place: Place, before = origin.kept?.before): Promise<Error | undefined> {
    const { lab } = this;
    lab.session.everyController = place.view.everyController;
    const entered = this.#open(place, () => {
      // Undo would bring a plant that the words are not about.
      if (origin.kept || origin.lesson || this.origin.lesson) lab.session.forget();
      this.#moveTo(origin, place.view, before);
    });
    return entered.finally(() => (lab.session.everyController = lab.view.everyController));
  }

  async #start(previous: Promise<void>): Promise<void> {
    this.#starts++;
    this.#openings++;
    await previous.catch(() => undefined);
    const { lab, assigned } = this;
    const first = (this.loading = !lab.run);
    try {
      let error = await (first ? this.#openFirst() : this.#openAnother(assigned)).finally(() => this.#openings--);
      const unchanged = error && !first;
      if (error instanceof InputError) {
        this.#fail(error);
        error = first ? await lab.open({}, { quiet: true }) : undefined;
      } else if (assigned && assigned === this.assigned) this.origin.script = { scenario: assigned };
      if (error) throw error;
      const { kept, link, lesson } = this.origin;
      const plays = kept && !assigned ? first && kept.playing : this.#has("autoplay") && !link && !lesson;
      if (plays && !unchanged && !lab.isExperiment && !this.around.prefersStill()) lab.player.play();
      lab.changed.emit();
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

  /** Play may have been pressed while it loaded, so this does not pause. */
  async #openFirst(): Promise<Error | undefined> {
    const { place } = await this.#prepare();
    return this.lab.session.apply({ draft: this.#unfinishedExperiment() ?? place.scenario, position: place.position });
  }

  async #openAnother(assigned: Scenario | undefined): Promise<Error | undefined> {
    if (assigned) return this.lab.open(assigned);
    const { origin, place } = await this.#prepare();
    if (!origin.kept && origin.link?.theme) this.around.setAttribute("theme", origin.link.theme);
    return this.#enter(origin, place);
  }

  #prepare(): Promise<Prepared> {
    if (this.#prepared) return this.#prepared;
    const { lab, around, assigned } = this;
    const found = (this.#travelling || !lab.run) && !assigned ? around.kept() : undefined;
    this.#travelling = false;
    const prepared: Promise<Prepared> = readOrigin(around, lab.run ? found : atReload(found), this.isScripted, this.#fail).then(async (origin) => {
      const place = this.#wanted(origin, assigned);
      if (this.#prepared !== prepared || lab.run) return { origin, place };
      this.#moveTo(origin, place.view, origin.kept?.before);
      const theme = (origin.kept ?? origin.link)?.theme;
      if (theme) around.setAttribute("theme", theme);
      const plain = !origin.lesson && !lab.view.hideTruth && !this.#unfinishedExperiment();
      // The poster is a courtesy: if it fails, the engine's own failure will say why.
      await around.showPoster(plain ? presetOf(place.scenario) : undefined).catch(() => undefined);
      return { origin, place };
    });
    return (this.#prepared = prepared);
  }

  /** The notebook's copy has what other tabs have added, but lacks what its storage would not take. */
  #keptExperiment(kept: Kept | undefined): Scenario | undefined {
    const stored = kept?.experiment ? this.notebook.get(kept.experiment) : undefined;
    return readingsOf(stored).length >= readingsOf(kept?.scenario).length ? stored : undefined;
  }

  /** The experiment that was open when the page was last left, if nothing else is asked for. */
  #unfinishedExperiment(): Scenario | undefined {
    const { origin } = this;
    const resumes = (this.assigned ?? beginningOf(origin).scenario).plant?.kind === "manual" || (this.#has("page") && !this.#has("scenario") && !this.#has("study") && !this.#has("chase"));
    const last = resumes && !origin.kept && !origin.link && !origin.lesson ? this.notebook.read() : undefined;
    return last?.open ? last.scenario : undefined;
  }
}
