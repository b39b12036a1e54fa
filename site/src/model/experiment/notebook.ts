import type { Scenario } from "../../formats";
import { idOf, identified } from "../identity";
import type { Session } from "../session";
import { Signal } from "../signal";
import { readingsOf } from "./rows";
import { Shelf, type Stores, withoutReadings } from "./shelf";

const UNNAMED = "Experiment";

interface Unsaved {
  name: string;
  scenario: Scenario;
  /** The state of it that the storage has, if any. */
  written?: Scenario;
}

const same = (a: unknown, b: unknown) => JSON.stringify(a) === JSON.stringify(b);

/** Keeps a figure's experiments in the browser, and the one on show in step with other tabs. */
export class Notebook {
  /** The list of experiments, or how safe they are, may have changed. */
  readonly changed = new Signal();
  /** Whether the browser has agreed not to clear the storage of its own accord. */
  persistent = false;
  #asked = false;
  #readable = true;
  /** The scenario on show, and the last that the storage is known to reflect. */
  #shown?: Scenario;
  #written?: Scenario;
  #knownAtOpening = new Map<string, string>();
  /** What the storage would not take, by ID. It lasts as long as the page, and is offered again with each change. */
  readonly #unsaved = new Map<string, Unsaved>();
  /** The names of those that were deleted, which Undo may bring back. */
  readonly #deleted = new Map<string, string>();

  constructor(
    private readonly stores: Stores,
    private readonly session: Session,
  ) {
    session.replaced.listen(({ draft }) => this.note(draft));
  }

  /** Whether the storage works, and has the experiment on show as it is. */
  get saved(): boolean {
    return this.#readable && !this.#unsaved.has(idOf(this.#shown) ?? "");
  }

  /** Whether leaving the page would lose a change. */
  get atRisk(): boolean {
    return this.#unsaved.size > 0;
  }

  /** The experiment last worked on, and whether it was still open. */
  read(): { scenario: Scenario; open: boolean } | undefined {
    const released = this.#look((shelf) => shelf.released);
    if (released && !this.#save((shelf) => this.#migrate(shelf, released))) return released;
    const { id = "", open = false } = this.#look((shelf) => shelf.bookmark) ?? {};
    const marked = this.get(id);
    const scenario = marked ?? this.get([...this.names().keys()].at(-1) ?? "");
    return scenario && { scenario, open: open && !!marked };
  }

  /** The names of all that are kept, by ID. */
  names(): Map<string, string> {
    return new Map([...(this.#look((shelf) => shelf.names()) ?? []), ...Array.from(this.#unsaved, ([id, { name }]) => [id, name] as const)]);
  }

  get(id: string): Scenario | undefined {
    return this.#unsaved.get(id)?.scenario ?? this.#look((shelf) => shelf.get(id))?.scenario;
  }

  nameOf(scenario: Scenario): string | undefined {
    return this.names().get(idOf(scenario) ?? "") ?? scenario.plant?.names?.title;
  }

  /** Keeps the experiment on show under a name, which gets a number if another has it. */
  keep(name: string): void {
    const scenario = this.#shown;
    if (!scenario || !idOf(scenario)) return;
    this.#write(scenario, this.#unique(name || UNNAMED, idOf(scenario)));
    this.changed.emit();
  }

  remove(scenario: Scenario): void {
    const id = idOf(scenario) ?? "";
    const name = this.names().get(id);
    if (name) this.#deleted.set(id, name);
    this.#unsaved.delete(id);
    this.#save((shelf) => shelf.remove(id));
    this.#flush();
    this.changed.emit();
  }

  /** Hears of the scenario on show. An edit is written. Merely opening a link or a page's own scenario writes nothing. */
  note(draft: Scenario): void {
    const [before, id] = [this.#shown, idOf(draft)];
    this.#shown = draft;
    if (draft === before) return;
    const edited = id === idOf(before) || id === idOf(this.#written);
    if (id && (edited || this.#deleted.has(id))) this.#write(draft, this.#deleted.get(id));
    else {
      this.#written = draft;
      this.#knownAtOpening = this.names();
      const marked = [id, idOf(before)].find((candidate) => this.#knownAtOpening.has(candidate ?? ""));
      if (marked) this.#save((shelf) => (shelf.bookmark = { id: marked, open: marked === id }));
    }
    if (id) this.catchUp();
  }

  /** Shows what other tabs have written, once this one's own edits are written too. */
  catchUp(): void {
    void this.session.settled().then(() => {
      const { draft } = this.session;
      if (!idOf(draft)) return;
      this.changed.emit();
      const stored = draft === this.#written ? (this.get(idOf(draft) ?? "") ?? this.#begunElsewhere(draft)) : undefined;
      if (!stored || (idOf(stored) === idOf(draft) && same(withoutReadings(stored), withoutReadings(draft)) && same(readingsOf(stored), readingsOf(draft)))) return;
      this.#adopt(draft, stored);
    });
  }

  #unique(name: string, id: string | undefined): string {
    const taken = new Set([...this.names()].flatMap(([other, its]) => (other === id ? [] : [its])));
    let free = name;
    for (let count = 2; taken.has(free); count++) free = `${name} ${count}`;
    return free;
  }

  #migrate(shelf: Shelf, { scenario, open }: NonNullable<Shelf["released"]>): void {
    const known = identified(scenario);
    shelf.put({ name: this.#unique(UNNAMED, undefined), scenario: known });
    shelf.bookmark = { id: idOf(known) ?? "", open };
    shelf.dropReleased();
  }

  #write(scenario: Scenario, renamed?: string): void {
    const id = idOf(scenario) ?? "";
    const name = renamed ?? this.names().get(id) ?? this.#unique(scenario.plant?.names?.title ?? UNNAMED, id);
    const written = this.#unsaved.has(id) ? this.#unsaved.get(id)?.written : this.#written;
    this.#deleted.delete(id);
    this.#unsaved.set(id, { name, scenario, written: idOf(written) === id ? written : undefined });
    this.#written = scenario;
    this.#flush();
    if (this.#unsaved.has(id)) return;
    this.#save((shelf) => (shelf.bookmark = { id, open: true }));
    this.#askToPersist();
  }

  #flush(): void {
    for (const [id, { name, scenario, written }] of this.#unsaved) {
      const put = (shelf: Shelf) => {
        const stored = shelf.names().get(id);
        shelf.put({ name, scenario }, stored !== undefined && written ? { name: stored, scenario: written } : undefined);
      };
      // A full store may hold readings whose setup never fitted.
      if (this.#save(put) || this.#save((shelf) => (shelf.sweep(), put(shelf)))) this.#unsaved.delete(id);
    }
  }

  #askToPersist(): void {
    if (this.#asked) return;
    this.#asked = true;
    const note = (granted: boolean) => {
      this.persistent = granted;
      this.changed.emit();
    };
    void this.stores.persist().then(note, () => undefined);
  }

  #adopt(draft: Scenario, stored: Scenario): void {
    // Rows that are as they were keep their IDs, so that a correction under way still finds its own.
    const adopted = identified(same(stored.data, draft.data) ? { ...stored, data: draft.data } : stored);
    this.#written = adopted;
    // To undo a step from before would take the other tab's readings away.
    this.session.forget();
    void this.session.apply({ draft: adopted, quiet: true }).then((error) => error && (this.#written = draft));
  }

  /** Two tabs that opened the same scenario before either had a reading are at one experiment. */
  #begunElsewhere(draft: Scenario): Scenario | undefined {
    if (readingsOf(draft).length) return undefined;
    const id = [...this.names().keys()].findLast((other) => !this.#knownAtOpening.has(other));
    const other = id ? this.get(id) : undefined;
    return other && same(withoutReadings(other), withoutReadings(draft)) ? other : undefined;
  }

  #look<T>(read: (shelf: Shelf) => T): T | undefined {
    try {
      this.#readable = true;
      return read(new Shelf(this.stores));
    } catch {
      this.#readable = false;
      return undefined;
    }
  }

  #save(write: (shelf: Shelf) => unknown): boolean {
    try {
      write(new Shelf(this.stores));
      return true;
    } catch {
      return false;
    }
  }
}
