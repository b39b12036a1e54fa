// Numbers that look like slips. They are taken as they are, and remarked on.
import type { Reading } from "../../formats";
import type { Run } from "../runner";
import { counted, show } from "../words/numbers";
import { withUnit } from "./format";
import { readingsOf, rowsOf } from "./rows";

/** A setting that was achieved may overshoot its range a little: by this part of it. */
const OVERSHOOT = 0.1;
/** A reading is odd if it is this many times the span of at least so many others away from them. */
const [ODD_SPANS, ODD_AMONG] = [10, 5];
/** The shares of a mixture add up to within this part of how far they vary. */
const MIXTURE_ROUNDING = 0.03;

/** The inputs of a row that are far outside their ranges. */
export function strayInputs({ scenario }: Run, { theta }: Reading): number[] {
  const { lower, upper, logarithmic } = scenario.controller;
  return theta.flatMap((given, i) => {
    const [value = 0, low = 0, high = 0] = [given, lower?.[i] ?? -Infinity, upper?.[i] ?? Infinity].map((x) => (logarithmic?.[i] ? Math.log(x) : x));
    const slack = OVERSHOOT * (high - low || Math.abs(low));
    return value < low - slack || value > high + slack ? [i] : [];
  });
}

/** Empty if no row strays. `label` names a row by its index. */
export function describeStrays(run: Run, rows: Reading[], label: (index: number) => string): string {
  const strays = rows.flatMap((row, index) => strayInputs(run, row).slice(0, 1).map((input) => ({ index, input, value: row.theta[input] ?? NaN })));
  const last = strays.at(-1);
  if (!last) return "";
  const { lower, upper } = run.scenario.controller;
  const { name, unit } = run.plant.inputs[last.input] ?? {};
  const [from, to] = [lower?.[last.input] ?? -Infinity, upper?.[last.input] ?? Infinity].map((end) => show(end, 6));
  const others = strays.length > 1 ? ` ${counted(strays.length - 1, "more row")} ${strays.length > 2 ? "are" : "is"} far outside a range too.` : "";
  return `${label(last.index)} has ${name} ${withUnit(show(last.value, 6), unit)}, far outside ${from === to ? `its fixed ${from}` : `its range of ${from} to ${to}`}.${others}`;
}

function describeOddReading(run: Run): string {
  const [rows, last] = [rowsOf(run.draft), readingsOf(run.draft).at(-1)];
  const others = rows.flatMap((row) => (row === last || row.failed ? [] : [row.y ?? 0])).sort((a, b) => a - b);
  const [least = 0, greatest = 0, y = 0] = [others[0], others.at(-1), last?.y];
  const odd = last && !last.failed && others.length >= ODD_AMONG && greatest > least && Math.max(y - greatest, least - y) > ODD_SPANS * (greatest - least);
  return odd ? `Reading ${rows.length}, ${show(y, 6)}, is far from all the others (${show(least, 4)} to ${show(greatest, 4)}).` : "";
}

/** The search knows nothing of a mixture, whose shares a log may have rounded. */
function describeMixture({ draft, end }: Run): string {
  const settings = rowsOf(draft).map(({ theta }) => theta);
  const [first = []] = settings;
  const sum = (theta: number[]) => theta.reduce((total, value) => total + value, 0);
  const varies = settings.reduce((most, theta) => Math.max(most, ...theta.map((value, i) => Math.abs(value - (first[i] ?? 0)))), 0);
  const addsUp = (theta: number[]) => Math.abs(sum(theta) - sum(first)) < MIXTURE_ROUNDING * varies;
  if (settings.length < ODD_AMONG || !settings.every(addsUp) || [end?.next, end?.result?.theta].every((theta) => !theta || addsUp(theta))) return "";
  return `The inputs add up to ${show(sum(first), 2)} in every row, but a setting shown here need not. For a mixture, open the log as a new experiment without the main part.`;
}

export function describeDoubts(run: Run): string {
  const doubts = [describeStrays(run, rowsOf(run.draft), (index) => `Reading ${index + 1}`), describeOddReading(run)].filter(Boolean);
  return doubts.length ? `${doubts.join(" ")} If that is a slip, correct it in the table.` : describeMixture(run);
}
