import type { Reading, Scenario } from "../../formats";
import { idOf, withId } from "../identity";
import { readingsOf, withReadings } from "./rows";

/** Texts by key. Any method throws where there is no storage, as in a sandbox, or where it is full. */
export interface Store {
  keys(): string[];
  get(key: string): string | null;
  set(key: string, text: string): void;
  remove(key: string): void;
}

export interface Stores {
  /** What every key of this figure begins with. */
  prefix(): string;
  /** One store is shared by all tabs, and the other is this tab's own. */
  shared: Store;
  tab: Store;
  /** Asks that the shared one never be cleared unasked, and tells whether that was granted. */
  persist(): Promise<boolean>;
}

export interface Experiment {
  name: string;
  scenario: Scenario;
}

/** The experiment last worked on, and whether it was still open. */
interface Bookmark {
  id: string;
  open: boolean;
}

export const withoutReadings = (scenario: Scenario): Scenario => withReadings(scenario, undefined);

/** What is damaged counts as absent, so that it takes nothing else with it. */
function parse<T>(text: string | null): T | undefined {
  try {
    return (JSON.parse(text ?? "null") as T | null) ?? undefined;
  } catch {
    return undefined;
  }
}

/**
 * A page's experiments in the browser's storage. Storage has no locks, so each reading has a key of
 * its own: tabs that write at the same moment cannot overwrite each other's. It throws when its stores do.
 */
export class Shelf {
  constructor(private readonly stores: Stores) {}

  /** The one experiment of release 0.1, which lay under the page's own key. */
  get released(): { scenario: Scenario; open: boolean } | undefined {
    const entry = parse<Shelf["released"]>(this.stores.shared.get(this.stores.prefix()));
    return entry?.scenario?.plant?.kind === "manual" ? entry : undefined;
  }

  dropReleased(): void {
    this.stores.shared.remove(this.stores.prefix());
  }

  /** A tab returns to its own experiment, and a new tab to the latest. */
  get bookmark(): Bookmark | undefined {
    return parse(this.stores.tab.get(this.#key("last")) ?? this.stores.shared.get(this.#key("last")));
  }

  set bookmark(bookmark: Bookmark) {
    for (const store of [this.stores.tab, this.stores.shared]) store.set(this.#key("last"), JSON.stringify(bookmark));
  }

  /** The IDs and names of all, oldest first. */
  names(): Map<string, string> {
    return new Map(this.#under<Experiment>("setup").map(([id, { name }]) => [id, name]));
  }

  get(id: string): Experiment | undefined {
    const setup = parse<Experiment>(this.stores.shared.get(this.#key("setup", id)));
    if (setup?.scenario?.plant?.kind !== "manual") return undefined;
    const readings = this.#under<Reading>("reading", id).map(([readingId, reading]) => withId(reading, readingId));
    return { name: setup.name, scenario: withId({ ...setup.scenario, plant: { ...setup.scenario.plant, readings } }, id) };
  }

  /** Writes only what differs from an earlier state, so that what another tab wrote meanwhile stays. It writes all of that or none. */
  put({ name, scenario }: Experiment, earlier?: Experiment): void {
    const id = idOf(scenario) ?? "";
    const entriesOf = (experiment: Experiment): [string, string][] => [
      ...readingsOf(experiment.scenario).map((reading): [string, string] => [this.#key("reading", id, idOf(reading) ?? ""), JSON.stringify(reading)]),
      // The setup comes last, since another tab takes it for the sign that the experiment is there.
      [this.#key("setup", id), JSON.stringify({ name: experiment.name, scenario: withoutReadings(experiment.scenario) })],
    ];
    const [before, now] = [new Map(earlier && entriesOf(earlier)), new Map(entriesOf({ name, scenario }))];
    this.#setAll([...now].filter(([key, text]) => before.get(key) !== text));
    for (const key of before.keys()) if (!now.has(key)) this.stores.shared.remove(key);
  }

  remove(id: string): void {
    this.stores.shared.remove(this.#key("setup", id));
    this.sweep();
  }

  /** Removes the readings that belong to no experiment. */
  sweep(): void {
    const keys = new Set(this.stores.shared.keys());
    const prefix = this.#key("reading", "");
    const isStray = (key: string) => key.startsWith(prefix) && !keys.has(this.#key("setup", key.slice(prefix.length).split(" ")[0] ?? ""));
    for (const key of keys) if (isStray(key)) this.stores.shared.remove(key);
  }

  #setAll(entries: [string, string][]): void {
    const { shared } = this.stores;
    const replaced: [string, string | null][] = [];
    try {
      for (const [key, text] of entries) {
        const old = shared.get(key);
        shared.set(key, text);
        replaced.unshift([key, old]);
      }
    } catch (error) {
      for (const [key, old] of replaced) {
        if (old === null) shared.remove(key);
        else shared.set(key, old);
      }
      throw error;
    }
  }

  #key(...parts: string[]): string {
    return [this.stores.prefix(), ...parts].join(" ");
  }

  /** The entries whose keys begin so, by the rest of their keys, in order. */
  #under<T>(...parts: string[]): [string, T][] {
    const prefix = this.#key(...parts, "");
    const keys = this.stores.shared.keys().filter((key) => key.startsWith(prefix));
    return keys.sort().flatMap((key): [string, T][] => {
      const value = parse<T>(this.stores.shared.get(key));
      return value ? [[key.slice(prefix.length), value]] : [];
    });
  }
}
