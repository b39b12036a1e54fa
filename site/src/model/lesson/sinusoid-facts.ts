// What a lesson can say of a run of the sinusoidal controller. Settings and slopes are those of the first input.
import type { Run } from "../runner";
import { lastLossOf, pointsWrong } from "../words/sinusoid";

const lastWobble = (run: Run) => run.updates.at(-1)?.wobble;

/** The slope estimates that updates ended with, where the true slope passes a test. */
const estimates = (run: Run, where: (slope: number) => boolean) =>
  run.updates.flatMap(({ wobble, audit }) => (wobble && where(audit?.slope?.[0] ?? NaN) ? (wobble.slope.at(-1)?.slice(0, 1) ?? []) : []));

const extreme = (values: number[], of: (a: number, b: number) => number) => (values.length ? values.reduce((a, b) => of(a, b)) : undefined);

export const sinusoidFacts: Record<string, (run: Run) => number | undefined> = {
  amplitude: (run) => lastWobble(run)?.tuning.amplitude?.[0],
  frequency: (run) => lastWobble(run)?.tuning.frequency?.[0],
  phase: (run) => lastWobble(run)?.tuning.phase?.[0],
  lastEstimate: (run) => lastWobble(run)?.slope.at(-1)?.[0],
  largestEstimate: (run) => extreme(run.updates.flatMap(({ wobble }) => wobble?.slope.map(([slope = 0]) => Math.abs(slope)) ?? []), Math.max),
  risingEstimate: (run) => extreme(estimates(run, (slope) => slope > 0), Math.max),
  fallingEstimate: (run) => extreme(estimates(run, (slope) => slope < 0), Math.min),
  wrongWay: (run) => run.updates.filter(pointsWrong).length,
  shortBy: (run) => run.race.at(-1)?.gap,
  lastLoss: (run) => lastLossOf(run.race.at(-1)),
};
