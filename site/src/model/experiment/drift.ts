// An experiment whose readings change with time: the warning, and the way into tracking and out of it.
import type { Scenario } from "../../formats";
import { valueInForce } from "../edits";
import { remedied } from "../remedy";
import type { Run } from "../runner";
import { show } from "../words/numbers";
import { withUnit } from "./format";

export interface Offer {
  text: string;
  /** It is a warning, and not only a note. */
  warns: boolean;
  label: string;
  draft: Scenario;
}

export function driftOffer(run: Run): Offer | undefined {
  const { end, plant, scenario } = run;
  if (valueInForce(scenario, "controller.track", Infinity)) {
    const text = "It follows the best setting as the plant changes, and never stops. Take readings at an even pace. Its settings are estimates, and none is proved.";
    return { text, warns: false, label: "Stop tracking", draft: remedied(run, { controller: { track: false } }) };
  }
  if (end?.advice?.cause !== "drift") return undefined;
  const drift = end.result?.drift ?? end.decision?.drift;
  const change = drift ? `: over the last ${drift.readings}, ${plant.output.name} has ${drift.rate > 0 ? "risen" : "fallen"} by about ${withUnit(show(Math.abs(drift.rate), 2), plant.output.unit)} a reading, apart from what the settings did` : "";
  return { text: `The readings drift${change}. Older ones are out of date, so the best setting may have moved.`, warns: true, label: "Track it", draft: remedied(run, end.advice.set) };
}
