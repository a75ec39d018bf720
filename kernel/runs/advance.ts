/** Steps a run on, as `%step` and `%run` do, and decides when it is over. */
import { Fault } from "../../grammar/problem.js";
import { TooManyToVisit } from "../algebra/limits.js";
import type { Value } from "../algebra/values.js";
import { clashFault } from "./clash-error.js";
import type { Draft, Plan } from "./draft.js";
import type { Routine } from "./programs.js";
import type { Run } from "./run.js";
import { MOST_ALTERNATIVES, type Stepper } from "./stepper.js";

export interface Goal {
  readonly steps: number;
  /** Stop before a step that clashes, fails to choose, or shows that the state is final. */
  readonly untilStuck: boolean;
  /** Evaluated at each new stage. */
  readonly stops?: () => boolean;
  /** `stops` takes answers from an oracle, which every step then has to use up. */
  readonly asks?: boolean;
  /** Whether an oracle could still end the run at a later stage, though the state stays as it is. It spoils the draft. */
  readonly awaits?: () => boolean;
  /** Sees each step before it is fired. */
  readonly before?: (draft: Draft) => void;
}

/** Steps that fired nothing. It is filled as the run goes, so that it is right after an error too. */
export interface Tally {
  clashes: number;
  failures: number;
  idle: number;
}

const TALLIES = { clash: "clashes", failed: "failures", consistent: "idle" } as const;

/** With `stuck`, the stepper's draft is the step that was not made. */
export function advance(run: Run, plan: Plan, goal: Goal, tally: Tally): "done" | "stopped" | "stuck" {
  const { stepper } = run;
  const target = run.stage + goal.steps;
  let stopped = false;
  const stops = goal.stops && ((): boolean => (stopped = goal.stops?.() === true));
  const idle = goal.untilStuck || !plan.programs.program ? undefined : (): void => void tally.idle++;
  // While the state stays the same, so does the answer to whether it could change.
  let live = false;
  // The last step is left to the stepper, which remembers what it changed.
  const rush = (): void => (goal.asks || goal.before ? undefined : run.rush(plan, target - 1, { stops, idle }));
  rush();
  while (run.stage < target) {
    if (stopped) break;
    stepper.runtime.tick();
    let draft = stepper.next(plan);
    if (draft.outcome === "clash" && plan.settings.clash === "error")
      throw clashFault(draft, stepper.runtime.tick, "step");
    if (goal.untilStuck && !draft.changes) {
      if (draft.outcome === "clash") return "stuck";
      const mayBeOtherwise = isOpen(stepper, plan, draft);
      if (!mayBeOtherwise && !goal.awaits) return "stuck";
      live ||= mayBeOtherwise && couldChange(stepper, plan, draft.outcome === "failed");
      const goesOn = (live && mayBeOtherwise) || goal.awaits?.() === true;
      draft = stepper.next(plan);
      if (!goesOn) return "stuck";
    }
    goal.before?.(draft);
    const changed = run.commit(plan);
    if (draft.outcome === "consistent")
      for (const values of draft.updates.prints) stepper.runtime.supervisor.print(values);
    if (changed) live = false;
    else tally[TALLIES[draft.outcome]]++;
    if (stops?.() !== true && (changed || idle)) rush();
  }
  return stopped ? "stopped" : "done";
}

/** Whether the draft might have come out otherwise. A scheduler has already tried each agent's other choices. */
function isOpen({ oracles, random }: Stepper, { programs, settings }: Plan, draft: Draft): boolean {
  const chose = (programs.program !== undefined || settings.schedule === "all") && random.position > 0;
  const asked = oracles.answers.some(({ source }) => source.kind !== "term" || source.timed);
  return chose || draft.unsure || draft.resolutions.length > 0 || (asked && draft.outcome !== "failed");
}

/** Whether some other choice, or answer, changes the state or clashes. Where it cannot tell, it says yes. */
function couldChange(stepper: Stepper, plan: Plan, sameAnswers: boolean): boolean {
  const { programs, settings } = plan;
  const may = (agent: Value, routine: Routine | undefined): boolean =>
    routine !== undefined && stepper.mayChange(programs, agent, routine, sameAnswers ? undefined : settings);
  if (!may(undefined, programs.program) && !programs.agents().some((agent) => may(agent, programs.moduleOf(agent))))
    return false;
  let tried = 0;
  const isIdle = (draft: Draft): boolean => !draft.changes && draft.outcome !== "clash" && ++tried < MOST_ALTERNATIVES;
  try {
    return !stepper.forEach(plan, isIdle, { live: sameAnswers });
  } catch (error) {
    if (error instanceof TooManyToVisit || (error instanceof Fault && error.code === "RunError")) return true;
    throw error;
  }
}
