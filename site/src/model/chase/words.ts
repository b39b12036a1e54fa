// What is said of a chase. It is all of the reading on show.
import type { Happening } from "../../formats";
import { counted } from "../words/numbers";
import { paces } from "./arenas";
import type { Chase } from "./chase";
import { MOST_READINGS } from "./script";

type Shown = Pick<Chase, "shown" | "script" | "lost" | "replaying" | "pace">;

const guesses: Record<Happening, string> = {
  learning: "is still learning the plant",
  searching: "finds all flat, and looks afar",
  steady: "sees no motion",
  moving: "thinks the optimum is moving",
  drifting: "thinks the level is drifting",
  surprised: "is surprised by a reading",
  spike: "thinks a reading was wild",
  level: "thinks only the level changed",
  moved: "thinks the optimum jumped",
  reshaped: "thinks the shape changed",
};

export const guessOf = ({ shown }: Shown): string => (shown?.reading ? `It ${guesses[shown.happening]}.` : "");

export function standingOf({ shown, script, lost: [tracker, sinusoid], replaying }: Omit<Shown, "pace">): string {
  if (replaying) return `Playing the chase again up to reading ${script.at}…`;
  if (!shown?.reading) return "Both start from the same place, and neither knows the plant.";
  const [leader, other] = tracker < sinusoid ? ["tracker", "sinusoid"] : ["sinusoid", "tracker"];
  const saved = Math.round(100 * (1 - Math.min(tracker, sinusoid) / Math.max(tracker, sinusoid)));
  const standing = saved ? `the ${leader} has lost ${Math.min(saved, 99)}% less than the ${other}` : "they have lost about the same";
  return `After ${counted(shown.reading, "reading")} ${standing}.${shown.reading === MOST_READINGS ? " A chase can be no longer, so start again." : ""}`;
}

export function invitationOf({ script: { arena }, pace }: Shown): string {
  if (arena === "optimum") return "Drag the ring anywhere, and watch them give chase.";
  if (pace === paces.at(-1)) return "At this pace the light changes much between two readings. That is hard on a tracker.";
  return pace ? "A cloud takes much of the power, but hardly moves the best voltage. Try faster ones." : "Raise the pace, and clouds will cross the panel.";
}

export const TERMS = "Each tunes itself from the ranges, a start and the wait; tuned by hand, the sinusoid may do better. The tracker reads once in a wait, and the sinusoid all the time. Probes and wobble count as losses.";
