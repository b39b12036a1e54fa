// The sinusoidal controller's settings, which a scenario may leave to the plant's tuning or to the loop itself.
import type { ControllerKind, Scenario, Wobble } from "../formats";
import { valueAt, withValue } from "./edits";
import type { Run } from "./runner";

const PREFIX = "controller.sinusoid.";

/** Whether the sinusoidal controller is the one in force. */
export const wobbles = (lab: { valueOf(path: string): unknown }): boolean => lab.valueOf("controller.kind") === "sinusoidal";

export const tunesSinusoid = (path: string): boolean => path.startsWith(PREFIX);

/** The scenario with one kind of controller from start to end. */
export function withController(scenario: Scenario, kind: ControllerKind): Scenario {
  const events = scenario.events?.map((event) => (event.set?.controller?.kind ? withValue(event, "set.controller.kind", kind) : event));
  return { ...withValue(scenario, "controller.kind", kind), events };
}

/** The record that has the tuning in force at a position: the next update's, or at the end the last. */
export const wobbleAt = (run: Run | undefined, position: number): Wobble | undefined => run?.updates[position]?.wobble ?? run?.updates[position - 1]?.wobble;

/** A setting of a tuning, by its parameter's path. Equal gains are one number. */
export function settingOf(tuning: unknown, path: string): unknown {
  const value = tunesSinusoid(path) ? valueAt(tuning, path.slice(PREFIX.length)) : undefined;
  return path.endsWith(".gain") && Array.isArray(value) && new Set(value).size === 1 ? value[0] : value;
}
