// What a study varies and shows.
import type { StudyMeasure } from "../../calls";
import { parameters } from "../../model/catalogue";
import type { Slice } from "../../model/slice";
import { type Plan, controllersOf, measureNames, readyMade, seedsOf } from "../../model/study/plan";
import type { Study } from "../../model/study/study";
import { type Varied, variablesOf } from "../../model/study/variables";
import { capitalised } from "../../model/words/wording";
import { type Part, button, changeDetector, checkbox, group, h, select } from "../widgets/dom";
import { LiveNumber, Problem, numberIn } from "../widgets/fields";

export type Needs = Slice<"run" | "valueOf" | "set" | "report">;

const phrase = (...children: (Node | string)[]) => h("span", { class: "row" }, ...children);

/** A millionth written out would not fit its field. */
function showShort(number: LiveNumber, value: number | undefined): void {
  if (number.show(value) && value && Math.abs(value) < 1e-4) number.field.value = value.toExponential();
}

export function createReadyMade(study: Study): Part {
  const tabs = Array.from(readyMade, ([name, { title, question }]) => ({ name, node: button(title, () => study.choose(name), { title: question }) }));
  return {
    node: h("div", { class: "bar tabs", role: "group", "aria-label": "Ready-made studies" }, ...tabs.map(({ node }) => node)),
    refresh() {
      const chosen = study.name;
      for (const { name, node } of tabs) node.ariaPressed = String(name === chosen);
    },
  };
}

function createAxis(context: Needs, study: Study, axis: number, problem: Problem): Part {
  const side = ["Across", "Upward"][axis] as string;
  const attempt = (changes: () => Partial<Varied>) =>
    void problem.attempt(() => void study.change({ vary: study.plan?.vary.map((varied, i) => (i === axis ? { ...varied, ...changes() } : varied)) }));
  const choice = select(`${side}: what varies`, [], (path) => void problem.attempt(() => void study.vary(axis, path || undefined)));
  const [from, to] = [new LiveNumber(`${side}: from`), new LiveNumber(`${side}: to`)];
  from.field.onchange = to.field.onchange = () => attempt(() => ({ from: numberIn(from.field), to: numberIn(to.field) }));
  // A range that begins at 0 gets three decades.
  const log = checkbox("log", (on) => attempt(() => ({ log: on, from: on && numberIn(from.field) <= 0 ? Number((numberIn(to.field) / 1000).toPrecision(3)) : numberIn(from.field) })));
  log.box.ariaLabel = `${side}: logarithmic`;
  const range = phrase(from.field, "to", to.field, log.node);
  const listChanged = changeDetector();
  return {
    node: h("div", { class: "axis row wrap" }, phrase(h("b", {}, side), choice), range),
    refresh() {
      const { plan } = study;
      const { run } = context.lab;
      const varied = plan?.vary[axis];
      if (plan && run && listChanged(run, plan.vary.length, varied?.path)) {
        const variables = variablesOf(context, controllersOf(plan, run.scenario));
        const option = (value: string, label: string) => h("option", { value }, label);
        const groups = [...new Set(variables.map(({ group }) => group))].map((label) =>
          h("optgroup", { label }, ...variables.filter(({ group }) => group === label).map(({ path, label }) => option(path, label))),
        );
        const unlisted = varied && !variables.some(({ path }) => path === varied.path) ? [option(varied.path, capitalised(parameters.find(({ path }) => path === varied.path)?.label ?? varied.path))] : [];
        choice.replaceChildren(...(axis > 0 ? [option("", "Nothing")] : []), ...unlisted, ...groups);
      }
      choice.value = varied?.path ?? "";
      range.hidden = !varied;
      showShort(from, varied?.from);
      showShort(to, varied?.to);
      log.box.checked = !!varied?.log;
    },
  };
}

export function createChoices(context: Needs, study: Study): Part {
  const { lab } = context;
  const problem = new Problem();
  const attempt = (changes: () => Partial<Plan>) => void problem.attempt(() => void study.change(changes()));
  const kinds = parameters.find(({ path }) => path === "controller.kind");
  const measure = select("What the study shows", Object.entries(measureNames), (value) => attempt(() => ({ measure: value as StudyMeasure })));
  const controller = select("Whose map it is", kinds?.choices?.map(({ value }) => [value, capitalised(value)] as const) ?? [], (kind) => kinds && lab.report(lab.set(kinds, kind)));
  const [tolerance, seeds] = [new LiveNumber("Tolerance"), new LiveNumber("Seeds")];
  tolerance.field.onchange = () => attempt(() => ({ tolerance: numberIn(tolerance.field) }));
  seeds.field.onchange = () => attempt(() => ({ seeds: numberIn(seeds.field) }));
  seeds.field.classList.add("few");
  const [whose, repeats] = [phrase("of", controller), phrase(seeds.field, "seeds")];
  const shown: Part = {
    node: h("div", { class: "row wrap" }, phrase(h("b", {}, "Show"), measure), whose, phrase("within", tolerance.field), repeats),
    refresh() {
      const { plan } = study;
      const count = plan && lab.run && seedsOf(plan, lab.run.scenario);
      measure.value = plan?.measure ?? "measurements";
      controller.value = String(lab.valueOf("controller.kind"));
      whose.hidden = plan?.vary.length !== 2;
      repeats.hidden = !count;
      showShort(tolerance, study.survey.upToDate ? study.survey.shown?.study.tolerance : plan?.tolerance);
      seeds.show(count);
    },
  };
  const parts = [createAxis(context, study, 0, problem), createAxis(context, study, 1, problem), shown];
  return group(h("div", { class: "settings" }, ...parts.map(({ node }) => node), problem.node), parts);
}
