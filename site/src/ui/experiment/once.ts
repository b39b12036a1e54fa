// A double click or a held key acts once. After the first press, the second would land on the next reading, the next row or the next dialog.

/** Two clicks are one if they are this close in time and place. A touch screen does not count them itself. */
const [DOUBLE_MS, DOUBLE_PX] = [400, 24];
const GUARDED = ".experiment, dialog.form";

const guarded = new WeakSet<HTMLElement>();

/** Swallows what repeats a press on the experiment or in its forms. A button that is meant to be pressed again and again is in an element of the class `repeats`. */
export function actOnce(root: HTMLElement): void {
  if (guarded.has(root)) return;
  guarded.add(root);
  let last: MouseEvent | undefined;
  let lastButton: Element | undefined;
  let held = false;

  function swallow(event: Event): void {
    event.preventDefault();
    event.stopPropagation();
  }

  function repeats(event: MouseEvent, button: Element): boolean {
    if (!last) return false;
    const soon = event.timeStamp - last.timeStamp < DOUBLE_MS;
    // A key's click has no count and no place.
    if (!event.detail) return soon && !last.detail && (button === lastButton || !lastButton?.isConnected);
    return event.detail > 1 || (soon && Math.hypot(event.clientX - last.clientX, event.clientY - last.clientY) < DOUBLE_PX);
  }

  function onClick(event: MouseEvent): void {
    const button = (event.target as Element).closest("button");
    if (!button) return;
    if (repeats(event, button)) return swallow(event);
    [last, lastButton] = button.closest(GUARDED) && !button.closest(".repeats") ? [event, button] : [];
  }

  function onKey(event: KeyboardEvent): void {
    if (event.key !== "Enter") return;
    if (!event.repeat) held = !!(event.target as Element).closest(GUARDED);
    else if (held) swallow(event);
  }

  root.addEventListener("click", onClick, true);
  root.addEventListener("keydown", onKey, true);
  root.addEventListener("input", () => (last = undefined), true);
}

/** Lets work run only once at a time. */
export function oneAtATime(work: () => Promise<unknown>): () => Promise<unknown> {
  let running: Promise<unknown> | undefined;
  return () => (running ??= work().finally(() => (running = undefined)));
}
