// On paper a figure is a sheet of its own: still, light, in vectors and without controls.
import type { Lesson } from "../../model/lesson/lesson";
import { posterSuffices } from "../../model/poster";
import type { Slice } from "../../model/slice";
import type { FigureName } from "../../model/view";
import { extras } from "../../runtime/assets";
import type { Picture } from "../board/picture";
import { h } from "../widgets/dom";
import type { Shell } from "./shell";

type Needs = Slice<"player" | "view" | "run" | "isExperiment" | "limited", "notebook" | "opener" | "panels" | "lesson" | "attempt" | "visit" | "chase">;

/** A lesson prints as a worksheet: the scene, the question with its choices, and the task. */
function worksheet({ title, scene, question, choices, task }: Lesson, prediction: number): HTMLElement {
  const ticked = choices.map((choice, i) => h("span", {}, `${i + 1 === prediction ? "●" : "○"} ${choice}`));
  return h("div", { class: "worksheet" }, h("h2", {}, title), h("p", {}, scene), h("p", {}, h("strong", {}, `Predict: ${question}`)), h("p", { class: "choices" }, ...ticked), h("p", {}, task));
}

const missing = () => h("p", { class: "missing" }, "This figure has not been computed. Scroll to it, and print again.");

const createStudySheet = (context: Needs, { study }: Shell) => h("div", { class: "sheet", "data-theme": "light" }, (study && extras?.drawStudyForPaper(context, study.study)) ?? missing());

function createSheet(context: Needs, root: HTMLElement, picture: Picture): HTMLElement {
  const { run, player, view } = context.lab;
  const chased = context.chase.source ?? context.chase.wanted?.source ?? (run ? undefined : context.opener.awaited?.chase);
  if (chased !== undefined) return h("div", { class: "sheet", "data-theme": "light" }, context.lesson && worksheet(context.lesson, context.attempt.prediction), extras?.drawChaseForPaper(chased) ?? missing());
  if (run && extras && context.lab.isExperiment && !context.lesson) return h("div", { class: "sheet", "data-theme": "light" }, extras.createReport(context, root, run));
  const shown = (selector: string) => [...root.querySelectorAll<HTMLElement>(`.board ${selector}`)].filter((node) => !node.closest("[hidden], .unseen"));
  const copies = (selector: string) => (run ? shown(selector).map((node) => node.cloneNode(true)) : []);
  const moment = run ? { scenario: run.draft, position: player.position } : context.opener.awaited;
  const names = shown("[data-figure]").map(({ dataset }) => dataset.figure as FigureName);
  const drawn = moment && extras?.drawForPaper(moment, view.everyController, picture.request().view, names);
  const lesser = root.querySelector(".stand-in > svg") ?? (posterSuffices(context) ? root.querySelector(".poster > svg") : undefined);
  const pictures = drawn ?? lesser?.cloneNode(true) ?? missing();
  const { lesson, attempt } = context;
  const answer = attempt.outcome && h("p", {}, h("strong", {}, attempt.verdict(attempt.outcome)), " ", attempt.outcome.text);
  return h("div", { class: "sheet", "data-theme": "light" }, lesson && worksheet(lesson, attempt.prediction), ...copies(".score"), pictures, ...copies(".narration"), answer);
}

/** Lays a sheet before the figure while the page is printed. */
export function printAsSheet(context: Needs, shell: Shell, signal: AbortSignal): void {
  let sheet: HTMLElement | undefined;
  const lay = () => shell.node.before((sheet ??= context.visit.active ? createStudySheet(context, shell) : createSheet(context, shell.node, shell.board.picture)));
  const remove = () => void (sheet = void sheet?.remove());
  addEventListener("beforeprint", () => (remove(), lay()), { signal });
  addEventListener("afterprint", remove, { signal });
  // Tools that make a PDF or a preview may only switch the medium.
  const paper = matchMedia("print");
  paper.addEventListener("change", () => (paper.matches ? lay() : remove()), { signal });
  signal.addEventListener("abort", remove);
}
