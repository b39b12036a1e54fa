import { lessonNumber, lessonTitles } from "../../model/catalogue";
import type { Lesson } from "../../model/lesson/lesson";
import type { Slice } from "../../model/slice";
import { type Part, button, changeDetector, h, iconButton, setText } from "../widgets/dom";
import { PRIMER, openPrimer } from "../widgets/primer";
import { explained, setExplained } from "../widgets/terms";

type Needs = Slice<"report", "game" | "attempt" | "controls" | "lesson" | "lessonSource" | "theme" | "openLesson">;

/** A lesson: the scene, a prediction, something to try, and an answer from what the run did. */
export function createLesson(context: Needs, controls: HTMLElement, root: HTMLElement, share: () => void): Part {
  const { lab, game, attempt } = context;
  const [bar, scene, task] = [h("div", { class: "bar" }), h("div", { class: "scene" }), h("div", { class: "task" })];
  const [verdict, explanation] = [h("strong"), h("span")];
  const answer = h("p", { class: "answer", role: "status" }, verdict, " ", explanation);
  const node = h("div", { class: "lesson" }, bar, scene, task, controls, answer);
  const reread = button("", () => attempt.fold(!attempt.trying), { class: "link reread" });
  const instruction = h("p");
  const giveUp = button("Give up", () => game.giveUp());
  const [changed, answerChanged] = [changeDetector(), changeDetector()];
  let builds = 0;
  let next: HTMLElement | undefined;

  function build(lesson: Lesson): void {
    const names = [...lessonTitles.keys()];
    const number = lessonNumber(context.lessonSource ?? "");
    // An arrow key passes through the choices, so only a pointer's choice is final enough to fold them away.
    const choose = (choice: number) => (event: MouseEvent) => attempt.predict(choice, event.detail > 0);
    // Chromium lets Tab return only to the choice of a group that it last stood on, even if that has gone.
    const name = `prediction-${++builds}`;
    const choices = lesson.choices.map((text, i) => h("label", { class: "check" }, h("input", { type: "radio", name, onclick: choose(i + 1) }), text));
    const tries = lesson.tries.map(({ label, scenario }) => button(label, () => lab.report(attempt.tryOut(scenario))));
    if (lesson.game) tries.push(giveUp, ...(game.deals ? [button("Another plant", () => game.deal())] : []), button("Link for a class", share));
    const following = number && context.controls.has("lessons") ? names[names.indexOf(context.lessonSource ?? "") + 1] : undefined;
    next = following ? button("Next", () => context.openLesson(following), { class: "next", "aria-label": `Next: ${lessonTitles.get(following)}` }) : undefined;
    const leave = context.controls.has("lessons") && iconButton("close", "Leave the lesson", () => context.openLesson());
    bar.replaceChildren(...[h("h2", {}, number ? `${number}. ${lesson.title}` : lesson.title), next, leave].filter((child) => !!child));
    scene.replaceChildren(
      h("p", {}, ...explained(lesson.scene), " ", lesson.primer && button(PRIMER, () => openPrimer(context.theme, root), { class: "link" })),
      h("fieldset", {}, h("legend", {}, `Predict: ${lesson.question}`), ...choices),
    );
    instruction.replaceChildren(...explained(lesson.task), " ", reread);
    task.replaceChildren(instruction, h("div", { class: "row wrap" }, ...tries));
  }

  return {
    node,
    refresh() {
      const { lesson } = context;
      if (changed(lesson)) {
        node.closest(".aside")?.scrollTo({ top: 0 });
        if (lesson) build(lesson);
      }
      bar.hidden = scene.hidden = !lesson;
      instruction.hidden = answer.hidden = !lesson || !attempt.prediction;
      // A teacher picks a plant and hands it out without playing.
      task.hidden = instruction.hidden && !game.on;
      controls.hidden = !!lesson && !attempt.prediction;
      node.classList.toggle("open", !!lesson);
      setText(reread, attempt.trying ? "Reread" : "Fold up");
      giveUp.hidden = game.over || !attempt.prediction;
      const { outcome } = attempt;
      setText(verdict, attempt.verdict(outcome));
      setExplained(explanation, outcome?.text ?? "");
      scene.querySelectorAll("input").forEach((choice, i) => {
        choice.checked = i + 1 === attempt.prediction;
        if (outcome) choice.disabled = !choice.checked;
      });
      next?.classList.toggle("primary", !!outcome);
      answer.classList.toggle("given", !!outcome);
      // Only the lesson's own column scrolls, never a host's page.
      if (answerChanged(!!outcome) && outcome) node.closest(".aside")?.scrollTo({ top: answer.offsetTop });
      answer.dataset.outcome = outcome?.name ?? "";
    },
  };
}
