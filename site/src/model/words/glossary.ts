// What each symbol means. Those that stand for a parameter take their words from the Go table.
import { parameters } from "../catalogue";

export interface Meaning {
  symbol: string;
  name: string;
  text: string;
}

const ofParameter = ({ symbol, label, help }: (typeof parameters)[number]): Meaning => ({ symbol, name: label, text: help });

const others: Meaning[] = [
  { symbol: "θ", name: "inputs", text: "The settings of the plant that are being tuned: θ₁ is the first, θ₂ the second." },
  { symbol: "μ", name: "gain", text: "How long a step is, as a multiple of the model’s slope. The longest is tried first, and shortened until it is proved." },
  { symbol: "V, W", name: "Lyapunov functions", text: "V is the gap between the cost and its best. W adds how far the plant is from rest. The paper proves stability with them." },
  { symbol: "norm", name: "how wiggly a function is", text: "It grows with every bump that is needed to build the function, and most with tall bumps that nearly cancel." },
  { symbol: "steady", name: "once the plant has settled", text: "Costs and limits are those of the steady state. Nothing is promised of the transient from one input to the next." },
  { symbol: "dither", name: "a nudge to each side", text: "Readings a little to each side of each input give the slope of the cost. The sinusoid’s dither is a steady wobble." },
  { symbol: "ripple", name: "the output less its level", text: "It rises with the dither where the cost slopes up, and falls where it slopes down. So its product with the dither averages to the slope." },
  { symbol: "magnified", name: "the loupe", text: "The last step’s readings lie too close to θ to be seen, so they are drawn this many times larger." },
];

/** The symbols that are known in running text. A Latin letter is not among them: it may be a user's unit. */
export const glossary: Meaning[] = [...others.slice(0, 2), ...parameters.filter(({ symbol }) => /^\p{Script=Greek}[\p{L}\p{M}\p{N}*]*$/u.test(symbol)).map(ofParameter), ...others.slice(2)];

/** The meaning of a word, or of a parameter's path. */
export function meaningOf(word: string): Meaning | undefined {
  const parameter = parameters.find(({ path }) => path === word && path.includes("."));
  if (parameter) return ofParameter(parameter);
  return glossary.find(({ symbol }) => symbol === word) ?? (/^θ[₀-₉]+$/.test(word) ? others[0] : undefined);
}

/** Splits a text into words and what lies between them. Joined, they are the text again. */
export const wordsOf = (text: string): string[] => text.split(/([\p{L}\p{M}\p{N}]+\*?)/u).filter(Boolean);

/** The meaning of the first symbol in a figure's label. */
export const meaningIn = (label: string): Meaning | undefined => [/^[VW]\b/.test(label) ? "V, W" : "", ...wordsOf(label)].map(meaningOf).find(Boolean);
