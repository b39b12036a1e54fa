// A browser prints without waiting for a worker, so figures for paper come from an engine on the page's own thread.
import type { View } from "../../calls";
import { type Method, type ReplyOf, type RequestOf, encode, open } from "../../model/answer";
import type { Place } from "../../model/saved/place";
import { type FigureName, figureTitles } from "../../model/view";
import { loadModule } from "../../runtime/assets";
import { EngineCrashed, type EngineFunction, startEngine } from "../../runtime/go-engine";
import { h } from "../widgets/dom";
import { parseSvg } from "../widgets/svg";

/** About the width of a page's text, in CSS pixels. The pictures are scaled to what it really is. */
export const WIDTH = 680;
const HALF = WIDTH / 2 - 6;
/** Printing waits this long for one figure's run. */
export const PATIENCE_MS = 5000;

let prepared: Promise<void> | undefined;
/** The engine runs, and takes memory, only once something is printed. */
let engine: EngineFunction | undefined;

export const prepareForPaper = (): Promise<void> => (prepared ??= loadModule("engine").then(startEngine).then((started) => void (engine = started)));

/** Two figures to a row. Of an odd number, the first takes two rows. */
function sizeOf(name: FigureName, index: number, count: number): { width: number; height: number } {
  if (count === 1) return { width: WIDTH, height: name === "map" ? 480 : 300 };
  if (count === 2) return { width: HALF, height: 300 };
  return { width: HALF, height: count % 2 === 0 ? 250 : index === 0 ? 430 : 200 };
}

type Call = <M extends Method>(method: M, request: RequestOf<M>) => ReplyOf<M>;

/** Draws at once, or not at all if the engine is not here or refuses. */
export function withPaperEngine(draw: (call: Call) => HTMLElement | undefined): HTMLElement | undefined {
  const answer = engine;
  try {
    return answer && draw((method, request) => open(answer(method, encode(request))));
  } catch (error) {
    if (error instanceof EngineCrashed) {
      engine = prepared = undefined;
      prepareForPaper().catch(() => undefined);
    }
    return undefined;
  }
}

/** Draws the named figures at once, or nothing if the engine is not here, refuses the scenario or takes too long. */
export function drawForPaper({ scenario, position }: Pick<Place, "scenario" | "position">, everyController: boolean, shown: View, names: FigureName[]): HTMLElement | undefined {
  return withPaperEngine((call) => {
    const { updates, end } = call("load", { id: 1, scenario, everyController, milliseconds: PATIENCE_MS });
    if (!end && updates.length < position) return undefined;
    const view = { ...shown, theme: "light" as const, update: Math.min(position, updates.length), resting: true, lag: 0, trial: 0, point: undefined };
    const pictures = names.map((name, index) => {
      const { width, height } = sizeOf(name, index, names.length);
      const { svg = "" } = call("scene", { id: 1, view: { ...view, slots: [{ name, box: { x: 0, y: 0, w: width - 1, h: height - 1 } }] }, svg: { width, height, phase: 1 } });
      return h("div", {}, names.length > 1 && h("h2", {}, figureTitles[name]), parseSvg(svg));
    });
    return h("div", { class: "pictures" }, ...pictures);
  });
}
