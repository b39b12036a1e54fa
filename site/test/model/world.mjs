// A figure without a browser: the page's model, the real engine, and plain objects for all else.
// `go run ./site/test/model/build` makes built/, and `make test-model` does that first.
import { readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { encode, open } from "./built/model/answer.js";
import { Keeper } from "./built/model/saved/keeper.js";
import { Signal } from "./built/model/signal.js";
import { Workspace } from "./built/model/workspace.js";
import { startEngine } from "./built/runtime/go-engine.js";

const read = (path) => readFileSync(new URL(path, import.meta.url));

export const engineModule = await WebAssembly.compile(read("built/engine.wasm"));

/** A file that a release made. Never edit one; add others. */
export const released = (path) => JSON.parse(read(`../testdata/${path}`));

/** Answers in turn, as the worker does. `crash` loses all that it holds. */
export function createEngine() {
  let started;
  let queue = Promise.resolve();
  return {
    slowed: new Signal(),
    call(method, request, bytes) {
      const json = encode(request);
      const reply = queue.then(async () => open((await (started ??= startEngine(engineModule)))(method, json, bytes)));
      queue = reply.catch(() => undefined);
      return reply;
    },
    cancel() {},
    crash: () => void (started = undefined),
  };
}

/** A browser's storage. While `full` is set, it refuses to be written. */
export function createStore(entries = {}) {
  const texts = new Map(Object.entries(entries));
  return {
    full: false,
    keys: () => [...texts.keys()],
    get: (key) => texts.get(key) ?? null,
    set(key, text) {
      if (this.full) throw new Error("the storage is full");
      texts.set(key, text);
    },
    remove: (key) => void texts.delete(key),
    clear: () => texts.clear(),
  };
}

/** A tab's history. A figure that is given the trail of an earlier one is that tab after a reload. */
export function createTrail() {
  const steps = [undefined];
  let at = 0;
  return {
    steps,
    read: () => structuredClone(steps[at]),
    replace: (kept) => void (steps[at] = structuredClone(kept)),
    push: (kept) => void steps.splice(++at, Infinity, structuredClone(kept)),
    go: (by) => void (at += by),
  };
}

/** The attributes that index.html gives its figure. */
export const PAGE = { page: "", controls: "all" };

/** Resolves once all is computed, and all that follows from that, such as a game's turn. */
export async function settled({ opener, lab }) {
  for (let run, turn = 0; turn < 2 || run !== lab.run; turn++) {
    run = lab.run;
    await opener.settled();
    await new Promise(setImmediate);
  }
}

/**
 * Opens a figure, and returns its workspace, with the messages that it has shown as `failures`.
 * Figures that are given the same `shared` store are tabs of one browser. `files` are texts by address.
 */
export async function openFigure(given = {}, { hash = "", shared = createStore(), tab = createStore(), trail = createTrail(), files = {} } = {}) {
  const attributes = new Map(Object.entries(given).map(([name, value]) => [name, typeof value === "string" ? value : JSON.stringify(value)]));
  const figure = new Workspace({
    engine: createEngine(),
    frames: { request: () => 1, cancel() {} },
    files: {
      fetch: async (url) => (url in files ? new TextEncoder().encode(files[url]).buffer : Promise.reject(new Error("the server answered 404"))),
      lessons: async () => new Uint8Array(gunzipSync(read("built/lessons.json.gz"))).buffer,
    },
    stores: { prefix: () => "kbesc.experiment /some/sub/path/#", shared, tab, persist: async () => false },
    kept: () => (attributes.has("page") ? trail.read() : undefined),
    attribute: (name) => attributes.get(name),
    setAttribute: (name, value) => attributes.set(name, value),
    hash: () => hash,
    dropHash: () => (hash = ""),
    prefersStill: () => false,
    showPoster: async () => {},
    drawn: async () => {},
  });
  figure.keeper = new Keeper(figure, { ...trail, ours: attributes.has("page") });
  figure.changed.listen(() => figure.keeper.follow());
  figure.failures = [];
  figure.lab.failed.listen(({ message }) => figure.failures.push(message));
  await settled(figure);
  return figure;
}

export const traceOf = ({ lab }) => lab.runner.ask(lab.run, "trace", {});

/** Goes to an update, or to the end. */
export function seek({ lab }, update = Infinity) {
  lab.player.pause();
  lab.player.seek(update);
}
