// What a person says about an experiment, and the scenario that follows from it.
import type { Constraint, Quantity, Reading, Scenario } from "../../formats";
import { opened, preferringAuto } from "../auto";
import { logarithmicFor, middleOfRange } from "../decades";
import { type Limit, limitOf, withLimit } from "../limits";

export interface InputSetup extends Quantity {
  lower?: number;
  upper?: number;
  step?: number;
  start?: number;
}

export interface Setup {
  inputs: InputSetup[];
  output: Quantity;
  maximize: boolean;
  /** How far off a reading can be. Without it, that is estimated. */
  delta?: number;
  limits: (Quantity & Partial<Limit> & { delta?: number })[];
}

/** Readings fix how many inputs and limited outputs there are. */
export const countReadings = ({ plant, data }: Scenario): number => (plant?.readings?.length ?? 0) + (data?.length ?? 0);

export function setupOf({ plant = {}, controller = {} }: Scenario, inputs: number): Setup {
  const { lower, upper, resolution, start, constraints = [] } = controller;
  return {
    inputs: Array.from({ length: inputs }, (_, i) => ({ ...plant.names?.inputs?.[i], lower: lower?.[i], upper: upper?.[i], step: resolution?.[i] || undefined, start: start?.[i] })),
    output: plant.names?.output ?? {},
    maximize: !!controller.maximize,
    delta: controller.delta,
    limits: (plant.constrained ?? []).map(({ name, unit }, i) => ({ name, unit, ...limitOf(constraints[i]), delta: constraints[i]?.delta })),
  };
}

const quantity = ({ name = "", unit = "" }: Quantity): Quantity => ({ name, unit });

/** The best earlier reading that kept the limits. */
function bestRow(data: Reading[], maximize: boolean, limits: Limit[]): Reading | undefined {
  const keeps = ({ constrained = [] }: Reading) => limits.every(({ side, value }, i) => (side === "atMost" ? (constrained[i] ?? NaN) <= value : (constrained[i] ?? NaN) >= value));
  return data.filter((row) => !row.failed && keeps(row)).sort((a, b) => (maximize ? -1 : 1) * ((a.y ?? 0) - (b.y ?? 0)))[0];
}

/** Lays a complete setup over an experiment, whose readings and other settings stay. */
export function withSetup(scenario: Scenario, { inputs, output, maximize, delta, limits }: Setup): Scenario {
  const each = (value: (input: Required<InputSetup>, index: number) => number) => (inputs as Required<InputSetup>[]).map(value);
  const some = <T>(list: T[]) => (list.length ? list : undefined);
  const constraints = limits.map((limit, i): Constraint => ({ ...withLimit(scenario.controller?.constraints?.[i], limit as Limit), delta: limit.delta }));
  // Without auto, a limit would need a Γ and a length scale of its own.
  const base = limits.length > (scenario.controller?.constraints?.length ?? 0) && !scenario.controller?.auto ? opened(scenario) : preferringAuto(scenario);
  const best = bestRow(scenario.data ?? [], maximize, limits as Limit[]);
  const logarithmic = logarithmicFor(base, inputs);
  const started = best || inputs.some(({ start }) => start !== undefined);
  return {
    ...base,
    plant: { ...base.plant, kind: "manual", inputs: inputs.length, names: { inputs: inputs.map(quantity), output: quantity(output) }, constrained: some(limits.map(quantity)) },
    controller: {
      ...base.controller,
      lower: each(({ lower }) => lower),
      upper: each(({ upper }) => upper),
      resolution: inputs.some(({ step }) => step) ? each(({ step }) => step ?? 0) : undefined,
      start: started ? each(({ lower, upper, start }, i) => Math.min(Math.max(start ?? best?.theta[i] ?? middleOfRange(lower, upper, logarithmic?.[i]), lower), upper)) : undefined,
      logarithmic,
      maximize,
      delta,
      constraints: some(constraints),
    },
  };
}

/** Adds rows to the earlier data. A log that has grown and is opened again does not count twice. */
export function withRows(scenario: Scenario, rows: Reading[]): Scenario {
  const keyOf = ({ theta, y, constrained }: Reading) => JSON.stringify([theta, y, constrained]);
  const fresh = new Set(rows.map(keyOf));
  return { ...scenario, data: [...(scenario.data ?? []).filter((reading) => !fresh.has(keyOf(reading))), ...rows] };
}
