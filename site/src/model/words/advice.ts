// Why a run went wrong, and the remedy.
import type { Advice } from "../../formats";
import { waitIn } from "../remedy";
import type { Slice } from "../slice";
import { sentence } from "./wording";

type Needs = Slice<"player" | "run", "controls" | "lesson">;

const remedies: Record<string, string> = { noise: "Allow for the noise", drift: "Follow it" };

/** It comes at the end, or with the first readings that are at odds. A lesson goes wrong on purpose, and a figure without settings cannot be mended. */
export function adviceOf({ lab, controls, lesson }: Needs): Advice | undefined {
  const { player, run } = lab;
  const advice = run?.end?.advice;
  if (!advice || lesson || !(controls.has("plant") || controls.has("controller"))) return undefined;
  // A run with too short a wait is still worth watching.
  const atOdds = !waitIn(advice.set) && run.updates.some(({ update, conflicting, rejection }) => update <= player.position && (conflicting || rejection === "conflict"));
  return player.atEnd || atOdds ? advice : undefined;
}

/** The rest of the message spells out the remedy for those who have no button. */
export const describeAdvice = (advice?: Advice): string => (advice ? sentence(advice.message.split(" Set controller.")[0] ?? "") : "");

export function remedyInWords({ cause, set }: Advice, timeUnit = ""): string {
  const wait = waitIn(set);
  return wait ? `Wait ${wait} ${timeUnit}`.trim() : (remedies[cause] ?? "Work out the settings for me");
}
