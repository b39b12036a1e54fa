// The way in: the first run of the hosted page brings in one idea at a time.
import type { Lab } from "../lab";
import type { Panel } from "../parts";
import type { View } from "../view";

type Brought = Panel | "audit";

/** One for the start and each update of the published run. `brings` names the parts that appear with it. */
const ideas: { text: string; brings?: Brought[] }[] = [
  { text: "This plant has two knobs. Which setting makes its cost lowest? The map shows the answer, but the controller cannot see it.", brings: ["map", "apparatus", "score", "narration"] },
  { text: "It can only measure: set the knobs, wait for the plant to settle, read. It takes four slow measurements to learn which way is down." },
  { text: "The standard method pays those four again at every step. This controller pays too, for now, but it keeps every reading." },
  { text: "Now the readings prove that every point in the blue petal is better. A step into it is free: no measurement, no wait." },
  { text: "From here too little can be proved, so it has to measure again." },
  { text: "How can it know? It asks every function that fits the readings. Orange: one of them rises there. Blue: even the worst one falls.", brings: ["section"] },
  { text: "The proof rests on promises: no reading is off by more than δ̄, and the cost is no wigglier than Γ. Point at a symbol for its meaning.", brings: ["audit"] },
  { text: "Each free step is a sheer drop in this plot: progress for no measurement. The standard controller pays for all of its own.", brings: ["convergence"] },
];

/** Reading takes this long for a word, and some of it is done while the update plays. */
const [SECONDS_A_WORD, SECONDS_PLAYED] = [0.2, 1.5];

export class Introduction {
  #over = false;
  /** The view as it was when the idea on show came up. */
  #met?: { position: number; view: View };

  constructor(
    private readonly lab: Pick<Lab, "player" | "changed" | "draft" | "concealed" | "view">,
    readonly wanted: () => boolean,
  ) {
    lab.player.dwell = () => (this.active ? this.text.split(" ").length * SECONDS_A_WORD - SECONDS_PLAYED : 0);
    // Its words are true of the published run alone, so any other run ends it.
    lab.changed.listen(() => (this.#over ||= lab.player.position >= ideas.length || JSON.stringify(lab.draft) !== "{}" || lab.concealed));
    lab.player.moved.listen(() => this.#met?.position === lab.player.position || (this.#met = { position: lab.player.position, view: lab.view }));
  }

  get active(): boolean {
    return !this.#over && this.wanted();
  }

  get text(): string {
    return ideas[this.lab.player.position]?.text ?? "";
  }

  /** The parts brought in so far, the newest last. */
  get brought(): Brought[] {
    return ideas.slice(0, this.lab.player.position + 1).flatMap(({ brings = [] }) => brings);
  }

  /** The plots that it has spoken of, the newest first. They go in front of the map, until the reader looks elsewhere. */
  get fronts(): Brought[] {
    return this.active && this.#met?.view === this.lab.view ? this.brought.filter((part) => part === "section" || part === "convergence").reverse() : [];
  }

  allows(part: Brought): boolean {
    return !this.active || this.brought.includes(part);
  }

  skip(): void {
    this.#over = true;
    this.lab.changed.emit();
  }
}
