import type { Scenario } from "../../formats";
import type { ChaseVisit } from "../chase/visit";
import { merged } from "../edits";
import type { Lab } from "../lab";
import { defaultView } from "../view";
import type { Game } from "./game";
import { type Lesson, type Outcome, judge } from "./lesson";

/** A student's way through the open lesson: a prediction, things tried, and the answer. */
export class Attempt {
  /** The choice made, from 1, or 0 before any. */
  prediction = 0;
  /** The student has predicted and is trying things, so the lesson's scene may fold away. */
  trying = false;
  #followed?: Lesson;

  constructor(
    private readonly lab: Pick<Lab, "run" | "player" | "open" | "framing" | "changed">,
    private readonly game: Pick<Game, "on" | "over" | "state">,
    private readonly chase: Pick<ChaseVisit, "current" | "show">,
    private readonly lesson: () => Lesson | undefined,
  ) {
    lab.player.completed.listen((update) => update === this.#stop && lab.player.pause());
  }

  /** What happened, once there is a prediction and the run has been seen. */
  get outcome(): Outcome | undefined {
    const { run, player } = this.lab;
    const lesson = this.lesson();
    const chased = lesson?.chase ? this.chase.current?.facts : undefined;
    const finished = lesson?.chase ? chased : this.game.on ? this.game.over : player.atEnd || (player.position === this.#stop && player.phase === 1);
    return lesson && this.prediction && run && finished ? judge(lesson, run, this.game.state, chased) : undefined;
  }

  /** Whether the prediction was right, if the outcome decides that. */
  verdict(outcome: Outcome | undefined): string {
    const right = outcome?.confirms;
    return right ? (right === this.prediction ? "You predicted it." : `The answer is “${this.lesson()?.choices[right - 1]}”.`) : "";
  }

  /** Starts afresh on every new lesson. */
  follow(): void {
    if (this.lesson() === this.#followed) return;
    this.#followed = this.lesson();
    this.prediction = 0;
    this.trying = false;
  }

  predict(choice: number, final = true): void {
    this.prediction = choice;
    this.fold(final);
  }

  fold(trying: boolean): void {
    this.trying = trying;
    this.lab.changed.emit();
  }

  /** Lays a change over the lesson's scenario, and plays it. */
  async tryOut(change: Scenario): Promise<Error | undefined> {
    this.fold(true);
    if (this.lesson()?.chase) return void this.chase.show(merged(this.lesson()?.scenario ?? {}, change), true);
    const { scenario = {}, view = defaultView } = this.lesson() ?? {};
    return (await this.lab.open(merged(scenario, change), { arrive: this.lab.framing(view) })) ?? void this.lab.player.play();
  }

  /** The update at which the lesson stops to answer, before the run has ended. */
  get #stop(): number {
    return (this.lesson()?.stopWhenFalse && this.lab.run?.updates.find(({ audit }) => audit?.falseCertificate)?.update) || Infinity;
  }
}
