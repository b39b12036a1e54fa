// Which kind of error an experiment's readings are taken to have.
import type { Scenario } from "../../formats";
import { valueInForce } from "../edits";

const given = (scenario: Scenario, name: string) => (valueInForce(scenario, `controller.${name}`, Infinity) ?? undefined) !== undefined;

/** Whether it is the search, and has been promised nothing about its output. */
export function promisesNothing(scenario: Scenario): boolean {
  const { auto, kind = "probing" } = scenario.controller ?? {};
  return !!auto && kind === "probing" && !given(scenario, "delta") && !given(scenario, "gamma");
}

export const withErrors = (scenario: Scenario, errors: "bounded" | "random"): Scenario => ({ ...scenario, controller: { ...scenario.controller, errors } });

/** Errors are random unless a hard bound is given. One that was given a scatter too is left as it is. */
export function withFittingErrors(scenario: Scenario): Scenario {
  if (promisesNothing(scenario)) return withErrors(scenario, "random");
  return scenario.controller?.auto && given(scenario, "delta") && !given(scenario, "scatter") ? withErrors(scenario, "bounded") : scenario;
}

/** An experiment from before errors could be random. It moves with its next reading, so that the setting it had asked for stands until then. */
export const upToDate = (scenario: Scenario): Scenario => (scenario.controller?.errors === undefined && promisesNothing(scenario) ? withErrors(scenario, "random") : scenario);
