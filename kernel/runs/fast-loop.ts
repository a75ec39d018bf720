/**
 * The inner loop of a long run, in direct code. It makes exactly the steps that the stepper would, for as long as each
 * is one move that changes the state, and stops before any other.
 */
import { LIMITS } from "../algebra/limits.js";
import { CHANGED, type DirectRule, type Pace, UNCHANGED } from "../rules/compile/direct-result.js";
import type { Runtime } from "../rules/runtime.js";
import { Crew } from "./crew.js";
import type { Plan } from "./draft.js";
import { QuickOracle, isQuick } from "./quick-oracle.js";
import type { Random } from "./random.js";
import type { Stepper } from "./stepper.js";

const BATCH = 4096;
/** Direct code looks at the limit on locations only if it has a loop, and otherwise has no more updates than this. */
const MOST_UNCOUNTED = 64;

export interface RushOptions {
  /** Evaluated at each new stage. */
  readonly stops?: () => boolean;
  /** If it is given, a program's steps that change nothing are made too, and it hears of each. */
  readonly idle?: () => void;
}

export function canRush({ programs, settings, mover }: Plan): boolean {
  if (mover.kind !== "scheduled" || (programs.program === undefined && settings.schedule === "all")) return false;
  return programs.asked.every(({ name }) => isQuick(settings.oracles.get(name)));
}

/**
 * Steps towards stage `target`, and stops early after a batch, when the work reaches `due`, or when `stops` holds at a
 * new stage. Returns false if it stopped before a step that is the stepper's to make.
 */
export function rush(
  stepper: Stepper,
  plan: Plan,
  target: number,
  due: number,
  { stops, idle }: RushOptions = {},
): boolean {
  const { runtime, state, oracles } = stepper;
  const { programs, settings } = plan;
  runtime.tick();
  if (state.tally.locations + BATCH * MOST_UNCOUNTED > LIMITS.locations) return false;
  const end = Math.min(target, runtime.stage + BATCH);
  const crew = programs.program ? undefined : new Crew(stepper, plan);
  const steps: DirectRule = programs.program?.direct ?? ((pace) => (crew as Crew).steps(pace));
  const pace = new Batch(runtime, stepper.random, end, due, stops);
  stepper.begin(settings);
  if (programs.asked.length > 0) runtime.oracle = new QuickOracle(programs.asked, settings, oracles, runtime);
  try {
    for (let result = steps(pace); result !== CHANGED; result = steps(pace)) {
      if (result !== UNCHANGED || idle === undefined) return false;
      idle();
      if (!pace.next()) break;
    }
    return true;
  } finally {
    runtime.oracle = oracles;
  }
}

class Batch implements Pace {
  constructor(
    private readonly runtime: Runtime,
    private readonly random: Random,
    private readonly end: number,
    private readonly due: number,
    private readonly stops: (() => boolean) | undefined,
  ) {}

  next(): boolean {
    const { runtime, stops } = this;
    const stage = ++runtime.stage;
    if ((stops !== undefined && stops()) || stage >= this.end || runtime.work >= this.due) return false;
    if (--runtime.fuel < 0) runtime.poll();
    this.random.moveTo(stage);
    return true;
  }
}
