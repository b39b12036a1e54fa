import { showPoint } from "../model/numbers";
import type { Context } from "./context";
import { type Part, h } from "./dom";
import { type Point, arrowStep, inputsAt, place, pointOf, within } from "./map-geometry";
import type { MapLayout, Picture } from "./picture";

type Name = keyof MapLayout["handles"];

/** Later ones lie on top where they meet. */
const labels: Record<Name, string> = { optimizer: "Optimizer", start: "Start", optimum: "Optimum" };

/** A mark on the map that is dragged by mouse or finger, or moved by the arrow keys. */
function createHandle(context: Context, picture: Picture, board: HTMLElement, name: Name): Part {
  const { lab } = context;
  const node = h("button", { type: "button", class: "handle", "data-handle": name, hidden: true, title: `Drag the ${name}` });
  /** The map as it was when the gesture began, the way from the pointer to the mark, and the mark's place. */
  let grip: { map: MapLayout; offset: Point; at: Point } | undefined;

  function take(pointer?: Point): void {
    const { map } = picture;
    const mark = map?.handles[name];
    if (grip || !map || !mark) return;
    grip = { map, at: mark, offset: { x: mark.x - (pointer ?? mark).x, y: mark.y - (pointer ?? mark).y } };
    picture.frozenExtent = map.extent;
    lab.player.hold(node, true);
    lab.player.finishUpdate();
  }

  function moveTo(point: Point): void {
    if (!grip) return;
    grip.at = within(grip.map, point);
    place(node, grip.at);
    const theta = inputsAt(grip.map, point, grip.map.handles[name]?.theta ?? []);
    if (name === "optimum") lab.report(lab.set({ path: "plant.optimum", live: true }, theta, grip));
    else if (name === "optimizer") lab.report(lab.perturb({ shove: theta }, grip));
    else lab.report(lab.set({ path: "controller.start", live: false }, lab.withinLimits(theta), grip));
  }

  function release(): void {
    if (!grip) return;
    grip = picture.frozenExtent = undefined;
    lab.player.hold(node, false);
  }

  node.onpointerdown = (event) => {
    if (event.button !== 0) return;
    release();
    node.setPointerCapture(event.pointerId);
    take(pointOf(event, board));
  };
  node.onpointermove = (event) => {
    const { x, y } = pointOf(event, board);
    if (grip && node.hasPointerCapture(event.pointerId)) moveTo({ x: x + grip.offset.x, y: y + grip.offset.y });
  };
  node.onlostpointercapture = node.onblur = release;
  node.onkeydown = (event) => {
    const step = arrowStep(event, event.shiftKey ? 40 : 10);
    if (!step) return;
    event.preventDefault();
    take();
    if (grip) moveTo({ x: grip.at.x + step.x, y: grip.at.y + step.y });
  };
  node.onkeyup = (event) => {
    // The next key must start from where this one put the mark, so let go only once that is drawn.
    const at = grip?.at;
    if (arrowStep(event, 1)) void lab.session.settled().then(() => picture.settled()).then(() => grip?.at === at && release());
  };

  return {
    node,
    refresh() {
      const mark = picture.map?.handles[name];
      node.hidden = !grip && (!mark || !context.controls.has("drag") || lab.isExperiment);
      if (!mark) return;
      node.ariaLabel = `${labels[name]} at ${showPoint(mark.theta, 3)}. Drag it, or use the arrow keys.`;
      if (!grip) place(node, mark);
    },
  };
}

export const createHandles = (context: Context, picture: Picture, board: HTMLElement): Part[] =>
  (Object.keys(labels) as Name[]).map((name) => createHandle(context, picture, board, name));
