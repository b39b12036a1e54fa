import type { Slice } from "../../model/slice";
import { type Part, changeDetector, h } from "../widgets/dom";
import { createHandles } from "./handles";
import { pointOf } from "./map-geometry";
import { createMapSurface } from "./map-surface";
import type { Picture } from "./picture";
import { Tooltip } from "./tooltip";

type Needs = Slice<
  "runner" | "player" | "view" | "run" | "draft" | "isExperiment" | "withinLimits" | "corrupt" | "look" | "redraw" | "set" | "setLimit" | "perturb" | "preparing" | "report" | "settled",
  "game" | "controls"
>;

/** All that lies over a board's picture to be pointed at, clicked or dragged. */
export function createGestures(context: Needs, picture: Picture, board: HTMLElement): Part {
  const { lab } = context;
  const tooltip = new Tooltip(context, picture, board);
  const parts = [createMapSurface(context, picture, tooltip, board), ...createHandles(context, picture, board)];
  const momentChanged = changeDetector();

  const isFigure = (event: Event) => (event.target as Element).matches(".slot, .map-surface, .handle");
  board.onpointermove = (event) => void tooltip.hover(isFigure(event) && !event.buttons ? pointOf(event, board) : undefined);
  // A finger leaves as soon as it has tapped, and what it pointed at should stay.
  board.onpointerleave = ({ pointerType }) => void (pointerType === "mouse" && tooltip.hover(undefined));
  board.onclick = (event) => {
    if ((event.target as Element).matches(".slot")) void tooltip.pin(pointOf(event, board), 14);
  };
  board.onkeydown = ({ key }) => {
    if (key === "Escape") tooltip.close();
  };

  return {
    node: h("div", { class: "overlay" }, ...parts.map(({ node }) => node)),
    refresh() {
      for (const part of parts) part.refresh();
      if (momentChanged(lab.player.position, lab.run, context.game.state)) tooltip.close();
    },
  };
}
