// How a file gets from beside kbesc.js into the page: by fetch, as a script, inlined, or through a bundler.
import { fromBase64 } from "../model/bytes";
import { NOT_INTACT } from "./intact";

/** Files that a script or a module has handed over: bytes as base64, and code as a function that yields it only to the right version. */
export type Files = Record<string, string | ((version: string) => unknown)>;

type Carrier = HTMLScriptElement & { kbescFiles?: Files };

const ownScript: Carrier | undefined = document.currentScript instanceof HTMLScriptElement ? document.currentScript : undefined;
const inlined = ownScript?.kbescFiles ?? {};
const importFiles = typeof kbescImport === "undefined" ? undefined : kbescImport;

/** A bundler has taken the files in, so none of them has an address. */
export const isBundled = !!importFiles;
export const isInlined = (name: string): boolean => isBundled || name in inlined;

/** A module has no currentScript, but its stack names it. An inlined script has no address. */
const ownAddress = ownScript ? ownScript.src.replace(/^(data|blob):.*/s, "") : /(?:https?|file):\/\/.+?(?=:\d+:\d+)/.exec(new Error().stack ?? "")?.[0];

function findBase(): URL {
  try {
    return new URL(".", ownAddress || document.baseURI);
  } catch {
    return new URL("file:///");
  }
}

/** The folder of this script. */
export const base = findBase();

/** A module, or a script marked crossorigin, has arrived only because its host sends CORS headers. */
const canFetch = base.protocol !== "file:" && (base.origin === window.origin || ownScript?.crossOrigin !== null);

/** The page's nonce, which the scripts that a figure adds must carry too. */
export const nonce = (): string => ownScript?.nonce || (document.querySelector<HTMLElement>("script[nonce]")?.nonce ?? "");

/** Names a file together with its content, so that a cache never mixes two builds. */
export const address = (name: string, version = BUILD.version): string => new URL(`${name}?v=${version}`, base).href;

/** Says what most likely keeps a file from being there. */
function missing(what: string): Error {
  if (!navigator.onLine) return new Error(`${what}. The browser is offline.`);
  if (!ownAddress) return new Error(`${what}. kbesc.js was copied into the page, away from its folder. Load it by its address; in Quarto, add data-external="1" to the script.`);
  return new Error(`${what}. The site may have published kbesc.js without the rest of its folder, ${base.pathname}. In Quarto, list the folder under “resources”.`);
}

/** Throws for a file that is not the one built. Either it or this script is stale, and a reload would take both from the browser's cache again. */
export async function refuse(name: string, version?: string): Promise<never> {
  const renew = async (url: string) => (await fetch(url, { cache: "reload", mode: "no-cors" })).blob();
  await Promise.allSettled([address(canFetch || name.endsWith(".js") ? name : `${name}.js`, version), ...(ownAddress ? [ownAddress] : [])].map(renew));
  throw new Error(NOT_INTACT);
}

/** A classic script may come from any origin without CORS headers, and into a sandboxed frame. It leaves its file on its own element. */
async function runScript(name: string, version?: string): Promise<Files> {
  const script = Object.assign(document.createElement("script"), { kbescFiles: {}, nonce: nonce(), src: address(name, version) });
  await new Promise((resolve, reject) => {
    script.onload = resolve;
    script.onerror = () => reject(missing("it did not arrive"));
    document.head.append(script);
  }).finally(() => script.remove());
  return script.kbescFiles;
}

/** A file as it is handed over, which may take running this script. */
export async function receive(name: string, script: string, version?: string): Promise<Files[string]> {
  const files = importFiles ? (await importFiles(name)).default : name in inlined ? inlined : await runScript(script, version);
  if (files[name] === undefined) throw missing("another file came in its place");
  return files[name];
}

export async function deliver(name: string, version?: string, count?: (bytes: number) => void): Promise<Blob> {
  if (!canFetch || isInlined(name)) {
    const bytes = fromBase64((await receive(name, `${name}.js`, version)) as string);
    count?.(bytes.length);
    return new Blob([bytes]);
  }
  const response = await fetch(address(name, version));
  if (response.status === 404) throw missing("the server answered 404");
  if (!response.ok || !response.body) throw new Error(`the server answered ${response.status}`);
  const chunks: Uint8Array<ArrayBuffer>[] = [];
  const reader = response.body.getReader();
  for (let size = 0, next = await reader.read(); !next.done; next = await reader.read()) {
    chunks.push(next.value);
    count?.((size += next.value.length));
  }
  return new Blob(chunks);
}
