import type { Slice } from "../../model/slice";
import type { FigureName } from "../../model/view";
import { type Part, h } from "../widgets/dom";
import { later } from "../widgets/later";
import { createExplainer, createMapPanel, createTabs, explainerOf, offeredFigures, slot } from "./figures";
import { createNarrator } from "./narrator";
import { Picture } from "./picture";
import { createScore } from "./score";
import { createTransport } from "./transport";

type Needs = Slice<
  "runner" | "session" | "player" | "failed" | "view" | "concealed" | "run" | "draft" | "update" | "isExperiment" | "limits" | "isOpen" | "valueOf" | "withinLimits" | "corrupt" | "look" | "open" | "redraw" | "set" | "setLimit" | "perturb" | "preparing" | "report" | "settled",
  "introduction" | "game" | "panels" | "controls" | "lesson" | "theme" | "openLesson"
>;

/** How the board uses its room: spread out by its width, in two columns of a low window, or one figure at a time. */
export type Shape = "spread" | "low" | "solo";

export interface Board extends Part {
  picture: Picture;
  shape: Shape;
}

/** The figures with their narration and transport. */
export function createBoard(context: Needs): Board {
  const { lab, introduction } = context;
  const node = h("div", { class: "board" });
  const picture = new Picture(context, node);
  const [map, score] = [createMapPanel(context), createScore(context)];
  const [narrator, transport] = [createNarrator(context, picture), createTransport(context)];
  const [apparatus, explainer, tabs] = [slot("apparatus"), createExplainer(context), createTabs(context)];
  const section = explainer.node;
  const summary = h("div", { class: "summary" }, apparatus, score.node);
  const plots = h("div", { class: "plots" }, section, tabs.node);
  const gestures = later(({ createGestures }) => createGestures(context, picture, node));
  const figures = h("div", { class: "figures" }, map.node, gestures.node, summary, plots);
  node.append(picture.node, figures, narrator.node, transport.node);

  picture.composed.listen(gestures.refresh);

  /** A figure that has no room for a place of its own goes behind a tab. The style sheet says how much room there is. */
  function arrange(): void {
    const offered = offeredFigures(context);
    const why = explainerOf(context);
    const curves = offered.filter((name) => name !== "map" && name !== "apparatus");
    node.dataset.shape = board.shape;
    figures.classList.toggle("no-map", !offered.includes("map"));
    figures.classList.toggle("no-plots", curves.length === 0);
    figures.classList.toggle("two-plots", curves.includes(why) && curves.length > 1);
    const solo = board.shape === "solo";
    section.hidden = getComputedStyle(figures).getPropertyValue("--plots").trim() !== "2";
    const shared = solo ? offered : curves.filter((name) => section.hidden || name !== why);
    const wishes = [...introduction.fronts, lab.view.tab, ...(introduction.active ? introduction.brought.toReversed() : []), "map", why, "timescales", "convergence", ...shared] as FigureName[];
    const front = wishes.find((name) => shared.includes(name));
    tabs.show(shared, front);
    map.node.hidden = solo ? front !== "map" : !offered.includes("map");
    apparatus.hidden = solo || !offered.includes("apparatus");
    summary.hidden = apparatus.hidden && score.node.hidden;
    plots.hidden = tabs.node.hidden;
    figures.classList.toggle("no-apparatus", apparatus.hidden);
    figures.classList.toggle("no-summary", summary.hidden);
  }

  const board = {
    node,
    picture,
    shape: "spread" as Shape,
    refresh() {
      for (const part of [map, explainer, score, narrator, transport]) part.refresh();
      arrange();
      gestures.refresh();
      picture.refresh();
    },
  };
  return board;
}
