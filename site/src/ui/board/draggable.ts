import type { Rect } from "../../calls";
import type { Slice } from "../../model/slice";
import { type Part, h } from "../widgets/dom";
import { type Point, arrowStep, place, pointOf, within } from "./map-geometry";
import type { Picture } from "./picture";

type Needs = Slice<"player" | "isExperiment" | "settled" | "report", "controls">;

/** What a handle stands for. Its frame relates pixels to values, and stays as it was when the gesture began. */
export interface Mark<Frame> {
  name: string;
  /** Where the mark is drawn, if it is. An upright one moves only up and down. */
  locate(): { frame: Frame; at: Point; label: string; upright?: boolean } | undefined;
  /** Keeps the figure's axes still, or with no frame lets them go. */
  freeze(frame?: Frame): void;
  move(frame: Frame, point: Point, gesture: unknown): Promise<unknown>;
}

/** A mark in a figure that is dragged by mouse or finger, or moved by the arrow keys. */
export function createDraggable<Frame extends { plot: Rect }>(context: Needs, picture: Picture, board: HTMLElement, mark: Mark<Frame>): Part {
  const { lab } = context;
  const node = h("button", { type: "button", class: "handle", "data-handle": mark.name, hidden: true, title: `Drag the ${mark.name}` });
  /** The mark's frame and place, and the way from the pointer to it. */
  let grip: (NonNullable<ReturnType<typeof mark.locate>> & { offset: Point }) | undefined;

  function take(pointer?: Point): void {
    const found = mark.locate();
    if (grip || !found) return;
    const { at } = found;
    grip = { ...found, offset: { x: at.x - (pointer ?? at).x, y: at.y - (pointer ?? at).y } };
    mark.freeze(found.frame);
    lab.player.suspend(node, true);
    lab.player.finishUpdate();
  }

  function moveTo({ x, y }: Point): void {
    if (!grip) return;
    grip.at = within(grip.frame, { x: grip.upright ? grip.at.x : x, y });
    place(node, grip.at);
    lab.report(mark.move(grip.frame, grip.at, grip));
  }

  function release(): void {
    if (!grip) return;
    mark.freeze((grip = undefined));
    lab.player.suspend(node, false);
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
    if (arrowStep(event, 1)) void lab.settled().then(() => picture.settled()).then(() => grip?.at === at && release());
  };

  return {
    node,
    refresh() {
      const found = mark.locate();
      node.hidden = !grip && (!found || !context.controls.has("drag") || lab.isExperiment);
      if (!found) return;
      node.ariaLabel = `${found.label}. Drag it, or use the arrow keys.`;
      if (!grip) place(node, found.at);
    },
  };
}
