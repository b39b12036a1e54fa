// What an experiment says of itself.
import type { Run } from "../runner";
import { amount, sentence } from "../words/wording";
import type { Notebook } from "./notebook";
import { countReadings } from "./setup";
import { readingsOf } from "./shelf";

/** Tells a thousand settings of a range apart. A fixed dither or a grid may need more, and gets six digits at least. */
export function showSetting({ scenario }: Run, value: number, input: number): string {
  const { lower, upper, auto, resolution } = scenario.controller;
  const width = (upper?.[input] ?? Infinity) - (lower?.[input] ?? -Infinity);
  const digits = Math.ceil(Math.log10(Math.abs(value) / width)) + 3 || 0;
  const enough = auto && !resolution?.[input] && width > 0 ? Math.max(digits, 1) : Math.max(digits + 1, 6);
  return String(Number(value.toPrecision(Math.min(enough, 15))));
}

/** Where it stands, in the experiment's own words. */
function describeProgress(run: Run): string {
  const { scenario, plant, updates, end } = run;
  const theta = end?.established?.theta ?? updates.at(-1)?.theta;
  if (!theta || !countReadings(scenario)) return "";
  const place = plant.inputs.map(({ name, unit }, i) => `${name} ${showSetting(run, theta[i] ?? 0, i)}\u00a0${unit}`.trim()).join(", ");
  const read = [...scenario.data, ...readingsOf(scenario)].findLast((reading) => !reading.failed && reading.theta.every((value, i) => value === theta[i]));
  const there = read?.y === undefined ? "" : `, where ${plant.output.name} was ${amount(read.y, plant.output, 6)}`;
  return `${end?.next ? "Recommended so far" : "Recommended"}: ${place}${there}.`;
}

export function describeStorage(notebook: Notebook, id: string): string {
  if (!notebook.saved) return "This browser cannot keep your readings: save them as a file.";
  if (!notebook.names().has(id)) return "This browser will keep the experiment from your first change on.";
  const risk = notebook.persistent ? "Clearing its site data would delete them" : "It may clear them without asking";
  return `Your readings are kept in this browser only. ${risk}, so save a file too.`;
}

/** Any alarm, why it asks for no more, and what it recommends. Each may be empty. */
export function describeStanding(run: Run): { alarm: string; ending: string; progress: string } {
  const { next, message = "", decision, established } = run.end ?? {};
  const readings = readingsOf(run.draft);
  const raised = (decision ?? established)?.alarm ?? run.updates.at(-1)?.alarm;
  // A stop for want of a safe point, or of any reading, is no success.
  const done = established && !established.veto && !raised && !(readings.length && readings.every(({ failed }) => failed));
  return {
    alarm: raised ? sentence(raised.message) : "",
    ending: next || message === raised?.message ? "" : done ? "Done: it needs no more readings." : sentence(message),
    progress: raised ? "" : describeProgress(run),
  };
}
