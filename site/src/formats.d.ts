// Code generated from the Go structs by `node internal/engine/declare/declare.mjs`. DO NOT EDIT.
// The scenario and trace formats. The scenario, trace and parameter pages in docs/reference explain every field.

/** Activity is what happened since the previous update ended. */
export interface Activity {
  events?: EventRecord[];
  /**
   * Extra samples were taken by events, or were readings that the controller
   * had not asked for. Samples are those that it asked for.
   */
  extra?: Sample[];
  samples?: Sample[];
}

/** Advice says why a run came to nothing, or why its result will not last. */
export interface Advice {
  cause: Cause;
  message: string;
  set: Changes;
}

/** An Alarm says that a constraint is broken, and which assumption failed, if any. */
export interface Alarm {
  kind: AlarmKind;
  constraint: number;
  message: string;
}

export type AlarmKind = "start" | "reading";

export type Assumption = "error" | "norm" | "moved";

/** An Audit compares an update with the truth, which the controller never sees. */
export interface Audit {
  /** CostBefore and Cost are the steady-state outputs at From and Theta. */
  costBefore?: number;
  cost?: number;
  /** MeanCost is its mean over the inputs that a sinusoidal update applied. */
  meanCost?: number;
  /** Slope is its gradient at Theta, which that update's slope estimate aims at. */
  slope?: number[];
  /** V and W are the paper's Lyapunov functions after the update, with η = 1. */
  V?: number;
  W?: number;
  errorsWithinBound: boolean;
  normWithinBound?: boolean;
  /**
   * CostUnmoved says that the steady state at each sample has changed by no
   * more than the controller's drift rate allows.
   */
  costUnmoved: boolean;
  /** FalseCertificate says that a certified step, or a probable one, made the cost worse. */
  falseCertificate: boolean;
  broken?: Assumption[];
  /**
   * Violations are the limits broken at the update's samples, extra ones
   * included, and at the point that it moved to.
   */
  violations?: Violation[];
}

/** A Candidate is a move with its upper bound on f(Theta) − f(θ). */
export interface Candidate {
  theta: number[];
  bound: number;
}

export type Cause = "diverged" | "conflict" | "noise" | "unsettled" | "drift";

/** A Certificate proves an upper bound on a linear functional with representer g: for any multipliers ν, every function that fits satisfies */
export interface Certificate {
  multipliers: Term[];
  /**
   * Worst is the t for which t·(g − Σ νᵢ κ(·, θᵢ)) is the function that fits
   * the samples and attains the bound. If it is 0, that function is the model.
   */
  worst: number;
}

/** Changes are parts of a scenario's plant and controller, as encoding/json would decode them. */
export interface Changes {
  plant?: PlantSettings;
  controller?: { [Name in keyof ControllerSettings]?: ControllerSettings[Name] | null };
}

/** A Conclusion is what a probing controller has established when it stops. */
export interface Conclusion {
  message: string;
  theta: number[];
  /**
   * Cause is given by MethodBayes: "settled" (no reading is worth taking), "alike" (the
   * inputs show no effect) or "limit" (no step is shown to keep the constraints).
   */
  cause?: string;
  /**
   * Output brackets the steady-state output at Theta.
   *
   * @minItems 2
   * @maxItems 2
   */
  output?: [number, number];
  /**
   * Remaining, if the controller could find one, is an upper bound on
   * f(Theta) − f(θ) for every θ within Reach of Theta and within the limits.
   * Method says how it was obtained.
   */
  remaining?: number;
  reach: number;
  method?: string;
  /** Estimates are the settings in force under Settings.Auto, on which both bounds rest. */
  estimates?: Estimates;
  /** Veto and Alarm say how a constraint brought the stop about, if one did. */
  veto?: Veto;
  alarm?: Alarm;
  /** Drift says that the plant is not still. There is then no Output and no Remaining. */
  drift?: Drift;
}

/** A ConstrainedOutput is a further output of the plant, read in the same hold as the cost. */
export interface ConstrainedOutput {
  name?: string;
  unit?: string;
  /** Output is a formula in the plant's inputs and states. A manual plant has none. */
  output?: string;
  /** Noise is the half-width of the uniform noise on each reading. */
  noise?: number;
  /** Scatter is the standard deviation of a further, Gaussian noise. */
  scatter?: number;
}

/** A Constraint limits a further output of the plant, which can only be measured. */
export interface Constraint {
  atMost?: number;
  atLeast?: number;
  delta?: number;
  gamma?: number;
  kernel?: ConstraintKernel;
  offset?: number;
  /**
   * Scatter counts under [ErrorsRandom]. Without it a Delta is a hard bound, and with it
   * none is needed.
   */
  scatter?: number;
  /**
   * Slope promises that the output changes by at most this much over one unit of each
   * input, or one decade of a logarithmic one. That proves a point near a reading safe,
   * without Gamma. One number serves for all inputs.
   */
  slope?: number | number[];
}

/** A ConstraintKernel is KernelSettings in which any field may be absent. */
export interface ConstraintKernel {
  kind?: string;
  sigma?: number | number[];
  alpha?: number;
}

export type ControllerKind = "standard" | "kernel" | "probing" | "sinusoidal";

/** Settings configure a controller. */
export interface ControllerSettings {
  /** Standard measures at every update, kernel skips measuring when it can prove a step good, probing makes only proven moves, and sinusoidal wobbles the inputs all the time. */
  kind?: ControllerKind;
  /** The inputs that tuning starts from. */
  start?: number[];
  /** Estimate every setting that is not given from the ranges and the readings. An estimated norm bound is no promise. */
  auto?: boolean;
  /** Never stop, and follow the optimum as it moves. It needs auto and random errors, and proves nothing. */
  track?: boolean;
  /** How long an input is held before the output is read. Too short, and the plant has not settled. */
  wait?: number;
  /** End each hold once the output has settled, between the least and the greatest wait. */
  variableWait?: boolean;
  /** The shortest hold when waiting until settled. 0 means a twentieth of the waiting time. */
  minWait?: number;
  /** The longest hold when waiting until settled. 0 means the waiting time. */
  maxWait?: number;
  /** Central differences take two measurements for each input; simultaneous perturbation takes two in all. */
  step?: "central" | "simultaneous";
  /** How far to each side of the current inputs a standard step measures. */
  dither?: number;
  /** A standard step is this multiple of the estimated gradient. */
  gain?: number;
  kernel?: KernelSettings;
  /** The promise that no measurement is further than this from the steady-state output. */
  delta?: number;
  /** The promise that the cost is no more complex than this, as the kernel's norm measures it. */
  gamma?: number;
  /** Bounded errors are never beyond the error bound. Random ones scatter beyond it, and average out over repeats. */
  errors?: "bounded" | "random";
  /** Under random errors, the promise that a reading's standard deviation is at most this. */
  scatter?: number;
  /** Under random errors, the greatest chance that any certificate of the whole run is false. */
  risk?: number;
  /** Under auto with random errors, go on to this many readings even if they seem not to be worth taking. */
  minReadings?: number;
  /** The share of the decrease promised by the slope that a step must be proved to deliver. */
  c?: number;
  /** Below this gain the line search gives up, and the controller measures. */
  muMin?: number;
  /** The gain that the line search tries first. */
  muMax?: number;
  /** Each rejected gain is multiplied by this. */
  rho?: number;
  /** How far from the current inputs the probing controller may measure. */
  reach?: number;
  /** When no function fits the samples, drop the oldest until the rest agree, or measure again to find the bad or stale ones, or keep them and certify nothing. */
  forget?: "onConflict" | "recheck" | "never";
  /** Decide on the newest samples only, this many at most. 0 keeps them all. */
  keep?: number;
  /** The promise that the steady-state output changes no faster than this with time. A sample's error bound grows with its age at this rate. */
  driftRate?: number;
  /** Seek the highest output instead of the lowest. */
  maximize?: boolean;
  /** Subtracted from every reading. Far from all samples the model returns to this level. */
  offset?: number;
  /** The controller's unit for each input. Dither, gains, reach and length scales are in these units. */
  scale?: number[] | null;
  /** No measurement and no step goes below these inputs. */
  lower?: number[] | null;
  /** No measurement and no step goes above these inputs. */
  upper?: number[] | null;
  /** The step in which each input can be set. Every measurement and every step is at a multiple of it; 0 allows any value. */
  resolution?: number[] | null;
  /** StepsFromLower counts those steps from Lower, as in 1, 3, 5, and not from 0. */
  stepsFromLower?: boolean;
  /**
   * Logarithmic marks the inputs that are searched by their logarithm, which needs a
   * positive range. Points stay in the caller's units, to 12 digits, and so do limits and
   * resolutions. Scales, length scales, gradients and directions are in decades.
   */
  logarithmic?: boolean[];
  /** Constraints limit further outputs of the plant, one each. */
  constraints?: Constraint[];
  /** Sinusoid tunes the [Sinusoidal] controller. */
  sinusoid?: Sinusoid;
}

/** An Update records what one update did, and why. */
export interface ControllerUpdate {
  /** from 1 */
  update: number;
  kind: UpdateKind;
  /** θ before */
  from: number[];
  /** θ after */
  theta: number[];
  /** so far, earlier data not counted */
  measurements: number;
  samples?: Sample[];
  /** Method is the algorithm that a probing controller had chosen. */
  method?: Method;
  /** Estimates are the settings in force under Settings.Auto. */
  estimates?: Estimates;
  /**
   * Forgotten lists the samples dropped before deciding, to honour
   * Settings.Keep or to end a conflict. Conflicting counts the latter, which
   * come last. Only under ForgetRecheck need they not be the oldest.
   */
  forgotten?: number[];
  conflicting?: number;
  /**
   * The model is m = Σ ModelWeights[i].Weight·κ(·, θᵢ). In a conflict there is
   * no gradient, the norm is an estimate from below, and the weights name
   * samples that conflict among themselves.
   */
  modelNorm?: number;
  modelWeights?: Term[];
  modelGradient?: number[];
  /**
   * Direction d is the model's steepest descent in scaled units, without the
   * components that a limit blocks. With no scale and no limits it is −∇m.
   * The step of gain μ ends at θ + μd, cut short at the limits.
   */
  direction?: number[];
  /**
   * DescentBound is a lower bound on −∇f·d. It is minus the upper bound on
   * the slope ∇f·d that DescentCertificate proves.
   */
  descentBound?: number;
  descentCertificate?: Certificate;
  /** Trials are the gains tried, in order. ArmijoCertificate belongs to the last. */
  trials?: Trial[];
  armijoCertificate?: Certificate;
  /** Mu is the accepted gain. */
  mu?: number;
  /** Candidates are the moves that a probing controller considered. */
  candidates?: Candidate[];
  /**
   * DecreaseBound is a negative upper bound on f(θ⁺) − f(θ) for the move that
   * a probing controller made.
   */
  decreaseBound?: number;
  decreaseCertificate?: Certificate;
  /** Margin says how far a certified step rests on Γ, under Settings.Auto. */
  margin?: Margin;
  /** Probable stands in for the certificate of a move that rests on the fitted model. */
  probable?: Probable;
  /** Probe says why a single measurement was made where it was. */
  probe?: Probe;
  /** Tracking is what a tracker believes. */
  tracking?: Tracking;
  /** Drift says that the plant is not still, so that no bound or margin here proves anything. */
  drift?: Drift;
  /** Safety proves each constraint at the point measured or moved to. */
  safety?: SafetyProof[];
  /** Veto is a better point that could not be proved to keep a constraint. */
  veto?: Veto;
  /** Alarm says that a constraint is broken. */
  alarm?: Alarm;
  rejection?: Rejection;
}

/** A Corruption adds By to the reading of the sample with this ID. */
export interface Corruption {
  sample: number;
  by: number;
}

/** A Decision says why an update went as it did. */
export interface Decision {
  /** Method is the algorithm that a probing controller had chosen. */
  method?: Method;
  /** Estimates are the settings in force under Settings.Auto. */
  estimates?: Estimates;
  /**
   * Forgotten lists the samples dropped before deciding, to honour
   * Settings.Keep or to end a conflict. Conflicting counts the latter, which
   * come last. Only under ForgetRecheck need they not be the oldest.
   */
  forgotten?: number[];
  conflicting?: number;
  /**
   * The model is m = Σ ModelWeights[i].Weight·κ(·, θᵢ). In a conflict there is
   * no gradient, the norm is an estimate from below, and the weights name
   * samples that conflict among themselves.
   */
  modelNorm?: number;
  modelWeights?: Term[];
  modelGradient?: number[];
  /**
   * Direction d is the model's steepest descent in scaled units, without the
   * components that a limit blocks. With no scale and no limits it is −∇m.
   * The step of gain μ ends at θ + μd, cut short at the limits.
   */
  direction?: number[];
  /**
   * DescentBound is a lower bound on −∇f·d. It is minus the upper bound on
   * the slope ∇f·d that DescentCertificate proves.
   */
  descentBound?: number;
  descentCertificate?: Certificate;
  /** Trials are the gains tried, in order. ArmijoCertificate belongs to the last. */
  trials?: Trial[];
  armijoCertificate?: Certificate;
  /** Mu is the accepted gain. */
  mu?: number;
  /** Candidates are the moves that a probing controller considered. */
  candidates?: Candidate[];
  /**
   * DecreaseBound is a negative upper bound on f(θ⁺) − f(θ) for the move that
   * a probing controller made.
   */
  decreaseBound?: number;
  decreaseCertificate?: Certificate;
  /** Margin says how far a certified step rests on Γ, under Settings.Auto. */
  margin?: Margin;
  /** Probable stands in for the certificate of a move that rests on the fitted model. */
  probable?: Probable;
  /** Probe says why a single measurement was made where it was. */
  probe?: Probe;
  /** Tracking is what a tracker believes. */
  tracking?: Tracking;
  /** Drift says that the plant is not still, so that no bound or margin here proves anything. */
  drift?: Drift;
  /** Safety proves each constraint at the point measured or moved to. */
  safety?: SafetyProof[];
  /** Veto is a better point that could not be proved to keep a constraint. */
  veto?: Veto;
  /** Alarm says that a constraint is broken. */
  alarm?: Alarm;
  rejection?: Rejection;
}

/** Drift says that the readings change with time, though the controller takes the plant to be still. */
export interface Drift {
  /** Rate is the estimated change of the output with each reading, over the last so many Readings. */
  rate: number;
  readings: number;
  message: string;
}

/** End says how a run ended. */
export interface End {
  reason: Reason;
  message: string;
  /** Next is where a waiting run needs a reading, and Decision why. */
  next?: number[];
  decision?: Decision;
  /** Established is what a stopped controller has established. */
  established?: Conclusion;
  /** Result is what the readings say of the best setting; see [Loop.Result]. */
  result?: Result;
  /** Advice is there if the settings plainly do not suit the plant; see [Loop.Advice]. */
  advice?: Advice;
  events?: EventRecord[];
  /**
   * Extra samples were taken by events, or were readings that the controller
   * had not asked for. Samples are those that it asked for.
   */
  extra?: Sample[];
  samples?: Sample[];
}

/** An Estimate comes with the ends of its 95% interval. */
export interface Estimate {
  estimate: number;
  low: number;
  high: number;
}

/** Estimates are the values in force, given or estimated, of the settings that may be open. */
export interface Estimates {
  scale: number[];
  reach: number;
  dither: number;
  gain: number;
  muMax: number;
  muMin: number;
  offset: number;
  sigma: number | number[];
  gamma: number;
  delta: number;
  /** Scatter is the deviation of a reading, under random errors. */
  scatter?: number;
  /**
   * Fitted says that a Gaussian process stands for this output, and nothing about it
   * is proved from a norm bound. Offset, Sigma and Gamma then only describe its size.
   */
  fitted?: boolean;
  /**
   * Slack is added to the error bound of every sample in the model, so that a
   * smooth function fits them all. It can only weaken a certificate.
   */
  slack?: number;
  /** Constraints has those of each of Settings.Constraints. */
  constraints?: OutputEstimates[];
}

/** An EventRecord says that the scenario's event with this index, from 0, took place. */
export interface EventRecord {
  index: number;
  ignored?: string;
}

export type Happening =
  "learning" | "searching" | "steady" | "moving" | "drifting" | "surprised" | "spike" | "level" | "moved" | "reshaped";

/** An InputEffect says what one input does to the output, with the others at their best. */
export interface InputEffect {
  /** Effect is how far the output varies over the input's range. */
  effect: number;
  /** Idle says that the input was varied, and makes no difference that matters. */
  idle: boolean;
  /**
   * Span is the interval over which the output stays near its best, and within the
   * constraints. It is a single value until the input has been varied enough.
   *
   * @minItems 2
   * @maxItems 2
   */
  span: [number, number];
  slice: Slice;
}

/** KernelSettings choose the space of functions that the cost is assumed to lie in. */
export interface KernelSettings {
  /** The shape of the bumps that the cost is assumed to be made of. */
  kind?: "squaredExponential" | "matern52" | "rationalQuadratic";
  /** The width of those bumps: one number, or one for each input. */
  sigma?: number | number[];
  /** For the rational quadratic kernel: the larger, the closer to the squared exponential. */
  alpha?: number;
}

/** A Margin holds the norm bounds for which a certified step is proved. */
export interface Margin {
  /** Least is the least norm of a function that fits the samples. */
  least: number;
  /**
   * Greatest is a Γ at which Certificate still proves a decrease: the greatest,
   * as far as float64 can tell. Both are absent if the step is between two
   * samples whose readings prove it for any Γ.
   */
  greatest?: number;
  certificate?: Certificate;
}

export type Method = "track" | "prove" | "search" | "bayes";

/** Names are a user's own for the inputs and the output of a plant that is not from the gallery. */
export interface Names {
  /** Title is what the experiment as a whole is called. */
  title?: string;
  inputs?: Quantity[];
  output?: Quantity;
}

/** OutputEstimates are the assumptions in force about one output. */
export interface OutputEstimates {
  offset: number;
  sigma: number | number[];
  gamma: number;
  delta: number;
  /** Scatter is the deviation of a reading, under random errors. */
  scatter?: number;
  /**
   * Fitted says that a Gaussian process stands for this output, and nothing about it
   * is proved from a norm bound. Offset, Sigma and Gamma then only describe its size.
   */
  fitted?: boolean;
  /**
   * Slack is added to the error bound of every sample in the model, so that a
   * smooth function fits them all. It can only weaken a certificate.
   */
  slack?: number;
}

/** PlantSettings choose the plant and what disturbs it. */
export interface PlantSettings {
  /** The system to tune. Each brings its own defaults for the controller. */
  kind?:
    | "paper"
    | "reactor"
    | "williamsOtto"
    | "williamsOttoConstrained"
    | "solar"
    | "braking"
    | "absorber"
    | "valley"
    | "wells"
    | "fibre"
    | "formula"
    | "manual";
  /** The best inputs. Moving them moves the whole cost; the controller is not told. */
  optimum?: number[];
  /** How many inputs there are to tune. */
  inputs?: number;
  /** Output and States define a formula plant. */
  output?: string;
  states?: State[];
  /** Constants are numbers that the formulas call by name. An event may change them one by one. */
  constants?: {
    [k: string]: number;
  };
  /** Names are those of the inputs and the output of a formula or manual plant. */
  names?: Names;
  /** Constrained are the further outputs that the controller's constraints limit. */
  constrained?: ConstrainedOutput[];
  /** The part of the sunlight that the panel loses. */
  cloud?: number;
  /** From dry asphalt at 0 to wet at 1, where the tyre grips less, and best at less slip. */
  wet?: number;
  /** Each reading is off by a uniformly random amount, at most this. */
  noise?: number;
  /** Each reading is off by a normally distributed amount, with this standard deviation. No bound holds for it. */
  scatter?: number;
  /** The same seed gives the same noise. */
  seed?: number;
  /** How far the whole cost moves along each input in a unit of plant time. */
  drift?: number[];
  /** How the optimum moves about, by up to 15% of each range. The seed decides the way. */
  motion?: "still" | "glide" | "jumps" | "weather" | "clouds";
  /** How fast the motion goes. At 1 a plant jumps once in 60 waits. */
  pace?: number;
  /** Readings stand in for the simulation of a manual plant. */
  readings?: Reading[];
}

/** Probable holds how far the fitted model expects the cost to fall in a move, and the standard deviation of that, in units of the output. */
export interface Probable {
  gain: number;
  deviation: number;
}

/** A Probe is the reason for a single measurement. */
export interface Probe {
  purpose: Purpose;
  theta: number[];
  /** Score is what Belief.ProbeScore gives there, in units of the output. */
  score: number;
  /** Target is the point that the controller would like to move to, if any. */
  target?: number[];
}

export type Purpose = "follow" | "first" | "improve" | "prove" | "refute" | "watch" | "seek" | "explore" | "confirm" | "repeat" | "recheck";

/** A Quantity names an input or the output. */
export interface Quantity {
  name?: string;
  unit?: string;
}

/** A Reading is an output measured outside the simulation. */
export interface Reading {
  theta: number[];
  y?: number;
  /** Constrained has the value of each constrained output. */
  constrained?: number[];
  /** Failed says that there was nothing to read. There is then no Y. */
  failed?: boolean;
  /**
   * Time is the plant time of the reading, and Wait the length of its hold. Either
   * may be nil. Earlier data keep them, but count as read at time 0.
   */
  time?: number;
  wait?: number;
}

export type Reason = "updates" | "measurements" | "stopped" | "waiting" | "failed";

export type Rejection = "noData" | "conflict" | "zeroGradient" | "noDescent" | "noGain" | "undecided" | "atLimit" | "unsafe";

/** A Result is what the readings say of the best setting. */
export interface Result {
  /** Theta is the best estimate, which may be ahead of the optimizer state. */
  theta: number[];
  /** Output is the steady-state output there, and Gain how much better that is than at the start. */
  output: Estimate;
  gain: Estimate;
  /** Readings counts those that it rests on, and Scatter is their deviation near Theta. */
  readings: number;
  scatter: number;
  /**
   * Alike says that the readings differ by no more than they scatter, so that Theta is
   * no better than any other setting, for all that they show.
   */
  alike?: boolean;
  /** Unsafe says that no setting is known to keep the constraints, nor is Theta. */
  unsafe?: boolean;
  /**
   * Drift says that the readings change with time. The rest then allows for that trend, and
   * holds only for the time of the last reading.
   */
  drift?: Drift;
  /** Constrained has each constraint's output at Theta, as far as they were read. */
  constrained?: Estimate[];
  /** Near is how much worse than at Theta the output is at the ends of a span. */
  near: number;
  inputs: InputEffect[];
}

/** A SafetyProof bounds the excess of a constraint's steady-state output at Theta over its limit. */
export interface SafetyProof {
  /** from 0 */
  constraint: number;
  theta: number[];
  bound: number;
  certificate: Certificate;
  /**
   * BySlope says that the bound is the reading that Certificate names, with its error
   * bound and the most that the constraint's slope lets the output change from there.
   */
  bySlope?: boolean;
}

/** A Sample is one measurement as it was read. */
export interface Sample {
  id: number;
  theta: number[];
  y: number;
  /** Constrained has the value of each constrained output. */
  constrained?: number[];
  /** Failed says that there was nothing to read, so Y means nothing. */
  failed?: boolean;
  /** Time is the plant time of the reading, and Wait the length of its hold. */
  time?: number;
  wait?: number;
  /** Error is Y minus the true steady-state output, where that is known. */
  error?: number;
}

/** Every field is optional, and `{}` is the published example. */
export interface Scenario {
  version?: 1;
  plant?: PlantSettings;
  controller?: ControllerSettings;
  /** Data are earlier samples, the paper's D₀. */
  data?: Reading[];
  /** The run ends after this many updates. */
  updates?: number;
  /** The run ends with the update that reaches this many measurements. */
  measurements?: number;
  events?: ScenarioEvent[];
  /**
   * Tolerance is the gap to the best output that counts as reached when the run is
   * scored. It has no effect on the run. Zero leaves it to follow the error bound.
   */
  tolerance?: number;
}

/** An Event perturbs a run between two updates. */
export interface ScenarioEvent {
  afterUpdate: number;
  set?: Changes;
  /** Shove puts the optimizer state there. */
  shove?: number[];
  /** Kick is added to the plant's state. */
  kick?: number[];
  /** Measure takes an extra sample there. */
  measure?: number[];
  /** Delete drops the sample with this ID. */
  delete?: number;
  corrupt?: Corruption;
}

/** A Sinusoid tunes the sinusoidal controller, in the plant's own units: Settings.Scale does not apply. */
export interface Sinusoid {
  /** How far each input wobbles to either side. A wider wobble stands out from noise, and costs more at the optimum. */
  amplitude?: number[] | null;
  /** How fast each input wobbles, in radians per unit of plant time. Each input needs its own, slow enough for the plant to follow. */
  frequency?: number[] | null;
  /** How far the output is expected to lag behind each wobble, in radians. */
  phase?: number[] | null;
  /** The inputs move at this multiple of the slope estimate: one number, or one for each input. */
  gain?: number | number[];
  /** Changes of the output slower than this are taken for its level, and removed. 0 chooses it. */
  highPass?: number;
  /** The slope estimate averages out what is faster than this. 0 chooses it. */
  lowPass?: number;
}

/** A Slice has the estimate of the output, with its 95% interval, at each value of an input. */
export interface Slice {
  at: number[];
  estimate: number[];
  low: number[];
  high: number[];
  /** Barred says of each value whether it may break a constraint. It is nil without constraints. */
  barred?: boolean[];
}

/** A State is one differential equation of a formula plant. */
export interface State {
  rate: string;
  initial?: number;
  /** Name is what the formulas may call it, besides x1, x2, …. */
  name?: string;
  unit?: string;
}

/** A Term gives a weight to the sample with this ID. */
export interface Term {
  sample: number;
  weight: number;
  /**
   * Pool, from 1 to 4, gives the weight to the mean of that sample and of each later one
   * that is kept within 0, 1/64, 1/16 or 1/4 length scales of it.
   */
  pool?: number;
}

/** A Trace is the record of a run. */
export interface Trace {
  version: 1;
  scenario: Scenario & Required<Pick<Scenario, "plant" | "controller" | "data" | "events">>;
  updates: Update[];
  /** End is nil while a [Loop] is still running. */
  end?: End;
}

/** Tracking is what a tracker believes after its latest reading. */
export interface Tracking {
  happening: Happening;
  /** Output is what the best setting gives now. It is absent while the tracker is Learning. */
  output?: Estimate;
}

/** A Trial is one gain of a line search. */
export interface Trial {
  mu: number;
  armijoBound: number;
  theta: number[];
}

/** An Update is the controller's record of an update, with what the simulation knows of it. */
export interface Update {
  /** from 1 */
  update: number;
  kind: UpdateKind;
  /** From is θ before the update and after the events that precede it. */
  from: number[];
  theta: number[];
  /** Measurements made so far, extra ones included and earlier data not. */
  measurements: number;
  /** Time is the plant time after the update. */
  time: number;
  events?: EventRecord[];
  /**
   * Extra samples were taken by events, or were readings that the controller
   * had not asked for. Samples are those that it asked for.
   */
  extra?: Sample[];
  samples?: Sample[];
  /** Method is the algorithm that a probing controller had chosen. */
  method?: Method;
  /** Estimates are the settings in force under Settings.Auto. */
  estimates?: Estimates;
  /**
   * Forgotten lists the samples dropped before deciding, to honour
   * Settings.Keep or to end a conflict. Conflicting counts the latter, which
   * come last. Only under ForgetRecheck need they not be the oldest.
   */
  forgotten?: number[];
  conflicting?: number;
  /**
   * The model is m = Σ ModelWeights[i].Weight·κ(·, θᵢ). In a conflict there is
   * no gradient, the norm is an estimate from below, and the weights name
   * samples that conflict among themselves.
   */
  modelNorm?: number;
  modelWeights?: Term[];
  modelGradient?: number[];
  /**
   * Direction d is the model's steepest descent in scaled units, without the
   * components that a limit blocks. With no scale and no limits it is −∇m.
   * The step of gain μ ends at θ + μd, cut short at the limits.
   */
  direction?: number[];
  /**
   * DescentBound is a lower bound on −∇f·d. It is minus the upper bound on
   * the slope ∇f·d that DescentCertificate proves.
   */
  descentBound?: number;
  descentCertificate?: Certificate;
  /** Trials are the gains tried, in order. ArmijoCertificate belongs to the last. */
  trials?: Trial[];
  armijoCertificate?: Certificate;
  /** Mu is the accepted gain. */
  mu?: number;
  /** Candidates are the moves that a probing controller considered. */
  candidates?: Candidate[];
  /**
   * DecreaseBound is a negative upper bound on f(θ⁺) − f(θ) for the move that
   * a probing controller made.
   */
  decreaseBound?: number;
  decreaseCertificate?: Certificate;
  /** Margin says how far a certified step rests on Γ, under Settings.Auto. */
  margin?: Margin;
  /** Probable stands in for the certificate of a move that rests on the fitted model. */
  probable?: Probable;
  /** Probe says why a single measurement was made where it was. */
  probe?: Probe;
  /** Tracking is what a tracker believes. */
  tracking?: Tracking;
  /** Drift says that the plant is not still, so that no bound or margin here proves anything. */
  drift?: Drift;
  /** Safety proves each constraint at the point measured or moved to. */
  safety?: SafetyProof[];
  /** Veto is a better point that could not be proved to keep a constraint. */
  veto?: Veto;
  /** Alarm says that a constraint is broken. */
  alarm?: Alarm;
  rejection?: Rejection;
  /** Wobble is there for an update of the sinusoidal controller, which has no decision. */
  wobble?: Wobble;
  /** Audit is nil for a manual plant. */
  audit?: Audit;
}

export type UpdateKind = "track" | "standard" | "kernel" | "probe" | "retreat" | "sinusoidal";

/** A Veto is a point at which some function that fits breaks a constraint. */
export interface Veto {
  constraint: number;
  theta: number[];
}

/** A Violation is a point, measured or moved to, at which the true steady state of a constrained output is beyond its limit by Excess. */
export interface Violation {
  /** from 0 */
  constraint: number;
  theta: number[];
  excess: number;
  /** Sample is the ID of the measurement there, or absent for a move. */
  sample?: number;
}

/** A Wobble records one update of the sinusoidal controller. */
export interface Wobble {
  /** Tuning has every setting in force, with a gain for each input. */
  tuning: Sinusoid;
  /** Adaptive says that the loop set that gain itself, and bounded the speed of θ̂. */
  adaptive?: boolean;
  /** Angle is each dither's ωt when the update began. */
  angle: number[];
  /** Path is θ̂, and Slope the estimate ξ, after each eighth of the update. */
  path: number[][];
  slope: number[][];
  /**
   * Output is y as it was read, and Ripple y − η. They are read Every so often up to the
   * end of the update, for the whole of it or the last four periods of the fastest dither.
   */
  every: number;
  output: number[];
  ripple: number[];
}
