import { parameters } from "../../model/catalogue";
import type { Slice } from "../../model/slice";
import { capitalised } from "../../model/words/wording";
import { type Part, changeDetector, h, svg } from "../widgets/dom";
import { parseSvg } from "../widgets/svg";

type Needs = Slice<"runner" | "run" | "report", "controls" | "theme" | "chase" | "visit">;

/** The plants as a row of cards. The engine draws them, so they cost the first picture nothing. */
export function createGallery(context: Needs, choose: (kind: string) => void): Part {
  const { lab } = context;
  const kinds = parameters.find(({ path }) => path === "plant.kind")?.choices ?? [];
  const cards = kinds.map(({ value: kind, label }) => {
    const drawing = h("span", { "aria-hidden": "true" });
    // The drawing shows what is left out here, so that every card fits in one row.
    const title = capitalised(label.replace(/ \(.*\)$| reactor/, ""));
    const onclick = () => choose(kind);
    return { kind, drawing, node: h("button", { type: "button", class: "card", onclick }, drawing, title) };
  });
  const wobble = svg("path", { d: "M10 56c8-30 14 14 22-8s14 10 22-9 12 6 20-4M108 26a13 13 0 10-26 0 13 13 0 1026 0M93 26h4", fill: "none", stroke: "currentColor", "stroke-width": 4, "stroke-linecap": "round" });
  const startChase = () => (context.visit.show(), context.chase.show("optimum", true));
  const toChase = h("button", { type: "button", class: "card to-chase", onclick: startChase }, h("span", { "aria-hidden": "true" }, svg("svg", { viewBox: "0 0 120 72" }, wobble)), "Chase it");
  const node = h("div", { class: "gallery", role: "group", "aria-label": "Choose a plant" }, toChase, ...cards.map((card) => card.node));
  const themeChanged = changeDetector();

  async function draw(): Promise<void> {
    const drawn = await lab.runner.call("cards", { theme: context.theme });
    for (const { kind, svg } of drawn.cards) cards.find((card) => card.kind === kind)?.drawing.replaceChildren(parseSvg(svg));
  }

  return {
    node,
    refresh() {
      node.hidden = !context.controls.has("plant");
      if (node.hidden) return;
      for (const card of cards) card.node.ariaPressed = String(card.kind === lab.run?.scenario.plant.kind);
      if (lab.run && themeChanged(context.theme)) lab.report(draw());
    },
  };
}
