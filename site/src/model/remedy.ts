// Carrying out a run's advice, and going on after a stop.
import type { Changes, Scenario } from "../formats";
import { opened } from "./auto";
import { parameters } from "./catalogue";
import { merged, valueAt, valueInForce } from "./edits";
import { errorsForNewWork } from "./errors";
import type { Run } from "./runner";
import { withoutEventsOn } from "./typed";

/** The wait that a remedy suggests, if that is all that it does. */
export const waitIn = ({ controller = {} }: Changes): number | undefined => (Object.keys(controller).length === 1 ? (controller.wait ?? undefined) : undefined);

/** The scenario with a remedy in force from start to end. The controller and its start stay unless it names others. */
export function remedied({ draft, scenario }: Run, remedy: Changes): Scenario {
  const { kind, start } = scenario.controller;
  const overruled = parameters.filter(({ path }) => valueAt(remedy, path) !== undefined).map(({ path }) => `set.${path}`);
  // A wait alone has been tried on this very run, so nothing else may change with it.
  if (waitIn(remedy)) return merged(withoutEventsOn(draft, ...overruled), remedy as Scenario);
  const kept = merged(withoutEventsOn(draft, ...overruled), { controller: { kind, start, errors: errorsForNewWork(draft) } });
  return remedy.controller?.auto ? opened(kept, remedy) : merged(kept, remedy as Scenario);
}

/** Going on adds half as many readings again, and at least these. */
const LEAST_MORE = 10;

/** The scenario that goes on after the Bayesian search has stopped, or has spent its budget. */
export function goingOn({ draft, scenario, end, updates }: Run): Scenario | undefined {
  if (updates.at(-1)?.method !== "bayes" || !end || end.established?.cause === "limit" || end.established?.alarm) return undefined;
  const taken = updates.at(-1)?.measurements ?? 0;
  const more = Math.max(LEAST_MORE, Math.ceil(taken / 2));
  const minReadings = Math.max(taken + scenario.data.length, Number(valueInForce(scenario, "controller.minReadings", Infinity) ?? 0)) + more;
  const room = (limit: number | undefined, needed: number) => (limit ? Math.max(limit, needed) : undefined);
  const budget = { measurements: room(scenario.measurements, taken + more), updates: room(scenario.updates, updates.length + 2 * more) };
  return merged({ ...withoutEventsOn(draft, "set.controller.minReadings"), ...budget }, { controller: { minReadings } });
}
