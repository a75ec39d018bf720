/** The help entries for the language: its constructs, operators and built-in functions. */
import { BUILTINS } from "./topics/builtins.js";
import { DECLARATIONS, LOGIC_NAMES, VOCABULARY } from "./topics/declarations.js";
import type { Entry } from "./topics/entry.js";
import { RULES } from "./topics/rules.js";
import { OPERATORS, VALUES } from "./topics/terms.js";

export interface Topic extends Entry {
  /** Where the index lists it. */
  readonly group: string;
}

export const TOPICS: readonly Topic[] = Object.entries({
  Declarations: DECLARATIONS,
  Vocabulary: VOCABULARY,
  Rules: RULES,
  Operators: OPERATORS,
  Values: VALUES,
  "Logic names": LOGIC_NAMES,
  "Built-in functions": BUILTINS,
}).flatMap(([group, entries]) => entries.map((entry) => ({ ...entry, group })));
