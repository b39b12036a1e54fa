// How a run ends: what was saved, or what went wrong.
import type { Conclusion } from "../../formats";
import type { Racer, Run } from "../runner";
import type { InForce } from "./narration";
import { counted } from "./numbers";
import { describeTimedOutcome, isTimed } from "./sinusoid";
import { amount, inputsInWords, limitInWords, listed, sentence } from "./wording";

function describeVerdict(run: Run, own: Racer): string {
  const { output } = run.plant;
  const standard = run.race.find((racer) => racer.kind === "standard" && racer !== own);
  const near = `within ${amount(own.tolerance, output, 2)} of the best`;
  if (own.verdict === "diverged") return "It diverged: it ends far worse than it began.";
  if (own.verdict === "unsafe") return "It ends beyond a limit, so it does not count as having arrived.";
  if (own.verdict === "missed") return `It ends ${amount(own.gap ?? NaN, output, 2)} short of the best${standard?.verdict === "reached" ? `, which the standard controller reaches in ${standard.needed} measurements` : ""}.`;
  if (own.needed === 0) return `It began ${near}, and stayed there.`;
  const needed = `It needed ${counted(own.needed, "measurement")} to stay ${near}`;
  if (!standard) return `${needed}.`;
  if (standard.verdict !== "reached") return `${needed}, which the standard controller does not manage ${standard.verdict === "unsafe" ? "within the limits" : "in this run"}.`;
  const saved = standard.needed - own.needed;
  return saved > 0 ? `${needed}: it saved ${saved} of the standard controller’s ${standard.needed}.` : `${needed}, and saved none: the standard controller needed ${standard.needed}.`;
}

/** For a run whose truth is hidden or unknown. */
function describeTally({ updates }: Run): string {
  const free = updates.filter(({ kind }) => kind === "kernel").length;
  return `It took ${counted(updates.at(-1)?.measurements ?? 0, "measurement")}${free ? `, and ${counted(free, "step")} needed none` : ", and no step was free"}.`;
}

function spanOfReadings({ updates }: Run): number {
  const read = updates.flatMap(({ samples = [] }) => samples.filter(({ failed }) => !failed).map(({ y }) => y)).sort((a, b) => a - b);
  return (read.at(-1) ?? 0) - (read[0] ?? 0);
}

function describeStop(run: Run, { message, theta, remaining, veto, alarm }: Conclusion, { estimated }: InForce, scored: boolean): string {
  // Where a limit is the cause, the controller's own words say what would help.
  if (alarm) return sentence(message);
  const stop = `It stops at ${inputsInWords(run, theta)}`;
  if (veto) return `${stop}: nothing better is proved to keep ${limitInWords(run, veto.constraint)}. A smaller δ̄ or Γ for that output would prove more.`;
  if (remaining === undefined && !scored) return sentence(message);
  // A bound far above the verdict's tolerance, or above all that the readings span, says nothing. The table of updates has it in full.
  const telling = scored ? 10 * (run.race.at(-1)?.tolerance ?? 0) : spanOfReadings(run);
  if (remaining === undefined || remaining > telling) return `${stop}, with nothing more to prove.`;
  return `${stop}: nothing within reach is better by more than ${amount(remaining, run.plant.output, 2)}${estimated ? ", if the estimate of Γ holds" : ""}.`;
}

function describeFalseSteps({ updates }: Run): string {
  const numbers = updates.filter(({ audit }) => audit?.falseCertificate).map(({ update }) => String(update));
  if (numbers.length > 4) return `${numbers.length} certificates were false, the first at update ${numbers[0]}.`;
  return numbers.length ? `The ${numbers.length > 1 ? "certificates of updates" : "certificate of update"} ${listed(numbers)} ${numbers.length > 1 ? "were" : "was"} false.` : "";
}

export function describeOutcome(run: Run, inForce: InForce, hideTruth: boolean): string {
  const { end, race } = run;
  if (!end || end.reason === "waiting") return "";
  if (end.reason === "failed") return sentence(end.message);
  const own = race.at(-1);
  const scored = own?.verdict && own.verdict !== "unscored" && !hideTruth;
  const stop = end.established ? describeStop(run, end.established, inForce, !!scored) : end.reason === "stopped" ? sentence(end.message) : "";
  const verdict = isTimed(run) ? describeTimedOutcome(run, scored ? own : undefined) : scored ? describeVerdict(run, own) : describeTally(run);
  return [verdict, stop, describeFalseSteps(run)].filter(Boolean).join(" ");
}
