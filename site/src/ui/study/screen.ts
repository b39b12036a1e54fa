import type { Slice } from "../../model/slice";
import { readyMade } from "../../model/study/plan";
import { Study, type Needs as StudyNeeds } from "../../model/study/study";
import { pointedInWords, summaryOf } from "../../model/study/words";
import { WorkerEngine } from "../../runtime/engine";
import { type Part, button, h, setText } from "../widgets/dom";
import { type Needs as ChoiceNeeds, createChoices, createReadyMade } from "./choices";
import { type Needs as PictureNeeds, StudyPicture } from "./picture";
import { createPointing } from "./pointing";

type Needs = StudyNeeds & ChoiceNeeds & PictureNeeds & Slice<"run", "controls">;

/** Each worker takes about 30 MB, and one core is left to the page and its drawing, if there are several. */
const workerCount = () => Math.min(Math.max((navigator.hardwareConcurrency || 2) - 1, 2), 6);
/** The workers are given up once they have been idle for this long. */
const REST_MS = 20_000;

export interface StudyScreen extends Part {
  study: Study;
  setOnScreen(onScreen: boolean): void;
  focus(): void;
  /** Resolves once every run is made and drawn, or the reader has stopped them. It works off screen too. */
  settled(): Promise<void>;
}

function createProgress(study: Study): Part {
  const { survey } = study;
  const meter = h("progress", { max: 1, "aria-label": "Runs made" });
  const control = button("", () => (survey.cancelled ? survey.resume() : survey.cancel()), { class: "link" });
  const node = h("div", { class: "row advance" }, meter, control);
  return {
    node,
    refresh() {
      node.classList.toggle("idle", !survey.busy && !(survey.cancelled && survey.progress < 1));
      meter.value = survey.progress;
      setText(control, survey.cancelled ? "Go on" : "Cancel");
    },
  };
}

/** Curves or a map over many runs, and beside them the one run that is pointed at. */
export function createStudy(context: Needs): StudyScreen {
  const { lab, visit } = context;
  const engines = Array.from({ length: workerCount() }, () => new WorkerEngine());
  const study = new Study(context, engines);
  const { survey } = study;
  const figures = h("div", { class: "ladder" });
  const picture = new StudyPicture(context, study, figures);
  const [ready, choices, progress, pointing] = [createReadyMade(study), createChoices(context, study), createProgress(study), createPointing(context, study, picture)];
  const [question, summary] = [h("b"), h("span")];
  const finding = h("p", { class: "finding", role: "status" }, question, " ", summary);
  const [place, outcome, faults] = [h("b"), h("span"), h("span", { class: "alarm" })];
  const open = button("Open in the laboratory", () => lab.report(study.descend()), { class: "link" });
  const pointed = h("div", { class: "pointed" }, h("p", { role: "status" }, place, outcome, " ", faults), open);
  const slot = (name: string, label: string) => h("div", { class: "slot", role: "img", "data-figure": name, "aria-label": label });
  figures.append(picture.surface.node, pointing.node, pointed, slot("map", "The path of the run that is pointed at"), slot("convergence", "Its gap to the best, beside the standard controller’s"));
  const node = h("div", { class: "study" }, h("div", { class: "top" }, ready.node, progress.node), finding, figures, choices.node);
  let [onScreen, awaited] = [false, 0];
  let rest: ReturnType<typeof setTimeout> | undefined;

  new ResizeObserver(() => lab.changed.emit()).observe(figures);
  survey.changed.listen(() => {
    clearTimeout(rest);
    if (!survey.busy) rest = setTimeout(() => engines.forEach((engine) => engine.rest()), REST_MS);
  });

  function showWords(): void {
    const { drawn, plan } = study;
    const output = lab.run?.plant.output ?? {};
    const words = drawn && pointedInWords(drawn, plan?.measure ?? "", output);
    setText(question, survey.refusal ? "" : (readyMade.get(study.name ?? "")?.question ?? ""));
    setText(summary, survey.refusal?.message ?? (drawn ? summaryOf(drawn, output, plan?.measure) : ""));
    summary.classList.toggle("alarm", !!survey.refusal);
    // A screen reader hears the finding once, and not at each pass.
    finding.ariaBusy = String(survey.busy);
    setText(place, words?.place ?? "");
    setText(outcome, words?.outcome ?? "");
    setText(faults, words?.faults ?? "");
    pointed.classList.toggle("idle", !words);
    figures.classList.toggle("stale", !!drawn && (!!survey.refusal || (survey.cancelled && !survey.upToDate)));
  }

  function refresh(): void {
    survey.pause(!visit.active || !(onScreen || awaited));
    picture.setOnScreen(visit.active && onScreen);
    if (!visit.active) return;
    study.follow();
    ready.node.hidden = choices.node.hidden = !context.controls.has("view");
    for (const part of [ready, choices, progress]) part.refresh();
    showWords();
    picture.refresh();
    pointing.refresh();
  }

  return {
    node,
    study,
    refresh,
    focus: () => pointing.node.focus({ preventScroll: true }),
    setOnScreen(visible) {
      onScreen = visible;
      refresh();
    },
    async settled() {
      if (!visit.active) return;
      awaited++;
      refresh();
      await survey.settled();
      await picture.settled();
      awaited--;
      refresh();
    },
  };
}
