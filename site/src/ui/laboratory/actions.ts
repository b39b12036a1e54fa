/** What the laboratory can start that may lead to another screen. */
export interface Actions {
  /** Opens a kind of plant, which may be the reader's own experiment. */
  openPlant(kind: string): void;
  /** Returns what it did. */
  openFile(file: Blob): Promise<string>;
}
