import type { Scenario } from "../../formats";
import { type Lesson, loadLesson } from "../lesson/lesson";
import type { Surroundings } from "../surroundings";
import { isLink, readLink } from "./link";
import { type Place, fromAttributes, overlay } from "./place";

/** All that asks a figure to show something. A link goes before a lesson, that before a script, and that before the attributes. */
export interface Origin {
  link?: Place;
  lesson?: Partial<Place> & { content: Lesson };
  script?: { scenario: Scenario };
  attributes?: Partial<Place>;
}

export const placeOf = ({ link, lesson, script, attributes }: Origin): Place => overlay(link, lesson, script, attributes);

/** The figure's own scenario, which a link or a lesson only covers. */
export const homeOf = ({ script, attributes }: Origin): Scenario => overlay(script, attributes).scenario;

export async function readLessonAt(source: string, { files }: Pick<Surroundings, "files">): Promise<Origin["lesson"]> {
  const content = await loadLesson(source, files);
  const { scenario, view, panels, controls } = content;
  return { content, scenario, view, panels, controls, lesson: source };
}

/** Reads all but the script. It needs no engine. What cannot be read is reported, and counts as absent. */
export async function readOrigin(around: Pick<Surroundings, "files" | "hash" | "attribute">, scripted: boolean, report: (error: unknown) => undefined): Promise<Origin> {
  const link = isLink(around.hash()) ? await readLink(around.hash()).catch(report) : undefined;
  const attributes = await fromAttributes((name) => (scripted && name === "scenario" ? undefined : around.attribute(name)), around.files, report);
  const source = (link ?? attributes).lesson;
  return { link, attributes, lesson: source ? await readLessonAt(source, around).catch(report) : undefined };
}
