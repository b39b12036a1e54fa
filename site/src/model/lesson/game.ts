// "You be the controller": the student clicks, and the engine says whether that was a free move or a measurement.
import type { GameReply } from "../../calls";
import type { Lab } from "../lab";
import { counted } from "../words/numbers";
import { amount } from "../words/wording";
import type { Lesson } from "./lesson";

/** A reading within this part of each input's range counts as one where the student stands. A finger does no better. */
const NEAR = 0.02;

/** The hidden plant is the run's scenario, so a link carries it. The clicks stay here, so a link carries none. */
export class Game {
  /** What the engine made of the clicks so far. */
  state?: GameReply;
  #gaveUp = false;
  #turns: Promise<unknown> = Promise.resolve();
  #draft: unknown;

  constructor(
    private readonly lab: Pick<Lab, "run" | "draft" | "runner" | "open" | "report" | "changed" | "withinLimits">,
    private readonly lesson: () => Lesson | undefined,
  ) {}

  get on(): boolean {
    return !!this.lesson()?.game;
  }

  /** Whether plants are dealt at random, as the lesson brings none. */
  get deals(): boolean {
    return this.on && Object.keys(this.lesson()?.scenario ?? {}).length === 0;
  }

  get over(): boolean {
    return this.on && (this.#gaveUp || !!this.state?.arrived);
  }

  get clicks(): number[][] {
    return this.state?.turns.map(({ theta }) => theta) ?? [];
  }

  /** Starts afresh on every new plant, and hides one where a link has not brought it. */
  follow(): void {
    const draft = this.on ? this.lab.run?.draft : undefined;
    if (draft === this.#draft) return;
    this.#draft = draft;
    this.state = undefined;
    this.#gaveUp = false;
    if (draft) return this.deals && draft === this.lesson()?.scenario ? this.deal() : this.#inTurn(() => []);
  }

  /** Plays these clicks again, on the plant that is on show. */
  resume(clicks: number[][], gaveUp: boolean): void {
    this.follow();
    if (!this.on) return;
    this.#gaveUp = gaveUp;
    this.#inTurn(() => clicks);
  }

  deal(): void {
    const { lab } = this;
    const { draft } = lab;
    const seed = Math.floor(Math.random() * 1e6);
    lab.report(lab.runner.call("hiddenPlant", { seed }).then(({ scenario }) => (this.on && lab.draft === draft ? lab.open(scenario) : undefined)));
  }

  click(theta: number[]): void {
    this.#inTurn(() => (this.state && !this.over ? [...this.clicks, this.lab.withinLimits(theta)] : undefined));
  }

  giveUp(): void {
    this.#gaveUp = true;
    this.lab.changed.emit();
  }

  /** What the last click did, and what the next can do. */
  describe(petal: boolean): string {
    const { state } = this;
    if (!state) return "Hiding a plant…";
    if (state.arrived) return `You are within ${amount(state.tolerance, {}, 2)} of the best, after ${counted(state.measurements, "measurement")}. Here is the truth.`;
    if (this.over) return `You stopped ${amount(state.gap ?? NaN, {}, 2)} short of the best. Here is the truth.`;
    const last = state.turns.at(-1);
    const done = !last ? `The start has been measured for you. Get within ${amount(state.tolerance, {}, 2)} of the best.` : last.free ? "A free move: it was proved to be better." : `That cost a measurement, which read ${amount(last.y ?? NaN, {})}.`;
    if (petal) return `${done} Click in the blue petal to move for free, or elsewhere to measure.`;
    return `${done} Nothing is provably better yet${this.#measuredHere(state) ? ": click to measure." : ". Measure where you stand: other readings need one there to be compared with."}`;
  }

  /** A free move brings no reading, so the cost there is known only loosely. */
  #measuredHere({ turns, theta }: GameReply): boolean {
    const { plant, scenario } = this.lab.run ?? {};
    const { lower, upper, start } = scenario?.controller ?? {};
    const near = (value: number, i: number) => {
      const [from = -5, to = 5] = plant?.view?.[i] ?? [lower?.[i], upper?.[i]];
      return Math.abs(value - (theta[i] ?? NaN)) <= NEAR * (to - from);
    };
    return [start, ...turns.map((turn) => (turn.free ? undefined : turn.theta))].some((point) => point?.every(near));
  }

  /** Quick clicks wait for each other, as each builds on the one before. */
  #inTurn(next: () => number[][] | undefined): void {
    const { lab } = this;
    const draft = this.#draft;
    const play = async () => {
      const clicks = draft === this.#draft && next();
      if (!clicks || !lab.run) return;
      const state = await lab.runner.ask(lab.run, "game", { clicks });
      if (draft === this.#draft) this.state = state;
      lab.changed.emit();
    };
    lab.report((this.#turns = this.#turns.then(play, play)));
  }
}
