import { button, h, rebuild, setAvailable, setText } from "./dom";

const PAGE = 50;

export type Cell = string | Node;

/** A table that shows a long list a page at a time. */
export class PagedTable {
  readonly node: HTMLElement;
  readonly #head = h("tr");
  readonly #body = h("tbody");
  readonly #range = h("span", { class: "quiet" });
  readonly #earlier = button("Earlier", () => this.#turnTo(this.#page - 1));
  readonly #later = button("Later", () => this.#turnTo(this.#page + 1));
  readonly #pager = h("div", { class: "row" }, this.#earlier, this.#later, this.#range);
  #page = 0;
  #count = 0;
  #current?: number;
  #row: (index: number) => Cell[] = () => [];

  constructor(caption: string, columns: Cell[] = []) {
    const table = h("table", {}, h("caption", {}, caption), h("thead", {}, this.#head), this.#body);
    this.node = h("div", {}, h("div", { class: "scroller", tabindex: 0, role: "group", "aria-label": caption }, table), this.#pager);
    this.setColumns(columns);
  }

  setColumns(columns: Cell[]): void {
    this.#head.replaceChildren(...columns.map((name) => h("th", { scope: "col" }, name)));
  }

  /** Shows the page that holds the current row, or else stays on its page. */
  show(count: number, row: (index: number) => Cell[], current?: number): void {
    [this.#count, this.#row, this.#current] = [count, row, current];
    this.#turnTo(current === undefined ? this.#page : Math.floor(current / PAGE));
  }

  #turnTo(page: number): void {
    this.#page = Math.max(Math.min(page, Math.ceil(this.#count / PAGE) - 1), 0);
    const first = this.#page * PAGE;
    const length = Math.min(PAGE, this.#count - first);
    const row = (index: number) => h("tr", { "aria-current": index === this.#current && "true" }, ...this.#row(index).map((cell) => h("td", {}, cell)));
    rebuild(this.#body, ...Array.from({ length }, (_, i) => row(first + i)));
    this.node.hidden = this.#count === 0;
    this.#pager.hidden = this.#count <= PAGE;
    setAvailable(this.#earlier, first > 0);
    setAvailable(this.#later, first + length < this.#count);
    setText(this.#range, `${first + 1}–${first + length} of ${this.#count}`);
  }
}
