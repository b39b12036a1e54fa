// The reader of .xlsx files. It is a module of its own, which only someone who opens one downloads.
import { open } from "../model/answer";
import { loadBytes, loadExtras } from "./assets";
import type { FromWorker, ToWorker } from "./worker";

/** Returns the table in a workbook as text. A worker reads it, and gives its memory back afterwards. */
export async function readWorkbook(bytes: Uint8Array): Promise<Uint8Array> {
  const module = await WebAssembly.compile(await loadBytes("workbook.wasm.gz"));
  const worker = new Worker((await loadExtras()).workerAddress, { name: "kbesc workbook" });
  const answer = new Promise<Exclude<FromWorker, "heard">>((resolve) => {
    worker.onmessage = ({ data }: MessageEvent<FromWorker>) => data !== "heard" && resolve(data);
    worker.onerror = (event) => (event.preventDefault(), resolve({ lost: event.message }));
  });
  for (const message of [{ module }, { method: "read", json: "{}", bytes }] satisfies ToWorker[]) worker.postMessage(message);
  const reply = await answer.finally(() => worker.terminate());
  if ("lost" in reply) throw new Error("this workbook could not be read; save the sheet as CSV", { cause: reply.lost });
  return open<{ bytes: Uint8Array }>(reply).bytes;
}
