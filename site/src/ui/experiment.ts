import type { Reading } from "../formats";
import { counted, readNumber, showPoint } from "../model/numbers";
import { asError } from "../model/signal";
import type { Context } from "./context";
import { type Part, button, changeDetector, h, iconButton, rebuild, setText } from "./dom";
import { downloadJson } from "./files";
import { PagedTable } from "./table";

/** The mode without a simulated plant: it says where to measure, and takes the reading. */
export function createExperiment({ lab, notebook }: Context): Part {
  const where = h("dl", { class: "where", "aria-live": "polite" });
  const reading = h("input", { type: "text", class: "number", autocomplete: "off" });
  const problem = h("p", { class: "problem", role: "alert" });
  const form = h("div", { class: "row" }, h("label", { class: "row" }, "Reading y", reading), button("Enter", enter, { class: "primary" }));
  const [lead, progress, storage] = [h("p"), h("p", { role: "status" }), h("p", { class: "help" })];
  const table = new PagedTable("Readings: type over one to correct it", ["No.", "Inputs θ", "y", "Remove"]);
  const actions = h("div", { class: "row wrap" }, button("Save as a file", () => downloadJson("kbesc-experiment.json", lab.run?.scenario)), button("Start afresh", () => change(() => [])));
  const node = h("section", { class: "experiment", "aria-label": "Your experiment" }, h("h2", {}, "Your experiment"), lead, where, form, problem, progress, table.node, actions, storage);
  const changed = changeDetector();
  reading.onkeydown = ({ key }) => {
    if (key === "Enter") void enter();
  };

  /** Edits the readings once earlier edits are in, and tells whether that worked. */
  async function change(edit: (readings: Reading[]) => Reading[]): Promise<boolean> {
    await lab.session.settled();
    const { draft } = lab.session;
    const attempt = async () => lab.redraw({ ...draft, plant: { ...draft.plant, readings: edit(draft.plant?.readings ?? []) } });
    const error = await attempt().catch(asError);
    setText(problem, error?.message ?? "");
    return !error;
  }

  async function enter(): Promise<void> {
    const typed = reading.value;
    reading.value = "";
    const added = await change((readings) => [...readings, { theta: lab.run?.end?.next ?? [], y: readNumber(typed) }]);
    if (!added) reading.value ||= typed;
  }

  function row({ theta, y }: Reading, i: number) {
    const field = h("input", { type: "text", class: "number", value: y, "aria-label": `Reading ${i + 1}` });
    field.onchange = () => change((readings) => readings.with(i, { theta, y: readNumber(field.value) }));
    return [String(i + 1), showPoint(theta), field, iconButton("close", `Remove reading ${i + 1}`, () => change((readings) => readings.toSpliced(i, 1)))];
  }

  return {
    node,
    refresh() {
      const { run } = lab;
      node.hidden = !lab.isExperiment;
      if (!run?.end || node.hidden || !changed(run)) return;
      const { next, message } = run.end;
      const readings = run.scenario.plant.readings ?? [];
      const certified = run.updates.filter(({ kind }) => kind === "kernel");
      form.hidden = !next;
      setText(lead, next ? "Set your plant to these inputs, wait until it has settled, and type what you read." : message);
      rebuild(where, ...(next ?? []).flatMap((value, i) => [h("dt", {}, run.plant.inputs[i]?.name), h("dd", {}, String(Number(value.toPrecision(6))))]));
      const best = showPoint(run.updates.at(-1)?.theta ?? run.scenario.controller.start ?? []);
      const saved = certified.length ? ` ${counted(certified.length, "certified step")} needed no reading, the latest at update ${certified.at(-1)?.update}.` : " No step has been certified yet.";
      setText(progress, `The optimizer is at ${best} after ${counted(readings.length, "reading")}.${saved}`);
      table.show(readings.length, (i) => row(readings[i] as Reading, i), readings.length - 1);
      actions.hidden = readings.length === 0;
      const kept = notebook.saved ? "This browser keeps your readings." : "This browser cannot keep your readings: save them as a file.";
      setText(storage, `${kept} Set the start under Controller, and δ̄, Γ and the length scale under Certificate.`);
    },
  };
}
