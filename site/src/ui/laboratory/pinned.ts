import { parameters } from "../../model/catalogue";
import type { Slice } from "../../model/slice";
import { extras } from "../../runtime/assets";
import { type Part, changeDetector, h } from "../widgets/dom";
import type { Actions } from "./actions";
import { createParameter } from "./parameter";

type Needs = Slice<
  "runner" | "session" | "player" | "view" | "run" | "draft" | "update" | "isExperiment" | "limited" | "limits" | "isOpen" | "valueOf" | "corrupt" | "look" | "open" | "redraw" | "set" | "setLimit" | "switchAuto" | "perturb" | "preparing" | "report",
  "controls" | "lesson"
>;

/** The Plant drawer has the kick already. */
const hasOwnKick = ({ controls }: Needs) => controls.has("kick") && !controls.has("plant");

const pinnedOf = ({ controls }: Needs) => [...controls].flatMap((name) => parameters.filter(({ path }) => path === name));

export const hasPinned = (context: Needs): boolean => hasOwnKick(context) || pinnedOf(context).length > 0;

/** The parameters that an author or a lesson lists among the controls. They are always on show. */
export function createPinned(context: Needs, actions: Actions): Part {
  const node = h("div", { class: "pinned" });
  const changed = changeDetector();
  let parts: Part[] = [];
  return {
    node,
    refresh() {
      if (changed(context.controls, extras)) {
        // Until the extras have come, a plain control keeps the place.
        parts = pinnedOf(context).map((parameter) => extras?.createControl(context, parameter, actions) ?? createParameter(context, parameter));
        if (extras && hasOwnKick(context)) parts.push(extras.createKick(context));
        node.replaceChildren(...parts.map((part) => part.node));
      }
      for (const part of parts) part.refresh();
    },
  };
}
