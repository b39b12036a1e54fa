import { progress } from "../../runtime/assets";
import { reducedMotion } from "../../runtime/surroundings";
import { h } from "../widgets/dom";
import { darkPreference } from "./host-theme";

const UNOBSERVED_MS = 300;

export interface Watcher {
  /** The page has room for the element and does not hide it, however far away it is. */
  laidOut(): void;
  /** The element came near the viewport. */
  approached(): void;
  /** It can be seen, or no longer: it is off screen, invisible, on a hidden slide or in a hidden tab. */
  seen(visible: boolean): void;
  /** Its size, the pixel ratio or the progress of loading changed. */
  changed(): void;
  /** The page around it may have changed its colours. */
  recoloured(): void;
  key(event: KeyboardEvent): void;
}

/** Watches an element's surroundings until the signal aborts. */
export function watchPresence(host: HTMLElement, sized: HTMLElement, watcher: Watcher, signal: AbortSignal): void {
  let intersecting = false;
  let isNear = false;
  let slideStopped = false;
  const sentinel = h("i", { class: "sentinel", ontransitionend: () => report() });
  host.shadowRoot?.append(sentinel);
  // A deck keeps the slides beside the present one laid out, but transparent or marked hidden.
  const concealed = () => slideStopped || document.hidden || getComputedStyle(sentinel).visibility !== "visible" || !!host.closest("[hidden], .reveal section:is(.past, .future)");
  function report(): void {
    const shown = !concealed();
    if (shown && isNear) watcher.approached();
    else if (shown && host.offsetWidth > 0) watcher.laidOut();
    watcher.seen(shown && intersecting);
  }

  const near = new IntersectionObserver(
    (entries) => {
      isNear = entries.at(-1)?.isIntersecting ?? false;
      report();
    },
    { rootMargin: "400px" },
  );
  const visible = new IntersectionObserver((entries) => {
    intersecting = entries.at(-1)?.isIntersecting ?? false;
    report();
  });
  const size = new ResizeObserver(() => {
    report();
    watcher.changed();
  });
  const ancestors = new MutationObserver(() => {
    report();
    watcher.recoloured();
  });
  // In a frame of another origin that is out of sight, the browser tells no observer anything.
  setTimeout(() => signal.aborted || report(), UNOBSERVED_MS);
  near.observe(host);
  visible.observe(host);
  size.observe(sized);
  for (let node = host.parentElement; node; node = node.parentElement) ancestors.observe(node, { attributes: true });
  signal.addEventListener("abort", () => {
    for (const observer of [near, visible, size, ancestors]) observer.disconnect();
    sentinel.remove();
  });

  const watchRatio = () => {
    matchMedia(`(resolution: ${devicePixelRatio}dppx)`).addEventListener("change", watchRatio, { once: true, signal });
    watcher.changed();
  };
  watchRatio();
  progress.addEventListener("progress", watcher.changed, { signal });
  reducedMotion.addEventListener("change", watcher.changed, { signal });
  darkPreference.addEventListener("change", watcher.recoloured, { signal });
  addEventListener("load", watcher.recoloured, { signal });
  addEventListener("resize", watcher.changed, { signal });
  document.addEventListener("transitionend", ({ target }) => (target as Node).contains(host) && target !== host && watcher.recoloured(), { signal });
  document.addEventListener("visibilitychange", report, { signal });
  document.addEventListener("keydown", (event) => event.composedPath().includes(host) || watcher.key(event), { signal });
  host.addEventListener("keydown", watcher.key, { signal });
  // reveal.js tells the frames on a slide when that slide comes and goes.
  addEventListener(
    "message",
    ({ data, source }) => {
      if (source !== parent || (data !== "slide:start" && data !== "slide:stop")) return;
      slideStopped = data === "slide:stop";
      report();
    },
    { signal },
  );
}
