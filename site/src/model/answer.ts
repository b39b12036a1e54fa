import type { Calls, Failure } from "../calls";

/** An engine's answer: JSON with a value or an error, and for a scene its packed shapes. */
export interface Answer {
  json: string;
  bytes?: Uint8Array<ArrayBuffer>;
}

export type Method = keyof Calls;
export type RequestOf<M extends Method> = Calls[M]["request"];
export type ReplyOf<M extends Method> = Calls[M]["reply"];

/** Input that the engine refused. */
export class InputError extends Error {
  /** The scenario field at fault, such as `plant.output`. */
  field?: string;
  /** The place in a formula, in characters from 1. */
  position?: number;
}

/** The engine no longer holds what a call relied on: its worker died, or was dropped while idle. */
export class EngineLost extends Error {}

interface Envelope<T> {
  value: T;
  error?: Failure;
}

/** Returns an answer's value, or throws its error. */
export function open<T>(answer: Answer): T {
  const { value, error } = JSON.parse(answer.json) as Envelope<T>;
  if (error?.lost) throw new EngineLost(error.message);
  if (error) throw Object.assign(new InputError(error.message), { field: error.field, position: error.position });
  return answer.bytes ? { ...value, bytes: answer.bytes } : value;
}

/** JSON would turn a number that is not finite into null, which reads as "use the default". */
export function encode(parameters: unknown): string {
  return JSON.stringify(parameters, (_, value: unknown) => (typeof value === "number" && !Number.isFinite(value) ? String(value) : value));
}
