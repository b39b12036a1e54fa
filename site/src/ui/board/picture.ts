import type { Layout, MapLayout, SceneRequest, Slot } from "../../calls";
import type { Run } from "../../model/runner";
import { Cancelled } from "../../model/session";
import { Signal, asError } from "../../model/signal";
import type { Slice } from "../../model/slice";
import type { Extent, FigureName } from "../../model/view";
import { Stage, canStartStage } from "../../runtime/stage";
import { reducedMotion } from "../../runtime/surroundings";
import { h } from "../widgets/dom";
import { parseSvg } from "../widgets/svg";

type Needs = Slice<"runner" | "player" | "failed" | "view" | "concealed" | "run", "introduction" | "game" | "theme">;

/** The part of an update in which a following view glides to it. */
const GLIDE = 0.25;
/** The stand-in is written anew for each frame, so an update has only this many. */
const SVG_FRAMES = 16;
/** After this many lost stages the SVG stays. */
const MOST_FAILURES = 3;

/**
 * Draws every figure of a board on one surface behind it: with the Ebitengine stage where it can,
 * and with SVG while that loads, without WebGL2, and off screen.
 */
export class Picture {
  readonly node = h("div", { class: "picture", "aria-hidden": "true" });
  /** A scene was composed, and `layout` and `map` are new. */
  readonly composed = new Signal();
  layout?: Layout;
  map?: MapLayout;
  /** The trial being pointed at, from 1. */
  trial = 0;
  /** The inputs being pointed at: the map shows whether a move there is proved, or what spoils it. */
  point?: number[];
  /** These hold the axes still during a drag. */
  frozenExtent?: Extent;
  frozenLimit?: { constraint: number; range: [number, number] };
  readonly #standIn = h("div", { class: "stand-in" });
  #slots: Slot[] = [];
  #size = { width: 0, height: 0 };
  #stage?: Stage;
  #stageReady = false;
  #failures = 0;
  #onScreen = false;
  #shown = "";
  #work?: Promise<void>;

  constructor(
    private readonly context: Needs,
    private readonly board: HTMLElement,
  ) {
    this.node.append(this.#standIn);
    context.lab.player.ticked.listen(() => this.#draw());
  }

  setOnScreen(onScreen: boolean): void {
    this.#onScreen = onScreen;
    if (onScreen) return this.refresh();
    this.#closeStage();
    if (this.#size.width && this.board.isConnected) this.#draw();
  }

  /** Takes the boxes from the page's layout, and redraws if anything changed. */
  refresh(): void {
    const { clientWidth: width, clientHeight: height } = this.board;
    if (!width || !this.#onScreen) return;
    const frame = this.board.getBoundingClientRect();
    const zoom = frame.width / width; // a slide deck scales its slides
    this.#size = { width, height };
    this.#slots = [...this.board.querySelectorAll<HTMLElement>("[data-figure]")]
      .filter((slot) => slot.offsetWidth > 0 && slot.offsetHeight > 0)
      .map((slot) => {
        const { left, top } = slot.getBoundingClientRect();
        const box = { x: Math.round((left - frame.left) / zoom), y: Math.round((top - frame.top) / zoom), w: slot.offsetWidth - 1, h: slot.offsetHeight - 1 };
        return { name: slot.dataset.figure as FigureName, box };
      });
    // Ebitengine reads the pixel ratio once, so zooming or a move to a projector needs a new stage.
    const sharpness = Math.min(Math.max(Math.round(4 * zoom) / 4, 1), 3);
    if (this.#stage && (this.#stage.ratio !== devicePixelRatio || this.#stage.sharpness !== sharpness)) this.#closeStage();
    // The engine is downloaded first, since with it the SVG stand-in is already live.
    const wanted = this.context.lab.run && this.#slots.length && this.#failures < MOST_FAILURES;
    if (wanted && !this.#stage && canStartStage()) this.#openStage(sharpness);
    this.#stage?.resize(width, height);
    this.#draw();
  }

  /** Resolves once the screen shows the present state, on the stage if one is starting. */
  async settled(): Promise<void> {
    this.refresh();
    await this.#stage?.started.catch(() => undefined);
    this.refresh();
    while (this.#work) await this.#work;
  }

  #openStage(sharpness: number): void {
    const failed = () => {
      if (this.#stage !== stage) return;
      this.#failures++;
      this.#closeStage();
      this.refresh();
    };
    const stage = (this.#stage = new Stage(this.node, sharpness, failed));
    stage.started.then(
      () => {
        if (this.#stage !== stage) return;
        this.#stageReady = true;
        this.#draw();
      },
      (error: unknown) => {
        this.#failures = MOST_FAILURES;
        failed();
        this.context.lab.failed.emit(new Error(`${asError(error).message.replace(/\.$/, "")}. The figures are drawn more simply.`));
      },
    );
  }

  #closeStage(): void {
    this.#stage?.close();
    this.#stage = undefined;
    this.#stageReady = false;
  }

  get #phase(): number {
    return reducedMotion.matches ? 1 : this.context.lab.player.phase;
  }

  /** What is on show, as the engine is asked for it. */
  request(): Omit<SceneRequest, "id"> {
    const { lab, theme, introduction, game } = this.context;
    const { player, view } = lab;
    const follow = view.follow && !this.frozenExtent;
    return {
      view: {
        ...view,
        theme,
        follow,
        slots: this.#slots,
        extent: this.frozenExtent ?? view.extent,
        lag: follow ? Math.max(0, 1 - this.#phase / GLIDE) : 0,
        update: player.position,
        resting: player.resting,
        preview: !lab.concealed && !view.hideTruth && !introduction.active,
        trial: player.resting ? this.trial : 0,
        point: player.resting ? this.point : undefined,
        plain: !introduction.allows("section"),
        limit: this.frozenLimit?.constraint,
        limitRange: this.frozenLimit?.range,
        game: game.on ? { clicks: game.clicks, revealed: game.over } : undefined,
      },
      svg: this.#stageReady ? undefined : { ...this.#size, phase: Math.floor(this.#phase * SVG_FRAMES) / SVG_FRAMES },
    };
  }

  /** At most one scene is under way; what changes meanwhile is drawn next. */
  #draw(): void {
    const { lab } = this.context;
    const run = lab.run;
    if (!run || !this.#size.width) return;
    if (this.#stageReady && lab.player.timing?.update === lab.player.position) this.#stage?.seek(this.#phase);
    const request = this.request();
    const wanted = JSON.stringify([run.id, run.updates.length, !run.end, request]);
    if (this.#work || wanted === this.#shown) return;
    this.#shown = wanted;
    this.#work = this.#compose(run, request)
      .catch((error: unknown) => {
        if (!(error instanceof Cancelled)) lab.failed.emit(asError(error));
      })
      .finally(() => {
        this.#work = undefined;
        if (this.#onScreen) this.#draw();
      });
  }

  async #compose(run: Run, request: Omit<SceneRequest, "id">): Promise<void> {
    const { runner, player } = this.context.lab;
    const { layout, bytes, svg } = await runner.ask(run, "scene", request);
    player.timing = this.layout = layout;
    this.map = layout.map;
    this.composed.emit();
    if (svg) {
      this.#standIn.replaceChildren(parseSvg(svg));
      // SVG does not say where its axes lie, which the test of every size needs to know.
      this.#standIn.dataset.plots = JSON.stringify(layout.plots ?? []);
    } else if (bytes && this.#stageReady) {
      await this.#stage?.show(bytes, layout.update === player.position ? this.#phase : 1);
      if (this.#stageReady) this.#standIn.replaceChildren();
    }
    this.board.classList.add("drawn");
  }
}
