import type { Column, ColumnChoice, LogOutline } from "../../calls";
import type { Quantity } from "../../formats";
import { withValue } from "../../model/edits";
import { namesAgree, withNewRows } from "../../model/experiment/merge";
import { setupOf, withSetup } from "../../model/experiment/setup";
import type { Slice } from "../../model/slice";
import { show } from "../../model/words/numbers";
import { openForm } from "../widgets/dialog";
import { button, h, select, setText } from "../widgets/dom";
import { Problem, titleOf } from "../widgets/fields";
import { offerRows } from "./differences";
import { actOnce, oneAtATime } from "./once";
import { openSetup } from "./setup";

type Needs = Slice<"runner" | "run" | "draft" | "isExperiment" | "limited" | "open" | "redraw" | "settled" | "preparing", "notebook">;

/** What a column can be: the choices, the first guess, and what a set of answers comes to. */
interface Casting {
  roles: [string, string][];
  guess(column: number): string;
  choice(columnsOf: (role: string) => number[]): ColumnChoice;
}

function only(columns: number[], what: string): number {
  if (columns.length !== 1 || columns[0] === undefined) throw new Error(`Choose one column for ${what}${columns.length ? `, not ${columns.length}` : ""}.`);
  return columns[0];
}

const forNewExperiment = ({ inputs, output, constrained, maximize }: ColumnChoice): Casting => ({
  roles: [["input", "an input"], ["output", "the output"], ["limit", "has a limit"]],
  guess: (column) => (inputs.includes(column) ? "input" : column === output ? "output" : constrained?.includes(column) ? "limit" : ""),
  choice(columnsOf) {
    if (!columnsOf("input").length) throw new Error("Choose at least one column as an input.");
    return { inputs: columnsOf("input"), output: only(columnsOf("output"), "the output"), constrained: columnsOf("limit"), maximize };
  },
});

/** The plant's quantities are its inputs, its output, then those with a limit. */
function forPlant(quantities: Required<Quantity>[], { inputs, output, constrained = [], maximize }: ColumnChoice): Casting {
  const guessed = [...inputs, output, ...constrained];
  const cast = quantities.slice(0, guessed.length);
  return {
    roles: cast.map((quantity, i) => [String(i), titleOf(quantity)]),
    guess: (column) => (guessed.includes(column) ? String(guessed.indexOf(column)) : ""),
    choice(columnsOf) {
      const chosen = cast.map(({ name }, i) => only(columnsOf(String(i)), name));
      return { inputs: chosen.slice(0, inputs.length), output: chosen[inputs.length] ?? 0, constrained: chosen.slice(inputs.length + 1), maximize };
    },
  };
}

const describe = ({ numeric, min, max }: Column) => (!numeric ? "text" : min === max ? show(min, 5) : `${show(min, 5)} to ${show(max, 5)}`);

/** Asks which columns of a log are which, for a new experiment or as earlier samples of the plant on show. */
export function pickColumns(context: Needs, root: HTMLElement, { columns, guess, fitting }: LogOutline, content: Uint8Array, name: string): void {
  const { lab } = context;
  const { plant } = lab.run ?? {};
  const quantities = plant ? [...plant.inputs, plant.output, ...lab.limited] : [];
  const problem = new Problem();
  const body = h("tbody");
  const use = select("Use it for", [["", "a new experiment"], ["plant", lab.isExperiment ? "the experiment on show" : "the plant on show"]], build);
  const action = button("", oneAtATime(() => lab.preparing(problem.attempt(submit))), { class: "primary" });
  let casting: Casting;
  let choices: HTMLSelectElement[];

  function build(): void {
    casting = use.value && plant && fitting ? forPlant(quantities, fitting) : forNewExperiment(guess);
    const headers = columns.map(({ header }) => header);
    choices = columns.map(({ numeric }, i) => Object.assign(select(`Role of ${headers[i]}`, [["", "not used"], ...casting.roles], () => problem.show()), { value: casting.guess(i), disabled: !numeric }));
    body.replaceChildren(...columns.map((column, i) => h("tr", {}, h("td", {}, headers[i]), h("td", { class: "quiet" }, describe(column)), h("td", {}, choices[i]))));
    setText(action, use.value ? "Use these rows" : "Continue");
    problem.show();
  }

  async function submit(): Promise<Error | undefined> {
    const choice = casting.choice((role) => choices.flatMap(({ value }, i) => (value === role ? [i] : [])));
    if (use.value) {
      const rows = await lab.runner.call("log.readings", { choice }, content);
      if (lab.isExperiment) offerRows(context, root, rows);
      const error = lab.isExperiment ? undefined : await lab.redraw(withNewRows(lab.draft, rows));
      if (error) return error;
    } else {
      // Which row to start from depends on the goal and the limits, which the form has yet to ask.
      const scenario = withValue(await lab.runner.call("log.experiment", { choice }, content), "controller.start", undefined);
      const setup = { ...setupOf(scenario, choice.inputs.length), title: name };
      openSetup(context, root, { title: "Your experiment", action: "Start", scenario, setup, submit: (edited) => lab.preparing(lab.open(withSetup(scenario, edited))) });
    }
    dialog.close();
    return undefined;
  }

  // A simulated plant's output often has no name of its own.
  const named = fitting && [...fitting.inputs, ...(lab.isExperiment ? [fitting.output, ...(fitting.constrained ?? [])] : [])];
  use.value = named && namesAgree(named.map((column) => columns[column]), quantities) ? "plant" : "";
  build();
  const head = h("thead", {}, h("tr", {}, ...["Column", "Values", "Role"].map((title) => h("th", { scope: "col" }, title))));
  const node = h("div", { class: "columns" }, fitting && h("label", { class: "row title" }, "Use it for", use), h("div", { class: "scroller" }, h("table", {}, head, body)), problem.node, h("div", { class: "row actions" }, action));
  actOnce(root);
  const dialog = openForm(root, "Which columns?", node);
  action.focus();
}
