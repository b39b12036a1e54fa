// Where in a study the reader points.
import type { Pointer, Study, StudyLayout } from "../../calls";
import type { Scenario } from "../../formats";
import { valueAt } from "../edits";
import { dotted } from "./variables";

const indexOfLeast = (values: number[]) => values.reduce((least, value, i) => (value < (values[least] ?? Infinity) ? i : least), 0);

/** The scenario's own value of each thing that is varied, where it has one. */
export const ownValues = ({ axes }: Study, scenario: Scenario): (number | undefined)[] => axes.map(({ path }) => [valueAt(scenario, dotted(path))].flat()[0] as number | undefined);

/** The place that is nearest to the laboratory's own run. */
export function nearestPlace(study: Study, values: (number | undefined)[]): number[] {
  return study.axes.map(({ values: along, log }, i) => {
    const own = values[i];
    const scale = log ? (value: number) => Math.log(Math.max(value, Number.MIN_VALUE)) : Number;
    return own === undefined ? along.length >> 1 : indexOfLeast(along.map((value) => Math.abs(scale(value) - scale(own))));
  });
}

/** On a map it is the cell under a pixel, and among curves the nearest one above that value. */
export function pointerAt({ across, up, curves }: StudyLayout, x: number, y: number): Pointer {
  const nearest = (cells: [number, number][], at: number) => indexOfLeast(cells.map(([from, to]) => Math.max(from - at, at - to)));
  const column = nearest(across, x);
  if (up) return { at: [column, nearest(up, y)], controller: 0 };
  // A value that has not been run yet has the height of its nearest neighbour that has.
  const heightOf = (points: [number, number][]) => points[indexOfLeast(points.map(([left], i) => (left ? Math.abs(i - column) : Infinity)))]?.[1] || Infinity;
  return { at: [column], controller: indexOfLeast((curves ?? []).map((points) => Math.abs(heightOf(points) - y))) };
}

/** Moves by steps to the right and upward. Among curves, upward is the controller before. */
export function moved({ axes, controllers }: Study, { at, controller }: Pointer, right: number, upward: number): Pointer {
  const place = axes.map(({ values }, i) => {
    const rising = (values[0] ?? 0) <= (values.at(-1) ?? 0) ? 1 : -1;
    return Math.min(Math.max((at[i] ?? 0) + rising * (i === 0 ? right : upward), 0), values.length - 1);
  });
  return { at: place, controller: axes.length === 1 ? (controller - Math.sign(upward) + controllers.length) % controllers.length : 0 };
}

/** Whether something from a link is a pointer into this study. */
export function fits({ axes, controllers }: Study, given: unknown): given is Pointer {
  const { at, controller } = (given ?? {}) as Partial<Pointer>;
  const within = (index: unknown, count: number) => Number.isInteger(index) && Number(index) >= 0 && Number(index) < count;
  return Array.isArray(at) && at.length === axes.length && axes.every(({ values }, i) => within(at[i], values.length)) && within(controller, axes.length === 1 ? controllers.length : 1);
}
