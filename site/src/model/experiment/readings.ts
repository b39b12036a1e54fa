import type { Reading } from "../../formats";
import type { Slice } from "../slice";
import { readingsOf } from "./shelf";

type Needs = Slice<"draft" | "redraw" | "settled">;

/** Edits the readings of the experiment on show, once earlier edits are in. */
export async function changeReadings({ lab }: Needs, edit: (readings: Reading[]) => Reading[]): Promise<Error | undefined> {
  await lab.settled();
  const { draft } = lab;
  return lab.redraw({ ...draft, plant: { ...draft.plant, readings: edit(readingsOf(draft)) } });
}
