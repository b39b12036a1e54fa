import type { Run } from "../../model/runner";
import { asError } from "../../model/signal";
import type { Slice } from "../../model/slice";
import { type FigureName, figureTitles } from "../../model/view";
import { figuresOf } from "../board/figures";
import { openDialog } from "../widgets/dialog";
import { button, h, select, setText } from "../widgets/dom";
import { save, saveJson } from "../widgets/save";

type Needs = Slice<"runner" | "player" | "view" | "run" | "isExperiment" | "valueOf" | "settled", "theme">;

/** A PNG has this many pixels for each of the figure's, which fills a slide. */
const PNG_SCALE = 4;

export async function rasterise(svg: string): Promise<Blob> {
  const image = h("img", { src: `data:image/svg+xml,${encodeURIComponent(svg)}` });
  await image.decode();
  const canvas = new OffscreenCanvas(PNG_SCALE * image.naturalWidth, PNG_SCALE * image.naturalHeight);
  canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
  return canvas.convertToBlob();
}

export function openExport(context: Needs, parent: HTMLElement): void {
  const { lab } = context;
  const { runner } = lab;
  lab.player.pause();
  const problem = h("p", { class: "problem", role: "alert" });
  const choice = select("Figure", figuresOf(lab).map((name) => [name, figureTitles[name]] as const), () => undefined);
  const action = (label: string, work: (run: Run) => unknown) =>
    button(label, async () => {
      await lab.settled();
      const failure = await (async () => void (lab.run && (await work(lab.run))))().catch(asError);
      setText(problem, failure?.message ?? "");
    });
  const table = (label: string, name: string) => action(`${label} (CSV)`, async (run) => save(parent, `kbesc-${name}.csv`, new Blob([await runner.ask(run, "csv", { table: name })], { type: "text/csv" })));
  const figure = (run: Run) => runner.ask(run, "figure", { name: choice.value as FigureName, view: { ...lab.view, theme: context.theme, update: lab.player.position } });

  openDialog(
    parent,
    "Export",
    h("h3", {}, "A figure, at the update on show"),
    h(
      "div",
      { class: "row wrap spaced" },
      choice,
      action("SVG", async (run) => save(parent, `kbesc-${choice.value}.svg`, new Blob([await figure(run)], { type: "image/svg+xml" }))),
      action("PNG", async (run) => save(parent, `kbesc-${choice.value}.png`, await rasterise(await figure(run)))),
    ),
    h("h3", {}, "The whole run"),
    h(
      "div",
      { class: "row wrap spaced" },
      table("Samples", "samples"),
      action("Scenario (JSON)", (run) => saveJson(parent, "kbesc-scenario.json", run.scenario)),
      action("Trace (JSON)", async (run) => saveJson(parent, "kbesc-trace.json", await runner.ask(run, "trace", {}))),
    ),
    h("p", { class: "help" }, "Each of these three opens again under Data, or when dropped on the page."),
    h("h3", {}, "For your own analysis"),
    h("div", { class: "row wrap spaced" }, table("Updates", "updates"), lab.run?.scenario.plant.kind !== "manual" && table("State over time", "states")),
    problem,
  );
}
