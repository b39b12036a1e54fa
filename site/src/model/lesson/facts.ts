// What a lesson can say of a run: totals, what one update did, and the settings in force at it. See docs/reference/lesson.md.
import type { GameReply } from "../../calls";
import type { Update } from "../../formats";
import { estimateOf, isOpen } from "../auto";
import { parameters } from "../catalogue";
import { valueInForce } from "../edits";
import type { Run } from "../runner";
import { settingOf } from "../sinusoid";
import { show } from "../words/numbers";
import { listed } from "../words/wording";
import { sinusoidFacts } from "./sinusoid-facts";

/** A gap to the best cost that counts as having arrived: the published error bound. */
const CLOSE = 2.5e-3;

const certified = (run: Run) => run.updates.filter(({ kind }) => kind === "kernel");
const count = (test: (update: Update) => unknown) => (run: Run) => run.updates.filter(test).length;
const broke = (promise: string) => count(({ audit }) => audit?.broken?.some((broken) => broken === promise));
const conflicted = ({ conflicting, rejection }: Update) => conflicting || rejection === "conflict";
const worstError = ({ samples = [] }: Update) => Math.max(0, ...samples.map(({ error = 0 }) => Math.abs(error)));
const needs = (kind: string) => (run: Run) => run.race.find((racer) => racer.kind === kind && racer.verdict === "reached")?.needed;

const ofRun: Record<string, (run: Run, game?: GameReply) => number | number[] | undefined> = {
  updates: (run) => run.updates.length,
  measurements: (run) => run.updates.at(-1)?.measurements ?? 0,
  plantTime: (run) => run.updates.at(-1)?.time ?? 0,
  gap: (run) => run.updates.at(-1)?.audit?.V,
  firstW: (run) => run.updates[0]?.audit?.W,
  lastW: (run) => run.updates.at(-1)?.audit?.W,
  floor: (run) => run.race.at(-1)?.floor,
  worstError: (run) => run.updates.reduce((worst, update) => Math.max(worst, worstError(update)), 0),
  worstErrorAt: (run) => run.updates.reduce<Update | undefined>((worst, update) => (worstError(update) > (worst ? worstError(worst) : 0) ? update : worst), undefined)?.update,
  certified: (run) => certified(run).length,
  certifiedUpdates: (run) => certified(run).map(({ update }) => update),
  gains: (run) => certified(run).map(({ mu = 0 }) => mu),
  firstCertified: (run) => certified(run)[0]?.update,
  firstCertifiedAfter: (run) => certified(run)[0]?.measurements,
  firstGain: (run) => certified(run)[0]?.mu,
  firstRejections: (run) => certified(run)[0]?.trials?.slice(1).length,
  conflicts: count(conflicted),
  firstConflict: (run) => run.updates.find(conflicted)?.update,
  falseCertificates: count(({ audit }) => audit?.falseCertificate),
  brokenError: broke("error"),
  brokenNorm: broke("norm"),
  brokenMoved: broke("moved"),
  closeAfter: (run) => run.updates[run.updates.findLastIndex(({ audit }) => !(audit?.V !== undefined && audit.V <= CLOSE)) + 1]?.measurements,
  standardMeasurements: (run) => run.race.find(({ kind }) => kind === "standard")?.measurements.at(-1),
  standardGap: (run) => run.race.find(({ kind }) => kind === "standard")?.gap,
  matchedAfter: (run) => run.updates[(run.race.at(-1)?.arrival ?? 0) - 1]?.measurements,
  tolerance: (run) => run.race.at(-1)?.tolerance,
  needed: (run) => needs(run.race.at(-1)?.kind ?? "")(run),
  standardNeeds: needs("standard"),
  kernelNeeds: needs("kernel"),
  probingNeeds: needs("probing"),
  firstFalse: (run) => run.updates.find(({ audit }) => audit?.falseCertificate)?.update,
  violations: count(({ audit }) => audit?.violations?.length),
  probes: count(({ kind }) => kind === "probe"),
  ...sinusoidFacts,
  youNeeded: (_, game) => (game?.arrived ? game.measurements : undefined),
};

const brokeAt = (promise: string) => ({ audit }: Update) => Number(!!audit?.broken?.some((broken) => broken === promise));

const ofUpdate: Record<string, (update: Update, run: Run) => number | undefined> = {
  "at.update": ({ update }) => update,
  "at.certified": ({ kind }) => Number(kind === "kernel"),
  "at.gain": ({ mu }) => mu,
  "at.rejections": ({ trials = [], kind }) => Math.max(trials.length - Number(kind === "kernel"), 0),
  "at.random": ({ update }, run) => Number(valueInForce(run.scenario, "controller.errors", update - 1) === "random"),
  "at.brokenError": brokeAt("error"),
  "at.brokenNorm": brokeAt("norm"),
  "at.brokenMoved": brokeAt("moved"),
};

const isSetting = (name: string) => parameters.some(({ path }) => path === name);

export const isFact = (name: string): boolean => Object.hasOwn(ofRun, name) || Object.hasOwn(ofUpdate, name) || isSetting(name);

function write(value: unknown): string {
  if (Array.isArray(value)) return listed(value.map(write)) || "none";
  return typeof value === "number" && !Number.isInteger(value) ? show(value) : String(value ?? "none");
}

/** The facts of a run, with those of one update and the settings in force at it. */
export class Facts {
  constructor(
    private readonly run: Run,
    private readonly game?: GameReply,
    private readonly at = run.updates.length,
  ) {}

  value(name: string): unknown {
    const { run, at } = this;
    const update = run.updates[at - 1];
    if (Object.hasOwn(ofRun, name)) return ofRun[name]?.(run, this.game);
    if (Object.hasOwn(ofUpdate, name)) return update && ofUpdate[name]?.(update, run);
    if (this.#leftToAuto(name)) return estimateOf(update?.estimates, name);
    return this.#given(name, at) ?? settingOf(update?.wobble?.tuning, name) ?? parameters.find(({ path, group }) => path === name && group !== "run")?.default ?? undefined;
  }

  /** A setting that was estimated, or that did not hold for the whole run, says so. */
  text(name: string): string {
    const value = this.value(name);
    if (!isSetting(name) || Object.hasOwn(ofRun, name)) return write(value);
    if (this.#leftToAuto(name)) return value === undefined ? "auto" : `${write(value)} (estimated)`;
    const { at, run } = this;
    const differs = ({ update }: Update) => JSON.stringify(this.#given(name, update)) !== JSON.stringify(this.#given(name, at));
    const [before, after] = [run.updates.slice(0, at).findLast(differs), run.updates.slice(at).find(differs)];
    const span = [before && `from update ${before.update + 1}`, after && `until update ${after.update - 1}`].filter(Boolean).join(" ");
    return write(value) + (span && ` (${span})`);
  }

  #given(path: string, update: number): unknown {
    return valueInForce(this.run.scenario, path, update - 1);
  }

  #leftToAuto(path: string): boolean {
    return !!this.#given("controller.auto", this.at) && isOpen(this.run.scenario, path, this.at - 1);
  }
}
