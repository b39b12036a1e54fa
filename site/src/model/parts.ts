// Which panels and controls a figure shows.
import { parameters } from "./catalogue";
import { figureNames } from "./view";

export const drawerNames = ["plant", "controller", "certificate", "data", "table"] as const;
/** The controls that belong to the page, and which a lesson leaves as they were. */
export const pageControls = ["title", "lessons", "share", "export", "theme", "fullscreen"] as const;

const lists = {
  panels: ["score", "narration", ...figureNames],
  controls: ["play", "timeline", "drag", "measure", "view", "undo", "audit", "kick", ...drawerNames, ...pageControls],
} as const;

export type DrawerName = (typeof drawerNames)[number];
export type Panel = (typeof lists.panels)[number];
export type ParameterPath = `${"plant" | "controller"}.${string}` | "updates" | "measurements";
export type Control = (typeof lists.controls)[number] | ParameterPath;

export interface Parts {
  panels: ReadonlySet<Panel>;
  controls: ReadonlySet<Control>;
}

const known: Record<keyof Parts, readonly string[]> = lists;

export const defaults = { panels: "all", controls: "play timeline drag view undo audit" };

/** Reads a list such as "map section", "all -scheme" or "none". A control may also be a parameter's path. */
export function readParts<Kind extends keyof Parts>(kind: Kind, list?: string): Parts[Kind] {
  const chosen = new Set<string>();
  const words = (list ?? defaults[kind]).split(/[\s,]+/).filter(Boolean);
  if (words[0]?.startsWith("-")) words.unshift(...defaults[kind].split(" "));
  for (const word of words) {
    const name = word.replace(/^-/, "");
    const isParameter = kind === "controls" && parameters.some(({ path }) => path === name);
    if (!isParameter && ![...known[kind], "all", "none"].includes(name)) {
      throw new Error(`${kind}: there is no “${name}”. There are ${known[kind].join(", ")}${kind === "controls" ? ", and the path of any parameter" : ""}.`);
    }
    for (const part of name === "all" ? known[kind] : name === "none" ? [] : [name]) {
      if (word === name) chosen.add(part);
      else chosen.delete(part);
    }
  }
  return chosen as ReadonlySet<string> as Parts[Kind];
}

export function writeParts(kind: keyof Parts, chosen: ReadonlySet<string>): string {
  const missing = known[kind].filter((name) => !chosen.has(name));
  if (missing.length > known[kind].length / 2) return [...chosen].join(" ") || "none";
  return ["all", ...missing.map((name) => `-${name}`), ...[...chosen].filter((name) => !known[kind].includes(name))].join(" ");
}
