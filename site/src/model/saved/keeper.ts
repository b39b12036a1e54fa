import type { Scenario } from "../../formats";
import { presetOf } from "../catalogue";
import { idOf } from "../identity";
import { Cancelled } from "../session";
import type { Slice } from "../slice";
import type { Kept } from "./kept";
import { overlay } from "./place";

type Needs = Slice<"session" | "player" | "view" | "run" | "draft" | "failed", "opener" | "notebook" | "introduction" | "attempt" | "game" | "visit" | "chase" | "drawer" | "chosenTheme">;

/** The tab's history. */
export interface Trail {
  /** Whether the figure is the whole tab. Any other must not write. */
  readonly ours: boolean;
  replace(kept: Kept | undefined): void;
  /** Adds a step for Back to undo. Its address has a link only if the place came from one. */
  push(kept: Kept): void;
}

const screenOf = ({ lesson, study, chase, experiment }: Kept) => lesson ?? (chase !== undefined ? "chase" : study === undefined ? (experiment ? "experiment" : "laboratory") : "study");

/** Keeps the reader's place in the tab's history, with a step for each screen that they come to. */
export class Keeper {
  /** The last plant that was typed in, which outlasts a look at another. */
  typed?: Scenario;
  #screen?: string;
  #resumed?: Kept;

  constructor(
    private readonly context: Needs,
    private readonly trail: Trail,
  ) {
    const { lab, opener } = context;
    opener.here = () => this.#take();
    // A run that was too slow to wait for must not come back with every reload.
    lab.failed.listen((error) => error instanceof Cancelled && !lab.run && trail.replace(undefined));
  }

  #take(): Kept {
    const { lab, opener, notebook, introduction, attempt, game, visit, drawer, chosenTheme } = this.context;
    const { draft, player } = lab;
    const { hash, link, lesson, attributes } = opener.origin;
    const given = overlay(link, lesson, attributes);
    const experiment = idOf(draft);
    const stored = experiment && notebook.saved && notebook.names().has(experiment);
    const place = {
      link: hash,
      lesson: lesson?.lesson,
      study: visit.active ? visit.source : undefined,
      chase: this.context.chase.source,
      scenario: stored || draft === given.scenario ? undefined : draft,
      experiment,
      view: JSON.stringify(lab.view) === JSON.stringify(given.view) ? undefined : lab.view,
      drawer: drawer.open,
      typed: this.typed,
    };
    const watched = player.atEnd && introduction.wanted() && Object.values(place).every((value) => value === undefined);
    const progress = { prediction: attempt.prediction, trying: attempt.trying, clicks: game.clicks, gaveUp: game.over && !game.state?.arrived };
    return { ...place, ...progress, theme: chosenTheme, position: player.position, playing: player.playing, introducing: introduction.active, watched, studied: visit.left, before: opener.before };
  }

  /** Restores what the opener leaves to it, and writes the place down unless the figure is between two. */
  follow(): void {
    const { lab, opener, game } = this.context;
    const { kept: found, lesson } = opener.origin;
    const { draft } = lab.run ?? {};
    if (draft && found && found !== this.#resumed) this.#resume(found);
    if (draft?.plant?.kind === "formula" && draft !== this.typed && !lesson && !presetOf(draft)) this.typed = draft;
    if (opener.opening) this.#screen = undefined;
    if (opener.opening || !lab.session.upToDate || (game.on && !game.state) || !this.trail.ours) return;
    const kept = this.#take();
    const [from, to] = [this.#screen, (this.#screen = screenOf(kept))];
    if (from === undefined || from === to) this.trail.replace(kept);
    else this.trail.push(kept);
  }

  #resume(kept: Kept): void {
    const { attempt, game, visit, drawer } = this.context;
    this.#resumed = kept;
    attempt.follow();
    Object.assign(attempt, { prediction: kept.prediction ?? 0, trying: !!kept.trying });
    game.resume(kept.clicks ?? [], !!kept.gaveUp);
    drawer.open = kept.drawer;
    visit.left = kept.studied;
    this.typed ??= kept.typed;
  }
}
