import { brokenPromises, capitalised, describeEnd, describeEventsAfter, describeFalseCertificate, describeUpdate } from "../model/narration";
import type { Context } from "./context";
import { type Part, h, setText } from "./dom";

/** The sentence on the update on show, and whether the certificate's three assumptions hold. */
export function createNarrator(context: Context): Part {
  const { lab } = context;
  const [story, alarm] = [h("span"), h("strong", { class: "alarm" })];
  const words = h("p", { class: "narration", role: "status", "aria-live": "polite", tabindex: 0 }, alarm, " ", story);
  const promises = (["error", "norm", "moved"] as const).map((name) => ({ name, node: h("li") }));
  const audit = h("ul", { class: "audit", "aria-label": "Assumptions of the certificate" }, ...promises.map(({ node }) => node));
  const node = h("div", { class: "narrator" }, words, audit);

  function opening(): string {
    if (lab.isExperiment) return "This is your own experiment: nothing is simulated.";
    if (lab.valueOf("controller.kind") === "standard") return "Every grey dot is a costly measurement. The standard controller pays for new ones at each step.";
    return "Every grey dot is a costly measurement. A blue step costs none: old measurements prove that it is an improvement.";
  }

  function tell(): void {
    const { run, update, player } = lab;
    const sentences = [update ? describeUpdate(update, lab.valueOf("controller.maximize") === true) : opening()];
    if (run && player.resting) sentences.push(describeEventsAfter(run, player.position));
    if (run?.end && player.atEnd) sentences.push(describeEnd(run.end));
    // A false certificate, or what ended the run, matters more than the controller's reasons.
    if (update?.audit?.falseCertificate || (player.atEnd && ["failed", "stopped"].includes(run?.end?.reason ?? ""))) sentences.shift();
    setText(story, sentences.filter(Boolean).join(" "));
    setText(alarm, update ? describeFalseCertificate(update) : "");
    words.dataset.kind = update?.kind ?? "";
  }

  function showAudit(): void {
    const record = (lab.update ?? lab.run?.updates[0])?.audit;
    const states = {
      error: [record?.errorsWithinBound, "errors within δ̄", "an error beyond δ̄", "errors: trusts δ̄"],
      norm: [record?.normWithinBound, "norm within Γ", "norm beyond Γ", "norm unknown: trusts Γ"],
      moved: [record?.costUnmoved, "cost unmoved", "cost has moved", "trusts a steady cost"],
    } as const;
    for (const { name, node } of promises) {
      const [holds, kept, broken, unknown] = states[name];
      node.className = holds === undefined ? "unknown" : holds ? "kept" : "broken";
      node.title = holds === false ? `${capitalised(brokenPromises[name])}, so a certificate may be false.` : "A certificate is only as good as this assumption.";
      setText(node, holds === undefined ? unknown : holds ? kept : broken);
    }
    audit.classList.toggle("idle", !lab.run || lab.valueOf("controller.kind") === "standard");
  }

  return {
    node,
    refresh() {
      // Without the panel the sentence is still read aloud.
      node.classList.toggle("unseen", !context.panels.has("narration"));
      words.tabIndex = context.panels.has("narration") ? 0 : -1;
      audit.hidden = !context.controls.has("audit");
      tell();
      showAudit();
    },
  };
}
