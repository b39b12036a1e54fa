// Dragging the optimum, by mouse, finger or keys.
import { partsOf } from "../../model/chase/arenas";
import type { Chase } from "../../model/chase/chase";
import type { Slice } from "../../model/slice";
import { type Part, h } from "../widgets/dom";
import type { ChasePicture } from "./picture";

export type Needs = Slice<never, "controls">;

const STEPS: Record<string, number[]> = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };
/** An arrow key moves it by this part of a range. */
const STEP = 0.05;

/** The arena's slot, with the handle on the optimum. */
export function createArena(context: Needs, chase: Chase, picture: ChasePicture): Part {
  const grip = h("div", { class: "grip", role: "application", tabindex: 0, "aria-label": "The optimum. The arrow keys move it." });
  const node = h("div", { class: "slot arena", "data-figure": "arena", role: "group", "aria-label": "The true output, with the tracker and the sinusoid on it" }, grip);
  /** The parts of the ranges at which the pointer holds it. */
  let held: number[] | undefined;

  function refresh(): void {
    const { shown, script } = chase;
    grip.hidden = !shown || script.arena !== "optimum" || !context.controls.has("drag");
    node.classList.toggle("open", !grip.hidden);
    grip.classList.toggle("untouched", !script.moves.size && !held);
    if (!shown || grip.hidden) return;
    const [[x = 0, y = 0], { plot }, box] = [held ?? partsOf(shown.optimum), shown.layout, picture.box("arena")];
    grip.style.translate = `${plot.x - box.x + x * plot.w}px ${plot.y - box.y + (1 - y) * plot.h}px`;
  }

  function partsAt({ clientX, clientY }: PointerEvent): number[] {
    const [box, frame] = [picture.box("arena"), node.getBoundingClientRect()];
    const [plot, zoom] = [chase.shown?.layout.plot ?? box, frame.width / node.offsetWidth];
    return [(box.x + (clientX - frame.left) / zoom - plot.x) / plot.w, 1 - (box.y + (clientY - frame.top) / zoom - plot.y) / plot.h];
  }

  function hold(event: PointerEvent): void {
    chase.drag((held = partsAt(event).map((part) => Math.min(Math.max(part, 0), 1))));
    refresh();
  }

  node.onpointerdown = (event) => {
    // A finger that misses the handle may mean to scroll.
    const meant = event.target === grip || (event.pointerType === "mouse" && partsAt(event).every((part) => part >= 0 && part <= 1));
    if (grip.hidden || event.button || !meant) return;
    node.setPointerCapture(event.pointerId);
    hold(event);
  };
  node.onpointermove = (event) => held && hold(event);
  node.onpointerup = node.onpointercancel = () => (held = undefined);
  grip.onkeydown = (event) => {
    const step = STEPS[event.key];
    if (!step || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    chase.nudge(step.map((sign) => sign * STEP));
  };
  return { node, refresh };
}
