import { decode } from "../../model/bytes";
import { lessonNumber, lessonTitles } from "../../model/catalogue";
import type { Slice } from "../../model/slice";
import { openDialog } from "../widgets/dialog";
import { button, fileButton, h } from "../widgets/dom";

type Needs = Slice<never, "openLesson">;

/** The parts of the course, by the lesson that opens each. */
const parts: Record<string, string> = { "0a-wobble": "The classical methods", "2-model": "The paper’s certificate", "6-probing": "Beyond the paper" };

/** The list of lessons. */
export function openLessons(context: Needs, parent: HTMLElement): void {
  const open = (source: string) => {
    dialog.close();
    context.openLesson(source);
  };
  const course = h("div", { class: "lessons" });
  for (const [name, title] of lessonTitles) {
    if (parts[name] || !course.lastChild) course.append(h("h3", {}, parts[name]), h("ol"));
    course.lastChild?.appendChild(h("li", { "data-number": lessonNumber(name) }, button(title, () => open(name), { class: "link" })));
  }
  const own = fileButton("Open a lesson file…", async (file) => open(decode(new Uint8Array(await file.arrayBuffer()))));
  const dialog = openDialog(parent, "Lessons", h("p", {}, "Each takes a few minutes: predict, try, and see what happened."), course, h("div", { class: "spaced" }, own));
}
