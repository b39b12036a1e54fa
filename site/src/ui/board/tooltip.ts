import type { Picked } from "../../calls";
import type { Slice } from "../../model/slice";
import { meaningIn } from "../../model/words/glossary";
import { button, h } from "../widgets/dom";
import { definition } from "../widgets/terms";
import { type Point, inputsAt, within } from "./map-geometry";
import type { Picture } from "./picture";

type Needs = Slice<"runner" | "run" | "isExperiment" | "corrupt" | "perturb" | "preparing" | "report", "controls">;

/** Gives the numbers of the sample or step under the pointer, or the meaning of a label's symbol. Pinned to a sample, it offers to repeat or spoil it. */
export class Tooltip {
  readonly node = h("div", { class: "tooltip", role: "status", hidden: true });
  #pinned = false;
  #next?: Point;
  #asking = false;

  constructor(
    private readonly context: Needs,
    private readonly picture: Picture,
    private readonly board: HTMLElement,
  ) {}

  /** Follows a moving pointer, with one question to the engine at a time. */
  async hover(point: Point | undefined): Promise<void> {
    if (this.#pinned) return;
    if (!point) return this.close();
    this.#next = point;
    if (this.#asking) return;
    this.#asking = true;
    const picked = await this.#pick(point, 9);
    this.#asking = false;
    if (this.#next !== point) return this.hover(this.#next);
    if (!this.#pinned) this.#show(picked, point);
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
    // An answer that is still to come must not open it again.
    this.#next = undefined;
    this.#show(undefined);
  }

  async #pick(point: Point, radius: number): Promise<Picked | undefined> {
    const { lab } = this.context;
    const picked = lab.run && (await lab.preparing(lab.runner.call("pick", { x: point.x, y: point.y, radius })).catch(() => null));
    return picked && (picked.lines?.length || meaningIn(picked.label ?? "")) ? picked : undefined;
  }

  /** The inputs under a pixel of the map. */
  #inputsUnder(point: Point): number[] | undefined {
    const { map } = this.picture;
    const nearest = map && within(map, point);
    return map && nearest?.x === point.x && nearest.y === point.y ? inputsAt(map, point, map.slice) : undefined;
  }

  #show(picked: Picked | undefined, pointer?: Point): void {
    const { node, board, picture } = this;
    if (node.matches(":focus-within")) board.querySelector<HTMLElement>(".map-surface")?.focus({ preventScroll: true });
    node.hidden = !picked;
    node.classList.toggle("pinned", this.#pinned);
    const pointed = { trial: picked?.trial ?? 0, point: pointer && !picked ? this.#inputsUnder(pointer) : undefined };
    if (picture.trial !== pointed.trial || picture.point !== pointed.point) {
      Object.assign(picture, pointed);
      picture.refresh();
    }
    if (!picked) return;
    const meaning = meaningIn(picked.label ?? "");
    node.classList.toggle("definition", !!meaning);
    node.replaceChildren(...(meaning ? definition(meaning) : picked.lines.map((line, i) => h(i ? "div" : "strong", {}, line))), ...this.#actions(picked));
    const left = Math.min(Math.max(picked.x - node.offsetWidth / 2, 0), board.clientWidth - node.offsetWidth);
    const above = picked.y - node.offsetHeight - 14;
    // A trial's worst function is drawn above it, and must stay in sight.
    const top = above >= 0 && !picked.trial ? above : Math.min(picked.y + 14, board.clientHeight - node.offsetHeight);
    Object.assign(node.style, { left: `${left}px`, top: `${top}px` });
  }

  async #measureAgain(id: number): Promise<Error | undefined> {
    const { lab } = this.context;
    const taken = lab.run?.updates.flatMap(({ extra = [], samples = [] }) => [...extra, ...samples]).concat(lab.run.end?.extra ?? []);
    const sample = lab.run?.scenario.data[id - 1] ?? taken?.find((one) => one.id === id);
    return sample && lab.perturb({ measure: sample.theta });
  }

  #actions({ sample }: Picked): HTMLElement[] {
    const { lab, controls } = this.context;
    if (!this.#pinned || !sample || !controls.has("measure") || lab.isExperiment) return [];
    const action = (label: string, act: () => Promise<unknown>) =>
      button(label, () => {
        this.close();
        lab.report(act());
      });
    return [h("div", { class: "row" }, action("Measure again", () => this.#measureAgain(sample)), action("Delete", () => lab.perturb({ delete: sample })), action("Corrupt", () => lab.corrupt(sample)))];
  }
}
