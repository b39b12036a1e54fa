import { address, isInlined, loadBytes, loadModule } from "./assets";
import type { FromStage, Handover, ToStage } from "./stage-frame";

/** Browsers allow as few as 8 WebGL contexts, and the host page may want some. */
const MOST_STAGES = 4;
const live = new Set<Stage>();

let webGL2: boolean | undefined;

export function canStartStage(): boolean {
  if (webGL2 === undefined) {
    const context = document.createElement("canvas").getContext("webgl2");
    context?.getExtension("WEBGL_lose_context")?.loseContext();
    webGL2 = !!context;
  }
  return webGL2 && live.size < MOST_STAGES;
}

/** Ebitengine in a frame of its own, which takes no input and holds nothing that matters. */
export class Stage {
  readonly ratio = devicePixelRatio;
  /** Resolves once the stage takes scenes. */
  readonly started: Promise<void>;
  readonly #frame = document.createElement("iframe");
  readonly #channel = new MessageChannel();
  #waiting: (() => void)[] = [];
  #phase?: number;

  /** Sharpness is the factor by which an ancestor's transform enlarges the stage. */
  constructor(
    parent: HTMLElement,
    readonly sharpness: number,
    onFailure: (reason: string) => void,
  ) {
    live.add(this);
    Object.assign(this.#frame, { title: "Drawing surface", tabIndex: -1, inert: true, ariaHidden: "true" });
    this.#channel.port1.onmessage = ({ data }: MessageEvent<FromStage>) => {
      if (data !== "drawn") return onFailure(data.failed);
      this.#frame.classList.add("drawn");
      this.#release();
    };
    this.started = this.#start(parent, onFailure);
  }

  async #start(parent: HTMLElement, onFailure: (reason: string) => void): Promise<void> {
    // In a sandbox the frame has an origin of its own, which a compiled module cannot enter.
    const code = await (window.origin === "null" ? loadBytes : loadModule)("stage.wasm.gz");
    const script = isInlined("stage.js")
      ? `<script>${new TextDecoder().decode(await loadBytes("stage.js"))}</script>`
      : `<script src="${address("stage.js").replaceAll('"', "%22")}"></script>`;
    if (!live.has(this)) return;
    await new Promise<void>((resolve) => {
      this.#waiting.push(resolve);
      this.#frame.onload = () => this.#release();
      this.#frame.srcdoc = `<!doctype html><html lang="en"><meta charset="utf-8"><title>Stage</title><body>${script}`;
      parent.append(this.#frame);
    });
    this.#frame.onload = () => onFailure("the stage was reloaded");
    this.#frame.contentWindow?.postMessage({ code, sharpness: this.sharpness } satisfies Handover, "*", [this.#channel.port2]);
  }

  /** Covers at least this size, with a whole number of device pixels so that nothing is resampled. */
  resize(width: number, height: number): void {
    const whole = (least: number) => {
      for (let size = Math.ceil(least); size < least + 20; size++) if ((size * this.ratio * this.sharpness) % 1 < 0.01) return size;
      return Math.ceil(least);
    };
    Object.assign(this.#frame.style, { width: `${whole(width)}px`, height: `${whole(height)}px` });
  }

  /** Resolves once the scene is on the screen, or the stage is closed. */
  show(scene: Uint8Array<ArrayBuffer>, phase: number): Promise<void> {
    this.#phase = phase;
    this.#channel.port1.postMessage({ scene, phase } satisfies ToStage, [scene.buffer]);
    return live.has(this) ? new Promise((resolve) => this.#waiting.push(resolve)) : Promise.resolve();
  }

  seek(phase: number): void {
    if (phase !== this.#phase) this.#channel.port1.postMessage({ phase } satisfies ToStage);
    this.#phase = phase;
  }

  close(): void {
    live.delete(this);
    this.#channel.port1.close();
    this.#frame.remove();
    this.#release();
  }

  #release(): void {
    for (const resolve of this.#waiting.splice(0)) resolve();
  }
}
