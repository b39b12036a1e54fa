import type { ChaseReply, ChaseRequest } from "../../calls";
import { EngineLost, type ReplyOf } from "../answer";
import type { Engine } from "../runner";
import { Signal, asError } from "../signal";
import type { Slice } from "../slice";
import { type Arena, PLACES, type Spot, lostIn, partsOf, spotAt } from "./arenas";
import { MOST_READINGS, type Move, type Script, TURN, changesAfter, freshScript, readScript, scenarioOf, writeScript } from "./script";
import type { ChaseFacts, Wanted } from "./visit";

export type Needs = Slice<"changed" | "failed" | "player", "chase" | "lesson">;

const READINGS_A_SECOND = 12;
/** A lesson pauses here to give its answer. */
export const LESSON_READINGS = 240;
/** While it plays the page hears of it once in so many readings, and so keeps it through a reload. */
const KEPT_EVERY = 24;
/** A replay shows where it has got to after so many readings. */
const STRIDE = 60;
/** An optimum that glides strays by 15% of each range, so it sets out from at least this far within them. */
const GLIDE_MARGIN = 0.2;

const NOWHERE = { x: 0, y: 0, w: 0, h: 0 };

/** Where a chase is drawn. */
export interface Canvas {
  request(): Pick<ChaseRequest, "svg"> & { view: Omit<ChaseRequest["view"], "reading"> };
  show(reply: ReplyOf<"chase">): Promise<void>;
}

/** The tracker and the sinusoid after a moving optimum, for as long as a person plays. The engine is asked only for readings that it has not taken. */
export class Chase {
  /** Anything changed. The rest of the page hears of a start or a stop, and now and then between. */
  readonly changed = new Signal();
  opened?: Wanted;
  script: Script = freshScript("optimum");
  playing = false;
  /** What stood at the reading on show. It trails `script.at` while the engine catches up. */
  shown?: ChaseReply;
  /** How far the move to that reading has been played, from 0 to 1. */
  phase = 1;
  canvas: Canvas = { request: () => ({ view: { arena: NOWHERE, gaps: NOWHERE } }), show: async () => {} };
  /** The pace that the script has at its reading. */
  #pace = 1;
  /** What waits for the next turn. */
  #pending?: Move;
  /** The readings of this script that the engine holds. */
  #known = 0;
  #stale = false;
  #work?: Promise<void>;

  constructor(
    private readonly context: Needs,
    private readonly engine: Engine,
  ) {
    const { lab, chase } = context;
    chase.current = this;
    // Whatever would play the laboratory, such as the space bar or a clicker, plays or pauses the chase.
    lab.player.moved.listen(() => {
      if (!chase.active || !lab.player.playing) return;
      lab.player.pause();
      this.follow();
      this.setPlaying(!this.playing);
    });
  }

  get source(): string {
    return writeScript(this.script);
  }

  get position(): number {
    return this.script.at;
  }

  get pace(): number {
    return this.#pending?.pace ?? this.#pace;
  }

  /** Whether the engine is taking again the readings that lead to the one asked for. */
  get replaying(): boolean {
    return this.script.at > this.#known + 1;
  }

  get lost(): [number, number] {
    return lostIn(this.script.arena, this.shown);
  }

  /** There are none until it stands still, far enough on for a lesson to answer. */
  get facts(): ChaseFacts | undefined {
    const { at, arena, moves, pace } = this.script;
    if (this.playing || at < LESSON_READINGS || this.shown?.reading !== at) return undefined;
    const [tracker, sinusoid] = this.lost;
    const short = (value: number) => Number(value.toPrecision(3));
    const changes = [...moves.keys()].filter((turn) => turn * TURN < at).length;
    return { readings: at, trackerLost: short(tracker), sinusoidLost: short(sinusoid), trackerShare: Math.round((100 * tracker) / sinusoid), changes, clouds: Number(arena === "clouds"), pace };
  }

  /** Opens what the figure has been asked to show, if that is new. */
  follow(): void {
    const { wanted } = this.context.chase;
    if (wanted === this.opened) return;
    this.opened = wanted;
    if (!wanted) return this.setPlaying(false);
    let script = freshScript("optimum");
    try {
      script = readScript(wanted.source);
    } catch (error) {
      this.context.lab.failed.emit(asError(error));
    }
    // A student may skip to the answer.
    if (typeof wanted.source !== "string") script.played = LESSON_READINGS;
    this.#open(script, !!wanted.play);
  }

  restart(arena: Arena = this.script.arena): void {
    this.#open(freshScript(arena), true);
  }

  play(): void {
    this.setPlaying(true);
  }

  pause(): void {
    this.setPlaying(false);
  }

  setPlaying(playing: boolean): void {
    this.playing = playing && this.script.at < MOST_READINGS;
    this.phase = 1;
    this.changed.emit();
    this.context.lab.changed.emit();
  }

  seek(reading: number): void {
    this.script.at = Math.min(Math.max(Math.round(reading), 0), this.script.played);
    this.#findPace();
    this.setPlaying(false);
    this.redraw();
  }

  /** Takes the optimum to some parts of the ranges. It then stops moving by itself. */
  drag(parts: number[]): void {
    if (this.script.arena !== "optimum") return;
    this.#pending = { to: spotAt(parts), pace: this.#pace ? 0 : undefined };
    if (!this.playing) this.setPlaying(true);
  }

  /** Moves it by some parts of the ranges, from where it was last sent. */
  nudge(by: number[]): void {
    const sent = this.#pending?.to ?? this.script.moves.get(Math.floor((this.script.at - 1) / TURN))?.to;
    this.drag((sent?.map((place) => place / (PLACES - 1)) ?? this.#parts).map((part, i) => part + (by[i] ?? 0)));
  }

  setPace(pace: number): void {
    const setsOut = pace && !this.#pace && this.script.arena === "optimum";
    const to: Spot | undefined = setsOut ? spotAt(this.#parts, GLIDE_MARGIN) : undefined;
    this.#pending = pace === this.#pace ? undefined : { pace, to };
    this.changed.emit();
  }

  /** Lets time pass. A slow machine plays more slowly, and skips nothing. */
  tick(seconds: number): void {
    if (!this.playing) return;
    const phase = this.phase + seconds * READINGS_A_SECOND;
    this.phase = Math.min(phase, 1);
    if (phase < 1 || this.#work) return;
    this.phase = Math.min(phase - 1, 0.5);
    this.#step();
  }

  /** Asks for the picture again. At most one is under way. */
  redraw(): void {
    this.#stale = true;
    this.#work ??= this.#catchUp()
      .catch((error: unknown) => {
        this.#known = 0;
        this.setPlaying(false);
        this.context.lab.failed.emit(asError(error));
      })
      .finally(() => {
        this.#work = undefined;
        if (this.#stale) this.redraw();
        else if (!this.playing) this.context.lab.changed.emit();
      });
  }

  async settled(): Promise<void> {
    while (this.#work && !this.playing) await this.#work;
    await this.#work;
  }

  get #parts(): number[] {
    return this.shown ? partsOf(this.shown.optimum) : [0.5, 0.5];
  }

  #open(script: Script, play: boolean): void {
    [this.script, this.shown, this.#known] = [script, undefined, 0];
    this.#findPace();
    this.setPlaying(play);
    this.redraw();
  }

  #findPace(): void {
    const { moves, pace, at } = this.script;
    this.#pace = [...moves].findLast(([turn, move]) => turn * TURN < at && move.pace !== undefined)?.[1].pace ?? pace;
    this.#pending = undefined;
  }

  #step(): void {
    const { script } = this;
    if (script.at % TURN === 0) {
      const turn = script.at / TURN;
      if (this.#pending) {
        if (script.at < script.played || script.moves.has(turn)) this.#branch(turn);
        script.moves.set(turn, this.#pending);
      }
      this.#pending = undefined;
      this.#pace = script.moves.get(turn)?.pace ?? this.#pace;
    }
    script.played = Math.max(script.played, ++script.at);
    if (script.at === MOST_READINGS || (script.at === LESSON_READINGS && this.context.lesson)) this.setPlaying(false);
    else if (script.at % KEPT_EVERY === 0) this.context.lab.changed.emit();
    this.redraw();
  }

  /** A move in the past drops what came after it. A run cannot go back, so the engine must then take it again up to there. */
  #branch(turn: number): void {
    const { script } = this;
    for (const later of script.moves.keys()) if (later >= turn) script.moves.delete(later);
    script.played = script.at;
    if (this.#known > script.at) this.#known = 0;
  }

  async #catchUp(): Promise<void> {
    for (let losses = 0; this.opened && (this.#stale || this.#known < this.script.at); ) {
      this.#stale = false;
      const [{ script }, known] = [this, this.#known];
      const reading = Math.min(script.at, known + STRIDE);
      const steps = Array.from({ length: Math.max(reading - known, 0) }, (_, i) => changesAfter(script, known + i));
      const { view, svg } = this.canvas.request();
      try {
        const reply = await this.engine.call("chase", { scenario: scenarioOf(script), known, steps, view: { ...view, reading }, svg });
        if (script !== this.script) continue;
        [this.#known, this.shown] = [known + steps.length, reply];
        await this.canvas.show(reply);
        this.changed.emit();
      } catch (error) {
        if (!(error instanceof EngineLost) || losses++) throw error;
        [this.#known, this.#stale] = [0, true];
      }
    }
    this.#stale = false;
  }
}
