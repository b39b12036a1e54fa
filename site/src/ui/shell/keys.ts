import type { Slice } from "../../model/slice";
import { extras } from "../../runtime/assets";

type Needs = Slice<"session" | "player" | "isExperiment" | "report", "controls" | "visit">;

/** Safari on an iPhone has no full screen, and may not know the selector. */
export const isFullScreen = (host: HTMLElement): boolean => !!document.fullscreenElement && host.matches(":fullscreen");

export async function toggleFullScreen(host: HTMLElement): Promise<void> {
  await (isFullScreen(host) ? document.exitFullscreen() : host.requestFullscreen());
}

/**
 * Handles the shortcuts. A figure in someone's page hears only keys pressed inside it, and leaves
 * the paging keys alone. One that fills the page or the screen also answers a presenter's clicker,
 * which sends Page Down, Page Up, and B or a full stop for its third button.
 */
export function handleKey({ lab, controls, visit }: Needs, host: HTMLElement, event: KeyboardEvent): void {
  const { player, session } = lab;
  const path = event.composedPath();
  const target = path[0] as HTMLElement;
  const presenting = host.hasAttribute("page") || isFullScreen(host);
  if (event.altKey || !(presenting || path.includes(host))) return;
  const plays = controls.has("play") && !visit.active && !lab.isExperiment;
  const clicked = presenting && plays && extras?.isClickerKey(event, target as HTMLInputElement);
  // The host page cannot see into the figure, so it would take a key that was meant for a control as its own shortcut.
  const typing = !clicked && target.closest("dialog, textarea, input[type=text], input[type=number]");
  const adjusting = target.matches("select, input") && /^(Arrow| |Home|End)/.test(event.key);
  const scrolling = target.closest(".drawer") && event.key === " ";
  if (event.defaultPrevented || typing || adjusting || scrolling) return event.stopPropagation();

  const back = () => {
    player.pause();
    player.seek(player.position - 1);
  };
  const forward = () => player.playOne();
  const toggle = () => (player.playing ? player.pause() : player.play());
  const keys: Record<string, () => void> = {};
  if (event.ctrlKey || event.metaKey) {
    if (controls.has("undo")) Object.assign(keys, { z: () => (event.shiftKey ? session.redo() : session.undo()), y: () => session.redo() });
  } else if (plays) {
    if (!target.matches(".scroller")) Object.assign(keys, { arrowright: forward, arrowleft: back });
    if (!target.matches("button, input, a")) keys[" "] = toggle;
    if (presenting) Object.assign(keys, { pagedown: forward, pageup: back, b: toggle, ".": toggle, f: () => lab.report(toggleFullScreen(host)) });
    if (isFullScreen(host)) keys.f5 = toggle;
  }
  const action = keys[event.key.toLowerCase()];
  if (!action) return;
  event.preventDefault();
  event.stopPropagation();
  if (clicked) {
    // This enters the number that was typed.
    target.blur();
    target.focus({ preventScroll: true });
  }
  action();
}
