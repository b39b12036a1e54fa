// What a person says about an experiment, and the scenario that follows from it.
import type { Constraint, ControllerSettings, Quantity, Reading, Scenario } from "../../formats";
import { opened, preferringAuto } from "../auto";
import { decadesInWords, logarithmicFor, middleOfRange } from "../decades";
import { valueInForce } from "../edits";
import { type Limit, limitOf, withLimit } from "../limits";
import { withoutEventsOn } from "../typed";
import { show } from "../words/numbers";
import { withFittingErrors } from "./errors";
import { readingsOf, rowsOf, withReadings } from "./rows";
import { type Stepped, canBeSet, describeSteps, stepsAround } from "./steps";

export interface InputSetup extends Quantity, Partial<Stepped> {
  /** A setting that keeps the limits. Without limits it does not count. */
  start?: number;
}

export interface LimitSetup extends Quantity, Partial<Limit> {
  delta?: number;
  /** The most that it changes over one unit of each input, or one decade of a logarithmic one. */
  slope?: number[];
  /** Which of the experiment's limited outputs it is, unless it is a new one. */
  column?: number;
}

export interface Setup {
  title?: string;
  inputs: InputSetup[];
  output: Quantity;
  maximize: boolean;
  /** How far off a reading can be. Without it, errors are random. */
  delta?: number;
  limits: LimitSetup[];
}

type Input = InputSetup & Stepped;

/** The safe start of an input will not do. */
export class StartError extends Error {
  constructor(
    readonly input: number,
    message: string,
  ) {
    super(message);
  }
}

/** The settings that a setup gives. An experiment has one setup, so no event may override them. */
const SET_UP = ["lower", "upper", "resolution", "maximize", "delta", "constraints"] as const;

/** Readings fix how many inputs there are. */
export const countReadings = (scenario: Scenario): number => rowsOf(scenario).length;

/** How many of the limited outputs have been read. Those cannot be dropped. */
export const countLimitsRead = (scenario: Scenario): number => rowsOf(scenario).reduce((most, { constrained }) => Math.max(most, constrained?.length ?? 0), 0);

/** The scenario with what its events made of the setup, and without those events. */
function withOneSetup(scenario: Scenario): Scenario {
  const inForce = Object.fromEntries(SET_UP.map((name) => [name, valueInForce(scenario, `controller.${name}`, Infinity) ?? undefined])) as ControllerSettings;
  return { ...withoutEventsOn(scenario, ...SET_UP.map((name) => `set.controller.${name}`)), controller: { ...scenario.controller, ...inForce } };
}

export function setupOf(scenario: Scenario, inputs: number): Setup {
  const { plant = {}, controller = {} } = withOneSetup(scenario);
  const { lower, upper, resolution, constraints = [] } = controller;
  // A start that was chosen before there was a limit is not known to keep it.
  const start = constraints.length ? controller.start : undefined;
  const each = (slope?: number | number[]) => (slope === undefined ? undefined : Array.from({ length: inputs }, (_, i) => [slope].flat()[i] ?? [slope].flat()[0] ?? 0));
  return {
    title: plant.names?.title,
    inputs: Array.from({ length: inputs }, (_, i) => ({ ...plant.names?.inputs?.[i], lower: lower?.[i], upper: upper?.[i], step: resolution?.[i] || undefined, start: start?.[i] })),
    output: plant.names?.output ?? {},
    maximize: !!controller.maximize,
    delta: controller.delta,
    limits: (plant.constrained ?? []).map(({ name, unit }, i) => ({ name, unit, ...limitOf(constraints[i]), delta: constraints[i]?.delta, slope: each(constraints[i]?.slope), column: i })),
  };
}

/** Steps count from the range's end, unless the experiment has been counting them from 0. */
const countsFromLower = ({ controller }: Scenario): boolean => !!controller?.stepsFromLower || !controller?.resolution?.some(Boolean);

export const keepsLimits = ({ constrained = [], failed }: Reading, limits: Partial<Limit>[]): boolean =>
  !failed && limits.every(({ side, value = NaN }, i) => (side === "atLeast" ? (constrained[i] ?? NaN) >= value : (constrained[i] ?? NaN) <= value));

/** Under a hard bound the search goes on from its start, so that is the best row. Otherwise only the gain is counted from it, so it is the first. */
const startAmong = (rows: Reading[], { maximize, delta }: Setup): number[] | undefined =>
  (delta === undefined ? rows : rows.toSorted((a, b) => (maximize ? -1 : 1) * ((a.y ?? 0) - (b.y ?? 0))))[0]?.theta;

/** The start as it was given, or else a row that kept the limits. It is never guessed, and never moved. */
function safeStart(scenario: Scenario, inputs: Input[], setup: Setup): number[] {
  const { limits } = setup;
  const fromLower = countsFromLower(scenario);
  const settable = ({ theta }: Reading) => inputs.every((input, i) => canBeSet(input, fromLower, theta[i] ?? NaN));
  const blank = inputs.every(({ start }) => start === undefined);
  const shown = blank ? startAmong(rowsOf(scenario).filter((row) => keepsLimits(row, limits) && settable(row)), setup) : undefined;
  return inputs.map((input, i) => {
    const start = input.start ?? shown?.[i] ?? (input.lower === input.upper ? input.lower : undefined);
    const lacking = blank && countReadings(scenario) ? "No reading shows one that can be set again." : "It goes on from there in small steps.";
    if (start === undefined) throw new StartError(i, `type a setting that you know keeps the ${limits.length > 1 ? "limits" : "limit"}. ${lacking}`);
    if (start < input.lower || start > input.upper) throw new StartError(i, "must lie within the range.");
    if (canBeSet(input, fromLower, start)) return start;
    throw new StartError(i, `${show(start, 12)} is not on a step. Type ${stepsAround(input, fromLower, start).map((value) => show(value, 12)).join(" or ")}, if you know that it is safe.`);
  });
}

/** The start that it has, or else a row, within the ranges. Without either, the controller takes the middle. */
function freeStart(scenario: Scenario, inputs: Input[], setup: Setup, logarithmic?: boolean[]): number[] | undefined {
  const start = scenario.controller?.start ?? startAmong((scenario.data ?? []).filter(({ failed }) => !failed), setup);
  return start && inputs.map(({ lower, upper }, i) => Math.min(Math.max(start[i] ?? middleOfRange(lower, upper, logarithmic?.[i]), lower), upper));
}

/** Readings from before a limit was added do not say whether it held, and only earlier data may leave that open. */
function withRoomFor(scenario: Scenario, limits: number): Scenario {
  const readings = readingsOf(scenario);
  if (readings.every(({ failed, constrained = [] }) => failed || constrained.length >= limits)) return scenario;
  return withReadings({ ...scenario, data: rowsOf(scenario) }, []);
}

const quantity = ({ name = "", unit = "" }: Quantity): Quantity => ({ name, unit });
const some = <T>(list: T[]) => (list.length ? list : undefined);

/** Lays a complete setup over an experiment, whose readings and other settings stay. */
export function withSetup(given: Scenario, setup: Setup): Scenario {
  const { title, output, maximize, delta, limits } = setup;
  const inputs = setup.inputs as Input[];
  if (inputs.every(({ lower, upper }) => lower === upper)) throw new Error("Every input is held fixed, so there is nothing to tune.");
  const scenario = withRoomFor(withOneSetup(given), limits.length);
  const before = scenario.controller?.constraints ?? [];
  const constraints = limits.map((limit): Constraint => ({ ...withLimit(before[limit.column ?? -1], limit as Limit), delta: limit.delta, slope: limit.slope }));
  // Without auto, a limit would need a Γ and a length scale of its own.
  const base = limits.some(({ column }) => !before[column ?? -1]) && !scenario.controller?.auto ? opened(scenario) : preferringAuto(scenario);
  const logarithmic = logarithmicFor(base, inputs);
  const stepped = inputs.some(({ step }) => step);
  return withFittingErrors({
    ...base,
    plant: { ...base.plant, kind: "manual", inputs: inputs.length, names: { title: title || undefined, inputs: inputs.map(quantity), output: quantity(output) }, constrained: some(limits.map(quantity)) },
    controller: {
      ...base.controller,
      lower: inputs.map(({ lower }) => lower),
      upper: inputs.map(({ upper }) => upper),
      resolution: stepped ? inputs.map(({ step = 0, lower, upper }) => (lower === upper ? 0 : step)) : undefined,
      stepsFromLower: (stepped && countsFromLower(scenario)) || undefined,
      start: limits.length ? safeStart(scenario, inputs, setup) : freeStart(scenario, inputs, setup, logarithmic),
      logarithmic,
      maximize,
      delta,
      constraints: some(constraints),
    },
  });
}

export const logarithmicOf = (scenario: Scenario, inputs: InputSetup[]): boolean[] | undefined => logarithmicFor(preferringAuto(scenario), inputs);

/** What follows from the ranges and steps without having been typed. */
export function describeInputs(scenario: Scenario, inputs: InputSetup[]): string {
  const steps = inputs.map((input, i) => describeSteps(input.name || `Input ${i + 1}`, input as Input, countsFromLower(scenario)));
  return [...steps, decadesInWords(inputs.map(({ name }) => name), logarithmicOf(scenario, inputs))].filter(Boolean).join(" ");
}

/** The scenario as a file, which knows its name. */
export const titled = (scenario: Scenario, title: string | undefined): Scenario => ({ ...scenario, plant: { ...scenario.plant, names: { ...scenario.plant?.names, title } } });
