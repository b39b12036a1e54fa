import { type Extras, extras } from "../../runtime/assets";
import { type Part, h } from "./dom";

/** A part that is made once the extras have arrived, which they have before any run. */
export function later(create: (extras: Extras) => Part): Part {
  const node = h("div", { class: "later" });
  let part: Part | undefined;
  return {
    node,
    refresh() {
      if (!part && extras) node.append((part = create(extras)).node);
      part?.refresh();
    },
  };
}
