import { controllerNames } from "../../model/catalogue";
import type { Slice } from "../../model/slice";
import { show } from "../../model/words/numbers";
import { type Lane, noteOf, scoreOf } from "../../model/words/score";
import { type Part, changeDetector, checkbox, h, setText } from "../widgets/dom";

type Needs = Slice<"player" | "view" | "concealed" | "run" | "isExperiment" | "look", "introduction" | "game" | "panels" | "controls" | "lesson">;

function createLane(kind: Lane["kind"]) {
  const [count, pale, solid, mark, words] = [h("b"), h("i", { class: "spent" }), h("i"), h("small"), h("span")];
  const note = h("span", { class: "note" }, mark, words);
  return {
    node: h("div", { class: `lane ${kind}` }, h("span", {}, kind === "you" ? "You" : controllerNames[kind]), count, h("div", { class: "track", "aria-hidden": "true" }, pale, solid), note),
    show(lane: Lane, most: number) {
      const [sign, text] = noteOf(lane);
      setText(count, Number.isInteger(lane.count) ? String(lane.count) : show(lane.count));
      setText(mark, sign);
      setText(words, text);
      note.title = lane.verdict === "reached" && lane.cost !== undefined ? "The cost incurred: the gap to the best at the inputs applied, summed over that time" : "";
      note.className = `note ${lane.verdict ?? ""}`;
      pale.style.width = `${(100 * lane.pale) / most}%`;
      solid.style.width = `${(100 * lane.count) / most}%`;
    },
  };
}

/** The race: how many measurements each controller needs to stay within one tolerance of the best. */
export function createScore(context: Needs): Part {
  const { lab, game } = context;
  const all = checkbox("Race all three", (everyController) => lab.look({ everyController }));
  const [goal, list] = [h("p", { class: "goal quiet" }), h("div", { class: "lanes" })];
  const title = h("h2");
  const node = h("div", { class: "score" }, title, all.node, goal, list);
  const kindsChanged = changeDetector();
  let rows: ReturnType<typeof createLane>[] = [];

  function refresh(): void {
    node.hidden = !context.panels.has("score");
    if (node.hidden) return;
    const { lanes, most, ...words } = scoreOf(context);
    if (kindsChanged(lanes.map(({ kind }) => kind).join())) {
      rows = lanes.map(({ kind }) => createLane(kind));
      list.replaceChildren(...rows.map((row) => row.node));
    }
    lanes.forEach((lane, i) => rows[i]?.show(lane, most));
    setText(title, words.title);
    if (all.node.lastChild) all.node.lastChild.textContent = lab.run?.scenario.controller.kind === "sinusoidal" ? "Race all four" : "Race all three";
    setText(goal, words.goal);
    all.node.hidden = !context.controls.has("view") || lab.isExperiment || game.on;
    all.box.checked = lab.view.everyController;
  }

  lab.player.ticked.listen(refresh);
  return { node, refresh };
}
