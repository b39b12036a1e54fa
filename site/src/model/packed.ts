import { inflate } from "../../third-party/inflate.js";
import { fromBase64 } from "./bytes";

/** A text that the build has deflated into a script, to make the first download smaller. */
export interface PackedText {
  deflated: string;
  length: number;
}

/** It does not wait, as `DecompressionStream` would: a figure must have its height before the page is painted. */
export const unpackText = ({ deflated, length }: PackedText): string => new TextDecoder().decode(inflate(fromBase64(deflated), new Uint8Array(length)));
