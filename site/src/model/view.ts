// What is shown of a run. Nothing here changes a number.

export const layers = { truth: "True cost", model: "Model", difference: "Model’s error", band: "Width of the band" } as const;

export type Layer = keyof typeof layers;

export const themes = ["light", "dark", "projector"] as const;
export type Theme = (typeof themes)[number];

export const figureTitles = {
  map: "Map",
  apparatus: "Apparatus",
  section: "Cross-section",
  bound: "Gains",
  convergence: "Convergence",
  inputs: "Inputs",
  plant: "Plant",
  lyapunov: "Lyapunov",
  scheme: "Scheme",
  kernel: "Kernel",
  loop: "Loop",
  timescales: "Timescales",
} as const;

export type FigureName = keyof typeof figureTitles;
export const figureNames = Object.keys(figureTitles) as FigureName[];

export const speeds = [0.25, 0.5, 1, 2, 4, 16];

/** The map's extent: left, right, bottom and top. */
export type Extent = [number, number, number, number];

export interface View {
  layer: Layer;
  hideTruth: boolean;
  hideProvable: boolean;
  /** The two inputs that the map shows, from 0. */
  axes: [number, number];
  /** Without one the map fits the run. */
  extent?: Extent;
  follow: boolean;
  /** The figure in front, where several share a place. The map leaves the choice of plot to the page. */
  tab: FigureName;
  against: "measurements" | "updates";
  everyController: boolean;
  speed: number;
}

export const defaultView: View = {
  layer: "truth",
  hideTruth: false,
  hideProvable: false,
  axes: [0, 1],
  extent: undefined,
  follow: false,
  tab: "map",
  against: "measurements",
  everyController: false,
  speed: 1,
};

const numbers = (value: unknown, count: number): value is number[] => Array.isArray(value) && value.length === count && value.every(Number.isFinite);
const oneOf = (allowed: unknown[]) => (value: unknown) => allowed.includes(value);
const flag = oneOf([true, false]);

const checks: Record<keyof View, (value: unknown) => boolean> = {
  layer: oneOf(Object.keys(layers)),
  hideTruth: flag,
  hideProvable: flag,
  axes: (value) => numbers(value, 2) && value.every((index) => Number.isInteger(index) && index >= 0 && index < 1000),
  extent: (value) => numbers(value, 4),
  follow: flag,
  tab: oneOf(figureNames),
  against: oneOf(["measurements", "updates"]),
  everyController: flag,
  speed: oneOf(speeds),
};

/** Reads a view from a link, an attribute or a lesson. */
export function readView(given: unknown): View {
  if (typeof given !== "object" || given === null) throw new Error("view: expected an object");
  for (const [name, value] of Object.entries(given)) {
    if (!Object.hasOwn(checks, name)) throw new Error(`view: unknown field “${name}”; there are ${Object.keys(checks).join(", ")}`);
    if (!checks[name as keyof View](value)) throw new Error(`view.${name}: ${JSON.stringify(value)} is not allowed`);
  }
  return { ...defaultView, ...given };
}

/** The fields of a view that differ from the default. */
export const writeView = (view: View): Partial<View> =>
  Object.fromEntries(Object.entries(view).filter(([name, value]) => JSON.stringify(value) !== JSON.stringify(defaultView[name as keyof View])));

/** Without a theme of its own, a figure follows the page around it. */
export function readTheme(given = ""): Theme | undefined {
  const theme = themes.find((name) => name === given);
  if (theme || ["", "auto"].includes(given)) return theme;
  throw new Error(`theme: there is no “${given}”. There are auto, light, dark and projector.`);
}
