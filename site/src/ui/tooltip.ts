import type { Context } from "./context";
import { button, h } from "./dom";
import type { Point } from "./map-geometry";
import type { Picture } from "./picture";

interface Picked extends Point {
  lines: string[];
  sample?: number;
  trial?: number;
}

/** Gives the numbers of the sample or step under the pointer. Pinned to a sample, it offers to spoil it. */
export class Tooltip {
  readonly node = h("div", { class: "tooltip", role: "status", hidden: true });
  #pinned = false;
  #next?: Point;
  #asking = false;

  constructor(
    private readonly context: Context,
    private readonly picture: Picture,
    private readonly board: HTMLElement,
  ) {}

  /** Follows a moving pointer, with one question to the engine at a time. */
  async hover(point: Point | undefined): Promise<void> {
    if (this.#pinned) return;
    this.#next = point;
    if (!point) return this.close();
    if (this.#asking) return;
    this.#asking = true;
    const picked = await this.#pick(point, 9);
    this.#asking = false;
    if (this.#next !== point) return this.hover(this.#next);
    if (!this.#pinned) this.#show(picked);
  }

  /** Pins it to what lies under a click. Returns whether the click is used up. */
  async pin(point: Point, radius: number): Promise<boolean> {
    const wasPinned = this.#pinned;
    const picked = await this.#pick(point, radius);
    this.#pinned = !!picked;
    this.#show(picked);
    return wasPinned || !!picked;
  }

  close(): void {
    this.#pinned = false;
    this.#show(undefined);
  }

  async #pick(point: Point, radius: number): Promise<Picked | undefined> {
    const { run, session } = this.context.lab;
    return (run && (await session.runner.call<Picked | null>("pick", { ...point, radius }).catch(() => null))) ?? undefined;
  }

  #show(picked: Picked | undefined): void {
    const { node, board, picture } = this;
    if (node.matches(":focus-within")) board.querySelector<HTMLElement>(".map-surface")?.focus({ preventScroll: true });
    node.hidden = !picked;
    node.classList.toggle("pinned", this.#pinned);
    if (picture.trial !== (picked?.trial ?? 0)) {
      picture.trial = picked?.trial ?? 0;
      picture.refresh();
    }
    if (!picked) return;
    node.replaceChildren(...picked.lines.map((line, i) => h(i ? "div" : "strong", {}, line)), ...this.#actions(picked));
    const left = Math.min(Math.max(picked.x - node.offsetWidth / 2, 0), board.clientWidth - node.offsetWidth);
    const above = picked.y - node.offsetHeight - 14;
    // A trial's worst function is drawn above it, and must stay in sight.
    const top = above >= 0 && !picked.trial ? above : Math.min(picked.y + 14, board.clientHeight - node.offsetHeight);
    Object.assign(node.style, { left: `${left}px`, top: `${top}px` });
  }

  #actions({ sample }: Picked): HTMLElement[] {
    const { lab, controls } = this.context;
    if (!this.#pinned || !sample || !controls.has("measure") || lab.isExperiment) return [];
    const action = (label: string, act: () => Promise<unknown>) =>
      button(label, () => {
        this.close();
        lab.report(act());
      });
    return [h("div", { class: "row" }, action("Delete", () => lab.perturb({ delete: sample })), action("Corrupt", () => lab.corrupt(sample)))];
  }
}
