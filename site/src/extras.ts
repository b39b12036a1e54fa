// The entry point of extras.js, which arrives with the engine. What only this file imports stays
// out of kbesc.js, and so does not delay the first picture.
import { createApi } from "./runtime/api";
import { loadModule } from "./runtime/assets";
import { scriptAddress } from "./runtime/brotli";
import { type PackedText, unpackText } from "./model/packed";

export { openPlant } from "./model/plants";
export { Keeper } from "./model/saved/keeper";
export { describeEvent } from "./model/words/narration";
export { whatNext } from "./model/words/onward";
export { storyOf, troubleOf } from "./model/words/story";
export { loadBrotli } from "./runtime/brotli";
export { browserTrail } from "./runtime/trail";
export { createGestures } from "./ui/board/gestures";
export { createChase } from "./ui/chase/screen";
export { createExperiment } from "./ui/experiment/experiment";
export { openFile } from "./ui/experiment/files";
export { openExperiment } from "./ui/experiment/forms";
export { createReport } from "./ui/experiment/report";
export { createControl, createKick, drawers } from "./ui/laboratory/drawers";
export { createLesson } from "./ui/lesson/lesson";
export { openLessons } from "./ui/lesson/list";
export { isClickerKey } from "./ui/shell/clicker";
export { drawChaseForPaper } from "./ui/shell/chase-output";
export { openExport } from "./ui/shell/export";
export { acceptFiles } from "./ui/shell/files";
export { watchFocus } from "./ui/shell/focus";
export { openHelp } from "./ui/shell/help";
export { drawForPaper, prepareForPaper } from "./ui/shell/paper";
export { openShare } from "./ui/shell/share";
export { drawStudyForPaper, openStudyExport } from "./ui/shell/study-output";
export { createStudy } from "./ui/study/screen";

export const api = createApi(() => loadModule("engine"));
export const workerAddress = scriptAddress(unpackText(JSON.parse(BUILD.workerSource) as PackedText));
