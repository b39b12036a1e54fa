import { type FigureName, type View, figureNames, figureTitles, layers } from "../model/view";
import type { Context } from "./context";
import { type Part, button, changeDetector, checkbox, group, h, select, setText } from "./dom";
import { createHandles } from "./handles";
import { pointOf } from "./map-geometry";
import { createMapSurface } from "./map-surface";
import { createNarrator } from "./narrator";
import { Picture } from "./picture";
import { createScore } from "./score";
import { Tooltip } from "./tooltip";
import { createTransport } from "./transport";

const descriptions: Record<FigureName, string> = {
  map: "The cost over the inputs, with the samples and the steps",
  section: "The cost along the search direction, with the worst function that fits the data",
  bound: "The worst case of a step against its gain, with the trials",
  convergence: "The gap to the best cost, for each controller",
  inputs: "The inputs along the run, for each controller",
  plant: "The plant’s input and output in time, and the error of each sample",
  lyapunov: "The Lyapunov functions V and W along the run",
  scheme: "The block scheme, with the path of this update",
};

const slot = (name: FigureName) => h("div", { class: "slot", role: "img", "data-figure": name, "aria-label": descriptions[name] });

function createMapPanel(context: Context): Part {
  const { lab } = context;
  const layer = select("What the map shows", Object.entries(layers), (value) => lab.look({ layer: value as View["layer"] }));
  const hide = checkbox("Hide the truth", (hideTruth) => lab.look({ hideTruth }));
  const axes = h("span", { class: "row" });
  const hint = h("span", { class: "quiet hint" });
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
      node.hidden = !context.panels.has("map");
      layer.hidden = !context.controls.has("view") || inputs.length === 1;
      hide.node.hidden = !context.controls.has("view") || lab.isExperiment;
      axes.hidden = layer.hidden || inputs.length <= 2;
      hide.box.checked = view.hideTruth;
      for (const option of layer.options) option.disabled = blind && ["truth", "difference"].includes(option.value);
      layer.value = blind && view.layer !== "band" ? "model" : view.layer;
      if (inputsChanged(inputs.map(({ name }) => name).join())) {
        const options = inputs.map(({ name }, i) => [String(i), name] as const);
        axes.replaceChildren(...["Input across", "Input upward"].map((label, side) => select(label, options, (value) => chooseAxis(side, Number(value)))));
      }
      axes.querySelectorAll("select").forEach((choice, side) => (choice.value = String(view.axes[side])));
      const hints = [context.controls.has("drag") && "Drag a marker", context.controls.has("measure") && "click to measure"];
      setText(hint, lab.isExperiment || !axes.hidden ? "" : hints.filter(Boolean).join(", "));
      bar.hidden = !["view", "drag", "measure"].some((control) => context.controls.has(control));
    },
  };
}

/** The figures beyond the map and the cross-section, one at a time. */
function createDetails(context: Context): Part {
  const { lab } = context;
  const tabs = figureNames.filter((name) => name !== "map" && name !== "section").map((name) => ({ name, node: button(figureTitles[name], () => lab.look({ tab: name })) }));
  const against = button("", () => lab.look({ against: lab.view.against === "updates" ? "measurements" : "updates" }), { class: "link" });
  const figure = slot("convergence");
  const bar = h("div", { class: "bar tabs", role: "group", "aria-label": "Choose a figure" }, ...tabs.map(({ node }) => node));
  const node = h("div", { class: "details panel" }, bar, figure, against);
  return {
    node,
    refresh() {
      const offered = tabs.filter(({ name }) => context.panels.has(name));
      const shown = (offered.find(({ name }) => name === lab.view.tab) ?? offered[0])?.name;
      node.hidden = !shown;
      if (!shown) return;
      for (const tab of tabs) Object.assign(tab.node, { hidden: !offered.includes(tab), ariaPressed: String(tab.name === shown) });
      setText(against, lab.view.against === "updates" ? "by samples" : "by updates");
      against.hidden = !lab.run || !context.controls.has("view") || !(shown === "inputs" || (shown === "convergence" && !lab.view.hideTruth && !lab.isExperiment));
      figure.dataset.figure = shown;
      figure.ariaLabel = descriptions[shown];
    },
  };
}

/** The figures with their narration and transport. The page lays out empty slots, and the picture fills them from behind. */
export function createBoard(context: Context): Part & { picture: Picture } {
  const { player } = context.lab;
  const node = h("div", { class: "board" });
  const picture = new Picture(context, node);
  const tooltip = new Tooltip(context, picture, node);
  const [map, score, details, narrator, transport] = [createMapPanel, createScore, createDetails, createNarrator, createTransport].map((create) => create(context)) as [Part, Part, Part, Part, Part];
  const section = h("div", { class: "section panel" }, h("div", { class: "bar" }, h("h2", {}, "Why this step?"), h("span", { class: "quiet" }, "a cut through the cost")), slot("section"));
  const side = h("div", { class: "side" }, score.node, section, details.node);
  const gestures = [createMapSurface(context, picture, tooltip, node), ...createHandles(context, picture, node)];
  const overlay = group(h("div", { class: "overlay" }, ...gestures.map((part) => part.node)), gestures);
  node.append(picture.node, h("div", { class: "figures" }, map.node, overlay.node, side), narrator.node, transport.node);

  const isFigure = (event: Event) => (event.target as Element).matches(".slot, .map-surface, .handle");
  node.onpointermove = (event) => void tooltip.hover(isFigure(event) && !event.buttons ? pointOf(event, node) : undefined);
  node.onpointerleave = () => void tooltip.hover(undefined);
  node.onclick = (event) => {
    if ((event.target as Element).matches(".slot")) void tooltip.pin(pointOf(event, node), 14);
  };
  node.onkeydown = ({ key }) => {
    if (key === "Escape") tooltip.close();
  };
  picture.composed.listen(overlay.refresh);
  const momentChanged = changeDetector();

  return {
    node,
    picture,
    refresh() {
      for (const part of [map, score, details, narrator, transport, overlay]) part.refresh();
      section.hidden = !context.panels.has("section");
      side.hidden = score.node.hidden && section.hidden && details.node.hidden;
      side.classList.toggle("slim", section.hidden && details.node.hidden);
      if (momentChanged(player.position, context.lab.run)) tooltip.close();
      picture.refresh();
    },
  };
}
