import type { Stores } from "./experiment/shelf";
import type { Frames } from "./player";
import type { Engine } from "./runner";
import type { Kept } from "./saved/kept";
import type { Files } from "./saved/sources";

/** All that the model needs of the world. The element gives it a browser, and the tests a few plain objects. */
export interface Surroundings {
  engine: Engine;
  frames: Frames;
  files: Files;
  stores: Stores;
  /** An attribute of the element, if it has it. */
  attribute(name: string): string | undefined;
  setAttribute(name: string, value: string): void;
  /** The address from its # on, if the figure is the whole page. */
  hash(): string;
  /** Takes a link out of the address. */
  dropHash(): void;
  /** Where the reader was at this step of the tab's history, if the figure is the whole tab. */
  kept(): Kept | undefined;
  prefersStill(): boolean;
  /** Shows a preset's picture until the engine has come, or with no name takes it away. */
  showPoster(preset?: string): Promise<void>;
  /** Resolves once the screen shows the run. */
  drawn(): Promise<void>;
}
