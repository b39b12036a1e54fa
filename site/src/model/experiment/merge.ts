// How a log differs from the experiment that it is to join.
import type { Reading, Scenario } from "../../formats";
import { idOf } from "../identity";
import type { Run } from "../runner";
import { counted } from "../words/numbers";
import { showSetting } from "./format";
import { rowsOf, withEachRow } from "./rows";

/** A row that only the experiment has, one that only the file has, or one that they give differently. */
export interface Difference {
  mine?: Reading;
  theirs?: Reading;
  /** Whose row to have afterwards. To take the side that has none is to do without it. */
  take: "mine" | "theirs" | "both";
}

export interface Comparison {
  /** How many of the file's rows the experiment has already. */
  known: number;
  differences: Difference[];
}

/** Takes the rows that have the same key out of both lists, each once, so that repeats count. */
function pairOff(mine: Set<Reading>, theirs: Set<Reading>, keyOf: (row: Reading) => unknown): [Reading, Reading][] {
  const waiting = new Map<string, Reading[]>();
  for (const row of mine) {
    const key = JSON.stringify(keyOf(row));
    if (key) (waiting.get(key) ?? waiting.set(key, []).get(key))?.push(row);
  }
  return [...theirs].flatMap((row): [Reading, Reading][] => {
    const match = waiting.get(JSON.stringify(keyOf(row)))?.shift();
    return match && mine.delete(match) && theirs.delete(row) ? [[match, row]] : [];
  });
}

export function compareLog(run: Run, rows: Reading[]): Comparison {
  const [mine, theirs] = [new Set(rowsOf(run.draft)), new Set(rows)];
  // Someone who keeps a log of their own copies the settings as they were shown.
  const inputs = ({ theta }: Reading) => theta.map((value, i) => showSetting(run, value, i));
  const outputs = ({ failed, y, constrained = [] }: Reading) => (failed ? [] : [y, ...constrained]);
  const known = [(row: Reading) => row.theta, inputs].flatMap((where) => pairOff(mine, theirs, (row) => [where(row), outputs(row)])).length;
  // A file that shares no row with the experiment is another log, and not a corrected one.
  const resemblances = [inputs, ...run.plant.inputs.map((_, i) => (row: Reading) => (row.failed ? undefined : [inputs(row).toSpliced(i, 1), outputs(row)]))];
  const twins = new Map((known ? resemblances : [inputs]).flatMap((keyOf) => pairOff(mine, theirs, keyOf)).map(([old, row]) => [row, old]));
  const logged = new Set(run.draft.data);
  const changed = Array.from(twins, ([row, old]): Difference => ({ mine: old, theirs: row, take: known ? "theirs" : "both" }));
  const dropped = [...mine].filter((row) => known && logged.has(row)).map((row): Difference => ({ mine: row, take: "mine" }));
  return { known, differences: [...changed, ...dropped, ...Array.from(theirs, (row): Difference => ({ theirs: row, take: "theirs" }))] };
}

export function withDifferences(scenario: Scenario, differences: Difference[]): Scenario {
  const replaced = new Map(differences.flatMap(({ mine, theirs, take }) => (mine && take === "theirs" ? [[idOf(mine), theirs]] : [])));
  const added = differences.flatMap(({ mine, theirs, take }) => (theirs && take === (mine ? "both" : "theirs") ? [theirs] : []));
  const corrected = withEachRow(scenario, (row) => {
    if (!replaced.has(idOf(row))) return [row];
    const by = replaced.get(idOf(row));
    return by ? [{ ...row, theta: by.theta, y: by.y, constrained: by.constrained, failed: by.failed }] : [];
  });
  return { ...corrected, data: [...(corrected.data ?? []), ...added] };
}

export function describeComparison({ known, differences }: Comparison): string {
  const count = (mine: boolean, theirs: boolean) => differences.filter((one) => !!one.mine === mine && !!one.theirs === theirs).length;
  const say = (rows: number, one: string, many: string) => (rows ? `${counted(rows, "row")} ${rows === 1 ? one : many}.` : "");
  if (!differences.length) return `The experiment has ${known === 1 ? "this row" : `all ${known} rows`} already.`;
  return [
    say(known, "is here already", "are here already"),
    say(count(true, true), "differs from a reading here", "differ from readings here"),
    say(count(true, false), "from an earlier log is not in this one", "from an earlier log are not in this one"),
    say(count(false, true), "is new", "are new"),
  ].filter(Boolean).join(" ");
}

/** Whether a log's columns are called as the plant's quantities are, in the same units where both give one. */
export function namesAgree(columns: ({ name: string; unit: string } | undefined)[], quantities: { name: string; unit: string }[]): boolean {
  const alike = (a: string, b: string) => a.trim().toLowerCase() === b.trim().toLowerCase();
  return columns.every((column, i) => {
    const { name = "", unit = "" } = quantities[i] ?? {};
    return column && alike(column.name, name) && (!column.unit || !unit || alike(column.unit, unit));
  });
}

/** Adds rows to a simulated plant's earlier data. A log that has grown and is opened again does not count twice. */
export function withNewRows(scenario: Scenario, rows: Reading[]): Scenario {
  const fresh = new Set(rows);
  pairOff(new Set(scenario.data), fresh, ({ theta, y, constrained }) => [theta, y, constrained]);
  return { ...scenario, data: [...(scenario.data ?? []), ...fresh] };
}
