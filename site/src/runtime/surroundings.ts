import type { Kept } from "../model/saved/kept";
import type { Files } from "../model/saved/sources";
import type { Surroundings } from "../model/surroundings";
import { loadLessons } from "./assets";
import { browserStores } from "./storage";

export const reducedMotion = matchMedia("(prefers-reduced-motion: reduce)");

const files: Files = {
  async fetch(url) {
    const response = await fetch(url);
    if (!response.ok) throw new Error(`the server answered ${response.status}`);
    return response.arrayBuffer();
  },
  lessons: loadLessons,
};

/** A frame shares its history with the page around it, and so must keep out of it. */
export const isWholeTab = (host: HTMLElement): boolean => host.hasAttribute("page") && parent === window;

export const keptInHistory = (): Kept | undefined => (history.state as { kbesc?: Kept } | null)?.kbesc;

/** What the browser gives the model of an element. */
export const surroundingsOf = (host: HTMLElement): Omit<Surroundings, "engine" | "showPoster" | "drawn"> => ({
  files,
  frames: { request: (draw) => requestAnimationFrame(draw), cancel: (id) => cancelAnimationFrame(id) },
  stores: browserStores(() => host.id),
  attribute: (name) => host.getAttribute(name) ?? undefined,
  setAttribute: (name, value) => host.setAttribute(name, value),
  hash: () => (host.hasAttribute("page") ? location.hash : ""),
  dropHash: () => history.replaceState(history.state, "", location.pathname + location.search),
  kept: () => (isWholeTab(host) ? keptInHistory() : undefined),
  prefersStill: () => reducedMotion.matches,
});
