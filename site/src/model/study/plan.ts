// What a study varies and shows: the ready-made ones, the attribute's text, and the request to the engine.
import type { StudyMeasure, StudyRequest } from "../../calls";
import type { Scenario } from "../../formats";
import { parseJson } from "../saved/sources";
import { type Needs, type Varied, isRandom, variablesOf } from "./variables";

export interface Plan {
  /** One gives curves, and two a map. */
  vary: Varied[];
  measure: StudyMeasure;
  /** It is fixed when the study begins, so that no slider moves the goal. */
  tolerance: number;
  seeds?: number;
}

export const measureNames: Record<StudyMeasure, string> = { measurements: "Measurements", saving: "Saving", time: "Plant time", gap: "Final gap", floor: "Floor of W" };

/** Both halve evenly, down to the five values of the first pass. */
const VALUES = { map: 25, curves: 33 };
const SEEDS = { map: 1, curves: 5, most: 25 };
const ON_CURVES = ["kernel", "standard", "probing"];

const decades = (path: string, from: number, to: number): Varied => ({ path, from, to, log: true });
const [gamma, delta] = [decades("controller.gamma", 0.5, 30), decades("controller.delta", 1e-5, 0.1)];
const [wait, noise] = [decades("controller.wait", 0.1, 30), decades("plant.noise", 1e-6, 0.003)];

/** Their ranges are for the paper's plant. Each asks a question, since the answer depends on the sliders. */
export const readyMade = new Map<string, { title: string; question: string; vary: Varied[] }>([
  ["starts", { title: "Every start", question: "Was the start a lucky one?", vary: [{ path: "controller.start[0]", from: -9, to: 15 }, { path: "controller.start[1]", from: -11, to: 13 }] }],
  ["promises", { title: "The two promises", question: "Which promises pay, and which are false?", vary: [gamma, delta] }],
  ["settling", { title: "Wait and noise", question: "How short a wait, and how much noise, can it bear?", vary: [wait, noise] }],
  ["wait", { title: "The wait alone", question: "How long must each controller wait?", vary: [wait] }],
  ["noise", { title: "Noise alone", question: "Which controller bears the most noise?", vary: [noise] }],
]);

/** The gap that the laboratory counts as reached, in few enough digits to be stated. */
export const toleranceOf = ({ lab }: Needs): number => Number((lab.run?.race.at(-1)?.tolerance ?? 0).toPrecision(2));

/** A probing run stops before W can level off, so it has no curve of the floor. */
export function controllersOf({ vary, measure }: Pick<Plan, "vary" | "measure">, scenario: Scenario): string[] {
  return [...new Set([scenario.controller?.kind ?? "kernel", ...(vary.length > 1 ? ["standard"] : ON_CURVES.filter((kind) => measure !== "floor" || kind !== "probing"))])];
}

/** A ready-made study's axes. On another plant than the paper's they are as far from its own settings. */
export function readyAxes(context: Needs, name: string): Varied[] {
  const { lab } = context;
  const { vary = [] } = readyMade.get(name) ?? {};
  if (lab.run?.scenario.plant.kind === "paper") return vary;
  const error = (Number(lab.valueOf(delta.path)) || toleranceOf(context)) / 0.0025;
  const factors = { [gamma.path]: Number(lab.valueOf(gamma.path)) / 1.05, [wait.path]: Number(lab.valueOf(wait.path)) / 10, [delta.path]: error, [noise.path]: error };
  return vary.flatMap((axis) => {
    const scaled = (value: number) => Number((value * (factors[axis.path] || 1)).toPrecision(2));
    return axis.log ? [decades(axis.path, scaled(axis.from), scaled(axis.to))] : (usualRange(context, axis.path) ?? []);
  });
}

export function usualRange(context: Needs, path: string): Varied | undefined {
  const found = variablesOf(context, [...ON_CURVES, String(context.lab.valueOf("controller.kind"))]).find((variable) => variable.path === path);
  return found && { path, from: found.from, to: found.to, log: found.log };
}

/** Reads a ready-made study's name, or a plan as JSON, of which all but `vary` may be left out. */
export function readPlan(context: Needs, source: string): Plan & { at?: unknown } {
  const fault = (text: string) => new Error(`study: ${text}`);
  const name = source.trim() || "starts";
  if (!readyMade.has(name) && !name.startsWith("{")) throw fault(`there is no “${name.slice(0, 40)}”. There are ${[...readyMade.keys()].join(", ")}, or give one as JSON.`);
  const given = (readyMade.has(name) ? { vary: readyAxes(context, name) } : parseJson("study", name)) as Partial<Plan> & { at?: unknown };
  const { vary, measure = "measurements", tolerance = toleranceOf(context), seeds, at, ...unknown } = given;
  if (Object.keys(unknown).length > 0) throw fault(`there is no “${Object.keys(unknown).join().slice(0, 40)}”. There are vary, measure, tolerance and seeds.`);
  if (!Array.isArray(vary) || vary.length < 1 || vary.length > 2) throw fault("vary must list one or two things.");
  if (!Object.hasOwn(measureNames, measure)) throw fault(`measure must be one of ${Object.keys(measureNames).join(", ")}.`);
  const axes = (vary as (Varied | string | null)[]).map((axis) => {
    const stated = typeof axis === "string" ? { path: axis } : axis;
    return { ...usualRange(context, String(stated?.path)), ...stated } as Varied;
  });
  const plan = { vary: axes, measure, tolerance, seeds };
  const mistake = mistakeIn(plan);
  if (mistake) throw fault(mistake);
  return { ...plan, at };
}

/** Finds what the engine would word in its own terms, or could not draw. */
export function mistakeIn({ vary, tolerance, seeds = 1 }: Plan): string | undefined {
  for (const { path, from, to, log } of vary) {
    if (typeof path !== "string" || !Number.isFinite(from) || !Number.isFinite(to)) return `${String(path).slice(0, 60)} has no usual range here, so it needs a number as from and one as to.`;
    if (from === to) return "A range needs two different ends.";
    if (log && !(from > 0 && to > 0)) return "A logarithmic range must lie above 0.";
  }
  if (!Number.isFinite(tolerance) || tolerance < 0) return "The tolerance must be a number above 0.";
  return Number.isInteger(seeds) && seeds >= 1 && seeds <= SEEDS.most ? undefined : `The seeds must be a whole number from 1 to ${SEEDS.most}.`;
}

/** The number of seeds, or undefined where more would only repeat the first. */
export function seedsOf({ vary, seeds }: Plan, scenario: Scenario): number | undefined {
  const random = isRandom(scenario) || vary.some(({ path }) => /\.(noise|scatter)$/.test(path));
  return random && !vary.some(({ path }) => path === "plant.seed") ? (seeds ?? SEEDS[vary.length === 1 ? "curves" : "map"]) : undefined;
}

export function requestOf(plan: Plan, scenario: Scenario): StudyRequest {
  const { vary, tolerance } = plan;
  const count = VALUES[vary.length === 1 ? "curves" : "map"];
  const { updates = 0, measurements, ...rest } = scenario;
  // Updates that suit one run would make misses of the slower ones, so those get twice what central differences would spend.
  const budget = measurements ?? Math.min(4 * (scenario.controller?.start?.length ?? 1) * updates, 500_000);
  return {
    scenario: vary.some(({ path }) => path === "updates") ? scenario : { ...rest, measurements: budget },
    options: {
      vary: vary.map(({ path, from, to, log }) => ({ path, values: `${from}:${to}:${count}${log ? ":log" : ""}` })),
      seeds: seedsOf(plan, scenario),
      controllers: controllersOf(plan, scenario),
      tolerance,
    },
  };
}
