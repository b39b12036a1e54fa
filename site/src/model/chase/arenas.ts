// The plants on which a chase is run.
import type { Scenario } from "../../formats";

const tracking = { auto: true, errors: "random", track: true } as const;

export const arenas = {
  optimum: {
    title: "Drag the optimum",
    pace: "Pace of its glide",
    motion: "glide",
    /** What a total of gap × plant time is multiplied by, and is then in. */
    unit: { factor: 1, name: "cost × time" },
    scenario: { plant: { kind: "paper", scatter: 0.005 }, controller: { ...tracking, lower: [-7, -7], upper: [13, 9], start: [-1, -2] } },
  },
  clouds: {
    title: "Clouds on the panel",
    pace: "Pace of the clouds",
    motion: "clouds",
    unit: { factor: 0.001, name: "J" },
    scenario: { plant: { kind: "solar", scatter: 0.5 }, controller: { ...tracking, start: [20] } },
  },
} satisfies Record<string, { scenario: Scenario } & Record<string, unknown>>;

export type Arena = keyof typeof arenas;

/** The totals of the tracker and the sinusoid, in an arena's unit. */
export function lostIn(arena: Arena, { trackerLost = 0, sinusoidLost = 0 } = {}): [number, number] {
  const { factor } = arenas[arena].unit;
  return [factor * trackerLost, factor * sinusoidLost];
}

/** How fast a plant may move by itself. */
export const paces = [0, 0.25, 0.5, 1, 2, 4];

export const motionAt = (arena: Arena, pace: number): Scenario["plant"] => (pace ? { motion: arenas[arena].motion as "glide" | "clouds", pace } : { motion: "still" });

/** Where the optimum is put: the place across and up among so many, which span the ranges. */
export type Spot = [number, number];
export const PLACES = 64;

const { lower, upper } = arenas.optimum.scenario.controller;
const ends = (i: number) => [lower[i] ?? 0, (upper[i] ?? 0) - (lower[i] ?? 0)] as const;

export const inputsAt = (spot: number[]): number[] => spot.map((place, i) => ends(i)[0] + (ends(i)[1] * place) / (PLACES - 1));

/** How far along each range some inputs lie, from 0 to 1. */
export const partsOf = (theta: number[]): number[] => theta.map((value, i) => (value - ends(i)[0]) / ends(i)[1]);

/** The spot nearest to some parts of the ranges that keeps a margin, also a part, from their ends. */
export const spotAt = (parts: number[], margin = 0.03): Spot => parts.map((part) => Math.round((PLACES - 1) * Math.min(Math.max(part, margin), 1 - margin))) as Spot;
