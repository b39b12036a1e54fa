import { remedied, waitIn } from "../../model/remedy";
import type { Slice } from "../../model/slice";
import { sentence } from "../../model/words/wording";
import { type Part, button, h, iconButton, setText } from "../widgets/dom";
import { setExplained } from "../widgets/terms";

type Needs = Slice<"player" | "run" | "look" | "redraw" | "report", "controls" | "lesson">;

const remedies: Record<string, string> = { noise: "Allow for the noise", drift: "Follow it" };

/** Why a run went wrong, with the remedy a click away. A lesson goes wrong on purpose. */
export function createAdvice(context: Needs): Part {
  const { lab } = context;
  const message = h("span", { role: "status" });
  const apply = button("", () => lab.run?.end?.advice && lab.report(lab.redraw(remedied(lab.run, lab.run.end.advice.set)).finally(() => lab.look({ extent: undefined }))), { class: "primary" });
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
      const wait = waitIn(end?.advice?.set ?? {});
      // A run with too short a wait is still worth watching, and may not have gone wrong yet.
      const watched = !!wait && !lab.player.atEnd;
      node.hidden = !end?.advice || watched || dismissed || !!context.lesson || !(context.controls.has("plant") || context.controls.has("controller"));
      setText(apply, wait ? `Wait ${wait} ${lab.run?.plant.timeUnit}`.trim() : (remedies[end?.advice?.cause ?? ""] ?? "Work out the settings for me"));
      // The rest of the message spells out the remedy for those who have no button.
      setExplained(message, node.hidden ? "" : sentence(end?.advice?.message.split(" Set controller.")[0] ?? ""));
    },
  };
}
