// A study in sentences. Each is computed from the results that are drawn.
import type { StudyRecord, StudyRequest, StudyResult, Tally } from "../../calls";
import type { Quantity } from "../../formats";
import { counted, show } from "../words/numbers";
import { amount, capitalised, listed, sentence } from "../words/wording";
import type { Drawn } from "./study";

const named = (controller = "") => `the ${controller} controller`;

/** What the whole study shows. */
export function summaryOf({ sheet, totals, results }: Drawn, output: Quantity, measure?: string): string {
  const { controllers, tolerance, axes } = sheet.study;
  const [own, standard] = [totals[0] as Tally, totals[controllers.indexOf("standard")]];
  const budget = axes.some(({ path }) => path === "measurements") ? undefined : sheet.request.scenario.measurements;
  const goal = `within ${amount(tolerance, output)} of the best`;
  const given = `${results < sheet.runs ? "so far, " : ""}${budget ? `on a budget of ${counted(budget, "measurement")}, ` : ""}`;
  if (axes.length === 1) {
    const arrivals = totals.map(({ reached, known }, i) => `${controllers[i]} ${reached} of ${known}`);
    const falsified = totals.flatMap(({ falsified }, i) => (falsified ? `${controllers[i]} ${falsified}` : []));
    return sentence(given + (measure === "floor" ? "the curves show the level at which W ends" : `the runs that stay ${goal}: ${listed(arrivals)}`)) + (falsified.length ? ` With a false certificate: ${listed(falsified)}.` : "");
  }
  const median = (tally: Tally) => (tally.measurements === undefined ? "misses" : `needs ${tally.measurements}`);
  const counts = own.measurements !== undefined || own.plantTime === undefined;
  const beside = standard && standard !== own && results === sheet.runs ? `, and the standard controller’s ${median(standard)}` : "";
  return [
    sentence(`${given}${named(controllers[0])} stays ${goal} in ${own.reached} of ${counted(own.known, "run")}`),
    counts ? `Its median run ${median(own)}${beside}.` : `Its median run needs a plant time of ${show(own.plantTime ?? NaN)}.`,
    own.falsified ? `A false certificate mars ${counted(own.falsified, "run")}.` : "",
    own.violated ? `A limit is broken in ${counted(own.violated, "run")}.` : "",
  ].filter(Boolean).join(" ");
}

function outcomeOf({ reached, measurements, plantTime, finalGap, tolerance }: StudyRecord, output: Quantity): string {
  const spent = measurements === undefined ? `a plant time of ${show(plantTime ?? NaN)}` : counted(measurements, "measurement");
  // Only a limit can make a miss of a gap that is within the tolerance.
  const end = finalGap === undefined ? "not there" : finalGap <= tolerance ? "beyond a limit" : `${amount(finalGap, output, 2)} short`;
  return reached ? `needs ${spent}` : `misses: after ${spent} it is ${end}`;
}

function measureOf(run: StudyRecord, standard: StudyResult | undefined, measure: string, output: Quantity): string {
  if (measure === "floor") return run.floor === undefined ? "It shows no floor of W." : `W levels off at ${show(run.floor)}.`;
  if (measure === "gap" && run.reached) return `It ends ${amount(run.finalGap ?? NaN, output, 2)} short.`;
  if (measure === "time" && run.reached && run.measurements !== undefined) return `That is a plant time of ${show(run.plantTime ?? NaN, 4)}.`;
  if (!standard || standard.failure) return "";
  if (!standard.reached) return `The standard controller misses${run.reached ? "" : " too"}.`;
  const [ours, theirs = 0] = [run.measurements, standard.measurements];
  const part = Math.round(100 * (1 - (ours ?? NaN) / theirs));
  if (measure === "saving" && run.reached && Number.isFinite(part)) return `That ${part < 0 ? `is ${-part}% more than` : `saves ${part}% of`} the standard controller’s ${theirs}.`;
  return `The standard controller needs ${ours === undefined ? `a plant time of ${show(standard.plantTime ?? NaN)}` : theirs}.`;
}

/** The run that is pointed at: where it is, how it went, and what went wrong. */
export function pointedInWords({ sheet, pointed }: Drawn, measure: string, output: Quantity): { place: string; outcome: string; faults: string } | undefined {
  if (!pointed) return undefined;
  const { record, standard, seeds } = pointed;
  const place = sheet.study.axes.map(({ label, values }, i) => `${label} = ${show(record.varied[i] ?? NaN, digitsOf(values))}`).join(", ");
  const who = seeds.known > 1 ? `With the middle one of ${seeds.known} seeds, ${named(record.controller)}` : capitalised(named(record.controller));
  const outcome = record.failure ? `${who} has no score. ${sentence(record.failure)}` : `${who} ${outcomeOf(record, output)}. ${measureOf(record, standard, measure, output)}`;
  const others = (runs: number, did: string) => (runs > 0 ? `Another seed ${did}.` : "");
  const faults = [
    record.falseCertificates ? `The run makes ${counted(record.falseCertificates, "false certificate")}.` : others(seeds.falsified, "makes a false certificate"),
    record.violations ? `The run breaks a limit ${record.violations === 1 ? "once" : `${record.violations} times`}.` : others(seeds.violated, "breaks a limit"),
  ];
  return { place: place.replace(/^(start .*, )start /, "$1").replace(/^[a-z]{2,} /, capitalised), outcome: outcome.trim(), faults: faults.filter(Boolean).join(" ") };
}

/** As many digits as tell the values of an axis apart. */
function digitsOf(values: number[] = []): number {
  let digits = 3;
  while (digits < 15 && new Set(values.map((value) => value.toPrecision(digits))).size < values.length) digits++;
  return digits;
}

/** The command that makes the same study from its scenario's file. */
export function commandOf({ options }: StudyRequest, file: string): string {
  const quoted = (text: string) => `'${text.replaceAll("'", "'\\''")}'`;
  const vary = options.vary.map(({ path, values }) => `--vary ${quoted(`${path}=${values}`)}`);
  return ["kbesc sweep", ...vary, ...(options.seeds ? [`--seeds ${options.seeds}`] : []), `--controllers ${options.controllers?.join()}`, `--tolerance ${options.tolerance}`, file].join(" ");
}
