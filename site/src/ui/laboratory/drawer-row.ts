import { type DrawerName, drawerNames } from "../../model/parts";
import { wobbles } from "../../model/sinusoid";
import type { Slice } from "../../model/slice";
import { extras } from "../../runtime/assets";
import { type Part, button, changeDetector, h, iconButton, setAvailable, setText } from "../widgets/dom";
import type { Actions } from "./actions";

type Needs = Slice<
  "runner" | "session" | "player" | "changed" | "view" | "run" | "draft" | "update" | "isExperiment" | "limited" | "limits" | "isOpen" | "valueOf" | "corrupt" | "look" | "open" | "redraw" | "set" | "setLimit" | "switchAuto" | "perturb" | "preparing" | "report",
  "opener" | "drawer" | "controls" | "lesson"
>;

const drawerTitles: Record<DrawerName, string> = { plant: "Plant", controller: "Controller", certificate: "Certificate", data: "Data", table: "Updates" };

/** The row of drawers with undo beside it, and the one drawer that is open. Each is built when first opened. */
export function createDrawers(context: Needs, actions: Actions): { row: Part; drawer: Part; openDrawer(name: DrawerName): void } {
  const { lab } = context;
  const { session } = lab;
  const built = new Map<DrawerName, Part>();
  const guideChanged = changeDetector();
  const state = context.drawer;
  const offered = (name: DrawerName) => context.controls.has(name) && !(name === "certificate" && wobbles(lab));

  const toggles = drawerNames.map((name) => ({ name, node: button(drawerTitles[name], () => toggle(name), { class: "disclosure" }) }));
  const [title, content] = [h("h2"), h("div")];
  const drawer = h("div", { class: "drawer", role: "group", tabindex: -1 }, h("div", { class: "bar" }, title, iconButton("close", "Close the drawer", () => toggle(state.open))), content);
  const [undo, redo] = [iconButton("undo", "Undo", () => session.undo()), iconButton("redo", "Redo", () => session.redo())];
  const reset = button("Reset", () => context.opener.reset(), { title: "Back to the scenario that this figure began with" });
  const history = h("div", { class: "row history" }, undo, redo, reset);
  const row = h("div", { class: "drawers" }, h("div", { class: "row" }, ...toggles.map(({ node }) => node)), history);

  function toggle(name: DrawerName | undefined): void {
    state.open = state.open === name ? undefined : name;
    refreshDrawer();
    (state.open ? drawer : toggles.find((other) => other.name === name)?.node)?.focus({ preventScroll: true });
    drawer.scrollTop = 0;
    lab.changed.emit();
  }

  function refreshDrawer(): void {
    // A lesson or an experiment that has just begun must not lie hidden under a drawer.
    if (guideChanged(context.lesson, lab.isExperiment) && (context.lesson || lab.isExperiment)) state.open = undefined;
    const { open } = state;
    const create = open && offered(open) ? extras?.drawers[open] : undefined;
    drawer.hidden = !create;
    if (!open || !create) return;
    const part = built.get(open) ?? create(context, actions);
    built.set(open, part);
    if (content.firstChild !== part.node) content.replaceChildren(part.node);
    setText(title, (drawer.ariaLabel = drawerTitles[open]));
    part.refresh();
  }

  function refreshRow(): void {
    for (const { name, node } of toggles) Object.assign(node, { hidden: !offered(name), ariaExpanded: String(name === state.open) });
    history.hidden = !context.controls.has("undo");
    row.hidden = history.hidden && toggles.every(({ node }) => node.hidden);
    setAvailable(undo, session.canUndo);
    setAvailable(redo, session.canRedo);
  }

  return { row: { node: row, refresh: refreshRow }, drawer: { node: drawer, refresh: refreshDrawer }, openDrawer: (name) => state.open === name || toggle(name) };
}
