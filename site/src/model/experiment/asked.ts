// The setting that an experiment asks for, in the digits that a person sets.
import type { Run } from "../runner";
import { showRecorded } from "./format";
import { limitsOf } from "./progress";

/** Whether the proofs from a rate of change have room for the way from the setting asked for to this one. */
function staysProved(run: Run, theta: number[]): boolean {
  const [{ end, scenario }, limits] = [run, limitsOf(run)];
  const along = (value: number, i: number) => (scenario.controller.logarithmic?.[i] ? Math.log10(value) : value);
  return (end?.decision?.safety ?? []).every((proof) => {
    const slopes = [limits[proof.constraint]?.slope ?? 0].flat();
    const rise = theta.reduce((sum, value, i) => sum + (slopes[i] ?? slopes[0] ?? 0) * Math.abs(along(value, i) - along(proof.theta[i] ?? NaN, i)), 0);
    return !proof.bySlope || proof.bound + rise <= 0;
  });
}

/** Rounded as far as its ranges, and any proof that it keeps a limit, allow. */
export function settingToShow(run: Run): number[] | undefined {
  const { next } = run.end ?? {};
  const { lower, upper } = run.scenario.controller;
  if (!next) return undefined;
  const within = (value: number, i: number) => value >= (lower?.[i] ?? -Infinity) && value <= (upper?.[i] ?? Infinity);
  const roundings = [next.map((value, i) => Number(showRecorded(run, value, i))), ...[5, 6, 7, 9, 12].map((digits) => next.map((value) => Number(value.toPrecision(digits))))];
  return roundings.find((theta) => theta.every(within) && staysProved(run, theta)) ?? next;
}

/** What was set. Only a search under bounded errors needs its own digits back, to know its question answered. */
export const settingToRecord = (run: Run): number[] | undefined => (run.scenario.controller.errors === "random" ? settingToShow(run) : run.end?.next);
