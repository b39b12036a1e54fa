import { describeStanding } from "../../model/experiment/progress";
import { goOn } from "../../model/experiment/readings";
import { describeResult } from "../../model/experiment/result";
import type { Slice } from "../../model/slice";
import { type Part, button, changeDetector, h, setText } from "../widgets/dom";

type Needs = Slice<"run" | "draft" | "redraw" | "settled" | "report", "notebook">;

/** Any alarm, and once it asks for no more: why, the setting that it ends on, and the ways to go on. */
export function createEnding(context: Needs, openSetup: () => void): Part {
  const { lab } = context;
  const [alarm, heading, where, why] = [h("p", { class: "alarm", role: "alert" }), h("h3"), h("dl", { class: "where best" }), h("p")];
  const [more, setup] = [button("Go on", () => lab.run && lab.report(goOn(context, lab.run))), button("Open Setup", openSetup)];
  const changed = changeDetector();
  return {
    node: h("div", { class: "ending" }, alarm, h("div", { role: "status" }, heading, where, why), more, setup),
    refresh() {
      const { run } = lab;
      if (!run || !changed(run, run.end)) return;
      const { state, ending, canGoOn, ...standing } = describeStanding(run);
      const findings = state === "done" ? describeResult(run) : undefined;
      const best = findings?.found ? findings.inputs : [];
      setText(heading, { working: "Working through the readings…", asking: "", done: best.length ? "Done: this is probably the best setting" : "Done", stuck: "It needs your word to go on" }[state]);
      where.replaceChildren(...best.flatMap(({ name, best, unit }) => [h("dt", {}, name), h("dd", {}, h("strong", {}, best), unit && ` ${unit}`)]));
      setText(alarm, standing.alarm);
      setText(why, ending);
      [heading.hidden, where.hidden, more.hidden, setup.hidden] = [state === "asking", !best.length, !canGoOn, state !== "stuck"];
    },
  };
}
