import { pageControls } from "../../model/parts";
import { wobbles } from "../../model/sinusoid";
import type { Slice } from "../../model/slice";
import { type Part, button, h, iconButton, select, setText } from "../widgets/dom";
import { toggleFullScreen } from "./keys";

type Needs = Slice<"report" | "isExperiment" | "valueOf", "controls" | "chosenTheme" | "chooseTheme" | "game" | "visit" | "chase" | "lesson">;

export type Dialog = "lessons" | "help" | "share" | "export";

function taglineOf({ lab }: Needs): string {
  if (wobbles(lab)) return " The classical way: wobble the inputs, and follow the ripple in the output.";
  // Under auto a move rests on estimates, and is not proved.
  const saving = lab.valueOf("controller.auto") ? "learns all that it can from each reading" : "skips it when it can prove a step is good";
  return ` Measuring is costly. ${lab.valueOf("controller.kind") === "standard" ? "The standard controller pays for it at every step" : `This controller ${saving}`}.`;
}

/** One line on what this is, and the actions on the figure as a whole. */
export function createHeader(context: Needs, host: HTMLElement, open: (dialog: Dialog) => void, toggleStudy: () => void): Part {
  const opener = (label: string, dialog: Dialog) => button(label, () => open(dialog));
  const theme = select("Theme", [["auto", "Theme"], ["light", "Light"], ["dark", "Dark"], ["projector", "Projector"]], (value) => context.chooseTheme(value));
  const tagline = h("span");
  const items = {
    title: h("h1", {}, h("b", {}, "kbesc"), tagline),
    lessons: opener("Lessons", "lessons"),
    help: opener("Help", "help"),
    study: button("", toggleStudy),
    share: opener("Share", "share"),
    export: opener("Export", "export"),
    theme,
    fullscreen: iconButton("screen", "Full screen", () => context.lab.report(toggleFullScreen(host))),
  };
  const { title, ...actions } = items;
  const node = h("div", { class: "header" }, title, h("div", { class: "row" }, ...Object.values(actions)));
  return {
    node,
    refresh() {
      setText(tagline, taglineOf(context));
      for (const name of pageControls) items[name].hidden = !context.controls.has(name);
      // The controller's samples would give the game away.
      items.export.hidden ||= context.game.on && !context.game.over;
      items.help.hidden = items.lessons.hidden;
      items.export.hidden ||= context.chase.active;
      const { left, active } = context.visit;
      items.study.hidden = !left && (items.lessons.hidden || !!context.lesson || context.lab.isExperiment);
      items.study.classList.toggle("way-back", !!left);
      setText(items.study, left ? "← Back to the study" : active || context.chase.active ? "Laboratory" : "Study");
      items.fullscreen.hidden ||= !document.fullscreenEnabled;
      node.hidden = Object.values(items).every(({ hidden }) => hidden);
      theme.value = context.chosenTheme ?? "auto";
    },
  };
}
