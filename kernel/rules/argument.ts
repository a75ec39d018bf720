/** An argument of a named rule or an abbreviation, evaluated when and if it is needed. */
import type { PathStep } from "../algebra/partial-updates.js";
import type { Location } from "../algebra/table.js";
import type { Value } from "../algebra/values.js";
import type { Evaluation } from "./evaluation.js";

/** What an update is of: a part of a location, or with no `path`, the members of a relation. */
export interface Subject extends Location {
  readonly path: readonly PathStep[] | undefined;
}

const NEVER = -1;
const ALWAYS = -2;

export class Argument {
  /** When `known` is its value. */
  private era = NEVER;
  private known: Value = undefined;

  constructor(
    private readonly runtime: Evaluation,
    /** It reads nothing that a step can change. */
    readonly isSteady: boolean,
    private readonly evaluate: () => Value,
    /** Only an argument that is updated has this. */
    readonly locate: () => Subject,
  ) {}

  value(): Value {
    if (this.era === ALWAYS || this.era === this.runtime.era) return this.known;
    this.known = this.evaluate();
    this.era = this.isSteady ? ALWAYS : this.runtime.era;
    return this.known;
  }
}
