import { presetOf } from "../../model/catalogue";
import { writeLink } from "../../model/saved/link";
import { takePlace } from "../../model/saved/place";
import { snippetAttributes, withoutSettings } from "../../model/saved/shared";
import type { Slice } from "../../model/slice";
import { base, isBundled } from "../../runtime/delivery";
import { openDialog } from "../widgets/dialog";
import { checkbox, h } from "../widgets/dom";
import { copyable } from "../widgets/save";
import { qrImage } from "./qr";

type Needs = Slice<"runner" | "player" | "view" | "run" | "draft" | "settled" | "report", "panels" | "controls" | "lesson" | "lessonSource" | "chosenTheme" | "visit" | "chase">;

const quoted = (text: string) => `'${text.replaceAll("&", "&amp;").replaceAll("'", "&#39;").replaceAll("<", "&lt;")}'`;

/** The address of a picture of the run: a preset's poster, or else the map itself. */
async function pictureOf({ lab }: Needs): Promise<string> {
  const preset = !isBundled && !lab.view.hideTruth && presetOf(lab.draft);
  if (preset || !lab.run) return new URL(`posters/${preset || "published"}.svg`, base).href;
  const image = await lab.runner.ask(lab.run, "figure", { name: "map", view: { ...lab.view, theme: "light", update: lab.player.position } });
  return `data:image/svg+xml,${image.replaceAll(/[%#<>&'\n]/g, (mark) => `%${mark.charCodeAt(0).toString(16).padStart(2, "0")}`)}`;
}

/** Offers the present state as a link, as a QR code and as HTML. */
export function openShare(context: Needs, parent: HTMLElement, isPage: boolean): void {
  const { lab } = context;
  const [link, snippet] = [copyable("Link", 2), copyable("Embed in a page", 4)];
  const code = h("div");
  context.chase.clock.pause();
  const plain = checkbox("Hide the settings from whoever opens it", () => lab.report(fill()));
  const page = isPage ? new URL(location.pathname, location.href) : new URL("index.html", base);
  // A bundler takes in the element, but not the page that opens links.
  const hasPage = isPage || !isBundled;
  const local = page.protocol === "file:" || ["localhost", "127.0.0.1", "[::1]"].includes(page.hostname);

  async function fill(): Promise<void> {
    await lab.settled();
    const place = plain.box.checked ? withoutSettings(takePlace(context)) : takePlace(context);
    link.field.value = page.href + (await writeLink(place));
    const tag = `<kb-esc ${snippetAttributes(place, context.lesson).map(([name, value]) => `${name}=${quoted(value)}`).join(" ")}>`;
    // The children show wherever the script cannot run.
    const picture = `<img alt='A run of extremum seeking, on a map of the cost' loading='lazy' src=${quoted(await pictureOf(context))}>`;
    const script = isBundled ? "" : `<script src=${quoted(new URL("kbesc.js", base).href)}></script>\n`;
    snippet.field.value = `${script}${tag}\n  ${hasPage ? `<a href=${quoted(link.field.value)}>Open the live figure<br>${picture}</a>` : picture}\n</kb-esc>`;
    code.replaceChildren(qrImage(await lab.runner.call("qr", link.field.value).catch(() => undefined)));
  }

  const subject = context.lesson ? (context.lesson.game ? "game" : "lesson") : context.visit.active ? "study" : context.chase.active ? "chase" : "run";
  const warning = h("p", { class: "help", hidden: !local }, "This address works only on this computer. Put the site on a host to share it with others.");
  openDialog(parent, `Share this ${subject}`, ...(hasPage ? [code, warning, plain.node, link.node] : [plain.node]), snippet.node);
  lab.report(fill());
}
