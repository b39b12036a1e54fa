import type { Scenario } from "../../formats";
import { idOf, identified } from "../identity";
import type { Session } from "../session";
import { Signal } from "../signal";
import { type Experiment, Shelf, type Stores, readingsOf, withoutReadings } from "./shelf";

const UNNAMED = "Experiment";

const same = (a: unknown, b: unknown) => JSON.stringify(a) === JSON.stringify(b);

/** Keeps a figure's experiments in the browser, and the one on show in step with other tabs. */
export class Notebook {
  /** Another tab's changes are about to replace the experiment on show. */
  readonly overtaken = new Signal();
  /** The list of experiments, or how safe they are, may have changed. */
  readonly changed = new Signal();
  /** Whether the last attempt to save worked. */
  saved = true;
  /** Whether the browser has agreed not to clear the storage of its own accord. */
  persistent = false;
  #asked = false;
  /** The scenario on show, and the last that the storage is known to reflect. */
  #shown?: Scenario;
  #written?: Scenario;
  #knownAtOpening = new Map<string, string>();
  /** Names that the storage does not hold yet, or cannot. */
  readonly #names = new Map<string | undefined, string>();

  constructor(
    private readonly stores: Stores,
    private readonly session: Session,
  ) {
    session.replaced.listen(({ draft }) => this.#note(draft));
  }

  /** The experiment last worked on, and whether it was still open. */
  read(): { scenario: Scenario; open: boolean } | undefined {
    return this.#look((shelf) => {
      const { released } = shelf;
      if (released && !this.#save(() => this.#migrate(shelf, released))) return released;
      const { id = "", open = false } = shelf.bookmark ?? {};
      const marked = shelf.get(id);
      const { scenario } = marked ?? shelf.get([...shelf.names().keys()].at(-1) ?? "") ?? {};
      return scenario && { scenario, open: open && !!marked };
    });
  }

  /** The names of all that are kept, by ID. */
  names(): Map<string, string> {
    return this.#look((shelf) => shelf.names()) ?? new Map<string, string>();
  }

  get(id: string): Scenario | undefined {
    return this.#look((shelf) => shelf.get(id))?.scenario;
  }

  nameOf(scenario: Scenario): string | undefined {
    const id = idOf(scenario);
    return this.#names.get(id) ?? this.names().get(id ?? "");
  }

  /** Keeps the experiment on show under a name, which gets a number if another has it. */
  keep(name: string): void {
    const scenario = this.#shown;
    if (!scenario || !idOf(scenario)) return;
    this.#names.set(idOf(scenario), this.#unique(name || UNNAMED, idOf(scenario)));
    this.#write(scenario);
    this.changed.emit();
  }

  remove(scenario: Scenario): void {
    this.#save((shelf) => shelf.remove(idOf(scenario) ?? ""));
    this.changed.emit();
  }

  /** Shows what other tabs have written, once this one's own edits are written too. */
  catchUp(): void {
    void this.session.settled().then(() => {
      const { draft } = this.session;
      if (!idOf(draft)) return;
      this.changed.emit();
      const stored = draft === this.#written ? (this.get(idOf(draft) ?? "") ?? this.#begunElsewhere(draft)) : undefined;
      if (!stored || (idOf(stored) === idOf(draft) && same(withoutReadings(stored), withoutReadings(draft)) && same(readingsOf(stored), readingsOf(draft)))) return;
      this.overtaken.emit();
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

  /** An edit is written. Merely opening a link or a page's own scenario writes nothing. */
  #note(draft: Scenario): void {
    const [before, id] = [this.#shown, idOf(draft)];
    this.#shown = draft;
    if (draft === before) return;
    if (id && (id === idOf(before) || id === idOf(this.#written))) this.#write(draft);
    else {
      this.#written = draft;
      this.#knownAtOpening = this.names();
      const marked = [id, idOf(before)].find((candidate) => this.#knownAtOpening.has(candidate ?? ""));
      if (marked) this.#save((shelf) => (shelf.bookmark = { id: marked, open: marked === id }));
    }
    if (id) this.catchUp();
  }

  #write(scenario: Scenario): void {
    const id = idOf(scenario) ?? "";
    const worked = this.#save((shelf) => {
      const stored = shelf.names().get(id);
      const name = this.#names.get(id) ?? stored ?? this.#unique(UNNAMED, id);
      const earlier: Experiment | undefined = stored === undefined ? undefined : { name: stored, scenario: this.#written ?? scenario };
      shelf.put({ name, scenario }, earlier);
      shelf.bookmark = { id, open: true };
    });
    if (!worked) return;
    this.#written = scenario;
    this.#names.delete(id);
    this.#askToPersist();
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
    this.#written = stored;
    // To undo a step from before would take the other tab's readings away.
    this.session.forget();
    void this.session.apply({ draft: stored, quiet: true }).then((error) => error && (this.#written = draft));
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
      return read(new Shelf(this.stores));
    } catch {
      this.saved = false;
      return undefined;
    }
  }

  #save(write: (shelf: Shelf) => unknown): boolean {
    return (this.saved = this.#look((shelf) => (write(shelf), true)) ?? false);
  }
}
