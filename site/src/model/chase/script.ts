// All that a person did in a chase. The run follows from it alone, so it is what a link holds.
import type { Scenario } from "../../formats";
import { type Arena, PLACES, type Spot, arenas, inputsAt, motionAt, paces } from "./arenas";

/** A person's doings are noted once in so many readings, and the optimum glides from one note to the next. That keeps a link short. */
export const TURN = 3;
/** The engine's limit for any run. */
export const MOST_READINGS = 100_000;

export interface Move {
  to?: Spot;
  pace?: number;
}

export interface Script {
  arena: Arena;
  /** At the start. */
  pace: number;
  /** By turn, in order. */
  moves: Map<number, Move>;
  /** The reading on show, and the last that has been played. */
  at: number;
  played: number;
}

export const freshScript = (arena: Arena, pace = 1): Script => ({ arena, pace, moves: new Map(), at: 0, played: 0 });

export function scenarioOf({ arena, pace }: Script): Scenario {
  const { plant, controller } = arenas[arena].scenario;
  return { plant: { ...plant, ...motionAt(arena, pace) }, controller };
}

/** The changes to the plant once so many readings have been taken. */
export function changesAfter({ arena, moves }: Script, readings: number): Record<string, unknown> {
  const [turn, part] = [Math.floor(readings / TURN), readings % TURN];
  const [{ to, pace } = {}, from] = [moves.get(turn), moves.get(turn - 1)?.to];
  const spot = from ? to?.map((place, i) => place + ((from[i] ?? 0) - place) * (1 - (part + 1) / TURN)) : part ? undefined : to;
  return { ...(pace !== undefined && !part && motionAt(arena, pace)), ...(spot && { optimum: inputsAt(spot) }) };
}

const DIGITS = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_";
/** A move: the turns skipped, if any; a pace, if any; and a spot, as a digit for each step from the last, or a full stop for none. */
const MOVE = /(?:\((\d{1,6})\))?(?:\*([0-5]))?([\w-]{2}|\.)/gy;

/** Steps are mostly small, so their digits compress well. */
function writeMoves(moves: Script["moves"]): string {
  let [text, next, last] = ["", 0, [0, 0]];
  for (const [turn, { to, pace }] of moves) {
    if (turn > next) text += `(${turn - next})`;
    if (pace !== undefined) text += `*${paces.indexOf(pace)}`;
    text += to?.map((place, i) => DIGITS[(place - (last[i] ?? 0) + PLACES) % PLACES]).join("") ?? ".";
    [next, last] = [turn + 1, to ?? last];
  }
  return text;
}

const refusal = (why: string) => new Error(`chase: ${why}.`);

function readMoves(text: unknown, arena: Arena): Script["moves"] {
  const moves: Script["moves"] = new Map();
  let [turn, read, last] = [0, 0, [0, 0]];
  for (const [whole, skipped = 0, pace, steps = "."] of String(text).matchAll(MOVE)) {
    const to = steps === "." ? undefined : (last.map((place, i) => (place + DIGITS.indexOf(steps.charAt(i))) % PLACES) as Spot);
    if (to && arena !== "optimum") break;
    moves.set((turn += Number(skipped)), { to, pace: paces[Number(pace)] });
    [turn, read, last] = [turn + 1, read + whole.length, to ?? last];
  }
  if (typeof text !== "string" || read < text.length) throw refusal("its moves are damaged");
  return moves;
}

export const writeScript = (script: Script): string => JSON.stringify({ ...script, moves: writeMoves(script.moves) });

function parse(source: string): Record<string, unknown> {
  try {
    return source.startsWith("{") ? JSON.parse(source) : { arena: source || "optimum" };
  } catch {
    throw refusal("this is neither a name nor JSON");
  }
}

/** A lesson says which plant, and how fast it moves. */
const askedBy = ({ plant }: Scenario) => ({ arena: plant?.kind === "solar" ? "clouds" : "optimum", pace: plant?.motion === "still" ? 0 : plant?.pace });

/** Reads an arena's name, what `writeScript` wrote, or a lesson's scenario. */
export function readScript(source: string | Scenario): Script {
  const given: Record<string, unknown> = typeof source === "string" ? parse(source) : askedBy(source);
  const { arena, pace = 1, moves = "", at = 0, played = at } = given;
  if (!Object.hasOwn(arenas, String(arena))) throw refusal(`there is no “${String(arena)}”. There are ${Object.keys(arenas).join(" and ")}`);
  if (!paces.includes(pace as number)) throw refusal(`the pace must be one of ${paces.join(", ")}`);
  const isCount = (count: unknown, most: unknown): count is number => Number.isInteger(count) && Number(count) >= 0 && Number(count) <= Number(most);
  if (!isCount(played, MOST_READINGS) || !isCount(at, played)) throw refusal(`“at” and “played” must be readings, in that order, from 0 to ${MOST_READINGS}`);
  return { arena: arena as Arena, pace: pace as number, moves: readMoves(moves, arena as Arena), at, played };
}
