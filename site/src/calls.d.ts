// Code generated from the Go structs by `node internal/engine/declare/declare.mjs`. DO NOT EDIT.
// The engine's requests and replies.
import type {
  Conclusion,
  ControllerKind,
  ControllerSettings,
  ControllerUpdate,
  Decision,
  End,
  Happening,
  PlantSettings,
  Quantity,
  Reading,
  Result,
  Sample,
  Scenario,
  Trace,
  Update,
} from "./formats";

export interface AddRequest {
  controller: number;
  y?: number;
  constrained?: number[];
  failed?: boolean;
  wait?: number;
  theta: number[];
}

export interface AdvanceReply {
  updates: Update[];
  race: Standing[];
  end?: End;
}

export interface AdvanceRequest {
  id: number;
  known: number;
  milliseconds: number;
}

export interface AskReply {
  measure?: number[];
  decision?: Decision;
  update?: ControllerUpdate;
  stop?: Conclusion;
}

export interface BetterOptimum {
  theta: number[];
  by: number;
}

export interface Calls {
  advance: {
    request: AdvanceRequest;
    reply: AdvanceReply;
  };
  cards: {
    request: CardsRequest;
    reply: CardsReply;
  };
  chase: {
    request: ChaseRequest;
    reply: ChaseReply;
  };
  "controller.add": {
    request: AddRequest;
    reply: Nothing;
  };
  "controller.ask": {
    request: ControllerRequest;
    reply: AskReply;
  };
  "controller.correct": {
    request: CorrectRequest;
    reply: Nothing;
  };
  "controller.create": {
    request: CreateRequest;
    reply: CreateReply;
  };
  "controller.dispose": {
    request: ControllerRequest;
    reply: Nothing;
  };
  "controller.result": {
    request: ControllerRequest;
    reply: Result | null;
  };
  "controller.settings": {
    request: ControllerRequest;
    reply: ControllerSettings;
  };
  "controller.state": {
    request: StateRequest;
    reply: StateReply;
  };
  "controller.tell": {
    request: TellRequest;
    reply: ControllerUpdate | null;
  };
  csv: {
    request: CsvRequest;
    reply: string;
  };
  figure: {
    request: FigureRequest;
    reply: string;
  };
  game: {
    request: GameRequest;
    reply: GameReply;
  };
  hiddenPlant: {
    request: HiddenPlantRequest;
    reply: HiddenPlantReply;
  };
  inputs: {
    request: InputsRequest;
    reply: string[];
  };
  load: {
    request: LoadRequest;
    reply: LoadReply;
  };
  "log.experiment": {
    request: LogRequest;
    reply: Scenario & Required<Pick<Scenario, "plant" | "controller" | "data" | "events">>;
  };
  "log.readings": {
    request: LogRequest;
    reply: Reading[];
  };
  pick: {
    request: PickRequest;
    reply: Picked | null;
  };
  qr: {
    request: string;
    reply: string[];
  };
  read: {
    request: ReadRequest;
    reply: ReadReply;
  };
  run: {
    request: RunRequest;
    reply: Trace;
  };
  samples: {
    request: MomentRequest;
    reply: Sample[];
  };
  scene: {
    request: SceneRequest;
    reply: SceneReply;
  };
  size: {
    request: SizeRequest;
    reply: Nothing;
  };
  "study.csv": {
    request: Delivery;
    reply: string;
  };
  "study.plan": {
    request: StudyRequest;
    reply: PlanReply;
  };
  "study.run": {
    request: RunStudyRequest;
    reply: StudyResult[];
  };
  "study.scenario": {
    request: CellRequest;
    reply: Scenario & Required<Pick<Scenario, "plant" | "controller" | "data" | "events">>;
  };
  "study.scene": {
    request: StudySceneRequest;
    reply: StudySceneReply;
  };
  suggest: {
    request: MomentRequest;
    reply: Suggestion;
  };
  sweep: {
    request: StudyRequest;
    reply: SweepReply;
  };
  trace: {
    request: TraceRequest;
    reply: Trace;
  };
}

export interface Card {
  kind: string;
  svg: string;
}

export interface CardsReply {
  cards: Card[];
}

export interface CardsRequest {
  theme: string;
}

export interface CellRequest {
  study: StudyRequest;
  row: number;
}

/** A Layout tells a page where the ranges of the inputs lie. */
export interface ChaseLayout {
  plot: Rect;
}

export interface ChaseReply {
  reading: number;
  optimum: number[];
  happening: Happening;
  trackerLost: number;
  sinusoidLost: number;
  layout: ChaseLayout;
  svg?: string;
  bytes?: Uint8Array<ArrayBuffer>;
}

export interface ChaseRequest {
  scenario: Scenario;
  known: number;
  steps: {
    [k: string]: unknown;
  }[];
  view: ChaseView;
  svg?: {
    width: number;
    height: number;
  };
}

/** A View says what to draw, and where. */
export interface ChaseView {
  reading: number;
  theme?: string;
  arena: Rect;
  gaps: Rect;
}

/** A Choice is one value of a Parameter of type choice. */
export interface Choice {
  value: string;
  label: string;
}

/** A Column describes one of a sheet. */
export interface Column {
  name: string;
  unit: string;
  header: string;
  /**
   * Numeric says that at least half of its filled cells are numbers. Those lie
   * from Min to Max.
   */
  numeric: boolean;
  min: number;
  max: number;
}

/** A Choice gives columns their roles, by their indices in Sheet.Columns. */
export interface ColumnChoice {
  inputs: number[];
  output: number;
  constrained?: number[];
  /** Maximize says that a higher output is better. */
  maximize: boolean;
}

export interface ControllerRequest {
  controller: number;
}

export interface CorrectRequest {
  controller: number;
  sample: number;
  y: number;
}

export interface CreateReply {
  warning?: string;
}

export interface CreateRequest {
  controller: number;
  scenario: Scenario;
}

export interface CsvRequest {
  id: number;
  table?: string;
}

export interface Delivery {
  study: StudyRequest;
  known: number;
  results: RowResult[];
}

/** A Failure says why a call was refused. */
export interface Failure {
  message: string;
  field?: string;
  position?: number;
  lost?: boolean;
}

export interface FigureRequest {
  id: number;
  name: string;
  view: View;
  width?: number;
}

/** A Game says that a person plays the controller. */
export interface Game {
  clicks: number[][];
  revealed: boolean;
}

export interface GameReply {
  turns: Turn[];
  theta: number[];
  measurements: number;
  arrived: boolean;
  gap?: number;
  tolerance: number;
}

export interface GameRequest {
  id: number;
  clicks: number[][];
}

/** A Handle is a mark that can be dragged. */
export interface Handle {
  x: number;
  y: number;
  theta: number[];
}

export interface HiddenPlantReply {
  scenario: Scenario & Required<Pick<Scenario, "plant" | "controller" | "data" | "events">>;
}

export interface HiddenPlantRequest {
  seed: number;
}

export interface InputsRequest {
  plant: PlantSettings;
}

/** A KernelLayout relates pixels in the kernel figure to its input and output. */
export interface KernelLayout {
  plot: Rect;
  /**
   * @minItems 4
   * @maxItems 4
   */
  extent: [number, number, number, number];
  samples: SampleHandle[];
  /** Logarithmic is as in a MapLayout. */
  logarithmic?: boolean[];
  /**
   * Norm is the least of any function through the samples, 0 if there is none. Fits says that
   * it is within Γ.
   */
  norm: number;
  fits: boolean;
}

/** A Layout tells a page how a scene is timed and where its parts lie. */
export interface Layout {
  update: number;
  seconds: number;
  holdEnds: number[];
  /** Plots are the areas within all axes, each with the name of its figure. */
  plots?: Slot[];
  map?: MapLayout;
  kernel?: KernelLayout;
  limits?: LimitLayout[];
  /** Height is the one that would suit the result figure, at the width that it has. */
  height?: number;
}

/** A LimitLayout places the limit on a further output, which is a level line at pixel Y of a plot. */
export interface LimitLayout {
  constraint: number;
  plot: Rect;
  y: number;
  /**
   * the output at the plot's bottom and top
   *
   * @minItems 2
   * @maxItems 2
   */
  range: [number, number];
}

export interface LoadReply {
  scenario: Scenario & Required<Pick<Scenario, "plant" | "controller" | "data" | "events">>;
  defaults: Scenario & Required<Pick<Scenario, "plant" | "controller" | "data" | "events">>;
  plant: PlantInfo;
  updates: Update[];
  race: Standing[];
  end?: End;
}

export interface LoadRequest {
  id: number;
  keep?: number;
  scenario: Scenario;
  everyController: boolean;
  replay?: number;
  whole?: boolean;
  milliseconds?: number;
}

export interface LogOutline {
  columns: Column[];
  guess: ColumnChoice;
  fitting?: ColumnChoice;
}

export interface LogRequest {
  choice: ColumnChoice;
}

/** A MapLayout relates pixels on the map to inputs. */
export interface MapLayout {
  plot: Rect;
  /**
   * @minItems 4
   * @maxItems 4
   */
  extent: [number, number, number, number];
  /** Axes are the inputs along and up the map. With one input there is only the first. */
  axes: number[];
  /** Logarithmic is the controller's. Along such an input, Extent is in decades. */
  logarithmic?: boolean[];
  /** Slice gives the other inputs. */
  slice: number[];
  /** Handles are the start, the optimizer and the optimum, where they are on show. */
  handles: {
    [k: string]: Handle;
  };
  /** Provable says that some region is shown as provably better. */
  provable: boolean;
}

export interface MomentRequest {
  id: number;
  update: number;
}

export type Nothing = Record<string, never>;

/** A Parameter describes one setting. */
export interface Parameter {
  /** in a scenario, such as "controller.delta" */
  path: string;
  /** plant, controller, certificate, search, sinusoid or run */
  group: string;
  label: string;
  symbol: string;
  help: string;
  /** Type is number, integer, boolean, choice or vector (a number for each input). */
  type: string;
  /** Default is the value in the published example. */
  default: unknown;
  /** PerInput marks a number that may also be given once for each input. */
  perInput?: boolean;
  /**
   * Min and Max bound a number, or each number of a vector. If Open, the ends
   * themselves are excluded.
   */
  min: number;
  max: number;
  open?: boolean;
  /** SliderMin and SliderMax span the values worth exploring in the published example. */
  sliderMin: number;
  sliderMax: number;
  log: boolean;
  choices?: Choice[];
  /** Plants and Controllers list the kinds that use it. Empty means all. */
  plants?: string[];
  controllers?: ControllerKind[];
  /** Live says that an event may change it during a run. */
  live: boolean;
  /** Auto says that it may be left [Open] under Settings.Auto. */
  auto?: boolean;
}

export interface PickRequest {
  x: number;
  y: number;
  radius: number;
}

/** A Pick is a sample, a step or a label that someone points at. */
export interface Picked {
  x: number;
  y: number;
  lines: string[];
  /** Sample is the ID of a kept sample, and Trial the number of a trial, from 1. */
  sample?: number;
  trial?: number;
  /** Label is the text under the pointer, if no sample or step is. There are then no lines. */
  label?: string;
}

export interface PlanReply {
  study: Study;
  passes: number[][];
}

/** Info presents a kind of plant. */
export interface PlantInfo {
  kind: string;
  title: string;
  /** About says what is tuned, and why measuring is costly. */
  about: string;
  inputs: Required<Quantity>[];
  output: Required<Quantity>;
  constrained?: Required<Quantity>[];
  timeUnit: string;
  /** States name the plant's, in order. */
  states?: Quantity[];
  /**
   * Equations define a plant of the gallery before any displacement, in the syntax of formulas. A prime
   * marks a rate. Symbols says what the letters stand for.
   */
  equations?: string[];
  symbols?: string;
  /** View is the range of each input worth drawing, where known. */
  view?: [number, number][];
  /** Kick is a change of state that visibly disturbs the output, where known. */
  kick?: number[];
  /** Defaults is a scenario with the settings that differ from the paper's. */
  defaults: unknown;
  /** Events is a perturbation typical of the plant, as a scenario's events. */
  events?: unknown;
  /** Sinusoid is the tuning that the sinusoidal controller has without auto, where there is one. */
  sinusoid?: unknown;
}

export interface PointedRun {
  pointer: Pointer;
  row: number;
  record: StudyRecord;
  standard?: StudyResult;
  seeds: Tally;
  unfinished?: boolean;
}

export interface Pointer {
  at: number[];
  controller: number;
}

export interface ReadReply {
  scenario?: Scenario & Required<Pick<Scenario, "plant" | "controller" | "data" | "events">>;
  data?: Reading[];
  log?: LogOutline;
}

export interface ReadRequest {
  id: number;
  pick: boolean;
}

/** A Rect is an upright rectangle. */
export interface Rect {
  x: number;
  y: number;
  w: number;
  h: number;
}

export interface RowResult {
  row: number;
  result: StudyResult;
}

export interface RunRequest {
  scenario: Scenario;
}

export interface RunStudyRequest {
  study: StudyRequest;
  rows: number[];
  milliseconds: number;
}

/** A SampleHandle is a sample that can be dragged. */
export interface SampleHandle {
  x: number;
  y: number;
  id: number;
}

export interface SceneReply {
  layout: Layout;
  svg?: string;
  bytes?: Uint8Array<ArrayBuffer>;
}

export interface SceneRequest {
  id: number;
  view: View;
  svg?: {
    width: number;
    height: number;
    phase: number;
  };
}

export interface SizeRequest {
  size: number;
}

/** A Slot is a figure and the box that it fills. */
export interface Slot {
  name: string;
  box: Rect;
}

export interface Standing {
  kind: ControllerKind;
  measurements: number[];
  verdict: Verdict;
  times?: number[];
  incurred?: number[];
  tolerance: number;
  reached: number;
  needed: number;
  gap?: number;
  floor?: number;
  better?: BetterOptimum;
  estimateGap?: number;
  arrival: number;
}

export interface StateReply {
  theta: number[];
  measurements: number;
  samples: Sample[];
  failures: Sample[];
  scenario?: Scenario & Required<Pick<Scenario, "plant" | "controller" | "data" | "events">>;
}

export interface StateRequest {
  controller: number;
  whole?: boolean;
}

/** A Study is a checked plan. */
export interface Study {
  axes: StudyAxis[];
  seeds: number;
  controllers: string[];
  tolerance: number;
}

/** An Axis is a variation that has been checked against the scenario. */
export interface StudyAxis {
  path: string;
  label: string;
  values: number[];
  /** Log says that the values are best drawn on a logarithmic scale. */
  log: boolean;
}

/** A Layout tells a page where the runs lie. */
export interface StudyLayout {
  plot: Rect;
  /**
   * Across has the left and right pixel of each value of the first axis, and Up the top and
   * bottom of each of the second.
   */
  across: [number, number][];
  up?: [number, number][];
  /** Curves has, for each controller and value, its point. One that is not drawn is at (0, 0). */
  curves?: [number, number][][];
}

export type StudyMeasure = "measurements" | "saving" | "time" | "gap" | "floor";

/** Options say what to study. */
export interface StudyOptions {
  vary: StudyVariation[];
  /** Seeds is the number of seeds, counted from the scenario's. 0 means 1. */
  seeds?: number;
  /** Controllers are among those that can be compared. None means all. */
  controllers?: string[];
  /** Tolerance is the gap that counts as reached. 0 means that of the scenario before anything is varied. */
  tolerance?: number;
}

/** A Record is a row in full. */
export interface StudyRecord {
  /** Varied has the value of each axis. */
  varied: number[];
  seed: number;
  controller: string;
  tolerance: number;
  reached: boolean;
  /** Measurements is nil for a controller that takes none that can be counted, and for a run that could not start. */
  measurements?: number;
  plantTime?: number;
  costIncurred?: number;
  falseCertificates: number;
  finalGap?: number;
  floor?: number;
  failure: string;
  startGap?: number;
  certifiedSteps: number;
  violations: number;
  worstExcess: number;
}

export interface StudyRequest {
  scenario: Scenario;
  options: StudyOptions;
}

/** A Result scores one run. */
export interface StudyResult {
  reached: boolean;
  /** Measurements is nil for a controller that takes none that can be counted, and for a run that could not start. */
  measurements?: number;
  plantTime?: number;
  costIncurred?: number;
  falseCertificates: number;
  finalGap?: number;
  floor?: number;
  failure: string;
  startGap?: number;
  certifiedSteps: number;
  violations: number;
  worstExcess: number;
}

export interface StudySceneReply {
  layout: StudyLayout;
  totals: Tally[];
  pointed?: PointedRun;
  svg?: string;
  bytes?: Uint8Array<ArrayBuffer>;
}

export interface StudySceneRequest {
  delivery: Delivery;
  view: StudyView;
  pointer?: Pointer;
  slots?: Slot[];
  svg?: {
    width: number;
    height: number;
  };
}

/** A Variation is one thing to vary, as the user asks for it. */
export interface StudyVariation {
  /** Path names a number of the scenario, such as controller.gamma or controller.start[0]. */
  path: string;
  /** Values is a list with commas, or FROM:TO:COUNT, or FROM:TO:COUNT:log. */
  values: string;
}

/** A View says how to show a study. */
export interface StudyView {
  box: Rect;
  theme?: string;
  measure?: StudyMeasure;
}

/** A Suggestion holds settings under which some samples agree. */
export interface Suggestion {
  sigma: number | number[];
  offset: number;
  /** Gamma is a few times Norm, the least norm of a function that fits the samples. */
  gamma: number;
  norm: number;
}

export interface SweepReply {
  paths: string[];
  records: StudyRecord[];
}

export interface Tally {
  known: number;
  reached: number;
  falsified: number;
  violated: number;
  measurements?: number;
  plantTime?: number;
}

export interface TellRequest {
  controller: number;
  y?: number;
  constrained?: number[];
  failed?: boolean;
  wait?: number;
}

export interface TraceRequest {
  id: number;
}

export interface Turn {
  theta: number[];
  free: boolean;
  bound?: number;
  y?: number;
}

export type Verdict = "" | "reached" | "missed" | "unsafe" | "diverged" | "unscored";

/** A View says what to show. */
export interface View {
  slots?: Slot[];
  theme?: string;
  /** Update is the update on show; 0 is the start. */
  update?: number;
  /** Resting shows the world as the next update will find it, and Preview the rest of the run. */
  resting?: boolean;
  preview?: boolean;
  /** Trial picks, from 1, the trial whose worst function is shown; 0 leaves it to the animation. */
  trial?: number;
  /** Point is an input to which a move is tried, in place of the controller's trials. */
  point?: number[];
  /** truth, model, difference or band */
  layer?: string;
  hideTruth?: boolean;
  /** HideProvable leaves out the region that is provably better than θ. */
  hideProvable?: boolean;
  /** Plain leaves the rejected trials, the rivals, the loupe and the preview off the map, and the sentences off the result. */
  plain?: boolean;
  /**
   * the inputs on the map
   *
   * @minItems 2
   * @maxItems 2
   */
  axes?: [number, number];
  /** measurements or updates */
  against?: string;
  /** Tolerance, if positive, takes the place of the score's in the convergence plot. */
  tolerance?: number;
  /**
   * Extent is the left, right, bottom and top of the map or the kernel figure; nil fits the run.
   * Along a logarithmic input it is in decades.
   *
   * @minItems 4
   * @maxItems 4
   */
  extent?: [number, number, number, number];
  /** LimitRange holds the bottom and top of a plot still while the limit with the index Limit is dragged. */
  limit?: number;
  /**
   * @minItems 2
   * @maxItems 2
   */
  limitRange?: [number, number];
  /** Follow keeps the optimizer in the middle. Lag, from 1 to 0, glides there from the update before. */
  follow?: boolean;
  lag?: number;
  game?: Game;
}
