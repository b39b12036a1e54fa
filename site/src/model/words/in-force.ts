import type { Slice } from "../slice";
import type { InForce } from "./narration";

type Needs = Slice<"limits" | "isOpen" | "valueOf">;

/** The settings at the moment on show, as far as any sentence depends on them. */
export const inForceOf = ({ lab }: Needs): InForce => ({
  maximize: lab.valueOf("controller.maximize") === true,
  estimated: lab.isOpen("controller.gamma"),
  limits: lab.limits,
});
