// One plain sentence on what an update did, and why.
import type { Decision, End, ScenarioEvent, Update } from "../formats";
import { parameters } from "./catalogue";
import { valueAt } from "./edits";
import { counted, show, showPoint } from "./numbers";
import type { Run } from "./runner";

export const brokenPromises = {
  error: "a sample is further than δ̄ from the steady state",
  norm: "the cost’s norm exceeds Γ",
  moved: "the cost has moved since it was sampled",
} as const;

const refusals: Record<NonNullable<Decision["rejection"]>, string> = {
  noData: "nothing is known yet",
  conflict: "no function within the bounds fits the samples",
  zeroGradient: "the model is flat here",
  noDescent: "a function that fits the data gets worse in the model’s direction",
  noGain: "no step is proved good for every function that fits",
  undecided: "the solver is in doubt",
  atLimit: "the model improves only beyond the limits",
};

const purposes: Record<NonNullable<Decision["probe"]>["purpose"], string> = {
  first: "where it stands, as nothing is known yet",
  improve: "where it expects the most improvement",
  prove: "where that best helps to prove a promising move",
  refute: "where a function that fits still promises better",
  watch: "where it stands, in case the cost has moved",
};

function whatHappened(update: Update, maximize: boolean): string {
  const improves = maximize ? "raises the output" : "lowers the cost";
  if (update.decreaseBound !== undefined) {
    return `this move ${improves} of every function that fits the data by at least ${show(-update.decreaseBound, 2)}, so it takes no measurement`;
  }
  if (update.kind === "kernel") {
    const rejected = (update.trials?.length ?? 1) - 1;
    const search = rejected ? `after ${counted(rejected, "rejected trial")}, ` : "";
    return `${search}μ = ${show(update.mu ?? 0)} ${improves} of every function that fits the data, so the step takes no measurement`;
  }
  if (update.probe) return `no worthwhile move is proved, so it measures once, ${purposes[update.probe.purpose]}`;
  const paid = `pays for ${counted(update.samples?.length ?? 0, "measurement")} to find the slope`;
  return update.rejection ? `${refusals[update.rejection]}, so the controller ${paid}` : `the standard controller ${paid}, and steps along it`;
}

export function describeUpdate(update: Update, maximize: boolean): string {
  const forgot = update.conflicting ? `the samples conflict, so the oldest ${update.conflicting === 1 ? "is" : `${update.conflicting} are`} forgotten; ` : "";
  return `Update ${update.update}: ${forgot}${whatHappened(update, maximize)}.`;
}

export function describeFalseCertificate({ update, audit }: Update): string {
  if (!audit?.falseCertificate) return "";
  const causes = audit.broken?.map((promise) => brokenPromises[promise]).join(", and ") || "the cost’s norm, which is not known here, must exceed Γ";
  return `Update ${update} was certified, but made the true cost worse by ${show(Math.abs((audit.cost ?? 0) - (audit.costBefore ?? 0)), 2)}: ${causes}.`;
}

export function describeEvent({ set, shove, kick, measure, delete: deleted, corrupt }: ScenarioEvent): string {
  const value = (given: unknown) => (Array.isArray(given) ? showPoint(given as number[], 3) : typeof given === "number" ? show(given) : String(given));
  const settings = parameters.filter(({ path }) => valueAt(set, path) !== undefined).map(({ path, label }) => `${label} set to ${value(valueAt(set, path))}`);
  const others = [
    shove && `optimizer shoved to ${showPoint(shove, 3)}`,
    kick && "plant kicked",
    measure && `measured at ${showPoint(measure, 3)}`,
    deleted && `sample ${deleted} deleted`,
    corrupt && `sample ${corrupt.sample} corrupted by ${show(corrupt.by)}`,
  ];
  return [...settings, ...others].filter(Boolean).join(", ") || "plant changed";
}

export const capitalised = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

export const sentence = (text: string): string => capitalised(text) + (/[.?]$/.test(text) ? "" : ".");

export function describeEnd(end: End): string {
  if (end.reason === "updates" || end.reason === "measurements") return "";
  if (end.reason === "waiting") return `Next, measure at ${showPoint(end.next ?? [], 6)}.`;
  const method = end.established?.method;
  return sentence(end.message) + (method ? ` How that bound was found: ${sentence(method)}` : "");
}

/** What the events after an update do. */
export function describeEventsAfter(run: Run, update: number): string {
  const events = run.scenario.events.filter(({ afterUpdate }) => afterUpdate === update);
  const shown = events.slice(-3).map(describeEvent).join("; ");
  return shown && sentence(`${update ? "Then" : "First"}: ${events.length > 3 ? "…; " : ""}${shown}`);
}
