import type { Lab } from "../model/lab";
import type { Lesson } from "../model/lesson";
import type { Notebook } from "../model/notebook";

export type Theme = "light" | "dark" | "projector";

/** What the parts of one figure share. */
export interface Context {
  readonly lab: Lab;
  readonly notebook: Notebook;
  readonly host: HTMLElement;
  panels: Set<string>;
  controls: Set<string>;
  theme: Theme;
  lesson?: Lesson;
  /** Where the lesson came from, as the `lesson` attribute would give it. */
  lessonSource?: string;
  /** Opens a lesson by name, URL or JSON, or with none goes back to the laboratory. */
  openLesson(source?: string): void;
}

export const reducedMotion = matchMedia("(prefers-reduced-motion: reduce)");
