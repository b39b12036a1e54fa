// The result in the experiment's own names. It rests on a fitted model, so nothing here is called proved.
import type { Estimate, InputEffect, Result } from "../../formats";
import type { Run } from "../runner";
import { counted, show } from "../words/numbers";
import { listed } from "../words/wording";
import { settingInWords, withUnit } from "./format";
import { boundInWords, describeStanding, limitsOf } from "./progress";
import { rowsOf } from "./rows";

/** An input matters most if its effect is this many times that of any other. */
const DOMINANT = 1.5;
/** More names than this are left to the picture. */
export const MOST_NAMED = 4;
const ROUNDING = 1e-6;

const FINEST = 1e-5;

/** An output has six digits at most, unless a difference that matters needs more. */
const finestOf = ({ estimate }: Estimate, near: number) => Math.min(FINEST * Math.abs(estimate), near / 10 || Infinity);

const placeOf = (size: number) => Math.floor(Math.log10(size));

function toPlace(value: number, place: number, round = Math.round): string {
  const rounded = round(value / 10 ** place) * 10 ** place + 0;
  const plain = place < 0 && place > -7 && Math.abs(rounded) < 1e7;
  return plain ? rounded.toFixed(-place).replace("-", "−") : show(rounded, 14);
}

/** "69.9 % (69.4 to 70.3)", with the digits that the interval warrants. Rounded outward, it holds all that it did. */
export function estimateInWords({ estimate, low, high }: Estimate, unit: string | undefined, finest = FINEST * Math.abs(estimate)): string {
  const place = placeOf(Math.max((high - low) / 5, finest) || 1);
  const [from, to] = [toPlace(low, place, (x) => Math.floor(x + ROUNDING)), toPlace(high, place, (x) => Math.ceil(x - ROUNDING))];
  return `${withUnit(toPlace(estimate, place), unit)} (${from}\u00a0to\u00a0${to})`;
}

/** Whether there are readings enough for a curve along each input, and to spare. */
const isAmple = ({ readings, inputs }: Result) => readings > 2 * inputs.length + 2;

/** An input has no span until it has been varied enough. One with steps may also have none because a single step is too much. */
function isExplored({ scenario, draft }: Run, result: Result, input: number): boolean {
  const [from = 0, to = 0] = result.inputs[input]?.span ?? [];
  return from < to || (!!scenario.controller.resolution?.[input] && isAmple(result) && new Set(rowsOf(draft).map(({ theta }) => theta[input])).size > 2);
}

export interface InputFinding {
  name: string;
  unit: string;
  /** Its best value, the span that is nearly as good, its range, and how far the output varies over that. */
  best: string;
  span: string;
  range: string;
  effect: string;
}

function findingsOf(run: Run, result: Result): InputFinding[] {
  const [{ plant, scenario }, { theta, inputs }] = [run, result];
  const { lower, upper, resolution, logarithmic } = scenario.controller;
  return plant.inputs.map(({ name, unit }, i) => {
    const [{ span, idle, effect }, value = NaN] = [inputs[i] as InputEffect, theta[i]];
    const width = span[1] - span[0];
    const ends = [lower?.[i] ?? -Infinity, upper?.[i] ?? Infinity];
    if (ends[0] === ends[1]) return { name, unit, best: show(value, 12), span: "held fixed", range: "", effect: "" };
    // As in the picture, the span says how many digits count. Without one, the range does.
    const scale = width || ((ends[1] ?? 0) - (ends[0] ?? 0)) / 10;
    const digits = (x: number) => show(x, resolution?.[i] ? 12 : Math.min(Math.max(3, (logarithmic?.[i] && !width ? 0 : placeOf(Math.abs(x)) - placeOf(scale)) + 2), 15));
    const end = (x: number) => (resolution?.[i] || logarithmic?.[i] ? digits(x) : toPlace(x, placeOf(width / 10)));
    const explored = isExplored(run, result, i);
    return {
      name,
      unit,
      best: digits(value),
      span: idle ? "any" : width ? span.map(end).join(" to ") : explored ? "no other step" : "not known",
      range: ends.every((x) => Math.abs(x) < 1e30) ? ends.map((x) => show(x, 6)).join(" to ") : "",
      effect: idle ? "none that is clear" : explored ? withUnit(show(effect, 2), plant.output.unit) : "not known",
    };
  });
}

function describeGain(run: Run, { gain, output, theta, near }: Result): string {
  const { start = [], maximize } = run.scenario.controller;
  const there = run.plant.inputs.length > 3 ? "the start" : `the start (${settingInWords(run, start)})`;
  const by = estimateInWords(gain, run.plant.output.unit, finestOf(output, near));
  if (gain.estimate < 0 && limitsOf(run).length) return `The gain is ${by} over ${there}, which is not shown to keep the limits.`;
  if (String(theta) === String(start) || !(gain.high > 0)) return "No setting is known to beat the start.";
  return gain.low > 0 ? `That is ${by} ${maximize ? "higher" : "lower"} than at ${there}.` : `The gain over ${there} is ${by}, so there may be none.`;
}

function describeEffects(run: Run, result: Result): string {
  const varied = result.inputs.map((input, i) => ({ ...input, name: run.plant.inputs[i]?.name ?? "", explored: isExplored(run, result, i) })).filter(({ slice }) => slice.at[0] !== slice.at.at(-1));
  const idle = varied.filter((input) => input.idle).map(({ name }) => name);
  const active = varied.filter((input) => !input.idle);
  const greatest = Math.max(...active.map(({ effect }) => effect));
  const leading = active.filter(({ effect }) => DOMINANT * effect > greatest).map(({ name }) => name);
  const ranked = active.length > 1 && active.every(({ explored }) => explored);
  const named = (names: string[]) => (names.length > MOST_NAMED ? `${names.length} of the inputs` : listed(names));
  const most = leading.length === active.length ? `${named(leading)} matter about equally.` : `${named(leading)} ${leading.length > 1 ? "matter" : "matters"} most.`;
  return [ranked && leading.length && most, idle.length && `${named(idle)} ${idle.length > 1 ? "make" : "makes"} no clear difference.`].filter(Boolean).join(" ");
}

function describeGround(run: Run, { readings }: Result): string {
  const rows = rowsOf(run.draft);
  const failed = rows.filter((row) => row.failed).length;
  const aside = rows.length - failed - readings;
  const others = [failed > 0 && `${failed} more failed`, aside > 0 && `${aside} more ${aside > 1 ? "are" : "is"} set aside as out of date`].filter(Boolean);
  return `Estimated from ${counted(readings, "reading")}${others.map((text) => `; ${text}`).join("")}. The spans in brackets are 95% intervals.`;
}

export interface Findings {
  /** What the setting is: the best, or only one for which there is an estimate. */
  headline: string;
  /** Whether it can be recommended. */
  found: boolean;
  setting: string;
  inputs: InputFinding[];
  sentences: string;
  ground: string;
}

/** Undefined until there are two readings: one gives no idea of the scatter, or of other settings. */
export function describeResult(run: Run): Findings | undefined {
  const result = run.end?.result;
  if (!result || result.readings < 2) return undefined;
  const { output, constrained = [] } = run.plant;
  const inputs = findingsOf(run, result);
  // A sure gain, or a span that ends, shows a difference all the same.
  const alike = result.alike && result.gain.low <= 0 && result.inputs.every(({ span }) => span[0] === span[1]);
  const found = !result.unsafe && !alike;
  const best = describeStanding(run).state === "done" ? "Probably the best setting" : "The best estimate so far";
  const limits = (result.constrained ?? []).map((estimate, i) => `${constrained[i]?.name} is about ${estimateInWords(estimate, constrained[i]?.unit)}, and must be ${boundInWords(run, i)}.`);
  const sentences = [`${output.name} there is about ${estimateInWords(result.output, output.unit, finestOf(result.output, result.near))}.`, found && describeGain(run, result), ...limits, found && isAmple(result) && describeEffects(run, result)];
  return {
    headline: found ? best : result.unsafe ? "No setting is known to keep the limits" : "No setting has read clearly better than another",
    found,
    setting: inputs.map(({ name, best, unit }) => `${name} ${withUnit(best, unit)}`).join(", "),
    inputs,
    sentences: sentences.filter(Boolean).join(" "),
    ground: describeGround(run, result),
  };
}
