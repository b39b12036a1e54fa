// Changes that make a new problem, rather than a new value in this one.
import type { ControllerSettings, PlantSettings } from "../formats";
import { errorsForNewWork } from "./errors";
import { countReadings } from "./experiment/setup";
import type { Run } from "./runner";
import type { Slice } from "./slice";
import { NO_LIMIT, defaultSpan, firstTyped, withInputs, withSpans } from "./typed";

type Needs = Slice<"run" | "draft" | "open" | "switchAuto">;

/** Opens a simulated plant, as the gallery does. A typed one opens at the end of its run, so that typing shows the result. */
export function openPlant({ lab }: Needs, kind: string, typed = firstTyped): Promise<Error | undefined> {
  if (kind === "formula") return lab.open(typed, { position: Infinity });
  return lab.open(kind === "paper" ? {} : { plant: { kind } as PlantSettings });
}

/** Auto needs ranges. Where none are given they are the plant's own, widened to hold the start. */
function rangesFor({ scenario: { controller }, plant }: Run): ControllerSettings {
  const ends = (controller.start ?? []).map((start, i) => plant.view?.[i] ?? [start - 5, start + 5]);
  const side = (given: number[] | null | undefined, end: number, outer: typeof Math.min) =>
    ends.map((pair, i) => (Math.abs(given?.[i] ?? NO_LIMIT) < NO_LIMIT ? (given?.[i] ?? 0) : outer(pair[end] ?? 0, controller.start?.[i] ?? 0)));
  return { lower: side(controller.lower, 0, Math.min), upper: side(controller.upper, 1, Math.max) };
}

/** Auto takes errors to be random unless it is told otherwise. Without it, random errors would need their scatter to be given. */
export function setAuto({ lab }: Needs, on: boolean): Promise<Error | undefined> {
  const { errors, scatter } = lab.draft.controller ?? {};
  const ranges = on && lab.run ? rangesFor(lab.run) : {};
  return lab.switchAuto(on, { controller: { ...ranges, errors: on ? errorsForNewWork(lab.draft) : scatter === undefined ? undefined : errors } });
}

export async function setInputs({ lab }: Needs, inputs: number, gesture?: unknown): Promise<Error | undefined> {
  const { draft } = lab;
  if (countReadings(draft)) return new Error("The samples so far have another number of inputs. Remove them first.");
  const resized = withInputs(draft, inputs);
  return lab.open(draft.controller?.auto ? withSpans(resized, Array.from({ length: inputs }, (_, i) => defaultSpan(i))) : resized, { gesture });
}
