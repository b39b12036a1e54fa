/** The SVG comes from the engine's own writer, which escapes all text. */
export const parseSvg = (source: string): Element => new DOMParser().parseFromString(source, "image/svg+xml").documentElement;
