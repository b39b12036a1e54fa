// Times the solver as WebAssembly beside SCS and beside the native build, and
// fails if any answers disagree. docs/results.md explains the figures. Arguments
// choose among the reports named at the end.
import console from "node:console";
import { cpus } from "node:os";
import process from "node:process";
import { startEngines } from "./engines.mjs";
import { constraints, solve } from "./scs.mjs";

const seeds = [1, 2, 3, 4, 5];
const trials = [5, 25, 45]; // of the 59 gains: μ = 29.5, 3.6 and 0.44
const agreement = 2e-5; // of Γ‖g‖; SCS stops at residuals of 1e-6
const batchMilliseconds = 40;

const engines = await startEngines();

function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

function fail(message) {
  console.error(message);
  process.exitCode = 1;
}

const round = (x) => Number(x.toPrecision(3)).toLocaleString("en");
const time = (ms) => (ms < 1 ? `${round(1e3 * ms)} µs` : `${round(ms)} ms`);
const verdict = (met) => (met ? "met" : "MISSED");

function table(title, head, rows) {
  const widths = head.map((name, j) => Math.max(name.length, ...rows.map((row) => row[j].length)));
  console.log(`\n${title}`);
  for (const row of [head, ...rows]) console.log(row.map((cell, j) => cell.padStart(widths[j] + 2)).join(""));
}

/** Times one operation of a workload, in a batch long enough for the clock. */
async function timed(engine, request) {
  for (let Repeat = 1; ; Repeat *= 3) {
    const reply = await engine({ ...request, Repeat });
    if (reply.Milliseconds >= batchMilliseconds) {
      return { ms: reply.Milliseconds / reply.Operations, bytes: reply.Bytes / reply.Operations, answer: reply.Answer };
    }
  }
}

/** Times a workload on both platforms, one straight after the other. */
async function onBoth(request) {
  const [wasm, native] = [await timed(engines.wasm, request), await timed(engines.native, request)];
  if (!(Math.abs(wasm.answer - native.answer) <= 1e-8)) {
    fail(`${JSON.stringify(request)}: ${wasm.answer} as WebAssembly, but ${native.answer} natively`);
  }
  return { wasm: wasm.ms, native: native.ms, bytes: wasm.bytes };
}

/** Returns a case for each seed and trial, with both solvers timed side by side. */
async function besideSCS(Samples) {
  const cases = [];
  for (const Seed of seeds) {
    await engines.wasm({ Workload: "randomUpdate", Inputs: 2, Samples: 60, Repeat: 10 });
  const { LowRank: form } = await engines.wasm({ Workload: "lowRank", Samples, Seed });
    const problem = constraints(form);
    for (const k of trials) {
      const scs = solve(problem, form.Trials[k].Objective);
      const cold = await onBoth({ Workload: "cold", Samples, Seed, Trials: [k] });
      const warm = await onBoth({ Workload: "warm", Samples, Seed });
      const scsWarm = solve(problem, form.Trials[k + 1].Objective, scs.solution);
      const differences = [[scs, form.Trials[k]], [scsWarm, form.Trials[k + 1]]].flatMap(([{ value }, ours]) =>
        [ours.Cold, ours.Warm].map((bound) => Math.abs(bound - value) / form.Gamma));
      const difference = Math.max(...differences);
      if (!(difference <= agreement)) fail(`${Samples} samples, seed ${Seed}, trial ${k}: ${difference} of Γ‖g‖ from SCS`);
      cases.push({ cold, warm, scs, scsWarm, difference });
    }
  }
  return cases;
}

async function reportBounds() {
  const [coldRows, warmRows, all] = [[], [], []];
  for (const samples of [30, 100, 300]) {
    const cases = await besideSCS(samples);
    const middle = (of) => median(cases.map(of));
    const row = (start, target) => {
      const ratios = cases.map((c) => c.scs.milliseconds / c[start].wasm);
      return [
        `${samples}`, time(middle((c) => c[start].native)), time(middle((c) => c[start].wasm)), time(middle((c) => c.scs.milliseconds)),
        `${round(median(ratios))}×`, `${round(Math.min(...ratios))} to ${round(Math.max(...ratios))}`, `${target}× ${verdict(median(ratios) >= target)}`,
      ];
    };
    coldRows.push(row("cold", 100));
    warmRows.push([...row("warm", 500), time(middle((c) => c.scsWarm.milliseconds)), `${round(middle((c) => c.scsWarm.milliseconds / c.warm.wasm))}×`]);
    all.push(...cases);
  }
  const head = ["samples", "native", "wasm", "SCS", "SCS/wasm", "range", "target"];
  table("One bound from a cold start, fit and kernel evaluations included", head, coldRows);
  table("One bound within a line search", [...head, "SCS warm", "SCS warm/wasm"], warmRows);
  const unfinished = all.flatMap((c) => [c.scs, c.scsWarm]).filter((result) => !result.solved).length;
  console.log(`\nThe answers differ by at most ${Math.max(...all.map((c) => c.difference)).toExponential(1)} of Γ‖g‖.`,
    `SCS stopped at its limit of iterations in ${unfinished} of ${2 * all.length} solves.`);
}

async function reportScaling() {
  const pairs = [];
  for (const Seed of [...seeds, ...seeds]) {
    pairs.push([await onBoth({ Workload: "update", Samples: 1000, Seed }), await onBoth({ Workload: "update", Samples: 10000, Seed })]);
  }
  const row = (name, field, show) => {
    const ratio = median(pairs.map(([few, many]) => many[field] / few[field]));
    return [name, ...[0, 1].map((i) => show(median(pairs.map((pair) => pair[i][field])))), `${round(ratio)}×`, `15× ${verdict(ratio <= 15)}`];
  };
  table("One update: the fit, the descent bound and 59 trials", ["", "1,000 samples", "10,000 samples", "ratio", "target"], [
    row("wasm", "wasm", time), row("native", "native", time), row("allocated", "bytes", (bytes) => `${round(bytes / 1e6)} MB`),
  ]);
}

async function reportTasks() {
  const rows = [];
  for (const [name, request, target] of [
    ["the published run, plant included", { Workload: "run" }, 16],
    ["band at 1,225 points, 30 samples", { Workload: "band", Samples: 30 }],
    ["band at 1,225 points, 100 samples", { Workload: "band", Samples: 100 }],
    ["the same without warm starts", { Workload: "freshBand", Samples: 100 }],
    ["band at 1,225 points, 2,000 samples", { Workload: "band", Samples: 2000 }],
  ]) {
    const results = [];
    for (const Seed of seeds) results.push(await onBoth({ ...request, Seed }));
    const wasm = median(results.map((r) => r.wasm));
    rows.push([
      name, time(median(results.map((r) => r.native))), time(wasm), `${round(median(results.map((r) => r.wasm / r.native)))}×`,
      target ? `${target} ms ${verdict(wasm <= target)}` : "",
    ]);
  }
  table("Whole tasks", ["", "native", "wasm", "wasm/native", "target"], rows);
}

/** Times pairs of workloads as WebAssembly, one straight after the other. */
async function reportRatios() {
  const run = { Workload: "run" };
  const rows = [];
  const add = async (name, ours, yardstick, target) => {
    const pairs = [];
    for (const Seed of seeds) {
      const pair = [await timed(engines.wasm, { ...ours, Seed }), await timed(engines.wasm, { ...ours, ...yardstick, Seed })];
      if (yardstick !== run && !(Math.abs(pair[0].answer - pair[1].answer) <= 0.05 * pair[1].answer)) {
        fail(`${name}, seed ${Seed}: ${pair[0].answer}, but ${pair[1].answer} point by point`);
      }
      pairs.push(pair.map(({ ms }) => ms));
    }
    const ratios = pairs.map(([a, b]) => a / b);
    rows.push([
      name, ...[0, 1].map((i) => time(median(pairs.map((pair) => pair[i])))), round(median(ratios)),
      `${round(Math.min(...ratios))} to ${round(Math.max(...ratios))}`, `${target} ${verdict(median(ratios) <= target)}`,
    ]);
  };
  for (const [where, OnPath] of [["on a run's path", true], ["scattered", false]]) {
    const petal = { Workload: "petal", Samples: 50, OnPath };
    await add(`petal, 50 samples ${where} / each of its 200 × 200 points`, petal, { Workload: "petalByPoints" }, 0.1);
    await add(`petal, 50 samples ${where} / the published run`, petal, run, 3);
  }
  await add("band's layer, 100 samples / each of its 35 × 35 points", { Workload: "widths", Samples: 100 }, { Workload: "band" }, 0.2);
  await add("update under auto, 30 samples / the published run", { Workload: "autoUpdate", Samples: 30 }, run, 2);
  const random = { Workload: "randomUpdate", Inputs: 2, Samples: 60 };
  await add("update with random errors, 60 readings / the published run", random, run, 2);
  await add("the same with 600 readings / with 60", { ...random, Samples: 600 }, { Samples: 60 }, 15);
  for (const Inputs of [2, 6, 20]) await add(`the same with a limit, ${Inputs} inputs / without`, { ...random, Inputs, Limited: true }, { Limited: false }, 10);
  for (const [Inputs, Samples] of [[2, 60], [6, 60], [20, 60], [20, 200]]) {
    await add(`bounded errors and a limit, ${Inputs} inputs, ${Samples} readings / without`, { Workload: "boundedUpdate", Inputs, Samples, Limited: true }, { Limited: false }, 10);
  }
  table("Pictures and auto, as WebAssembly", ["", "time", "yardstick", "ratio", "range", "target"], rows);
}

/** Lets the JavaScript engine optimise both WebAssembly modules before any timing. */
async function warmUp() {
  const request = { Samples: 200, Seed: 0, Trials: trials, Repeat: 30 };
  for (const Workload of ["cold", "warm", "run"]) await engines.wasm({ ...request, Workload });
  for (const Workload of ["petal", "widths", "autoUpdate"]) await engines.wasm({ Workload, Samples: 30, Seed: 1, Repeat: 10 });
  await engines.wasm({ Workload: "randomUpdate", Inputs: 2, Samples: 60, Repeat: 10 });
  const { LowRank: form } = await engines.native({ Workload: "lowRank", Samples: 30, Seed: 0 });
  for (const trial of form.Trials.slice(0, 20)) solve(constraints(form), trial.Objective);
}

console.log(`${cpus()[0].model}, ${cpus().length} cores; Node ${process.version}, ${engines.version}. Medians of processor time.`);
await warmUp();
const reports = { bounds: reportBounds, scaling: reportScaling, tasks: reportTasks, ratios: reportRatios };
const chosen = process.argv.slice(2);
for (const name of chosen.length > 0 ? chosen : Object.keys(reports)) {
  if (name in reports) await reports[name]();
  else fail(`${name} is not one of ${Object.keys(reports).join(", ")}`);
}
engines.stop();
