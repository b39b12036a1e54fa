import type { Run } from "../../model/runner";
import type { Slice } from "../../model/slice";
import { speeds } from "../../model/view";
import { capitalised } from "../../model/words/wording";
import { extras } from "../../runtime/assets";
import { type Part, changeDetector, h, icon, iconButton, select, setAvailable } from "../widgets/dom";

type Needs = Slice<"player" | "view" | "concealed" | "run" | "look", "introduction" | "controls">;

/** A longer run shares each mark among several updates. */
const MOST_MARKS = 120;

function createMarks(run: Run, shown: number): HTMLElement[] {
  const { updates, scenario } = run;
  const at = (node: HTMLElement, update: number) => {
    node.style.left = `${(100 * update) / Math.max(updates.length, 1)}%`;
    return node;
  };
  const stride = Math.ceil(updates.length / MOST_MARKS);
  const marks: HTMLElement[] = [];
  for (let first = 0; first < Math.min(updates.length, shown); first += stride) {
    const shared = updates.slice(first, first + stride);
    const kind = shared.some(({ audit }) => audit?.falseCertificate || audit?.violations?.length) ? "false" : (shared.find(({ kind }) => kind === "kernel") ?? shared[0])?.kind;
    marks.push(at(h("i", { class: `mark ${kind}` }), first + shared.length));
  }
  const events = new Map(scenario.events.filter(({ afterUpdate }) => afterUpdate <= updates.length).map((event) => [Math.floor(event.afterUpdate / stride), event]));
  for (const event of events.values()) marks.push(at(h("i", { class: "event", title: extras && capitalised(extras.describeEvent(run, event)) }), event.afterUpdate));
  return marks;
}

/** Play, pause and step, the timeline with a mark for each update, and the speed. */
export function createTransport(context: Needs): Part {
  const { lab, introduction } = context;
  const { player } = lab;
  const jump = (update: number) => {
    player.pause();
    player.seek(update);
  };
  const play = iconButton("play", "Play", () => (player.playing ? player.pause() : player.play()));
  play.classList.add("primary");
  const backward = [iconButton("first", "Back to the start", () => jump(0)), iconButton("back", "Step back", () => jump(player.position - 1))];
  const forward = [iconButton("next", "Step forward", () => player.playOne()), iconButton("last", "Skip to the end", () => jump(Infinity))];
  const buttons = h("div", { class: "buttons" }, ...backward, play, ...forward);
  const marks = h("div", { class: "marks", "aria-hidden": "true" });
  const scrubber: HTMLInputElement = h("input", { type: "range", min: 0, step: 1, value: 0, "aria-label": "Timeline", oninput: () => jump(scrubber.valueAsNumber) });
  const timeline = h("div", { class: "timeline" }, marks, scrubber);
  const speed = select("Speed", speeds.map((factor) => [String(factor), `${factor}×`] as const), (value) => lab.look({ speed: Number(value) }));
  const node = h("div", { class: "transport" }, buttons, timeline, speed);
  const [marksChanged, playingChanged] = [changeDetector(), changeDetector()];

  return {
    node,
    refresh() {
      const { run } = lab;
      buttons.hidden = speed.hidden = !context.controls.has("play");
      timeline.hidden = !context.controls.has("timeline");
      node.hidden = buttons.hidden && timeline.hidden;
      if (playingChanged(player.playing)) {
        play.replaceChildren(icon(player.playing ? "pause" : "play"));
        play.ariaLabel = play.title = player.playing ? "Pause" : "Play";
      }
      for (const control of backward) setAvailable(control, player.position > 0);
      for (const control of forward) setAvailable(control, player.position < player.last);
      speed.value = String(lab.view.speed);
      scrubber.max = String(player.last);
      scrubber.value = String(player.position);
      scrubber.ariaValueText = player.position ? `Update ${player.position} of ${player.last}` : "Start";
      const shown = lab.concealed || introduction.active ? player.position : Infinity;
      if (run && marksChanged(run, run.updates.length, shown)) marks.replaceChildren(...createMarks(run, shown));
      marks.style.setProperty("--count", String(Math.min(Math.max(player.last, 1), MOST_MARKS)));
    },
  };
}
