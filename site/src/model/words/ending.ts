// How a run ends: what was saved, or what went wrong.
import type { Conclusion } from "../../formats";
import type { Racer, Run } from "../runner";
import type { InForce } from "./in-force";
import { describeNoise } from "./narration";
import { counted } from "./numbers";
import { describeResult, describeTruthOfEstimate, namesABest } from "./result";
import { sameGoal } from "./score";
import { describeTimedOutcome, isTimed } from "./sinusoid";
import { amount, inputsInWords, limitInWords, listed, percent, sentence, theBest } from "./wording";

function describeBetter(run: Run, { better }: Racer): string {
  return better ? `The best of all, at ${inputsInWords(run, better.theta)}, is better by ${amount(better.by, run.plant.output, 2)}.` : "";
}

/** The paper's comparison: when the run is, for good, as close as the standard controller ever gets. */
function describeArrival({ race }: Run, own: Racer): string {
  const total = race.find(({ kind }) => kind === "standard")?.measurements.at(-1);
  return own.arrival ? `It needed ${counted(own.measurements[own.arrival - 1] ?? 0, "measurement")} to get as close as the standard controller does with ${total}.` : "";
}

function describeVerdict(run: Run, own: Racer): string {
  const { output } = run.plant;
  const standard = run.race.find((racer) => racer.kind === "standard" && racer !== own);
  const near = `within ${amount(own.tolerance, output, 2)} of ${theBest(own)}`;
  if (own.verdict === "diverged") return "It diverged: it ends far worse than it began.";
  if (own.verdict === "unsafe") return "It ends beyond a limit, so it does not count as having arrived.";
  if (own.verdict === "missed") return `It ends ${amount(own.gap ?? NaN, output, 2)} short of ${theBest(own)}${standard?.verdict === "reached" && sameGoal(own, standard) ? `, which the standard controller reaches in ${standard.needed} measurements` : ""}.`;
  if (own.needed === 0) return `It began ${near}, and stayed there.`;
  const needed = `It needed ${counted(own.needed, "measurement")} to stay ${near}`;
  if (!standard) return `${needed}.`;
  if (standard.verdict !== "reached") return `${needed}, which the standard controller does not manage ${standard.verdict === "unsafe" ? "within the limits" : "in this run"}.`;
  if (!sameGoal(own, standard)) return `${needed}; the standard controller ends at another optimum.`;
  return standard.needed > own.needed ? `${needed}, where the standard controller needed ${standard.needed}.` : `${needed}, and saved none: the standard controller needed ${standard.needed}.`;
}

/** For a run whose truth is hidden or unknown. */
function describeTally({ updates, scenario }: Run): string {
  const free = updates.filter(({ kind }) => kind === "kernel").length;
  return `It took ${counted(updates.at(-1)?.measurements ?? 0, "measurement")}${free ? `, and ${counted(free, "step")} needed none` : scenario.controller.kind === "standard" ? "" : ", and no step was free"}.`;
}

function spanOfReadings({ updates }: Run): number {
  const read = updates.flatMap(({ samples = [] }) => samples.filter(({ failed }) => !failed).map(({ y }) => y)).sort((a, b) => a - b);
  return (read.at(-1) ?? 0) - (read[0] ?? 0);
}

function describeStop(run: Run, { message, theta, remaining, veto, alarm }: Conclusion, { risk }: InForce, scored: boolean): string {
  // Where a limit is the cause, the controller's own words say what would help.
  if (alarm) return sentence(message);
  const stop = `It stops at ${inputsInWords(run, theta)}`;
  if (veto) return `${stop}: nothing better is proved to keep ${limitInWords(run, veto.constraint)}. A smaller δ̄ or Γ for that output would prove more.`;
  if (remaining === undefined && !scored) return sentence(message);
  // A bound far above the verdict's tolerance, or above all that the readings span, says nothing. The table of updates has it in full.
  const telling = scored ? 10 * (run.race.at(-1)?.tolerance ?? 0) : spanOfReadings(run);
  if (remaining === undefined || remaining > telling) return `${stop}, with nothing more to prove.`;
  return `${stop}: nothing within reach is better by more than ${amount(remaining, run.plant.output, 2)}${risk ? `, but for a risk of ${percent(risk)}` : ""}.`;
}

/** Why a run under auto stopped, where its result does not say so. */
function describeStopUnderAuto(run: Run, { message, cause, veto, alarm }: Conclusion): string {
  if (alarm || cause === "limit") return sentence(message);
  if (cause) return cause === "settled" ? "Another reading seems not worth taking." : "A narrow peak could still lie between them.";
  return veto ? `Nothing better is expected to keep ${limitInWords(run, veto.constraint)}.` : "";
}

function describeFalseSteps({ updates }: Run): string {
  const wrong = updates.filter(({ audit }) => audit?.falseCertificate);
  const numbers = wrong.filter(({ probable }) => !probable).map(({ update }) => String(update));
  if (numbers.length > 4) return `${numbers.length} certificates were false, the first at update ${numbers[0]}.`;
  if (!numbers.length) return wrong.length ? `${counted(wrong.length, "move")} turned out for the worse.` : "";
  return `The ${numbers.length > 1 ? "certificates of updates" : "certificate of update"} ${listed(numbers)} ${numbers.length > 1 ? "were" : "was"} false.`;
}

/** `asThePaper` chooses the paper's comparison instead of the score's tolerance. */
export function describeOutcome(run: Run, inForce: InForce, hideTruth: boolean, asThePaper = false): string {
  const { end, race } = run;
  if (!end || end.reason === "waiting") return "";
  if (end.reason === "failed") return sentence(end.message);
  const last = race.at(-1);
  const own = last?.verdict && last.verdict !== "unscored" && !hideTruth ? last : undefined;
  const { established } = end;
  const result = inForce.auto && !isTimed(run) ? end.result : undefined;
  const headline = result
    ? [describeResult(run, result), own && namesABest(result) && describeTruthOfEstimate(run, own)]
    : [isTimed(run) ? describeTimedOutcome(run, own) : !own ? describeTally(run) : asThePaper ? describeArrival(run, own) || describeTally(run) : describeVerdict(run, own)];
  const stop = !established ? end.reason === "stopped" && sentence(end.message) : inForce.auto ? describeStopUnderAuto(run, established) : describeStop(run, established, inForce, !!own);
  return [...headline, own && describeBetter(run, own), stop, describeFalseSteps(run), end.advice?.cause === "noise" && describeNoise(inForce)].filter(Boolean).join(" ");
}
