import type { Reading } from "../../formats";
import { describeStrays } from "../../model/experiment/doubts";
import { cellsOf } from "../../model/experiment/format";
import { type Difference, compareLog, describeComparison, withDifferences } from "../../model/experiment/merge";
import { changeExperiment } from "../../model/experiment/readings";
import type { Slice } from "../../model/slice";
import { openForm } from "../widgets/dialog";
import { button, h, select } from "../widgets/dom";
import { Problem, titleOf } from "../widgets/fields";
import { type Cell, PagedTable } from "../widgets/table";
import { actOnce, oneAtATime } from "./once";

type Needs = Slice<"run" | "draft" | "limited" | "redraw" | "settled", "notebook">;

function choicesFor({ mine, theirs }: Difference): [Difference["take"], string][] {
  if (!mine) return [["theirs", "Add it"], ["mine", "Leave it out"]];
  if (!theirs) return [["mine", "Keep it"], ["theirs", "Remove it"]];
  return [["theirs", "Correct it"], ["both", "Keep both"], ["mine", "Keep mine"]];
}

/** Shows how a log differs from the experiment on show, and asks what to take from it. */
export function offerRows(context: Needs, root: HTMLElement, rows: Reading[]): void {
  const { run, limited } = context.lab;
  if (!run) return;
  const comparison = compareLog(run, rows);
  const { differences } = comparison;
  const problem = new Problem();
  const table = new PagedTable("The differences", ["What to do", ...[...run.plant.inputs, run.plant.output, ...limited].map(titleOf)]);

  table.show(differences.length, (index): Cell[] => {
    const difference = differences[index] as Difference;
    const [mine, theirs] = [difference.mine, difference.theirs].map((row) => row && cellsOf(run, row));
    const choice = select(`Difference ${index + 1}`, choicesFor(difference), (take) => (difference.take = take as Difference["take"]));
    choice.value = difference.take;
    return [choice, ...(theirs ?? mine ?? []).map((text, i) => (mine && mine[i] !== text ? h("span", {}, h("span", { class: "quiet" }, `${mine[i]} → `), h("b", {}, text)) : text))];
  });
  table.node.lastElementChild?.classList.add("repeats");

  const submit = oneAtATime(async () => {
    // Another tab may have taken the same file meanwhile.
    const fresh = compareLog(context.lab.run ?? run, rows);
    if (fresh.known !== comparison.known) offerRows(context, root, rows);
    else if (differences.length && !(await problem.attempt(() => changeExperiment(context, (draft) => withDifferences(draft, differences))))) return;
    dialog.close();
  });
  const action = button(differences.length ? "Apply" : "OK", submit, { class: "primary" });
  const strays = describeStrays(run, differences.flatMap(({ theirs }) => theirs ?? []), () => "A row");
  const node = h("div", { class: "differences" }, h("p", {}, describeComparison(comparison)), h("p", { class: "problem" }, strays), table.node, problem.node, h("div", { class: "row actions" }, action));
  actOnce(root);
  const dialog = openForm(root, "Add this log?", node);
  action.focus();
}
