import { lessonTitles } from "../model/lesson";
import { decode } from "../model/sources";
import { base, isInlined, loadBytes } from "../runtime/assets";
import type { Context } from "./context";
import { openDialog } from "./dialog";
import { type Part, button, fileButton, h, iconButton, select } from "./dom";
import { openExport } from "./export";
import { toggleFullScreen } from "./keys";
import { openShare } from "./share";

function openLessons(context: Context, parent: HTMLElement): void {
  const open = (source: string) => {
    dialog.close();
    context.openLesson(source);
  };
  const list = h("ol", { class: "lessons" }, ...Array.from(lessonTitles, ([name, title]) => h("li", {}, button(title, () => open(name), { class: "link" }))));
  const own = fileButton("Open a lesson file…", async (file) => open(decode(new Uint8Array(await file.arrayBuffer()))));
  const link = (file: string, text: string) => h("a", { href: new URL(file, base).href, target: "_blank" }, text);
  const notices = async () => openDialog(parent, "Notices", h("pre", { tabindex: 0 }, decode(new Uint8Array(await loadBytes("NOTICES.txt")))));
  const further = isInlined("NOTICES.txt") ? [button("Third-party notices", notices, { class: "link" })] : [link("method.html", "The method, with live figures"), " · ", link("NOTICES.txt", "Third-party notices")];
  const credit = h("p", { class: "help" }, "The method is by Weekers, Saccon and van de Wouw (arXiv 2501.16921).");
  const dialog = openDialog(parent, "Lessons", h("p", {}, "Each takes a few minutes: predict, try, and see what happened."), list, h("div", { class: "spaced" }, own), h("p", {}, ...further), credit);
}

/** One line on what this is, and the actions on the figure as a whole. */
export function createHeader(context: Context, root: HTMLElement): Part {
  const { host } = context;
  const theme = select("Theme", [["auto", "Auto"], ["light", "Light"], ["dark", "Dark"], ["projector", "Projector"]], (value) => host.setAttribute("theme", value));
  const items = {
    title: h("h1", {}, h("b", {}, "kbesc"), " Measuring is costly. This controller skips it when it can prove a step is good."),
    lessons: button("Lessons", () => openLessons(context, root)),
    share: button("Share", () => openShare(context, root)),
    export: button("Export", () => openExport(context, root)),
    theme,
    fullscreen: iconButton("screen", "Full screen", () => context.lab.report(toggleFullScreen(host))),
  };
  const { title, ...actions } = items;
  const node = h("div", { class: "header" }, title, h("div", { class: "row" }, ...Object.values(actions)));
  return {
    node,
    refresh() {
      for (const [name, item] of Object.entries(items)) item.hidden = !context.controls.has(name);
      items.fullscreen.hidden ||= !document.fullscreenEnabled;
      node.hidden = Object.values(items).every(({ hidden }) => hidden);
      theme.value = host.getAttribute("theme") ?? "auto";
    },
  };
}
