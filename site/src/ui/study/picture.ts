import type { Rect } from "../../calls";
import { Cancelled } from "../../model/session";
import { asError } from "../../model/signal";
import type { Slice } from "../../model/slice";
import type { Study } from "../../model/study/study";
import { Surface } from "../widgets/surface";

export type Needs = Slice<"changed" | "failed", "theme">;

/** Keeps the study and the run that is pointed at drawn behind their slots. */
export class StudyPicture {
  readonly surface: Surface;
  #onScreen = false;
  #shown: unknown[] = [];
  #work?: Promise<void>;

  constructor(
    private readonly context: Needs,
    private readonly study: Study,
    private readonly frame: HTMLElement,
  ) {
    this.surface = new Surface(frame, () => this.refresh(), (error) => context.lab.failed.emit(error));
  }

  /** The study's own box. */
  get box(): Rect | undefined {
    return this.surface.slots[0]?.box;
  }

  setOnScreen(onScreen: boolean): void {
    if (!(this.#onScreen = onScreen)) this.surface.closeStage();
  }

  /** At most one scene is under way; what changes meanwhile is drawn next. */
  refresh(): void {
    const { study, surface, context } = this;
    if (!this.frame.clientWidth) return;
    const sheet = study.survey.shown;
    // Starting a stage would take a core from the first runs.
    surface.measure(this.#onScreen && !!study.drawn);
    const { box } = this;
    if (this.#work || !sheet || !box) return;
    const request = { view: { box, theme: context.theme }, slots: surface.slots.slice(1), svg: surface.onStage ? undefined : surface.size };
    const wanted = [sheet, sheet.results.length, JSON.stringify([request, study.pointer, study.plan?.measure])];
    if (wanted.every((part, i) => part === this.#shown[i])) return;
    this.#shown = wanted;
    this.#work = study
      .draw(request)
      .then(async (reply) => {
        if (reply?.pointed?.unfinished) this.#shown = [];
        if (reply) await surface.show(reply, 1);
      })
      .catch((error: unknown) => void (error instanceof Cancelled || context.lab.failed.emit(asError(error))))
      .finally(() => {
        this.#work = undefined;
        context.lab.changed.emit();
      });
  }

  /** Resolves once a scene has been drawn with the pointer where it is now. */
  async caughtUp(): Promise<void> {
    await this.#work;
    this.refresh();
    await this.#work;
  }

  async settled(): Promise<void> {
    for (let turn = 0; turn < 2; turn++) {
      for (this.refresh(); this.#work; this.refresh()) await this.#work;
      await this.surface.started();
    }
  }
}
