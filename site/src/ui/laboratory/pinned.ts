import { type Parameter, parameters } from "../../model/catalogue";
import type { Slice } from "../../model/slice";
import { capitalised } from "../../model/words/wording";
import { extras } from "../../runtime/assets";
import { type Part, changeDetector, h, iconButton } from "../widgets/dom";
import type { Actions } from "./actions";

type Needs = Slice<
  "runner" | "session" | "player" | "view" | "run" | "draft" | "update" | "isExperiment" | "limited" | "limits" | "isOpen" | "valueOf" | "corrupt" | "look" | "open" | "redraw" | "set" | "setLimit" | "switchAuto" | "perturb" | "preparing" | "report",
  "controls" | "lesson"
>;

/** The Plant drawer has the kick already. */
const hasOwnKick = ({ controls }: Needs) => controls.has("kick") && !controls.has("plant");

const pinnedOf = ({ controls }: Needs) => [...controls].flatMap((name) => parameters.filter(({ path }) => path === name));

export const hasPinned = (context: Needs): boolean => hasOwnKick(context) || pinnedOf(context).length > 0;

/** Keeps a control's room until the extras have brought it. */
function standIn({ label, help, type, perInput }: Parameter): Part {
  const row = () => h("div", { class: "row" }, h("input", { type: "range" }), h("input", { type: "text", class: "number" }));
  const head = h("div", { class: "name" }, capitalised(label), iconButton("reset", "", () => undefined));
  const inputs = h("div", { class: "inputs" }, row(), type === "vector" && row());
  return { node: h("div", { class: "parameter open", inert: true }, head, inputs, !!perInput && h("label", { class: "check" }, "\u00a0"), h("p", { class: "help" }, help)), refresh: () => undefined };
}

/** The parameters that an author or a lesson lists among the controls. They are always on show. */
export function createPinned(context: Needs, actions: Actions): Part {
  const node = h("div", { class: "pinned" });
  const changed = changeDetector();
  let parts: Part[] = [];
  return {
    node,
    refresh() {
      if (changed(context.controls, extras)) {
        parts = pinnedOf(context).map((parameter) => extras?.createControl(context, parameter, actions) ?? standIn(parameter));
        if (extras && hasOwnKick(context)) parts.push(extras.createKick(context));
        node.replaceChildren(...parts.map((part) => part.node));
      }
      for (const part of parts) part.refresh();
    },
  };
}
