import { InputError } from "../runtime/answer";
import { asError } from "./signal";

/** Decodes a text file as its byte-order mark says. */
export function decode(bytes: Uint8Array): string {
  const mark = (bytes[0] ?? 0) * 256 + (bytes[1] ?? 0);
  return new TextDecoder(mark === 0xfffe ? "utf-16le" : mark === 0xfeff ? "utf-16be" : "utf-8").decode(bytes);
}

export function parseJson(what: string, text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (cause) {
    throw new InputError(`The ${what} is not valid JSON: ${asError(cause).message}`, { cause });
  }
}

/** Resolves an attribute that is inline JSON, a built-in name or a URL. */
export async function resolveSource(what: string, source: string, builtIn: Map<string, unknown>): Promise<unknown> {
  const text = source.trim();
  if (/^[{[]/.test(text)) return parseJson(what, text);
  if (builtIn.has(text)) return builtIn.get(text);
  if (!/[./]/.test(text)) throw new Error(`There is no ${what} named “${text}”. There are ${[...builtIn.keys()].join(", ")}.`);
  const response = await fetch(text).catch(asError);
  if (response instanceof Error || !response.ok) {
    throw new Error(`Could not load the ${what} ${text}: ${response instanceof Error ? response.message : `the server answered ${response.status}`}`);
  }
  return parseJson(what, decode(new Uint8Array(await response.arrayBuffer())));
}
