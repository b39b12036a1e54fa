import { readFile } from "../../model/files";
import type { Slice } from "../../model/slice";
import { readWorkbook } from "../../runtime/workbook";
import { pickColumns } from "./columns";
import { offerRows } from "./differences";

type Needs = Slice<"runner" | "run" | "draft" | "isExperiment" | "limited" | "open" | "redraw" | "settled" | "preparing", "notebook">;

/** Opens any file, with a dialog if it is a log. Returns what it did. */
export const openFile = (context: Needs, root: HTMLElement, file: Blob, pick = false): Promise<string> =>
  readFile(context, file, { ask: (...log) => pickColumns(context, root, ...log), offer: (rows) => offerRows(context, root, rows), readWorkbook }, pick);
