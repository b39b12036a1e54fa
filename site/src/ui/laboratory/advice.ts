import type { Slice } from "../../model/slice";
import { sentence } from "../../model/words/wording";
import { type Part, button, h, iconButton } from "../widgets/dom";
import { setExplained } from "../widgets/terms";

type Needs = Slice<"run" | "switchAuto" | "report", "controls" | "lesson">;

/** Why a run went wrong, with the remedy a click away. A lesson goes wrong on purpose. */
export function createAdvice(context: Needs): Part {
  const { lab } = context;
  const message = h("span", { role: "status" });
  const apply = button("Work out the settings for me", () => lab.report(lab.switchAuto(true, lab.run?.end?.advice?.set)), { class: "primary" });
  const node = h("div", { class: "toast advice", hidden: true }, message, apply, iconButton("close", "Dismiss the advice", dismiss));
  /** Once dismissed it stays away while a slider moves, until a run is sound again. */
  let dismissed = false;
  function dismiss(): void {
    dismissed = node.hidden = true;
  }
  return {
    node,
    refresh() {
      const { end } = lab.run ?? {};
      if (end && !end.advice) dismissed = false;
      node.hidden = !end?.advice || dismissed || !!context.lesson || !(context.controls.has("plant") || context.controls.has("controller"));
      // The rest of the message spells out the remedy for those who have no button.
      setExplained(message, node.hidden ? "" : sentence(end?.advice?.message.split(" Set controller.")[0] ?? ""));
    },
  };
}
