/** A list of listeners. */
export class Signal<T = void> {
  readonly #listeners = new Set<(value: T) => void>();

  listen(listener: (value: T) => void): void {
    this.#listeners.add(listener);
  }

  emit(value: T): void {
    for (const listener of this.#listeners) listener(value);
  }
}

export const asError = (thrown: unknown): Error => (thrown instanceof Error ? thrown : new Error(String(thrown)));
