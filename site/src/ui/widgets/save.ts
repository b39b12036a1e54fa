import { openDialog } from "./dialog";
import { button, h, setText } from "./dom";

/** A field of text with a button that copies it. */
export function copyable(label: string, rows: number): { node: HTMLElement; field: HTMLTextAreaElement } {
  const field = h("textarea", { readonly: true, rows, "aria-label": label });
  const status = h("span", { class: "quiet", role: "status" });
  async function copy(): Promise<void> {
    field.select();
    // The old command still works in frames, which are denied the clipboard's API.
    const copied = document.execCommand("copy") || (await navigator.clipboard?.writeText(field.value).then(() => true, () => false));
    setText(status, copied ? "Copied." : "Selected: now press Ctrl+C.");
  }
  return { field, node: h("div", { class: "spaced" }, h("div", { class: "bar" }, h("h3", {}, label), status, button("Copy", copy, { "aria-label": `Copy: ${label}` })), field) };
}

/** A browser drops a download from a sandbox without a word, and a frame of another origin cannot see whether it is in one. */
function surelyDownloads(): boolean {
  if (window.origin === "null" && location.protocol !== "file:") return false;
  for (let view: Window = window; view !== view.parent; view = view.parent) {
    const frame = view.frameElement as HTMLIFrameElement | null;
    if (!frame || (frame.hasAttribute("sandbox") && !frame.sandbox.contains("allow-downloads"))) return false;
  }
  return true;
}

const dataAddress = (content: Blob) =>
  new Promise<string>((resolve) => {
    const reader = new FileReader();
    reader.onload = () => resolve(reader.result as string);
    reader.readAsDataURL(content);
  });

/** Gives the reader a file. Where the download may have been dropped, a dialog in the figure offers the content too. */
export async function save(root: HTMLElement, name: string, content: Blob): Promise<void> {
  const href = URL.createObjectURL(content);
  h("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
  if (surelyDownloads()) return;

  const offer = (how: string, node: Node) => openDialog(root, "Save it by hand", h("p", {}, `The page around this figure may forbid downloads. If no file has arrived, ${how}.`), node);
  if (content.type === "image/png") {
    offer("right-click or hold the picture, and save or copy it", h("img", { class: "offered", src: await dataAddress(content), alt: name }));
  } else {
    const { node, field } = copyable(name, 10);
    field.value = await content.text();
    offer("copy this text into a file", node);
  }
}

export const saveJson = (root: HTMLElement, name: string, value: unknown): Promise<void> =>
  save(root, name, new Blob([JSON.stringify(value, undefined, 1), "\n"], { type: "application/json" }));
