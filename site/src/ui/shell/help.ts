import { decode } from "../../model/bytes";
import type { Slice } from "../../model/slice";
import { glossary } from "../../model/words/glossary";
import { base, isInlined, loadBytes } from "../../runtime/assets";
import { openDialog } from "../widgets/dialog";
import { button, h } from "../widgets/dom";
import { PRIMER, openPrimer } from "../widgets/primer";
import { written } from "../widgets/terms";

type Needs = Slice<"report", "theme">;

const keys = [
  ["Page Down, →", "Play one update"],
  ["Page Up, ←", "Go back one"],
  ["Space, B, full stop", "Play or pause; so does F5 in full screen"],
  ["F", "Full screen"],
  ["Ctrl+Z", "Undo; with Shift, redo"],
] as const;

const readFile = async (name: string) => decode(new Uint8Array(await loadBytes(name)));

export function openHelp(context: Needs, parent: HTMLElement): void {
  const link = (file: string, text: string, open: () => Promise<unknown>) =>
    isInlined(file) ? button(text, () => context.lab.report(open()), { class: "link" }) : h("a", { href: new URL(file, base).href, target: "_blank" }, text);
  // The file offline has no other page to go to, so it shows the site's own article here.
  const method = async () => {
    const article = new DOMParser().parseFromString(await readFile("method.html"), "text/html").querySelector("article");
    for (const back of article?.querySelectorAll('a[href^="index.html"]') ?? []) back.replaceWith(...back.childNodes);
    openDialog(parent, "The method", document.importNode(article ?? new Text(), true)).classList.add("primer");
  };
  const notices = async () => openDialog(parent, "Notices", h("pre", { tabindex: 0 }, await readFile("NOTICES.txt")));
  const terms = (rows: (readonly [Node | string, string])[]) => h("dl", { class: "terms" }, ...rows.flatMap(([name, text]) => [h("dt", {}, name), h("dd", {}, text)]));
  openDialog(
    parent,
    "Help",
    h("p", {}, link("method.html", "The method, with live figures", method)),
    h("p", {}, button(PRIMER, () => openPrimer(context.theme, parent), { class: "link" })),
    h("h3", {}, "Presenter’s keys"),
    terms([...keys]),
    h("details", {}, h("summary", {}, "Symbols"), terms(glossary.map(({ symbol, name, text }) => [written(symbol), `${name}. ${text}`]))),
    h("p", { class: "help" }, "The method is by Weekers, Saccon and van de Wouw (arXiv 2501.16921). ", link("NOTICES.txt", "Third-party notices", notices)),
  );
}
