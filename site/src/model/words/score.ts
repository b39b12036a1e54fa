import type { Player } from "../player";
import type { Racer } from "../runner";
import type { Slice } from "../slice";
import { show } from "./numbers";
import { amount } from "./wording";

type Needs = Slice<"player" | "view" | "concealed" | "run" | "isExperiment", "introduction" | "game">;

/** One line of the score. Its count stops once the tolerance is met for good; what is spent after that is drawn pale. */
export interface Lane {
  kind: Racer["kind"] | "you";
  count: number;
  pale: number;
  verdict?: Racer["verdict"];
  gap?: number;
  /** The count that is still to come, shown before the run is played. */
  foreseen?: number;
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

function lanesOfGame({ game }: Needs, race: Racer[]): Lane[] {
  const { measurements = 0, arrived, gap } = game.state ?? {};
  const you: Lane = { kind: "you", count: measurements, pale: 0, gap, verdict: !game.over ? "" : arrived ? "reached" : "missed" };
  return game.over ? [...race.map(finalLane), you] : [you];
}

/** A lane's verdict, as a sign and in words. */
export function noteOf({ verdict, gap, foreseen }: Lane): [sign: string, words: string] {
  const notes: Record<string, [string, string]> = { reached: ["✓", " reached"], missed: ["✕", ` ${show(gap ?? NaN, 2)} short`], diverged: ["✕", " diverged"], unsafe: ["✕", " off limits"] };
  return foreseen === undefined ? (notes[verdict ?? ""] ?? ["", ""]) : ["", `needs ${foreseen}`];
}

/** The race at the moment on show: how many measurements each controller needs to stay within one tolerance of the best. `most` fills a lane. */
export function scoreOf(context: Needs): { lanes: Lane[]; most: number; goal: string; paper: string } {
  const { lab, game } = context;
  const { run } = lab;
  const race = run?.race ?? [];
  const lanes = game.on ? lanesOfGame(context, race) : run ? race.map((racer) => laneOf(context, racer)) : UNLOADED;
  const own = race.at(-1);
  const scored = run && own?.verdict && own.verdict !== "unscored" && (game.on || !lab.view.hideTruth);
  const matched = scored && !game.on && lab.player.atEnd && race.find(({ kind, published, arrival }) => kind === "kernel" && published && arrival > 0);
  const standard = race.find(({ kind }) => kind === "standard")?.measurements.at(-1);
  return {
    lanes,
    most: Math.max(1, ...lanes.map(({ count }) => count), ...race.map(({ measurements }) => measurements.at(-1) ?? 0)),
    goal: scored ? `to stay within ${amount(own.tolerance, run.plant.output, 2)} of the best` : run ? "taken so far" : "",
    paper: matched ? `The paper’s test: ${matched.measurements[matched.arrival - 1]} do what the standard’s ${standard} do` : "",
  };
}
