// What the Go side describes at build time: the parameter table, the presets and the lessons.
import type { Parameter } from "../calls";
import type { Scenario } from "../formats";
import { type PackedText, unpackText } from "./packed";

export type { Parameter };

/** What internal/sitebuild supplies. */
declare const CATALOGUE: PackedText;

const catalogue = JSON.parse(unpackText(CATALOGUE)) as {
  readonly parameters: readonly Parameter[];
  readonly presets: Readonly<Record<string, { title: string; scenario: Scenario }>>;
  readonly lessonTitles: Readonly<Record<string, string>>;
};

export const parameters = catalogue.parameters;
export const presets = new Map(Object.entries(catalogue.presets));

/** The titles of the lessons that come with the site, by name, in order. */
export const lessonTitles = new Map(Object.entries(catalogue.lessonTitles).sort(([a], [b]) => parseInt(a) - parseInt(b)));

/** A lesson's number is that in its name, so that one added before it changes nothing. */
export const lessonNumber = (name: string): string | undefined => (lessonTitles.has(name) ? name.split("-")[0] : undefined);

/** The name of the preset that is this very scenario. */
export const presetOf = (scenario: Scenario): string | undefined => [...presets].find(([, preset]) => JSON.stringify(preset.scenario) === JSON.stringify(scenario))?.[0];

export const controllerNames = { standard: "Standard", kernel: "Kernel", probing: "Probing", sinusoidal: "Sinusoid" } as const;
