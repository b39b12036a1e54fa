// The values that an input with a step can take.
import { show } from "../words/numbers";

export interface Stepped {
  lower: number;
  upper: number;
  step?: number;
}

const ROUNDING = 1e-9;

/** The nearest values at or below and at or above one within the range. They are equal if it can be set. */
export function stepsAround({ lower, upper, step }: Stepped, fromLower: boolean, value: number): number[] {
  if (!step || lower === upper) return [value];
  const origin = fromLower ? lower : 0;
  const count = (value - origin) / step;
  const around = new Set([Math.floor(count + ROUNDING), Math.ceil(count - ROUNDING)].map((k) => Number((origin + k * step).toPrecision(12))));
  return [...around].filter((x) => x >= lower - ROUNDING * step && x <= upper + ROUNDING * step);
}

export function canBeSet(input: Stepped, fromLower: boolean, value: number): boolean {
  const near = (x: number) => Math.abs(x - value) <= ROUNDING * (input.step ?? 0);
  return value >= input.lower && value <= input.upper && stepsAround(input, fromLower, value).some(near);
}

/** Says what an input takes where that is not plain: a fixed value, or steps from an end that is no multiple of them. */
export function describeSteps(name: string, input: Stepped, fromLower: boolean): string {
  const { lower, upper, step = 0 } = input;
  if (lower === upper) return `${name} is held at ${show(lower, 12)}.`;
  if (canBeSet(input, false, lower)) return "";
  const first = stepsAround(input, fromLower, lower).at(-1) ?? lower;
  const values = [0, 1, 2, 3].map((k) => first + k * step).filter((value) => value <= upper + ROUNDING * step);
  return `${name} takes ${values.slice(0, 3).map((value) => show(value, 12)).join(", ")}${values.length > 3 ? " and so on" : ""}.`;
}
