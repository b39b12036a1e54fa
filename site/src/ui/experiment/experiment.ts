import { describeDoubts } from "../../model/experiment/doubts";
import { describeStorage } from "../../model/experiment/progress";
import { titled } from "../../model/experiment/setup";
import { idOf } from "../../model/identity";
import type { Run } from "../../model/runner";
import type { Slice } from "../../model/slice";
import { type Part, button, changeDetector, fileButton, h, iconButton, rebuild, select, setAvailable, setText } from "../widgets/dom";
import { save, saveJson } from "../widgets/save";
import { createDrift } from "./drift";
import { createEnding } from "./ending";
import { openFile } from "./files";
import { editExperiment, newExperiment } from "./forms";
import { actOnce } from "./once";
import { createOutcome } from "./outcome";
import { createReadingForm } from "./reading";
import { createReadingsTable } from "./readings-table";

type Needs = Slice<
  "runner" | "session" | "run" | "draft" | "isExperiment" | "limited" | "open" | "redraw" | "settled" | "preparing" | "report",
  "notebook" | "theme" | "panels" | "controls" | "lesson"
>;

const NEW = "new";
/** A table with more quantities than this needs the whole width. */
const MOST_BESIDE = 4;

/** Which experiment, its setup, and the ways back. */
function createBar(context: Needs, root: HTMLElement): Part {
  const { lab, notebook } = context;
  const { session } = lab;
  const chooser = select("Experiment", [], choose);
  const [undo, redo] = [iconButton("undo", "Undo", () => session.undo()), iconButton("redo", "Redo", () => session.redo())];
  const history = h("span", { class: "row repeats" }, undo, redo);
  const leave = iconButton("back", "Back to the laboratory", () => lab.report(lab.open({})));
  const node = h("div", { class: "bar" }, h("h2", { class: "unseen" }, "Your experiment"), leave, chooser, button("Setup", () => lab.run && editExperiment(context, root, lab.run)), history);
  const changed = changeDetector();
  notebook.changed.listen(list);

  function choose(id: string): void {
    if (id === NEW) newExperiment(context, root);
    else lab.report(lab.open(notebook.get(id) ?? lab.draft));
    list();
  }

  function list(): void {
    const { run } = lab;
    if (!run || !lab.isExperiment) return;
    const id = idOf(run.draft) ?? "";
    const names = notebook.names().set(id, notebook.nameOf(run.draft) ?? "Your experiment").set(NEW, "New experiment…");
    rebuild(chooser, ...Array.from(names, ([value, name]) => h("option", { value }, name)));
    chooser.value = id;
  }

  return {
    node,
    refresh() {
      leave.hidden = !context.controls.has("plant") || !!context.lesson;
      history.hidden = !context.controls.has("undo") || !!context.lesson;
      setAvailable(undo, session.canUndo);
      setAvailable(redo, session.canRedo);
      if (changed(lab.run)) list();
    },
  };
}

/** Files in and out, and how safe the readings are without one. */
function createFiling(context: Needs, root: HTMLElement): Part {
  const { lab, notebook } = context;
  const storage = h("p");
  const saving = (write: (run: Run, name: string) => Promise<void>) => () => lab.report(lab.settled().then(() => lab.run && write(lab.run, notebook.nameOf(lab.run.draft) ?? "Experiment")));
  const saveFile = saving((run, name) => saveJson(root, `${name}.json`, titled(run.scenario, name)));
  const saveLog = saving(async (run, name) => save(root, `${name}.csv`, new Blob([await lab.runner.ask(run, "csv", {})], { type: "text/csv" })));
  const open = fileButton("Open a log or a file…", (file) => lab.report(openFile(context, root, file)));
  const node = h("div", { class: "filing" }, h("div", { class: "row wrap" }, button("Save as a file", saveFile), button("Save the log (CSV)", saveLog), open), storage);
  const changed = changeDetector();
  const warn = (event: Event) => root.isConnected && event.preventDefault();
  notebook.changed.listen(describe);

  function describe(): void {
    if (notebook.atRisk) addEventListener("beforeunload", warn);
    else removeEventListener("beforeunload", warn);
    storage.className = notebook.saved ? "help" : "problem";
    setText(storage, describeStorage(notebook, idOf(lab.run?.draft) ?? ""));
  }

  return { node, refresh: () => void (changed(lab.run) && describe()) };
}

/** The screen of a plant that is not simulated: what to set next, the readings, and one picture. */
export function createExperiment(context: Needs, root: HTMLElement): Part {
  const { lab } = context;
  const [bar, form, outcome, table, filing] = [createBar(context, root), createReadingForm(context), createOutcome(context), createReadingsTable(context), createFiling(context, root)];
  const ending = createEnding(context, () => lab.run && editExperiment(context, root, lab.run));
  const drift = createDrift(context);
  const doubts = h("p", { class: "alarm", role: "status" });
  const panes = h("div", { class: "panes" }, h("div", { class: "next" }, ending.node, form.node, doubts, drift.node), outcome.node, h("div", { class: "log" }, table.node, filing.node));
  const node = h("section", { class: "experiment", "aria-label": "Your experiment" }, bar.node, panes);
  const [changed, opened] = [changeDetector(), changeDetector()];
  actOnce(root);

  return {
    node,
    refresh() {
      const { run } = lab;
      const arrived = opened(lab.isExperiment && idOf(run?.draft));
      node.hidden = !lab.isExperiment;
      if (!run || node.hidden) return;
      panes.classList.toggle("wide", run.plant.inputs.length + 1 + lab.limited.length > MOST_BESIDE);
      if (changed(run, run.end)) setText(doubts, describeDoubts(run));
      for (const part of [bar, ending, form, drift, table, filing, outcome]) part.refresh();
      // The way here may have been far down the page. A page's own experiment must not scroll it.
      if (arrived && lab.session.canUndo) bar.node.scrollIntoView({ block: "nearest" });
    },
  };
}
