// A run's quantities in words, under the names and units that its plant gives them.
import type { Quantity } from "../../formats";
import type { Racer, Run } from "../runner";
import { digitsFor, show } from "./numbers";

export const capitalised = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

export const sentence = (text: string): string => text && capitalised(text) + (/[.?]$/.test(text) ? "" : ".");

export const listed = (items: string[]): string => new Intl.ListFormat("en-GB").format(items);

export const amount = (value: number, { unit }: Quantity, digits = 3): string => show(value, digits) + (unit ? ` ${unit}` : "");

/** A value of an input, with more digits where its range is narrow and far from 0. */
export function showInput({ scenario: { controller }, plant }: Run, input: number, value: number, digits = 3): string {
  const [from = -Infinity, to = Infinity] = plant.view?.[input] ?? [];
  const width = Math.min((controller.upper?.[input] ?? Infinity) - (controller.lower?.[input] ?? -Infinity), to - from);
  return show(value, digitsFor(value, width, digits));
}

export const pointInWords = (run: Run, theta: number[], digits = 3): string => `(${theta.map((value, i) => showInput(run, i, value, digits)).join(", ")})`;

/** "Temperature = 180 °C, Time = 20 min", or a tuple where the inputs have no names or are many. */
export function inputsInWords(run: Run, theta: number[], digits = 3): string {
  const { inputs } = run.plant;
  if (inputs.length > 3 || inputs.every(({ name }) => /^θ[₀-₉]*$/.test(name))) return pointInWords(run, theta, digits);
  return inputs.map(({ name, unit }, i) => `${name} = ${showInput(run, i, theta[i] ?? NaN, digits)}${unit ? ` ${unit}` : ""}`).join(", ");
}

/** What a racer is held to. */
export const theBest = ({ better }: Racer): string => (better ? "the local best" : "the best");

export const percent = (share: number): string => `${show(100 * share)}%`;

export const outputInWords = ({ plant: { output } }: Run): string => `the ${output.name === "y" ? "output" : output.name}`;

export const limitInWords = ({ plant }: Run, constraint: number): string => `the limit on ${plant.constrained?.[constraint]?.name || `output ${constraint + 2}`}`;
