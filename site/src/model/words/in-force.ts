import { errorsAreRandom, isFitted, noiseExceedsPromise } from "../errors";
import type { Slice } from "../slice";
import type { InForce } from "./narration";

type Needs = Slice<"player" | "run" | "limits" | "isOpen" | "valueOf">;

/** The settings at the moment on show, as far as any sentence depends on them. */
export const inForceOf = ({ lab }: Needs): InForce => ({
  maximize: lab.valueOf("controller.maximize") === true,
  estimated: lab.isOpen("controller.gamma"),
  auto: lab.valueOf("controller.auto") === true,
  fitted: isFitted(lab),
  risk: errorsAreRandom(lab) ? Number(lab.valueOf("controller.risk")) : undefined,
  noisy: noiseExceedsPromise(lab),
  limits: lab.limits,
});
