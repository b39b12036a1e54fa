import { merged } from "../model/edits";
import { type Lesson, judge, lessonTitles } from "../model/lesson";
import { type Context, reducedMotion } from "./context";
import { type Part, button, changeDetector, h, iconButton, setText } from "./dom";

/** A lesson: the scene, a prediction, something to try, and an answer from what the run did. */
export function createLesson(context: Context, controls: HTMLElement): Part {
  const { lab } = context;
  const [story, ending] = [h("div"), h("div")];
  const [verdict, explanation] = [h("strong"), h("span")];
  const answer = h("p", { class: "answer", role: "status" }, verdict, " ", explanation);
  const node = h("div", { class: "lesson" }, story, controls, ending);
  const changed = changeDetector();
  let prediction = 0;
  let task: HTMLElement;

  async function attempt({ scenario }: Lesson, change: Lesson["scenario"]): Promise<Error | undefined> {
    const error = await lab.open(merged(scenario, change));
    if (error) return error;
    // In one column the figures lie below the lesson.
    const board = node.closest(".frame")?.querySelector(".board");
    if (board && board.getBoundingClientRect().top > innerHeight / 2) board.scrollIntoView({ behavior: reducedMotion.matches ? "auto" : "smooth" });
    lab.player.play();
    return undefined;
  }

  function build(lesson: Lesson): void {
    const names = [...lessonTitles.keys()];
    const number = names.indexOf(context.lessonSource ?? "") + 1;
    const choose = (choice: number) => () => {
      prediction = choice;
      lab.changed.emit();
    };
    const choices = lesson.choices.map((text, i) => h("label", { class: "check" }, h("input", { type: "radio", name: "prediction", onchange: choose(i + 1) }), text));
    const tries = lesson.tries.map(({ label, scenario }) => button(label, () => lab.report(attempt(lesson, scenario))));
    task = h("div", { class: "task" }, h("p", {}, lesson.task), h("div", { class: "row wrap" }, ...tries), answer);
    const leave = context.controls.has("lessons") && iconButton("close", "Leave the lesson", () => context.openLesson());
    story.replaceChildren(
      h("div", { class: "bar" }, h("h2", {}, number ? `${number}. ${lesson.title}` : lesson.title), leave),
      h("p", {}, lesson.scene),
      h("fieldset", {}, h("legend", {}, `Predict: ${lesson.question}`), ...choices),
      task,
    );
    const next = number && context.controls.has("lessons") ? names[number] : undefined;
    ending.replaceChildren(...(next ? [button(`Next: ${lessonTitles.get(next)}`, () => context.openLesson(next), { class: "link" })] : []));
  }

  return {
    node,
    refresh() {
      const { lesson } = context;
      story.hidden = ending.hidden = !lesson;
      if (changed(lesson)) {
        prediction = 0;
        if (lesson) build(lesson);
      }
      controls.hidden = !!lesson && !prediction;
      if (!lesson) return;
      task.hidden = !prediction;
      const outcome = prediction && lab.run && lab.player.atEnd ? judge(lesson, lab.run) : undefined;
      const right = outcome?.confirms;
      setText(verdict, right ? (right === prediction ? "You predicted it." : `The answer is “${lesson.choices[right - 1]}”.`) : "");
      setText(explanation, outcome?.text ?? "");
      if (outcome) for (const choice of story.querySelectorAll("input")) choice.disabled = !choice.checked;
      answer.classList.toggle("given", !!outcome);
      answer.dataset.outcome = outcome?.name ?? "";
    },
  };
}
