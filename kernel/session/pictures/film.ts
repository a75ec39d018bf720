/** The stages that a picture shows, as the code that builds it sees them. */
import type { Content, Table } from "../../algebra/table.js";
import type { Tick, Value } from "../../algebra/values.js";

export interface Shot {
  readonly stage: number;
  /** What the picture's tables held a stage earlier. At stage 0, what they hold now. */
  readonly before: ReadonlyMap<Table, Content>;
  readonly pointers: readonly { readonly name: string; readonly value: Value; readonly changed: boolean }[];
}

export interface Film {
  /** Puts the state at each stage in turn, and calls `visit` there. A builder may play it several times. */
  play(visit: (shot: Shot) => void): void;
  /** Stages that were asked for and are not played. */
  readonly moreStages: number;
  /** The state's universes, which tell what sort of thing a value is. */
  readonly universes: readonly Table[];
  readonly tick: Tick;
}
