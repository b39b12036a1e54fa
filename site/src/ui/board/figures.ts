// The panels of the board. The page lays out empty slots, and the picture fills them from behind.
import { isFitted } from "../../model/errors";
import { wobbles } from "../../model/sinusoid";
import type { Slice } from "../../model/slice";
import { type FigureName, type Layer, type View, figureNames, figureTitles, layers } from "../../model/view";
import { isTimed } from "../../model/words/sinusoid";
import { type Part, button, changeDetector, checkbox, h, select, setText } from "../widgets/dom";

type Needs = Slice<"player" | "view" | "run" | "isExperiment" | "valueOf" | "look", "introduction" | "game" | "panels" | "controls">;

const descriptions: Record<FigureName, string> = {
  map: "The cost over the inputs, with the samples, the steps and the region that the readings show to be better",
  apparatus: "The plant: its knobs turn, its output settles, and a reading is taken",
  section: "The cost along the search direction, with the worst function that fits the data",
  bound: "The worst case of a step against its gain, with the trials",
  convergence: "The gap to the best cost for each controller, and the tolerance of the score",
  inputs: "The inputs along the run, for each controller",
  plant: "The plant’s input and output in time, and the error of each sample",
  lyapunov: "The Lyapunov functions V and W along the run",
  scheme: "The block scheme, with the path of this update",
  kernel: "Samples along one input, the bumps that sum to the model, and other functions that fit",
  loop: "The sinusoidal loop with its signals: the dither, the output, its ripple, their product and the slope estimate",
  timescales: "The time constants of the plant, the dither, the filters and the climb, on one axis",
};

/** The figures that only the sinusoid has, and those that give way to them. */
const ofSinusoid: FigureName[] = ["loop", "timescales"];
const ofSamples: FigureName[] = ["section", "bound", "plant", "lyapunov", "scheme", "kernel"];

const WHY = "Why this step?";

export const slot = (name: FigureName): HTMLElement => h("div", { class: "slot", role: "img", "data-figure": name, "aria-label": descriptions[name] });

/** The figures that have something to show, in the order of their tabs. */
export function figuresOf(lab: Pick<Needs["lab"], "player" | "run" | "isExperiment" | "valueOf">, oneInput = lab.run?.plant.inputs.length === 1): FigureName[] {
  const fitted = isFitted(lab);
  const applies: Partial<Record<FigureName, boolean>> = { bound: !fitted, kernel: oneInput && !fitted, plant: !lab.isExperiment, lyapunov: !lab.isExperiment };
  const absent = wobbles(lab) ? ofSamples : ofSinusoid;
  return figureNames.filter((name) => !absent.includes(name) && applies[name] !== false);
}

/** Those of them that are asked for. */
export const offeredFigures = ({ panels, lab, introduction }: Needs): FigureName[] =>
  figuresOf(lab, lab.run ? undefined : !panels.has("map")).filter((name) => panels.has(name) && introduction.allows(name));

export function createMapPanel(context: Needs): Part {
  const { lab, game } = context;
  const layer = select("What the map shows", Object.entries(layers), (value) => lab.look({ layer: value as Layer }));
  const hide = checkbox("Hide the truth", (hideTruth) => lab.look({ hideTruth }));
  const axes = h("span", { class: "row" });
  const hints = [new Text(), h("span")] as const;
  const hint = h("span", { class: "quiet hint" }, ...hints);
  const bar = h("div", { class: "bar" }, layer, axes, hide.node, hint);
  const node = h("div", { class: "map panel" }, bar, slot("map"));
  const inputsChanged = changeDetector();

  function chooseAxis(side: number, input: number): void {
    const [mine = 0, other = 1] = side ? lab.view.axes.toReversed() : lab.view.axes;
    const pair: View["axes"] = [input, input === other ? mine : other];
    lab.look({ axes: side ? [pair[1], pair[0]] : pair, extent: undefined });
  }

  return {
    node,
    refresh() {
      const { view } = lab;
      const inputs = lab.run?.plant.inputs ?? [];
      const blind = view.hideTruth || lab.isExperiment;
      layer.hidden = !context.controls.has("view") || inputs.length === 1;
      hide.node.hidden = !context.controls.has("view") || lab.isExperiment;
      axes.hidden = layer.hidden || inputs.length <= 2;
      hide.box.checked = view.hideTruth;
      for (const option of layer.options) option.disabled = blind && ["truth", "difference"].includes(option.value);
      layer.value = blind && view.layer !== "band" ? "model" : view.layer;
      // The standard controller keeps no model, so with the truth hidden there is no layer to choose.
      layer.hidden ||= blind && lab.valueOf("controller.kind") === "standard";
      layer.hidden ||= wobbles(lab);
      if (inputsChanged(inputs.map(({ name }) => name).join())) {
        const options = inputs.map(({ name }, i) => [String(i), name] as const);
        axes.replaceChildren(...["Input across", "Input upward"].map((label, side) => select(label, options, (value) => chooseAxis(side, Number(value)))));
      }
      axes.querySelectorAll("select").forEach((choice, side) => (choice.value = String(view.axes[side])));
      const [drags, measures] = [context.controls.has("drag"), context.controls.has("measure") && !wobbles(lab)];
      setText(hints[0], measures ? `${matchMedia("(pointer: coarse)").matches ? "Tap" : "Click"} to measure` : drags ? "Drag a marker" : "");
      setText(hints[1], drags && measures ? ", or drag a marker" : "");
      hint.hidden = lab.isExperiment || !axes.hidden;
      bar.hidden = game.on || !(["view", "drag", "measure"] as const).some((control) => context.controls.has(control));
    },
  };
}

/** The figure that explains an update. It has a place of its own where there is room. */
export const explainerOf = ({ lab }: Needs): "loop" | "section" => (wobbles(lab) ? "loop" : "section");

export function createExplainer(context: Needs): Part {
  const [title, subtitle, figure] = [h("h2"), h("span", { class: "quiet" }), slot("section")];
  return {
    node: h("div", { class: "section panel" }, h("div", { class: "bar" }, title, subtitle), figure),
    refresh() {
      const name = explainerOf(context);
      setText(title, name === "loop" ? "The loop" : WHY);
      setText(subtitle, name === "loop" ? "and its live signals" : "a cut through the cost");
      figure.dataset.figure = name;
      figure.ariaLabel = descriptions[name];
    },
  };
}

/** The figures that share one place, one at a time. The map keeps its own panel, and only its tab is here. */
export function createTabs(context: Needs): { node: HTMLElement; show(offered: FigureName[], front?: FigureName): void } {
  const { lab } = context;
  const tabs = [...new Set<FigureName>(["map", "apparatus", ...ofSinusoid, ...figureNames])].map((name) => ({ name, node: button(name === "section" ? WHY : figureTitles[name], () => lab.look({ tab: name })) }));
  const against = button("", () => lab.look({ against: lab.view.against === "updates" ? "measurements" : "updates" }), { class: "link" });
  const figure = slot("convergence");
  const bar = h("div", { class: "bar tabs", role: "group", "aria-label": "Choose a figure" }, ...tabs.map(({ node }) => node));
  const node = h("div", { class: "details panel" }, bar, figure, against);
  return {
    node,
    show(offered, front) {
      node.hidden = !front || (front === "map" && offered.length === 1);
      if (!front) return;
      for (const tab of tabs) Object.assign(tab.node, { hidden: !offered.includes(tab.name), ariaPressed: String(tab.name === front) });
      bar.classList.toggle("alone", offered.length === 1);
      bar.hidden = offered.length === 1 && front === "kernel";
      setText(against, lab.view.against === "updates" ? (isTimed(lab.run) ? "by time" : "by samples") : "by updates");
      against.hidden = !lab.run || !context.controls.has("view") || !(front === "inputs" || (front === "convergence" && !lab.view.hideTruth && !lab.isExperiment));
      figure.hidden = front === "map";
      if (figure.hidden) return;
      figure.dataset.figure = front;
      figure.ariaLabel = descriptions[front];
    },
  };
}
