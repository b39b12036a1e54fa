// The experiment on one sheet of paper.
import { cellsOf, showDates } from "../../model/experiment/format";
import { describeEndForReport } from "../../model/experiment/progress";
import { type Findings, describeResult } from "../../model/experiment/result";
import { rowsOf } from "../../model/experiment/rows";
import type { Run } from "../../model/runner";
import type { Slice } from "../../model/slice";
import { h } from "../widgets/dom";
import { titleOf } from "../widgets/fields";
import { parseSvg } from "../widgets/svg";
import { PAPER_WIDTH, onPaper } from "./picture";

type Needs = Slice<"limited", "notebook">;

/** The text of Letter, the lower sheet, is higher than this in CSS pixels, with room for a line that wraps otherwise on paper. */
const PAPER_HEIGHT = 895;
/** Between the blocks of readings. */
const GAP = 14;
/** More inputs than this leave no room for their table, and the picture says as much. */
const MOST_TABULATED = 10;
/** More readings than this never fit. */
const MOST_LISTED = 500;

const tableOf = (head: string[], rows: string[][]) =>
  h("table", {}, h("thead", {}, h("tr", {}, ...head.map((text) => h("th", {}, text)))), h("tbody", {}, ...rows.map((row) => h("tr", {}, ...row.map((text) => h("td", {}, text))))));

function summaryOf(run: Run, { headline, setting, sentences, ground, inputs, found }: Findings): Node[] {
  const tabulated = found && inputs.length <= MOST_TABULATED;
  const head = ["Input", "Best", "Nearly as good", "Range searched", "Effect over that range"];
  const picture = onPaper.get(run);
  // The picture leaves out an input that is held.
  const pictured = picture && inputs.every(({ effect }) => effect);
  const table = tabulated ? tableOf(head, inputs.map((input) => [titleOf(input), input.best, input.span, input.range, input.effect])) : h("p", {}, pictured ? "" : setting);
  return [h("h2", {}, headline), table, h("p", {}, sentences), h("p", { class: "help" }, ground), ...(picture ? [parseSvg(picture)] : [])];
}

/** Lays the latest rows that fit side by side. If none does, the picture shrinks. The report must be in the document, to be measured. */
function listReadings(report: HTMLElement, head: string[], rows: string[][]): void {
  const [heading, blocks] = [h("h2", {}, "Readings"), h("div", { class: "blocks" })];
  report.append(heading, blocks);
  const room = PAPER_HEIGHT - report.offsetHeight;
  const picture = report.querySelector("svg");
  if (picture && room < 0) picture.style.height = `${Math.max(picture.clientHeight + room, picture.clientHeight / 2)}px`;
  const trial = blocks.appendChild(tableOf(head, rows.slice(-MOST_LISTED)));
  const across = Math.max(Math.floor((PAPER_WIDTH + GAP) / (trial.offsetWidth + 1 + GAP)), 1);
  const rowHeight = (trial.tBodies[0]?.offsetHeight ?? 0) / Math.min(rows.length, MOST_LISTED) || Infinity;
  const fitting = trial.offsetWidth > PAPER_WIDTH ? 0 : across * Math.max(Math.floor((room - (trial.tHead?.offsetHeight ?? 0)) / rowHeight), 0);
  const shown = rows.slice(rows.length - Math.min(fitting, MOST_LISTED, rows.length));
  const each = Math.ceil(shown.length / across);
  blocks.replaceChildren(...Array.from({ length: each && Math.ceil(shown.length / each) }, (_, i) => tableOf(head, shown.slice(i * each, (i + 1) * each))));
  if (shown.length < rows.length) heading.textContent = shown.length ? `The last ${shown.length} of ${rows.length} readings; the saved log has them all` : `The ${rows.length} readings are in the saved log`;
}

export function createReport({ lab, notebook }: Needs, root: HTMLElement, run: Run): HTMLElement {
  const [findings, rows] = [describeResult(run), rowsOf(run.draft)];
  const title = h("div", { class: "bar" }, h("h1", {}, notebook.nameOf(run.draft) ?? "Your experiment"), h("span", { class: "help" }, showDates(rows)));
  const report = h("div", { class: "report" }, title, h("p", {}, describeEndForReport(run)), ...(findings ? summaryOf(run, findings) : []));
  report.style.width = `${PAPER_WIDTH}px`;
  root.before(report);
  const head = ["No.", ...[...run.plant.inputs, run.plant.output, ...lab.limited].map(titleOf)];
  if (rows.length) listReadings(report, head, rows.map((row, i) => [String(i + 1), ...cellsOf(run, row, 6)]));
  return report;
}
