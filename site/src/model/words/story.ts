import type { ControllerKind } from "../../formats";
import { comparesAsThePaper } from "../lesson/lesson";
import { describeSafety, groundsOfSafety } from "../limits";
import type { Slice } from "../slice";
import { describeOutcome } from "./ending";
import { inForceOf } from "./in-force";
import { type InForce, describeEventsAfter, describeTrouble, describeUpdate, safetyIsEstimated } from "./narration";
import { describeWobble, introduceSinusoid } from "./sinusoid";
import { percent } from "./wording";

type Needs = Slice<"player" | "view" | "run" | "update" | "isExperiment" | "limits" | "isOpen" | "valueOf", "introduction" | "game" | "lesson">;

function opening({ lab }: Needs, inForce: InForce): string {
  const kind = lab.valueOf("controller.kind") as ControllerKind;
  if (kind === "sinusoidal") return introduceSinusoid(lab.run, inForce.limits.length > 0);
  if (inForce.limits.length) return describeSafety(kind, safetyIsEstimated(inForce), groundsOfSafety(lab));
  const caveat = inForce.estimated && !inForce.fitted && kind !== "standard" ? " Here Γ is estimated from the readings, and an estimate is no promise." : "";
  if (lab.isExperiment) return `This is your own experiment: nothing is simulated.${caveat}`;
  if (kind === "probing" && lab.valueOf("controller.track")) return "Every grey dot is a costly measurement. After each, the tracker moves to where it estimates the optimum to be now.";
  if (kind === "standard") return "Every grey dot is a costly measurement. The standard controller pays for new ones at each step.";
  const ground = inForce.fitted ? "a model fitted to the old ones says that it is probably good" : `old measurements prove it good${inForce.risk ? `, but for a risk of ${percent(inForce.risk)}` : ""}`;
  return `Every grey dot is a costly measurement. A blue step costs none: ${ground}.${caveat}`;
}

/** What to say of the moment on show. `petal` is whether the map shows any point to be provably better. */
export function storyOf(context: Needs, petal = false): string {
  const { lab, introduction, game } = context;
  const inForce = inForceOf(context);
  const { run, update, player } = lab;
  if (introduction.active) return introduction.text;
  if (game.on) return game.describe(petal);
  if (!run) return opening(context, inForce);
  // A false certificate, or how the run ended, matters more than the controller's reasons.
  const superseded = update?.audit?.falseCertificate || (player.atEnd && run.end?.reason !== "waiting");
  const reasons = superseded ? "" : update?.wobble ? `Update ${update.update}: ${describeWobble(run, update, lab.view.hideTruth)}` : update ? describeUpdate(run, update, inForce) : opening(context, inForce);
  return [reasons, player.resting && describeEventsAfter(run, player.position), player.atEnd && describeOutcome(run, inForce, lab.view.hideTruth, comparesAsThePaper(context.lesson))].filter(Boolean).join(" ");
}

/** What went wrong at the update on show, if anything. */
export const troubleOf = ({ lab, game }: Needs): string => (lab.run && lab.update && !game.on ? describeTrouble(lab.run, lab.update) : "");
