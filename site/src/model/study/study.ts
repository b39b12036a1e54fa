import type { Delivery, Pointer, StudySceneReply, StudySceneRequest } from "../../calls";
import type { Scenario } from "../../formats";
import { EngineLost } from "../answer";
import { valueAt, withValue } from "../edits";
import type { Engine } from "../runner";
import { asError } from "../signal";
import type { Slice } from "../slice";
import { type Plan, mistakeIn, readPlan, readyAxes, readyMade, requestOf, toleranceOf, usualRange } from "./plan";
import { fits, nearestPlace, ownValues } from "./pointer";
import { type Sheet, Survey } from "./survey";
import { dotted } from "./variables";

export type Needs = Slice<"runner" | "session" | "player" | "changed" | "failed" | "run" | "valueOf" | "report", "visit">;

/** What the engine last drew, and of which sheet. All words come from it, so that they match the picture. */
export type Drawn = Omit<StudySceneReply, "bytes" | "svg"> & { sheet: Sheet; results: number };

export type Picturing = Omit<StudySceneRequest, "delivery" | "pointer" | "view"> & { view: Omit<StudySceneRequest["view"], "measure"> };

/** The study of the laboratory's scenario: what it varies, its runs, and the one that is pointed at. */
export class Study {
  readonly survey: Survey;
  plan?: Plan;
  drawn?: Drawn;
  #pointer?: unknown;
  #source?: string;
  #plant?: string;
  #own?: { paths: string; values: string };
  #delivered?: { sheet: Sheet; count: number };

  constructor(
    private readonly context: Needs,
    engines: Engine[],
  ) {
    this.survey = new Survey(engines);
    this.survey.changed.listen(() => context.lab.changed.emit());
  }

  /** The name of the ready-made study that has these axes, whatever their ranges. */
  get name(): string | undefined {
    const paths = ({ vary }: Pick<Plan, "vary">) => vary.map(({ path }) => path).join();
    return [...readyMade.keys()].find((name) => this.plan && paths({ vary: readyAxes(this.context, name) }) === paths(this.plan));
  }

  get pointer(): Pointer | undefined {
    const { study } = this.survey.shown ?? {};
    if (!study) return undefined;
    return fits(study, this.#pointer) ? this.#pointer : { at: nearestPlace(study, ownValues(study, this.context.lab.run?.scenario ?? {})), controller: 0 };
  }

  /** Keeps up with the visit and the scenario. */
  follow(): void {
    const { lab, visit } = this.context;
    const { run, player } = lab;
    if (!visit.active || !run?.end || !lab.session.upToDate) return;
    // At any other update a slider would make an event.
    if (player.position > 0) player.seek(0);
    const plant = JSON.stringify([run.scenario.plant.kind, run.plant.inputs.length]);
    if (visit.source !== this.#source) this.#read(visit.source);
    else if (plant !== this.#plant) this.#suitPlant();
    this.#plant = plant;
    if (!this.plan) return;
    // The slider of a varied number has no say in the results, so it moves the pointer.
    const paths = this.plan.vary.map(({ path }) => dotted(path));
    const own = { paths: paths.join(), values: JSON.stringify(paths.map((path) => valueAt(run.scenario, path))) };
    if (this.#own && (own.paths !== this.#own.paths || own.values !== this.#own.values)) this.#pointer = undefined;
    this.#own = own;
    const request = requestOf(this.plan, run.scenario);
    this.survey.order({ request, key: JSON.stringify([paths.reduce((scenario, path) => withValue(scenario, path, undefined), request.scenario), request.options]) });
    this.#write();
  }

  /** Changes the plan, or throws and leaves it. */
  change(changes: Partial<Plan>): void {
    const plan = { ...this.plan, ...changes } as Plan;
    const mistake = mistakeIn(plan);
    if (mistake) throw new Error(mistake);
    this.plan = plan;
    this.follow();
    this.context.lab.changed.emit();
  }

  choose(name: string): void {
    this.change({ vary: readyAxes(this.context, name), seeds: undefined });
  }

  /** Varies another number along an axis, or with no path drops that axis. Taking the other axis's number swaps the two. */
  vary(axis: number, path?: string): void {
    const vary = [...(this.plan?.vary ?? [])];
    const other = vary.findIndex((varied) => varied.path === path);
    const chosen = vary[other] ?? (path ? usualRange(this.context, path) : undefined);
    if (other >= 0 && !vary[axis]) return this.context.lab.changed.emit();
    if (other >= 0) vary[other] = vary[axis] as Plan["vary"][number];
    vary.splice(axis, 1, ...(chosen ? [chosen] : []));
    if (vary.length > 0) this.change({ vary });
  }

  point(pointer: Pointer): void {
    if (JSON.stringify(pointer) === JSON.stringify(this.#pointer)) return;
    this.#pointer = pointer;
    this.#write();
    this.context.lab.changed.emit();
  }

  /** Has the engine draw the study as it stands, and the run that is pointed at. */
  async draw(picturing: Picturing): Promise<StudySceneReply | undefined> {
    const { shown: sheet } = this.survey;
    if (!sheet) return undefined;
    const request = { ...picturing, view: { ...picturing.view, measure: this.plan?.measure }, pointer: this.pointer };
    const results = sheet.results.length;
    const reply = await this.#deliver(sheet, (delivery) => this.context.lab.runner.engine.call("study.scene", { ...request, delivery }));
    this.drawn = { layout: reply.layout, totals: reply.totals, pointed: reply.pointed, sheet, results };
    return reply;
  }

  /** The study alone, as an image. */
  async image(width: number, height: number, theme: string): Promise<string> {
    const view = { box: { x: 6, y: 6, w: width - 12, h: height - 12 }, theme, measure: this.plan?.measure };
    return (await this.#deliver(this.#sheet(), (delivery) => this.context.lab.runner.engine.call("study.scene", { delivery, view, svg: { width, height } }))).svg ?? "";
  }

  /** Every run so far, as `kbesc sweep --csv` prints them. */
  csv(): Promise<string> {
    return this.#deliver(this.#sheet(), (delivery) => this.context.lab.runner.engine.call("study.csv", delivery));
  }

  /** Opens the run that was last drawn as pointed at. */
  async descend(): Promise<void> {
    const { lab, visit } = this.context;
    const { sheet, pointed } = this.drawn ?? {};
    if (!sheet || !pointed) return;
    const scenario: Scenario = await lab.runner.call("study.scenario", { study: sheet.request, row: pointed.row });
    // A double click must not take the run that it has just opened for the study's scenario.
    if (visit.active) await visit.descend(scenario);
  }

  #sheet(): Sheet {
    if (!this.survey.shown) throw new Error("The study has no results yet.");
    return this.survey.shown;
  }

  /** Sends only the results that the engine lacks, or all again if it has lost them. */
  async #deliver<T>(sheet: Sheet, call: (delivery: Delivery) => Promise<T>): Promise<T> {
    const count = sheet.results.length;
    const from = (known: number) => call({ study: sheet.request, known, results: sheet.results.slice(known, count) });
    const known = this.#delivered?.sheet === sheet ? this.#delivered.count : 0;
    this.#delivered = { sheet, count };
    return from(known).catch((error: unknown) => (error instanceof EngineLost ? from(0) : Promise.reject(error)));
  }

  /** A mistake is reported, and the first ready-made study stands in. */
  #read(source: string): void {
    try {
      const { at, ...plan } = readPlan(this.context, source);
      [this.plan, this.#pointer, this.#own] = [plan, at, undefined];
    } catch (error) {
      this.context.lab.failed.emit(asError(error));
      if (source) this.#read("");
    }
    this.#source = source;
  }

  /** Another plant has other units, so the ranges and the tolerance start afresh. */
  #suitPlant(): void {
    const paths = this.plan?.vary.map(({ path }) => path) ?? [];
    const [name] = [...readyMade].find(([, { vary }]) => vary.map(({ path }) => path).join() === paths.join()) ?? [];
    const vary = name ? [] : paths.flatMap((path) => usualRange(this.context, path) ?? []);
    this.plan = { measure: "measurements", ...this.plan, vary: vary.length > 0 ? vary : readyAxes(this.context, name ?? "starts"), tolerance: toleranceOf(this.context) };
    this.#pointer = undefined;
  }

  #write(): void {
    this.#source = this.context.visit.source = JSON.stringify({ ...this.plan, at: this.#pointer });
  }
}
