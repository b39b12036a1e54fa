/** A number for reading, with a true minus sign. */
export function show(value: number, digits = 3): string {
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  const text = size !== 0 && (size < 1e-4 || size >= 1e7) ? rounded.toExponential() : String(rounded);
  return text.replaceAll("-", "−").replace("e+", "e");
}

/** The significant digits that tell a value from others in a span, as `digits` would tell those in a span from 0. */
export const digitsFor = (value: number, span: number, digits: number): number => Math.min(digits + Math.max(Math.floor(Math.log10(Math.abs(value) / span)) || 0, 0), 15);

export const showPoint = (theta: readonly number[], digits = 4): string => `(${theta.map((value) => show(value, digits)).join(", ")})`;

export const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? "" : "s"}`;

/** Reads a typed number. A decimal comma is fine, unless it could be a thousands separator. */
export function readNumber(typed: string): number {
  const text = typed.trim().replaceAll(/[−–]/g, "-");
  if (/^[-+]?[1-9]\d{0,2},\d{3}$/.test(text)) throw new Error(`“${typed}” could be read in two ways. Write ${text.replace(",", ".")} or ${text.replace(",", "")}.`);
  const value = /^[-+]?(\d+[.,]?\d*|[.,]\d+)(e[-+]?\d+)?$/i.test(text) ? Number(text.replace(",", ".")) : NaN;
  if (!Number.isFinite(value)) throw new Error(text ? `“${typed}” is not a number.` : "Type a number.");
  return value;
}

/** Rounds to the decimal place of a step, so that a drag gives short numbers. */
export function roundTo(value: number, step: number): number {
  const place = Math.floor(Math.log10(step));
  return Number((Math.round(value / 10 ** place) * 10 ** place).toPrecision(15));
}
