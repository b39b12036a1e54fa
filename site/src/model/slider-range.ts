import type { Parameter } from "./catalogue";
import { valueAt } from "./edits";
import { settingOf, tunesSinusoid } from "./sinusoid";
import type { Slice } from "./slice";
import { spansOf } from "./typed";
import type { Workspace } from "./workspace";

type Needs = Slice<"run" | "valueOf"> & Partial<Pick<Workspace, "lesson">>;

/** About how far the cost falls in the published run. */
const PUBLISHED_FALL = 0.6;

/** How far to either side of its first tuning the sinusoid's sliders reach. */
const SINUSOID_REACH = 8;

/** The sinusoid's sliders lie about the lesson's tuning or the plant's, and else about the one that the run ends with. */
function sinusoidRange({ lab, lesson }: Needs, { path, log, sliderMin, sliderMax }: Parameter, index: number): [number, number] {
  const tunings = [lesson?.scenario.controller?.sinusoid, lab.valueOf("controller.auto") ? undefined : lab.run?.plant.sinusoid, lab.run?.updates.at(-1)?.wobble?.tuning];
  const home = tunings.map((tuning) => [settingOf(tuning, path)].flat()).map((values) => Number(values[index] ?? values[0])).find((value) => value > 0);
  return log && home ? [home / SINUSOID_REACH, home * SINUSOID_REACH] : [sliderMin, sliderMax];
}

/** The table's range suits the published example. Another plant gets it scaled to its own default, or its view; auto, to the value in force. */
export function sliderRange(context: Needs, parameter: Parameter, index: number): [number, number] {
  if (tunesSinusoid(parameter.path)) return sinusoidRange(context, parameter, index);
  const { lab } = context;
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
