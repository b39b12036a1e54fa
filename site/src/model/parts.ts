// Which panels and controls a figure shows.
import { parameters } from "./catalogue";
import { figureNames } from "./view";

const known = {
  panels: ["score", "narration", ...figureNames],
  controls: [
    ...["play", "timeline", "drag", "measure", "view", "undo", "audit", "kick"],
    ...["plant", "controller", "certificate", "data", "table"],
    ...["title", "lessons", "share", "export", "theme", "fullscreen"],
  ],
};

const defaults = { panels: "all", controls: "play timeline drag view undo audit" };

/** Reads a list such as "map section", "all -scheme" or "none". A control may also be a parameter's path. */
export function readParts(kind: keyof typeof known, list: string | null | undefined): Set<string> {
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
  return chosen;
}

export function writeParts(kind: keyof typeof known, chosen: Set<string>): string {
  const missing = known[kind].filter((name) => !chosen.has(name));
  if (missing.length > known[kind].length / 2) return [...chosen].join(" ") || "none";
  return ["all", ...missing.map((name) => `-${name}`), ...[...chosen].filter((name) => !known[kind].includes(name))].join(" ");
}
