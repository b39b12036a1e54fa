// Which settings bear on the run as it stands. The others are not shown.
import type { Parameter } from "./catalogue";
import { errorsAreRandom, isFitted } from "./errors";
import { tunesSinusoid, wobbles } from "./sinusoid";
import type { Slice } from "./slice";

type Needs = Slice<"player" | "view" | "run" | "isExperiment" | "isOpen" | "valueOf", "controls">;

/** A fitted model finds its own shape and size. Like all that auto estimates, they show once they are given. */
const OF_CERTIFICATES = /^controller\.(gamma|delta|offset|kernel\.sigma)$/;

function suitsTheErrors({ lab, controls }: Needs, path: string): boolean {
  const random = errorsAreRandom(lab);
  const listed = [...controls].some((name) => name === path);
  // One kind of noise is offered: that which the controller expects.
  if (path === "plant.noise" || path === "plant.scatter") {
    const [own, other] = [path, path === "plant.noise" ? "plant.scatter" : "plant.noise"].map((name) => !!lab.valueOf(name));
    return own || listed || (!other && random === (path === "plant.scatter"));
  }
  if (path === "controller.minReadings") return listed;
  if (path === "controller.scatter") return random;
  if (!isFitted(lab)) return path !== "controller.risk" || random;
  return listed || (OF_CERTIFICATES.test(path) ? !lab.isOpen(path) : !/^controller\.(risk|kernel\.\w+)$/.test(path));
}

export function isInUse(context: Needs, { path, plants, controllers }: Parameter): boolean {
  const { lab } = context;
  const applies = (kinds: string[] | undefined, of: string, otherwise: string) => !kinds || kinds.includes(String(lab.valueOf(of) ?? otherwise));
  const usedByRival = !tunesSinusoid(path) && !wobbles(lab) && (lab.view.everyController || controllers?.includes("standard"));
  if (!applies(plants, "plant.kind", "paper") || !(usedByRival || applies(controllers, "controller.kind", "kernel"))) return false;
  if (/\.m..Wait$/.test(path) && !lab.valueOf("controller.variableWait")) return false;
  if (path === "plant.pace" && (lab.valueOf("plant.motion") ?? "still") === "still") return [...context.controls].some((name) => name === path);
  if (path.endsWith(".alpha") && lab.valueOf("controller.kernel.kind") !== "rationalQuadratic") return false;
  if (lab.isExperiment && path.endsWith("Wait")) return false;
  if (wobbles(lab) && /\.(variableWait|m..Wait|scale)$/.test(path)) return false;
  return suitsTheErrors(context, path);
}

/** A parameter's line of help. Under random errors δ̄ bounds only what repeats do not average out. */
export function helpOf({ lab }: Slice<"isOpen" | "valueOf">, { path, help }: Parameter): string {
  if (path === "controller.scatter" && lab.isOpen(path)) return "The standard deviation of a reading, as the readings so far suggest it. Type it if you know it.";
  return path === "controller.delta" && errorsAreRandom(lab) ? "The promise that, apart from its scatter, no measurement is further than this from the steady-state output." : help;
}
