import type { Run } from "../../model/runner";
import type { Slice } from "../../model/slice";
import { figureNames } from "../../model/view";
import { type Part, changeDetector, h } from "../widgets/dom";
import { parseSvg } from "../widgets/svg";

type Needs = Slice<"runner" | "run" | "preparing" | "report", "theme" | "panels" | "lesson">;

/** The text of A4 and of Letter is at least this wide, in CSS pixels. */
export const PAPER_WIDTH = 660;
const LEAST_WIDTH = 200;

/** A browser prints without waiting for the engine, so each run's picture for paper is drawn beforehand. */
export const onPaper = new WeakMap<Run, string>();

/** The experiment's one picture. It stands still, so SVG serves. */
export function createPicture(context: Needs): Part {
  const { lab } = context;
  const node = h("div", { class: "still", role: "img", "aria-label": "The output along each input, with its band and the span that is nearly as good, and the readings in their order" });
  const changed = changeDetector();

  async function draw(run: Run, width: number): Promise<void> {
    const figure = (width: number, theme: string) => lab.runner.ask(run, "figure", { name: "result", width, view: { theme, update: run.updates.length, plain: true } });
    const [screen, paper] = await Promise.all([figure(width, context.theme), onPaper.get(run) ?? figure(PAPER_WIDTH, "light")]);
    onPaper.set(run, paper);
    if (run === lab.run) node.replaceChildren(parseSvg(screen));
  }

  function refresh(): void {
    const { run } = lab;
    node.hidden = !!context.lesson || !figureNames.some((name) => context.panels.has(name));
    const width = Math.max(node.clientWidth, LEAST_WIDTH);
    if (run?.end?.result && !node.hidden && changed(run, width, context.theme)) lab.report(lab.preparing(draw(run, width)));
  }

  new ResizeObserver(() => node.clientWidth && refresh()).observe(node);
  return { node, refresh };
}
