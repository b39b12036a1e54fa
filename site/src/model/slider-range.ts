import type { Parameter } from "./catalogue";
import { valueAt } from "./edits";
import type { Slice } from "./slice";
import { spansOf } from "./typed";

type Needs = Slice<"run" | "valueOf">;

/** About how far the cost falls in the published run. */
const PUBLISHED_FALL = 0.6;

/** The table's range suits the published example. Another plant gets it scaled to its own default, or its view; auto, to the value in force. */
export function sliderRange({ lab }: Needs, parameter: Parameter, index: number): [number, number] {
  const { path, sliderMin, sliderMax, log } = parameter;
  const { defaults, plant } = lab.run ?? {};
  const span = lab.run && new Map(spansOf(lab.run)).get(plant?.inputs[index]?.name ?? "");
  const view = defaults?.plant.kind === "paper" ? undefined : (plant?.view?.[index] ?? (span && ([span.lower, span.upper] as [number, number])));
  if (path === "controller.resolution") return view ? [0, (view[1] - view[0]) / 10] : [sliderMin, sliderMax];
  if (parameter.auto && lab.valueOf("controller.auto")) {
    const value = Number([lab.valueOf(path)].flat()[index] ?? 0);
    const size = Number(lab.valueOf("controller.gamma") ?? 1);
    return !log ? [value - size, value + size] : value > 0 ? [value / 10, value * 10] : [size * sliderMin, size * sliderMax];
  }
  // A range that is its own view must leave room to widen it.
  if (view && !plant?.view && /\.(lower|upper)$/.test(path)) return [2 * view[0] - view[1], 2 * view[1] - view[0]];
  if (view && /\.(start|optimum|lower|upper)$/.test(path)) return view;
  const relative = (of: string, published: unknown) => Number([valueAt(defaults, of)].flat()[index] ?? [valueAt(defaults, of)].flat()[0]) / Number(published ?? 1) || 1;
  const [gamma, wait] = [relative("controller.gamma", 1.05), relative("controller.wait", 10)];
  const fall = Math.abs((lab.run?.updates.at(-1)?.audit?.cost ?? NaN) - (lab.run?.updates[0]?.audit?.costBefore ?? NaN)) || PUBLISHED_FALL;
  const factors: Record<string, number> = {
    "plant.noise": defaults?.controller.auto ? fall / PUBLISHED_FALL : relative("controller.delta", 0.0025),
    "plant.drift": view ? (view[1] - view[0]) / 14 / wait : 1,
    "controller.driftRate": gamma / wait,
    "controller.minWait": wait,
    "controller.maxWait": wait,
    "controller.offset": gamma,
  };
  const factor = factors[path] ?? (log && parameter.max > 1 ? relative(path, parameter.default) : 1);
  const shift = path === "controller.offset" ? Number(valueAt(defaults, path) ?? 0) : 0;
  return [shift + factor * sliderMin, shift + factor * sliderMax];
}
