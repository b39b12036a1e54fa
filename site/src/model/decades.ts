// Which inputs the page makes logarithmic, and how it says so.
import type { Scenario } from "../formats";

interface Range {
  lower?: number;
  upper?: number;
}

/**
 * Marks each positive range of three decades or more, unless a reading was taken at 0 or below. Without auto
 * the settings were given for the inputs as they are, so only an earlier choice stands.
 */
export function logarithmicFor({ controller, data = [], plant }: Scenario, ranges: Range[]): boolean[] | undefined {
  const readings = [...data, ...(plant?.readings ?? [])];
  const marks = ranges.map(({ lower = 0, upper = 0 }, i) => {
    const chosen = !!controller?.logarithmic?.[i];
    // A range that a log spans may begin near 0 by chance, so there the rows must be spread by decades too.
    const byChance = data.some(({ theta }) => theta[i] === lower) && 2 * data.filter(({ theta }) => (theta[i] ?? 0) <= (upper / 10) * (1 + 1e-12)).length < data.length;
    const wanted = controller?.auto ? upper >= 1e3 * lower * (1 - 1e-12) && (chosen || !byChance) : chosen;
    return wanted && lower > 0 && readings.every(({ theta }) => (theta[i] ?? 0) > 0);
  });
  return marks.includes(true) ? marks : undefined;
}

export const middleOfRange = (lower: number, upper: number, logarithmic?: boolean): number =>
  logarithmic ? Number(Math.sqrt(lower * upper).toPrecision(12)) : (lower + upper) / 2;

/** Empty if no input is logarithmic. */
export function decadesInWords(names: (string | undefined)[], logarithmic?: boolean[] | null): string {
  const marked = names.flatMap((name, i) => (logarithmic?.[i] ? [name || `Input ${i + 1}`] : []));
  const [is, its] = marked.length > 1 ? ["are", "their ranges span"] : ["is", "its range spans"];
  return marked.length ? `${new Intl.ListFormat("en-GB").format(marked)} ${is} searched on a logarithmic scale, as ${its} decades.` : "";
}
