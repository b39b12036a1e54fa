// Limits on further outputs of the plant.
import type { Constraint, ControllerKind } from "../formats";
import { errorsAreRandom, nextEstimates } from "./errors";
import type { Slice } from "./slice";

export interface Limit {
  side: "atMost" | "atLeast";
  value: number;
}

export const sides = { atMost: "at most", atLeast: "at least" } as const;

export function limitOf({ atMost, atLeast }: Constraint = {}): Pick<Limit, "side"> & Partial<Limit> {
  return atLeast === undefined ? { side: "atMost", value: atMost } : { side: "atLeast", value: atLeast };
}

export const withLimit = (constraint: Constraint | undefined, { side, value }: Limit): Constraint => ({ ...constraint, atMost: undefined, atLeast: undefined, [side]: value });

/** The limits with one of them moved. Without a side, it keeps its own. */
export const withLimitAt = (limits: Constraint[], index: number, value: number, side?: Limit["side"]): Constraint[] =>
  limits.map((limit, i) => (i === index ? withLimit(limit, { side: side ?? limitOf(limit).side, value }) : limit));

/** What keeping a limit rests on: a hard bound on the errors, their scatter, or a fitted model alone. */
export type Grounds = "bounded" | "random" | "fitted";

export function groundsOfSafety(lab: Slice<"run" | "player" | "limits" | "valueOf">["lab"]): Grounds {
  if (!errorsAreRandom(lab)) return "bounded";
  return nextEstimates(lab)?.constraints?.some(({ fitted }, i) => fitted && !lab.limits[i]?.slope) ? "fitted" : "random";
}

/** What a controller promises about limits, and what it does not. */
export function describeSafety(kind: ControllerKind, estimated: boolean, grounds: Grounds = "bounded"): string {
  if (kind === "standard") return "The standard controller does not keep to limits. The probing one does.";
  const transient = "and the transient between two inputs is not covered";
  if (grounds === "fitted") return `It goes only where a fitted model says that every limit probably holds once the plant has settled. That is no guarantee, ${transient}.`;
  if (estimated) return `${kind === "probing" ? "It goes only where every limit should hold" : "Only its certified steps, and not its dither or measured steps, should keep the limits"} once the plant has settled. That rests on estimates, so it is no guarantee, ${transient}.`;
  const claim = kind === "probing" ? "It goes only where it proves that every limit holds" : "Only its certified steps, and not its dither or measured steps, are proved to keep the limits";
  const ground = grounds === "random" ? "rests on the Γ and scatter given, holds but for the risk" : "rests on the Γ and δ̄ given";
  return `${claim} once the plant has settled. That proof ${ground}, ${transient}.`;
}
