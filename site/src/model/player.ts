import type { Run } from "./runner";
import { Signal } from "./signal";

/** How the update on show is timed. The scene's composer decides it. */
export interface Timing {
  update: number;
  seconds: number;
  /** The phase at which each hold ends. */
  holdEnds: number[];
}

/** The screen's animation frames. A request's ID is never 0. */
export interface Frames {
  request(draw: (milliseconds: number) => void): number;
  cancel(id: number): void;
}

/** The playback clock. It only chooses what to show: no number of a run depends on it. */
export class Player {
  /** The position, or whether it plays, changed. */
  readonly moved = new Signal();
  readonly ticked = new Signal();
  /** An update was played or stepped to its end. */
  readonly completed = new Signal<number>();
  /** The update on show; 0 is the start. */
  position = 0;
  /** How far that update has been played, from 0 to 1. */
  phase = 1;
  speed = 1;
  playing = false;
  timing?: Timing;
  /** Seconds to stay on an update once it has been played, so that its sentence can be read. */
  dwell: (update: number) => number = () => 0;
  #dwelt = 0;
  readonly #suspendedBy = new Set<unknown>();
  /** An update that was sought before it had been computed. */
  #awaited?: number;
  #frame = 0;
  #lastTime?: number;

  constructor(
    private readonly run: () => Run | undefined,
    private readonly frames: Frames,
  ) {}

  get last(): number {
    return this.run()?.updates.length ?? 0;
  }

  get atEnd(): boolean {
    return !!this.run()?.end && this.position >= this.last && this.phase === 1;
  }

  /** Standing between two updates, where the next one's events already show. */
  get resting(): boolean {
    return this.phase === 1 && (!this.playing || this.#suspendedBy.size > 0);
  }

  play(): void {
    if (this.atEnd) this.position = 0;
    this.playing = true;
    this.#changed();
  }

  pause(): void {
    this.playing = false;
    this.finishUpdate();
  }

  seek(update: number): void {
    this.position = Math.min(Math.max(Math.round(update), 0), this.last);
    this.phase = 1;
    this.#dwelt = 0;
    this.#awaited = update > this.last && !this.run()?.end ? update : undefined;
    this.#changed();
  }

  /** Completes a seek that had to wait for the run. */
  catchUp(): void {
    if (this.#awaited !== undefined && (this.run()?.end || this.last >= this.#awaited)) this.seek(this.#awaited);
  }

  /** Plays the next update, then stands still. */
  playOne(): void {
    this.pause();
    if (this.position < this.last) this.#begin();
  }

  finishUpdate(): void {
    const unfinished = this.phase < 1;
    this.#awaited = undefined;
    this.phase = 1;
    if (unfinished) this.completed.emit(this.position);
    this.#changed();
  }

  /** Stops the clock for a reason, such as a drag, or lets that reason go. */
  suspend(reason: unknown, suspended: boolean): void {
    if (suspended === this.#suspendedBy.has(reason)) return;
    if (suspended) this.#suspendedBy.add(reason);
    else this.#suspendedBy.delete(reason);
    this.#changed();
  }

  #begin(): void {
    this.position++;
    this.phase = this.#dwelt = 0;
    this.#changed();
  }

  #changed(): void {
    const running = (this.playing || this.phase < 1) && this.#suspendedBy.size === 0;
    if (running) this.#frame ||= this.frames.request(this.#tick);
    else {
      this.frames.cancel(this.#frame);
      this.#frame = 0;
      this.#lastTime = undefined;
    }
    this.moved.emit();
  }

  readonly #tick = (time: number): void => {
    // A long gap, as in a background tab, must not skip what happened meanwhile.
    const seconds = Math.min(time - (this.#lastTime ?? time), 250) / 1000;
    this.#lastTime = time;
    this.#frame = this.frames.request(this.#tick);
    if (this.phase === 1) {
      this.#dwelt += seconds * this.speed;
      if (this.#dwelt < this.dwell(this.position)) return;
      if (this.position < this.last) this.#begin();
      else if (this.atEnd) this.pause();
    } else if (this.timing?.update === this.position) {
      const phase = this.phase + (seconds * this.speed) / this.timing.seconds;
      if (phase < 1) this.phase = phase;
      else this.finishUpdate();
      this.ticked.emit();
    }
  };
}
