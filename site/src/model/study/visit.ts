import type { Scenario } from "../../formats";
import type { Lab } from "../lab";

/** Whether a figure shows a study or the laboratory, and the way between them. All else of a study comes with the extras. */
export class StudyVisit {
  /** The study, as its attribute spells it. It is kept while the laboratory is on show. */
  source = "";
  /** The scenario of the study that was left for one of its runs. */
  left?: Scenario;
  #wanted = false;

  constructor(private readonly lab: Pick<Lab, "player" | "changed" | "draft" | "isExperiment" | "open">) {
    // An experiment has no truth to study.
    lab.changed.listen(() => lab.isExperiment && (this.#wanted || this.left) && this.show());
  }

  get active(): boolean {
    return this.#wanted;
  }

  /** Shows this study, or with none the laboratory. */
  show(source?: string): void {
    this.source = source ?? this.source;
    this.left = undefined;
    this.#wanted = source !== undefined;
    this.lab.player.suspend(this, this.#wanted);
    this.lab.changed.emit();
  }

  /** Goes from the laboratory to the last study, or from there to the laboratory. */
  async toggle(): Promise<void> {
    const { left, lab } = this;
    lab.player.pause();
    const error = left && (await lab.open(left));
    if (error) throw error;
    this.show(this.active ? undefined : this.source);
  }

  /** Opens one of the study's runs, at its end, where the score has the study's numbers. */
  async descend(run: Scenario): Promise<void> {
    const { draft } = this.lab;
    this.show();
    this.left = draft;
    const error = await this.lab.open(run, { position: Infinity });
    if (!error) return;
    this.show(this.source);
    throw error;
  }
}
