/**
 * The inner loop of a long run, in direct code. It makes exactly the steps that the stepper would, for as long as each
 * is one move that changes the state, and stops before any other.
 */
import { LIMITS } from "../algebra/limits.js";
import type { Value } from "../algebra/values.js";
import { CHANGED, type DirectResult, UNCHANGED, UNUSUAL } from "../rules/compile/direct-result.js";
import type { DirectRule } from "../rules/compile/index.js";
import type { Plan } from "./draft.js";
import type { Programs, Routine } from "./programs.js";
import { QuickOracle, isQuick } from "./quick-oracle.js";
import { RETRIES, type Stepper } from "./stepper.js";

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
  if (state.tally.locations + BATCH * MOST_UNCOUNTED > LIMITS.locations) return false;
  const end = Math.min(target, runtime.stage + BATCH);
  const step = programs.program?.direct ?? scheduled(stepper, plan);
  stepper.begin(settings);
  if (programs.asked.length > 0) runtime.oracle = new QuickOracle(programs.asked, settings, oracles, runtime);
  try {
    return repeat(stepper, step, settings.seed, end, due, stops, idle);
  } finally {
    runtime.oracle = oracles;
  }
}

/** A function of its own, so that nothing but the steps can make V8 drop its machine code. */
function repeat(
  { runtime, random }: Stepper,
  step: DirectRule,
  seed: number,
  end: number,
  due: number,
  stops?: () => boolean,
  idle?: () => void,
): boolean {
  while (runtime.stage < end) {
    if (--runtime.fuel < 0) runtime.poll();
    random.start(seed, runtime.stage);
    const result = step();
    if (result !== CHANGED) {
      if (result !== UNCHANGED || idle === undefined) return false;
      idle();
    }
    runtime.stage++;
    if ((stops !== undefined && stops()) || runtime.work >= due) break;
  }
  return true;
}

/** The agents with their modules, as they are while the table of `Mod` has one version. */
interface Crew {
  readonly version: number;
  readonly agents: readonly Value[];
  readonly code: (DirectRule | undefined)[];
}

/** With more agents than this they are not listed, since one that comes or goes would have them listed again. */
const MOST_LISTED = 256;

function scheduled(stepper: Stepper, { programs, settings }: Plan): DirectRule {
  const { runtime, candidates, random } = stepper;
  const { mod, activity } = programs;
  if (mod === undefined) return () => UNUSUAL;
  const direct = new Map(programs.routines.map((routine) => [routine, routine.direct]));
  const codeOf = (agent: Value): DirectRule | undefined => direct.get(programs.moduleOf(agent) as Routine);
  let crew: Crew = { version: -1, agents: [], code: [] };
  return () => {
    const { rows, version } = mod;
    if (crew.version !== version) {
      const agents = rows.size <= MOST_LISTED ? rows.members() : [];
      crew = { version, agents, code: agents.map(codeOf) };
    }
    for (candidates.start(rows, settings.schedule); candidates.remaining > 0; runtime.tick()) {
      const index = candidates.next(random);
      const isListed = index < crew.agents.length;
      const agent = isListed ? crew.agents[index] : rows.at(index);
      const code = isListed ? crew.code[index] : codeOf(agent);
      if (code === undefined || (activity !== undefined && !stepper.isActive(programs, agent))) continue;
      const { position } = random;
      runtime.self = agent;
      let result = code();
      if (result !== CHANGED && result !== UNUSUAL && random.position > position)
        result = insist(stepper, programs, agent, code);
      if (result === CHANGED) candidates.turn = agent;
      if (result === CHANGED || result === UNUSUAL) return result;
    }
    return UNUSUAL;
  };
}

/** As far as the stepper's `insist` goes by random tries, and by ruling a change out. */
function insist(stepper: Stepper, programs: Programs, agent: Value, code: DirectRule): DirectResult {
  for (let tries = 0; tries < RETRIES; tries++) {
    const result = code();
    if (result === CHANGED || result === UNUSUAL) return result;
  }
  return stepper.mayChange(undefined, agent, programs.moduleOf(agent) as Routine) ? UNUSUAL : UNCHANGED;
}
