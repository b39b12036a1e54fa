import type { LogOutline } from "../calls";
import type { Reading } from "../formats";
import { titled } from "./experiment/setup";
import { asError } from "./signal";
import type { Slice } from "./slice";
import { counted } from "./words/numbers";

type Needs = Slice<"runner" | "run" | "draft" | "isExperiment" | "open" | "redraw" | "preparing", "notebook">;

/** Asks a person which columns of a log are which. */
type AskColumns = (log: LogOutline, content: Uint8Array, name: string) => void;

/** What reading a file may need of the page. */
interface Helpers {
  ask: AskColumns;
  /** Shows how some rows differ from those of the experiment on show, and asks which to take. */
  offer(rows: Reading[]): void;
  /** The table in an .xlsx file, as text. */
  readWorkbook(content: Uint8Array): Promise<Uint8Array>;
}

const isArchive = (content: Uint8Array) => String.fromCharCode(...content.subarray(0, 4)) === "PK\x03\x04";

/** Enough of a file to tell its kind, and so its limit. */
const HEAD_BYTES = 64 << 10;

const bytesOf = async (blob: Blob) => new Uint8Array(await blob.arrayBuffer());

async function read(context: Needs, file: Blob, { ask, offer, readWorkbook }: Helpers, pick: boolean): Promise<string> {
  const { lab, notebook } = context;
  const { run } = lab;
  if (!run) throw new Error("the figure has not loaded yet");
  await lab.runner.call("size", { size: file.size }, await bytesOf(file.slice(0, HEAD_BYTES)));
  const bytes = await bytesOf(file);
  const content = isArchive(bytes) ? await readWorkbook(bytes) : bytes;
  const name = file instanceof File ? file.name.replace(/\.[^.]*$/, "") : "";
  const { scenario, data = [], log } = await lab.runner.ask(run, "read", { pick }, content);
  if (log) {
    ask({ ...log, fitting: pick ? undefined : log.fitting }, content, name);
    return "";
  }
  if (lab.isExperiment && !scenario) {
    offer(data);
    return "";
  }
  const title = scenario?.plant.names?.title ?? name;
  const onShow = lab.isExperiment && title === notebook.nameOf(run.draft) && scenario && JSON.stringify(titled(scenario, title)) === JSON.stringify(titled(run.scenario, title));
  if (onShow) return "That experiment is on show already.";
  const error = await (scenario ? lab.open(scenario) : lab.redraw({ ...lab.draft, data }));
  if (error) throw error;
  if (scenario) notebook.keep(title);
  return scenario ? "Opened the scenario." : `Read ${counted(data.length, "earlier sample")}.`;
}

/**
 * Opens a scenario or a trace, makes a plain table the earlier data, or asks which columns of a log to use. With `pick`
 * any table is the log of a new experiment. Returns what it did.
 */
export function readFile(context: Needs, file: Blob, helpers: Helpers, pick = false): Promise<string> {
  const named = (cause: unknown) => Promise.reject(new Error((file instanceof File ? `${file.name}: ` : "") + asError(cause).message, { cause }));
  return context.lab.preparing(read(context, file, helpers, pick).catch(named));
}
