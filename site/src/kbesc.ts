// The entry point of kbesc.js: it defines <kb-esc>, and the JavaScript API as the global `kbesc`.
import type { KbEscElement, View } from "./element";
import { Figure } from "./figure";
import type { Scenario, Trace, Update } from "./formats";
import type * as Public from "./index";
import { unpackText } from "./model/packed";
import type { Run } from "./model/runner";
import { attributeNames } from "./model/saved/place";
import { loadExtras } from "./runtime/assets";

// An adopted sheet needs no 'unsafe-inline', and is parsed once for all figures.
const styles = new CSSStyleSheet();
styles.replaceSync(unpackText(BUILD.styles));

class KbEsc extends HTMLElement implements KbEscElement {
  static observedAttributes = [...attributeNames, "page", "compact"];
  readonly #figure = new Figure(this);
  readonly #workspace = this.#figure.workspace;
  /** Calls take effect in the order in which they were made, even while loading. */
  #calls: Promise<unknown> = Promise.resolve();
  #pending = 0;
  #connected = false;

  constructor() {
    super();
    const { lab } = this.#workspace;
    const root = this.attachShadow({ mode: "open" });
    root.adoptedStyleSheets = [styles];
    root.append(this.#figure.shell.node);
    lab.player.completed.listen((update) => this.#announce(update));
    // It does not bubble, or it would reach window.onerror as if a script had crashed.
    lab.failed.listen((error) => this.dispatchEvent(Object.assign(new CustomEvent("error", { detail: error }), { message: error.message, error })));
  }

  connectedCallback(): void {
    // A property that was set before this script ran hides the accessor.
    for (const name of ["scenario", "view"]) {
      const early = Object.getOwnPropertyDescriptor(this, name);
      if (early && Reflect.deleteProperty(this, name)) Reflect.set(this, name, early.value);
    }
    this.#connected = true;
    this.#figure.connect();
  }

  disconnectedCallback(): void {
    this.#figure.disconnect();
  }

  attributeChangedCallback(name: string, before: string | null, now: string | null): void {
    if (!this.#connected || before === now) return;
    if (["panels", "controls", "theme"].includes(name)) this.#figure.readAppearance();
    else if (["page", "compact"].includes(name)) this.#workspace.touch();
    else if (name === "view") this.#workspace.opener.readView();
    else if (name === "scenario") this.#workspace.opener.assign();
    else this.#workspace.opener.reload();
  }

  get ready(): Promise<void> {
    return this.#inTurn(() => undefined);
  }

  get scenario(): Scenario {
    return structuredClone(this.#workspace.scenario);
  }

  /** Frameworks set a property where there is one, so a text is taken as the attribute. */
  set scenario(scenario: Scenario | string) {
    if (typeof scenario === "string") {
      this.setAttribute("scenario", scenario);
      if (this.#workspace.opener.isScripted) this.#workspace.opener.assign();
    } else this.#workspace.opener.assign(structuredClone(scenario ?? {}));
  }

  get view(): View {
    return structuredClone(this.#workspace.lab.view);
  }

  /** Going through the attribute, an equal object changes nothing. */
  set view(view: View | string) {
    this.setAttribute("view", typeof view === "string" ? view : JSON.stringify(view ?? {}));
  }

  get position(): number {
    return this.#workspace.chase.clock.position;
  }

  get playing(): boolean {
    return this.#workspace.chase.clock.playing;
  }

  play(): void {
    void this.#promptly(() => this.#workspace.chase.clock.play());
  }

  pause(): void {
    void this.#promptly(() => this.#workspace.chase.clock.pause());
  }

  step(): Promise<Update | undefined> {
    const { player } = this.#workspace.lab;
    return this.#inTurn(() => {
      player.pause();
      if (player.position === player.last) return undefined;
      player.seek(player.position + 1);
      return this.#announce(player.position);
    });
  }

  seek(update: number): Promise<void> {
    if (typeof update !== "number" || Number.isNaN(update)) return Promise.reject(new TypeError("seek needs the number of an update"));
    return this.#promptly(() => this.#workspace.chase.clock.seek(update));
  }

  trace(): Promise<Trace> {
    const { lab } = this.#workspace;
    return this.#inTurn(() => lab.runner.ask(lab.run as Run, "trace", {}));
  }

  #announce(number: number): Update | undefined {
    const detail = structuredClone(this.#workspace.lab.run?.updates[number - 1]);
    if (detail) this.dispatchEvent(new CustomEvent("update", { detail, bubbles: true }));
    return detail;
  }

  /** Acts once the run is computed, and resolves once the result is drawn. */
  #inTurn<T>(act: () => T | Promise<T>, atOnce = false): Promise<T> {
    const figure = this.#figure;
    const acted = atOnce ? Promise.resolve(act()) : this.#calls.then(() => figure.settled()).then(act);
    if (!atOnce) {
      this.#pending++;
      this.#calls = acted.catch(() => undefined).then(() => this.#pending--);
    }
    const result = acted.then(async (value) => figure.settled().then(() => value));
    result.catch(() => undefined); // the error event reports it to those who do not wait
    return result;
  }

  /** Acts at once if nothing is waiting before it. */
  #promptly(act: () => void): Promise<void> {
    return this.#inTurn(act, this.#pending === 0 && this.#workspace.opener.idle);
  }
}

// A page may hold the script once for each figure.
if (!customElements.get("kb-esc")) {
  customElements.define("kb-esc", KbEsc);
  const kbesc: typeof Public = {
    run: async (scenario) => (await loadExtras()).api.run(scenario),
    sweep: async (scenario, options) => (await loadExtras()).api.sweep(scenario, options),
    createController: async (options) => (await loadExtras()).api.createController(options),
  };
  Object.assign(globalThis, { kbesc });
}
