// An experiment's one table: the rows of its logs, which are the scenario's data, and then the readings that were typed.
import type { Reading, Scenario } from "../../formats";
import { idOf } from "../identity";

/** The engine refuses a greater number. */
const GREATEST = 1e30;

export const readingsOf = (scenario: Scenario | undefined): Reading[] => scenario?.plant?.readings ?? [];

export const rowsOf = (scenario: Scenario): Reading[] => [...(scenario.data ?? []), ...readingsOf(scenario)];

export const withReadings = (scenario: Scenario, readings: Reading[] | undefined): Scenario => ({ ...scenario, plant: { ...scenario.plant, readings } });

/** Puts none, one or more in the place of each row. */
export function withEachRow(scenario: Scenario, edit: (row: Reading) => Reading[]): Scenario {
  return withReadings({ ...scenario, data: scenario.data?.flatMap(edit) }, readingsOf(scenario).flatMap(edit));
}

export function withRow(scenario: Scenario, row: Reading, edit: (old: Reading) => Reading[]): Scenario {
  if (!rowsOf(scenario).some((other) => idOf(other) === idOf(row))) throw new Error("That reading has been changed or removed meanwhile.");
  return withEachRow(scenario, (other) => (idOf(other) === idOf(row) ? edit(other) : [other]));
}

/** A reading is stored before the engine has seen it, so one that it would refuse must not get that far. */
export function checked(reading: Reading): Reading {
  const huge = [...reading.theta, reading.y ?? 0, ...(reading.constrained ?? [])].find((value) => !(Math.abs(value) <= GREATEST));
  if (huge !== undefined) throw new Error(`${huge} is too large: a number may be ${GREATEST} at most.`);
  return reading;
}

/** When a row was read, if its time is in seconds since 1970 and not on a clock of its own. */
export const dateOf = ({ time = 0 }: Reading): Date | undefined => (time >= 1e9 && time <= 1e10 ? new Date(1000 * time) : undefined);
