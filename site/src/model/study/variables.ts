// What a study can vary in the scenario on show.
import type { Scenario } from "../../formats";
import { type Parameter, parameters } from "../catalogue";
import { valueAt } from "../edits";
import type { Slice } from "../slice";
import { sliderRange } from "../slider-range";
import { capitalised } from "../words/wording";

export type Needs = Slice<"run" | "valueOf">;

/** One axis of a study. */
export interface Varied {
  /** As `kbesc sweep` takes it, such as `controller.start[0]`. */
  path: string;
  from: number;
  to: number;
  log?: boolean;
}

export interface Variable extends Varied {
  label: string;
  group: string;
}

const groups: Record<string, string> = { plant: "Plant", controller: "Controller", certificate: "Certificate", search: "Line search", run: "Run" };

/** A path with its indices as names, which is how `valueAt` takes them. */
export const dotted = (path: string): string => path.replaceAll(/\[(\d+)\]/g, ".$1");

/** Whether the seed matters: something in the plant or its events is random. */
export const isRandom = ({ plant, events }: Scenario): boolean => /"(noise|scatter|motion)":(0\.|[^0])/.test(JSON.stringify([plant, events]));

const tidy = (value: number) => Number(value.toPrecision(3));

/** A range for a number that has no slider: as much again to each side. */
function about(value: number): Pick<Varied, "from" | "to"> {
  const spread = Math.abs(value) / 2 || 1;
  return { from: tidy(value - spread), to: tidy(value + spread) };
}

function matters({ path, type, plants, controllers }: Parameter, scenario: Scenario, kinds: string[]): boolean {
  const has = (other: string) => valueAt(scenario, other);
  const conditions: Record<string, unknown> = {
    "plant.inputs": false,
    "plant.seed": isRandom(scenario),
    "plant.pace": has("plant.motion"),
    "controller.minWait": has("controller.variableWait"),
    "controller.maxWait": has("controller.variableWait"),
    "controller.kernel.alpha": has("controller.kernel.kind") === "rationalQuadratic",
    updates: !has("measurements"),
  };
  // The engine can spell out only these vectors when they are absent.
  const given = type !== "vector" || has(path) || /\.(drift|scale|resolution)$/.test(path);
  const used = (!plants || plants.includes(String(has("plant.kind")))) && (!controllers || controllers.some((kind) => kinds.includes(kind)));
  return ["number", "integer", "vector"].includes(type) && used && !!given && !!(path in conditions ? conditions[path] : true);
}

/** Every number that can affect these controllers, each with a range worth trying. */
export function variablesOf(context: Needs, kinds: string[]): Variable[] {
  const { scenario, plant } = context.lab.run ?? {};
  if (!scenario || !plant) return [];
  const ofTable = parameters.filter((parameter) => matters(parameter, scenario, kinds)).flatMap((parameter) => {
    const { path, label, symbol, type, log } = parameter;
    const one = (input: number, suffix: string, name: string): Variable => {
      const [from, to] = sliderRange(context, parameter, input);
      const digits = Math.min(3 + Math.max(Math.ceil(Math.log10(Math.abs(from / (to - from)))) || 0, 0), 15);
      return { path: path + suffix, label: capitalised(name), group: groups[parameter.group] ?? "Controller", from: Number(from.toPrecision(digits)), to: Number(to.toPrecision(digits)), log };
    };
    return type === "vector" ? plant.inputs.map(({ name }, i) => one(i, `[${i}]`, `${label} ${name}`)) : [one(0, "", `${label} ${symbol}`.trim())];
  });
  const constants = Object.entries((valueAt(scenario, "plant.constants") ?? {}) as Record<string, number>).map(
    ([name, value]): Variable => ({ path: `plant.constants.${name}`, label: `Constant ${name}`, group: "Plant", ...about(value) }),
  );
  const limits = (scenario.controller.constraints ?? []).map(({ atMost, atLeast }, i): Variable => {
    const label = `Limit on ${plant.constrained?.[i]?.name || `output ${i + 2}`}`;
    return { path: `controller.constraints[${i}].${atMost === undefined ? "atLeast" : "atMost"}`, label, group: "Plant", ...about(atMost ?? atLeast ?? 0) };
  });
  return [...constants, ...limits, ...ofTable];
}
