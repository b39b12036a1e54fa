import { h, iconButton } from "./dom";

/** Shows a modal dialog inside a figure, and removes it when it closes. */
export function openDialog(parent: HTMLElement, title: string, ...content: Node[]): HTMLDialogElement {
  const dialog: HTMLDialogElement = h("dialog", { "aria-label": title, onclose: () => dialog.remove() });
  dialog.onclick = (event) => {
    if (event.target === dialog) dialog.close();
  };
  dialog.append(h("div", {}, h("div", { class: "bar" }, h("h2", {}, title), iconButton("close", "Close", () => dialog.close())), ...content));
  parent.append(dialog);
  dialog.showModal();
  return dialog;
}

/** A dialog that a stray click beside it does not close, since what was typed would be lost. */
export function openForm(parent: HTMLElement, title: string, content: Node): HTMLDialogElement {
  return Object.assign(openDialog(parent, title, content), { className: "form", onclick: null });
}
