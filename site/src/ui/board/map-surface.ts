import type { MapLayout } from "../../calls";
import { wobbleAt } from "../../model/sinusoid";
import type { Slice } from "../../model/slice";
import { type Part, h, iconButton } from "../widgets/dom";
import { type Point, arrowStep, inputsAt, middleOf, moved, place, pointOf, within } from "./map-geometry";
import type { Picture } from "./picture";
import type { Tooltip } from "./tooltip";

type Needs = Slice<"run" | "player" | "view" | "isExperiment" | "look" | "perturb" | "report", "game" | "controls">;

/** In the game every measurement counts, so two clicks on one spot within this time are one turn. */
const DOUBLE_MS = 350;
/** A pointer that moves less than this many pixels has clicked. */
const SLOP = 5;

/** The map's plot area: it pans, zooms and takes measurements. A plain wheel or an upward swipe is left to the page. */
export function createMapSurface(context: Needs, picture: Picture, tooltip: Tooltip, board: HTMLElement): Part {
  const { lab, game } = context;
  const surface = h("div", {
    class: "map-surface",
    role: "application",
    tabindex: 0,
    "aria-label": "Map of the cost. Arrow keys move a cursor and Enter acts there as a click does. Plus and minus zoom; Shift with an arrow pans.",
  });
  const cursor = h("div", { class: "cursor", hidden: true });
  let cursorAt: Point | undefined;
  const pointers = new Map<number, Point>();
  let grip: { map: MapLayout; centre: Point; spread: number; dragged: boolean } | undefined;

  const playing = () => game.on && !game.over;
  const measures = () => context.controls.has("measure") && !lab.isExperiment && !wobbleAt(lab.run, lab.player.position);

  function move(from: Point, to: Point, magnification: number, map = picture.map): void {
    if (!map || !context.controls.has("view")) return;
    tooltip.close();
    const extent = moved(map, from, to, magnification);
    // Quick repeats build on each other, rather than on the last picture.
    if (picture.map && !grip) picture.map = { ...picture.map, extent };
    lab.look({ extent, follow: lab.view.follow && from === to });
  }

  function zoom(magnification: number): void {
    const { map } = picture;
    const centre = map && (map.handles.optimizer ?? map.handles.start ?? middleOf(map));
    if (centre) move(centre, centre, magnification);
  }

  let lastTurn: (Point & { time: number }) | undefined;

  async function activate(point: Point, radius: number): Promise<void> {
    const { map } = picture;
    if (!map) return;
    const theta = inputsAt(map, point, map.slice);
    const again = lastTurn && performance.now() - lastTurn.time < DOUBLE_MS && Math.hypot(point.x - lastTurn.x, point.y - lastTurn.y) <= SLOP;
    lastTurn = { ...point, time: performance.now() };
    if (playing() && again) return;
    if (playing()) game.click(theta);
    else if (await tooltip.pin(point, radius)) return;
    else if (measures()) lab.report(lab.perturb({ measure: theta }));
    // A finger cannot hover, so where a tap takes no measurement it points.
    else await tooltip.hover(point);
  }

  function fingers(): { centre: Point; spread: number } {
    const [a = { x: 0, y: 0 }, b = a] = pointers.values();
    return { centre: { x: (a.x + b.x) / 2, y: (a.y + b.y) / 2 }, spread: Math.hypot(a.x - b.x, a.y - b.y) || 1 };
  }

  function regrip(dragged: boolean): void {
    grip = pointers.size && picture.map ? { map: picture.map, ...fingers(), dragged } : undefined;
  }

  surface.onpointerdown = (event) => {
    if (event.button !== 0) return;
    surface.setPointerCapture(event.pointerId);
    pointers.set(event.pointerId, pointOf(event, board));
    regrip(pointers.size > 1);
  };
  surface.onpointermove = (event) => {
    if (!grip || !pointers.has(event.pointerId)) return;
    pointers.set(event.pointerId, pointOf(event, board));
    const { centre, spread } = fingers();
    const [across, down] = [Math.abs(centre.x - grip.centre.x), Math.abs(centre.y - grip.centre.y)];
    // A finger that sets off upward or downward is about to scroll the page.
    grip.dragged ||= event.pointerType === "touch" ? across > Math.max(SLOP, down) : across + down > SLOP;
    if (grip.dragged) move(grip.centre, centre, spread / grip.spread, grip.map);
  };
  surface.onpointerup = surface.onpointercancel = (event) => {
    if (event.type === "pointerup" && grip && !grip.dragged) void activate(grip.centre, event.pointerType === "touch" ? 14 : 7);
    pointers.delete(event.pointerId);
    regrip(true);
  };
  surface.addEventListener(
    "wheel",
    (event) => {
      if (!(event.ctrlKey || event.metaKey) || !context.controls.has("view")) return;
      event.preventDefault();
      const point = pointOf(event, board);
      move(point, point, Math.exp(-Math.min(Math.max(event.deltaY, -50), 50) / 100));
    },
    { passive: false },
  );
  surface.onkeydown = (event) => {
    const { map } = picture;
    if (!map || event.ctrlKey || event.metaKey) return;
    const from = cursorAt ?? middleOf(map);
    const step = arrowStep(event, event.shiftKey ? -40 : 8);
    const to = step && { x: from.x + step.x, y: from.y + step.y };
    if (to && event.shiftKey) move(from, to, 1);
    else if (to) {
      place(cursor, (cursorAt = within(map, to)));
      cursor.hidden = false;
      tooltip.close();
      void tooltip.hover(cursorAt);
    } else if (event.key === "Enter") void activate(from, 7);
    else if (["+", "=", "-"].includes(event.key)) move(from, from, event.key === "-" ? 0.5 : 2);
    else return;
    event.preventDefault();
  };
  surface.onblur = () => (cursor.hidden = true);

  const follow = iconButton("follow", "Follow the optimizer", () => lab.look({ follow: !lab.view.follow }));
  const fit = iconButton("fit", "Show the whole run", () => lab.look({ extent: undefined, follow: false }));
  const buttons = h("div", { class: "zoom" }, iconButton("plus", "Zoom in", () => zoom(2)), iconButton("minus", "Zoom out", () => zoom(0.5)), follow, fit);
  const node = h("div", {}, surface, tooltip.node, cursor, buttons);

  return {
    node,
    refresh() {
      const plot = picture.map?.plot;
      surface.hidden = !plot;
      buttons.hidden = !plot || !context.controls.has("view");
      if (!plot) return;
      place(surface, plot);
      Object.assign(surface.style, { width: `${plot.w}px`, height: `${plot.h}px` });
      surface.classList.toggle("measures", playing() || measures());
      place(buttons, { x: plot.x + plot.w, y: plot.y + plot.h });
      follow.hidden = game.on;
      follow.ariaPressed = String(lab.view.follow);
    },
  };
}
