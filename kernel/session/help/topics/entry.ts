/** The shape of a help entry for the language. A command's entry stands with the command. */

export interface Entry {
  /** The words that find it. The first is its title. */
  readonly words: readonly string[];
  readonly syntax: string;
  /** Backticks mark code. */
  readonly text: string;
  /** A cell that runs in a new session. A comment `# gives v` states a bare term's value, and the tests hold it to that. */
  readonly example: string;
  /** A section of the Guide: "§4.1". */
  readonly section?: string;
}
