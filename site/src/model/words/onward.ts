import type { Scenario } from "../../formats";
import { merged } from "../edits";
import { goingOn, remedied, waitIn } from "../remedy";
import type { Slice } from "../slice";
import { adviceOf, remedyInWords } from "./advice";

type Needs = Slice<"session" | "player" | "run" | "isExperiment" | "valueOf" | "look" | "open" | "redraw" | "perturb" | "report", "controls" | "lesson" | "openLesson">;

export type Suggestion = [label: string, act: () => void, urged?: boolean];

/** The remedy for a run that goes wrong, or what to try once it has ended. A figure suggests only what its own controls could do. */
export function whatNext(context: Needs): Suggestion[] {
  const { lab, controls } = context;
  const { run } = lab;
  const advice = adviceOf(context);
  if (!run) return [];
  // A few unsettled readings that did no harm are no alarm.
  const harmless = !!advice && !!waitIn(advice.set) && run.race.at(-1)?.verdict === "reached" && !run.updates.some(({ audit }) => audit?.falseCertificate);
  const remedy: Suggestion[] = advice ? [[remedyInWords(advice, run.plant.timeUnit), () => lab.report(lab.redraw(remedied(run, advice.set)).finally(() => lab.look({ extent: undefined }))), !harmless]] : [];
  if ((advice && !harmless) || !lab.player.atEnd || context.lesson || lab.isExperiment || !controls.has("play") || run.end?.reason === "failed") return remedy;
  const thenPlay = (edit: () => Promise<Error | undefined>) => () => lab.report(edit().then((error) => error ?? lab.player.play()));
  const [start, optimum] = [run.scenario.controller.start, lab.valueOf("plant.optimum") as number[] | undefined];
  const halfway = optimum?.map((value, i) => Number(((value + (start?.[i] ?? value)) / 2).toPrecision(3)));
  const probing = merged<Scenario>(run.draft, { controller: { kind: "probing" } });
  const further = goingOn(run);
  const suggestions: (Suggestion | false | undefined)[] = [
    ...remedy,
    further && ["Go on", thenPlay(() => lab.session.apply({ draft: further, position: run.updates.length }))],
    controls.has("drag") && halfway && run.scenario.events.length === 0 && ["Move the optimum", thenPlay(() => lab.perturb({ set: { plant: { optimum: halfway } } }))],
    controls.has("controller") && run.scenario.controller.kind !== "probing" && ["Try the probing controller", thenPlay(() => lab.open(probing))],
    controls.has("lessons") && ["Be the controller yourself", () => context.openLesson("7-game")],
  ];
  return suggestions.filter((suggestion) => !!suggestion);
}
