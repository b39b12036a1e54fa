import { InputError } from "../answer";
import { decode } from "../bytes";
import { asError } from "../signal";

/** Where scenarios and lessons come from. */
export interface Files {
  /** The content at an author's address. */
  fetch(url: string): Promise<ArrayBuffer>;
  /** The lessons that come with the site, as one JSON object. */
  lessons(): Promise<ArrayBuffer>;
}

export function parseJson(what: string, text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (cause) {
    throw new InputError(`The ${what} is not valid JSON: ${asError(cause).message}`, { cause });
  }
}

/** Resolves an attribute that is inline JSON, a built-in name or a URL. */
export async function resolveSource(what: string, source: string, builtIn: ReadonlyMap<string, unknown>, files: Files): Promise<unknown> {
  const text = source.trim();
  if (/^[{[]/.test(text)) return parseJson(what, text);
  if (builtIn.has(text)) return builtIn.get(text);
  if (!/[./]/.test(text)) throw new Error(`There is no ${what} named “${text}”. There are ${[...builtIn.keys()].join(", ")}.`);
  const content = await files.fetch(text).catch(asError);
  if (content instanceof Error) throw new Error(`Could not load the ${what} ${text}: ${content.message}`);
  return parseJson(what, decode(new Uint8Array(content)));
}
