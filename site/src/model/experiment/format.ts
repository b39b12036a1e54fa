// An experiment's numbers as text.
import type { Reading } from "../../formats";
import type { Run } from "../runner";
import { dateOf } from "./rows";

/** Tells a thousand settings of a range apart. A fixed dither or a grid may need more, and gets six digits at least. */
export function showSetting({ scenario }: Run, value: number, input: number): string {
  const { lower, upper, auto, resolution, logarithmic } = scenario.controller;
  const width = (upper?.[input] ?? Infinity) - (lower?.[input] ?? -Infinity);
  const digits = logarithmic?.[input] ? 3 : Math.ceil(Math.log10(Math.abs(value) / width)) + 3 || 0;
  const enough = auto && !resolution?.[input] && width > 0 ? Math.max(digits, 1) : Math.max(digits + 1, 6);
  return String(Number(value.toPrecision(Math.min(enough, 15))));
}

/** A setting that someone typed keeps its digits. One that the controller asked for is as it was shown. */
export const showRecorded = (run: Run, value: number, input: number): string => (Number(value.toPrecision(7)) === value ? String(value) : showSetting(run, value, input));

export const withUnit = (text: string, unit = ""): string => (unit ? `${text}\u00a0${unit}` : text);

/** "Temperature 200 °C, Time 25 min". */
export const settingInWords = (run: Run, theta: number[]): string => run.plant.inputs.map(({ name, unit }, i) => `${name} ${withUnit(showRecorded(run, theta[i] ?? NaN, i), unit)}`).join(", ");

/** A row's inputs, its output and the limited outputs. */
export function cellsOf(run: Run, { theta, y = 0, constrained = [], failed }: Reading, digits = 15): string[] {
  const text = (value?: number) => (value === undefined ? "" : String(Number(value.toPrecision(digits))));
  const further = (run.plant.constrained ?? []).map((_, i) => text(failed ? undefined : constrained[i]));
  return [...theta.map((value, i) => showRecorded(run, value, i)), failed ? "failed" : text(y), ...further];
}

const clock = new Intl.DateTimeFormat("en-GB", { day: "numeric", month: "short", hour: "2-digit", minute: "2-digit" });

export function showTime(row: Reading): string {
  const date = dateOf(row);
  return date ? clock.format(date) : String(row.time ?? "");
}

/** The days on which some rows were read, as far as they say. */
export function showDates(rows: Reading[]): string {
  const dates = rows.flatMap((row) => dateOf(row)?.getTime() ?? []).sort((a, b) => a - b);
  const days = new Intl.DateTimeFormat("en-GB", { dateStyle: "long" });
  return dates.length ? `Read ${days.formatRange(dates[0] ?? 0, dates.at(-1) ?? 0)}` : "";
}
