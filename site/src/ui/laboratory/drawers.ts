import type { ControllerKind, Scenario } from "../../formats";
import { type Parameter, parameters, presets } from "../../model/catalogue";
import { merged } from "../../model/edits";
import { errorsAreRandom, isFitted } from "../../model/errors";
import type { DrawerName } from "../../model/parts";
import { setAuto, setInputs } from "../../model/plants";
import { asError } from "../../model/signal";
import { withController, wobbles } from "../../model/sinusoid";
import type { Slice } from "../../model/slice";
import { show } from "../../model/words/numbers";
import { type Part, button, group, h, math, select, setText } from "../widgets/dom";
import { createLimits } from "../widgets/limits";
import { setExplained, term } from "../widgets/terms";
import type { Actions } from "./actions";
import { createData } from "./data";
import { createEquations } from "./equations";
import { createFormulaEditor } from "./formula";
import { type Change, createParameter } from "./parameter";
import { createUpdates } from "./updates";

type Needs = Slice<
  "runner" | "session" | "player" | "view" | "run" | "draft" | "update" | "isExperiment" | "limited" | "limits" | "isOpen" | "valueOf" | "corrupt" | "look" | "open" | "redraw" | "set" | "setLimit" | "switchAuto" | "perturb" | "preparing" | "report",
  "controls" | "lesson"
>;

/** A parameter's control, with all that its change entails. */
export function createControl(context: Needs, parameter: Parameter, actions: Actions): Part {
  const { lab } = context;
  const changes: Record<string, Change> = {
    // A race has one clock, so a change to or from the sinusoid begins the run anew.
    "controller.kind": (kind) => (kind === "sinusoidal" || wobbles(lab) ? lab.redraw(withController(lab.draft, kind as ControllerKind)) : lab.set(parameter, kind)),
    "plant.kind": async (kind) => void actions.openPlant(String(kind)),
    "plant.inputs": (inputs, gesture) => setInputs(context, Number(inputs), gesture),
    "controller.auto": (on) => setAuto(context, !!on),
  };
  return createParameter(context, parameter, changes[parameter.path]);
}

/** The gallery chooses the plant, and a formula or the experiment's form says how many inputs it has. */
const CHOSEN_ELSEWHERE = ["plant.kind", "plant.inputs"];

const controlsOf = (context: Needs, actions: Actions, ...groups: Parameter["group"][]) =>
  parameters.filter(({ group, path }) => groups.includes(group) && !CHOSEN_ELSEWHERE.includes(path)).map((parameter) => createControl(context, parameter, actions));

const stack = (...parts: Part[]): Part => group(h("div", {}, ...parts.map(({ node }) => node)), parts);

export function createKick({ lab }: Needs): Part {
  const kick = () => lab.run?.plant.kick ?? lab.run?.scenario.plant.states?.map(() => 1) ?? [];
  const node = button("Kick the plant’s state", () => lab.report(lab.perturb({ kick: kick() })), { title: "Throws the plant off its steady state. Its next samples may be far off." });
  return { node, refresh: () => (node.hidden = kick().length === 0) };
}

function createPlant(context: Needs, actions: Actions): Part {
  const { lab } = context;
  const about = h("p");
  const kick = createKick(context);
  const examples = select("Open an example", [["", "Open an example…"], ...Array.from(presets).filter(([name, { scenario }]) => name !== (scenario.plant?.kind ?? "")).map(([name, { title }]) => [name, title] as const)], (name) => {
    examples.value = "";
    lab.report(lab.open(presets.get(name)?.scenario ?? {}));
  });
  const description: Part = { node: about, refresh: () => setText(about, lab.run?.scenario.plant.kind === "formula" ? "" : (lab.run?.plant.about ?? "")) };
  return stack(description, createEquations(context), createFormulaEditor(context), createLimits(context), group(h("div", { class: "row wrap spaced" }, examples, kick.node), [kick]), ...controlsOf(context, actions, "plant"));
}

function createSuggestion({ lab }: Needs): Part {
  const result = h("p", { class: "help", role: "status" });
  async function suggest(): Promise<string> {
    const { run, player } = lab;
    if (!run) return "";
    const { sigma, gamma, offset } = await lab.runner.ask(run, "suggest", { update: player.position });
    const change = { controller: { gamma, offset, kernel: { sigma } } };
    const error = await (player.position > 0 && !player.atEnd ? lab.perturb({ set: change }) : lab.redraw(merged<Scenario>(lab.draft, change)));
    if (error) throw error;
    return `Set σ = ${[sigma].flat().map((value) => show(value)).join(", ")}, Γ = ${show(gamma)} and the offset to ${show(offset)}. This is an estimate from the readings so far, not a guarantee.`;
  }
  const trust = h("p");
  const action = button("Suggest σ and Γ from the samples", async () => setExplained(result, await suggest().catch((error: unknown) => asError(error).message)));
  return {
    node: h("div", { class: "spaced" }, trust, action, result),
    refresh() {
      const estimated = lab.isOpen("controller.gamma");
      trust.hidden = isFitted(lab) || (!estimated && (lab.update ?? lab.run?.updates[0])?.audit?.normWithinBound !== undefined);
      setExplained(trust, estimated ? "Γ is estimated from the readings, so it is no promise." : "The true norm of this cost is not known, so every certificate rests on your Γ.");
      // Auto makes the same estimate after every reading.
      action.hidden = result.hidden = !!lab.valueOf("controller.auto");
    },
  };
}

function createPromise({ lab }: Needs): Part {
  const [mi, mo] = [(text: string) => math("mi", text), (text: string) => math("mo", text)];
  const fenced = (open: string, close: string, ...inner: Element[]) => math("mrow", mo(open), ...inner, mo(close));
  const indexed = (letter: string) => math("msub", mi(letter), mi("i"));
  const symbol = (text: string) => math("mi", term(text));
  const small = math("math", fenced("‖", "‖", mi("f")), mo("≤"), symbol("Γ"));
  const close = math("math", fenced("|", "|", mi("f"), fenced("(", ")", indexed("θ")), mo("−"), indexed("y")), mo("≤"), symbol("δ̄"));
  const bounded = h("span", {}, "every sample closely enough, ", close, ".");
  const random = h("span", {}, "the samples as closely as their scatter allows. The mean of repeats is held closer, and all certificates hold but for the risk.");
  const certified = h("p", {}, "A step is certified if it improves every function that is simple enough, ", small, ", and passes ", bounded, random);
  const fitted = h("p", {}, "The shape of the output and the scatter of its readings are fitted together. A move is made when that model says that it is probably better. For certificates, choose bounded errors.");
  return {
    node: h("div", {}, certified, fitted),
    refresh() {
      [certified.hidden, fitted.hidden] = [isFitted(lab), !isFitted(lab)];
      [bounded.hidden, random.hidden] = [errorsAreRandom(lab), !errorsAreRandom(lab)];
    },
  };
}

/** The suggestion follows the settings that it makes. */
const AFTER_OFFSET = parameters.filter(({ group }) => group === "certificate").findIndex(({ path }) => path === "controller.offset") + 1;

export const drawers: Record<DrawerName, (context: Needs, actions: Actions) => Part> = {
  plant: createPlant,
  controller: (context, actions) => stack(...controlsOf(context, actions, "controller", "run").toSpliced(1, 0, ...controlsOf(context, actions, "sinusoid"))),
  certificate: (context, actions) => stack(createPromise(context), ...controlsOf(context, actions, "certificate").toSpliced(AFTER_OFFSET, 0, createSuggestion(context)), ...controlsOf(context, actions, "search")),
  data: createData,
  table: createUpdates,
};
