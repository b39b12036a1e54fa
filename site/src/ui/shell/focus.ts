// A control that goes away must hand the focus on, or the keyboard starts again at the top of the page.

const isShown = (node: Element) => node.getClientRects().length > 0;

/** Focuses what need not be a control. Tab goes on from there, and a second Enter does nothing. */
function land(node: HTMLElement | undefined): void {
  if (node && node.tabIndex < 0 && !node.hasAttribute("tabindex")) {
    node.tabIndex = -1;
    // Taken away during the blur, it would stop the Tab that caused that.
    node.addEventListener("blur", () => setTimeout(() => node.matches(":focus") || node.removeAttribute("tabindex")), { once: true });
  }
  node?.focus({ preventScroll: true });
}

/** Call it before a refresh, and its result after, saying whether another lesson or none has come. It never takes the focus from outside the figure. */
export function watchFocus(root: HTMLElement): (lessonChanged: boolean) => void {
  const focused = () => (root.getRootNode() as ShadowRoot).activeElement;
  const had = focused();
  const around: HTMLElement[] = [];
  for (let node = had?.parentElement; node; node = node.parentElement) around.push(node);
  const all = (selector: string) => [...root.querySelectorAll<HTMLElement>(selector)];
  return (lessonChanged) => {
    const now = focused();
    if (!had || now?.closest("dialog") || (now && isShown(now) && !lessonChanged)) return;
    const inLesson = around.some((node) => node.matches(".lesson"));
    const heirs = lessonChanged ? [...all(".lesson h2"), ...all(".header button"), ...all(".transport .primary")] : inLesson ? all(".answer.given") : [];
    land([...heirs, ...around].find(isShown));
  };
}
