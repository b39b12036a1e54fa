import type { Layout, MapLayout, SceneRequest } from "../../calls";
import { comparesAsThePaper } from "../../model/lesson/lesson";
import type { Run } from "../../model/runner";
import { Cancelled } from "../../model/session";
import { Signal, asError } from "../../model/signal";
import type { Slice } from "../../model/slice";
import type { Extent } from "../../model/view";
import { reducedMotion } from "../../runtime/surroundings";
import { Surface } from "../widgets/surface";

type Needs = Slice<"runner" | "player" | "failed" | "view" | "concealed" | "run", "introduction" | "game" | "theme" | "lesson">;

/** The part of an update in which a following view glides to it. */
const GLIDE = 0.25;
/** The stand-in is written anew for each frame, so an update has only this many. */
const SVG_FRAMES = 16;

/** Draws every figure of a board on one surface behind it. */
export class Picture {
  readonly node: HTMLElement;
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
  readonly #surface: Surface;
  #onScreen = false;
  #shown = "";
  #work?: Promise<void>;

  constructor(
    private readonly context: Needs,
    private readonly board: HTMLElement,
  ) {
    this.#surface = new Surface(board, () => this.refresh(), (error) => context.lab.failed.emit(error));
    this.node = this.#surface.node;
    context.lab.player.ticked.listen(() => this.#draw());
  }

  setOnScreen(onScreen: boolean): void {
    this.#onScreen = onScreen;
    if (onScreen) return this.refresh();
    this.#surface.closeStage();
    if (this.#surface.size.width && this.board.isConnected) this.#draw();
  }

  /** Takes the boxes from the page's layout, and redraws if anything changed. */
  refresh(): void {
    if (!this.board.clientWidth || !this.#onScreen) return;
    // The engine is downloaded first, since with it the SVG stand-in is already live.
    this.#surface.measure(!!this.context.lab.run);
    this.#draw();
  }

  /** Resolves once the screen shows the present state, on the stage if one is starting. */
  async settled(): Promise<void> {
    this.refresh();
    await this.#surface.started();
    this.refresh();
    while (this.#work) await this.#work;
  }

  get #phase(): number {
    return reducedMotion.matches ? 1 : this.context.lab.player.phase;
  }

  /** What is on show, as the engine is asked for it. */
  request(): Omit<SceneRequest, "id"> {
    const { lab, theme, introduction, game, lesson } = this.context;
    const { player, view } = lab;
    const follow = view.follow && !this.frozenExtent;
    return {
      view: {
        ...view,
        theme,
        follow,
        slots: this.#surface.slots,
        extent: this.frozenExtent ?? view.extent,
        lag: follow ? Math.max(0, 1 - this.#phase / GLIDE) : 0,
        update: player.position,
        resting: player.resting,
        preview: !lab.concealed && !view.hideTruth && !introduction.active,
        trial: player.resting ? this.trial : 0,
        point: player.resting ? this.point : undefined,
        plain: !introduction.allows("section"),
        tolerance: comparesAsThePaper(lesson) ? lab.run?.race.find(({ kind }) => kind === "standard")?.gap : undefined,
        limit: this.frozenLimit?.constraint,
        limitRange: this.frozenLimit?.range,
        game: game.on ? { clicks: game.clicks, revealed: game.over } : undefined,
      },
      svg: this.#surface.onStage ? undefined : { ...this.#surface.size, phase: Math.floor(this.#phase * SVG_FRAMES) / SVG_FRAMES },
    };
  }

  /** At most one scene is under way; what changes meanwhile is drawn next. */
  #draw(): void {
    const { lab } = this.context;
    const run = lab.run;
    if (!run || !this.#surface.size.width) return;
    if (lab.player.timing?.update === lab.player.position) this.#surface.seek(this.#phase);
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
    // SVG does not say where its axes lie, which the test of every size needs to know.
    if (svg) this.#surface.standIn.dataset.plots = JSON.stringify(layout.plots ?? []);
    await this.#surface.show({ bytes, svg }, layout.update === player.position ? this.#phase : 1);
  }
}
