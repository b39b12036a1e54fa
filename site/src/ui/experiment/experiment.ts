import type { Reading, Scenario } from "../../formats";
import { describeStanding, describeStorage } from "../../model/experiment/progress";
import { changeReadings } from "../../model/experiment/readings";
import { countReadings, setupOf } from "../../model/experiment/setup";
import { readingsOf } from "../../model/experiment/shelf";
import { idOf } from "../../model/identity";
import type { Run } from "../../model/runner";
import type { Slice } from "../../model/slice";
import { counted } from "../../model/words/numbers";
import { type Part, button, changeDetector, fileButton, h, rebuild, select, setText } from "../widgets/dom";
import { Problem } from "../widgets/fields";
import { createLimits } from "../widgets/limits";
import { saveJson } from "../widgets/save";
import { setExplained } from "../widgets/terms";
import { openFile } from "./files";
import { createReadingForm } from "./reading";
import { createReadingsTable } from "./readings-table";
import { openSetup } from "./setup";

type Needs = Slice<"runner" | "run" | "draft" | "isExperiment" | "limited" | "limits" | "valueOf" | "open" | "redraw" | "setLimit" | "settled" | "preparing" | "report", "notebook">;

const NEW = "new";

function newExperiment(context: Needs, root: HTMLElement): void {
  openSetup(context, root, {
    title: "Your experiment",
    action: "Start",
    scenario: {},
    setup: { inputs: [{}, {}], output: {}, maximize: true, limits: [] },
    submit: (scenario) => context.lab.open(scenario),
    aside: (close) => fileButton("Start from a log or a saved file…", (file) => (close(), context.lab.report(openFile(context, root, file, true))), { class: "link" }),
  });
}

/** Goes to the experiment last worked on, or asks for a first one. */
export function openExperiment(context: Needs, root: HTMLElement): void {
  const { lab, notebook } = context;
  const kept = lab.isExperiment ? lab.draft : notebook.read()?.scenario;
  if (kept) lab.report(lab.open(kept));
  else newExperiment(context, root);
}

function editExperiment(context: Needs, root: HTMLElement, { draft, scenario, plant }: Run): void {
  const { lab, notebook } = context;
  const readings = countReadings(draft);
  function deletion(close: () => void): HTMLElement {
    const sure = `Really delete${readings ? ` its ${counted(readings, "reading")}` : ""}?`;
    const node = button("Delete this experiment", () => (node.textContent === sure ? remove() : setText(node, sure)), { class: "link alarm" });
    const remove = () => {
      close();
      notebook.remove(draft);
      lab.report(lab.open(notebook.read()?.scenario ?? {}));
    };
    return node;
  }
  // Once it has begun, a new range must not move the start.
  const start = readings ? scenario.controller.start : draft.controller?.start;
  const setup = setupOf({ ...draft, controller: { ...draft.controller, start } }, plant.inputs.length);
  /** Another tab may have added readings while the form was open. */
  const withLatest = (edited: Scenario) => ({ ...edited, plant: { ...edited.plant, readings: readingsOf(lab.draft) } });
  openSetup(context, root, { title: "Setup", action: "Save", scenario: draft, setup, name: notebook.nameOf(draft), submit: (edited) => lab.redraw(withLatest(edited)), aside: deletion });
}

/** The mode without a simulated plant: it says where to measure, and takes the reading. */
export function createExperiment(context: Needs, root: HTMLElement): Part {
  const { lab, notebook } = context;
  const problem = new Problem();
  const form = createReadingForm(context, problem, (read) => change((readings) => [...readings, read()]));
  const limits = createLimits(context);
  const chooser = select("Experiment", [], choose);
  const bar = h("div", { class: "bar" }, h("h2", { class: "unseen" }, "Your experiment"), chooser, button("Setup", () => lab.run && editExperiment(context, root, lab.run)));
  const [alarm, ending, progress] = [h("p", { class: "alarm", role: "alert" }), h("p", { role: "status" }), h("p", { class: "progress", role: "status" })];
  const table = createReadingsTable(context, problem, change);
  const saveFile = () => saveJson(root, `${(lab.run && notebook.nameOf(lab.run.draft)) ?? "kbesc-experiment"}.json`, lab.run?.scenario);
  const earlier = h("p", { class: "help" });
  const storage = h("p", { class: "help" });
  const node = h("section", { class: "experiment", "aria-label": "Your experiment" }, bar, alarm, ending, form.node, progress, limits.node, table.node, earlier, button("Save as a file", saveFile), storage);
  const changed = changeDetector();
  notebook.changed.listen(showShelf);

  function choose(id: string): void {
    if (id === NEW) newExperiment(context, root);
    else lab.report(lab.open(notebook.get(id) ?? lab.draft));
    showShelf();
  }

  /** Edits the readings, and tells whether that worked. */
  function change(edit: (readings: Reading[]) => Reading[]): Promise<boolean> {
    return problem.attempt(() => changeReadings(context, edit));
  }

  function showShelf(): void {
    const { run } = lab;
    if (!run || !lab.isExperiment) return;
    const id = idOf(run.draft) ?? "";
    const names = notebook.names().set(id, notebook.nameOf(run.draft) ?? "Your experiment").set(NEW, "New experiment…");
    rebuild(chooser, ...Array.from(names, ([value, name]) => h("option", { value }, name)));
    chooser.value = id;
    storage.className = notebook.saved ? "help" : "problem";
    setText(storage, describeStorage(notebook, id));
  }

  return {
    node,
    refresh() {
      const { run } = lab;
      node.hidden = !lab.isExperiment;
      if (!run?.end || node.hidden) return;
      form.refresh();
      limits.refresh();
      table.refresh();
      if (!changed(run)) return;
      const standing = describeStanding(run);
      setExplained(alarm, standing.alarm);
      setExplained(ending, standing.ending);
      setText(progress, standing.progress);
      setText(earlier, run.scenario.data.length ? `It also knows ${counted(run.scenario.data.length, "earlier reading")}, listed under Data.` : "");
      showShelf();
    },
  };
}
