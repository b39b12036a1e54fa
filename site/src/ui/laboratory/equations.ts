// A gallery plant's equations, typeset from the formulas that a Go test holds against its code.
import type { Slice } from "../../model/slice";
import { openDialog } from "../widgets/dialog";
import { type Part, button, h, math } from "../widgets/dom";

const row = (...parts: Element[]) => math("mrow", ...parts);
const sign = (text: string) => math("mo", text);

function symbol(name: string): Element {
  const [, stem = name, index] = /^(\p{L}+)_?(\w+)?$/u.exec(name) ?? [];
  return index ? math("msub", math("mi", stem), math(/^\d/.test(index) ? "mn" : "mtext", index)) : math("mi", stem);
}

/** Lays out one equation. A quotient takes the product before it as its numerator. */
function typeset(equation: string): Element {
  const tokens = equation.match(/[\d.]+|\p{L}[\p{L}\w]*|\S/gu) ?? [];
  const take = (...wanted: string[]) => (wanted.includes(tokens[0] ?? "") ? tokens.shift() : undefined);
  /** What a pair of brackets holds, for where the layout makes them needless. */
  const insides = new Map<Element, Element>();
  const bare = (node: Element) => insides.get(node) ?? node;

  function atom(): Element {
    const token = tokens.shift() ?? "";
    if (token === "-") return row(sign("−"), atom());
    if (token === "sqrt") return math("msqrt", bare(atom()));
    if (token === "exp" || token === "cos") return row(math("mi", token), atom());
    if (token !== "(") return /^\d/.test(token) ? math("mn", token) : take("'") ? math("mfrac", row(math("mtext", "d"), symbol(token)), row(math("mtext", "d"), math("mi", "t"))) : symbol(token);
    const inside = sum();
    take(")");
    const [open, close] = [sign("("), sign(")")];
    if (!inside.querySelector("mfrac")) for (const bracket of [open, close]) bracket.setAttribute("stretchy", "false");
    const node = row(open, inside, close);
    insides.set(node, inside);
    return node;
  }

  function power(): Element {
    const base = atom();
    return take("^") ? math("msup", base, bare(atom())) : base;
  }

  function product(): Element {
    let factors = [power()];
    for (let operator; (operator = take("*", "/")); ) {
      const times = /^\d/.test(tokens[0] ?? "") ? sign("·") : math("mspace");
      times.setAttribute("width", "0.17em");
      const next = power();
      const [only] = factors;
      factors = operator === "*" ? [...factors, times, next] : [math("mfrac", only && factors.length === 1 ? bare(only) : row(...factors), bare(next))];
    }
    return row(...factors);
  }

  function sum(): Element {
    const parts = take("-") ? [sign("−"), product()] : [product()];
    for (let operator; (operator = take("+", "-", "=")); ) parts.push(sign(operator.replace("-", "−")), operator === "=" ? sum() : product());
    return row(...parts);
  }

  const node = math("math", sum());
  node.setAttribute("displaystyle", "true");
  return node;
}

const isConstant = (equation: string) => /= [\d.]+(\*10\^-?\d+)?$/.test(equation);

export function createEquations({ lab }: Slice<"run">): Part {
  const node: HTMLButtonElement = button("Show its equations", open, { class: "link" });
  function open(): void {
    const { title = "", symbols = "", equations = [] } = lab.run?.plant ?? {};
    openDialog(
      node.closest<HTMLElement>(".root") ?? node,
      title,
      h("p", {}, symbols),
      h("div", { class: "equations", tabindex: 0, role: "group", "aria-label": "Equations" }, ...equations.filter((equation) => !isConstant(equation)).map(typeset)),
      h("div", { class: "equations values" }, ...equations.filter(isConstant).map(typeset)),
      h("p", { class: "help" }, "Moving the optimum, or a drift, shifts the inputs before they enter these."),
    );
  }
  return { node, refresh: () => (node.hidden = !lab.run?.plant.equations) };
}
