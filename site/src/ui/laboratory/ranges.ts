import { preferringAuto } from "../../model/auto";
import { decadesInWords } from "../../model/decades";
import { rewrite } from "../../model/edits";
import type { Slice } from "../../model/slice";
import { defaultSpan, spansOf, withSpans } from "../../model/typed";
import { type Part, changeDetector, h, rebuild, select, setText } from "../widgets/dom";
import { LiveNumber, Problem, rangeIn } from "../widgets/fields";

type Needs = Slice<"session" | "player" | "run" | "draft" | "valueOf" | "look" | "redraw" | "report">;

const createRow = (name: string) => ({ name, from: new LiveNumber(`${name} from`), to: new LiveNumber(`${name} to`) });

/** Beside a formula: the range of each input that it uses, and which way is better. */
export function createRanges({ lab }: Needs): Part {
  const problem = new Problem();
  const grid = h("div", { class: "ranges", onchange: () => problem.attempt(apply) });
  const goal = select("Goal", [["", "the lowest value"], ["yes", "the highest value"]], (maximize) => lab.report(lab.redraw(rewrite(lab.draft, "controller.maximize", !!maximize, lab.player.position))));
  const decades = h("p", { class: "help" });
  const namesChanged = changeDetector();
  let rows: ReturnType<typeof createRow>[] = [];

  function build(names: string[]): void {
    problem.show();
    rows = names.map(createRow);
    const word = (text: string) => h("span", { class: "quiet" }, text);
    rebuild(grid, ...rows.flatMap(({ name, from, to }) => [h("i", {}, name), word("from"), from.field, word("to"), to.field]));
  }

  function apply(): Promise<Error | undefined> {
    const start = lab.run?.scenario.controller.start;
    const spans = rows.map(({ from, to }, i) => ({ ...rangeIn(from.field, to.field), start: start?.[i] ?? defaultSpan(i).start }));
    return lab.redraw(withSpans(preferringAuto(lab.draft), spans)).finally(() => lab.look({ extent: undefined }));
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
      for (const { name, from, to } of rows) {
        from.show(spans.get(name)?.lower);
        to.show(spans.get(name)?.upper);
      }
    },
  };
}
