import type { Sample } from "../../formats";
import { asError } from "../../model/signal";
import type { Slice } from "../../model/slice";
import { counted, show } from "../../model/words/numbers";
import { pointInWords } from "../../model/words/wording";
import { type Part, button, changeDetector, fileButton, h, setText } from "../widgets/dom";
import { titleOf } from "../widgets/fields";
import { PagedTable } from "../widgets/table";
import type { Actions } from "./actions";

type Needs = Slice<"runner" | "player" | "run" | "draft" | "isExperiment" | "limited" | "corrupt" | "redraw" | "perturb" | "report">;

/** Earlier samples from a file or a paste, and the samples that the controller keeps. */
export function createData({ lab }: Needs, { openFile }: Pick<Actions, "openFile">): Part {
  const status = h("p", { role: "status" });
  const pasted = h("textarea", { rows: 3, spellcheck: "false", "aria-label": "Samples or a scenario, pasted", placeholder: "theta1, theta2, y\n0, 1, -0.835" });
  const open = async (file: Blob) => {
    const result = await openFile(file).catch(asError);
    status.className = result instanceof Error ? "problem" : "help";
    setText(status, result instanceof Error ? result.message : result);
  };
  const clear = button("", () => lab.report(lab.redraw({ ...lab.draft, data: [] })));
  const table = new PagedTable("Samples kept now");
  const changed = changeDetector();

  const spoilers = ({ id }: Sample) =>
    h(
      "span",
      { class: "row" },
      button("Delete", () => lab.report(lab.perturb({ delete: id })), { class: "link", "aria-label": `Delete sample ${id}` }),
      button("Corrupt", () => lab.report(lab.corrupt(id)), { class: "link", "aria-label": `Corrupt sample ${id}` }),
    );

  async function listSamples(): Promise<void> {
    const { run, player } = lab;
    const samples = run ? await lab.runner.ask(run, "samples", { update: player.position }) : [];
    const { inputs = [], output } = run?.plant ?? {};
    const outputs = output ? [output, ...lab.limited] : [];
    table.setColumns(["No.", inputs.map(titleOf).join(", "), ...outputs.map(titleOf), ...(lab.isExperiment ? [] : ["Spoil it"])]);
    table.show(samples.length, (i) => {
      const sample = samples[i] as Sample;
      const values = [sample.y, ...lab.limited.map((_, j) => sample.constrained?.[j])].map((value) => (value === undefined ? "" : show(value, 4)));
      return [String(sample.id), run ? pointInWords(run, sample.theta, 4) : "", ...values, ...(lab.isExperiment ? [] : [spoilers(sample)])];
    });
  }

  return {
    node: h(
      "div",
      {},
      h("p", {}, "Give the controller samples from before the run: a table with a column for each input and one for the output, or a lab’s log. Open a file, drop it on the page, or paste. A saved scenario or trace opens here too."),
      pasted,
      h("div", { class: "row wrap" }, button("Use the pasted text", () => open(new Blob([pasted.value]))), fileButton("Open a file…", open), clear),
      status,
      table.node,
    ),
    refresh() {
      const count = lab.run?.scenario.data.length ?? 0;
      clear.hidden = count === 0;
      setText(clear, `Remove the ${counted(count, "earlier sample")}`);
      if (changed(lab.run, lab.player.position)) lab.report(listSamples());
    },
  };
}
