import { controllerNames } from "../model/catalogue";
import { counted } from "../model/numbers";
import type { Racer } from "../model/runner";
import type { Context } from "./context";
import { type Part, changeDetector, checkbox, h, setText } from "./dom";

/** The race: how many measurements each controller has paid for so far. */
export function createScore(context: Context): Part {
  const { lab } = context;
  const { player } = lab;
  const all = checkbox("Race all three", (everyController) => lab.look({ everyController }));
  const updates = h("span", { class: "quiet" });
  const lanes = h("div", { class: "lanes" });
  const node = h("div", { class: "score" }, h("div", { class: "bar" }, h("h2", {}, "Measurements"), updates, all.node), lanes);
  const kindsChanged = changeDetector();
  let refreshers: ((racer: Racer, most: number) => void)[] = [];

  function spent({ measurements }: Racer): number {
    const at = (update: number) => measurements[Math.min(update, measurements.length) - 1] ?? 0;
    const { position, phase, timing } = player;
    if (phase === 1) return at(player.atEnd ? Infinity : position);
    const ends = timing?.update === position ? timing.holdEnds : [];
    const part = ends.length ? ends.filter((end) => end <= phase).length / ends.length : phase;
    return at(position - 1) + Math.floor(part * (at(position) - at(position - 1)));
  }

  function createLane({ kind }: Racer): (typeof refreshers)[number] {
    const [count, bar, needed, note] = [h("b"), h("i", { class: "spent" }), h("i", { class: "needed" }), h("span", { class: "note" })];
    lanes.append(h("div", { class: `lane ${kind}` }, h("span", {}, controllerNames[kind]), count, h("div", { class: "track", "aria-hidden": "true" }, bar, needed), note));
    return (racer, most) => {
      const now = lab.isExperiment && player.atEnd ? (lab.run?.scenario.plant.readings?.length ?? 0) : spent(racer);
      const foreseen = player.position === 0 && !lab.concealed;
      const arrived = racer.arrival > 0 && !lab.view.hideTruth && (foreseen || player.position > racer.arrival || (player.position === racer.arrival && player.phase === 1));
      const enough = (arrived ? racer.measurements[racer.arrival - 1] : foreseen ? racer.measurements.at(-1) : now) ?? 0;
      setText(count, String(now));
      setText(note, arrived ? `as good after ${enough}` : "");
      note.title = arrived ? "From then on it is at least as good as the standard controller is at the end of its run." : "";
      bar.style.width = `${(100 * (foreseen ? enough : now)) / most}%`;
      needed.style.width = `${(100 * Math.min(enough, now)) / most}%`;
    };
  }

  function refresh(): void {
    const race = lab.run?.race ?? (["standard", "kernel"] as const).map((kind) => ({ kind, measurements: [], arrival: 0 }));
    node.hidden = !context.panels.has("score");
    if (kindsChanged(race.map(({ kind }) => kind).join())) {
      lanes.replaceChildren();
      refreshers = race.map(createLane);
    }
    const most = Math.max(1, lab.run?.scenario.plant.readings?.length ?? 0, ...race.map(({ measurements }) => measurements.at(-1) ?? 0));
    race.forEach((racer, i) => refreshers[i]?.(racer, most));
    setText(updates, `after ${counted(player.position, "update")}`);
    all.node.hidden = !context.controls.has("view") || lab.isExperiment;
    all.box.checked = lab.view.everyController;
  }

  player.ticked.listen(refresh);
  return { node, refresh };
}
