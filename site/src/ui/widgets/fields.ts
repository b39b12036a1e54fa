// Fields for names and numbers, whose mistakes point back at them.
import type { Quantity } from "../../formats";
import { Cancelled } from "../../model/session";
import { asError } from "../../model/signal";
import { readNumber } from "../../model/words/numbers";
import { changeDetector, h, setText } from "./dom";

export class FieldError extends Error {
  constructor(
    readonly field: HTMLInputElement,
    message: string,
  ) {
    super(`${field.ariaLabel}: ${message}`);
  }
}

export const titleOf = ({ name, unit }: Required<Quantity>): string => (unit ? `${name} (${unit})` : name);

export function textField(label: string, value = "", placeholder = ""): HTMLInputElement {
  return h("input", { type: "text", class: "text", autocomplete: "off", spellcheck: "false", "aria-label": label, value, placeholder });
}

export function numberField(label: string, value?: number, placeholder = ""): HTMLInputElement {
  return Object.assign(textField(label, String(value ?? ""), placeholder), { className: "number" });
}

/** A field for a number of the run. The engine may answer an earlier edit at any moment, so text that is being typed is left alone. */
export class LiveNumber {
  readonly field: HTMLInputElement;
  readonly #changed = changeDetector();
  #edited = false;
  #withheld?: string;

  constructor(label: string, placeholder = "") {
    this.field = numberField(label, undefined, placeholder);
    this.field.addEventListener("input", () => (this.#edited = true));
    this.field.addEventListener("change", () => this.#finish());
    // Without a change, the typing was taken back.
    this.field.addEventListener("blur", () => this.#finish(this.#withheld));
  }

  get typing(): boolean {
    return this.#edited && this.field.matches(":focus");
  }

  /** Writes the number if it is another than last time, and tells whether it did. */
  show(value: number | undefined): boolean {
    if (!this.#changed(value)) return false;
    if (this.typing) this.#withheld = String(value ?? "");
    else this.field.value = String(value ?? "");
    return !this.typing;
  }

  #finish(text?: string): void {
    if (text !== undefined) this.field.value = text;
    this.#edited = false;
    this.#withheld = undefined;
  }
}

export function numberIn(field: HTMLInputElement): number {
  try {
    return readNumber(field.value);
  } catch (error) {
    throw new FieldError(field, field.value.trim() ? asError(error).message : "type a number.");
  }
}

export const optionalNumberIn = (field: HTMLInputElement): number | undefined => (field.value.trim() ? numberIn(field) : undefined);

export function rangeIn(from: HTMLInputElement, to: HTMLInputElement): { lower: number; upper: number } {
  const [lower, upper] = [numberIn(from), numberIn(to)];
  if (lower >= upper) throw new FieldError(to, `must be above ${from.value.trim()}.`);
  return { lower, upper };
}

/** A line for what went wrong. It marks the field at fault until the next attempt. */
export class Problem {
  readonly node = h("p", { class: "problem", role: "alert" });
  #field?: HTMLInputElement;

  show(error?: Error): void {
    if (this.#field) this.#field.ariaInvalid = null;
    this.#field = error instanceof FieldError ? error.field : undefined;
    if (this.#field) this.#field.ariaInvalid = "true";
    setText(this.node, error && !(error instanceof Cancelled) ? error.message : "");
  }

  /** Does work that may throw or return an error, and tells whether it did neither. */
  async attempt(work: () => Promise<Error | undefined> | undefined): Promise<boolean> {
    const error = await (async () => work())().catch(asError);
    this.show(error);
    return !error;
  }

  focus(): void {
    this.#field?.focus();
  }
}

/** Makes Enter in a field act. A sandbox may forbid forms, so there are none. */
export function onEnter(node: HTMLElement, act: () => unknown): void {
  node.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" || event.isComposing || !(event.target as Element).matches("input[type=text]")) return;
    event.preventDefault();
    act();
  });
}
