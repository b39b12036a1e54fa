// A link holds the whole state after its #, as compressed JSON. The checksum of the zlib format tells a damaged one.
import { fromBase64 } from "../bytes";
import { type Place, damaged, fromJson, toJson } from "./place";

const VERSION = 1;
const PREFIX = "#state=";
const MOST_BYTES = 32 << 20;

export const isLink = (hash: string): boolean => hash.startsWith(PREFIX);

export async function writeLink(place: Place): Promise<string> {
  const packed = new Blob([JSON.stringify({ version: VERSION, ...toJson(place) })]).stream().pipeThrough(new CompressionStream("deflate"));
  const bytes = new Uint8Array(await new Response(packed).arrayBuffer());
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  return PREFIX + base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

async function unpack(text: string): Promise<unknown> {
  const bytes = fromBase64(text.replaceAll("-", "+").replaceAll("_", "/"));
  let size = 0;
  const bounded = new TransformStream<Uint8Array, Uint8Array>({
    transform(chunk, out) {
      if ((size += chunk.length) > MOST_BYTES) throw new RangeError("too large");
      out.enqueue(chunk);
    },
  });
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate")).pipeThrough(bounded)).json();
}

export async function readLink(hash: string): Promise<Place> {
  const state = (await unpack(hash.slice(PREFIX.length)).catch(() => null)) as Record<string, unknown> | null;
  if (typeof state?.version === "number" && state.version > VERSION) throw new Error("This link was made by a newer kbesc.");
  if (state?.version !== VERSION) throw damaged();
  return fromJson(state);
}
