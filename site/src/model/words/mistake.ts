import { InputError } from "../answer";
import { parameters } from "../catalogue";
import { capitalised } from "./wording";

const labelOf = (path: string) => parameters.filter((parameter) => parameter.path === path).map(({ label, symbol }) => `${label} ${symbol}`.trim())[0];

/** The name on the page of a scenario's field, such as `events[0].set.controller.start[1]`. */
function nameOf(field: string): string | undefined {
  const [, path = "", index, rest] = /^(?:events\[\d+\]\.(?:set\.)?)?([\w.]+)(?:\[(\d+)\])?(.*)$/.exec(field) ?? [];
  const number = index && Number(index) + 1;
  if (path === "controller.constraints") return number ? `limit ${number}` : "the limits";
  const name = labelOf(path) ?? (field.startsWith("events") && !path.includes(".") ? path : undefined);
  return name && !rest ? `${name}${number ? `, input ${number}` : ""}` : undefined;
}

/** The engine's refusal of an edit that was made with the page's controls, under the names that those have. */
export function inPageWords<T>(error: T): T {
  if (!(error instanceof InputError) || !error.field || error.position) return error;
  const name = nameOf(error.field);
  if (!name || !error.message.startsWith(`${error.field}: `)) return error;
  const reason = error.message.slice(error.field.length + 2).replaceAll(/\b(?:controller|plant)(?:\.\w+)+/g, (path) => (labelOf(path) ? `“${labelOf(path)}”` : path));
  error.message = `${capitalised(name)}: ${reason}`;
  return error;
}
