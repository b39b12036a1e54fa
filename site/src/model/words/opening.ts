// What is said before any update. It comes with the first picture, while the words on a run come with the engine.
import type { ControllerKind } from "../../formats";
import { describeSafety, groundsOfSafety } from "../limits";
import type { Slice } from "../slice";
import { inForceOf, safetyIsEstimated } from "./in-force";
import { introduceSinusoid } from "./sinusoid";
import { percent } from "./wording";

type Needs = Slice<"player" | "run" | "update" | "isExperiment" | "limits" | "isOpen" | "valueOf", "introduction" | "game">;

/** `petal` is whether the map shows any point to be provably better. */
export function openingOf(context: Needs, petal = false): string {
  const { lab, introduction, game } = context;
  if (introduction.active) return introduction.text;
  if (game.on) return game.describe(petal);
  const inForce = inForceOf(context);
  const kind = lab.valueOf("controller.kind") as ControllerKind;
  if (kind === "sinusoidal") return introduceSinusoid(lab.run, inForce.limits.length > 0);
  if (inForce.limits.length) return describeSafety(kind, safetyIsEstimated(inForce), groundsOfSafety(lab));
  const caveat = inForce.estimated && !inForce.fitted && kind !== "standard" ? " Here Γ is estimated from the readings, and an estimate is no promise." : "";
  if (lab.isExperiment) return `This is your own experiment: nothing is simulated.${caveat}`;
  if (kind === "probing" && lab.valueOf("controller.track")) return "Every grey dot is a costly measurement. After each, the tracker moves to where it estimates the optimum to be now.";
  if (kind === "standard") return "Every grey dot is a costly measurement. The standard controller pays for new ones at each step.";
  const ground = inForce.fitted ? "a model fitted to the old ones says that it is probably good" : inForce.auto ? "old measurements suggest that it is good" : `old measurements prove it good${inForce.risk ? `, but for a risk of ${percent(inForce.risk)}` : ""}`;
  return `Every grey dot is a costly measurement. A blue step costs none: ${ground}.${caveat}`;
}
