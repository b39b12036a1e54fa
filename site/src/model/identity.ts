// Which experiment a scenario is, and which reading is which. The IDs lie under symbols: an edit's
// copy inherits them, while JSON, and so every file, link and engine call, leaves them out.
import type { Reading, Scenario } from "../formats";

const ID = Symbol("id");

export const idOf = (thing: Scenario | Reading | undefined): string | undefined => (thing as { [ID]?: string } | undefined)?.[ID];

export const withId = <T extends Scenario | Reading>(thing: T, id: string): T => ({ ...thing, [ID]: id });

/** IDs sort by time, and no two tabs make the same. */
const newId = (time: number, index = 0) => [time, String(index).padStart(6, "0"), Math.random().toString(36).slice(2, 8)].join("-");

const isTable = (rows: Reading[]) => Array.isArray(rows) && rows.every((row) => row?.theta);

/** Gives an experiment and its rows the IDs that they lack. Anything else, however malformed, is left for the engine. */
export function identified(draft: Scenario): Scenario {
  const [data, readings] = [draft?.data ?? [], draft?.plant?.readings ?? []];
  if (draft?.plant?.kind !== "manual" || !isTable(data) || !isTable(readings)) return draft;
  if (idOf(draft) && data.every(idOf) && readings.every(idOf)) return draft;
  // The clock may have been set back, and a new reading must still come last.
  const time = readings.reduce((latest, reading) => Math.max(latest, parseInt(idOf(reading) ?? "0") + 1), Date.now());
  const known = (rows: Reading[]) => rows.map((row, i) => (idOf(row) ? row : withId(row, newId(time, i))));
  return withId({ ...draft, data: draft.data && known(data), plant: { ...draft.plant, readings: known(readings) } }, idOf(draft) ?? newId(time));
}
