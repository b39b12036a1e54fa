import type { Theme } from "../../model/view";
import { openDialog } from "./dialog";
import { h } from "./dom";
import { explained } from "./terms";

export const PRIMER = "What are a kernel and a norm?";

/** The figure of the method page that explains "kernel" and "norm", over whatever is on show. */
export function openPrimer(theme: Theme, parent: HTMLElement): void {
  const figure = document.createElement("kb-esc");
  const attributes = { scenario: "bumps", panels: "kernel", controls: "drag undo controller.kernel.sigma controller.gamma controller.delta", theme };
  for (const [name, value] of Object.entries(attributes)) figure.setAttribute(name, value);
  const words = "The kernel is a bump of width σ. The model is a sum of bumps, one at each sample. Its norm says how much bump that takes: drag two close samples apart in height, and it soars. Every function with a norm within Γ that passes the samples fits as well.";
  openDialog(parent, PRIMER, h("p", {}, ...explained(words)), figure).classList.add("primer");
}
