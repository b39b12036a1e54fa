export const darkPreference = matchMedia("(prefers-color-scheme: dark)");

let pen: OffscreenCanvasRenderingContext2D | null | undefined;

/** Lets a canvas read a colour, as CSS has many ways to write one. */
function channels(color: string): number[] {
  pen ??= new OffscreenCanvas(1, 1).getContext("2d", { willReadFrequently: true });
  if (!pen) return [];
  pen.clearRect(0, 0, 1, 1);
  pen.fillStyle = color;
  pen.fillRect(0, 0, 1, 1);
  return [...pen.getImageData(0, 0, 1, 1).data];
}

/** Whether the page around an element is dark: by the nearest background, or else by its colour scheme. */
export function hostIsDark(host: Element): boolean {
  const parentOf = (node: Element) => node.parentElement ?? (node.getRootNode() as Partial<ShadowRoot>).host;
  for (let node = parentOf(host); node; node = parentOf(node)) {
    const [red = 0, green = 0, blue = 0, alpha = 0] = channels(getComputedStyle(node).backgroundColor);
    if (alpha > 127) return 0.21 * red + 0.72 * green + 0.07 * blue < 128;
  }
  const scheme = getComputedStyle(document.documentElement).colorScheme;
  return scheme.includes("dark") && (darkPreference.matches || !scheme.includes("light"));
}
