import type { Scenario } from "../../formats";
import { preferringAuto } from "../../model/auto";
import { decadesInWords, logarithmicFor } from "../../model/decades";
import { type InputSetup, type Setup, countReadings, withSetup } from "../../model/experiment/setup";
import { type Limit, describeSafety, sides } from "../../model/limits";
import type { Slice } from "../../model/slice";
import { openForm } from "../widgets/dialog";
import { button, h, iconButton, select, setText } from "../widgets/dom";
import { FieldError, Problem, numberField, numberIn, onEnter, optionalNumberIn, rangeIn, textField } from "../widgets/fields";
import { explained } from "../widgets/terms";

type Needs = Slice<"preparing", "notebook">;

/** A field under its caption. Rows after the first show captions only where they wrap. */
const captioned = (caption: string, field: HTMLElement, kind = caption.toLowerCase()) => h("label", { class: kind }, h("span", {}, caption), field);

interface Row<T> {
  fields: HTMLElement[];
  read(): T;
}

function nameRow(label: string, { name, unit }: Setup["output"], example: [string, string] = ["", ""]): Row<Setup["output"]> & { name: HTMLInputElement } {
  const fields = [textField(`${label}, name`, name, example[0]), textField(`${label}, unit`, unit, example[1])] as const;
  return { name: fields[0], fields: [captioned("Name", fields[0], "called"), captioned("Unit", fields[1])], read: () => ({ name: fields[0].value.trim(), unit: fields[1].value.trim() }) };
}

function errorBoundIn(field: HTMLInputElement): number | undefined {
  const bound = optionalNumberIn(field);
  if ((bound ?? 0) < 0) throw new FieldError(field, "cannot be negative.");
  return bound;
}

function inputRow(input: InputSetup, index: number, usualStart: string): Row<InputSetup> {
  const label = `Input ${index + 1}`;
  const named = nameRow(label, input, index ? undefined : ["e.g. Temperature", "°C"]);
  const [from, to] = [numberField(`${label}, from`, input.lower), numberField(`${label}, to`, input.upper)];
  const [step, start] = [numberField(`${label}, step`, input.step, "any"), numberField(`${label}, safe start`, input.start, usualStart)];
  return {
    fields: [...named.fields, captioned("From", from), captioned("To", to), captioned("Step", step), captioned("Safe start", start, "start")],
    read() {
      const read = { ...named.read(), ...rangeIn(from, to), step: optionalNumberIn(step), start: optionalNumberIn(start) };
      if ((read.step ?? 0) < 0 || (read.step ?? 0) > read.upper - read.lower) throw new FieldError(step, "must be positive, and no more than the range.");
      const outside = read.start !== undefined && (read.start < read.lower || read.start > read.upper);
      if (outside && start.offsetParent) throw new FieldError(start, "must lie within the range.");
      return read;
    },
  };
}

function limitRow(limit: Setup["limits"][number], index: number): Row<Setup["limits"][number]> {
  const label = `Limit ${index + 1}`;
  const named = nameRow(label, limit);
  const side = select(`${label}, side`, Object.entries(sides), () => undefined);
  const value = numberField(`${label}, value`, limit.value);
  const delta = numberField(`${label}, how far off its reading can be`, limit.delta, "unknown");
  side.value = limit.side ?? "atMost";
  return {
    fields: [...named.fields, captioned("Must stay", side, "choice"), captioned("Limit", value, "bound"), captioned("Off by up to", delta, "value")],
    read() {
      if (!named.name.value.trim()) throw new FieldError(named.name, "say what is limited.");
      return { ...named.read(), side: side.value as Limit["side"], value: numberIn(value), delta: errorBoundIn(delta) };
    },
  };
}

/** Rows that can be added and removed, unless readings have fixed their number. A row left blank counts as removed. */
function createRows<T>(noun: string, given: T[], create: (value: T, index: number) => Row<T>, least: number, fixed: boolean) {
  const node = h("div", { class: "rows" });
  const rows = new Map<HTMLElement, Row<T>>();
  let made = 0;
  function add(value: T): HTMLElement {
    const row = create(value, made++);
    const remove = () => rows.size > least && rows.delete(line) && line.remove();
    const line: HTMLElement = h("div", { class: `fields ${noun}` }, ...row.fields, !fixed && iconButton("close", `Remove ${noun} ${made}`, remove));
    rows.set(line, row);
    return node.appendChild(line);
  }
  given.forEach(add);
  const filled = (line: HTMLElement, i: number) => fixed || i < least || [...line.querySelectorAll("input")].some(({ value }) => value.trim());
  return {
    node,
    more: (label: string) => !fixed && button(label, () => add({} as T).querySelector("input")?.focus(), { class: "link" }),
    read: () => [...rows].filter(([line], i) => filled(line, i)).map(([, row]) => row.read()),
  };
}

export interface SetupForm {
  title: string;
  action: string;
  /** The experiment that the form changes, and what the form first says. */
  scenario: Scenario;
  setup: Setup;
  name?: string;
  submit(scenario: Scenario): Promise<Error | undefined>;
  /** Another way out, beside the action. */
  aside?(close: () => void): HTMLElement;
}

/** The one form of an experiment. */
export function openSetup(context: Needs, root: HTMLElement, form: SetupForm): void {
  const { setup, scenario } = form;
  const fixed = countReadings(scenario) > 0;
  const name = textField("Name of the experiment", form.name, "e.g. Oven");
  const inputs = createRows("input", setup.inputs, (input, i) => inputRow(input, i, scenario.data?.length ? "best row" : "middle"), 1, fixed);
  const limits = createRows("limit", setup.limits, limitRow, 0, fixed);
  const output = nameRow("Output", setup.output, ["e.g. Score", ""]);
  const goal = select("Which is better", [["yes", "higher"], ["", "lower"]], () => undefined);
  const delta = numberField("How far off a reading can be", setup.delta, "unknown");
  const problem = new Problem();
  goal.value = setup.maximize ? "yes" : "";

  const read = (): Setup => ({ inputs: inputs.read(), output: output.read(), maximize: !!goal.value, delta: errorBoundIn(delta), limits: limits.read() });

  const decades = h("p", { class: "help", role: "status", hidden: true });
  function noteDecades(): void {
    try {
      const rows = inputs.read();
      setText(decades, decadesInWords(rows.map(({ name }) => name), logarithmicFor(preferringAuto(scenario), rows)));
      decades.hidden = !decades.textContent;
    } catch (error) {
      if (!(error instanceof FieldError)) throw error; // a range is still being typed
    }
  }
  inputs.node.addEventListener("input", noteDecades);
  noteDecades();

  async function submit(): Promise<void> {
    if (!(await context.lab.preparing(problem.attempt(() => form.submit(withSetup(scenario, read())))))) return problem.focus();
    context.notebook.keep(name.value.trim() || output.read().name || "");
    dialog.close();
  }

  const node = h(
    "div",
    { class: "setup" },
    h("label", { class: "row title" }, "Call it", name),
    h("h3", {}, "What do you set?"),
    inputs.node,
    decades,
    inputs.more("Add an input"),
    h("h3", {}, "What do you read?"),
    h("div", { class: "fields output" }, ...output.fields, captioned("Better is", goal, "choice"), captioned("Off by up to", delta, "value")),
    limits.node,
    h("p", { class: "help safety" }, ...explained(describeSafety("probing", true))),
    limits.more("Add a limit on another reading"),
    problem.node,
    h("div", { class: "row actions" }, form.aside?.(() => dialog.close()), button(form.action, submit, { class: "primary" })),
  );
  onEnter(node, submit);
  const dialog = openForm(root, form.title, node);
  name.focus();
}
