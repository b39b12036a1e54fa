import type { Audit, Update } from "../../formats";
import type { Slice } from "../slice";
import { type InForce, inForceOf, safetyIsEstimated } from "./in-force";

type Needs = Slice<"player" | "run" | "limits" | "isOpen" | "valueOf">;

export type Mark = [state: "kept" | "broken" | "past" | "unknown" | "idle", words: string];

const promises = [
  { holds: (audit?: Audit) => audit?.errorsWithinBound, kept: "errors within δ̄", broken: "error beyond δ̄", unknown: "errors: trusts δ̄" },
  { holds: (audit?: Audit) => audit?.normWithinBound, kept: "norm within Γ", broken: "norm beyond Γ", unknown: "norm unknown: trusts Γ" },
  { holds: (audit?: Audit) => audit?.costUnmoved, kept: "cost unmoved", broken: "cost moved", unknown: "trusts a fixed cost" },
];

const ofScatter = { kept: "errors within their scatter", broken: "errors beyond their scatter", unknown: "errors: trusts their scatter" };

/** A promise that was broken stays on record, with when, even once the samples that it spoiled are forgotten. */
function markOf({ holds, kept, broken, unknown }: (typeof promises)[number], past: Update[]): Mark {
  const now = holds(past.at(-1)?.audit);
  const last = past.findLastIndex(({ audit }) => holds(audit) === false);
  if (last < 0) return now ? ["kept", kept] : ["unknown", unknown];
  const since = past.findLastIndex(({ audit }, i) => i < last && holds(audit) !== false) + 2;
  return [now === false ? "broken" : "past", since === 1 && now === false ? broken : `${broken} at update ${since}`];
}

function markOfLimits(past: Update[], inForce: InForce): Mark {
  const first = past.find(({ audit, alarm }) => audit?.violations?.length || alarm);
  if (first) return ["broken", `limit broken at update ${first.update}`];
  return safetyIsEstimated(inForce) ? ["unknown", "safety is an estimate"] : past[0]?.audit ? ["kept", "limits kept"] : ["unknown", "no reading over a limit"];
}

/** Whether each assumption of the certificate holds, as far as the simulation knows, and then whether any limits are kept. */
export function auditOf(context: Needs): Mark[] {
  const { lab } = context;
  const inForce = inForceOf(context);
  const past = lab.run?.updates.slice(0, Math.max(lab.player.position, 1)) ?? [];
  const marks = promises.map((promise, i) => markOf(i === 0 && inForce.risk ? { ...promise, ...ofScatter } : promise, past));
  if (inForce.estimated && marks[1]?.[0] !== "broken") marks[1] = ["unknown", "Γ estimated: no promise"];
  if (inForce.fitted) marks.splice(0, 2, ["unknown", "fitted model: no promise"]);
  const certifies = !!lab.run && lab.valueOf("controller.kind") !== "standard";
  return [...marks.map(([state, words]): Mark => [certifies ? state : "idle", words]), ...(inForce.limits.length ? [markOfLimits(past, inForce)] : [])];
}
