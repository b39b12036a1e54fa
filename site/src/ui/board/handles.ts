import type { Layout, MapLayout } from "../../calls";
import type { Slice } from "../../model/slice";
import { showPoint } from "../../model/words/numbers";
import { capitalised, inputsInWords, limitInWords } from "../../model/words/wording";
import { type Part, h } from "../widgets/dom";
import { createDraggable } from "./draggable";
import { inputsAt, valuesAt } from "./map-geometry";
import type { Picture } from "./picture";

type Needs = Slice<"run" | "draft" | "withinLimits" | "redraw" | "set" | "setLimit" | "perturb" | "player" | "isExperiment" | "settled" | "report", "controls">;

/** Only so many samples of the kernel figure can be told apart by a finger. */
const MOST_SAMPLES = 20;

function createMapHandle(context: Needs, picture: Picture, board: HTMLElement, name: string): Part {
  const { lab } = context;
  return createDraggable<MapLayout>(context, picture, board, {
    name,
    locate() {
      const frame = picture.map;
      const at = frame?.handles[name];
      return frame && at && lab.run && { frame, at, label: `${capitalised(name)} at ${inputsInWords(lab.run, at.theta)}` };
    },
    freeze: (frame) => (picture.frozenExtent = frame?.extent),
    move(frame, point, gesture) {
      const theta = inputsAt(frame, point, frame.handles[name]?.theta ?? []);
      if (name === "optimum") return lab.set({ path: "plant.optimum", live: true }, theta, gesture);
      if (name === "optimizer") return lab.perturb({ shove: theta }, gesture);
      return lab.set({ path: "controller.start", live: false }, lab.withinLimits(theta), gesture);
    },
  });
}

/** Handles that come and go with the layout. Each is made when it is first needed. */
function createMany(count: () => number, create: (index: number) => Part): Part {
  const node = h("div");
  const parts: Part[] = [];
  return {
    node,
    refresh() {
      while (parts.length < count()) node.append((parts[parts.length] = create(parts.length)).node);
      for (const part of parts) part.refresh();
    },
  };
}

/** The samples of the kernel figure. A drag rewrites the scenario's data. */
function createSampleHandles(context: Needs, picture: Picture, board: HTMLElement): Part {
  const { lab } = context;
  return createMany(
    () => (picture.layout?.kernel ? Math.min(lab.run?.scenario.data.length ?? 0, MOST_SAMPLES) : 0),
    (index) =>
      createDraggable<NonNullable<Layout["kernel"]>>(context, picture, board, {
        name: "sample",
        locate() {
          const frame = picture.layout?.kernel;
          const [at, reading] = [frame?.samples.find(({ id }) => id === index + 1), lab.run?.scenario.data[index]];
          return frame && at && reading && { frame, at, label: `Sample ${index + 1} at ${showPoint([...reading.theta, reading.y ?? NaN], 3)}` };
        },
        freeze: (frame) => (picture.frozenExtent = frame?.extent),
        move(frame, point, gesture) {
          const [theta, y] = valuesAt(frame, point, frame.logarithmic);
          const { draft } = lab;
          return lab.redraw({ ...draft, data: draft.data?.map((reading, i) => (i === index ? { ...reading, theta: [theta], y } : reading)) }, gesture);
        },
      }),
  );
}

/** The limits on outputs, each a level line in the cross-section. */
function createLimitHandles(context: Needs, picture: Picture, board: HTMLElement): Part {
  const { lab } = context;
  return createMany(
    () => Math.max(0, ...(picture.layout?.limits ?? []).map(({ constraint }) => constraint + 1)),
    (index) =>
      createDraggable<NonNullable<Layout["limits"]>[number]>(context, picture, board, {
        name: "limit",
        locate() {
          const frame = picture.layout?.limits?.find(({ constraint }) => constraint === index);
          return frame && lab.run && { frame, at: { x: frame.plot.x + frame.plot.w - 16, y: frame.y }, label: capitalised(limitInWords(lab.run, index)), upright: true };
        },
        freeze: (frame) => (picture.frozenLimit = frame),
        move: ({ plot, range }, point, gesture) => lab.setLimit(index, valuesAt({ plot, extent: [0, 1, ...range] }, point)[1], gesture),
      }),
  );
}

/** Later ones lie on top where they meet. */
export const createHandles = (context: Needs, picture: Picture, board: HTMLElement): Part[] => [
  ...["optimizer", "start", "optimum"].map((name) => createMapHandle(context, picture, board, name)),
  createSampleHandles(context, picture, board),
  createLimitHandles(context, picture, board),
];
