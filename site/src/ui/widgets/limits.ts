import type { Constraint, ControllerKind } from "../../formats";
import { type Limit, describeSafety, groundsOfSafety, limitOf, sides } from "../../model/limits";
import type { Slice } from "../../model/slice";
import { type Part, changeDetector, h, select } from "./dom";
import { LiveNumber, Problem, numberIn, titleOf } from "./fields";
import { setExplained } from "./terms";

type Needs = Slice<"player" | "run" | "limited" | "limits" | "valueOf" | "setLimit">;

/** Where limits are read and changed. */
export type LimitList = Slice<"limits" | "setLimit">["lab"];

/** The side and the value of one limit, which may be changed while the run goes on. */
export function createLimit(list: LimitList, index: number): Part {
  const problem = new Problem();
  const change = () => problem.attempt(() => list.setLimit(index, numberIn(value.field), undefined, side.value as Limit["side"]));
  const side = select(`Limit ${index + 1}, side`, Object.entries(sides), change);
  const value = new LiveNumber(`Limit ${index + 1}`);
  const sideChanged = changeDetector();
  value.field.onchange = change;
  return {
    node: h("div", { class: "limit" }, h("div", { class: "row" }, side, value.field), problem.node),
    refresh() {
      const limit = limitOf(list.limits[index]);
      if (sideChanged(limit.side)) side.value = limit.side;
      if (value.show(limit.value)) problem.show();
    },
  };
}

export function createSafetyNote({ lab }: Needs): Part {
  const node = h("p", { class: "help" });
  const estimated = ({ gamma }: Constraint) => gamma === undefined;
  return {
    node,
    refresh: () => setExplained(node, lab.limits.length ? describeSafety(lab.valueOf("controller.kind") as ControllerKind, lab.limits.some(estimated), groundsOfSafety(lab)) : ""),
  };
}

/** The limits of a plant that is not typed in. With none it is not there. */
export function createLimits(context: Needs): Part {
  const { lab } = context;
  const rows = h("div");
  const note = createSafetyNote(context);
  const node = h("div", { class: "limits", role: "group", "aria-label": "Limits" }, rows, note.node);
  const changed = changeDetector();
  let parts: Part[] = [];
  return {
    node,
    refresh() {
      const titles = lab.run?.scenario.plant.kind === "formula" ? [] : lab.limited.slice(0, lab.limits.length).map(titleOf);
      node.hidden = !titles.length;
      if (changed(JSON.stringify(titles))) {
        parts = titles.map((_, i) => createLimit(lab, i));
        rows.replaceChildren(...parts.map((part, i) => h("div", { class: "row limit-row" }, h("span", {}, titles[i]), part.node)));
      }
      for (const part of [...parts, note]) part.refresh();
    },
  };
}
