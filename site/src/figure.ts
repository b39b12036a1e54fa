import { posterSuffices } from "./model/poster";
import { Workspace } from "./model/workspace";
import { loadExtras } from "./runtime/assets";
import { WorkerEngine } from "./runtime/engine";
import { watchStores } from "./runtime/storage";
import { surroundingsOf } from "./runtime/surroundings";
import { showPoster } from "./ui/board/poster";
import { hostIsDark } from "./ui/shell/host-theme";
import { handleKey } from "./ui/shell/keys";
import { watchPresence } from "./ui/shell/presence";
import { printAsSheet } from "./ui/shell/print";
import { type Shell, createShell } from "./ui/shell/shell";

/** A figure that is out of sight for this long gives up its worker. */
const REST_MS = 3000;
/** Distant figures are computed for paper after this pause, and one at a time, so that those in sight come first. */
const PAPER_MS = 1000;
let paperQueue: Promise<unknown> = Promise.resolve();

/** What stands behind one `<kb-esc>`: it joins the model to the page, and loads and rests with its visibility. */
export class Figure {
  readonly workspace: Workspace;
  readonly shell: Shell;
  readonly #engine = new WorkerEngine();
  #connection?: AbortController;
  #visible = false;
  #queuedForPaper = false;
  #restTimer?: ReturnType<typeof setTimeout>;

  constructor(private readonly host: HTMLElement) {
    const workspace = (this.workspace = new Workspace({
      ...surroundingsOf(host),
      engine: this.#engine,
      showPoster: (preset) => showPoster(this.shell.board.node, preset, this.workspace.theme === "dark"),
      drawn: async () => {
        await (await loadExtras()).prepareForPaper();
        await this.#drawn();
      },
    }));
    this.shell = createShell(workspace, host);
    workspace.lab.player.suspend(host, true);
    workspace.changed.listen(() => host.isConnected && this.shell.refresh());
    workspace.opener.moved.listen(() => this.#readColours());
    workspace.opener.ended.listen(() => this.#visible || this.#restSoon());
  }

  connect(): void {
    const { host, workspace, shell } = this;
    const { opener } = workspace;
    const { signal } = (this.#connection = new AbortController());
    this.readAppearance();
    shell.refresh();
    const watcher = {
      // Far from the viewport it gets no more than it needs for paper.
      laidOut: () => this.#prepareForPaper(),
      approached: () => void opener.load().catch(() => undefined),
      seen: (visible: boolean) => this.#setVisible(visible),
      changed: () => workspace.touch(),
      recoloured: () => this.#readColours(),
      key: (event: KeyboardEvent) => handleKey(workspace, host, event),
    };
    watchPresence(host, shell.board.node, watcher, signal);
    watchStores(() => workspace.notebook.catchUp(), signal);
    printAsSheet(workspace, shell, signal);
    addEventListener("popstate", () => opener.travel() && shell.node.querySelectorAll("dialog").forEach((dialog) => dialog.close()), { signal });
  }

  disconnect(): void {
    const { lab } = this.workspace;
    this.#connection?.abort();
    this.#setVisible(false);
    // An element that is only being moved is back by then.
    setTimeout(() => {
      if (!this.host.isConnected && lab.run && lab.session.busy) lab.session.cancel();
    });
    this.#restSoon();
  }

  /** Resolves once all that was asked for is computed and drawn. */
  async settled(): Promise<void> {
    await this.workspace.opener.settled();
    await this.#drawn();
    await this.shell.study?.settled();
    await this.shell.chase?.settled();
    if (!this.#visible) this.#restSoon();
  }

  readAppearance(): void {
    this.workspace.readAppearance();
    this.#readColours();
  }

  /** Printing waits for no download, so a figure that its poster would misrepresent is computed beforehand. */
  #prepareForPaper(): void {
    const { workspace, host } = this;
    const prepared = workspace.opener.prepare();
    if (this.#queuedForPaper || workspace.lab.run) return;
    this.#queuedForPaper = true;
    const compute = async () => {
      this.#queuedForPaper = false;
      if (!host.isConnected || workspace.lab.run || posterSuffices(workspace)) return;
      await workspace.opener.load();
      if (!this.#visible) this.#engine.rest();
    };
    void prepared.then(() => setTimeout(() => (paperQueue = paperQueue.then(compute).catch(() => undefined)), PAPER_MS));
  }

  #readColours(): void {
    this.workspace.standOn(hostIsDark(this.host));
  }

  #drawn(): Promise<void> {
    this.shell.refresh();
    return this.shell.board.picture.settled();
  }

  #setVisible(visible: boolean): void {
    if (visible === this.#visible) return;
    const { lab, opener } = this.workspace;
    this.#visible = visible;
    this.shell.setOnScreen(visible);
    lab.player.suspend(this.host, !visible);
    clearTimeout(this.#restTimer);
    if (visible) opener.load().catch(() => undefined);
    else this.#restSoon();
  }

  #restSoon(): void {
    clearTimeout(this.#restTimer);
    const rest = () => this.workspace.lab.settled().then(() => this.#visible || this.#engine.rest());
    this.#restTimer = setTimeout(rest, this.host.isConnected ? REST_MS : 0);
  }
}
