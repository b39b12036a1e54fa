// Times a study in the page's own engine, as WebAssembly on two workers, against the published run
// of a release. docs/results.md explains the figures.
import { execFileSync, fork } from "node:child_process";
import console from "node:console";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { join } from "node:path";
import process from "node:process";

const RELEASE = "2a7905b";
const ROUNDS = 5;
const root = join(import.meta.dirname, "../../..");
const folder = mkdtempSync(join(tmpdir(), "kbesc-bench-"));
process.on("exit", () => rmSync(folder, { recursive: true, force: true }));

const run = (command, args, cwd, env) => execFileSync(command, args, { cwd, env: { ...process.env, ...env }, maxBuffer: 1 << 28 });

function build(name, source, cwd, flags = []) {
  run("go", ["build", "-trimpath", ...flags, "-o", join(folder, name), source], cwd, { GOOS: "js", GOARCH: "wasm" });
  return join(folder, name);
}

/** Each worker is a process, so that its processor time is its own, however busy the machine is. */
function startWorker(module) {
  const child = fork(join(import.meta.dirname, "worker.mjs"), [module, run("go", ["env", "GOROOT"], root).toString().trim()]);
  const ask = async (name, ...args) => {
    child.send({ name, args });
    return (await once(child, "message"))[0];
  };
  return Object.assign(ask, { stop: () => child.disconnect() });
}

mkdirSync(join(folder, "release"));
execFileSync("tar", ["-x"], { cwd: join(folder, "release"), input: run("git", ["archive", RELEASE], root) });
const release = startWorker(build("release.wasm", "./internal/bench/solver", join(folder, "release")));
const engine = build("engine.wasm", "./wasm/engine", root, run("go", ["run", "."], import.meta.dirname).toString().split("\n"));
const workers = [startWorker(engine), startWorker(engine)];

async function call(worker, method, request) {
  const { answer, milliseconds } = await worker("kbescEngine", method, JSON.stringify(request));
  const { value, error } = JSON.parse(answer.json);
  if (error) throw new Error(error.message);
  return { value, milliseconds };
}

async function publishedRun(Repeat = 60) {
  const { answer } = await release("respond", JSON.stringify({ Workload: "run", Repeat }));
  return JSON.parse(answer).Milliseconds / Repeat;
}

/** Returns the processor time of the busier worker. Work goes to the one that has used less, as it would on two free cores. */
async function timeStudy(study, firstPassOnly) {
  const plan = await call(workers[0], "study.plan", study);
  const rows = firstPassOnly ? plan.value.passes[0] : plan.value.passes.flat();
  const clocks = [plan.milliseconds, plan.milliseconds];
  const [runs, batch, results] = [rows.length, firstPassOnly ? 2 : 12, []];
  while (rows.length > 0) {
    const free = clocks[0] <= clocks[1] ? 0 : 1;
    const taken = rows.splice(0, batch);
    const { value, milliseconds } = await call(workers[free], "study.run", { study, rows: taken, milliseconds: 1e6 });
    clocks[free] += milliseconds;
    results.push(...value.map((result, i) => ({ row: taken[i], result })));
  }
  if (firstPassOnly) {
    const drawn = await call(workers[0], "study.scene", { delivery: { study, known: 0, results }, view: { box: { x: 0, y: 0, w: 640, h: 480 } } });
    clocks[0] = Math.max(...clocks) + drawn.milliseconds;
  }
  return { runs, milliseconds: Math.max(...clocks) };
}

const grid = (scenario, ...axes) => ({
  scenario, options: { controllers: ["kernel"], tolerance: 0.0025, vary: axes.map(([path, values]) => ({ path, values })) },
});
// The published run takes 84 measurements.
const cases = [
  ["1,000 published runs, with c varied too little to matter", 300, false, grid({ measurements: 84 }, ["controller.c", "0.0001:0.00011:1000"])],
  ["1,000 starts, 84 measurements each", 300, false, grid({ measurements: 84 }, ["controller.start[0]", "-4:10:40"], ["controller.start[1]", "-6:8:25"])],
  ["1,000 pairs of Γ and δ̄, likewise", 300, false, grid({ measurements: 84 }, ["controller.gamma", "1:5:40:log"], ["controller.delta", "0.0016:0.01:25:log"])],
  ["first coarse map of the starts", 40, true, grid({ measurements: 200 }, ["controller.start[0]", "-9:15:25"], ["controller.start[1]", "-11:13:25"])],
  ["first coarse map of Γ and δ̄", 40, true, grid({ measurements: 200 }, ["controller.gamma", "0.5:30:25:log"], ["controller.delta", "1e-5:0.1:25:log"])],
  ["first coarse map of wait and noise", 40, true, grid({ measurements: 200 }, ["controller.wait", "0.1:30:25:log"], ["plant.noise", "1e-6:0.003:25:log"])],
];

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];
console.log(`${cpus()[0].model}; Node ${process.version}. Processor time of the busier of two workers, in published runs of ${RELEASE}.`);
// The JavaScript engine optimises a module while it runs.
await publishedRun(200);
await timeStudy(cases[0][3], false);
for (const [name, target, firstPassOnly, study] of cases.filter(([name]) => name.includes(process.argv[2] ?? ""))) {
  const ratios = [];
  let [runs, yardstick] = [0, 0];
  for (let round = 0; round < (firstPassOnly ? ROUNDS : 3); round++) {
    const before = await publishedRun();
    const timed = await timeStudy(study, firstPassOnly);
    [runs, yardstick] = [timed.runs, (before + (await publishedRun())) / 2];
    ratios.push(timed.milliseconds / yardstick);
  }
  const [middle, least, most] = [median(ratios), Math.min(...ratios), Math.max(...ratios)].map((ratio) => ratio.toFixed(0));
  console.log(`${name}: ${middle} (${least} to ${most}) for ${runs} runs; target ${target} ${middle <= target ? "met" : "MISSED"}. One is ${yardstick.toFixed(1)} ms.`);
}
for (const worker of [release, ...workers]) worker.stop();
