// The JavaScript API outlives its engine.
import assert from "node:assert/strict";
import { test } from "node:test";
import { createApi } from "./built/runtime/api.js";
import { engineModule } from "./world.mjs";

/** An API, and for each engine that it has started a function that ends Go as a fatal error does. */
function fragileApi(t) {
  const exits = [];
  const { instantiate } = WebAssembly;
  t.mock.method(WebAssembly, "instantiate", (module, imports) => {
    exits.push(() => imports.gojs["runtime.wasmExit"](0));
    return instantiate(module, imports);
  });
  return { exits, ...createApi(async () => engineModule) };
}

test("after a run has crashed the next one works, and a controller keeps its readings", async (t) => {
  const { run, createController, exits } = fragileApi(t);
  await run({ updates: 1 });
  const controller = await createController({ inputs: 1 });
  controller.add([0], 1);
  exits[0]();
  await assert.rejects(run({}), /The engine crashed/);
  assert.equal((await run({})).updates.length, 25);
  assert.equal(controller.measurements, 1);
});

test("a controller whose engine has crashed says so, and a new one works", async (t) => {
  const { createController, exits } = fragileApi(t);
  const lost = await createController({ inputs: 1 });
  exits[0]();
  assert.throws(() => lost.ask(), /The engine crashed/);
  const fresh = await createController({ inputs: 1 });
  lost.dispose();
  await createController({ inputs: 1 });
  assert.deepEqual([fresh.ask().kind, exits.length], ["measure", 2]);
});
