// Symbols that explain themselves on hover, focus or tap.
import { type Meaning, meaningOf, wordsOf } from "../../model/words/glossary";
import { h } from "./dom";

const MACRON = "\u0304";

/** A symbol as it is written. WebKit sinks a combining bar into δ, so the style draws the bar. */
export function written(symbol: string): Node | string {
  if (!symbol.endsWith(MACRON)) return symbol;
  return h("span", { class: "barred" }, symbol.slice(0, -1), h("span", { hidden: true }, MACRON));
}

/** One symbol. Its meaning is found under the key: the symbol itself, or a parameter's path. */
export function term(symbol: string, key = symbol): HTMLElement {
  const meaning = meaningOf(key);
  if (!meaning) return h("span", {}, written(symbol));
  return h("dfn", { class: "term", tabindex: 0, "data-term": key, "aria-description": `${meaning.name}. ${meaning.text}` }, written(symbol));
}

/** A plain text, with the first mention of each symbol made a term. */
export function explained(text: string): (Node | string)[] {
  const told = new Set<Meaning | undefined>([undefined]);
  const pieces: (Node | string)[] = [];
  for (const word of wordsOf(text)) {
    const meaning = meaningOf(word);
    const [piece, last] = [told.has(meaning) ? written(word) : term(word), pieces.at(-1)];
    told.add(meaning);
    if (typeof piece === "string" && typeof last === "string") pieces[pieces.length - 1] = last + piece;
    else pieces.push(piece);
  }
  return pieces;
}

/** Like setText, with terms. */
export function setExplained(node: HTMLElement, text: string): void {
  if (node.textContent !== text) node.replaceChildren(...explained(text));
}

export const definition = ({ symbol, name, text }: Meaning): HTMLElement[] => [h("strong", {}, written(symbol), symbol && ": ", name), h("div", {}, text)];

/** Makes the terms within a figure answer. Returns a function that drops the note of a term that has gone. */
export function explainTerms(root: HTMLElement): () => void {
  // Assistive technology has the same words as the term's description.
  const note = h("div", { class: "tooltip definition", "aria-hidden": "true" });
  let shown: HTMLElement | undefined;

  function show(target?: EventTarget | null): void {
    shown = (target as Element | null | undefined)?.closest<HTMLElement>(".term") ?? undefined;
    const meaning = shown && meaningOf(shown.dataset.term ?? "");
    if (!shown || !meaning) return note.remove();
    const parent = shown.closest("dialog") ?? root;
    note.replaceChildren(...definition(meaning));
    parent.append(note);
    const [frame, at] = [parent.getBoundingClientRect(), shown.getBoundingClientRect()];
    const zoom = frame.width / parent.offsetWidth;
    const left = Math.min((at.left + at.width / 2 - frame.left) / zoom - note.offsetWidth / 2, parent.clientWidth - note.offsetWidth - 4);
    const fitsAbove = at.top - zoom * (note.offsetHeight + 6) >= Math.max(frame.top, 0);
    const top = fitsAbove ? (at.top - frame.top) / zoom - note.offsetHeight - 6 : (at.bottom - frame.top) / zoom + 6;
    Object.assign(note.style, { left: `${Math.max(left, 4)}px`, top: `${top + parent.scrollTop}px` });
  }

  for (const type of ["pointerover", "focusin", "click"]) root.addEventListener(type, ({ target }) => show(target));
  root.addEventListener("pointerleave", ({ pointerType }) => pointerType === "mouse" && show());
  root.addEventListener("focusout", () => show());
  root.addEventListener("keydown", ({ key }) => key === "Escape" && show());
  return () => void (shown && !shown.isConnected && show());
}
