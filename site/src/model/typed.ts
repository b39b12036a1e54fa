// Edits of a plant that is typed in.
import type { PlantSettings, Quantity, Scenario } from "../formats";
import { opened, preferringAuto } from "./auto";
import { logarithmicFor, middleOfRange } from "./decades";
import { merged, valueAt, withValue } from "./edits";
import { errorsForNewWork } from "./errors";
import type { Run } from "./runner";

export type Formulas = Required<Pick<PlantSettings, "output" | "states" | "constrained" | "constants">>;
export type Constants = Formulas["constants"];

/** What the page keeps of an input by its name, so that it survives being deleted and typed again. */
export interface Span {
  lower: number;
  upper: number;
  start: number;
}

export const NO_LIMIT = 1e30;

/** Many a first formula has its optimum at 0 or needs positive inputs, so the start is not the middle. */
export const defaultSpan = (input: number): Span => ({ lower: -5, upper: 5, start: input % 2 ? 3 : 4 });

/** The spans of the inputs that have a range. */
export function spansOf({ plant, scenario }: Run): [string, Span][] {
  return plant.inputs.flatMap(({ name }, i): [string, Span][] => {
    const [lower = -NO_LIMIT, upper = NO_LIMIT, start = 0] = (["lower", "upper", "start"] as const).map((field) => scenario.controller[field]?.[i]);
    return lower > -NO_LIMIT && upper < NO_LIMIT ? [[name, { lower, upper, start }]] : [];
  });
}

/** Removes a setting from every event, and the events that did nothing else. */
export function withoutEventsOn(scenario: Scenario, ...paths: string[]): Scenario {
  const acts = (value: unknown): boolean => (typeof value === "object" && value && !Array.isArray(value) ? Object.values(value).some(acts) : value !== undefined);
  const events = scenario.events?.map((event) => paths.reduce((rest, path) => (acts(valueAt(rest, path)) ? withValue(rest, path, undefined) : rest), event));
  return { ...scenario, events: events?.filter((event) => acts({ ...event, afterUpdate: undefined })) };
}

/** Gives each input a range. A start outside it goes to its middle. */
export function withSpans(scenario: Scenario, spans: Span[]): Scenario {
  const logarithmic = logarithmicFor(scenario, spans);
  const start = spans.map(({ lower, upper, start }, i) => (lower <= start && start <= upper ? start : middleOfRange(lower, upper, logarithmic?.[i])));
  const controller = { lower: spans.map(({ lower }) => lower), upper: spans.map(({ upper }) => upper), start, logarithmic };
  return merged(withoutEventsOn(scenario, "set.controller.lower", "set.controller.upper"), { controller });
}

/** Drops all that is sized for the inputs that there were. */
export function withInputs(scenario: Scenario, inputs: number): Scenario {
  const sigma = [scenario.controller?.kernel?.sigma].flat()[0];
  const controller = { start: undefined, scale: undefined, lower: undefined, upper: undefined, resolution: undefined, logarithmic: undefined, kernel: { sigma } };
  return merged(scenario, { plant: { inputs, drift: undefined, names: undefined }, controller, data: [], events: [] });
}

/** Leaves the settings to auto, with random errors, unless a person has chosen otherwise. */
export function asNewWork(scenario: Scenario): Scenario {
  const next = preferringAuto(scenario);
  return next === scenario ? scenario : withValue(next, "controller.errors", errorsForNewWork(scenario));
}

/** The names to keep as inputs while a formula is typed. A capital E is one, unless it is the base of an exponential. */
export function inputsToKeep(known: Quantity[], { output }: Formulas): Quantity[] {
  const others = known.filter(({ name }) => name !== "E");
  return /\bE\s*(\^|\*\*)\s*[^\d\s]|theta|θ/.test(output) ? others : others.length < known.length ? known : [...known, { name: "E" }];
}

const constants = { e: "Euler’s number", E: "Euler’s number", tau: "2π" };

/** Names the constants in a formula that could be taken for inputs. */
export function describeConstants(formula: string, inputs: Quantity[]): string {
  const words = new Set(formula.match(/(?<![\p{L}\p{N}_.])\p{L}[\p{L}\p{N}_]*/gu));
  const used = Object.entries(constants).filter(([name]) => words.has(name) && !inputs.some((input) => input.name === name));
  return used.length ? `Here ${used.map(([name, meaning]) => `${name} is ${meaning}`).join(" and ")}, and not an input.` : "";
}

/** A constant's slider runs from −1 to 1: tenfold to each side of its home, or over those very numbers if that is 0. */
export const constantAt = (home: number, place: number): number => (place === 0 ? home : Number((home ? home * 10 ** (place * Math.sign(home)) : place).toPrecision(3)));
export const placeOfConstant = (home: number, value: number): number => (home ? Math.log10(value / home) * Math.sign(home) : value);

/** A name for a new constant: the one that a formula lacks, or else a letter that is not taken. An input's k is most likely meant as one. */
export function nameForConstant({ constants, states }: Formulas, inputs: Quantity[], lacking?: string): string {
  const taken = [...Object.keys(constants), ...[...states, ...inputs.filter(({ name }) => name !== "k" || inputs.length === 1)].map(({ name }) => name)];
  const names = [lacking, ..."kabcpqr", ...taken.map((_, i) => `k${i + 1}`)];
  return names.find((name) => name && !taken.includes(name)) ?? "k0";
}

/** The scenario after its formulas, which use these inputs, were typed. `known` are those that it had. */
export function retyped(scenario: Scenario, known: Quantity[], formulas: Formulas, inputs: string[], spans: ReadonlyMap<string, Span>): Scenario {
  const { states = [], constrained = [], names } = scenario.plant ?? {};
  let next = inputs.length === (scenario.plant?.inputs ?? known.length) ? scenario : withInputs(scenario, inputs.length);
  const dropped = Object.keys(scenario.plant?.constants ?? {}).filter((name) => !Object.hasOwn(formulas.constants, name));
  if (dropped.length > 0) next = withoutEventsOn(next, ...dropped.map((name) => `set.plant.constants.${name}`));
  if (formulas.states.length !== states.length) next = withoutEventsOn(next, "kick");
  if (formulas.constrained.length !== constrained.length) next = withoutEventsOn(next, "set.controller.constraints");
  // Without auto, a limit would need a Γ and a length scale of its own.
  next = formulas.constrained.length > constrained.length && !next.controller?.auto ? opened(next, { controller: { errors: errorsForNewWork(next) } }) : asNewWork(next);
  if (next.controller?.auto || inputs.every((name) => spans.has(name))) next = withSpans(next, inputs.map((name, i) => spans.get(name) ?? defaultSpan(i)));
  const named = inputs.map((name) => ({ name, unit: known.find((other) => other.name === name)?.unit ?? "" }));
  const output = names?.output ?? (inputs.includes("y") ? { name: "output" } : undefined);
  return { ...next, plant: { ...next.plant, ...formulas, inputs: inputs.length, names: { inputs: named, output } } };
}

/** What the gallery's card opens. */
export const firstTyped: Scenario = withSpans(
  asNewWork({ plant: { kind: "formula", output: "(x - 1)^2 + 2*(y + 2)^2 + x*y", names: { output: { name: "output" } } } }),
  [0, 1].map(defaultSpan),
);
