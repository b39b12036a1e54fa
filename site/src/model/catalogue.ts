// What the Go side describes at build time: the parameter table and the presets.
import type { Scenario } from "../formats";

export interface Parameter {
  path: string;
  group: "plant" | "controller" | "certificate" | "search" | "run";
  label: string;
  symbol: string;
  help: string;
  type: "number" | "integer" | "boolean" | "choice" | "vector";
  default: unknown;
  perInput?: boolean;
  min: number;
  max: number;
  sliderMin: number;
  sliderMax: number;
  log: boolean;
  choices?: { value: string; label: string }[];
  plants?: string[];
  controllers?: string[];
  live: boolean;
}

export interface Preset {
  title: string;
  scenario: Scenario;
}

export const parameters = BUILD.parameters;
export const presets = new Map(Object.entries(BUILD.presets));

export const controllerNames = { standard: "Standard", kernel: "Kernel", probing: "Probing" } as const;
