import type { Slice } from "../../model/slice";
import { type Constants, constantAt, placeOfConstant } from "../../model/typed";
import { type Part, h, iconButton, rebuild } from "../widgets/dom";
import { FieldError, LiveNumber, Problem, numberIn, textField } from "../widgets/fields";

type Needs = Slice<"valueOf" | "set">;

export interface ConstantList extends Part {
  /** Lists these. `fresh` names one that is new, whose name is then ready to be typed over. */
  build(constants: Constants, fresh?: string): void;
}

/** A typed plant's constants. A value changes as any parameter does, and a name as the formulas do, through `declare`. */
export function createConstants({ lab }: Needs, declare: (rename: (constants: Constants) => Constants) => void): ConstantList {
  const list = h("div");
  const problem = new Problem();
  let rows: (Part & { name: HTMLInputElement })[] = [];

  function createRow(key: string, initial: number, others: string[]) {
    const path = `plant.constants.${key}`;
    const name = textField(`Name of the constant ${key}`, key);
    const number = new LiveNumber(`Value of ${key}`);
    const slider = h("input", { type: "range", min: -1, max: 1, step: 0.01, "aria-label": `${key}, slider` });
    /** The value in the middle of the slider. */
    let home = initial;
    let gesture = {};
    const set = (value: number, by?: unknown) => lab.set({ path, live: true }, value, by);
    const replace = (by: (value: number) => [string, number][]) => declare((all) => Object.fromEntries(Object.entries(all).flatMap(([other, value]) => (other === key ? by(value) : [[other, value]]))));
    slider.onpointerdown = slider.onblur = () => (gesture = {});
    slider.oninput = () => problem.attempt(() => set(constantAt(home, slider.valueAsNumber), gesture));
    number.field.onchange = () => problem.attempt(() => set((home = numberIn(number.field))));
    name.onchange = () =>
      problem.attempt(() => {
        const typed = name.value.trim();
        if (!/^\p{L}[\p{L}\p{M}\p{N}_]*$/u.test(typed)) throw new FieldError(name, "begin with a letter, and go on with letters, digits and _.");
        if (others.includes(typed)) throw new FieldError(name, "another has that name.");
        return void replace((value) => [[typed, value]]);
      });
    return {
      name,
      node: h("div", { class: "row constant" }, name, slider, number.field, iconButton("close", `Remove ${key}`, () => replace(() => []))),
      refresh() {
        const value = Number(lab.valueOf(path) ?? initial);
        number.show(value);
        slider.ariaValueText = String(value);
        if (slider.matches(":active")) return;
        if (!(Math.abs(placeOfConstant(home, value)) <= 1.005)) home = value;
        slider.value = String(placeOfConstant(home, value));
      },
    };
  }

  return {
    node: h("div", {}, list, problem.node),
    build(constants, fresh) {
      problem.show();
      const names = Object.keys(constants);
      rows = Object.entries(constants).map(([key, value]) => createRow(key, value, names.filter((other) => other !== key)));
      for (const row of rows) row.refresh();
      rebuild(list, ...rows.map(({ node }) => node));
      const { name } = rows[names.indexOf(fresh ?? "")] ?? {};
      name?.focus();
      name?.select();
    },
    refresh() {
      for (const row of rows) row.refresh();
    },
  };
}
