import type { Reading } from "../../formats";
import { showSetting } from "../../model/experiment/progress";
import { readingsOf } from "../../model/experiment/shelf";
import { idOf } from "../../model/identity";
import type { Slice } from "../../model/slice";
import { type Part, button, changeDetector, h, rebuild, setText } from "../widgets/dom";
import { type Problem, numberField, numberIn, onEnter, titleOf } from "../widgets/fields";

type Needs = Slice<"run" | "limited", "notebook">;

/** Says where to measure and takes the reading: there, or somewhere else, or none. */
export function createReadingForm({ lab, notebook }: Needs, problem: Problem, add: (read: () => Reading) => Promise<boolean>): Part {
  const lead = h("p");
  const where = h("dl", { class: "where", "aria-live": "polite" });
  const entries = h("div", { class: "entries" });
  const move = button("", () => show(elsewhere ? undefined : (asked() ?? lab.run?.updates.at(-1)?.theta ?? [])), { class: "link" });
  const buttons = h("div", { class: "row wrap" }, button("Enter", () => enter(false), { class: "primary" }), button("It failed", () => enter(true), { title: "No reading could be had there. It will keep away." }));
  const node = h("div", { class: "reading" }, lead, where, entries, buttons, problem.node, move);
  const [runChanged, outputsChanged] = [changeDetector(), changeDetector()];
  const asked = () => lab.run?.end?.next;
  let outputs: HTMLInputElement[] = [];
  /** The fields of the inputs, while the reading is from another point than the one asked for. */
  let elsewhere: HTMLInputElement[] | undefined;
  onEnter(node, () => enter(false));

  // What is being typed was read at the point that was on show, whatever another tab makes it ask for next.
  notebook.overtaken.listen(() => !elsewhere && outputs.some(({ value }) => value) && show(asked()));

  async function enter(failed: boolean): Promise<void> {
    const typed = outputs.map(({ value }) => value);
    let reading: Partial<Reading> = { failed: true };
    let theta: number[] | undefined;
    const read = () => {
      theta = elsewhere?.map(numberIn);
      if (failed) return undefined;
      const [y, ...constrained] = outputs.map(numberIn);
      reading = { y, constrained: constrained.length ? constrained : undefined };
      // The fields are free for the next reading at once, and a second Enter does not repeat this one.
      for (const field of outputs) field.value = "";
      return undefined;
    };
    if (!(await problem.attempt(read))) return problem.focus();
    if (await add(() => ({ theta: theta ?? asked() ?? [], ...reading }) as Reading)) {
      if (failed) for (const field of outputs) field.value = "";
      if (theta) show(undefined);
      if (!failed && node.matches(":focus-within")) outputs[0]?.focus();
    } else outputs.forEach((field, i) => (field.value ||= typed[i] ?? ""));
  }

  /** Shows the point asked for, or fields that begin at another point. */
  function show(other: number[] | undefined): void {
    const { run } = lab;
    if (!run) return;
    const point = other ?? asked() ?? [];
    const texts = run.plant.inputs.map((_, i) => (point[i] === undefined ? "" : showSetting(run, point[i], i)));
    elsewhere = other && run.plant.inputs.map(({ name }, i) => Object.assign(numberField(`${name}, as you set it`), { value: texts[i] }));
    const terms = run.plant.inputs.flatMap(({ name, unit }, i) => [h("dt", {}, name), h("dd", {}, elsewhere?.[i] ?? h("b", {}, texts[i]), unit && h("span", {}, ` ${unit}`))]);
    rebuild(where, ...terms);
    where.hidden = entries.hidden = buttons.hidden = lead.hidden = !other && !asked();
    const readings = readingsOf(run.draft);
    const task = String(readings.at(-1)?.theta) === String(point) ? "measure once more at the same inputs" : "set these, wait until it has settled";
    setText(lead, other ? "Type the inputs at which you measured, and what you read." : `Reading ${readings.length + 1}: ${task}, and type what you read.`);
    setText(move, !other ? (asked() ? "I measured somewhere else" : "Add a reading") : asked() ? "Back to the inputs asked for" : "Cancel");
  }

  return {
    node,
    refresh() {
      const { run } = lab;
      if (!run?.end || !runChanged(run)) return;
      const quantities = [run.plant.output, ...lab.limited];
      const reshaped = outputsChanged(JSON.stringify([quantities, run.plant.inputs]), idOf(run.draft));
      if (reshaped) {
        outputs = quantities.map(({ name }) => numberField(`Reading ${name}`));
        rebuild(entries, ...quantities.map((quantity, i) => h("label", {}, h("span", {}, titleOf(quantity)), outputs[i])));
        problem.show();
      }
      if (reshaped || !elsewhere) show(undefined);
    },
  };
}
