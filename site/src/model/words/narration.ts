// Plain sentences on what an update did, and why.
import type { Decision, End, Happening, ScenarioEvent, Update } from "../../formats";
import { parameters } from "../catalogue";
import { valueAt, valueInForce } from "../edits";
import type { Run } from "../runner";
import { type InForce, safetyIsEstimated } from "./in-force";
import { counted, show, showPoint } from "./numbers";
import { amount, inputsInWords, limitInWords, listed, outputInWords, percent, sentence } from "./wording";

export { capitalised, sentence } from "./wording";

const brokenPromises = {
  error: "a sample is further than δ̄ from the steady state",
  norm: "the cost’s norm exceeds Γ",
  moved: "the cost has moved since it was sampled",
} as const;

const BROKEN_SCATTER = "the samples are further off than their scatter allows, by bad luck or because it is understated";

const refusals: Record<NonNullable<Decision["rejection"]>, string> = {
  noData: "nothing is known yet",
  conflict: "no function within the bounds fits the samples",
  zeroGradient: "the model is flat here",
  noDescent: "a function that fits the data gets worse in the model’s direction",
  noGain: "no step that it tries is good for every function that fits",
  undecided: "the solver is in doubt",
  atLimit: "the model improves only beyond the range of the inputs",
  unsafe: "no good step is sure to keep the limits",
};

const purposes: Record<NonNullable<Decision["probe"]>["purpose"], string> = {
  first: "nothing is known yet, so it measures where it stands",
  explore: "too little is known yet, so it measures in a direction that it has not tried",
  improve: "no worthwhile move is certified, so it measures where a reading best pins down the optimum",
  seek: "it measures where it expects the greatest improvement",
  prove: "a move looks promising, so it measures where that best helps to certify it",
  refute: "it expects no further gain, so it measures where something better could still hide",
  confirm: "it measures where it stands, to test what it expects there",
  repeat: "it measures the same point again, to learn how far off a reading can be",
  recheck: "the readings disagree, so it measures an old point again, to tell a bad reading from a moved cost",
  follow: "it measures close to its best estimate, where the reading teaches most for what it costs",
  watch: "nothing is left to learn, so it measures on a ring around where it stands, in case the cost has moved",
};

const happenings: Record<Happening, string> = {
  learning: "it has too few readings for a model",
  searching: "all readings are alike, so it looks far afield",
  steady: "no motion stands out from the scatter",
  moving: "the optimum is probably moving",
  drifting: "the level of the output is probably drifting",
  surprised: "a reading was far off, and the cause is still open",
  spike: "an earlier reading was probably wild, and the plant is as it was",
  level: "the output has probably risen or fallen, with the optimum where it was",
  moved: "the optimum has probably jumped",
  reshaped: "the output depends on the inputs in another way than it seemed",
};

function whatHappened(run: Run, update: Update, { maximize }: InForce): string {
  const improves = `${maximize ? "raises" : "lowers"} ${outputInWords(run)}`;
  if (update.tracking) return `${happenings[update.tracking.happening]}. It takes one reading, and its best estimate is then ${inputsInWords(run, update.theta)}`;
  if (update.kind === "retreat") return `it draws back without measuring, ${update.alarm || update.safety ? "towards what keeps the limits" : "away from where a reading failed"}`;
  if (update.probable) return `this move is free, as the fitted model says that it probably ${improves}, by about ${amount(update.probable.gain, run.plant.output, 2)}`;
  if (update.decreaseBound !== undefined) {
    return `this move ${improves} by at least ${amount(-update.decreaseBound, run.plant.output, 2)} for every function that fits, so it is free`;
  }
  if (update.kind === "kernel") {
    const rejected = (update.trials?.length ?? 1) - 1;
    const search = rejected ? `after ${counted(rejected, "longer trial")}, ` : "";
    return `${search}a step of gain μ = ${show(update.mu ?? 0)} ${improves} for every function that fits, so it is free`;
  }
  if (update.probe?.purpose === "watch" && update.estimates?.fitted) return "nothing is left to learn, so it measures again, in case the cost has moved";
  if (update.probe) return purposes[update.probe.purpose];
  const paid = `pays for ${counted(update.samples?.length ?? 0, "measurement")} to find the slope`;
  return update.rejection ? `${refusals[update.rejection]}, so the controller ${paid}` : `the standard controller ${paid}`;
}

function whatWasForgotten({ conflicting = 0, forgotten = [] }: Update): string {
  if (!conflicting) return "";
  return `the samples conflict, so ${conflicting === 1 ? `sample ${forgotten.at(-1)} is` : `${conflicting} of them are`} forgotten; `;
}

/** Rounds down to two digits, since a margin that is rounded up claims too much. */
function atLeast(value: number): string {
  const place = 10 ** (Math.floor(Math.log10(value)) - 1);
  return show(Math.floor(value / place) * place, 2);
}

function describeMargin({ margin }: Update): string {
  if (!margin) return "";
  const { least, greatest } = margin;
  if (greatest === undefined) return "Both ends were measured, so it needs no Γ at all.";
  if (greatest < 1.1 * least) return "It fails if the cost is even a little wigglier than the readings require.";
  return `It fails only if ${least > 0 ? `the cost is more than ${atLeast(greatest / least)} times as wiggly as the readings require` : `the cost’s norm exceeds ${atLeast(greatest)}`}.`;
}

function describeFailure(run: Run, { samples = [] }: Update): string {
  const failed = samples.find(({ failed }) => failed);
  return failed ? `The reading at ${inputsInWords(run, failed.theta)} failed: it will not ask there again.` : "";
}

const isProvedSafe = ({ safety = [] }: Update, { limits }: InForce) =>
  limits.length > 0 && limits.every((_, i) => safety.some(({ constraint }) => constraint === i)) && safety.every(({ bound }) => bound <= 0);

function describeSafety(run: Run, update: Update, inForce: InForce): string {
  if (inForce.limits.length === 0) return "";
  if (update.kind === "standard") return "Neither its dither nor this step is proved safe.";
  const claim = isProvedSafe(update, inForce) ? (safetyIsEstimated(inForce) ? "Safe at steady state, by an estimate." : "Proved safe at steady state.") : "";
  return [claim, update.veto && `A better point might break ${limitInWords(run, update.veto.constraint)}.`].filter(Boolean).join(" ");
}

function describeRisk(update: Update, inForce: InForce): string {
  const proved = (update.kind === "kernel" && !update.probable) || (update.kind !== "standard" && isProvedSafe(update, inForce));
  if (proved && update.drift) return "But the readings change with time, so that proves nothing.";
  return proved && inForce.risk ? `That holds but for a risk of ${percent(inForce.risk)} in the whole run.` : "";
}

export const describeNoise = ({ risk }: InForce): string => `The noise exceeds ${risk ? "the promised scatter" : "δ̄"}, so readings will keep disagreeing.`;

export function describeUpdate(run: Run, update: Update, inForce: InForce): string {
  const story = `Update ${update.update}: ${whatWasForgotten(update)}${whatHappened(run, update, inForce)}.`;
  const noise = inForce.noisy && (update.conflicting || update.rejection === "conflict") && describeNoise(inForce);
  return [story, noise, describeMargin(update), describeFailure(run, update), describeSafety(run, update, inForce), describeRisk(update, inForce)].filter(Boolean).join(" ");
}

export function describeFalseCertificate({ update, audit, probable }: Update, run: Run): string {
  if (!audit?.falseCertificate) return "";
  const random = valueInForce(run.scenario, "controller.errors", update - 1) === "random";
  const causes = audit.broken?.map((promise) => (promise === "error" && random ? BROKEN_SCATTER : brokenPromises[promise])).join(", and ");
  const harm = `made ${outputInWords(run)} worse by ${amount(Math.abs((audit.cost ?? 0) - (audit.costBefore ?? 0)), run.plant.output, 2)}`;
  if (probable) return `Update ${update} ${harm}: ${causes || "a fitted model can be wrong"}.`;
  return `Update ${update} was certified, but ${harm}: ${causes || "the cost’s norm, which is not known here, must exceed Γ"}.`;
}

/** What went wrong at an update: a false certificate, the controller's own alarm, or a broken limit that only the audit saw. */
export function describeTrouble(run: Run, update: Update): string {
  const broken = [...new Set(update.audit?.violations?.map(({ constraint }) => limitInWords(run, constraint)))];
  const limits = update.alarm?.message ?? (broken.length ? `this update broke ${listed(broken)}` : "");
  return [describeFalseCertificate(update, run), sentence(limits)].filter(Boolean).join(" ");
}

/** Why some of an event had no effect, as the run has recorded it. */
function ignoredOf({ scenario, updates, end }: Run, event: ScenarioEvent): string {
  const index = scenario.events.indexOf(event);
  return (updates[event.afterUpdate] ?? end)?.events?.find((record) => record.index === index)?.ignored ?? "";
}

export function describeEvent(run: Run, event: ScenarioEvent): string {
  const { set, shove, kick, measure, delete: deleted, corrupt } = event;
  const ignored = ignoredOf(run, event);
  const value = (given: unknown) => (Array.isArray(given) ? showPoint(given as number[], 7) : typeof given === "number" ? show(given, 7) : String(given ?? "auto"));
  const settings = parameters.filter(({ path }) => valueAt(set, path) !== undefined).map(({ path, label }) => `${label} set to ${value(valueAt(set, path))}`);
  const limits = set?.controller?.constraints?.map(({ atMost, atLeast }, i) => `${limitInWords(run, i)} set to ${value(atMost ?? atLeast)}`) ?? [];
  const others = [
    shove && `optimizer shoved to ${inputsInWords(run, shove)}`,
    kick && "plant kicked",
    measure && !ignored.includes("takes no samples") && `measured at ${inputsInWords(run, measure)}`,
    deleted && !ignored.includes("not deleted") && `sample ${deleted} deleted`,
    corrupt && !ignored.includes("not corrupted") && `sample ${corrupt.sample} corrupted by ${amount(corrupt.by, run.plant.output)}`,
    ignored,
  ];
  return [...settings, ...limits, ...others].filter(Boolean).join(", ") || "plant changed";
}

/** The end of a run in the controller's own words, in full. */
export function describeEnd({ reason, message, established }: End): string {
  if (reason !== "stopped" && reason !== "failed") return "";
  return sentence(message) + (established?.method && !established.estimates ? ` How that bound was found: ${sentence(established.method)}` : "");
}

/** What the events after an update do. */
export function describeEventsAfter(run: Run, update: number): string {
  const events = run.scenario.events.filter(({ afterUpdate }) => afterUpdate === update);
  const shown = [...new Set(events.slice(-2).map((event) => describeEvent(run, event)))].join("; ");
  return shown && sentence(`${update ? "Then" : "First"}: ${events.length > 2 ? "…; " : ""}${shown}`);
}
