// A static host ignores ?v=, so after a new build it may answer an old script with new files, or the reverse.

/** FNV-1a, as internal/sitebuild computes it. `crypto.subtle` would need a secure context. */
export function checksum(content: ArrayBuffer): string {
  const bytes = new Uint8Array(content);
  let hash = 0x811c9dc5;
  for (let i = 0; i < bytes.length; i++) hash = Math.imul(hash ^ (bytes[i] as number), 0x01000193);
  return (hash >>> 0).toString(16).padStart(8, "0");
}

export const NOT_INTACT = "it is damaged, or from another build of kbesc than the script. Reload the page.";
