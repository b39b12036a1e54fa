// The JavaScript API, over an engine on the calling thread.
import type { Conclusion, ControllerUpdate, Decision, Sample, Trace } from "../formats";
import type * as Public from "../index";
import { encode, open } from "./answer";
import { startEngine } from "./go-engine";

type Call = <T>(method: string, parameters: unknown) => T;

function requireFinite(name: string, value: unknown): void {
  if (!Number.isFinite(value)) throw new TypeError(`${name} must be a finite number, not ${typeof value === "string" ? JSON.stringify(value) : String(value)}`);
}

function wrapController(act: <T>(action: string, parameters?: object) => T): Public.Controller {
  return {
    get theta() {
      return act<{ theta: number[] }>("state").theta;
    },
    get measurements() {
      return act<{ measurements: number }>("state").measurements;
    },
    get samples() {
      return act<Sample[]>("samples");
    },
    ask() {
      const request = act<{ Measure: number[]; Decision?: Decision; Update?: ControllerUpdate; Stop?: Conclusion }>("ask");
      if (request.Update) return { kind: "step", update: request.Update };
      if (request.Stop) return { kind: "stop", conclusion: request.Stop };
      return { kind: "measure", theta: request.Measure, why: request.Decision ?? {} };
    },
    tell(y, wait) {
      requireFinite("The reading", y);
      if (wait !== undefined) requireFinite("The wait", wait);
      return act<ControllerUpdate | null>("tell", { y, wait }) ?? undefined;
    },
    correct(sample, y) {
      requireFinite("The reading", y);
      if (!Number.isInteger(sample)) throw new TypeError("The sample must be given by its id");
      act("correct", { sample, y });
    },
    dispose: () => act("dispose"),
  };
}

export function createApi(loadModule: () => Promise<WebAssembly.Module>): Pick<typeof Public, "run" | "createController"> {
  let started: Promise<Call> | undefined;
  let lastId = 0;
  const collected = new FinalizationRegistry<() => void>((dispose) => dispose());

  async function start(): Promise<Call> {
    const engine = await startEngine(await loadModule());
    return (method, parameters) => open(engine(method, encode(parameters)));
  }
  const connect = () =>
    (started ??= start().catch((error: unknown) => {
      started = undefined;
      throw error;
    }));

  return {
    run: async (scenario = {}) => (await connect())<Trace>("run", scenario),

    async createController({ inputs, ...rest } = {}) {
      const call = await connect();
      const id = ++lastId;
      const act = <T>(action: string, parameters: object = {}) => call<T>("controller", { id, do: action, ...parameters });
      act("create", { scenario: { ...rest, plant: { kind: "manual", inputs: inputs ?? rest.controller?.start?.length ?? 2 } } });
      const controller = wrapController(act);
      collected.register(controller, () => act("dispose"));
      return controller;
    },
  };
}
