// Builds DOM from values. Nothing here parses markup, so a user's text always stays text.

type Child = Node | string | false | undefined;
type Attributes = Record<string, string | number | boolean | undefined | ((event: never) => unknown)>;

/** A piece of the page, and how to bring it up to date. */
export interface Part {
  node: HTMLElement;
  refresh(): void;
}

function fill<T extends Element>(node: T, attributes: Attributes, children: Child[]): T {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") node.addEventListener(name.slice(2), value as EventListener);
    else if (value !== undefined && value !== false) node.setAttribute(name, value === true ? "" : String(value));
  }
  node.append(...children.filter((child) => child !== false && child !== undefined));
  return node;
}

export function h<K extends keyof HTMLElementTagNameMap>(tag: K, attributes: Attributes = {}, ...children: Child[]): HTMLElementTagNameMap[K] {
  return fill(document.createElement(tag), attributes, children);
}

export function svg(tag: string, attributes: Attributes, ...children: Child[]): SVGElement {
  return fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

export function math(tag: string, ...children: Child[]): Element {
  return fill(document.createElementNS("http://www.w3.org/1998/Math/MathML", tag), {}, children);
}

const icons = {
  play: "M7 4.5v11l9-5.5z",
  pause: "M7 5v10M13 5v10",
  first: "M5 5v10M15 5l-6 5 6 5",
  back: "M12.5 5l-6 5 6 5",
  next: "M7.5 5l6 5-6 5",
  last: "M15 5v10M5 5l6 5-6 5",
  plus: "M10 5v10M5 10h10",
  minus: "M5 10h10",
  fit: "M4 10l6-6 6 6M6 9v7h8V9",
  follow: "M10 6a4 4 0 100 8 4 4 0 000-8M10 2.5V6M10 14v3.5M2.5 10H6M14 10h3.5",
  undo: "M7 4L3.5 7.5 7 11M4 7.5h8a4 4 0 010 8H8",
  redo: "M13 4l3.5 3.5L13 11M16 7.5H8a4 4 0 000 8h4",
  reset: "M4.5 4v4h4M5 8a5.5 5.5 0 11-.2 3.5",
  close: "M5.5 5.5l9 9M14.5 5.5l-9 9",
  screen: "M4 8V4h4M12 4h4v4M16 12v4h-4M8 16H4v-4",
} as const;

export const icon = (name: keyof typeof icons): SVGElement => svg("svg", { class: `icon ${name}`, viewBox: "0 0 20 20", "aria-hidden": "true" }, svg("path", { d: icons[name] }));

export const button = (label: string, onclick: () => unknown, attributes: Attributes = {}): HTMLButtonElement => h("button", { type: "button", onclick, ...attributes }, label);

export function iconButton(name: keyof typeof icons, label: string, onclick: () => unknown): HTMLButtonElement {
  return h("button", { type: "button", class: "round", "aria-label": label, title: label, onclick }, icon(name));
}

export function select(label: string, options: Iterable<readonly [string, string]>, onchange: (value: string) => unknown): HTMLSelectElement {
  const node: HTMLSelectElement = h("select", { "aria-label": label, onchange: () => onchange(node.value) }, ...Array.from(options, ([value, text]) => h("option", { value }, text)));
  return node;
}

export function checkbox(label: string, onchange: (checked: boolean) => unknown): { node: HTMLElement; box: HTMLInputElement } {
  const box: HTMLInputElement = h("input", { type: "checkbox", onchange: () => onchange(box.checked) });
  return { node: h("label", { class: "check" }, box, label), box };
}

export function fileButton(label: string, onfile: (file: File) => unknown, attributes: Attributes = {}): HTMLElement {
  const input = h("input", { type: "file", hidden: true });
  input.onchange = () => {
    if (input.files?.[0]) onfile(input.files[0]);
    input.value = "";
  };
  return h("span", {}, button(label, () => input.click(), attributes), input);
}

/** Leaves an unchanged text alone, so that a selection survives and a live region stays quiet. */
export function setText(node: Node, text: string): void {
  if (node.textContent !== text) node.textContent = text;
}

/** Greys a button out without taking the keyboard focus from it. */
export function setAvailable(node: HTMLElement, available: boolean): void {
  node.ariaDisabled = available ? null : "true";
}

/** Returns a test of whether some values differ from those of its last call. */
export function changeDetector(): (...values: unknown[]) => boolean {
  let last: unknown[] | undefined;
  return (...values) => {
    const changed = !last || values.some((value, i) => value !== last?.[i]);
    last = values;
    return changed;
  };
}

/** Replaces children, and keeps the keyboard focus on the control at the same place among them. */
export function rebuild(parent: HTMLElement, ...children: Child[]): void {
  const controls = () => [...parent.querySelectorAll<HTMLElement>("button, input, select, textarea")];
  const focused = controls().findIndex((control) => control.matches(":focus"));
  parent.replaceChildren(...children.filter((child) => child !== false && child !== undefined));
  if (focused >= 0) (controls()[focused] ?? controls().at(-1))?.focus({ preventScroll: true });
}

/** Joins parts into one, which refreshes them only while it is on show. */
export function group(node: HTMLElement, parts: Part[]): Part {
  return {
    node,
    refresh() {
      if (!node.hidden) for (const part of parts) part.refresh();
    },
  };
}

export const subscript = (number: number): string => String(number).replaceAll(/\d/g, (digit) => "₀₁₂₃₄₅₆₇₈₉".charAt(Number(digit)));
