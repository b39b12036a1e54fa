// What the Go side describes at build time: the parameter table, the presets and the lessons.
import type { Parameter } from "../calls";
import type { Scenario } from "../formats";

export type { Parameter };

/** What internal/sitebuild supplies. */
declare const CATALOGUE: {
  readonly parameters: readonly Parameter[];
  readonly presets: Readonly<Record<string, { title: string; scenario: Scenario }>>;
  readonly lessonTitles: Readonly<Record<string, string>>;
};

export const parameters = CATALOGUE.parameters;
export const presets = new Map(Object.entries(CATALOGUE.presets));

/** The titles of the lessons that come with the site, by name, in order. */
export const lessonTitles = new Map(Object.entries(CATALOGUE.lessonTitles));

/** The name of the preset that is this very scenario. */
export const presetOf = (scenario: Scenario): string | undefined => [...presets].find(([, preset]) => JSON.stringify(preset.scenario) === JSON.stringify(scenario))?.[0];

export const controllerNames = { standard: "Standard", kernel: "Kernel", probing: "Probing" } as const;
