import { wobbles } from "../../model/sinusoid";
import type { Slice } from "../../model/slice";
import { auditOf } from "../../model/words/audit";
import type { Suggestion } from "../../model/words/onward";
import { openingOf } from "../../model/words/opening";
import { extras } from "../../runtime/assets";
import { type Part, button, changeDetector, h, rebuild } from "../widgets/dom";
import { setExplained } from "../widgets/terms";
import { createAudit } from "./audit";
import type { Picture } from "./picture";

type Needs = Slice<
  "session" | "player" | "view" | "run" | "update" | "isExperiment" | "limits" | "isOpen" | "valueOf" | "look" | "open" | "redraw" | "perturb" | "report",
  "introduction" | "game" | "panels" | "controls" | "lesson" | "openLesson"
>;

/** The sentence on the update on show, what to try next, and the audit. */
export function createNarrator(context: Needs, picture: Picture): Part {
  const { lab, introduction, game } = context;
  const [story, alarm, onward] = [h("span"), h("strong", { class: "alarm" }), h("span", { class: "onward" })];
  const narration = h("p", { class: "narration", role: "status", "aria-live": "polite" }, alarm, " ", story);
  const words = h("div", { class: "words" }, h("div", {}, narration, " ", onward));
  const audit = createAudit();
  const node = h("div", { class: "narrator" }, words, audit.node);
  const onwardChanged = changeDetector();

  function refresh(): void {
    const { run, update } = lab;
    // Without the panel the sentence is still read aloud.
    const seen = context.panels.has("narration");
    node.classList.toggle("unseen", !seen);
    const [told, trouble] = extras ? [extras.storyOf(context, !!picture.map?.provable), extras.troubleOf(context)] : [openingOf(context), ""];
    if (seen) [told, trouble].forEach((text, i) => setExplained(i ? alarm : story, text));
    else if (narration.textContent !== `${trouble} ${told}`) [alarm.textContent, story.textContent] = [trouble, told];
    words.dataset.kind = game.on ? "" : (update?.kind ?? "");
    audit.node.hidden = !seen || !context.controls.has("audit") || !introduction.allows("audit") || wobbles(lab);
    if (!audit.node.hidden) audit.show(auditOf(context));
    const suggestions: Suggestion[] = !seen ? [] : introduction.active ? [["Skip the introduction", () => introduction.skip()]] : (extras?.whatNext(context) ?? []);
    if (!onwardChanged(suggestions.map(([label]) => label).join(), !introduction.active && run)) return;
    rebuild(onward, ...suggestions.map(([label, act, urged]) => button(label, act, { class: urged ? "primary" : "link" })));
  }

  picture.composed.listen(() => game.on && refresh());
  return { node, refresh };
}
