// An engineer at an oven, for the tests of the experiment.
import assert from "node:assert/strict";
import { record } from "./built/model/experiment/readings.js";
import { rowsOf } from "./built/model/experiment/rows.js";
import { withSetup } from "./built/model/experiment/setup.js";
import { PAGE, openFigure, settled } from "./world.mjs";

export const TEMPERATURE = { name: "Temperature", unit: "°C", lower: 150, upper: 250, step: 5 };
export const TIME = { name: "Time", unit: "min", lower: 10, upper: 40, step: 1 };
export const OVEN = { title: "Oven", inputs: [TEMPERATURE, TIME], output: { name: "Yield", unit: "%" }, maximize: true, limits: [] };
export const CRUST = { name: "Crust", side: "atMost", value: 4.5 };

export const yieldAt = ([temperature, time]) => 70 - (temperature - 210) ** 2 / 200 - (time - 25) ** 2 / 10;
export const crustAt = ([temperature, time]) => (temperature - 150) / 20 + time / 10;

export const startingAt = ([temperature, time], setup) => ({ ...setup, inputs: [{ ...TEMPERATURE, start: temperature }, { ...TIME, start: time }] });

export async function start(setup = OVEN, { data, ...options } = {}) {
  const figure = await openFigure(PAGE, options);
  assert.equal(await figure.lab.open(withSetup({ data }, setup)), undefined);
  figure.notebook.keep(setup.title);
  await settled(figure);
  return figure;
}

/** Types each value as the reading at the setting asked for. */
export async function enter(figure, ...values) {
  for (const y of values) assert.equal(await record(figure, figure.lab.run, { theta: figure.lab.run.end.next, y }), undefined);
  await settled(figure);
}

export const valuesOf = ({ lab }) => rowsOf(lab.draft).map(({ y, failed }) => (failed ? "failed" : y));
