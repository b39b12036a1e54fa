// The result of a run under auto: the best estimate, and how sure it is.
import type { Estimate, Quantity, Result } from "../../formats";
import type { Racer, Run } from "../runner";
import { counted, digitsFor, show } from "./numbers";
import { amount, inputsInWords, listed, outputInWords, theBest } from "./wording";

/** An interval whose sides differ by more than this factor is given by its ends. */
const LOPSIDED = 1.5;
/** One that is less than this share of its estimate gets a single digit. */
const NARROW = 1e-3;

/** An estimate with its interval, to the digits that the interval leaves any meaning. */
export function estimateInWords({ estimate, low, high }: Estimate, quantity: Quantity): string {
  const [near, far] = [Math.min(estimate - low, high - estimate), Math.max(estimate - low, high - estimate)];
  if (!(far > 0)) return amount(estimate, quantity, 6);
  const place = 10 ** (Math.floor(Math.log10(far)) - (far < NARROW * Math.abs(estimate) ? 0 : 1));
  const rounded = (value: number, round = Math.round) => round(value / place) * place;
  const digits = digitsFor(Math.abs(estimate) + far, far, 3);
  if (far > LOPSIDED * near) return `${amount(rounded(estimate), quantity, digits)} (${show(rounded(low, Math.floor), digits)} to ${show(rounded(high, Math.ceil), digits)})`;
  return `${show(rounded(estimate), digits)}\u00a0±\u00a0${amount(rounded(far, Math.ceil), quantity, 2)}`;
}

function describeGain(run: Run, { estimate, low, high }: Estimate): string {
  const { output } = run.plant;
  if (low > 0) return `better than at the start by ${estimateInWords({ estimate, low, high }, output)}`;
  return high < 0 ? `worse than at the start by ${estimateInWords({ estimate: -estimate, low: -high, high: -low }, output)}` : "not clearly better than at the start";
}

function describeIdle({ plant }: Run, { inputs }: Result): string {
  const idle = plant.inputs.filter((_, i) => inputs[i]?.idle).map(({ name }) => name);
  return idle.length ? `It hardly depends on ${idle.length > 4 ? counted(idle.length, "input") : listed(idle)}.` : "";
}

/** Whether the readings single out a setting at all. */
export const namesABest = ({ alike, unsafe }: Result): boolean => !alike && !unsafe;

export function describeResult(run: Run, result: Result): string {
  if (result.unsafe) return "No setting is known to keep the limits.";
  if (result.alike) return `${result.readings > 1 ? `The ${result.readings} readings differ by no more than they scatter` : "There is only one reading"}, so no setting is known to be best.`;
  const there = `There ${outputInWords(run)} is ${estimateInWords(result.output, run.plant.output)}, ${describeGain(run, result.gain)} (95% intervals).`;
  return [`Best estimate: ${inputsInWords(run, result.theta)}.`, there, describeIdle(run, result), result.drift && "The readings change with time, so this holds only for now."].filter(Boolean).join(" ");
}

/** How the estimate stands to the truth. The score judges where the controller stands, which may lag behind it. */
export function describeTruthOfEstimate({ plant: { output } }: Run, own: Racer): string {
  const { estimateGap, tolerance, gap, verdict } = own;
  if (estimateGap === undefined) return "In truth it is beyond a limit, or has no output.";
  const near = estimateGap <= tolerance;
  const truth = `In truth it is ${near ? `within ${amount(tolerance, output, 2)} of` : `${amount(estimateGap, output, 2)} short of`} ${theBest(own)}`;
  const lags = verdict === "missed" && gap !== undefined && show(gap, 2) !== show(estimateGap, 2);
  return `${truth}${lags ? `; the score judges the last move, ${amount(gap, output, 2)} short` : ""}.`;
}
