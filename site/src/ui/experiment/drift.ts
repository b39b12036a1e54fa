import { type Offer, driftOffer } from "../../model/experiment/drift";
import type { Slice } from "../../model/slice";
import { type Part, button, changeDetector, h, setText } from "../widgets/dom";

/** Says that the readings drift, with tracking a click away. */
export function createDrift({ lab }: Slice<"run" | "redraw" | "report">): Part {
  let offer: Offer | undefined;
  const [text, changed] = [h("span", { role: "status" }), changeDetector()];
  const take = button("", () => offer && lab.report(lab.redraw(offer.draft)));
  const node = h("p", { hidden: true }, text, " ", take);
  return {
    node,
    refresh() {
      if (!lab.run?.end || !changed(lab.run)) return;
      offer = driftOffer(lab.run);
      node.hidden = !offer;
      node.className = offer?.warns ? "alarm" : "help";
      take.className = offer?.warns ? "primary" : "link";
      setText(text, offer?.text ?? "");
      setText(take, offer?.label ?? "");
    },
  };
}
