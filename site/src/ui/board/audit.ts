import type { Mark } from "../../model/words/audit";
import { h } from "../widgets/dom";
import { setExplained } from "../widgets/terms";

/** The three promises, and the limits. */
const MOST_MARKS = 4;

/** Whether the assumptions of the certificate hold, as far as the simulation knows. */
export function createAudit(): { node: HTMLElement; show(marks: Mark[]): void } {
  const items = Array.from({ length: MOST_MARKS }, () => h("li"));
  return {
    node: h("ul", { class: "audit", "aria-label": "Assumptions of the certificate" }, ...items),
    show(marks) {
      items.forEach((item, i) => {
        const [state = "", words = ""] = marks[i] ?? [];
        item.hidden = !words;
        item.className = state;
        setExplained(item, words);
      });
    },
  };
}
