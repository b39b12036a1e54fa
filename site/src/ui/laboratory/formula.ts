import type { Constraint, Quantity, Scenario } from "../../formats";
import { InputError } from "../../model/answer";
import { withValue } from "../../model/edits";
import { withLimitAt } from "../../model/limits";
import { asError } from "../../model/signal";
import type { Slice } from "../../model/slice";
import { type Formulas, type Span, defaultSpan, describeConstants, inputsToKeep, nameForConstant, retyped, spansOf } from "../../model/typed";
import { sentence } from "../../model/words/wording";
import { type Part, button, changeDetector, h, iconButton, rebuild, setText, subscript } from "../widgets/dom";
import { textField } from "../widgets/fields";
import { type LimitList, createLimit, createSafetyNote } from "../widgets/limits";
import { createConstants } from "./constants";
import { createRanges } from "./ranges";

type Needs = Slice<"runner" | "session" | "player" | "run" | "draft" | "limited" | "limits" | "valueOf" | "look" | "redraw" | "set" | "setLimit" | "preparing" | "report">;

/** A limited output is called by its formula, if that is short enough for a label. */
const nameFor = (formula: string, index: number) => (/^.{1,20}$/.test(formula.trim()) ? formula.trim() : `limit ${index + 1}`);

/** The editor of a typed-in plant. The run follows each keystroke; on a mistake the last good plant stays. */
export function createFormulaEditor(context: Needs): Part {
  const { lab } = context;
  const [cost, further] = [h("div"), h("div")];
  const [ranges, note] = [createRanges(context), createSafetyNote(context)];
  const help = h("p", { class: "help" });
  const stateAdder = button("Add a state", addState, { class: "link", title: "With states, the plant takes time to settle." });
  const more = h("div", { class: "row wrap more" }, button("Add a constant", addConstant, { class: "link", title: "A name with a value and a slider, which the controller does not tune." }), stateAdder, button("Add a limit", addLimit, { class: "link" }));
  const constantList = createConstants(context, (rename) => declare(rename(presentConstants())));
  const node = h("div", { class: "formula", role: "group", "aria-label": "Formulas" }, cost, help, ranges.node, constantList.node, further, note.node, more);
  const problems = new Map<string, { input: HTMLTextAreaElement; note: HTMLElement }>();
  const plantChanged = changeDetector();
  const spans = new Map<string, Span>();
  /** The plants that typing made, which must not be written back over newer text. */
  const ownEdits = new WeakSet<object>();
  /** What stood when typing began. Each keystroke edits that, so that a half-typed formula with fewer inputs drops nothing for good. */
  const origins = new WeakMap<Scenario, { draft: Scenario; inputs: Quantity[] }>();
  let typed: Formulas = { output: "", states: [], constrained: [], constants: {} };
  /** The name that the last mistake was about, if it was an unknown one. */
  let lacking: string | undefined;
  /** The limits that go with the typed outputs, from when one is added or removed until that has run. */
  let constraints: Constraint[] | undefined;
  let limits: Part[] = [];
  const limitList: LimitList = {
    get limits() {
      return constraints ?? lab.limits;
    },
    async setLimit(index, value, gesture, side) {
      if (!constraints) return lab.setLimit(index, value, gesture, side);
      constraints = withLimitAt(constraints, index, value, side);
      edit({});
      return undefined;
    },
  };

  function edit(change: Partial<Formulas>, reshaped = false): void {
    const attempt = (typed = { ...typed, constants: presentConstants(), ...change });
    if (reshaped) build();
    const report = (error?: Error) => attempt === typed && showProblem(error);
    void lab.preparing(follow(attempt).catch(asError).then(report));
  }

  async function follow(attempt: Formulas): Promise<Error | undefined> {
    const { plant } = lab.run?.scenario ?? {};
    const inputs = await lab.runner.call("inputs", { plant: { ...plant, ...attempt, names: { inputs: inputsToKeep(plant?.names?.inputs ?? [], attempt) } } });
    if (attempt !== typed || lab.run?.scenario.plant.kind !== "formula") return undefined;
    for (const [name, span] of spansOf(lab.run)) spans.set(name, span);
    const origin = origins.get(lab.draft) ?? { draft: lab.draft, inputs: lab.run.plant.inputs };
    const draft = withValue(retyped(origin.draft, origin.inputs, attempt, inputs, spans), "controller.constraints", constraints ?? lab.draft.controller?.constraints);
    origins.set(draft, origin);
    ownEdits.add(draft.plant ?? {});
    const error = await lab.redraw(draft, node);
    if (!error && attempt === typed) constraints = undefined;
    return error;
  }

  const firstInput = () => lab.run?.plant.inputs[0]?.name ?? "theta1";
  const presentLimits = () => constraints ?? lab.draft.controller?.constraints ?? [];

  /** Their sliders change the scenario, and not what is typed. */
  function presentConstants(): Formulas["constants"] {
    const values = new Map(Object.entries(lab.draft.plant?.constants ?? {}));
    return Object.fromEntries(Object.entries(typed.constants).map(([name, value]) => [name, values.get(name) ?? value]));
  }

  function declare(constants: Formulas["constants"], fresh?: string): void {
    edit({ constants });
    constantList.build(constants, fresh);
  }

  function addConstant(): void {
    const name = nameForConstant(typed, lab.run?.plant.inputs ?? [], lacking);
    declare({ ...presentConstants(), [name]: 1 }, name);
  }

  function addState(): void {
    edit({ states: [...typed.states, { rate: `${firstInput()} - x${typed.states.length + 1}`, initial: 0 }] }, true);
  }

  /** It begins as one that the range keeps already, to be typed over. */
  function addLimit(): void {
    const index = typed.constrained.length;
    constraints = [...presentLimits(), { atMost: lab.run?.scenario.controller.upper?.[0] ?? defaultSpan(0).upper }];
    edit({ constrained: [...typed.constrained, { name: nameFor(firstInput(), index), output: firstInput() }] }, true);
    const { input } = problems.get(`plant.constrained[${index}].output`) ?? {};
    input?.focus();
    input?.select();
  }

  function showProblem(error: Error | undefined): void {
    const { field: faulty = "", position = 0 } = error instanceof InputError ? error : {};
    const field = faulty.replace(/^(plant\.states\[\d+\])\.name$/, "$1.rate");
    lacking = /unknown name "([^"…]+)"/.exec(error?.message ?? "")?.[1];
    for (const [path, { input, note }] of problems) {
      const here = error && (path === field || (path === "plant.output" && !problems.has(field)));
      input.ariaInvalid = here ? "true" : null;
      if (!here) setText(note, "");
      else {
        const letters = [...input.value];
        const around = (from: number, to: number) => letters.slice(Math.max(from, 0), to).join("");
        const place = h("code", {}, around(position - 25, position - 1), h("mark", {}, around(position - 1, position) || " "), around(position, position + 12));
        note.replaceChildren(...(position ? [place] : []), `${sentence(position ? error.message.replace(/^.*?: /, "") : error.message)} The last good plant stays.`);
      }
    }
  }

  function field(path: string, lead: HTMLElement, label: string, value: string, oninput: (text: string) => void, ...below: (HTMLElement | false)[]): HTMLElement {
    const input: HTMLTextAreaElement = h("textarea", { rows: 2, spellcheck: "false", autocapitalize: "off", "aria-label": label, oninput: () => oninput(input.value) }, value);
    const note = h("p", { class: "problem", role: "alert" });
    problems.set(path, { input, note });
    return h("div", {}, h("div", { class: "row" }, lead, input), below.length > 0 && h("div", { class: "row end" }, ...below), note);
  }

  function stateFields({ rate, initial = 0, name: own = "" }: Formulas["states"][number], i: number): HTMLElement {
    const name = `x${subscript(i + 1)}`;
    const change = (part: object) => edit({ states: typed.states.with(i, { rate, ...typed.states[i], ...part }) });
    const start: HTMLInputElement = h("input", { type: "number", step: "any", class: "number", value: initial, oninput: () => start.value && change({ initial: start.valueAsNumber }) });
    const remove = i === typed.states.length - 1 && iconButton("close", `Remove ${name}`, () => edit({ states: typed.states.slice(0, i) }, true));
    const lead = h("i", {}, `d${own || name}/dt =`);
    const naming = textField(`Name of state ${i + 1}`, own, name);
    naming.oninput = () => {
      setText(lead, `d${naming.value.trim() || name}/dt =`);
      change({ name: naming.value.trim() || undefined });
    };
    return field(`plant.states[${i}].rate`, lead, `Rate of state ${i + 1}`, rate, (text) => change({ rate: text }), naming, h("label", {}, "starts at ", start), remove);
  }

  function limitFields({ name, output = "" }: Formulas["constrained"][number], i: number): HTMLElement {
    const ownName = name !== nameFor(output, i);
    const change = (text: string) => edit({ constrained: typed.constrained.with(i, { ...typed.constrained[i], name: ownName ? name : nameFor(text, i), output: text }) });
    const remove = iconButton("close", `Remove limit ${i + 1}`, () => {
      constraints = presentLimits().toSpliced(i, 1);
      edit({ constrained: typed.constrained.toSpliced(i, 1) }, true);
    });
    return field(`plant.constrained[${i}].output`, h("b", {}, "Keep"), `Formula of limit ${i + 1}`, output, change, limits[i]?.node ?? false, remove);
  }

  function build(): void {
    problems.clear();
    limits = typed.constrained.map((_, i) => createLimit(limitList, i));
    for (const limit of limits) limit.refresh();
    rebuild(cost, field("plant.output", h("b", {}, "Cost"), "Output formula", typed.output, (output) => edit({ output })));
    rebuild(further, ...typed.states.map(stateFields), ...typed.constrained.map(limitFields));
  }

  return {
    node,
    refresh() {
      const { run } = lab;
      node.hidden = run?.scenario.plant.kind !== "formula";
      if (!run || node.hidden) return;
      const { output = "", states = [], constrained = [], constants = {} } = run.scenario.plant;
      if (plantChanged(JSON.stringify([output, states, constrained, Object.keys(constants)])) && !ownEdits.delete(run.draft.plant ?? {})) {
        [typed, constraints] = [{ output, states, constrained, constants }, undefined];
        build();
        constantList.build(constants);
      }
      setText(help, describeConstants(output, [...run.plant.inputs, ...states, ...Object.keys(constants).map((name) => ({ name }))]) || "Any name is an input, unless you add it as a constant or a state. Use + − * / ^, pi, and functions such as exp, sin and sqrt.");
      // The first state would take the name of an input.
      stateAdder.hidden = run.plant.inputs.some(({ name }) => /^x\d+$/.test(name));
      for (const part of [ranges, constantList, ...limits, note]) part.refresh();
    },
  };
}
