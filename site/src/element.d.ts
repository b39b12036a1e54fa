// The types of `import "kbesc/element"`, which defines <kb-esc>.
// eslint-disable-next-line @typescript-eslint/ban-ts-comment
// @ts-ignore: only a project with React has these
import type { DetailedHTMLProps, HTMLAttributes } from "react";
import type { Laboratory, Scenario, Update } from "./index.js";

/** What is shown of a run. */
export interface View {
  layer?: "truth" | "model" | "difference" | "band";
  hideTruth?: boolean;
  hideProvable?: boolean;
  /** The two inputs on the map, from 0. */
  axes?: [number, number];
  /** The map's left, right, bottom and top. */
  extent?: [number, number, number, number];
  follow?: boolean;
  tab?: string;
  against?: "measurements" | "updates";
  everyController?: boolean;
  speed?: number;
}

export interface KbEscElement extends HTMLElement, Laboratory {
  /** Reads as it is now. Setting it writes the attribute, and the run stays where it is. */
  view: View;
}

export interface KbEscProps {
  /** A preset's name, a URL, JSON or an object. Each new object starts the run again. */
  scenario?: Scenario | string;
  view?: View | string;
  lesson?: string;
  /** "optimum", "clouds", or what Share wrote. */
  chase?: string;
  panels?: string;
  controls?: string;
  theme?: "auto" | "light" | "dark" | "projector";
  at?: number | `${number}` | "end";
  autoplay?: boolean;
  page?: boolean;
  onupdate?: (event: CustomEvent<Update>) => void;
  onerror?: (event: CustomEvent<Error>) => void;
}

declare global {
  interface HTMLElementTagNameMap {
    "kb-esc": KbEscElement;
  }
}

// eslint-disable-next-line @typescript-eslint/ban-ts-comment
// @ts-ignore: as above
declare module "react" {
  namespace JSX {
    interface IntrinsicElements {
      "kb-esc": DetailedHTMLProps<HTMLAttributes<KbEscElement>, KbEscElement> & KbEscProps;
    }
  }
}
