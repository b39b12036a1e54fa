// The JavaScript API, over an engine on the calling thread.
import type { Reading } from "../formats";
import type * as Public from "../index";
import { type Method, type ReplyOf, type RequestOf, encode, open } from "../model/answer";
import { EngineCrashed, startEngine } from "./go-engine";

type Call = <M extends Method>(method: M, request: RequestOf<M>) => ReplyOf<M>;

function requireFinite(name: string, value: unknown): void {
  if (!Number.isFinite(value)) throw new TypeError(`${name} must be a finite number, not ${typeof value === "string" ? JSON.stringify(value) : String(value)}`);
}

function requireNumbers(name: string, values: unknown): void {
  if (!Array.isArray(values)) throw new TypeError(`${name} must be an array of numbers`);
  for (const [i, value] of values.entries()) requireFinite(`${name}[${i}]`, value);
}

function checked(reading: Public.Outputs, wait: number | undefined): Omit<RequestOf<"controller.tell">, "controller"> {
  if (wait !== undefined) requireFinite("The wait", wait);
  const { y, constrained, failed }: Partial<Reading> = typeof reading === "object" && reading ? reading : { y: reading };
  if (failed) return { failed: true, wait };
  requireFinite("The reading", y);
  if (constrained !== undefined) requireNumbers("constrained", constrained);
  return { y, constrained, wait };
}

function wrapController(call: Call, controller: number): Public.Controller {
  const tell = (reading: Public.Outputs, wait?: number) => call("controller.tell", { controller, ...checked(reading, wait) }) ?? undefined;
  const state = () => call("controller.state", { controller });
  return {
    get theta() {
      return state().theta;
    },
    get measurements() {
      return state().measurements;
    },
    get samples() {
      return state().samples;
    },
    get failures() {
      return state().failures;
    },
    get settings() {
      return call("controller.settings", { controller });
    },
    ask() {
      const { measure = [], decision = {}, update, stop } = call("controller.ask", { controller });
      if (update) return { kind: "step", update };
      if (stop) return { kind: "stop", conclusion: stop };
      return { kind: "measure", theta: measure, why: decision };
    },
    tell,
    fail: (wait) => tell({ failed: true }, wait),
    add(theta, reading, wait) {
      requireNumbers("theta", theta);
      call("controller.add", { controller, theta, ...checked(reading, wait) });
    },
    correct(sample, y) {
      requireFinite("The reading", y);
      if (!Number.isInteger(sample)) throw new TypeError("The sample must be given by its id");
      call("controller.correct", { controller, sample, y });
    },
    result: () => call("controller.result", { controller }) ?? undefined,
    save: () => call("controller.state", { controller, whole: true }).scenario ?? {},
    dispose: () => dispose(call, controller),
  };
}

/** Gives an engine, and a new one once that has crashed or could not start. */
function connector(loadModule: () => Promise<WebAssembly.Module>): () => Promise<Call> {
  let started: Promise<Call> | undefined;

  async function start(): Promise<Call> {
    const engine = await startEngine(await loadModule());
    let alive = true;
    return (method, request) => {
      const json = encode(request);
      try {
        return open(engine(method, json));
      } catch (error) {
        if (error instanceof EngineCrashed && alive) [alive, started] = [false, undefined];
        throw error;
      }
    };
  }

  return () =>
    (started ??= start().catch((error: unknown) => {
      started = undefined;
      throw error;
    }));
}

/** A crashed engine holds nothing that could be freed. */
function dispose(call: Call, controller: number): void {
  try {
    call("controller.dispose", { controller });
  } catch (error) {
    if (!(error instanceof EngineCrashed)) throw error;
  }
}

function sweep(call: Call, scenario: Public.Scenario = {}, { vary = {}, seeds, controllers, tolerance, ...unknown }: Public.SweepOptions = {}): Public.SweepRow[] {
  if (Object.keys(unknown).length > 0) throw new TypeError(`sweep has no option ${Object.keys(unknown).join(", ")}: there are vary, seeds, controllers and tolerance`);
  if (typeof vary !== "object" || !vary || Array.isArray(vary)) throw new TypeError('vary must be an object, such as {"controller.gamma": [1, 2, 5]}');
  if (seeds !== undefined && !(Number.isSafeInteger(seeds) && seeds > 0)) throw new TypeError("seeds must be a whole number, 1 or more");
  if (controllers !== undefined && !Array.isArray(controllers)) throw new TypeError("controllers must be an array of names");
  if (tolerance !== undefined) requireFinite("tolerance", tolerance);
  const options = { vary: Object.entries(vary).map(([path, values]) => ({ path, values: String(values) })), seeds, controllers, tolerance };
  const { paths, records } = call("sweep", { scenario, options });
  return records.map(({ varied, ...record }) => ({ ...Object.fromEntries(paths.map((path, i) => [path, varied[i]])), ...record }));
}

export function createApi(loadModule: () => Promise<WebAssembly.Module>): Pick<typeof Public, "run" | "sweep" | "createController"> {
  let loaded: WebAssembly.Module | undefined;
  const loadOnce = async () => (loaded ??= await loadModule());
  // Controllers have an engine of their own, so that a run that crashes takes no readings with it.
  const [connect, connectControllers] = [connector(loadOnce), connector(loadOnce)];
  let lastId = 0;
  const collected = new FinalizationRegistry<() => void>((free) => free());

  return {
    run: async (scenario = {}) => (await connect())("run", { scenario }),

    sweep: async (scenario, options) => sweep(await connect(), scenario, options),

    async createController({ inputs, plant, ...rest } = {}) {
      const call = await connectControllers();
      const id = ++lastId;
      // A simulated plant has nothing to go on from.
      const real = plant?.kind === "manual" || plant?.readings ? plant : {};
      const { warning } = call("controller.create", { controller: id, scenario: { ...rest, plant: { kind: "manual", inputs, ...real } } });
      if (warning) console.warn(`kbesc: ${warning}`);
      const controller = wrapController(call, id);
      collected.register(controller, () => dispose(call, id));
      return controller;
    },
  };
}
