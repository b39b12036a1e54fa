// What a tab remembers of its reader, for a reload and for Back and Forward. A link holds less, since it is for other people.
import type { Scenario } from "../../formats";
import type { DrawerName } from "../parts";
import type { View } from "../view";

/** The scenario and the view are here only if the reader has changed them, so that a reload still shows an author's new file. */
export interface Kept {
  /** The link that the reader came by. */
  link?: string;
  lesson?: string;
  study?: string;
  chase?: string;
  theme?: string;
  scenario?: Scenario;
  /** The ID of the experiment on show. */
  experiment?: string;
  view?: View;
  drawer?: DrawerName;
  position: number;
  playing?: boolean;
  introducing?: boolean;
  /** The opening has run to its end untouched, so a reload shows it again. */
  watched?: boolean;
  prediction?: number;
  trying?: boolean;
  clicks?: number[][];
  gaveUp?: boolean;
  /** The study's scenario, while one of its runs is on show. */
  studied?: Scenario;
  /** The last plant that was typed in. */
  typed?: Scenario;
  /** Where the reader was before the lesson. */
  before?: Kept;
}

export const atReload = (kept: Kept | undefined): Kept | undefined => (kept?.watched ? { theme: kept.theme, position: 0, playing: true, introducing: true } : kept);
