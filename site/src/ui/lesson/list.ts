import { decode } from "../../model/bytes";
import { lessonNumber, lessonTitles } from "../../model/catalogue";
import type { Slice } from "../../model/slice";
import { openDialog } from "../widgets/dialog";
import { button, fileButton, h } from "../widgets/dom";

type Needs = Slice<never, "openLesson">;

/** The list of lessons. */
export function openLessons(context: Needs, parent: HTMLElement): void {
  const open = (source: string) => {
    dialog.close();
    context.openLesson(source);
  };
  const list = h("ol", { class: "lessons" }, ...Array.from(lessonTitles, ([name, title]) => h("li", { "data-number": lessonNumber(name) }, button(title, () => open(name), { class: "link" }))));
  const own = fileButton("Open a lesson file…", async (file) => open(decode(new Uint8Array(await file.arrayBuffer()))));
  const dialog = openDialog(parent, "Lessons", h("p", {}, "Each takes a few minutes: predict, try, and see what happened."), list, h("div", { class: "spaced" }, own));
}
