import type { Slot } from "../../calls";
import { asError } from "../../model/signal";
import { Stage, canStartStage } from "../../runtime/stage";
import { h } from "./dom";
import { parseSvg } from "./svg";

/** After this many lost stages the SVG stays. */
const MOST_FAILURES = 3;

/**
 * Shows scenes behind a frame's empty slots: with the Ebitengine stage where it can, and with SVG
 * while that loads, without WebGL2, and off screen.
 */
export class Surface {
  readonly node = h("div", { class: "picture", "aria-hidden": "true" });
  readonly standIn = h("div", { class: "stand-in" });
  slots: Slot[] = [];
  size = { width: 0, height: 0 };
  /** The stage takes scenes, so no SVG is needed. */
  onStage = false;
  #stage?: Stage;
  #failures = 0;

  /** `changed` asks for the scene again, when a stage has come or gone. */
  constructor(
    private readonly frame: HTMLElement,
    private readonly changed: () => void,
    private readonly failed: (error: Error) => void,
  ) {
    this.node.append(this.standIn);
  }

  /** Takes the boxes from the page's layout, and has a stage to suit them if one is wanted. */
  measure(wantsStage: boolean): void {
    const { clientWidth: width, clientHeight: height } = this.frame;
    const frame = this.frame.getBoundingClientRect();
    const zoom = frame.width / width; // a slide deck scales its slides
    this.size = { width, height };
    this.slots = [...this.frame.querySelectorAll<HTMLElement>("[data-figure]")]
      .filter((slot) => slot.offsetWidth > 0 && slot.offsetHeight > 0)
      .map((slot) => {
        const { left, top } = slot.getBoundingClientRect();
        const box = { x: Math.round((left - frame.left) / zoom), y: Math.round((top - frame.top) / zoom), w: slot.offsetWidth - 1, h: slot.offsetHeight - 1 };
        return { name: slot.dataset.figure ?? "", box };
      });
    // Ebitengine reads the pixel ratio once, so zooming or a move to a projector needs a new stage.
    const sharpness = Math.min(Math.max(Math.round(4 * zoom) / 4, 1), 3);
    if (this.#stage && (this.#stage.ratio !== devicePixelRatio || this.#stage.sharpness !== sharpness)) this.closeStage();
    if (wantsStage && this.slots.length && this.#failures < MOST_FAILURES && !this.#stage && canStartStage()) this.#openStage(sharpness);
    this.#stage?.resize(width, height);
  }

  /** Resolves once a stage that is starting has started, or has failed to. */
  async started(): Promise<void> {
    await this.#stage?.started.catch(() => undefined);
  }

  seek(phase: number): void {
    if (this.onStage) this.#stage?.seek(phase);
  }

  async show({ bytes, svg }: { bytes?: Uint8Array<ArrayBuffer>; svg?: string }, phase: number): Promise<void> {
    if (svg) this.standIn.replaceChildren(parseSvg(svg));
    else if (bytes && this.onStage) {
      await this.#stage?.show(bytes, phase);
      if (this.onStage) this.standIn.replaceChildren();
    }
    this.frame.classList.add("drawn");
  }

  closeStage(): void {
    this.#stage?.close();
    this.#stage = undefined;
    this.onStage = false;
  }

  #openStage(sharpness: number): void {
    const lost = () => {
      if (this.#stage !== stage) return;
      this.#failures++;
      this.closeStage();
      this.changed();
    };
    const stage = (this.#stage = new Stage(this.node, sharpness, lost));
    stage.started.then(
      () => {
        if (this.#stage !== stage) return;
        this.onStage = true;
        this.changed();
      },
      (error: unknown) => {
        this.#failures = MOST_FAILURES;
        lost();
        this.failed(new Error(`${asError(error).message}. The figures are drawn more simply.`));
      },
    );
  }
}
