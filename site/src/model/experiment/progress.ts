// What an experiment says of itself, in its own names and without the method's symbols.
import type { Alarm, Constraint, Reading } from "../../formats";
import { valueInForce } from "../edits";
import { limitOf, sides } from "../limits";
import type { Run } from "../runner";
import { show } from "../words/numbers";
import { capitalised, listed, sentence } from "../words/wording";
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
  const stated = ({ gamma, delta }: Constraint) => gamma !== undefined && delta !== undefined;
  if (proofs.every(Boolean) && limits.every(stated)) return say(`Once settled, this is proved to keep ${limitsInWords(run, all)}, if what you stated holds.`);
  if (there.some((row) => keepsLimits(row, limits.map((limit) => limitOf(limit))))) return say(`An earlier reading at this setting kept ${limitsInWords(run, all)}.`);
  if (sameSetting(next, run.draft.controller?.start) && decision?.probe?.purpose === "first") return say("This is the start that you gave as safe.");
  const unknown = all.filter((limit) => !proofs[limit] || !stated(limits[limit] ?? {}));
  return say(`This setting is not shown to keep ${limitsInWords(run, unknown)}. Use it only if you know that it does no harm.`, true);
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
  /** Why it asks for no more. */
  ending: string;
}

export function describeStanding(run: Run): Standing {
  const { end } = run;
  if (!end) return { state: "working", alarm: "", ending: "" };
  const { next, message, decision, established, reason } = end;
  const rows = rowsOf(run.draft);
  const raised = (decision ?? established)?.alarm ?? run.updates.at(-1)?.alarm;
  const alarm = raised ? describeAlarm(run, raised) : "";
  const stuck = (ending: string): Standing => ({ state: "stuck", alarm, ending });
  if (next) return { state: "asking", alarm, ending: "" };
  if (reason === "updates" || reason === "measurements") return { state: "done", alarm, ending: "It has taken all the readings that its scenario allows." };
  if (!established) return stuck(sentence(message));
  if (rows.length && rows.every(({ failed }) => failed)) return stuck("Every reading has failed. Add one from a setting that works.");
  if (raised) return stuck("Add a reading from a setting that you know to be safe, or change the limit in Setup.");
  if (established.veto) return stuck(`No further step is shown to keep ${limitsInWords(run, [established.veto.constraint])}. Add a reading from a setting that you know to be safe.`);
  return { state: "done", alarm, ending: "Another reading is not expected to gain enough to be worth taking." };
}

export function describeStorage(notebook: Notebook, id: string): string {
  if (!notebook.saved) return "This browser cannot keep your readings: save them as a file.";
  if (!notebook.names().has(id)) return "This browser will keep the experiment from your first change on.";
  const risk = notebook.persistent ? "Clearing its site data would delete them" : "It may clear them without asking";
  return `Your readings are kept in this browser only. ${risk}, so save a file too.`;
}
