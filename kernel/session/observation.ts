/** Traces many steps, of the run or of an exploration, for `%coverage` and `%review`. */
import type { Snapshot } from "../algebra/state.js";
import type { Trace } from "../rules/trace.js";
import type { Node } from "../rules/tree.js";
import type { Draft, Move, Plan } from "../runs/draft.js";
import { type Ending, Search } from "../runs/explore/search.js";
import { Space } from "../runs/explore/space.js";
import type { Workspace } from "./workspace.js";

/** Enough of an exploration to make it again. */
export interface Exploration {
  readonly start: Snapshot;
  readonly plan: Plan;
  readonly observers: readonly Node[];
  readonly states: number;
  readonly expanded: number;
}

export interface Observed {
  readonly draft: Draft;
  readonly plan: Plan;
  /** The stage, or the number of the state, that the step starts from. */
  readonly from: number;
  readonly moves: readonly { readonly move: Move; readonly trace: Trace }[];
}

function observed({ stepper }: Workspace, draft: Draft, plan: Plan, from: number): Observed {
  return { draft, plan, from, moves: draft.moves.map((move) => ({ move, trace: stepper.trace(move) })) };
}

/** The steps of the run up to stage `to`, each before it is fired. */
export function observeRun(workspace: Workspace, to: number, visit: (step: Observed) => void): void {
  const { run } = workspace;
  workspace.replaying(to, () => {
    run.travel(0);
    run.replay(to, { before: (draft, plan) => visit(observed(workspace, draft, plan, run.stage)) });
  });
}

/** In an excursion: every step from each state that is met, starting with the present one. */
export function observeSearch(
  workspace: Workspace,
  { plan, observers, states }: Pick<Exploration, "plan" | "observers" | "states">,
  visit: (step: Observed) => void,
  isEnough: (expanded: number) => boolean,
): { search: Search; ending: Ending } {
  const search: Search = new Search(new Space(workspace.stepper, plan, observers), {
    states,
    bytes: workspace.watch.megabytes * 2 ** 20,
    stops: () => isEnough(search.expanded),
    observe: (draft, from) => visit(observed(workspace, draft, plan, from)),
  });
  const ending = workspace.watch.track(
    () => ({ activity: "Exploring", done: search.states, unit: "state" }),
    () => search.run(),
  );
  if (ending.why === "interrupt") throw ending.fault;
  return { search, ending };
}
