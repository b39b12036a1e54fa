import type { PlantSettings } from "../formats";
import { sentence } from "../model/narration";
import { InputError } from "../runtime/answer";
import type { Context } from "./context";
import { type Part, button, changeDetector, h, iconButton, rebuild, setText, subscript } from "./dom";

type Formulas = Required<Pick<PlantSettings, "output" | "states">>;

/** The editor of a typed-in plant. The run follows each keystroke; on a mistake the last good plant stays. */
export function createFormulaEditor(context: Context): Part {
  const { lab } = context;
  const fields = h("div");
  const add = button("Add a state", () => edit({ states: [...typed.states, { rate: `theta1 - x${typed.states.length + 1}`, initial: 0 }] }, true));
  const help = h("p", { class: "help" }, "Use theta1 or θ1 for an input and x1 for a state, with + − * / ^, functions such as exp, sin and sqrt, and pi.");
  const node = h("div", { class: "formula", role: "group", "aria-label": "Formulas" }, fields, help, add);
  const problems = new Map<string, { input: HTMLElement; note: HTMLElement; text: () => string }>();
  const plantChanged = changeDetector();
  let typed: Formulas = { output: "", states: [] };
  /** The plants that typing made, which must not be written back over newer text. */
  const ownEdits = new WeakSet<object>();

  function edit(change: Partial<Formulas>, reshaped = false): void {
    const attempt = (typed = { ...typed, ...change });
    if (reshaped) build();
    const { draft } = lab.session;
    const plant = { ...draft.plant, ...typed };
    ownEdits.add(plant);
    // A kick is sized for the states that there were.
    const events = reshaped ? draft.events?.filter(({ kick }) => !kick) : draft.events;
    void lab.redraw({ ...draft, plant, events }, fields).then((error) => attempt === typed && showProblem(error));
  }

  function showProblem(error: Error | undefined): void {
    const { field = "", position = 0 } = error instanceof InputError ? error : {};
    for (const [path, { input, note, text }] of problems) {
      const here = error && (path === field || (path === "plant.output" && !problems.has(field)));
      input.ariaInvalid = here ? "true" : null;
      if (!here) setText(note, "");
      else {
        const letters = [...text()];
        const around = (from: number, to: number) => letters.slice(Math.max(from, 0), to).join("");
        const place = h("code", {}, around(position - 25, position - 1), h("mark", {}, around(position - 1, position) || " "), around(position, position + 12));
        note.replaceChildren(...(position ? [place] : []), `${sentence(position ? error.message.replace(/^.*?: /, "") : error.message)} The last good plant stays.`);
      }
    }
  }

  function field(path: string, symbol: string, label: string, value: string, oninput: (text: string) => void, ...more: HTMLElement[]): HTMLElement {
    const input: HTMLTextAreaElement = h("textarea", { rows: 2, spellcheck: "false", autocapitalize: "off", "aria-label": label, oninput: () => oninput(input.value) }, value);
    const note = h("p", { class: "problem", role: "alert" });
    problems.set(path, { input, note, text: () => input.value });
    return h("div", {}, h("div", { class: "row" }, h("i", {}, symbol), input), ...more, note);
  }

  function stateFields({ rate, initial = 0 }: Formulas["states"][number], i: number): HTMLElement {
    const name = `x${subscript(i + 1)}`;
    const change = (part: object) => edit({ states: typed.states.with(i, { rate, ...typed.states[i], ...part }) });
    const start: HTMLInputElement = h("input", { type: "number", step: "any", class: "number", value: initial, oninput: () => start.value && change({ initial: start.valueAsNumber }) });
    const remove = i === typed.states.length - 1 && iconButton("close", `Remove ${name}`, () => edit({ states: typed.states.slice(0, i) }, true));
    return field(`plant.states[${i}].rate`, `d${name}/dt =`, `Rate of state ${i + 1}`, rate, (text) => change({ rate: text }), h("div", { class: "row end" }, h("label", {}, `${name} starts at `, start), remove));
  }

  function build(): void {
    problems.clear();
    rebuild(fields, field("plant.output", "y =", "Output formula", typed.output, (output) => edit({ output })), ...typed.states.map(stateFields));
  }

  return {
    node,
    refresh() {
      const { run } = lab;
      node.hidden = run?.scenario.plant.kind !== "formula";
      if (!run || node.hidden) return;
      const { output = "", states = [] } = run.scenario.plant;
      if (plantChanged(JSON.stringify([output, states])) && !ownEdits.delete(run.draft.plant ?? {})) {
        typed = { output, states };
        build();
      }
    },
  };
}
