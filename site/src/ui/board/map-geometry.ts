// Pixels on the board and inputs on the map.
import type { MapLayout } from "../../calls";
import type { Extent } from "../../model/view";
import { roundTo } from "../../model/words/numbers";

/** The engine takes no input beyond this power of ten. */
const MOST_DECADES = 30;

export interface Point {
  x: number;
  y: number;
}

export function pointOf(event: MouseEvent, board: HTMLElement): Point {
  const { left, top, width } = board.getBoundingClientRect();
  const zoom = width / board.clientWidth;
  return { x: (event.clientX - left) / zoom, y: (event.clientY - top) / zoom };
}

export function within({ plot }: Pick<MapLayout, "plot">, { x, y }: Point): Point {
  return { x: Math.min(Math.max(x, plot.x + 1), plot.x + plot.w - 1), y: Math.min(Math.max(y, plot.y + 1), plot.y + plot.h - 1) };
}

/** The values across and up a plot under a pixel, with no more digits than a pixel can tell. The extent of a logarithmic axis is in decades. */
export function valuesAt(frame: Pick<MapLayout, "plot" | "extent">, point: Point, logarithmic: (boolean | undefined)[] = []): [number, number] {
  const { plot, extent } = frame;
  const [left, right, bottom, top] = extent;
  const { x, y } = within(frame, point);
  const [across, up] = [(right - left) / plot.w, (top - bottom) / plot.h];
  const valueOn = (axis: number, at: number, pixel: number) => {
    if (!logarithmic[axis]) return roundTo(at, pixel);
    const value = 10 ** Math.min(Math.max(at, -MOST_DECADES), MOST_DECADES);
    return roundTo(value, value * Math.min(Math.LN10 * pixel, 0.1));
  };
  return [valueOn(0, left + (x - plot.x) * across, across), valueOn(1, top - (y - plot.y) * up, up)];
}

/** The inputs under a pixel. Those that the map does not show keep their values. */
export function inputsAt(map: MapLayout, point: Point, others: number[]): number[] {
  const shown = valuesAt(map, point, map.axes.map((input) => map.logarithmic?.[input]));
  return others.map((value, input) => shown[map.axes.indexOf(input)] ?? value);
}

/** The extent in which what was at one pixel lies at another, magnified. */
export function moved({ plot, extent }: MapLayout, from: Point, to: Point, magnification: number): Extent {
  const along = (low: number, high: number, before: number, after: number): [number, number] => {
    const anchor = low + before * (high - low);
    // Beyond these sizes neighbouring pixels have the same input, or the numbers overflow.
    const size = Math.min(Math.max((high - low) / magnification, 1e-9 * Math.abs(anchor), 1e-25), 1e25);
    return [anchor - after * size, anchor + (1 - after) * size];
  };
  return [
    ...along(extent[0], extent[1], (from.x - plot.x) / plot.w, (to.x - plot.x) / plot.w),
    ...along(extent[2], extent[3], 1 - (from.y - plot.y) / plot.h, 1 - (to.y - plot.y) / plot.h),
  ];
}

export const middleOf = ({ plot }: MapLayout): Point => ({ x: plot.x + plot.w / 2, y: plot.y + plot.h / 2 });

/** The move that an arrow key asks for, in pixels. */
export function arrowStep({ key }: KeyboardEvent, size: number): Point | undefined {
  return { ArrowLeft: { x: -size, y: 0 }, ArrowRight: { x: size, y: 0 }, ArrowUp: { x: 0, y: -size }, ArrowDown: { x: 0, y: size } }[key];
}

export function place(node: HTMLElement, { x, y }: Point): void {
  Object.assign(node.style, { left: `${x}px`, top: `${y}px` });
}
