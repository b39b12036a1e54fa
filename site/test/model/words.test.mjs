// The laboratory's sentences, settings and remedies, one step beside the ready-made paths.
import assert from "node:assert/strict";
import { test } from "node:test";
import { parameters } from "./built/model/catalogue.js";
import { isInUse } from "./built/model/in-use.js";
import { openPlant, setAuto } from "./built/model/plants.js";
import { remedied } from "./built/model/remedy.js";
import { describeConstants, inputsToKeep } from "./built/model/typed.js";
import { auditOf } from "./built/model/words/audit.js";
import { whatNext } from "./built/model/words/onward.js";
import { estimateInWords } from "./built/model/words/result.js";
import { scoreOf } from "./built/model/words/score.js";
import { storyOf, troubleOf } from "./built/model/words/story.js";
import { PAGE, openFigure, seek, settled } from "./world.mjs";

const parameter = (path) => parameters.find((one) => one.path === path);
const open = (scenario) => openFigure({ ...PAGE, scenario });
const typed = (output, controller = {}) => ({ plant: { kind: "formula", output }, controller: { auto: true, errors: "random", lower: [-5, -5], upper: [5, 5], start: [4, 3], ...controller } });

function storyAt(figure, update) {
  seek(figure, update);
  return `${troubleOf(figure)} ${storyOf(figure)}`.trim().replaceAll("\u00a0", " ");
}
const allSaid = (figure) => Array.from({ length: figure.lab.player.last + 1 }, (_, at) => `${storyAt(figure, at)} ${auditOf(figure).map(([, words]) => words)}`).join("\n");

const OF_ERRORS = ["plant.noise", "plant.scatter", "controller.minReadings", "controller.delta", "controller.scatter", "controller.risk", "controller.gamma"];
const shown = (figure) => OF_ERRORS.filter((path) => isInUse(figure, parameter(path))).join(" ");

test("new work has random errors, and each kind of run shows its own settings", async () => {
  const figure = await openFigure(PAGE);
  assert.equal(shown(figure), "plant.noise controller.delta controller.gamma");
  await figure.lab.set(parameter("controller.errors"), "random");
  assert.equal(shown(figure), "plant.scatter controller.delta controller.scatter controller.risk controller.gamma");
  await openPlant(figure, "formula");
  assert.equal(shown(figure), "plant.scatter controller.scatter");
  await setAuto(figure, false);
  assert.notEqual(figure.scenario.controller.errors, "random");
  await openPlant(figure, "reactor");
  assert.notEqual(figure.scenario.controller.errors, "random");
  await figure.lab.redraw({ ...figure.lab.draft, updates: 2 });
  await setAuto(figure, true);
  assert.equal(figure.scenario.controller.errors, "random");
});

test("a fitted model proves nothing, ends with its result, and goes on if asked", async () => {
  const figure = await open(typed("(x - 1)^2 + 0*stirrer"));
  const said = allSaid(figure);
  assert.match(said, /probably lowers/);
  assert.doesNotMatch(said, /\bprov|certif|Γ|δ̄|within reach/i);
  const [, x, output, within] = /^Best estimate: x = (\S+), .* the output is (\S+) ± (\S+), better than at the start by .* \(95% intervals\)\. It hardly depends on stirrer\./.exec(storyAt(figure));
  assert.ok(Math.abs(Number(output.replace("−", "-")) - (x - 1) ** 2) < Number(within.replace("−", "-")));
  const before = figure.lab.run.updates;
  whatNext(figure).find(([label]) => label === "Go on")[1]();
  await settled(figure);
  const { run, player } = figure.lab;
  assert.deepEqual([run.updates.slice(0, before.length), player.position, player.playing], [before, before.length, true]);
  assert.ok(run.updates.at(-1).measurements >= before.at(-1).measurements + 10);
});

test("under auto with a hard bound the result is the headline too, and readings that are alike give none", async () => {
  assert.match(storyAt(await open(typed("(x - 1)^2 + (y + 2)^2", { errors: "bounded" }))), /^Best estimate: x = 1(\.0\d)?, y = −2\.(?!.*within reach).*In truth it is within/);
  for (const errors of ["bounded", "random"]) {
    const story = storyAt(await open({ ...typed("1 + 0*x*y", { errors }), measurements: 15 }));
    assert.match(story, /^The \d+ readings differ by no more than they scatter/);
    assert.doesNotMatch(story, /Best estimate|±|In truth/);
  }
});

test("a step on an estimated Γ is not called proved, and nor is its safety", async () => {
  const free = typed("(x - 1)^2 + (y + 2)^2", { errors: "bounded" });
  const limited = { plant: { ...free.plant, constrained: [{ output: "x + y" }] }, controller: { ...free.controller, constraints: [{ atMost: 9 }] } };
  for (const scenario of [free, limited]) assert.doesNotMatch(allSaid(await open({ ...scenario, measurements: 14 })), /\bprov|proof/i);
});

test("too short a wait is named at the end, beside its remedy", async () => {
  const figure = await open({ controller: { wait: 0.1 } });
  assert.doesNotMatch(storyAt(figure, 20), /too short/);
  assert.match(storyAt(figure), /The wait of 0.1 is too short/);
  assert.match(whatNext(figure)[0][0], /^Wait \d+$/);
  assert.deepEqual(whatNext(figure).map(([, , urged]) => urged), [true]);
  const harmless = whatNext(await open({ controller: { kind: "probing" } }).then((figure) => (seek(figure), figure)));
  assert.ok(/^Wait/.test(harmless[0][0]) && harmless.length > 1 && !harmless.some(([, , urged]) => urged), String(harmless));
});

test("a certificate under random errors holds but for its risk", async () => {
  const figure = await open({ controller: { errors: "random", risk: 0.01 }, updates: 6 });
  assert.match(storyAt(figure, figure.lab.run.updates.find(({ kind }) => kind === "kernel").update), /every function that fits.* but for a risk of 1% in the whole run\.$/);
});

test("noise added in mid-run is named, and its remedy works", async () => {
  const figure = await openFigure(PAGE);
  const { lab } = figure;
  seek(figure, 5);
  await lab.set(parameter("plant.noise"), 0.01);
  assert.match(storyAt(figure, lab.run.updates.find(({ probe }) => probe?.purpose === "recheck").update), /The noise exceeds δ̄/);
  assert.deepEqual(whatNext(figure).map(([label]) => label), ["Allow for the noise"]);
  seek(figure, 5);
  assert.deepEqual(whatNext(figure), [], "nothing has gone wrong yet");
  assert.match(storyAt(figure), /The noise exceeds δ̄/);
  whatNext(figure)[0][1]();
  await settled(figure);
  assert.deepEqual([lab.run.end.advice, lab.run.race.at(-1).verdict, lab.valueOf("plant.noise")], [undefined, "reached", 0.01]);
});

test("the remedy keeps a hard bound that a person gave", async () => {
  for (const [controller, errors] of [[{}, "random"], [{ delta: 0.01 }, undefined]]) {
    const { run } = (await open({ plant: { kind: "formula", output: "x^2 + y^2" }, controller })).lab;
    assert.equal(remedied(run, run.end.advice.set).controller.errors, errors);
  }
});

test("a local best is called that", async () => {
  const figure = await open({ plant: { kind: "wells" } });
  assert.match(storyAt(figure), /of the local best.* The best of all, at \(3\.98, 1\.99\), is better by 0\.4\./);
  assert.match(scoreOf(figure).goal, /of the local best$/);
});

test("an event that found no sample says so", async () => {
  const figure = await open({ events: [{ afterUpdate: 1, corrupt: { sample: 50, by: 1 } }, { afterUpdate: 2, delete: 1 }], updates: 3 });
  assert.match(storyAt(figure, 1), /Then: sample 50 is not held, so it was not corrupted\.$/);
  assert.match(storyAt(figure, 2), /Then: sample 1 deleted\.$/);
});

test("numbers keep the digits that matter", async () => {
  assert.match(storyAt(await open({ ...typed("(x - 2400.5)^2", { lower: [2400], upper: [2401], start: [2400.1] }), measurements: 10 })), /x = 2400\.5\./);
  const words = (estimate, low, high) => estimateInWords({ estimate, low, high }, { unit: "K" }).replaceAll("\u00a0", " ");
  assert.deepEqual([words(2400.5234, 2400.5111, 2400.5357), words(-2.626, -8.02, 2.44), words(3, 2.905, 7)], ["2400.52 ± 0.02 K", "−2.6 ± 5.4 K", "3 K (2.9 to 7)"]);
});

test("E is an input, and a constant that could be one is named", async () => {
  const { runner } = (await openFigure()).lab;
  const inputsOf = (output) => runner.call("inputs", { plant: { kind: "formula", output, names: { inputs: inputsToKeep([{ name: "x" }], { output }) } } });
  assert.deepEqual([await inputsOf("(E-3)^2 + x^2"), await inputsOf("E^2"), await inputsOf("E^(-x^2)"), await inputsOf("x*1E3")], [["x", "E"], ["E"], ["x"], ["x"]]);
  assert.equal(describeConstants("(tau - 3)^2 + 1e-3*exp(E)", [{ name: "E" }]), "Here tau is 2π, and not an input.");
});

test("a refused setting is called by its name on the page", async () => {
  const figure = await openFigure(PAGE);
  for (const at of [0, 3]) {
    seek(figure, at);
    assert.match((await figure.lab.set(parameter("controller.gamma"), -1)).message, /^Norm bound Γ: /);
  }
  assert.doesNotMatch((await figure.lab.set(parameter("controller.muMin"), 99)).message, /controller\.|events/);
});
