import { type Arena, arenas, paces } from "../../model/chase/arenas";
import { Chase, type Needs as ChaseNeeds } from "../../model/chase/chase";
import { TERMS, guessOf, invitationOf, standingOf } from "../../model/chase/words";
import { show } from "../../model/words/numbers";
import { WorkerEngine } from "../../runtime/engine";
import { type Part, button, changeDetector, h, icon, iconButton, setText } from "../widgets/dom";
import { type Needs as ArenaNeeds, createArena } from "./arena";
import { ChasePicture, type Needs as PictureNeeds } from "./picture";

type Needs = ChaseNeeds & ArenaNeeds & PictureNeeds;

export interface ChaseScreen extends Part {
  setOnScreen(onScreen: boolean): void;
  /** Resolves once the reading asked for is drawn. */
  settled(): Promise<void>;
}

/** The running totals, and a sentence on them. */
function createTotals(chase: Chase): Part {
  const [heading, standing, guess] = [h("h2"), h("p", { class: "standing", role: "status" }), h("span", { class: "guess" })];
  const lanes = ["Tracker", "Sinusoid"].map((name, i) => {
    const [total, bar] = [h("b"), h("i")];
    return { total, bar, node: h("div", { class: `chaser ${name.toLowerCase()}` }, h("span", {}, name), total, bar, !i && guess) };
  });
  return {
    node: h("div", { class: "totals" }, heading, ...lanes.map(({ node }) => node), standing),
    refresh() {
      const { lost } = chase;
      setText(heading, `Lost so far (${arenas[chase.script.arena].unit.name})`);
      lanes.forEach(({ total, bar }, i) => {
        const value = lost[i] ?? 0;
        setText(total, value < 1 ? show(value, 2) : value.toFixed(value < 100 ? 1 : 0));
        bar.style.scale = `${value / (Math.max(...lost) || 1)} 1`;
      });
      // A screen reader hears the standing at a pause, and not at each reading.
      standing.ariaLive = chase.playing || chase.replaying ? "off" : "polite";
      setText(standing, standingOf(chase));
      setText(guess, guessOf(chase));
    },
  };
}

function createControls(context: Needs, chase: Chase): Part {
  const play = iconButton("play", "Play", () => chase.setPlaying(!chase.playing));
  play.classList.add("primary");
  const buttons = h("div", { class: "buttons" }, play, iconButton("reset", "Start again", () => chase.restart()));
  const scrubber: HTMLInputElement = h("input", { type: "range", min: 0, step: 1, "aria-label": "Timeline", oninput: () => chase.seek(scrubber.valueAsNumber) });
  const slider: HTMLInputElement = h("input", { type: "range", min: 0, max: paces.length - 1, step: 1, oninput: () => chase.setPace(paces[slider.valueAsNumber] ?? 0) });
  const [name, value] = [h("span"), h("span", { "aria-hidden": "true" })];
  const pace = h("label", { class: "pace" }, name, slider, value);
  const playingChanged = changeDetector();
  return {
    node: h("div", { class: "chase-controls" }, buttons, scrubber, pace),
    refresh() {
      const { at, played, arena } = chase.script;
      buttons.hidden = !context.controls.has("play");
      scrubber.hidden = !context.controls.has("timeline");
      pace.hidden = !context.controls.has("drag");
      if (playingChanged(chase.playing)) {
        play.replaceChildren(icon(chase.playing ? "pause" : "play"));
        play.ariaLabel = play.title = chase.playing ? "Pause" : "Play";
      }
      Object.assign(scrubber, { max: played, value: at, ariaValueText: `Reading ${at} of ${played}` });
      Object.assign(slider, { value: paces.indexOf(chase.pace), ariaValueText: chase.pace ? `${chase.pace}×` : "still" });
      setText(name, arenas[arena].pace);
      setText(value, slider.ariaValueText ?? "");
    },
  };
}

/** The tracker and the sinusoid give chase, with a running total of what each has lost. */
export function createChase(context: Needs): ChaseScreen {
  // The laboratory's worker is ended whenever it rests, and a chase would then have to be played again.
  const engine = new WorkerEngine();
  const chase = new Chase(context, engine);
  const field = h("div", { class: "pitch" });
  const picture = new ChasePicture(context, chase, field);
  const [arena, totals, controls] = [createArena(context, chase, picture), createTotals(chase), createControls(context, chase)];
  const choices = (Object.keys(arenas) as Arena[]).map((name) => ({ name, node: button(arenas[name].title, () => name === chase.script.arena || chase.restart(name)) }));
  const tabs = h("div", { class: "tabs", role: "group", "aria-label": "What moves" }, ...choices.map(({ node }) => node));
  const invitation = h("p", { class: "invitation" });
  const gaps = h("div", { class: "slot", "data-figure": "gaps", role: "img", "aria-label": "The gap to the best at each of the latest readings" });
  field.append(picture.surface.node, arena.node, totals.node, gaps);
  const node = h("div", { class: "chase" }, h("div", { class: "top" }, tabs, invitation), field, controls.node, h("p", { class: "terms" }, TERMS));
  const activeChanged = changeDetector();
  let onScreen = false;

  function showReading(): void {
    for (const choice of choices) choice.node.ariaPressed = String(choice.name === chase.script.arena);
    setText(invitation, context.controls.has("drag") ? invitationOf(chase) : "");
    for (const part of [arena, totals, controls]) part.refresh();
  }

  function refresh(): void {
    const { active } = context.chase;
    chase.follow();
    picture.setOnScreen(active && onScreen);
    if (activeChanged(active) && !active) engine.rest();
    if (!active) return;
    tabs.hidden = !!context.lesson || !context.controls.has("view");
    showReading();
    picture.refresh();
  }

  chase.changed.listen(showReading);
  new ResizeObserver(() => context.chase.active && picture.refresh()).observe(field);
  return {
    node,
    refresh,
    setOnScreen(visible) {
      onScreen = visible;
      refresh();
    },
    async settled() {
      if (!context.chase.active) return;
      await chase.settled();
      await picture.surface.started();
      await chase.settled();
    },
  };
}
