import type { Scenario } from "../formats";

/** Keeps an experiment's readings in the browser's storage, where there is any: a sandbox has none. */
export class Notebook {
  /** Whether the last attempt to save worked. */
  saved = true;

  constructor(private readonly key: () => string) {}

  /** The experiment last worked on, and whether it was still open. */
  read(): { scenario: Scenario; open: boolean } | undefined {
    try {
      const entry = JSON.parse(localStorage.getItem(this.key()) ?? "null") as ReturnType<Notebook["read"]> | null;
      return entry?.scenario.plant?.kind === "manual" ? entry : undefined;
    } catch {
      return undefined;
    }
  }

  /** Notes the scenario being worked on. Any other than an experiment only closes the one that is kept. */
  write(scenario: Scenario): void {
    const open = scenario.plant?.kind === "manual";
    const kept = open ? scenario : this.read()?.scenario;
    try {
      if (kept) localStorage.setItem(this.key(), JSON.stringify({ scenario: kept, open }));
      this.saved = true;
    } catch {
      this.saved = false;
    }
  }
}
