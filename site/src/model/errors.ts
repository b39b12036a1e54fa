// What a run assumes of the errors of its readings.
import type { ControllerSettings, Estimates, Scenario } from "../formats";
import type { Slice } from "./slice";

type Reader = Slice<"valueOf">["lab"];

export const errorsAreRandom = (lab: Reader): boolean => lab.valueOf("controller.errors") === "random";

/** What auto has worked out for the next decision, which is made with the settings on show. */
export function nextEstimates({ run, player }: Slice<"run" | "player">["lab"]): Estimates | undefined {
  return run?.updates[player.position]?.estimates ?? (run?.end?.decision ?? run?.end?.established ?? run?.updates.at(-1))?.estimates;
}

/** Whether moves rest on a fitted model, and not on certificates. */
export const isFitted = (lab: Slice<"run" | "player" | "valueOf">["lab"]): boolean => errorsAreRandom(lab) && (!!lab.valueOf("controller.track") || !!nextEstimates(lab)?.fitted);

/** Whether a simulated plant's noise is more than the controller has been promised. */
export function noiseExceedsPromise(lab: Slice<"valueOf" | "isOpen">["lab"]): boolean {
  const [noise = 0, scatter = 0, delta = 0, promised = 0] = ["plant.noise", "plant.scatter", "controller.delta", "controller.scatter"].map((path) => Number(lab.valueOf(path) ?? 0));
  if (errorsAreRandom(lab)) return !lab.isOpen("controller.scatter") && (scatter > promised || noise > delta + promised);
  return !lab.isOpen("controller.delta") && (noise > delta || scatter > 0);
}

/** New work takes its errors to be random, unless a person has given a hard bound or said which they are. */
export function errorsForNewWork({ controller = {} }: Scenario): ControllerSettings["errors"] {
  return controller.errors ?? (controller.delta === undefined ? "random" : undefined);
}
