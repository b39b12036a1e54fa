// Fetches the files that lie beside kbesc.js, once for all figures on a page.
import { unpack } from "./unpack";

declare global {
  /** Files that a script has handed over, as base64: the offline page's, or those of another origin. */
  var kbescFiles: Record<string, string> | undefined;
}

/** The folder of this script. A module has no currentScript, but its stack names it. */
function findBase(): URL {
  const script = document.currentScript;
  const source = script instanceof HTMLScriptElement ? script.src : /(?:https?|file):\/\/.+?(?=:\d+:\d+)/.exec(new Error().stack ?? "")?.[0];
  return new URL(".", URL.canParse(".", source || document.baseURI) ? source || document.baseURI : "file:///");
}

export const base = findBase();

/** A module, or a script marked crossorigin, has arrived only because its host sends CORS headers. */
const hostAllowsFetch = !(document.currentScript instanceof HTMLScriptElement) || document.currentScript.crossOrigin !== null;
const canFetch = base.protocol !== "file:" && (base.origin === window.origin || hostAllowsFetch);

/** Names a file together with its content, so that a cache never mixes two builds. */
export function address(name: string): string {
  const file = BUILD.files[name] ?? BUILD.files[name.replace(/\.js$/, "")];
  return new URL(`${name}?v=${file?.hash ?? ""}`, base).href;
}

export const progress = new EventTarget();
const received = new Map<string, number>();

/** The part of both modules that has arrived, from 0 to 1. */
export function loadedPart(): number {
  const sizes = ["engine.wasm.gz", "stage.wasm.gz"].map((name) => [received.get(name) ?? 0, BUILD.files[name]?.size ?? 1] as const);
  return sizes.reduce((sum, [got, size]) => sum + Math.min(got, size), 0) / sizes.reduce((sum, [, size]) => sum + size, 0);
}

function count(name: string, bytes: number): void {
  received.set(name, bytes);
  progress.dispatchEvent(new Event("progress"));
}

async function byFetch(name: string): Promise<Blob> {
  const response = await fetch(address(name));
  if (!response.ok || !response.body) throw new Error(`the server answered ${response.status}`);
  const chunks: Uint8Array<ArrayBuffer>[] = [];
  const reader = response.body.getReader();
  for (let size = 0, next = await reader.read(); !next.done; next = await reader.read()) {
    chunks.push(next.value);
    count(name, (size += next.value.length));
  }
  return new Blob(chunks);
}

/** A classic script may come from any origin without CORS headers, and into a sandboxed frame. */
async function byScript(name: string): Promise<Blob> {
  if (!globalThis.kbescFiles?.[name]) {
    const script = document.createElement("script");
    await new Promise((resolve, reject) => {
      script.onload = resolve;
      script.onerror = () => reject(new Error(`${name}.js did not arrive`));
      script.src = address(`${name}.js`);
      document.head.append(script);
    }).finally(() => script.remove());
  }
  const text = atob(globalThis.kbescFiles?.[name] ?? "");
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  count(name, bytes.length);
  return new Blob([bytes]);
}

/** Remembers a result by name. A failure is forgotten, so that trying again can work. */
function once<T>(make: (name: string) => Promise<T>): (name: string) => Promise<T> {
  const results = new Map<string, Promise<T>>();
  return (name) => {
    const result = results.get(name) ?? make(name);
    results.set(name, result);
    result.catch(() => results.delete(name));
    return result;
  };
}

export const isInlined = (name: string): boolean => globalThis.kbescFiles?.[name] !== undefined;

const download = once((name) => (canFetch && !isInlined(name) ? byFetch(name) : byScript(name)));

async function explained<T>(name: string, work: Promise<T>): Promise<T> {
  try {
    return await work;
  } catch (cause) {
    throw new Error(`Could not load ${name}: ${cause instanceof Error ? cause.message : String(cause)}`, { cause });
  }
}

export const loadBytes = (name: string): Promise<ArrayBuffer> => explained(name, download(name).then(unpack));

export const loadModule = once((name) => explained(name, download(name).then(unpack).then((bytes) => WebAssembly.compile(bytes))));
