// A chase on paper.
import { lostIn } from "../../model/chase/arenas";
import { changesAfter, readScript, scenarioOf } from "../../model/chase/script";
import { standingOf } from "../../model/chase/words";
import type { Wanted } from "../../model/chase/visit";
import { h } from "../widgets/dom";
import { parseSvg } from "../widgets/svg";
import { WIDTH, withPaperEngine } from "./paper";

/** Printing cannot wait for more readings than these. The sentence says which one it shows. */
const MOST_READINGS = 600;
const HEIGHT = 300;

export function drawChaseForPaper(source: Wanted["source"]): HTMLElement | undefined {
  return withPaperEngine((call) => {
    const script = readScript(source);
    const steps = Array.from({ length: Math.min(script.at, MOST_READINGS) }, (_, i) => changesAfter(script, i));
    const split = Math.round(0.6 * WIDTH);
    const view = { reading: steps.length, arena: { x: 0, y: 0, w: split - 10, h: HEIGHT - 1 }, gaps: { x: split, y: 0, w: WIDTH - split - 1, h: HEIGHT - 1 } };
    const shown = call("chase", { scenario: scenarioOf(script), known: 0, steps, view, svg: { width: WIDTH, height: HEIGHT } });
    const standing = standingOf({ shown, script, lost: lostIn(script.arena, shown), replaying: false });
    return h("div", {}, h("p", {}, standing), h("div", { class: "pictures" }, h("div", {}, parseSvg(shown.svg ?? ""))));
  });
}
