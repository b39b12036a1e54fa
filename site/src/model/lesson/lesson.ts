// A lesson is data: a scene, a question, things to try, and answers that depend on the run. See docs/reference/lesson.md.
import type { GameReply } from "../../calls";
import type { Scenario } from "../../formats";
import { decode } from "../bytes";
import { lessonTitles, presets } from "../catalogue";
import { type ChaseFacts, chaseFacts } from "../chase/visit";
import { valueAt } from "../edits";
import type { Run } from "../runner";
import { type Files, resolveSource } from "../saved/sources";
import { type View, readView } from "../view";
import { Facts, isFact } from "./facts";

/** A fact, a comparison, and a number or another fact. */
type Condition = [string, keyof typeof comparisons, number | string];

export interface Outcome {
  name?: string;
  when?: Condition[];
  /** The update that it speaks of, or a fact that gives it. By default that is the last. */
  at?: number | string;
  /** The choice, from 1, that this outcome proves right. */
  confirms?: number;
  text: string;
}

export interface Lesson {
  title: string;
  scenario: Scenario;
  panels?: string;
  controls?: string;
  view: View;
  scene: string;
  question: string;
  choices: string[];
  task: string;
  /** Each is laid over the scenario and played. `leadsTo` names its outcome, for tests. */
  tries: { label: string; scenario: Scenario; leadsTo?: string }[];
  outcomes: Outcome[];
  /** The student is the controller, on the scenario's plant or else on one that is dealt at random. */
  game?: boolean;
  /** It shows a chase, on the scenario's plant and at its pace. */
  chase?: boolean;
  /** The scene offers the figure that explains "kernel" and "norm". */
  primer?: boolean;
  /** Playback stops on the first false certificate, and the answer is given there. */
  stopWhenFalse?: boolean;
}

const comparisons = {
  "<": (a: number, b: number) => a < b,
  "<=": (a: number, b: number) => a <= b,
  "=": (a: number, b: number) => a === b,
  ">=": (a: number, b: number) => a >= b,
  ">": (a: number, b: number) => a > b,
};

const PLACEHOLDER = /\{([\w.]+)\}/g;
/** A placeholder, with any noun that it counts. That loses its plural after a 1. */
const COUNTED = /\{([\w.]+)\}(?:( (?:trial|measurement|update|step|move|certificate|reading|sample|probe|conflict|time))(s)\b)?/g;

const factsOf = (chased: Record<string, number>) => ({ value: (name: string) => chased[name], text: (name: string) => String(chased[name]) });

/** The first outcome whose conditions all hold, with the run's figures in its text. */
export function judge(lesson: Lesson, run: Run, game?: GameReply, chased?: ChaseFacts): Outcome | undefined {
  for (const outcome of lesson.outcomes) {
    const at = typeof outcome.at === "string" ? Number(new Facts(run, game).value(outcome.at)) : outcome.at;
    if (at !== undefined && !run.updates[at - 1]) continue;
    const facts = chased ? factsOf(chased) : new Facts(run, game, at);
    const holds = ([name, comparison, other]: Condition) => comparisons[comparison](Number(facts.value(name)), Number(typeof other === "string" ? facts.value(other) : other));
    if (!(outcome.when ?? []).every(holds)) continue;
    return { ...outcome, text: outcome.text.replaceAll(COUNTED, (_, name: string, noun?: string, plural?: string) => facts.text(name) + (noun ?? "") + (facts.text(name) === "1" ? "" : (plural ?? ""))) };
  }
  return undefined;
}

/** Whether a lesson speaks of the paper's comparison alone. The score and the convergence plot then show that one. */
export function comparesAsThePaper(lesson: Lesson | undefined): boolean {
  const texts = lesson?.outcomes.map(({ text }) => text).join() ?? "";
  return texts.includes("{matchedAfter}") && !/\{(needed|\w+Needs)\}/.test(texts);
}

function check(ok: unknown, field: string, expected: string): asserts ok {
  if (!ok) throw new Error(`The lesson’s ${field} must be ${expected}.`);
}

const isText = (value: unknown) => typeof value === "string" && value !== "";
const isObject = (value: unknown) => typeof value === "object" && value !== null && !Array.isArray(value);

function checkFields(object: unknown, field: string, known: string[]): void {
  check(isObject(object), field, "an object");
  const unknown = Object.keys(object as object).find((name) => !known.includes(name));
  check(unknown === undefined, field, `free of the unknown field “${unknown}”; there are ${known.join(", ")}`);
}

function checkOutcome(outcome: Outcome, field: string, { choices: { length: choices }, chase }: Lesson): void {
  checkFields(outcome, field, ["name", "when", "at", "confirms", "text"]);
  const { text, when = [], confirms = 1, at = 1 } = outcome;
  check(isText(at) || (Number.isInteger(at) && Number(at) > 0), `${field}.at`, "an update or a fact");
  check(isText(text), `${field}.text`, "a text");
  check(Number.isInteger(confirms) && confirms >= 1 && confirms <= choices, `${field}.confirms`, `a choice from 1 to ${choices}`);
  const wellFormed = (c: Condition) => Array.isArray(c) && isText(c[0]) && Object.hasOwn(comparisons, c[1]) && ["number", "string"].includes(typeof c[2]);
  check(Array.isArray(when) && when.every(wellFormed), `${field}.when`, 'a list of conditions like ["certified", ">", 0]');
  const names = [at, ...when.flatMap(([name, , other]) => [name, other]), ...Array.from(text.matchAll(PLACEHOLDER), (match) => match[1])];
  for (const name of names) check(typeof name !== "string" || (chase ? chaseFacts.some((fact) => fact === name) : isFact(name)), field, `free of the unknown fact “${name}”`);
}

const switches = ["game", "chase", "primer", "stopWhenFalse"] as const;

function readLesson(given: unknown): Lesson {
  checkFields(given, "file", ["title", "scenario", "panels", "controls", "view", "scene", "question", "choices", "task", "tries", "outcomes", ...switches]);
  const lesson = { scenario: {}, view: {}, tries: [], ...(given as object) } as unknown as Lesson;
  for (const name of ["title", "scene", "question", "task"] as const) check(isText(lesson[name]), name, "a text");
  for (const name of ["panels", "controls"] as const) check(typeof (lesson[name] ?? "") === "string", name, "a text");
  check(isObject(lesson.scenario) || isText(lesson.scenario), "scenario", "an object, or the name or address of one");
  for (const name of switches) check(typeof (lesson[name] ?? false) === "boolean", name, "true or false");
  check(Array.isArray(lesson.choices) && lesson.choices.length > 1 && lesson.choices.every(isText), "choices", "two or more texts");
  check(Array.isArray(lesson.tries) && lesson.tries.every((t) => isText(t?.label) && isObject(t.scenario)), "tries", "a list, each with a label and a scenario");
  check(Array.isArray(lesson.outcomes) && lesson.outcomes.length > 0, "outcomes", "a list of one or more");
  lesson.outcomes.forEach((outcome, i) => checkOutcome(outcome, `outcomes[${i}]`, lesson));
  return { ...lesson, view: readView(lesson.view) };
}

/** Loads a lesson from its name, URL or JSON. */
export async function loadLesson(source: string, files: Files): Promise<Lesson> {
  const found = await resolveSource("lesson", source, lessonTitles, files);
  const lesson = readLesson(lessonTitles.has(source) ? valueAt(JSON.parse(decode(new Uint8Array(await files.lessons()))), source) : found);
  if (typeof lesson.scenario !== "string") return lesson;
  const named = new Map(Array.from(presets, ([name, { scenario }]) => [name, scenario]));
  return { ...lesson, scenario: (await resolveSource("scenario", lesson.scenario, named, files)) as Scenario };
}
