// The scenario and trace formats. docs/scenario.md and docs/parameters.md explain every field.

export type ControllerKind = "standard" | "kernel" | "probing";

export interface Reading {
  theta: number[];
  y: number;
}

export interface PlantSettings {
  kind?: "paper" | "formula" | "reactor" | "solar" | "absorber" | "valley" | "wells" | "fibre" | "manual";
  optimum?: number[];
  inputs?: number;
  output?: string;
  states?: { rate: string; initial?: number }[];
  cloud?: number;
  noise?: number;
  seed?: number;
  drift?: number[];
  readings?: Reading[];
}

export interface ControllerSettings {
  kind?: ControllerKind;
  start?: number[];
  wait?: number;
  variableWait?: boolean;
  minWait?: number;
  maxWait?: number;
  step?: "central" | "simultaneous";
  dither?: number;
  gain?: number;
  kernel?: { kind?: "squaredExponential" | "matern52" | "rationalQuadratic"; sigma?: number | number[]; alpha?: number };
  delta?: number;
  gamma?: number;
  c?: number;
  muMin?: number;
  muMax?: number;
  rho?: number;
  reach?: number;
  forget?: "onConflict" | "never";
  keep?: number;
  driftRate?: number;
  maximize?: boolean;
  offset?: number;
  scale?: number[] | null;
  lower?: number[] | null;
  upper?: number[] | null;
}

export interface ScenarioEvent {
  afterUpdate: number;
  set?: { plant?: PlantSettings; controller?: ControllerSettings };
  shove?: number[];
  kick?: number[];
  measure?: number[];
  delete?: number;
  corrupt?: { sample: number; by: number };
}

/** Every field is optional, and `{}` is the published example. */
export interface Scenario {
  version?: 1;
  plant?: PlantSettings;
  controller?: ControllerSettings;
  data?: Reading[];
  updates?: number;
  measurements?: number;
  events?: ScenarioEvent[];
}

export interface Sample extends Reading {
  id: number;
  time?: number;
  wait?: number;
  /** The reading minus the true steady state, where that is known. */
  error?: number;
}

export interface Term {
  sample: number;
  weight: number;
}

export interface Certificate {
  multipliers: Term[];
  worst: number;
}

/** Why an update went as it did. */
export interface Decision {
  forgotten?: number[];
  conflicting?: number;
  modelNorm?: number;
  modelGradient?: number[];
  modelWeights?: Term[];
  direction?: number[];
  descentBound?: number;
  descentCertificate?: Certificate;
  trials?: { mu: number; armijoBound: number; theta: number[] }[];
  armijoCertificate?: Certificate;
  mu?: number;
  candidates?: { theta: number[]; bound: number }[];
  decreaseBound?: number;
  decreaseCertificate?: Certificate;
  probe?: { purpose: "first" | "improve" | "prove" | "refute" | "watch"; theta: number[]; score: number; target?: number[] };
  rejection?: "noData" | "conflict" | "zeroGradient" | "noDescent" | "noGain" | "undecided" | "atLimit";
}

/** An update held against the truth, which the controller never sees. */
export interface Audit {
  costBefore?: number;
  cost?: number;
  V?: number;
  W?: number;
  errorsWithinBound: boolean;
  normWithinBound?: boolean;
  costUnmoved: boolean;
  falseCertificate: boolean;
  broken?: ("error" | "norm" | "moved")[];
}

export interface Activity {
  events?: { index: number; ignored?: string }[];
  extra?: Sample[];
  samples?: Sample[];
}

export interface ControllerUpdate extends Decision {
  update: number;
  kind: "standard" | "kernel" | "probe";
  from: number[];
  theta: number[];
  measurements: number;
  samples?: Sample[];
}

export interface Update extends ControllerUpdate, Activity {
  time: number;
  audit?: Audit;
}

/** What a probing controller has established when it stops. */
export interface Conclusion {
  message: string;
  theta: number[];
  output?: [number, number];
  remaining?: number;
  reach: number;
  method?: string;
}

export interface End extends Activity {
  reason: "updates" | "measurements" | "stopped" | "waiting" | "failed";
  message: string;
  next?: number[];
  decision?: Decision;
  established?: Conclusion;
}

export interface Trace {
  version: 1;
  /** The scenario with its defaults filled in. */
  scenario: Scenario & Required<Pick<Scenario, "plant" | "controller" | "data" | "events">>;
  updates: Update[];
  end?: End;
}
