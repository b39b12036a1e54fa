import type { Parameter } from "../../model/catalogue";
import { valueAt } from "../../model/edits";
import { helpOf, isInUse } from "../../model/in-use";
import { Cancelled } from "../../model/session";
import { asError } from "../../model/signal";
import { settingOf, tunesSinusoid, wobbleAt } from "../../model/sinusoid";
import type { Slice } from "../../model/slice";
import { sliderRange } from "../../model/slider-range";
import { NO_LIMIT } from "../../model/typed";
import { readNumber, roundTo } from "../../model/words/numbers";
import { capitalised } from "../../model/words/wording";
import { type Part, changeDetector, checkbox, h, iconButton, select, setAvailable, setText, subscript } from "../widgets/dom";
import { numberField } from "../widgets/fields";
import { term } from "../widgets/terms";

type Needs = Slice<"player" | "view" | "run" | "isExperiment" | "isOpen" | "valueOf" | "set", "controls" | "lesson">;

const SLIDER_STEPS = 200;

/** What each number of a vector is when the vector is not given. */
const neutral: Record<string, number> = { "plant.drift": 0, "controller.resolution": 0, "controller.scale": 1, "controller.lower": -NO_LIMIT, "controller.upper": NO_LIMIT };

export type Change = (value: unknown, gesture?: unknown) => Promise<Error | undefined>;

/** A slider and a number field for one number. */
function createNumber(parameter: Parameter, label: string, range: () => [number, number], change: (value: number | undefined, gesture?: unknown) => void, fail: (error: Error) => void, mayBeBlank: () => boolean) {
  const scale = parameter.log ? Math.log : (value: number) => value;
  const whole = parameter.type === "integer";
  const steps = whole ? parameter.sliderMax - parameter.sliderMin : SLIDER_STEPS;
  const slider = h("input", { type: "range", min: 0, max: steps, "aria-label": `${label}, slider` });
  const field = numberField(label, undefined, "none");
  let gesture = {};
  let typing = false;
  /** The slider's ends stay while it is in use, since they may follow the value. */
  let ends = range().map(scale) as [number, number];
  slider.oninput = () => {
    const [low, high] = ends;
    const value = low + (slider.valueAsNumber / steps) * (high - low);
    change(parameter.log ? Number(Math.exp(value).toPrecision(3)) : roundTo(value, whole ? 1 : (high - low) / steps), gesture);
  };
  slider.onpointerdown = slider.onblur = () => (gesture = {});
  field.oninput = () => (typing = true);
  field.onchange = () => {
    try {
      change(field.value.trim() === "" && (parameter.default == null || mayBeBlank() || parameter.group === "run") ? undefined : readNumber(field.value));
      typing = false;
    } catch (error) {
      fail(asError(error));
    }
  };
  field.onblur = () => (typing = false);
  return {
    nodes: [slider, field],
    show(value: number | undefined, estimated: boolean) {
      const given = value !== undefined && Math.abs(value) < NO_LIMIT;
      if (!slider.matches(":focus, :active")) ends = range().map(scale) as [number, number];
      const [low, high] = ends;
      if (!typing) field.value = given ? String(Number(value.toPrecision(estimated ? 3 : 7))) : "";
      field.placeholder = estimated ? "auto" : "none";
      if (!slider.matches(":active")) slider.value = String(Math.round((steps * (scale(value ?? low) - low)) / (high - low)) || 0);
      slider.ariaValueText = field.value || "none";
    },
  };
}

let lastId = 0;

/** One parameter's control: its name and symbol, its inputs, a line of help, and a way back to the default. */
export function createParameter(context: Needs, parameter: Parameter, custom?: Change): Part {
  const { lab } = context;
  const { path, type } = parameter;
  const name = capitalised(parameter.label);
  const id = `parameter-${++lastId}`;
  const problem = h("p", { class: "problem", role: "alert" });
  const report = (error?: Error) => setText(problem, error && !(error instanceof Cancelled) ? error.message : "");
  const change = (value: unknown, gesture?: unknown) => void (custom ? custom(value, gesture) : lab.set(parameter, value, gesture)).then(report);

  const names = () => lab.run?.plant.inputs.map(({ name }) => name) ?? [];
  const inputs = () => lab.run?.plant.inputs.length ?? 2;
  const filled = (value: unknown) => value ?? (type === "vector" ? Array<number | undefined>(inputs()).fill(neutral[path]) : parameter.group === "run" ? undefined : (parameter.default ?? undefined));
  // What a scenario leaves out of the sinusoid's tuning is known from the run.
  const tunes = tunesSinusoid(path);
  const wobble = () => wobbleAt(lab.run, lab.player.position);
  const leftOut = () => tunes && (lab.valueOf(path) ?? parameter.default) === parameter.default;
  const isOpen = () => lab.isOpen(path) || (leftOut() && (!!lab.valueOf("controller.auto") || !lab.run?.plant.sinusoid));
  const current = () => filled(leftOut() ? settingOf(wobble()?.tuning, path) : lab.run ? lab.valueOf(path) : parameter.default);
  const initial = () => (path === "plant.kind" || !lab.run ? filled(parameter.default) : filled(valueAt(lab.run.defaults, path)));

  const mayOpen = () => !!parameter.auto && !!lab.valueOf("controller.auto");
  const untuned = () => valueAt(context.lesson?.scenario, path) ?? parameter.default;
  const reset = iconButton("reset", "", () => change(mayOpen() ? null : tunes ? untuned() : initial()));
  const badge = h("span", { class: "badge", title: "Worked out from the ranges and the readings. Type a value to fix it." }, "auto");
  const help = h("p", { class: "help" });
  const body = h("div", { class: "inputs" });
  const head = h("div", { class: "name" }, h("span", { id }, name), parameter.symbol ? h("i", {}, term(parameter.symbol, path)) : undefined, badge, reset);
  const node = h("div", { class: "parameter", role: "group", "aria-labelledby": id, "data-path": path }, head, body, help, problem);
  const shapeChanged = changeDetector();
  let show: (value: unknown) => void;

  function build(count: number | undefined): typeof show {
    if (type === "choice") {
      const choice = select(name, parameter.choices?.map(({ value, label }) => [value, capitalised(label)] as const) ?? [], change);
      body.replaceChildren(choice);
      return (value) => (choice.value = String(value));
    }
    if (type === "boolean") {
      const { node, box } = checkbox("On", change);
      box.ariaLabel = `${name}: on`;
      body.replaceChildren(node);
      return (value) => (box.checked = value === true);
    }
    const rows = Array.from({ length: count ?? 1 }, (_, i) => {
      const set = (value: number | undefined, gesture: unknown) => change(value === undefined && mayOpen() ? null : count ? (current() as unknown[]).with(i, value ?? neutral[path]) : value, gesture);
      return createNumber(parameter, count ? `${name}, input ${i + 1}` : name, () => sliderRange(context, parameter, i), set, report, mayOpen);
    });
    body.replaceChildren(...rows.map(({ nodes }, i) => h("div", { class: "row" }, count && !(tunes && count === 1) ? h("i", {}, names()[i] ?? `θ${subscript(i + 1)}`) : undefined, ...nodes)));
    return (value) => rows.forEach((row, i) => row.show(([value].flat() as number[])[i], isOpen()));
  }

  const each = checkbox("One for each input", (on) => {
    const [first] = [current()].flat();
    change(on ? Array(inputs()).fill(first) : first);
  });
  if (parameter.perInput) body.after(each.node);

  return {
    node,
    refresh() {
      node.hidden = !isInUse(context, parameter);
      if (node.hidden) return;
      setText(help, helpOf(context, parameter));
      const value = current();
      const count = Array.isArray(value) ? value.length : undefined;
      if (shapeChanged(count, count && names().join())) show = build(count);
      show(value);
      each.box.checked = !!count;
      each.node.hidden = inputs() === 1;
      const open = isOpen();
      const home = mayOpen() ? "auto" : tunes ? "the default" : lab.run?.scenario.plant.kind === "paper" || path === "plant.kind" ? "the paper’s value" : "the default";
      badge.hidden = !open;
      node.classList.toggle("open", open);
      reset.ariaLabel = reset.title = `${name}: back to ${home}`;
      setAvailable(reset, mayOpen() ? !open : tunes ? !leftOut() && JSON.stringify(value) !== JSON.stringify(untuned()) : JSON.stringify(value) !== JSON.stringify(initial()));
    },
  };
}
