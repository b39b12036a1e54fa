import type { Reading } from "../../formats";
import { strayInputs } from "../../model/experiment/doubts";
import { showRecorded, showTime } from "../../model/experiment/format";
import { breaksLimit } from "../../model/experiment/progress";
import { correctInput, correctOutputs, removeRow } from "../../model/experiment/readings";
import { rowsOf } from "../../model/experiment/rows";
import { idOf } from "../../model/identity";
import type { Run } from "../../model/runner";
import type { Slice } from "../../model/slice";
import { counted } from "../../model/words/numbers";
import { type Part, changeDetector, h, iconButton, setText } from "../widgets/dom";
import { LiveNumber, Problem, numberIn, titleOf } from "../widgets/fields";
import { type Cell, PagedTable } from "../widgets/table";

type Needs = Slice<"run" | "draft" | "limited" | "redraw" | "settled", "notebook">;

/** A field grows to show this many. */
const MOST_DIGITS = 11;

const saysFailed = ({ value }: HTMLInputElement) => /^\s*fail(ed)?\s*$/i.test(value);

/** An experiment's rows, which can be typed over. A correction keeps the fields, and so the cursor and the page. */
export function createReadingsTable(context: Needs): Part {
  const { lab } = context;
  const table = new PagedTable("Readings");
  const heading = h("h3");
  const problem = new Problem();
  const node = h("div", { class: "readings" }, heading, table.node, problem.node, h("p", { class: "help" }, "Type over a number to correct it, or type “failed” as a reading."));
  const [runChanged, rowsChanged] = [changeDetector(), changeDetector()];
  const numbersOf = new Map<number, LiveNumber[]>();
  let rows: Reading[] = [];
  /** A correction that was refused stays in its field until the next run. */
  let refusals = 0;
  table.node.lastElementChild?.classList.add("repeats");

  function showNumbers(run: Run, index: number): void {
    const row = rows[index] as Reading;
    const { theta, y = 0, constrained = [], failed } = row;
    const values = [...theta.map((value, i) => Number(showRecorded(run, value, i))), ...(failed ? [] : [y, ...constrained])];
    const strays = strayInputs(run, row);
    numbersOf.get(index)?.forEach((number, i) => {
      number.show(values[i]);
      // Cut short, a number would read as another.
      number.field.style.setProperty("--length", String(Math.min(number.field.value.length, MOST_DIGITS)));
      number.field.classList.toggle("alarm", strays.includes(i) || (i > theta.length && breaksLimit(run, row, i - theta.length - 1)));
    });
  }

  async function attempt(work: () => Promise<Error | undefined>): Promise<void> {
    if (!(await problem.attempt(work))) refusals++;
  }

  function cellsOf(run: Run, index: number, timed: boolean): Cell[] {
    const row = rows[index] as Reading;
    const numberFor = ({ name }: { name: string }) => new LiveNumber(`Reading ${index + 1}, ${name}`);
    const [inputs, output, limited] = [run.plant.inputs.map(numberFor), new LiveNumber(`Reading ${index + 1}`, "failed"), lab.limited.map(numberFor)];
    const outputs = [output, ...limited].map(({ field }) => field);
    // The fields are read at once: by the time that earlier edits are in, the next may be half typed.
    function readOutputs(): number[] {
      if (saysFailed(output.field)) {
        output.field.value = "";
        return [];
      }
      // A row from before there was a limit may leave that open.
      const needed = index < (run.draft.data?.length ?? 0) ? outputs.findLastIndex(({ value }) => value.trim()) + 1 : outputs.length;
      return outputs.slice(0, Math.max(needed, 1)).map(numberIn);
    }
    inputs.forEach(({ field }, i) => (field.onchange = () => attempt(() => correctInput(context, row, i, numberIn(field)))));
    for (const field of outputs) field.onchange = () => attempt(() => correctOutputs(context, row, readOutputs()));
    numbersOf.set(index, [...inputs, output, ...limited]);
    showNumbers(run, index);
    const remove = iconButton("close", `Remove reading ${index + 1}`, () => attempt(() => removeRow(context, row)));
    return [String(index + 1), ...inputs.map(({ field }) => field), ...outputs, ...(timed ? [h("span", { class: "quiet when" }, showTime(row))] : []), remove];
  }

  return {
    node,
    refresh() {
      const { run } = lab;
      const typing = [...numbersOf.values()].flat().some((number) => number.typing);
      if (!run || typing || !runChanged(run)) return;
      const before = rows;
      rows = rowsOf(run.draft);
      node.hidden = !rows.length;
      setText(heading, counted(rows.length, "reading"));
      const timed = rows.some(({ time }) => time !== undefined);
      const titles = [...run.plant.inputs, run.plant.output, ...lab.limited].map(titleOf);
      if (!rowsChanged(JSON.stringify([titles, timed, rows.map(idOf), run.draft.data?.length]), refusals)) return numbersOf.forEach((_, index) => showNumbers(run, index));
      const grown = rows.length > before.length || idOf(rows[0]) !== idOf(before[0]) && idOf(rows.at(-1)) !== idOf(before.at(-1));
      numbersOf.clear();
      table.setColumns(["No.", ...titles, ...(timed ? [h("span", { class: "when" }, "When")] : []), h("span", { class: "unseen" }, "Remove")]);
      table.show(rows.length, (i) => cellsOf(run, i, timed), grown ? rows.length - 1 : undefined);
      const scroller = table.node.firstElementChild;
      // On arrival the screen is not laid out yet.
      if (grown && scroller) requestAnimationFrame(() => (scroller.scrollTop = scroller.scrollHeight));
    },
  };
}
