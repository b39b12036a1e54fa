import type { Keeper } from "../../model/saved/keeper";
import type { Workspace } from "../../model/workspace";
import { type Extras, extras, loadExtras } from "../../runtime/assets";
import { type Board, type Shape, createBoard } from "../board/board";
import type { ChaseScreen } from "../chase/screen";
import type { Actions } from "../laboratory/actions";
import { createDrawers } from "../laboratory/drawer-row";
import { createGallery } from "../laboratory/gallery";
import { createPinned, hasPinned } from "../laboratory/pinned";
import type { StudyScreen } from "../study/screen";
import { type Part, changeDetector, group, h } from "../widgets/dom";
import { later } from "../widgets/later";
import { explainTerms } from "../widgets/terms";
import { forgiveDoubleClicks } from "./double-click";
import { type Dialog, createHeader } from "./header";
import { isFullScreen } from "./keys";
import { createStatus } from "./status";

/** The widths at which layout.css puts the column beside the board, and the height below which a window is low. */
const [WIDE, WIDE_IF_LOW, LOW] = [1000, 620, 500];
/** Two figures side by side need this many ems, as in board.css. */
const TWO_FIGURES = 42;

export interface Shell extends Part {
  board: Board;
  /** It is made when a study is first shown. */
  study?: StudyScreen;
  chase?: ChaseScreen;
  setOnScreen(onScreen: boolean): void;
}

/** Puts the screens together. It alone sees the whole workspace, and knows the ways from one screen to another. */
export function createShell(workspace: Workspace, host: HTMLElement): Shell {
  const { lab, introduction, attempt, visit, chase } = workspace;
  const node = h("div", { class: "root" });
  let keeper: Keeper | undefined;
  const withExtras = (act: (extras: Extras) => unknown) => lab.report(loadExtras().then(act));
  const dialogs: Record<Dialog, (extras: Extras) => void> = {
    lessons: ({ openLessons }) => openLessons(workspace, node),
    help: ({ openHelp }) => openHelp(workspace, node),
    share: ({ openShare }) => openShare(workspace, node, host.hasAttribute("page")),
    export: ({ openExport, openStudyExport }) => (visit.active && shell.study ? openStudyExport(workspace, shell.study.study, node) : openExport(workspace, node)),
  };
  const actions: Actions = {
    openPlant: (kind) => withExtras(({ openExperiment, openPlant }) => (kind === "manual" ? openExperiment(workspace, node) : openPlant(workspace, kind, keeper?.typed))),
    // Only what has come with the extras can take a file.
    openFile: (file) => (extras as Extras).openFile(workspace, node, file),
  };
  const header = createHeader(workspace, host, (dialog) => withExtras(dialogs[dialog]), () => {
    introduction.skip();
    if (chase.active) chase.show();
    else lab.report(visit.toggle());
  });
  const studyPlace = h("div", { class: "study-place" });
  const chasePlace = h("div", { class: "chase-place" });
  const screenChanged = changeDetector();
  let onScreen = false;
  const board = createBoard(workspace);
  const status = createStatus(workspace);
  const pinned = createPinned(workspace, actions);
  const lesson = later(({ createLesson }) => createLesson(workspace, pinned.node, node, () => withExtras(dialogs.share)));
  const experiment = later(({ createExperiment }) => createExperiment(workspace, node));
  const guide = group(h("div", { class: "guide" }, lesson.node, pinned.node, experiment.node), [lesson, pinned, experiment]);
  const { row, drawer, openDrawer } = createDrawers(workspace, actions);
  const gallery = createGallery(workspace, (kind) => {
    // The chosen card leads to its plant's settings, and leaves them as they are.
    const chosen = kind === lab.run?.scenario.plant.kind && !lab.isExperiment;
    if (!chosen) actions.openPlant(kind);
    if (chosen || kind === "formula") withExtras(() => openDrawer("plant"));
  });
  const aside = h("div", { class: "aside" }, guide.node, drawer.node);
  node.append(h("div", { class: "frame" }, header.node, h("div", { class: "work" }, board.node, studyPlace, chasePlace, status.node), row.node, gallery.node, aside));
  forgiveDoubleClicks(node);
  const extrasCame = changeDetector();
  const dropStaleNote = explainTerms(node);
  const [drawerChanged, lessonChanged] = [changeDetector(), changeDetector()];

  function shape(): Shape {
    const width = node.clientWidth;
    const low = (host.hasAttribute("page") || isFullScreen(host)) && innerHeight < LOW && width >= WIDE_IF_LOW && !node.classList.contains("bench");
    node.classList.toggle("low", low);
    if (host.hasAttribute("compact")) return "solo";
    const narrow = board.node.clientWidth < TWO_FIGURES * parseFloat(getComputedStyle(board.node).fontSize);
    // The introduction speaks of its plots, so they must not lie below the screen.
    if (introduction.active && introduction.allows("section") && (low || narrow)) return "solo";
    if (low) return aside.hidden ? "low" : "solo";
    return (width < WIDE ? workspace.lesson && attempt.trying : narrow) ? "solo" : "spread";
  }

  /** Only the screen on show keeps a stage. The focus follows the way down to a run, and the way back. */
  function switchScreens(): void {
    if (visit.active && extras && !shell.study) studyPlace.append((shell.study = extras.createStudy(workspace)).node);
    const hadFocus = studyPlace.matches(":focus-within");
    const cameBack = visit.active && !node.classList.contains("studying") && header.node.matches(":focus-within");
    node.classList.toggle("studying", visit.active);
    if (chase.active && extras && !shell.chase) chasePlace.append((shell.chase = extras.createChase(workspace)).node);
    node.classList.toggle("chasing", chase.active);
    if (screenChanged(visit.active, chase.active, onScreen)) board.picture.setOnScreen(onScreen && !visit.active && !chase.active);
    shell.chase?.setOnScreen(onScreen);
    shell.study?.setOnScreen(onScreen);
    if (hadFocus && !visit.active) header.node.querySelector<HTMLElement>(".way-back")?.focus();
    if (cameBack) shell.study?.focus();
  }

  const shell: Shell = {
    node,
    board,
    setOnScreen(visible) {
      onScreen = visible;
      switchScreens();
    },
    refresh() {
      node.dataset.theme = workspace.theme;
      if (extrasCame(extras)) extras?.acceptFiles(node, () => workspace.controls.has("data"), (file) => lab.report(actions.openFile(file)));
      (keeper ??= extras && new extras.Keeper(workspace, extras.browserTrail(host)))?.follow();
      const passFocus = extras?.watchFocus(node);
      const anotherLesson = lessonChanged(workspace.lesson);
      // A lesson is read before its figure, and so comes first for the keyboard.
      if (anotherLesson) (workspace.lesson ? header : gallery).node.after(aside);
      const guided = !!workspace.lesson || lab.isExperiment;
      // An experiment has the screen to itself, unless a lesson is about it.
      node.classList.toggle("bench", lab.isExperiment && !workspace.lesson);
      guide.node.hidden = !guided && !hasPinned(workspace);
      guide.node.classList.toggle("leading", guided);
      for (const part of [header, guide, drawer, row, gallery, status]) part.refresh();
      aside.hidden = chase.active ? !workspace.lesson : guide.node.hidden && drawer.node.hidden;
      switchScreens();
      board.shape = shape();
      for (const [name, on] of Object.entries({ guided: !!workspace.lesson, solo: board.shape === "solo", trying: !!workspace.lesson && attempt.trying, introducing: introduction.active })) node.classList.toggle(name, on);
      board.refresh();
      // A drawer that covers half of a phone leaves the other half to the map.
      if (drawerChanged(drawer.node.hidden) && !drawer.node.hidden && getComputedStyle(drawer.node).position === "sticky") node.querySelector(visit.active ? ".ladder" : ".board .map")?.scrollIntoView();
      dropStaleNote();
      passFocus?.(anotherLesson);
    },
  };
  return shell;
}
