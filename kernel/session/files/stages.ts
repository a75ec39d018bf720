/** What the two formats of `%export` write: the stages of a run, replayed one at a time so that none is kept. */
import { format } from "../../algebra/format.js";
import type { Change } from "../../algebra/state.js";
import { type Table, locationText } from "../../algebra/table.js";
import type { Tick, Value } from "../../algebra/values.js";
import { type Draft, isAgentMove } from "../../runs/draft.js";
import { changesOf } from "../../runs/run.js";
import type { Workspace } from "../workspace.js";

export const MOST_CHARACTERS = 250_000_000;

export const STEP_FIELDS = ["by", "answers", "outcome"] as const;

/** What there is to say of a step, beyond its changes. */
export type Step = Partial<Record<(typeof STEP_FIELDS)[number], string>>;

export interface Stage {
  readonly number: number;
  /** The step into it. */
  readonly step: Step;
  readonly changes: readonly Change[];
}

export interface Recording {
  /** The terms that the user named. If there are any, there are no tables. */
  readonly terms: readonly { readonly text: string; readonly value: () => Value }[];
  readonly dynamic: readonly Table[];
  readonly static: readonly Table[];
  /** Brings the tables and terms to each stage in turn. */
  stages(): Iterable<Stage>;
  readonly tick: Tick;
}

/** Never cut: a text that `format` would cut is over the limit of the whole file. */
export const whole = (value: Value): string => format(value, MOST_CHARACTERS);

/** To be used within an excursion. */
export function* stagesOf({ run, stepper }: Workspace, from: number, to: number): Iterable<Stage> {
  let stage: Stage = { number: 0, step: {}, changes: [] };
  const after = (draft: Draft): void => {
    const answers = stepper.oracles.all.map(
      (answer) => `${locationText(answer, MOST_CHARACTERS)} = ${whole(answer.value)}`,
    );
    stage = { number: run.stage, step: stepOf(draft, answers), changes: changesOf(draft) };
  };
  run.travel(Math.max(0, from - 1));
  for (let number = from; number <= to; number++) {
    run.replay(number, { after });
    yield stage;
  }
}

function stepOf({ moves, outcome }: Draft, answers: readonly string[]): Step {
  const step: Step = {};
  const agents = moves.filter(isAgentMove).map(({ agent }) => whole(agent));
  if (moves.length > 0 && !moves[0].routine.unit) step.by = "environment";
  else if (agents.length > 0) step.by = agents.join(", ");
  if (answers.length > 0) step.answers = answers.join(", ");
  if (outcome !== "consistent") step.outcome = outcome === "clash" ? "clash" : "failed choose";
  return step;
}
