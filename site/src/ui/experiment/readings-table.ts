import type { Reading } from "../../formats";
import { showSetting } from "../../model/experiment/progress";
import { readingsOf } from "../../model/experiment/shelf";
import { idOf } from "../../model/identity";
import type { Run } from "../../model/runner";
import { asError } from "../../model/signal";
import type { Slice } from "../../model/slice";
import { type Part, changeDetector, h, iconButton } from "../widgets/dom";
import { LiveNumber, type Problem, numberIn, titleOf } from "../widgets/fields";
import { type Cell, PagedTable } from "../widgets/table";

type Needs = Slice<"run" | "limited">;

const settingsOf = (run: Run, { theta }: Reading) => theta.map((value, i) => showSetting(run, value, i));

/** An experiment's readings, which can be typed over. A correction keeps the fields, and so the cursor and the page. */
export function createReadingsTable({ lab }: Needs, problem: Problem, change: (edit: (readings: Reading[]) => Reading[]) => Promise<boolean>): Part {
  const table = new PagedTable("Readings: type over one to correct it");
  const [runChanged, rowsChanged] = [changeDetector(), changeDetector()];
  const numbersOf = new Map<number, LiveNumber[]>();
  let readings: Reading[] = [];
  /** A correction that was refused stays in its field until the next run. */
  let refusals = 0;

  function showNumbers(index: number): void {
    const { y, constrained, failed } = readings[index] as Reading;
    numbersOf.get(index)?.forEach((number, i) => number.show(failed ? undefined : [y, ...(constrained ?? [])][i]));
  }

  function refuse(error: unknown): void {
    refusals++;
    problem.show(asError(error));
  }

  function row(run: Run, index: number): Cell[] {
    const reading = readings[index] as Reading;
    // Another tab may have moved it in the list.
    const replace = (by: (old: Reading) => Reading[]) => change((all) => all.flatMap((old) => (idOf(old) === idOf(reading) ? by(old) : [old])));
    const numbers = ["", ...lab.limited.map(({ name }) => `, ${name}`)].map((name) => new LiveNumber(`Reading ${index + 1}${name}`, "failed"));
    const fields = numbers.map(({ field }) => field);
    async function correct(): Promise<void> {
      // The fields are read at once: by the time that earlier edits are in, the next may be half typed.
      const [y = 0, ...constrained] = fields.map(numberIn);
      if (!(await replace((old) => [{ ...old, y, constrained: constrained.length ? constrained : undefined, failed: undefined }]))) refusals++;
    }
    for (const field of fields) field.onchange = () => correct().catch(refuse);
    numbersOf.set(index, numbers);
    showNumbers(index);
    return [String(index + 1), ...settingsOf(run, reading), ...fields, iconButton("close", `Remove reading ${index + 1}`, () => replace(() => []))];
  }

  return {
    node: table.node,
    refresh() {
      const { run } = lab;
      const typing = [...numbersOf.values()].flat().some((number) => number.typing);
      if (!run || typing || !runChanged(run)) return;
      readings = readingsOf(run.draft);
      const titles = [...run.plant.inputs, run.plant.output, ...lab.limited].map(titleOf);
      const rows = readings.map((reading) => [idOf(reading), settingsOf(run, reading)]);
      if (rowsChanged(JSON.stringify([titles, rows]), refusals)) {
        numbersOf.clear();
        table.setColumns(["No.", ...titles, h("span", { class: "unseen" }, "Remove")]);
        table.show(readings.length, (i) => row(run, i), readings.length - 1);
      } else for (const index of numbersOf.keys()) showNumbers(index);
    },
  };
}
