// Sentences on the sinusoidal controller, and on a race that is run in plant time because it takes part.
import type { Update } from "../../formats";
import type { Racer, Run } from "../runner";
import { show, showPoint } from "./numbers";
import { amount, inputsInWords, outputInWords, theBest } from "./wording";

const NO_LIMITS = "It takes no notice of limits on outputs.";

export function introduceSinusoid(run: Run | undefined, limited: boolean): string {
  const several = run?.plant.inputs.length !== 1;
  const wobbles = several ? "every input, each at its own frequency," : "the input";
  return `The sinusoid wobbles ${wobbles} and reads the output all the time. The ripple that the wobble causes tells it the slope.${limited ? ` ${NO_LIMITS}` : ""}`;
}

/** Whether the slope estimate that an update ends with points against the true slope, as the gain makes θ̂ follow it. */
export function pointsWrong({ wobble, audit }: Update): boolean {
  const [estimate, truth] = [wobble?.slope.at(-1), audit?.slope];
  return !!estimate && !!truth && estimate.reduce((sum, slope, i) => sum + slope * (truth[i] ?? 0) * (wobble?.tuning.amplitude?.[i] ?? 0) ** 2, 0) < 0;
}

const slopeInWords = (slope: number[]) => (slope.length === 1 ? show(slope[0] ?? NaN, 2) : showPoint(slope, 2));

export function describeWobble(run: Run, update: Update, hideTruth: boolean): string {
  const { wobble, audit, from, theta } = update;
  const estimate = wobble?.slope.at(-1) ?? [];
  const few = estimate.length <= 3;
  const truth = hideTruth || !audit?.slope ? "" : pointsWrong(update) ? `, but the true slope${few ? `, ${slopeInWords(audit.slope)},` : ""} points the other way` : few ? `; the true slope is ${slopeInWords(audit.slope)}` : "";
  const found = `ripple times dither averages to ${few ? `${slopeInWords(estimate)}, ` : ""}its estimate of the slope${truth}.`;
  const still = theta.every((value, i) => value === from[i]);
  if (still && wobble?.adaptive && wobble.tuning.gain && [wobble.tuning.gain].flat().every((gain) => gain === 0)) return `${found} It stands still until it knows how large the ripple is.`;
  return `${found} The wobble’s centre ${still ? "stays at" : "moves to"} ${inputsInWords(run, theta)}.`;
}

const timeInWords = (run: Run, time: number) => amount(time, { unit: run.plant.timeUnit });

/** The plant time, and the cost incurred, until a racer stays within the tolerance or else until it ends. */
export function spentBy({ times = [], incurred, verdict, reached }: Racer): { time: number; cost?: number } {
  const until = verdict === "reached" ? reached : times.length;
  return { time: times[until - 1] ?? 0, cost: incurred && (incurred[until - 1] ?? 0) };
}

/** Whether the race is in plant time. */
export const isTimed = (run: Run | undefined): boolean => !!run?.race.some(({ kind, times }) => times || kind === "sinusoidal");

function describeArrival(run: Run, own: Racer): string {
  const near = `within ${amount(own.tolerance, run.plant.output, 2)} of ${theBest(own)}`;
  if (own.reached === 0) return `It began ${near}, and stayed there.`;
  const standard = run.race.find((racer) => racer.kind === "standard" && racer !== own);
  const rival = !standard ? "" : standard.verdict === "reached" ? `; the standard controller took ${timeInWords(run, spentBy(standard).time)}` : ", which the standard controller does not manage";
  return `It took a plant time of ${timeInWords(run, spentBy(own).time)} to stay ${near}${rival}.`;
}

/** How far the output at the inputs applied averaged off the best, in a racer's last update. */
export function lastLossOf(racer: Racer | undefined): number | undefined {
  const last = (values: number[]) => (values.at(-1) ?? NaN) - (values.at(-2) ?? 0);
  return racer?.times && racer.incurred ? last(racer.incurred) / last(racer.times) : undefined;
}

/** What the wobble costs, once its centre has arrived. */
function describeUpkeep(run: Run, own: Racer): string {
  const loss = lastLossOf(own) ?? 0;
  return run.updates.at(-1)?.wobble && loss > 0 ? `It never stops wobbling: in the last wait ${outputInWords(run)} averaged ${amount(loss, run.plant.output, 2)} off ${theBest(own)}.` : "";
}

function describeWrongWay({ updates }: Run): string {
  const wrong = updates.filter(pointsWrong).length;
  return 2 * wrong > updates.length ? `Its slope estimate pointed the wrong way after ${wrong} of ${updates.length} updates.` : "";
}

/** How a run in a timed race ended. `own` is its standing, unless the truth is hidden or unknown. */
export function describeTimedOutcome(run: Run, own?: Racer): string {
  if (!own) return `It ran for a plant time of ${timeInWords(run, run.updates.at(-1)?.time ?? 0)}.`;
  if (own.verdict === "unsafe") return `It ends beyond a limit, so it does not count as having arrived.${run.updates.at(-1)?.wobble ? ` ${NO_LIMITS}` : ""}`;
  const told = own.verdict === "reached" ? [describeArrival(run, own), describeUpkeep(run, own)] : [own.gap === undefined ? "It ends where there is no output." : `It ends ${amount(own.gap, run.plant.output)} short of ${theBest(own)}.`, describeWrongWay(run)];
  return told.filter(Boolean).join(" ");
}
