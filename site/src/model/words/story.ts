import { comparesAsThePaper } from "../lesson/lesson";
import type { Slice } from "../slice";
import { adviceOf, describeAdvice } from "./advice";
import { describeOutcome } from "./ending";
import { inForceOf } from "./in-force";
import { describeEventsAfter, describeNoise, describeTrouble, describeUpdate } from "./narration";
import { openingOf } from "./opening";
import { describeWobble } from "./sinusoid";

type Needs = Slice<"player" | "view" | "run" | "update" | "isExperiment" | "limits" | "isOpen" | "valueOf", "introduction" | "game" | "lesson" | "panels" | "controls">;

/** What to say of the moment on show. `petal` is whether the map shows any point to be provably better. */
export function storyOf(context: Needs, petal = false): string {
  const { lab, introduction, game } = context;
  const inForce = inForceOf(context);
  const { run, update, player } = lab;
  if (!run || introduction.active || game.on) return openingOf(context, petal);
  // A lesson that shows no race is about its steps, so where it merely runs out of them there is no standing to tell.
  const raceless = !!context.lesson && !context.panels.has("score") && !context.panels.has("convergence");
  const ended = player.atEnd && run.end?.reason !== "waiting" && !(raceless && run.end?.reason !== "stopped" && run.end?.reason !== "failed");
  // A false certificate, or how the run ended, matters more than the controller's reasons.
  const superseded = update?.audit?.falseCertificate || ended;
  const reasons = superseded ? "" : update?.wobble ? `Update ${update.update}: ${describeWobble(run, update, lab.view.hideTruth)}` : update ? describeUpdate(run, update, inForce) : openingOf(context);
  const ending = ended && describeOutcome(run, inForce, lab.view.hideTruth, comparesAsThePaper(context.lesson));
  const advice = adviceOf(context);
  const said = [reasons, player.resting && describeEventsAfter(run, player.position), ending].filter(Boolean).join(" ");
  const cause = advice?.cause === "noise" ? describeNoise(inForce) : describeAdvice(advice);
  return [said, !said.includes(cause) && cause].filter(Boolean).join(" ");
}

/** What went wrong at the update on show, if anything. */
export const troubleOf = ({ lab, game }: Needs): string => (lab.run && lab.update && !game.on ? describeTrouble(lab.run, lab.update) : "");
