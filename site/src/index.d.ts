import type { Conclusion, ControllerSettings, ControllerUpdate, Decision, Result, Sample, Scenario, Trace, Update } from "./formats.js";

export type * from "./formats.js";

/** Runs a scenario to its end. Bad input rejects with an error whose message names the field. */
export function run(scenario?: Scenario): Promise<Trace>;

export interface SweepOptions {
  /** For each path, such as `controller.gamma` or `controller.start[0]`: its values, or `"FROM:TO:COUNT"`, or `"FROM:TO:COUNT:log"`. */
  vary?: Record<string, number[] | string>;
  /** How many seeds, counted from the scenario's. */
  seeds?: number;
  /** As `kbesc compare` names them. By default, all that count their measurements. */
  controllers?: string[];
  /** The gap to the best output that counts as reached. By default, the scenario's before anything is varied. */
  tolerance?: number;
}

/** One run, with the columns of `kbesc sweep --csv`. A number that does not exist is absent. */
export interface SweepRow {
  /** Each varied path has its value. */
  [path: string]: number | string | boolean | undefined;
  seed: number;
  controller: string;
  tolerance: number;
  reached: boolean;
  measurements?: number;
  plantTime?: number;
  costIncurred?: number;
  startGap?: number;
  finalGap?: number;
  /** The measured floor of the paper's W. */
  floor?: number;
  certifiedSteps: number;
  falseCertificates: number;
  violations: number;
  worstExcess: number;
  /** Why the run broke off or has no score. It is empty if all went well. */
  failure: string;
}

/** Runs a scenario at every combination of the values, seeds and controllers. An absurd grid rejects at once. */
export function sweep(scenario: Scenario, options: SweepOptions): Promise<SweepRow[]>;

export interface ControllerOptions extends Pick<Scenario, "controller" | "data"> {
  /** The number of inputs; by default the length of `controller.start` or `controller.lower`, or 2. */
  inputs?: number;
  /** A manual plant, as in what `save` returned. The controller goes on from its `readings`. */
  plant?: Scenario["plant"];
}

/** Makes a controller for a plant of your own. `{controller: {auto: true, lower, upper}}` is all that it needs. */
export function createController(options?: ControllerOptions): Promise<Controller>;

export type Request =
  /** Hold these inputs, wait until the output has settled, and `tell` the reading. */
  | { kind: "measure"; theta: number[]; why: Decision }
  /** It moved without measuring: a certified step, or a retreat from a failure or a broken limit. Ask again. */
  | { kind: "step"; update: ControllerUpdate }
  /** A probing controller can neither move nor usefully learn. */
  | { kind: "stop"; conclusion: Conclusion };

/** The output; or with it a value for each of `controller.constraints`; or that nothing could be read. */
export type Outputs = number | { y: number; constrained?: number[] } | { failed: true };

export interface Controller {
  /** The optimizer state: the best inputs so far. */
  readonly theta: number[];
  readonly measurements: number;
  /** The samples that it keeps, oldest first. */
  readonly samples: Sample[];
  /** The readings that failed, oldest first. */
  readonly failures: Sample[];
  /** The settings in force, with the present estimate of each that is left to `auto`. */
  readonly settings: ControllerSettings;
  /** Asks for the same point until it is told the reading. */
  ask(): Request;
  /** Gives the reading, and how long it took if not `controller.wait`. Returns the update that it completes, if any. */
  tell(reading: Outputs, wait?: number): ControllerUpdate | undefined;
  /** Says that no reading could be had at the point asked for. It never asks there again, and keeps away from that side. */
  fail(wait?: number): ControllerUpdate | undefined;
  /** Gives a reading from another point than the one asked for. Ask again afterwards. */
  add(theta: number[], reading: Outputs, wait?: number): void;
  /** Replaces the reading of a sample that is kept. Ask again afterwards. */
  correct(sample: number, y: number): void;
  /** The best estimate so far, with its output, its gain over the start and what each input does. Undefined before the first reading. */
  result(): Result | undefined;
  /** Its settings and every reading with its time, as plain data. `createController` goes on from that, and the page and the command open it. */
  save(): Scenario;
  /** Frees it now rather than when it is collected. */
  dispose(): void;
}

/** The `<kb-esc>` element of kbesc.js, without what it has from HTMLElement. */
export interface Laboratory {
  /** Resolves once the run is computed and drawn. Reading it loads a figure that is still far from the viewport. */
  readonly ready: Promise<void>;
  /** Reads with the defaults filled in. Setting it goes to the start of the new run. */
  scenario: Scenario;
  /** The update on show; 0 is the start. */
  readonly position: number;
  readonly playing: boolean;
  play(): void;
  pause(): void;
  /** Shows the next update at once. Resolves to its record, or to undefined at the end of the run. */
  step(): Promise<Update | undefined>;
  seek(update: number): Promise<void>;
  /** The trace of the whole run, whatever the position. */
  trace(): Promise<Trace>;
}
