import type { ControllerSettings } from "../../formats";
import { errorsAreRandom, isFitted, noiseExceedsPromise } from "../errors";
import type { Slice } from "../slice";

type Needs = Slice<"player" | "run" | "limits" | "isOpen" | "valueOf">;

/** What the narration needs to know of the settings at the update on show. */
export interface InForce {
  maximize: boolean;
  /** Γ is left to auto. */
  estimated: boolean;
  auto: boolean;
  /** Moves rest on a fitted model, and are only probably better. */
  fitted: boolean;
  /** Under random errors, the chance that any certificate of the run is false. */
  risk?: number;
  /** The plant's noise is more than was promised. */
  noisy: boolean;
  limits: NonNullable<ControllerSettings["constraints"]>;
}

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

/** Whether the proof that a limit is kept rests on something that auto estimated. */
export const safetyIsEstimated = ({ limits }: InForce): boolean => limits.some(({ gamma, delta, kernel }) => [gamma, delta, kernel?.sigma].includes(undefined));
