import type { Scenario } from "../../formats";
import type { Lab } from "../lab";

/** What a lesson may say of a chase. */
export const chaseFacts = ["readings", "trackerLost", "sinusoidLost", "trackerShare", "changes", "clouds", "pace"] as const;
export type ChaseFacts = Record<(typeof chaseFacts)[number], number>;

/** A chase that is asked for: as its attribute spells it, or as a lesson's scenario. */
export interface Wanted {
  source: string | Scenario;
  play?: boolean;
}

type Clock = Pick<Lab["player"], "position" | "playing" | "play" | "pause" | "seek">;

/** Whether a figure shows a chase. All else of one comes with the extras. */
export class ChaseVisit {
  wanted?: Wanted;
  /** The chase itself, once it has come and has followed what is wanted. */
  current?: Clock & { readonly opened?: Wanted; readonly source: string; readonly facts?: ChaseFacts };
  /** It was opened while an experiment was still on show. */
  #overExperiment = false;

  constructor(private readonly lab: Pick<Lab, "player" | "changed" | "isExperiment">) {
    // A file of readings may be dropped on it.
    lab.changed.listen(() => lab.isExperiment && !this.#overExperiment && this.show());
  }

  get active(): boolean {
    return !!this.wanted;
  }

  /** What a script plays and seeks: the chase, or without one the laboratory. */
  get clock(): Clock {
    return (this.wanted && this.current) ?? this.lab.player;
  }

  /** The chase as it stands, for a link. */
  get source(): string | undefined {
    const { wanted, current } = this;
    return wanted && current?.opened === wanted ? current.source : typeof wanted?.source === "string" ? wanted.source : undefined;
  }

  /** Shows this chase, or with none the laboratory. */
  show(source?: Wanted["source"], play?: boolean): void {
    if (source === undefined && !this.wanted) return;
    this.wanted = source === undefined ? source : { source, play };
    this.#overExperiment = this.lab.isExperiment;
    this.lab.player.pause();
  }
}
