// What a person does to the rows of the experiment on show.
import type { Reading, Scenario } from "../../formats";
import type { Run } from "../runner";
import { asError } from "../signal";
import type { Slice } from "../slice";
import { promisesNothing, upToDate, withErrors } from "./errors";
import { checked, readingsOf, rowsOf, withReadings, withRow } from "./rows";

type Needs = Slice<"draft" | "redraw" | "settled", "notebook">;

/** To go on is to take this many more readings for each input, and for the output. */
const FURTHER = 2;

/** The runs whose question has had its answer. */
const answered = new WeakSet<Run>();

/** Edits the experiment once earlier edits are in. What is `precious` is stored before the engine has seen it, which may take a while. */
export async function changeExperiment({ lab, notebook }: Needs, edit: (draft: Scenario) => Scenario, precious = false): Promise<Error | undefined> {
  await lab.settled();
  try {
    const computed = lab.redraw(edit(lab.draft));
    if (precious) notebook.note(lab.draft);
    const error = await computed;
    if (error) notebook.note(lab.draft);
    return error;
  } catch (error) {
    return asError(error);
  }
}

const changeRow = (context: Needs, row: Reading, edit: (old: Reading) => Reading[]) => changeExperiment(context, (draft) => withRow(draft, row, (old) => edit(old).map(checked)), true);

export const isAnswered = (run: Run): boolean => answered.has(run);

/** Someone who begins somewhere else begins at their present setting, and wants the gain over that. */
function startingAt(draft: Scenario, { scenario: { controller }, end }: Run, { theta, failed }: Reading): Scenario {
  const within = theta.every((value, i) => value >= (controller.lower?.[i] ?? -Infinity) && value <= (controller.upper?.[i] ?? Infinity));
  const first = !failed && !end?.result && !draft.controller?.start && controller.errors === "random";
  return first && within && String(theta) !== String(controller.start) ? { ...draft, controller: { ...draft.controller, start: theta } } : draft;
}

/** Adds a reading that was taken while this run was on show. A run takes one: a second would be at a setting that nobody has seen. */
export async function record(context: Needs, run: Run, reading: Reading): Promise<Error | undefined> {
  if (answered.has(run)) return undefined;
  answered.add(run);
  // A drift rate is per unit of the scenario's own clock.
  const time = run.scenario.controller.driftRate ? undefined : Math.round(Date.now() / 1000);
  const error = await changeExperiment(context, (draft) => withReadings(startingAt(upToDate(draft), run, reading), [...readingsOf(draft), checked({ ...reading, time })]), true);
  if (error) answered.delete(run);
  return error;
}

export function correctInput(context: Needs, row: Reading, input: number, value: number): Promise<Error | undefined> {
  return changeRow(context, row, (old) => [{ ...old, theta: old.theta.with(input, value) }]);
}

/** The outputs are the reading and then the limited ones. With none, it failed. */
export function correctOutputs(context: Needs, row: Reading, [y, ...constrained]: number[]): Promise<Error | undefined> {
  const outputs = { y, constrained: constrained.length ? constrained : undefined, failed: y === undefined || undefined };
  return changeRow(context, row, (old) => [{ ...old, ...outputs }]);
}

export const removeRow = (context: Needs, row: Reading): Promise<Error | undefined> => changeRow(context, row, () => []);

/** Has an experiment that stopped on this run ask for some more readings. */
export function goOn(context: Needs, { draft: stopped, scenario, plant, end, updates }: Run): Promise<Error | undefined> {
  const readings = rowsOf(stopped).length + FURTHER * (plant.inputs.length + 1);
  return changeExperiment(context, (draft) => {
    if (end?.reason === "measurements") return { ...draft, measurements: readings - scenario.data.length };
    if (end?.reason === "updates") return { ...draft, updates: 2 * updates.length + 1 };
    const going = promisesNothing(draft) ? withErrors(draft, "random") : draft;
    return { ...going, controller: { ...going.controller, minReadings: readings } };
  });
}
