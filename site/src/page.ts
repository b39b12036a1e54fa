// The script of index.html and embed.html. It passes URL parameters on as attributes.
import type { KbEscElement } from "./element";
import { fitFrame } from "./frame/fit";
import { answerParent } from "./frame/messages";

const ATTRIBUTES = ["scenario", "lesson", "study", "chase", "panels", "controls", "theme", "view", "at", "autoplay"];

const main = document.querySelector("main") as HTMLElement;
const isEmbed = "messages" in main.dataset;
const figure = document.createElement("kb-esc");

/** A server with clean URLs drops the query as it redirects. The fragment survives, and so does the address in a frame's tag. */
function readParameters(): URLSearchParams {
  const written = (frameElement as HTMLIFrameElement | null)?.src?.split("#")[0]?.split("?");
  const wasRedirected = written && written[0] !== location.href.split(/[?#]/)[0] && written[0]?.startsWith(location.origin + location.pathname.replace(/\/$/, ""));
  const query = location.search || (wasRedirected ? written.slice(1).join("?") : "");
  return new URLSearchParams(`${query}&${location.hash.slice(1)}`);
}

function setAttributes(parameters: URLSearchParams): void {
  for (const name of ATTRIBUTES) {
    const value = parameters.get(name) ?? (name === "autoplay" && parameters.has("at") ? undefined : main.dataset[name]);
    if (value === undefined || (name === "autoplay" && ["false", "0"].includes(value))) figure.removeAttribute(name);
    else figure.setAttribute(name, value);
  }
}

function show(figure: KbEscElement): void {
  const parameters = readParameters();
  figure.setAttribute("page", "");
  setAttributes(parameters);
  // Only a visitor who has asked for nothing gets the introduction.
  figure.toggleAttribute("intro", !isEmbed && [...parameters.keys()].every((name) => name === "theme"));
  main.append(figure);
  // The figure opens a link by itself. Other parameters mean another page.
  addEventListener("hashchange", () => ATTRIBUTES.some((name) => new URLSearchParams(location.hash.slice(1)).has(name)) && location.reload());

  // Any parent may listen, as the frame holds only what that parent gave it. The laboratory's own
  // page may hold a person's experiment, and says nothing.
  if (parent === window || !isEmbed) return;
  const post = (message: object) => parent.postMessage(message, "*");
  answerParent(figure, post);
  fitFrame(figure, (value) => post({ kbesc: "height", value }));
}

if ("ready" in figure) show(figure);
else main.insertAdjacentHTML("beforeend", document.querySelector("noscript")?.textContent ?? "");
