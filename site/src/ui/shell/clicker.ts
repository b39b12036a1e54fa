// A lecturer types a number and takes up the clicker, with the focus still in the field.

const NUMBER = "input.number, input[type=number]";

/** The field in which the last key ended the typing, and where its caret stood. */
let entered: { field: Element; caret: number | null } | undefined;

/** Whether a key in a field for a number is the clicker's. No number has those keys but the full stop, which is the clicker's straight after Enter or another of them. */
export function isClickerKey(event: KeyboardEvent, field: HTMLInputElement): boolean {
  if (!field.matches(NUMBER) || field.closest("dialog") || event.ctrlKey || event.metaKey) return false;
  const finished = entered?.field === field && entered.caret === field.selectionStart;
  const taken = /^(PageDown|PageUp|F5|b)$/i.test(event.key) || (event.key === "." && finished);
  entered = taken || event.key === "Enter" ? { field, caret: field.selectionStart } : undefined;
  return taken;
}
