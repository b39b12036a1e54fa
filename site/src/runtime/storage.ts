import type { Store, Stores } from "../model/experiment/shelf";

/** One write in another tab makes an event for each reading. */
const GATHER_MS = 30;

/** In a sandbox even naming the storage throws, so it is named only when it is used. */
const storeOf = (storage: () => Storage): Store => ({
  keys: () => Object.keys(storage()),
  get: (key) => storage().getItem(key),
  set: (key, text) => storage().setItem(key, text),
  remove: (key) => storage().removeItem(key),
});

/** The browser's storage, for the figure with this ID on this page. */
export const browserStores = (id: () => string): Stores => ({
  prefix: () => `kbesc.experiment ${location.pathname.replace(/index\.html$/, "")}#${id()}`,
  shared: storeOf(() => localStorage),
  tab: storeOf(() => sessionStorage),
  // Only a secure context has navigator.storage.
  persist: async () => (await navigator.storage?.persist?.()) ?? false,
});

/** Calls `look` now, and whenever another tab may have written, until the signal aborts. */
export function watchStores(look: () => void, signal: AbortSignal): void {
  let timer: ReturnType<typeof setTimeout>;
  const soon = () => {
    clearTimeout(timer);
    timer = setTimeout(look, GATHER_MS);
  };
  // A page that comes back from the browser's cache has missed its events.
  for (const type of ["storage", "pageshow"]) addEventListener(type, soon, { signal });
  look();
}
