// What an experiment says of itself, in its own names and without the method's symbols.
import type { Alarm, Constraint, Reading } from "../../formats";
import { valueInForce } from "../edits";
import { limitOf, sides } from "../limits";
import type { Run } from "../runner";
import { show } from "../words/numbers";
import { capitalised, listed, sentence } from "../words/wording";
import { promisesNothing } from "./errors";
import { withUnit } from "./format";
import type { Notebook } from "./notebook";
import { rowsOf } from "./rows";
import { keepsLimits } from "./setup";

export const limitsOf = ({ scenario }: Run): Constraint[] => (valueInForce(scenario, "controller.constraints", Infinity) ?? []) as Constraint[];

/** "at most 4.5 g". Empty for an output that is only recorded. */
export function boundInWords(run: Run, limit: number): string {
  const { side, value } = limitOf(limitsOf(run)[limit]);
  return value === undefined ? "" : `${sides[side]} ${withUnit(show(value, 12), run.plant.constrained?.[limit]?.unit)}`;
}

const nameOfLimited = ({ plant }: Run, limit: number) => plant.constrained?.[limit]?.name ?? "";

const limitsInWords = (run: Run, limits: number[]) => `the ${limits.length > 1 ? "limits" : "limit"} on ${listed(limits.map((limit) => nameOfLimited(run, limit)))}`;

export function breaksLimit(run: Run, { constrained, failed }: Reading, limit: number): boolean {
  const [{ side, value = NaN }, read = NaN] = [limitOf(limitsOf(run)[limit]), constrained?.[limit]];
  return !failed && (side === "atMost" ? read > value : read < value);
}

const sameSetting = (a?: number[], b?: number[]) => !!a && String(a) === String(b);

export function describeTask(run: Run): string {
  const rows = rowsOf(run.draft);
  const again = sameSetting(run.end?.next, run.draft.plant?.readings?.at(-1)?.theta);
  return `Reading ${rows.length + 1}: ${again ? "measure once more at the same setting" : "set this, and let it settle"}`;
}

/** What is known of the limits at the setting asked for. It is `doubtful` if nothing shows that they hold there. */
export function describeSafety(run: Run): { text: string; doubtful: boolean } {
  const { next, decision } = run.end ?? {};
  const limits = limitsOf(run);
  const all = limits.map((_, i) => i);
  const say = (text: string, doubtful = false) => ({ text, doubtful });
  if (!next || !limits.length) return say("");
  const there = rowsOf(run.draft).filter(({ theta, failed, constrained = [] }) => sameSetting(theta, next) && !failed && constrained.length >= limits.length);
  const broken = all.filter((limit) => there.some((row) => breaksLimit(run, row, limit)));
  if (broken.length) return say(`An earlier reading at this setting broke ${limitsInWords(run, broken)}.`, true);
  const proofs = all.map((limit) => decision?.safety?.find(({ constraint, theta }) => constraint === limit && theta.every((value, i) => Math.abs(value - (next[i] ?? NaN)) <= 1e-9 * Math.abs(value))));
  const promised = all.every((limit) => proofs[limit] && (proofs[limit].bySlope || limits[limit]?.gamma !== undefined));
  const kept = limitsInWords(run, all);
  if (promised && limits.every(({ delta }) => delta !== undefined)) return say(`Once settled, this is proved to keep ${kept}, if what you stated holds.`);
  if (there.some((row) => keepsLimits(row, limits.map((limit) => limitOf(limit))))) return say(`An earlier reading at this setting kept ${kept}.`);
  if (promised) return say(`Once settled, this keeps ${kept} if what you stated holds, and the readings scatter no more than is assumed.`);
  const purpose = decision?.probe?.purpose;
  if (purpose === "first" && sameSetting(next, run.draft.controller?.start)) return say("This is the start that you gave as safe.");
  // In these cases the search has no setting that it expects to be safe, or has not screened this one.
  const unscreened = decision?.rejection === "unsafe" || run.end?.result?.unsafe || purpose === "first" || purpose === "confirm";
  if (decision?.method === "bayes" && !unscreened) return say(`Once settled, this probably keeps ${kept}.`);
  return say(`This setting is not shown to keep ${kept}. Use it only if you know that it does no harm.`, true);
}

function describeAlarm(run: Run, { kind, constraint }: Alarm): string {
  const rows = rowsOf(run.draft);
  const index = rows.findLastIndex((row) => breaksLimit(run, row, constraint));
  const [read, name] = [rows[index]?.constrained?.[constraint], nameOfLimited(run, constraint)];
  if (kind === "start" && !rows.some((row) => keepsLimits(row, limitsOf(run).map((limit) => limitOf(limit))))) return `No reading so far keeps ${name} ${boundInWords(run, constraint)}.`;
  if (read === undefined) return `${capitalised(limitsInWords(run, [constraint]))} may be broken.`;
  return `Reading ${index + 1} broke a limit: ${name} was ${withUnit(show(read, 6), run.plant.constrained?.[constraint]?.unit)}, and must be ${boundInWords(run, constraint)}.`;
}

export interface Standing {
  /** Done means that it found what it could; stuck, that it needs a person's word. */
  state: "working" | "asking" | "done" | "stuck";
  alarm: string;
  /** Why it asks for no more, and whether it would if it were told to go on. */
  ending: string;
  canGoOn?: boolean;
}

const ALIKE = "The readings differ by no more than they scatter, so the inputs show no effect. A narrow peak could still lie between them.";
const SETTLED = "Another reading is not expected to gain enough to be worth taking.";

export function describeStanding(run: Run): Standing {
  const { end, scenario } = run;
  if (!end) return { state: "working", alarm: "", ending: "" };
  const { next, message, decision, established, reason, result } = end;
  const rows = rowsOf(run.draft);
  const raised = (decision ?? established)?.alarm ?? run.updates.at(-1)?.alarm;
  const alarm = raised ? describeAlarm(run, raised) : "";
  const stuck = (ending: string): Standing => ({ state: "stuck", alarm, ending });
  const done = (ending: string, canGoOn: boolean): Standing => ({ state: "done", alarm, ending, canGoOn });
  if (next) return { state: "asking", alarm, ending: "" };
  if (reason === "updates" || reason === "measurements") return done("It has taken all the readings that its scenario allows.", true);
  if (!established) return stuck(sentence(message));
  if (rows.length && rows.every(({ failed }) => failed)) return stuck("Every reading has failed. Add one from a setting that works.");
  const { cause, veto } = established;
  if (established.alarm?.kind === "start") return stuck("Add a reading from a setting that you know to be safe, or change the limit in Setup.");
  if (veto && (cause === "limit" || !cause)) {
    const rate = limitsOf(run)[veto.constraint]?.slope ? "state a lower rate of change in Setup, if you know one" : `say in Setup how fast ${nameOfLimited(run, veto.constraint)} can change`;
    return stuck(`No further step is shown to keep ${limitsInWords(run, [veto.constraint])}. Add a reading from a setting that you know to be further within it, or ${rate}.`);
  }
  if (!result || result.unsafe) return stuck("It knows of no setting to try. Add a reading from one that you know to be safe.");
  if (!cause) return promisesNothing(run.draft) ? done(SETTLED, true) : done("Within the error bound that you gave, no further reading can show a gain. To go on by averaging repeats, clear that bound in Setup.", false);
  // Told to go on, it stops early only if nothing is left to ask.
  if (rows.length < (scenario.controller.minReadings ?? 0)) return done("No other setting can be tried.", false);
  return done(cause === "alike" ? ALIKE : veto ? `${SETTLED} A better setting may exist, but none is shown to keep ${limitsInWords(run, [veto.constraint])}.` : SETTLED, true);
}

/** For a reader of the report, who cannot act on the page. */
export function describeEndForReport(run: Run): string {
  const { state, alarm, ending } = describeStanding(run);
  const goal = `The aim is the ${run.scenario.controller.maximize ? "highest" : "lowest"} ${run.plant.output.name}.`;
  const cause = `${ending.split(". ")[0]?.replace(/\.$/, "")}.`;
  const where = state === "done" ? `The experiment is finished. ${cause}` : state === "stuck" && !alarm ? `The experiment stopped before it was finished. ${cause}` : "The experiment is not finished, so the result may still change.";
  return [goal, where, alarm].filter(Boolean).join(" ");
}

export function describeStorage(notebook: Notebook, id: string): string {
  if (!notebook.saved) return "This browser cannot keep your readings: save them as a file.";
  if (!notebook.names().has(id)) return "This browser will keep the experiment from your first change on.";
  const risk = notebook.persistent ? "Clearing its site data would delete them" : "It may clear them without asking";
  return `Your readings are kept in this browser only. ${risk}, so save a file too.`;
}
