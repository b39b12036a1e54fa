// A study in files and on paper.
import { asError } from "../../model/signal";
import type { Slice } from "../../model/slice";
import { readyMade } from "../../model/study/plan";
import type { Study } from "../../model/study/study";
import { sheetOf } from "../../model/study/survey";
import { commandOf, summaryOf } from "../../model/study/words";
import { openDialog } from "../widgets/dialog";
import { button, h, setText } from "../widgets/dom";
import { copyable, save, saveJson } from "../widgets/save";
import { parseSvg } from "../widgets/svg";
import { rasterise } from "./export";
import { PATIENCE_MS, WIDTH, withPaperEngine } from "./paper";

const SCENARIO_FILE = "kbesc-study.json";

export function openStudyExport(context: Slice<never, "theme">, study: Study, parent: HTMLElement): void {
  const { survey } = study;
  const status = h("p", { class: "help", role: "status" });
  const command = copyable("The same study from the command", 4);
  const action = (label: string, work: () => Promise<unknown>) =>
    button(label, async () => {
      setText(status, survey.busy ? "Waiting for the last runs…" : "");
      await survey.settled();
      const failure = await work().then(() => undefined, asError);
      setText(status, failure?.message ?? (survey.progress < 1 ? "The study was stopped, so this has only the runs that were made." : ""));
    });
  const image = () => study.image(560, study.plan?.vary.length === 1 ? 380 : 500, context.theme);
  const request = survey.wanted?.request;
  command.field.value = request ? commandOf(request, SCENARIO_FILE) : "";
  const actions = [
    action("SVG", async () => save(parent, "kbesc-study.svg", new Blob([await image()], { type: "image/svg+xml" }))),
    action("PNG", async () => save(parent, "kbesc-study.png", await rasterise(await image()))),
    action("Every run (CSV)", async () => save(parent, "kbesc-study.csv", new Blob([await study.csv()], { type: "text/csv" }))),
    button("Scenario (JSON)", () => saveJson(parent, SCENARIO_FILE, request?.scenario)),
  ];
  openDialog(parent, "Export the study", h("div", { class: "row wrap spaced" }, ...actions), status, command.node);
}

/** A study that is unfinished, or was never on screen, gets as many more runs as printing can wait for. */
export function drawStudyForPaper({ lab }: Slice<"run">, study: Study): HTMLElement | undefined {
  const { wanted, shown, upToDate, cancelled } = study.survey;
  return withPaperEngine((call) => {
    if (!wanted) return undefined;
    const sheet = sheetOf(wanted, call("study.plan", wanted.request));
    const results = upToDate && shown ? [...shown.results] : [];
    const made = new Set(results.map(({ row }) => row));
    const rows = cancelled && made.size > 0 ? [] : sheet.waiting.filter((row) => !made.has(row));
    results.push(...call("study.run", { study: sheet.request, rows, milliseconds: PATIENCE_MS }).map((result, i) => ({ row: rows[i] as number, result })));
    const height = sheet.study.axes.length === 1 ? 380 : 520;
    const view = { box: { x: 0, y: 0, w: WIDTH - 1, h: height - 1 }, measure: study.plan?.measure };
    const { svg = "", ...drawn } = call("study.scene", { delivery: { study: sheet.request, known: 0, results }, view, svg: { width: WIDTH, height } });
    const question = h("b", {}, readyMade.get(study.name ?? "")?.question ?? "");
    const finding = h("p", {}, question, " ", summaryOf({ ...drawn, sheet, results: results.length }, lab.run?.plant.output ?? {}, view.measure));
    return h("div", {}, finding, h("div", { class: "pictures" }, h("div", {}, parseSvg(svg))));
  });
}
