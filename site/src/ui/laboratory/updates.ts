import type { Update } from "../../formats";
import type { Run } from "../../model/runner";
import type { Slice } from "../../model/slice";
import { describeEnd, describeFalseCertificate } from "../../model/words/narration";
import { counted, show } from "../../model/words/numbers";
import { pointInWords } from "../../model/words/wording";
import { type Part, button, changeDetector, h } from "../widgets/dom";
import { type Cell, PagedTable } from "../widgets/table";
import { setExplained, term } from "../widgets/terms";

type Needs = Slice<"player" | "view" | "run" | "isExperiment">;

const kinds = { standard: "measured", kernel: "certified", probe: "probe", retreat: "retreat", sinusoidal: "wobble", track: "tracked" };

/** The run as a table, with the audit of its certified steps. */
export function createUpdates({ lab }: Needs): Part {
  const summary = h("p");
  const conclusion = h("p", { class: "help" });
  const table = new PagedTable("Every update", ["No.", "Step", h("span", {}, "Inputs ", term("θ")), "Measure­ments", "True change"]);
  const changed = changeDetector();

  function row(run: Run, update: Update): Cell[] {
    const { cost, costBefore, falseCertificate } = update.audit ?? {};
    const change = cost === undefined || costBefore === undefined || lab.view.hideTruth ? "unknown" : show(cost - costBefore, 2);
    return [
      button(String(update.update), () => lab.player.seek(update.update), { class: "link", "aria-label": `Go to update ${update.update}` }),
      h("span", { class: update.kind }, update.probable ? "probable" : kinds[update.kind], update.mu ? `, μ ${show(update.mu)}` : ""),
      pointInWords(run, update.theta),
      update.wobble ? "–" : String(update.measurements),
      falseCertificate ? h("strong", { class: "alarm" }, `${change}: ${update.probable ? "worse" : "false certificate"}`) : change,
    ];
  }

  function summarise(run: Run): string {
    const { updates } = run;
    const noun = updates.some(({ probable, estimates }) => probable ?? estimates?.fitted) ? "free move" : "certified step";
    const certified = counted(updates.filter(({ kind }) => kind === "kernel").length, noun);
    const wrong = updates.filter(({ audit }) => audit?.falseCertificate);
    if (updates.length && updates.every(({ wobble }) => wobble)) return "Each update is one wait of the loop, and θ is the centre of the wobble at its end. The sinusoid takes no samples and proves nothing.";
    if (updates.length && updates.every(({ tracking }) => tracking)) return "Each update takes one reading, and moves to the best estimate for that moment. A tracker proves nothing.";
    if (lab.isExperiment) return `${certified}. The true cost is unknown here, so they cannot be audited.`;
    if (!wrong[0]) return `${certified}; held against the true cost, none made it worse.`;
    return `${certified}, ${wrong.length} of them ${wrong[0].probable ? "for the worse" : "false"}. ${describeFalseCertificate(wrong[0], run)}`;
  }

  return {
    node: h("div", {}, summary, conclusion, table.node),
    refresh() {
      const { run, player, view } = lab;
      if (!run || !changed(run, run.updates.length, player.position, view.hideTruth)) return;
      setExplained(summary, summarise(run));
      setExplained(conclusion, run.end ? describeEnd(run.end) : "");
      table.show(run.updates.length, (i) => row(run, run.updates[i] as Update), player.position - 1);
    },
  };
}
