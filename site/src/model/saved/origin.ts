import type { Scenario } from "../../formats";
import { type Lesson, loadLesson } from "../lesson/lesson";
import type { Surroundings } from "../surroundings";
import type { Kept } from "./kept";
import { isLink, readLink } from "./link";
import { type Place, fromAttributes, overlay } from "./place";

/** All that asks a figure to show something. Each of `kept`, `link`, `lesson`, `script` and `attributes` goes before the next. */
export interface Origin {
  kept?: Kept;
  /** The link as it was written, even if it cannot be read. */
  hash?: string;
  link?: Place;
  lesson?: Partial<Place> & { content: Lesson };
  script?: { scenario: Scenario };
  attributes?: Partial<Place>;
}

export const placeOf = ({ kept, link, lesson, script, attributes }: Origin): Place => overlay(kept, link, lesson, script, attributes);

/** What Reset returns to. A script comes after the page has opened, and so replaces a link. */
export const beginningOf = ({ link, lesson, script, attributes }: Origin): Place => (lesson ? overlay(link, lesson) : overlay(script, link, attributes));

export async function readLessonAt(source: string, { files }: Pick<Surroundings, "files">): Promise<Origin["lesson"]> {
  const content = await loadLesson(source, files);
  const { scenario, view, panels, controls } = content;
  return { content, scenario, view, panels, controls, lesson: source };
}

type Report = (error: unknown) => undefined;

/** Reads all but the script. It needs no engine. What cannot be read is reported, and counts as absent. */
export async function readOrigin(around: Pick<Surroundings, "files" | "hash" | "attribute">, kept: Kept | undefined, scripted: boolean, report: Report): Promise<Origin> {
  const attributes = await fromAttributes((name) => (scripted && name === "scenario" ? undefined : around.attribute(name)), around.files, report);
  return readOver(attributes, kept, around, report);
}

/** Reads what covers the attributes: where the reader was, or else the address. */
export async function readOver(attributes: Origin["attributes"], kept: Kept | undefined, around: Pick<Surroundings, "files" | "hash">, report: Report): Promise<Origin> {
  const hash = kept ? kept.link : [around.hash()].find(isLink);
  const link = hash ? await readLink(hash).catch(report) : undefined;
  const source = (kept ?? link ?? attributes)?.lesson;
  return { kept, hash, link, attributes, lesson: source ? await readLessonAt(source, around).catch(report) : undefined };
}
