import { presetOf } from "./catalogue";
import type { Slice } from "./slice";
import { figureNames, writeView } from "./view";

type Needs = Slice<"view", "opener" | "panels" | "lesson">;

/** A poster is a preset's map at its start. On paper it stands only for a figure that asks for no more than that, or for nothing in particular. */
export function posterSuffices({ opener: { awaited }, lab, panels, lesson }: Needs): boolean {
  const figures = figureNames.filter((name) => panels.has(name));
  const opensOnMap = figures.join() === "map" || figures.length === figureNames.length;
  const plainView = Object.keys(writeView(lab.view)).every((name) => name === "speed");
  return awaited?.position === 0 && !!presetOf(awaited.scenario) && !lesson && awaited.study === undefined && awaited.chase === undefined && opensOnMap && plainView;
}
