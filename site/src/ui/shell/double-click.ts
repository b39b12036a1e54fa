/**
 * A button may open a dialog, give way to another or turn into its own opposite. The second click of a double click
 * was still meant for it, so that click counts only where it finds the same button with the same words.
 */
export function forgiveDoubleClicks(root: HTMLElement): void {
  let first: { button: Element; words: string | null } | undefined;
  root.addEventListener("click", (event) => {
    const button = (event.target as Element).closest("button");
    if (event.detail === 1) first = button ? { button, words: button.textContent } : undefined;
    if (event.detail !== 2 || !first || (button === first.button && button.textContent === first.words)) return;
    event.preventDefault();
    event.stopPropagation();
  }, { capture: true });
}
