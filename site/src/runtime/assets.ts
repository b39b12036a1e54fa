// The files that lie beside kbesc.js, loaded once for all figures on a page.
import * as sharedCode from "shared-code";
import { deliver, receive, refuse } from "./delivery";
import { checksum } from "./intact";
import { unpack } from "./unpack";

export { base, isInlined } from "./delivery";
export type ModuleName = "engine" | "stage";
export type Extras = typeof import("../extras");

export const progress = new EventTarget();
const received = { engine: 0, stage: 0 };

/** The part of both modules that has arrived, from 0 to 1. */
export const loadedPart = (): number => (received.engine + received.stage) / (BUILD.modules.engine.size + BUILD.modules.stage.size);

/** Remembers a result by name. A failure is forgotten, so that trying again can work. */
function once<N extends string, T>(make: (name: N) => Promise<T>) {
  const results = new Map<N, Promise<T>>();
  return (name: N) => {
    const result = results.get(name) ?? make(name);
    results.set(name, result);
    result.catch(() => results.delete(name));
    return result;
  };
}

async function explained<T>(name: string, work: Promise<T>): Promise<T> {
  try {
    return await work;
  } catch (cause) {
    throw new Error(`Could not load ${name}: ${cause instanceof Error ? cause.message : String(cause)}`, { cause });
  }
}

const download = once(deliver);

export const loadBytes = (name: string): Promise<ArrayBuffer> => explained(name, download(name).then(unpack));

const lessons = once(async (name: string) => {
  const content = await unpack(await deliver(name));
  return checksum(content) === BUILD.lessonsChecksum ? content : refuse(name);
});

export const loadLessons = (): Promise<ArrayBuffer> => explained("lessons.json.gz", lessons("lessons.json.gz"));

/** The extras, once they have arrived. */
export let extras: Extras | undefined;

/** Code of another build would call the wrong shared functions. */
async function receiveCode(name: string): Promise<(sharedCode: unknown) => Extras> {
  const forVersion = (await receive(name, name)) as (version: string) => unknown;
  const code = await (async () => forVersion(BUILD.version))().catch(() => undefined);
  return typeof code === "function" ? (code as (sharedCode: unknown) => Extras) : refuse(name);
}

const loadCode = once(async (name: string) => {
  extras = (await explained(name, receiveCode(name)))(sharedCode);
  progress.dispatchEvent(new Event("progress"));
  return extras;
});

export const loadExtras = (): Promise<Extras> => loadCode("extras.js");

/** The modules are packed with brotli. Their ending is one that every host serves, and none takes for an encoding. */
const fileOf = (name: ModuleName) => `${name}.wasm.bin`;

const downloadModule = once(async (name: ModuleName) => {
  const built = BUILD.modules[name];
  const packed = await deliver(fileOf(name), built.checksum, (bytes) => {
    received[name] = Math.min(bytes, built.size);
    progress.dispatchEvent(new Event("progress"));
  });
  return checksum(await packed.arrayBuffer()) === built.checksum ? packed : refuse(fileOf(name), built.checksum);
});

/** Brotli's empty last block. */
const STREAM_END = Uint8Array.of(3);

/** The two files are one stream, cut after the engine, so that the stage need not repeat the code that they share. */
export async function loadModuleBytes(name: ModuleName): Promise<ArrayBuffer> {
  const parts = (name === "engine" ? (["engine"] as const) : (["engine", "stage"] as const)).map((part) => explained(fileOf(part), downloadModule(part)));
  const [unpackBrotli, ...packed] = await Promise.all([loadExtras().then(({ loadBrotli }) => loadBrotli()), ...parts]);
  return (await explained(fileOf(name), unpackBrotli(new Blob([...packed, STREAM_END])))).slice(-BUILD.modules[name].unpacked);
}

export const loadModule = once(async (name: ModuleName) => explained(fileOf(name), WebAssembly.compile(await loadModuleBytes(name))));

/** What a worker is started from. */
export async function loadEngine(): Promise<{ module: WebAssembly.Module; workerAddress: string }> {
  const module = await loadModule("engine");
  return { module, workerAddress: (await loadExtras()).workerAddress };
}
