import type { Run } from "../../model/runner";
import type { Slice } from "../../model/slice";
import { figureNames } from "../../model/view";
import { type Part, changeDetector, h } from "../widgets/dom";
import { parseSvg } from "../widgets/svg";

type Needs = Slice<"runner" | "run" | "view" | "preparing" | "report", "theme" | "panels" | "lesson">;

/** The experiment's one picture. It stands still, so SVG serves. */
export function createPicture(context: Needs): Part {
  const { lab } = context;
  const node = h("div", { class: "still", role: "img", "aria-label": "The output over the inputs, as the readings suggest it" });
  const changed = changeDetector();

  async function draw(run: Run, width: number): Promise<void> {
    const height = Math.min(width, 440);
    const slots = [{ name: "map", box: { x: 0, y: 0, w: width - 1, h: height - 1 } }];
    const view = { slots, theme: context.theme, update: run.updates.length, resting: true, layer: "model", hideTruth: true, hideProvable: true, plain: true };
    const { svg = "" } = await lab.runner.ask(run, "scene", { view, svg: { width, height, phase: 1 } });
    if (run === lab.run) node.replaceChildren(parseSvg(svg));
  }

  function refresh(): void {
    const { run } = lab;
    node.hidden = !!context.lesson || !figureNames.some((name) => context.panels.has(name));
    const width = node.clientWidth;
    if (run?.end && width && changed(run, width, context.theme)) lab.report(lab.preparing(draw(run, width)));
  }

  new ResizeObserver(refresh).observe(node);
  return { node, refresh };
}
