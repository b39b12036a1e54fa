// A run's quantities in words, under the names and units that its plant gives them.
import type { Quantity } from "../../formats";
import type { Run } from "../runner";
import { show, showPoint } from "./numbers";

export const capitalised = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

export const sentence = (text: string): string => text && capitalised(text) + (/[.?]$/.test(text) ? "" : ".");

export const listed = (items: string[]): string => new Intl.ListFormat("en-GB").format(items);

export const amount = (value: number, { unit }: Quantity, digits = 3): string => show(value, digits) + (unit ? ` ${unit}` : "");

/** "Temperature = 180 °C, Time = 20 min", or a tuple where the inputs have no names or are many. */
export function inputsInWords({ plant: { inputs } }: Run, theta: number[], digits = 3): string {
  if (inputs.length > 3 || inputs.every(({ name }) => /^θ[₀-₉]*$/.test(name))) return showPoint(theta, digits);
  return inputs.map((input, i) => `${input.name} = ${amount(theta[i] ?? NaN, input, digits)}`).join(", ");
}

export const outputInWords = ({ plant: { output } }: Run): string => `the ${output.name === "y" ? "output" : output.name}`;

export const limitInWords = ({ plant }: Run, constraint: number): string => `the limit on ${plant.constrained?.[constraint]?.name || `output ${constraint + 2}`}`;
