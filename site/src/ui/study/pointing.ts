// Pointing at a run, by mouse, finger or keys.
import type { Slice } from "../../model/slice";
import { moved, pointerAt } from "../../model/study/pointer";
import type { Study } from "../../model/study/study";
import { type Part, h } from "../widgets/dom";
import type { StudyPicture } from "./picture";

export type Needs = Slice<"report">;

const STEPS: Record<string, [right: number, upward: number]> = {
  ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1], Home: [-1000, 0], End: [1000, 0],
};
/** With Shift, an arrow goes this many cells. */
const STRIDE = 4;

/** The study's slot, with the mark of the pointer. */
export function createPointing({ lab }: Needs, study: Study, picture: StudyPicture): Part {
  const [guide, cursor] = [h("i", { class: "guideline" }), h("i", { class: "spot" })];
  const label = "The study. The arrow keys point at a run, and Enter opens it in the laboratory.";
  const node = h("div", { class: "slot plane", "data-figure": "study", role: "application", tabindex: 0, "aria-label": label }, guide, cursor);
  /** The run to open is the one pointed at now, which may not have been drawn yet. */
  const descend = () => lab.report(picture.caughtUp().then(() => study.descend()));

  /** Points at what lies under an event, and tells whether that is within the axes, and whether it was pointed at already. */
  function point({ clientX, clientY }: MouseEvent): { inside: boolean; again?: boolean } {
    const [layout, box, frame] = [study.drawn?.layout, picture.box, node.getBoundingClientRect()];
    if (!layout || !box || study.drawn?.sheet !== study.survey.shown) return { inside: false };
    const zoom = frame.width / node.offsetWidth;
    const [x, y] = [box.x + (clientX - frame.left) / zoom, box.y + (clientY - frame.top) / zoom];
    const { plot } = layout;
    if (x < plot.x || x > plot.x + plot.w || y < plot.y || y > plot.y + plot.h) return { inside: false };
    const pointer = pointerAt(layout, x, y);
    const again = JSON.stringify(pointer) === JSON.stringify(study.pointer);
    study.point(pointer);
    return { inside: true, again };
  }

  let touched = false;
  node.onpointerdown = ({ pointerType }) => (touched = pointerType !== "mouse");
  node.onpointermove = (event) => node.classList.toggle("pointing", point(event).inside);
  // A finger cannot hover, so its first tap only points.
  node.onclick = (event) => {
    const { inside, again } = point(event);
    if (inside && (again || !touched)) descend();
  };
  node.onkeydown = (event) => {
    const [step, { shown }, { pointer }] = [STEPS[event.key], study.survey, study];
    if (event.altKey || event.ctrlKey || event.metaKey || !shown || !pointer || !(step || event.key === "Enter")) return;
    event.preventDefault();
    const stride = event.shiftKey ? STRIDE : 1;
    if (step) study.point(moved(shown.study, pointer, stride * step[0], stride * step[1]));
    else descend();
  };

  return {
    node,
    refresh() {
      const { box } = picture;
      const { layout, pointed, sheet } = study.drawn ?? {};
      // Once all is known the mark need not wait for the engine to find the nearest run.
      const { at: [column = 0, row = 0] = [], controller = 0 } = (sheet === study.survey.shown && study.survey.progress === 1 ? study.pointer : pointed?.pointer) ?? {};
      const [across, up, [x = 0, y = 0] = []] = [layout?.across[column], layout?.up?.[row], layout?.curves?.[controller]?.[column]];
      cursor.hidden = !box || !across || !pointed || !(up || x);
      guide.hidden = cursor.hidden || !!up;
      if (!box || !across || !layout) return;
      const place = (mark: HTMLElement, left: number, top: number, width: number, height: number) =>
        Object.assign(mark.style, { left: `${left - box.x}px`, top: `${top - box.y}px`, width: `${width}px`, height: `${height}px` });
      cursor.classList.toggle("round-mark", !up);
      if (up) place(cursor, across[0], up[0], across[1] - across[0], up[1] - up[0]);
      else place(cursor, x - 5, y - 5, 10, 10);
      place(guide, x - 0.5, layout.plot.y, 1, layout.plot.h);
    },
  };
}
