import type { Scenario } from "../formats";
import { ChaseVisit } from "./chase/visit";
import { Notebook } from "./experiment/notebook";
import { Lab } from "./lab";
import { Attempt } from "./lesson/attempt";
import { Game } from "./lesson/game";
import { Introduction } from "./lesson/introduction";
import type { Lesson } from "./lesson/lesson";
import { type Control, type DrawerName, type Parts, pageControls, readParts } from "./parts";
import { Opener } from "./saved/opener";
import { overlay } from "./saved/place";
import { Signal } from "./signal";
import { StudyVisit } from "./study/visit";
import type { Surroundings } from "./surroundings";
import { type Theme, readTheme } from "./view";

/** Any other control would change the game's plant, or show the controller's way to its best. */
const inGame: Control[] = ["view", ...pageControls];

/** All the state of one figure. A part of the page gets only a slice of it. */
export class Workspace {
  /** Something changed. It is told once, in a microtask, however much did. */
  readonly changed = new Signal();
  readonly lab: Lab;
  readonly notebook: Notebook;
  readonly opener: Opener;
  readonly introduction: Introduction;
  readonly game: Game;
  readonly attempt: Attempt;
  readonly visit: StudyVisit;
  readonly chase: ChaseVisit;
  readonly drawer: { open?: DrawerName } = {};
  panels = readParts("panels");
  controls = readParts("controls");
  #ownTheme?: Theme;
  #onDark = false;
  #touched = false;

  constructor(private readonly around: Surroundings) {
    const lab = (this.lab = new Lab(around.engine, around.frames));
    this.notebook = new Notebook(around.stores, lab.session);
    this.opener = new Opener(lab, this.notebook, around);
    this.introduction = new Introduction(lab, () => around.attribute("intro") !== undefined);
    this.game = new Game(lab, () => this.lesson);
    this.chase = new ChaseVisit(lab);
    this.attempt = new Attempt(lab, this.game, this.chase, () => this.lesson);
    this.visit = new StudyVisit(lab);
    this.opener.moved.listen(() => {
      const { kept, link, attributes, lesson } = this.opener.origin;
      if (kept && !kept.introducing) this.introduction.skip();
      this.visit.show(lesson ? undefined : (kept ?? link ?? attributes)?.study);
      this.chase.show(lesson ? (lesson.content.chase ? ((kept ?? link)?.chase ?? lesson.scenario) : undefined) : (kept ?? link ?? attributes)?.chase);
      this.readAppearance();
    });
    for (const signal of [lab.changed, this.opener.ended]) signal.listen(() => this.touch());
  }

  get lesson(): Lesson | undefined {
    return this.opener.origin.lesson?.content;
  }

  /** Where the lesson came from, as the `lesson` attribute would give it. */
  get lessonSource(): string | undefined {
    return this.opener.origin.lesson?.lesson;
  }

  get theme(): Theme {
    return this.#ownTheme ?? (this.#onDark ? "dark" : "light");
  }

  /** The theme as its attribute spells it. */
  get chosenTheme(): string | undefined {
    return this.around.attribute("theme");
  }

  /** The scenario last asked for, with its defaults filled in once it has run. */
  get scenario(): Scenario {
    const { run, session, draft } = this.lab;
    return this.opener.assigned ?? (run && session.upToDate ? run.scenario : draft);
  }

  chooseTheme(name: string): void {
    this.around.setAttribute("theme", name);
  }

  /** Says whether the page around the figure is dark. */
  standOn(dark: boolean): void {
    if (dark !== this.#onDark) this.touch();
    this.#onDark = dark;
  }

  /** Opens a lesson by name, URL or JSON, or with none goes back to where the reader was before. */
  openLesson(source?: string): void {
    this.lab.report(this.opener.openLesson(source));
  }

  /** Follows the attributes that change no run. */
  readAppearance(): void {
    const { opener, around } = this;
    const { link, lesson } = opener.origin;
    const read = <Kind extends keyof Parts>(kind: Kind, list = around.attribute(kind)) => opener.orDefault((given) => readParts(kind, given), list);
    const { panels, controls } = overlay(link, lesson);
    const kept = lesson && !link ? [...read("controls")].filter((name) => pageControls.some((other) => other === name)) : [];
    this.panels = read("panels", panels);
    this.controls = new Set([...read("controls", controls), ...kept].filter((name) => !lesson?.content.game || inGame.includes(name)));
    this.#ownTheme = opener.orDefault(readTheme, this.chosenTheme);
    this.touch();
  }

  /** Has `changed` told soon. */
  touch(): void {
    if (this.#touched) return;
    this.#touched = true;
    queueMicrotask(() => {
      this.#touched = false;
      this.game.follow();
      this.attempt.follow();
      this.changed.emit();
    });
  }
}
