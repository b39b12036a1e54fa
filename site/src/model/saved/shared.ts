// What Share makes of a place.
import { lessonTitles } from "../catalogue";
import type { Lesson } from "../lesson/lesson";
import { pageControls, readParts, writeParts } from "../parts";
import { writeView } from "../view";
import { type Place, toAttributes } from "./place";

/** Only takes controls away. A lesson keeps its own, which its task needs. */
export function withoutSettings(place: Place): Place {
  const plain = readParts("controls");
  const stays = [...readParts("controls", place.controls)].filter((name) => (place.lesson ? !pageControls.some((other) => other === name) : plain.has(name)));
  return { ...place, controls: writeParts("controls", new Set(stays)) };
}

/** A lesson is embedded from its beginning, and a game with its plant. A teacher's is written out, since its address may hold only here. */
export function snippetAttributes(place: Place, lesson: Lesson | undefined): [string, string][] {
  if (!lesson) return toAttributes(place);
  const scenario = lesson.game ? place.scenario : lesson.scenario;
  const source = place.lesson && lessonTitles.has(place.lesson) && !lesson.game ? place.lesson : JSON.stringify({ ...lesson, scenario, view: writeView(lesson.view) });
  return [["lesson", source]];
}
