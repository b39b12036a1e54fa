// A lesson is data: a scene, a question, things to try, and answers that depend on the run. See docs/reference/lesson.md.
import type { GameReply } from "../../calls";
import type { Scenario, Update } from "../../formats";
import { decode } from "../bytes";
import { lessonTitles, parameters } from "../catalogue";
import { valueAt } from "../edits";
import type { Run } from "../runner";
import { type Files, resolveSource } from "../saved/sources";
import { type View, readView } from "../view";
import { show } from "../words/numbers";
import { listed } from "../words/wording";
import { sinusoidFacts } from "./sinusoid-facts";

/** A fact, a comparison, and a number or another fact. */
type Condition = [string, keyof typeof comparisons, number | string];

export interface Outcome {
  name?: string;
  when?: Condition[];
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
  /** The student is the controller, on a hidden plant. */
  game?: boolean;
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

/** A gap to the best cost that counts as having arrived: the published error bound. */
const CLOSE = 2.5e-3;

const certified = (run: Run) => run.updates.filter(({ kind }) => kind === "kernel");
const count = (test: (update: Update) => unknown) => (run: Run) => run.updates.filter(test).length;
const broke = (promise: string) => count(({ audit }) => audit?.broken?.some((broken) => broken === promise));
const needs = (kind: string) => (run: Run) => run.race.find((racer) => racer.kind === kind && racer.verdict === "reached")?.needed;

const facts: Record<string, (run: Run, game?: GameReply) => number | number[] | undefined> = {
  updates: (run) => run.updates.length,
  measurements: (run) => run.updates.at(-1)?.measurements ?? 0,
  plantTime: (run) => run.updates.at(-1)?.time ?? 0,
  gap: (run) => run.updates.at(-1)?.audit?.V,
  worstError: (run) => run.updates.flatMap(({ samples = [] }) => samples).reduce((worst, { error = 0 }) => Math.max(worst, Math.abs(error)), 0),
  certified: (run) => certified(run).length,
  certifiedUpdates: (run) => certified(run).map(({ update }) => update),
  gains: (run) => certified(run).map(({ mu = 0 }) => mu),
  firstCertified: (run) => certified(run)[0]?.update,
  firstCertifiedAfter: (run) => certified(run)[0]?.measurements,
  firstGain: (run) => certified(run)[0]?.mu,
  firstRejections: (run) => certified(run)[0]?.trials?.slice(1).length,
  conflicts: count(({ conflicting, rejection }) => conflicting || rejection === "conflict"),
  falseCertificates: count(({ audit }) => audit?.falseCertificate),
  brokenError: broke("error"),
  brokenNorm: broke("norm"),
  brokenMoved: broke("moved"),
  closeAfter: (run) => run.updates[run.updates.findLastIndex(({ audit }) => !(audit?.V !== undefined && audit.V <= CLOSE)) + 1]?.measurements,
  standardMeasurements: (run) => run.race.find(({ kind }) => kind === "standard")?.measurements.at(-1),
  matchedAfter: (run) => run.updates[(run.race.at(-1)?.arrival ?? 0) - 1]?.measurements,
  tolerance: (run) => run.race.at(-1)?.tolerance,
  needed: (run) => needs(run.race.at(-1)?.kind ?? "")(run),
  standardNeeds: needs("standard"),
  kernelNeeds: needs("kernel"),
  probingNeeds: needs("probing"),
  firstFalse: (run) => run.updates.find(({ audit }) => audit?.falseCertificate)?.update,
  violations: count(({ audit }) => audit?.violations?.length),
  probes: count(({ kind }) => kind === "probe"),
  ...sinusoidFacts,
  youNeeded: (_, game) => (game?.arrived ? game.measurements : undefined),
};

const isFact = (name: string) => Object.hasOwn(facts, name) || parameters.some(({ path }) => path === name);
const PLACEHOLDER = /\{([\w.]+)\}/g;

/** The first outcome whose conditions all hold, with the run's figures in its text. */
export function judge(lesson: Lesson, run: Run, game?: GameReply): Outcome | undefined {
  const fact = (name: string): unknown => (Object.hasOwn(facts, name) ? facts[name]?.(run, game) : valueAt(run.scenario, name));
  const holds = ([name, comparison, other]: Condition) => comparisons[comparison](Number(fact(name)), Number(typeof other === "string" ? fact(other) : other));
  const outcome = lesson.outcomes.find(({ when = [] }) => when.every(holds));
  const write = (value: unknown): string => {
    if (Array.isArray(value)) return listed(value.map(write)) || "none";
    return typeof value === "number" && !Number.isInteger(value) ? show(value) : String(value ?? "none");
  };
  return outcome && { ...outcome, text: outcome.text.replaceAll(PLACEHOLDER, (_, name: string) => write(fact(name))) };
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

function checkOutcome(outcome: Outcome, field: string, choices: number): void {
  checkFields(outcome, field, ["name", "when", "confirms", "text"]);
  const { text, when = [], confirms = 1 } = outcome;
  check(isText(text), `${field}.text`, "a text");
  check(Number.isInteger(confirms) && confirms >= 1 && confirms <= choices, `${field}.confirms`, `a choice from 1 to ${choices}`);
  const wellFormed = (c: Condition) => Array.isArray(c) && isText(c[0]) && Object.hasOwn(comparisons, c[1]) && ["number", "string"].includes(typeof c[2]);
  check(Array.isArray(when) && when.every(wellFormed), `${field}.when`, 'a list of conditions like ["certified", ">", 0]');
  const names = [...when.flatMap(([name, , other]) => [name, other]), ...Array.from(text.matchAll(PLACEHOLDER), (match) => match[1])];
  for (const name of names) check(typeof name !== "string" || isFact(name), field, `free of the unknown fact “${name}”`);
}

const switches = ["game", "primer", "stopWhenFalse"] as const;

function readLesson(given: unknown): Lesson {
  checkFields(given, "file", ["title", "scenario", "panels", "controls", "view", "scene", "question", "choices", "task", "tries", "outcomes", ...switches]);
  const lesson = { scenario: {}, view: {}, tries: [], ...(given as object) } as unknown as Lesson;
  for (const name of ["title", "scene", "question", "task"] as const) check(isText(lesson[name]), name, "a text");
  for (const name of ["panels", "controls"] as const) check(typeof (lesson[name] ?? "") === "string", name, "a text");
  for (const name of switches) check(typeof (lesson[name] ?? false) === "boolean", name, "true or false");
  check(Array.isArray(lesson.choices) && lesson.choices.length > 1 && lesson.choices.every(isText), "choices", "two or more texts");
  check(Array.isArray(lesson.tries) && lesson.tries.every((t) => isText(t?.label) && isObject(t.scenario)), "tries", "a list, each with a label and a scenario");
  check(Array.isArray(lesson.outcomes) && lesson.outcomes.length > 0, "outcomes", "a list of one or more");
  lesson.outcomes.forEach((outcome, i) => checkOutcome(outcome, `outcomes[${i}]`, lesson.choices.length));
  return { ...lesson, view: readView(lesson.view) };
}

/** Loads a lesson from its name, URL or JSON. */
export async function loadLesson(source: string, files: Files): Promise<Lesson> {
  const found = await resolveSource("lesson", source, lessonTitles, files);
  if (!lessonTitles.has(source)) return readLesson(found);
  return readLesson(valueAt(JSON.parse(decode(new Uint8Array(await files.lessons()))), source));
}
