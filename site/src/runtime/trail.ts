import type { Trail } from "../model/saved/keeper";
import type { Kept } from "../model/saved/kept";
import { isLink } from "../model/saved/link";
import { isWholeTab, keptInHistory } from "./surroundings";

/** Safari refuses more than 100 writes in 30 seconds. A burst of this many goes through at once, and the rest at this interval. */
const [BURST, INTERVAL_MS] = [20, 400];

/** The tab's history, if this figure is the whole tab. */
export function browserTrail(host: HTMLElement): Trail {
  let allowance = { writes: BURST, at: 0 };
  let waiting: { kept: Kept | undefined; timer: ReturnType<typeof setTimeout> } | undefined;
  let listening = false;
  let leaving = false;

  function forget(): void {
    clearTimeout(waiting?.timer);
    waiting = undefined;
  }

  function owns(): boolean {
    if (!host.isConnected || !isWholeTab(host)) return false;
    // What waits belongs to the step that was left. Parameters after the # ask for another page, which must begin afresh.
    if (!listening) addEventListener("popstate", () => (forget(), (leaving = !keptInHistory() && /^#(?!state=).*=/.test(location.hash))));
    listening = true;
    return !leaving;
  }

  function write(how: "replaceState" | "pushState", kbesc: Kept | undefined, address?: string): void {
    forget();
    try {
      history[how]({ ...(history.state as object), kbesc }, "", address);
    } catch {
      // It is too large, or the page is in a sandbox. Only a reload will tell.
    }
  }

  function replace(kept: Kept | undefined): void {
    if (!owns() || JSON.stringify(kept) === JSON.stringify(waiting ? waiting.kept : keptInHistory())) return;
    const at = performance.now();
    allowance = { writes: Math.min(allowance.writes + (at - allowance.at) / INTERVAL_MS, BURST), at };
    if (allowance.writes >= 1) {
      allowance.writes--;
      write("replaceState", kept);
    } else if (waiting) waiting.kept = kept;
    else waiting = { kept, timer: setTimeout(() => flush(replace), INTERVAL_MS) };
  }

  function flush(to: (kept: Kept | undefined) => void): void {
    const last = waiting;
    forget();
    if (last) to(last.kept);
  }

  return {
    get ours() {
      return owns();
    },
    replace,
    push(kept) {
      flush((last) => write("replaceState", last));
      write("pushState", kept, !kept.link && isLink(location.hash) ? location.pathname + location.search : undefined);
    },
  };
}
