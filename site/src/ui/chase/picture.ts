import type { Canvas, Chase } from "../../model/chase/chase";
import type { Slice } from "../../model/slice";
import { changeDetector } from "../widgets/dom";
import { Surface } from "../widgets/surface";

export type Needs = Slice<"failed", "theme">;

const NOWHERE = { x: 0, y: 0, w: 0, h: 0 };

/** Keeps a chase drawn behind its slots, and runs its clock while it plays in sight. */
export class ChasePicture implements Canvas {
  readonly surface: Surface;
  #onScreen = false;
  #frame = 0;
  #lastTime?: number;
  readonly #lookChanged = changeDetector();

  constructor(
    private readonly context: Needs,
    private readonly chase: Chase,
    private readonly frame: HTMLElement,
  ) {
    this.surface = new Surface(frame, () => this.refresh(), (error) => context.lab.failed.emit(error));
    chase.canvas = this;
    chase.changed.listen(() => this.#wind());
  }

  box(name: string): typeof NOWHERE {
    return this.surface.slots.find((slot) => slot.name === name)?.box ?? NOWHERE;
  }

  request(): ReturnType<Canvas["request"]> {
    const { onStage, size } = this.surface;
    return { view: { theme: this.context.theme, arena: this.box("arena"), gaps: this.box("gaps") }, svg: onStage ? undefined : size };
  }

  show(reply: Parameters<Canvas["show"]>[0]): Promise<void> {
    return this.surface.show(reply, this.chase.phase);
  }

  setOnScreen(onScreen: boolean): void {
    if (!(this.#onScreen = onScreen)) this.surface.closeStage();
    this.#wind();
  }

  /** Follows the layout and the theme. */
  refresh(): void {
    if (!this.frame.clientWidth) return;
    this.surface.measure(this.#onScreen);
    if (this.#lookChanged(JSON.stringify(this.request()))) this.chase.redraw();
  }

  #wind(): void {
    if (this.chase.playing && this.#onScreen) return void (this.#frame ||= requestAnimationFrame(this.#tick));
    cancelAnimationFrame(this.#frame);
    [this.#frame, this.#lastTime] = [0, undefined];
    this.surface.seek(1);
  }

  readonly #tick = (time: number): void => {
    const { chase } = this;
    this.#frame = requestAnimationFrame(this.#tick);
    chase.tick((time - (this.#lastTime ?? time)) / 1000);
    this.#lastTime = chase.playing ? time : undefined;
    // Until the next scene has come, the last one stays at its end.
    this.surface.seek(chase.shown?.reading === chase.script.at ? chase.phase : 1);
  };
}
