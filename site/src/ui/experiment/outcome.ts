import { describeStanding } from "../../model/experiment/progress";
import { MOST_NAMED, describeResult } from "../../model/experiment/result";
import type { Slice } from "../../model/slice";
import { type Part, button, changeDetector, h, setText } from "../widgets/dom";
import { createPicture } from "./picture";

type Needs = Slice<"runner" | "run" | "preparing" | "settled" | "report", "theme" | "panels" | "lesson">;

/** The result as it stands. */
export function createOutcome(context: Needs): Part {
  const { lab } = context;
  const picture = createPicture(context);
  const [heading, setting, sentences, ground] = [h("h3"), h("p", { class: "setting" }), h("p"), h("p", { class: "help" })];
  const bar = h("div", { class: "bar" }, heading, button("Print the report", () => lab.report(lab.settled().then(() => print()))));
  const found = h("div", {}, bar, setting, sentences, ground, picture.node);
  const awaited = h("p", { class: "awaited" }, "The best setting, and how sure it is, will show here from the second reading on.");
  const changed = changeDetector();
  return {
    node: h("div", { class: "outcome" }, found, awaited),
    refresh() {
      const { run } = lab;
      if (run && changed(run, run.end)) {
        const findings = describeResult(run);
        // Once it is done, the setting stands where the next one did.
        const done = findings?.found && describeStanding(run).state === "done";
        [found.hidden, awaited.hidden, setting.hidden] = [!findings, !!findings, !!done];
        setText(heading, done ? "The result" : (findings?.headline ?? ""));
        setText(setting, findings?.setting ?? "");
        setText(sentences, findings?.sentences ?? "");
        setText(ground, findings?.ground ?? "");
      }
      picture.refresh();
      setting.classList.toggle("unseen", !picture.node.hidden && (run?.plant.inputs.length ?? 0) > MOST_NAMED);
    },
  };
}
