// The ways into an experiment, and to its setup.
import { changeExperiment } from "../../model/experiment/readings";
import { countReadings, setupOf, withSetup } from "../../model/experiment/setup";
import type { Run } from "../../model/runner";
import type { Slice } from "../../model/slice";
import { counted } from "../../model/words/numbers";
import { openForm } from "../widgets/dialog";
import { button, fileButton, h } from "../widgets/dom";
import { openFile } from "./files";
import { openSetup } from "./setup";

type Needs = Slice<"runner" | "run" | "draft" | "isExperiment" | "limited" | "open" | "redraw" | "settled" | "preparing" | "report", "notebook">;

export function newExperiment(context: Needs, root: HTMLElement): void {
  const { lab } = context;
  openSetup(context, root, {
    title: "Your experiment",
    action: "Start",
    scenario: {},
    setup: { inputs: [{}, {}], output: {}, maximize: true, limits: [] },
    submit: (setup) => lab.preparing(lab.open(withSetup({}, setup))),
    aside: (close) => fileButton("Start from a log or a saved file…", (file) => (close(), lab.report(openFile(context, root, file, true))), { class: "link" }),
  });
}

/** Goes to the experiment last worked on, or asks for a first one. */
export function openExperiment(context: Needs, root: HTMLElement): void {
  const { lab, notebook } = context;
  const kept = lab.isExperiment ? lab.draft : notebook.read()?.scenario;
  if (kept) lab.report(lab.open(kept));
  else newExperiment(context, root);
}

function confirmDeletion({ lab, notebook }: Needs, root: HTMLElement, closeSetup: () => void): void {
  const readings = countReadings(lab.draft);
  function remove(): void {
    dialog.close();
    closeSetup();
    notebook.remove(lab.draft);
    lab.report(lab.open(notebook.read()?.scenario ?? {}));
  }
  const keep = button("Keep it", () => dialog.close(), { class: "primary" });
  const question = `Delete “${notebook.nameOf(lab.draft) ?? "Your experiment"}”${readings ? ` and its ${counted(readings, "reading")}` : ""}? Undo brings it back until you leave the page.`;
  const dialog = openForm(root, "Delete the experiment", h("div", {}, h("p", {}, question), h("div", { class: "row actions" }, button("Delete", remove, { class: "alarm" }), keep)));
  keep.focus();
}

export function editExperiment(context: Needs, root: HTMLElement, { draft, scenario, plant }: Run): void {
  // Once it has begun, a new range must not move the start.
  const start = countReadings(draft) ? scenario.controller.start : draft.controller?.start;
  openSetup(context, root, {
    title: "Setup",
    action: "Save",
    scenario: draft,
    setup: { ...setupOf(draft, plant.inputs.length), title: context.notebook.nameOf(draft) },
    // Another tab may have added readings while the form was open.
    submit: (setup) => changeExperiment(context, (latest) => withSetup({ ...latest, controller: { ...latest.controller, start } }, setup)),
    aside: (close) => button("Delete this experiment…", () => confirmDeletion(context, root, close), { class: "link alarm" }),
  });
}
