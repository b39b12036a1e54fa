import type { Quantity, Scenario } from "../../formats";
import { type InputSetup, type LimitSetup, type Setup, StartError, countLimitsRead, countReadings, describeInputs, logarithmicOf } from "../../model/experiment/setup";
import { type Limit, sides } from "../../model/limits";
import { asError } from "../../model/signal";
import type { Slice } from "../../model/slice";
import { openForm } from "../widgets/dialog";
import { type Part, button, changeDetector, h, iconButton, select, setText } from "../widgets/dom";
import { FieldError, Problem, numberField, numberIn, onEnter, optionalNumberIn, textField } from "../widgets/fields";
import { actOnce, oneAtATime } from "./once";

/** 0.000001 would not fit. */
function narrowField(label: string, value?: number, placeholder = ""): HTMLInputElement {
  const field = numberField(label, value, placeholder);
  if (value && Math.abs(value) < 1e-3) field.value = value.toExponential();
  return field;
}

type Needs = Slice<never, "notebook">;

/** A field under its caption. Rows after the first show captions only where they wrap. */
const captioned = (caption: string, field: HTMLElement, kind = caption.toLowerCase()) => h("label", { class: kind }, h("span", {}, caption), field);

interface Row<T> {
  fields: HTMLElement[];
  below?: Part;
  read(): T;
}

function nameRow(label: string, { name, unit }: Quantity, example: [string, string] = ["", ""], caption = "Name"): Row<Quantity> & { name: HTMLInputElement } {
  const fields = [textField(`${label}, name`, name, example[0]), textField(`${label}, unit`, unit, example[1])] as const;
  return { name: fields[0], fields: [captioned(caption, fields[0], "called"), captioned("Unit", fields[1])], read: () => ({ name: fields[0].value.trim(), unit: fields[1].value.trim() }) };
}

function notNegative(field: HTMLInputElement): number | undefined {
  const bound = optionalNumberIn(field);
  if ((bound ?? 0) < 0) throw new FieldError(field, "cannot be negative.");
  return bound;
}

function inputRow(input: InputSetup, index: number, usualStart: string): Row<InputSetup> {
  const label = `Input ${index + 1}`;
  const named = nameRow(label, input, index ? undefined : ["e.g. Temperature", "°C"]);
  const [from, to] = [narrowField(`${label}, from`, input.lower), narrowField(`${label}, to`, input.upper)];
  const [step, start] = [narrowField(`${label}, step`, input.step, "any"), narrowField(`${label}, safe start`, input.start, usualStart)];
  return {
    fields: [...named.fields, captioned("From", from), captioned("To", to), captioned("Step", step), captioned("Safe start", start, "start")],
    read() {
      const read = { ...named.read(), lower: numberIn(from), upper: numberIn(to), step: optionalNumberIn(step), start: start.offsetParent ? optionalNumberIn(start) : undefined };
      if (read.upper < read.lower) throw new FieldError(to, `must be above ${from.value.trim()}, or equal to it to hold the input fixed.`);
      if ((read.step ?? 0) < 0 || (read.step ?? 0) > (read.upper - read.lower || Infinity)) throw new FieldError(step, "must be positive, and no more than the range.");
      return read;
    },
  };
}

/** An input of the form as a rate is given for it: by its line, with what one unit of it is called. */
interface Axis {
  line: HTMLElement;
  per: string;
  fixed: boolean;
}

/** How fast a limited output can change along each input. The inputs may come and go while it is typed. */
function createRates(label: string, given: number[] | undefined, axes: () => Axis[]): Part & { read(): number[] | undefined } {
  const fields = new Map<HTMLElement, HTMLInputElement>();
  const list = h("div");
  const node = h("details", { class: "rates", open: !!given }, h("summary", {}, "I know how fast it can change"), list, h("p", { class: "help" }, "With these and “Never off by over”, each setting is proved to keep the limit."));
  const changed = changeDetector();
  function fieldOf({ line }: Axis, i: number): HTMLInputElement {
    if (!fields.has(line)) fields.set(line, narrowField(`${label}, rate along input ${i + 1}`, given?.[i]));
    return fields.get(line) as HTMLInputElement;
  }
  return {
    node,
    refresh() {
      const all = axes();
      if (changed(JSON.stringify(all))) list.replaceChildren(...all.map((axis, i) => h("label", { class: "row", hidden: axis.fixed }, h("span", {}, "By at most"), fieldOf(axis, i), axis.per)));
    },
    read() {
      const rates = axes().map((axis, i) => (axis.fixed ? undefined : fieldOf(axis, i)));
      if (!rates.some((field) => field?.value.trim())) return undefined;
      node.open = true;
      return rates.map((field) => (field ? (notNegative(field) ?? numberIn(field)) : 0));
    },
  };
}

function limitRow(limit: LimitSetup, index: number, axes: () => Axis[]): Row<LimitSetup> {
  const label = `Limit ${index + 1}`;
  const named = nameRow(label, limit, ["e.g. Soot", ""], "With a limit");
  const side = select(`${label}, side`, Object.entries(sides), () => undefined);
  const value = narrowField(`${label}, value`, limit.value);
  const delta = narrowField(`${label}, how far off its reading can be`, limit.delta, "unknown");
  const rates = createRates(label, limit.slope, axes);
  side.value = limit.side ?? "atMost";
  return {
    fields: [...named.fields, captioned("Must stay", side, "choice"), captioned("Limit", value, "bound"), captioned("Never off by over", delta, "value")],
    below: rates,
    read() {
      if (!named.name.value.trim()) throw new FieldError(named.name, "say what is limited.");
      return { ...named.read(), side: side.value as Limit["side"], value: numberIn(value), delta: notNegative(delta), slope: rates.read(), column: limit.column };
    },
  };
}

/** Rows that can be added and removed. The first `kept` stay, and a row left blank counts as removed. */
function createRows<T>(noun: string, given: T[], create: (value: T, index: number) => Row<T>, least: number, kept: number) {
  const node = h("div", { class: "rows" });
  const rows = new Map<HTMLElement, Row<T>>();
  let made = 0;
  function add(value: T): HTMLElement {
    const row = create(value, made++);
    const remove = () => rows.size > least && rows.delete(line) && line.remove();
    const cross = iconButton("close", `Remove ${noun} ${made}`, remove);
    cross.classList.toggle("idle", made <= kept);
    const line: HTMLElement = h("div", { class: `fields ${noun}` }, ...row.fields, cross, row.below?.node);
    rows.set(line, row);
    return node.appendChild(line);
  }
  given.forEach(add);
  const filled = () => [...rows].filter(([line], i) => i < Math.max(least, kept) || [...line.querySelectorAll("input")].some(({ value }) => value.trim()));
  return {
    node,
    more: (label: string) => button(label, () => add({} as T).querySelector("input")?.focus(), { class: "link repeats" }),
    refresh: () => rows.forEach(({ below }) => below?.refresh()),
    lines: () => filled().map(([line]) => line),
    read: () => filled().map(([, row]) => row.read()),
  };
}

export interface SetupForm {
  title: string;
  action: string;
  /** The experiment that the form changes, and what the form first says. */
  scenario: Scenario;
  setup: Setup;
  submit(setup: Setup): Promise<Error | undefined>;
  /** Another way out, beside the action. */
  aside?(close: () => void): HTMLElement;
}

/** The one form of an experiment. */
export function openSetup({ notebook }: Needs, root: HTMLElement, form: SetupForm): void {
  const { setup, scenario } = form;
  const begun = countReadings(scenario) > 0;
  const name = textField("Name of the experiment", setup.title, "e.g. Oven");
  const inputs = createRows("input", setup.inputs, (input, i) => inputRow(input, i, countLimitsRead(scenario) ? "a safe row" : ""), 1, begun ? setup.inputs.length : 0);
  const limits = createRows("limit", setup.limits, (limit, i) => limitRow(limit, i, axes), 0, countLimitsRead(scenario));
  const output = nameRow("Output", setup.output, ["e.g. Yield", ""]);
  const goal = select("Which is better", [["yes", "higher"], ["", "lower"]], () => undefined);
  const delta = narrowField("How far off a reading can be", setup.delta, "unknown");
  const problem = new Problem();
  goal.value = setup.maximize ? "yes" : "";

  /** The inputs, unless one is still being typed. */
  function typedInputs(): InputSetup[] {
    try {
      return inputs.read();
    } catch (error) {
      if (error instanceof FieldError) return [];
      throw error;
    }
  }

  function axes(): Axis[] {
    const typed = typedInputs();
    const logarithmic = logarithmicOf(scenario, typed);
    return inputs.lines().map((line, i) => {
      const [called, unit] = Array.from(line.querySelectorAll("input"), ({ value }) => value.trim());
      return { line, per: `per ${logarithmic?.[i] ? "factor of ten" : unit || "unit"} of ${called || `input ${i + 1}`}`, fixed: !!typed[i] && typed[i].lower === typed[i].upper };
    });
  }

  const follows = h("p", { class: "help", role: "status" });
  function noteInputs(): void {
    setText(follows, describeInputs(scenario, typedInputs()));
    follows.hidden = !follows.textContent;
    limits.refresh();
  }

  async function save(): Promise<Error | undefined> {
    const title = name.value.trim() || output.read().name;
    const edited = { title, inputs: inputs.read(), output: output.read(), maximize: !!goal.value, delta: notNegative(delta), limits: limits.read() };
    const error = await (async () => form.submit(edited))().catch(asError);
    const start = error instanceof StartError && inputs.lines()[error.input]?.querySelector<HTMLInputElement>(".start input");
    if (error) return start ? new FieldError(start, error.message) : error;
    notebook.keep(title ?? "");
    dialog.close();
    return undefined;
  }
  const submit = oneAtATime(async () => (await problem.attempt(save)) || problem.focus());

  const node = h(
    "div",
    { class: "setup" },
    h("label", { class: "row title" }, "Call it", name),
    h("h3", {}, "What do you set?"),
    inputs.node,
    follows,
    !begun && inputs.more("Add an input"),
    h("h3", {}, "What do you read?"),
    h("div", { class: "fields output" }, ...output.fields, captioned("Better is", goal, "choice"), captioned("Never off by over", delta, "value")),
    h("p", { class: "help" }, "Leave the last one blank if readings scatter: it works out by how much, and averages."),
    limits.node,
    h("p", { class: "help safety" }, "It begins at your safe start, and goes where it expects each limit to hold once the plant has settled. Unless you say how fast the reading can change, that is no guarantee. The way from one setting to the next is not covered."),
    limits.more("Add a limit on another reading"),
    problem.node,
    h("div", { class: "row actions" }, form.aside?.(() => dialog.close()), button(form.action, submit, { class: "primary" })),
  );
  for (const type of ["input", "click"]) node.addEventListener(type, noteInputs);
  onEnter(node, submit);
  actOnce(root);
  const dialog = openForm(root, form.title, node);
  noteInputs();
  name.focus();
}
