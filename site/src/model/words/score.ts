import { comparesAsThePaper } from "../lesson/lesson";
import type { Player } from "../player";
import type { Racer } from "../runner";
import type { Slice } from "../slice";
import { show } from "./numbers";
import { isTimed, spentBy } from "./sinusoid";
import { amount, theBest } from "./wording";

type Needs = Slice<"player" | "view" | "concealed" | "run" | "isExperiment", "introduction" | "game" | "lesson">;

export const sameGoal = (one: Racer, other: Racer): boolean => Math.abs((one.better?.by ?? 0) - (other.better?.by ?? 0)) <= one.tolerance;

/** One line of the score. Its count stops once the tolerance is met for good; what is spent after that is drawn pale. */
export interface Lane {
  kind: Racer["kind"] | "you";
  count: number;
  pale: number;
  verdict?: Racer["verdict"];
  gap?: number;
  /** The count that is still to come, shown before the run is played. */
  foreseen?: number;
  /** In a race with the sinusoid the count is plant time, and this is the cost incurred in it. */
  cost?: number;
  /** It is held to a local best, and some other racer is not. */
  local?: boolean;
}

const UNLOADED: Lane[] = [{ kind: "standard", count: 0, pale: 0 }, { kind: "kernel", count: 0, pale: 0 }];

function spent({ measurements }: Racer, player: Player): number {
  const at = (update: number) => measurements[Math.min(update, measurements.length) - 1] ?? 0;
  const { position, phase, timing } = player;
  if (phase === 1) return at(position);
  const ends = timing?.update === position ? timing.holdEnds : [];
  const part = ends.length ? ends.filter((end) => end <= phase).length / ends.length : phase;
  return at(position - 1) + Math.floor(part * (at(position) - at(position - 1)));
}

/** Once the run on show has ended, its rivals are judged on the whole of theirs. */
function finalLane({ kind, verdict, needed, gap, measurements }: Racer): Lane {
  const total = measurements.at(-1) ?? 0;
  return { kind, verdict, gap, count: verdict === "reached" ? needed : total, pale: total };
}

function laneOf({ lab, introduction }: Needs, racer: Racer): Lane {
  const { player } = lab;
  const { kind, verdict, reached, needed } = racer;
  const now = lab.isExperiment && player.atEnd ? (lab.run?.scenario.plant.readings?.length ?? 0) : spent(racer, player);
  if (lab.view.hideTruth || lab.isExperiment) return { kind, count: now, pale: 0 };
  if (player.atEnd) return finalLane(racer);
  if (verdict !== "reached") return { kind, count: now, pale: 0 };
  if (player.position === 0 && !lab.concealed && !introduction.active) return { kind, count: 0, pale: needed, foreseen: needed };
  const played = player.position - (player.phase < 1 ? 1 : 0);
  return played >= reached ? { kind, verdict, count: needed, pale: now } : { kind, count: now, pale: 0 };
}

/** In plant time every racer has the clock of the run on show. */
function timedLaneOf({ lab, introduction }: Needs, racer: Racer): Lane {
  const { position, phase, atEnd } = lab.player;
  const { kind, verdict, gap, times = [] } = racer;
  const at = (update: number) => lab.run?.updates[update - 1]?.time ?? 0;
  const [total, { time, cost }] = [times.at(-1) ?? 0, spentBy(racer)];
  const now = Math.min(at(position - 1) + phase * (at(position) - at(position - 1)), total);
  if (lab.view.hideTruth) return { kind, count: now, pale: 0 };
  if (atEnd) return { kind, verdict, gap, cost, count: time, pale: total };
  if (verdict !== "reached") return { kind, count: now, pale: 0 };
  if (position === 0 && !lab.concealed && !introduction.active) return { kind, count: 0, pale: time, foreseen: time };
  return now >= time ? { kind, verdict, cost, count: time, pale: now } : { kind, count: now, pale: 0 };
}

function lanesOfGame({ game }: Needs, race: Racer[]): Lane[] {
  const { measurements = 0, arrived, gap } = game.state ?? {};
  const you: Lane = { kind: "you", count: measurements, pale: 0, gap, verdict: !game.over ? "" : arrived ? "reached" : "missed" };
  return game.over ? [...race.map(finalLane), you] : [you];
}

/** The paper's comparison: the standard controller sets the mark with all its measurements. */
const heldToTheStandard = (racer: Racer): Racer => ({ ...racer, verdict: racer.arrival ? "reached" : "", reached: racer.arrival, needed: racer.measurements[racer.arrival - 1] ?? 0 });

/** A lane's verdict, as a sign and in words. */
export function noteOf({ verdict, gap, foreseen, cost, local }: Lane): [sign: string, words: string] {
  const notes: Record<string, [string, string]> = { reached: ["✓", local ? " local best" : cost === undefined ? " reached" : ` lost ${show(cost, 2)}`], missed: ["✕", ` ${show(gap ?? NaN, 2)} short`], diverged: ["✕", " diverged"], unsafe: ["✕", " off limits"] };
  return foreseen === undefined ? (notes[verdict ?? ""] ?? ["", ""]) : ["", `needs ${show(foreseen, 7)}`];
}

/** The race at the moment on show: how many measurements each controller needs to stay within one tolerance of the best. `most` fills a lane. */
export function scoreOf(context: Needs): { lanes: Lane[]; most: number; title: string; goal: string } {
  const { lab, game } = context;
  const { run } = lab;
  const timed = !game.on && isTimed(run);
  const asThePaper = !timed && comparesAsThePaper(context.lesson);
  const race = (asThePaper ? run?.race.map(heldToTheStandard) : run?.race) ?? [];
  const unit = run?.plant.timeUnit;
  const own = run?.race.at(-1);
  const oneGoal = !!own && race.every((racer) => sameGoal(racer, own));
  const lanes = game.on ? lanesOfGame(context, race) : run ? race.map((racer) => ({ ...(timed ? timedLaneOf : laneOf)(context, racer), local: !oneGoal && !!racer.better })) : UNLOADED;
  const scored = run && own?.verdict && own.verdict !== "unscored" && (game.on || !lab.view.hideTruth);
  const goal = asThePaper ? "to get as close as the standard controller" : scored && `to stay within ${amount(own.tolerance, run.plant.output, 2)} of ${oneGoal ? theBest(own) : "the best"}`;
  return {
    lanes,
    most: Math.max(...lanes.map(({ count }) => count), ...race.map(({ times, measurements }) => (times ?? measurements).at(-1) ?? 0)) || 1,
    title: timed ? `Plant time${unit ? ` (${unit})` : ""}` : "Measurements",
    goal: (scored && goal) || (run ? "taken so far" : ""),
  };
}
