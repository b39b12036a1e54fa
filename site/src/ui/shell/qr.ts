import { h, svg } from "../widgets/dom";

/** The light border that a reader needs, in modules. */
const MARGIN = 4;
/** The part of the window's height that a code takes by choice, and the pixels that its dialog needs around it. */
const [USUAL_HEIGHT, AROUND] = [0.44, { width: 56, height: 100 }];

/** The side of a module in CSS pixels, or nothing where the window cannot show modules that can be read. */
function moduleSide(modules: number): number | undefined {
  const least = devicePixelRatio < 2 ? 3 : 2;
  const most = Math.min(0.94 * innerWidth - AROUND.width, innerHeight - AROUND.height) / modules;
  if (most < least) return undefined;
  // Whole pixels of the device make all modules equal.
  const wanted = Math.min(Math.max((USUAL_HEIGHT * innerHeight) / modules, least + 1), most);
  return Math.floor(wanted * devicePixelRatio) / devicePixelRatio;
}

/** A link's QR code, from its rows of "0" and "1". Without them the link was too long for any. */
export function qrImage(rows: string[] | undefined): Element {
  const size = (rows?.length ?? 0) + 2 * MARGIN;
  const side = moduleSide(size);
  if (!rows || !side) return h("p", { class: "help" }, `This link is too long for a QR code${rows ? " in this window" : ""}. Share the link itself, or export the scenario.`);
  const runs = rows.flatMap((row, y) => Array.from(row.matchAll(/1+/g), ({ index, 0: run }) => `M${index + MARGIN} ${y + MARGIN}h${run.length}v1h-${run.length}z`));
  const attributes = { class: "qr", width: side * size, height: side * size, viewBox: `0 0 ${size} ${size}`, role: "img", "aria-label": "QR code of the link", "shape-rendering": "crispEdges" };
  return svg("svg", attributes, svg("rect", { width: size, height: size, fill: "#fff" }), svg("path", { d: runs.join(""), fill: "#000" }));
}
