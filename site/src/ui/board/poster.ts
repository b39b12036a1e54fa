import { loadBytes } from "../../runtime/assets";
import { h } from "../widgets/dom";
import { parseSvg } from "../widgets/svg";

/** Puts a preset's picture where a board's map will be, or with no name takes it away. */
export async function showPoster(board: HTMLElement, preset: string | undefined, dark: boolean): Promise<void> {
  const slot = board.querySelector("[data-figure=map]");
  slot?.querySelector(".poster")?.remove();
  if (!slot || !preset) return;
  const poster = parseSvg(new TextDecoder().decode(await loadBytes(`posters/${preset}-${dark ? "dark" : "light"}.svg.gz`)));
  if (!slot.closest(".drawn")) slot.replaceChildren(h("div", { class: "poster", "aria-hidden": "true" }, poster));
}
