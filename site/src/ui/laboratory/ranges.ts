import { decadesInWords } from "../../model/decades";
import { rewrite, withValue } from "../../model/edits";
import type { Slice } from "../../model/slice";
import { asNewWork, spansOf, withSpans } from "../../model/typed";
import { type Part, changeDetector, h, rebuild, select, setText } from "../widgets/dom";
import { LiveNumber, Problem, numberIn, rangeIn } from "../widgets/fields";

type Needs = Slice<"session" | "player" | "run" | "draft" | "valueOf" | "look" | "redraw" | "report">;

const createRow = (name: string) => ({ name, from: new LiveNumber(`${name} from`), to: new LiveNumber(`${name} to`), start: new LiveNumber(`${name} starts at`) });

/** Beside a formula: the range and the start of each input that it uses, and which way is better. */
export function createRanges({ lab }: Needs): Part {
  const problem = new Problem();
  const grid = h("div", { class: "ranges", onchange: ({ target }: Event) => problem.attempt(() => apply(target)) });
  const goal = select("Goal", [["", "the lowest value"], ["yes", "the highest value"]], (maximize) => lab.report(lab.redraw(rewrite(lab.draft, "controller.maximize", !!maximize, lab.player.position))));
  const decades = h("p", { class: "help" });
  const namesChanged = changeDetector();
  let rows: ReturnType<typeof createRow>[] = [];

  function build(names: string[]): void {
    problem.show();
    rows = names.map(createRow);
    const heads = ["", "from", "to", "start"].map((text) => h("span", { class: "quiet", "aria-hidden": "true" }, text));
    rebuild(grid, ...heads, ...rows.flatMap(({ name, from, to, start }) => [h("i", {}, name), from.field, to.field, start.field]));
  }

  /** A range that leaves out the start moves it. A start that is typed outside its range is a mistake. */
  function apply(changed: EventTarget | null): Promise<Error | undefined> {
    const unbounded = rows.every(({ from, to }) => !from.field.value && !to.field.value);
    if (unbounded) return lab.redraw(withValue(lab.draft, "controller.start", rows.map(({ start }) => numberIn(start.field))));
    const spans = rows.map(({ name, from, to, start }) => {
      const span = { ...rangeIn(from.field, to.field), start: numberIn(start.field) };
      if (changed === start.field && (span.start < span.lower || span.start > span.upper)) throw new Error(`${name} must start within its range.`);
      return span;
    });
    return lab.redraw(withSpans(asNewWork(lab.draft), spans)).finally(() => lab.look({ extent: undefined }));
  }

  return {
    node: h("div", {}, grid, decades, problem.node, h("label", { class: "row" }, "Seek", goal)),
    refresh() {
      const { run } = lab;
      if (!run) return;
      goal.value = lab.valueOf("controller.maximize") ? "yes" : "";
      const spans = new Map(spansOf(run));
      const names = run.plant.inputs.map(({ name }) => name);
      setText(decades, decadesInWords(names, run.scenario.controller.logarithmic));
      decades.hidden = !decades.textContent;
      const renamed = namesChanged(JSON.stringify(names));
      if (renamed) build(names);
      // A run that is about to be replaced would put back what has been typed over since.
      if (!renamed && !lab.session.upToDate) return;
      for (const [i, { name, from, to, start }] of rows.entries()) {
        start.show(run.scenario.controller.start?.[i]);
        from.show(spans.get(name)?.lower);
        to.show(spans.get(name)?.upper);
      }
    },
  };
}
