import type { Reading } from "../../formats";
import { settingToRecord, settingToShow } from "../../model/experiment/asked";
import { showRecorded } from "../../model/experiment/format";
import { boundInWords, describeSafety, describeTask } from "../../model/experiment/progress";
import { isAnswered, record } from "../../model/experiment/readings";
import { idOf } from "../../model/identity";
import type { Run } from "../../model/runner";
import type { Slice } from "../../model/slice";
import { type Part, button, changeDetector, h, rebuild, setText } from "../widgets/dom";
import { Problem, numberField, numberIn, onEnter } from "../widgets/fields";

type Needs = Slice<"run" | "draft" | "limited" | "redraw" | "settled", "notebook">;

/** Says where to measure and takes the reading: there, or somewhere else, or none. */
export function createReadingForm(context: Needs): Part {
  const { lab } = context;
  const problem = new Problem();
  const lead = h("h3");
  const where = h("dl", { class: "where", "aria-live": "polite" });
  const safety = h("p");
  const entries = h("div", { class: "entries" });
  const move = button("", () => show(elsewhere ? undefined : (asked ?? shown?.end?.result?.theta ?? [])), { class: "link" });
  const buttons = h("div", { class: "row wrap" }, button("Enter", () => enter(false), { class: "primary" }), button("It failed", () => enter(true), { title: "No reading could be had there. It will keep away." }));
  const node = h("div", { class: "reading" }, lead, where, safety, entries, buttons, problem.node, move);
  const outputsChanged = changeDetector();
  /** The run whose question is on show, and the setting that it asks for. */
  let shown: Run | undefined;
  let asked: number[] | undefined;
  let outputs: HTMLInputElement[] = [];
  /** The fields of the inputs, while the reading is from another setting than the one asked for. */
  let elsewhere: HTMLInputElement[] | undefined;
  onEnter(node, () => enter(false));

  function read(run: Run, failed: boolean): Reading {
    const theta = elsewhere?.map(numberIn) ?? settingToRecord(run) ?? [];
    if (failed) return { theta, failed };
    const [y, ...constrained] = outputs.map(numberIn);
    return { theta, y, constrained: constrained.length ? constrained : undefined };
  }

  async function enter(failed: boolean): Promise<void> {
    const run = shown;
    if (!run || isAnswered(run)) return;
    const [typed, fields] = [outputs.map(({ value }) => value), elsewhere];
    const taken = await problem.attempt(() => {
      const recorded = record(context, run, read(run, failed));
      // The fields are free for the next reading at once.
      for (const field of outputs) field.value = "";
      return recorded;
    });
    if (taken) {
      if (fields) show(undefined);
      if (!failed && node.matches(":focus-within")) outputs[0]?.focus();
    } else {
      outputs.forEach((field, i) => (field.value ||= typed[i] ?? ""));
      problem.focus();
    }
  }

  /** Shows the setting asked for, or fields that begin at another. */
  function show(other: number[] | undefined): void {
    const run = shown;
    if (!run) return;
    const point = other ?? asked ?? [];
    const texts = run.plant.inputs.map((_, i) => (point[i] === undefined ? "" : point === asked ? String(point[i]) : showRecorded(run, point[i], i)));
    elsewhere = other && run.plant.inputs.map(({ name }, i) => Object.assign(numberField(`${name}, as you set it`), { value: texts[i] }));
    const terms = run.plant.inputs.flatMap(({ name, unit }, i) => [h("dt", {}, name), h("dd", {}, elsewhere?.[i] ?? h("b", {}, texts[i]), unit && h("span", {}, ` ${unit}`))]);
    rebuild(where, ...terms);
    where.hidden = entries.hidden = buttons.hidden = lead.hidden = !other && !asked;
    const { text, doubtful } = describeSafety(run);
    safety.className = doubtful ? "problem" : "help";
    setText(safety, other ? "" : text);
    setText(lead, other ? "Type where you measured, and what you read" : describeTask(run));
    setText(move, !other ? (asked ? "I measured somewhere else" : "Add a reading") : asked ? "Back to the setting asked for" : "Cancel");
  }

  function turnTo(run: Run): void {
    const limited = lab.limited.map(({ unit }, i) => boundInWords(run, i) || unit);
    const [quantities, notes] = [[run.plant.output, ...lab.limited], [run.plant.output.unit, ...limited]];
    const reshaped = outputsChanged(JSON.stringify([quantities.map(({ name }) => name), run.plant.inputs]), idOf(run.draft));
    // What is being typed was read at the setting that was on show, whatever a correction or another tab makes it ask for next.
    const overtaken = shown && !isAnswered(shown) && String(asked) !== String(settingToShow(run)) && outputs.some(({ value }) => value) ? asked : undefined;
    [shown, asked] = [run, settingToShow(run)];
    if (reshaped) {
      outputs = quantities.map(({ name }) => numberField(`Reading ${name}`));
      rebuild(entries, ...quantities.map(({ name }, i) => h("label", {}, h("span", {}, name), h("span", {}, outputs[i], h("span", { class: "note" })))));
      problem.show();
    }
    entries.querySelectorAll(".note").forEach((note, i) => setText(note, notes[i] ?? ""));
    if (reshaped || !elsewhere) show(reshaped ? undefined : overtaken);
  }

  return {
    node,
    refresh() {
      const { run } = lab;
      if (run?.end && run !== shown) turnTo(run);
      node.hidden = idOf(shown?.draft) !== idOf(run?.draft);
      // Until the next setting is known, the last must not pass for it.
      node.ariaBusy = String(!!shown && isAnswered(shown));
    },
  };
}
