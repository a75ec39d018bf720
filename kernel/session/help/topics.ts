/** The help entries for the language: its constructs, operators and built-in functions. */

export interface Topic {
  /** The words that find it. The first is its title. */
  readonly words: readonly string[];
  /** Where the index lists it. */
  readonly group: string;
  readonly syntax: string;
  readonly text: string;
  /** A cell that runs in a new session. */
  readonly example: string;
  /** A section of the Guide: "§4.1". */
  readonly section?: string;
}

export const TOPICS: readonly Topic[] = [];
