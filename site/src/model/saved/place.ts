// All that is saved or linked, in one table. A link, the element's attributes and the embedding snippet are read and written from it.
import type { Scenario } from "../../formats";
import { presets } from "../catalogue";
import { writeParts } from "../parts";
import type { Slice } from "../slice";
import { type View, defaultView, readView, writeView } from "../view";
import { type Files, parseJson, resolveSource } from "./sources";

/** Where a reader is: enough to show them the same again. */
export interface Place {
  scenario: Scenario;
  /** The update on show. Infinity is the end. */
  position: number;
  view: View;
  /** These are as their attributes spell them. A mistake in one is reported when it is used, and costs only that one. */
  panels?: string;
  controls?: string;
  theme?: string;
  lesson?: string;
  study?: string;
  chase?: string;
}

export const START: Place = { scenario: {}, position: 0, view: defaultView };

type Shown = Slice<"draft" | "player" | "view", "panels" | "controls" | "chosenTheme" | "lessonSource" | "visit" | "chase">;

interface Field<T> {
  /** Its value in a figure now. */
  take(shown: Shown): T;
  /** As JSON, where undefined is absent. Reading throws if it is not what was written. */
  json: { read(given: unknown): T; write?(value: T): unknown };
  /** As an attribute. A snippet has those that can be written. */
  attribute?: { name: string; read(text: string, files: Files): T | Promise<T>; write?(value: T): string };
}

export const damaged = (): Error => new Error("This link is damaged: part of it is missing or altered.");

function checked<T>(given: unknown, sound: unknown): T {
  if (!sound) throw damaged();
  return given as T;
}

const text = { read: (given: unknown) => checked<string | undefined>(given, given === undefined || typeof given === "string") };
const asItIs = (value = "") => value;
const presetScenarios = new Map(Array.from(presets, ([name, { scenario }]) => [name, scenario]));

function readPosition(at: string): number {
  if (!/^(\d+|end)$/.test(at)) throw new Error(`at: “${at}” is neither the number of an update nor “end”.`);
  return at === "end" ? Infinity : Number(at);
}

export const readViewAttribute = (given: string): View => readView(parseJson("view", given));

const fields: { [Name in keyof Required<Place>]: Field<Place[Name]> } = {
  scenario: {
    take: ({ lab }) => lab.draft,
    json: { read: (given) => checked(given, given) },
    attribute: { name: "scenario", read: async (source, files) => (await resolveSource("scenario", source || "published", presetScenarios, files)) as Scenario, write: JSON.stringify },
  },
  panels: {
    take: ({ panels }) => writeParts("panels", panels),
    json: text,
    attribute: { name: "panels", read: asItIs, write: asItIs },
  },
  controls: {
    take: ({ controls }) => writeParts("controls", controls),
    json: text,
    attribute: { name: "controls", read: asItIs, write: (list) => `${list} -title -lessons -theme` },
  },
  view: {
    take: ({ lab }) => lab.view,
    json: { read: (given = {}) => readView(given), write: writeView },
    attribute: { name: "view", read: readViewAttribute, write: (view) => JSON.stringify(writeView(view)) },
  },
  position: {
    take: ({ lab }) => lab.player.position,
    json: { read: (given = 0) => checked(given, Number.isInteger(given)) },
    attribute: { name: "at", read: readPosition, write: String },
  },
  theme: { take: ({ chosenTheme }) => chosenTheme, json: text, attribute: { name: "theme", read: asItIs } },
  lesson: { take: ({ lessonSource }) => lessonSource, json: text, attribute: { name: "lesson", read: asItIs } },
  study: { take: ({ visit }) => (visit.active ? visit.source : undefined), json: text, attribute: { name: "study", read: asItIs, write: asItIs } },
  chase: { take: ({ chase }) => chase.source, json: text, attribute: { name: "chase", read: asItIs, write: asItIs } },
};

const rows = Object.entries(fields) as [keyof Place, Field<unknown>][];

const eachField = <T>(value: (field: Field<unknown>, name: keyof Place) => unknown) => Object.fromEntries(rows.map(([name, field]) => [name, value(field, name)])) as T;

export const attributeNames = rows.flatMap(([, { attribute }]) => attribute?.name ?? []);

export const takePlace = (shown: Shown): Place => eachField(({ take }) => take(shown));

export const toJson = (place: Place): object => eachField(({ json }, name) => (json.write ? json.write(place[name]) : place[name]));

export const fromJson = (given: Record<string, unknown>): Place => eachField(({ json }, name) => json.read(given[name]));

/** Each field from the first that has it. */
export const overlay = (...places: (Partial<Place> | undefined)[]): Place => eachField((_, name) => [...places, START].map((place) => place?.[name] ?? undefined).find((value) => value !== undefined));

/** A mistake in an attribute is reported, and that one counts as absent. */
export async function fromAttributes(valueOf: (name: string) => string | undefined, files: Files, report: (error: unknown) => undefined): Promise<Partial<Place>> {
  const place: Record<string, unknown> = {};
  for (const [name, { attribute }] of rows) {
    const given = attribute && valueOf(attribute.name);
    if (given !== undefined) place[name] = await (async () => attribute?.read(given, files))().catch(report);
  }
  return place;
}

/** The attributes that open a place, without those that say only what the default does. */
export function toAttributes(place: Place): [string, string][] {
  const written = rows.flatMap(([name, { attribute }]): [string, string][] => (attribute?.write && place[name] !== undefined ? [[attribute.name, attribute.write(place[name])]] : []));
  return written.filter(([, value]) => !["{}", "all", "0"].includes(value));
}
