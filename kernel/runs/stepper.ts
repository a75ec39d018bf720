/** Works out steps (§3.3, §6.4) by a plan: the one that the seed gives, or every possible one. It keeps no history. */
import { Fault } from "../../grammar/problem.js";
import { format } from "../algebra/format.js";
import { LIMITS, TooManyToVisit, overLimit } from "../algebra/limits.js";
import { State } from "../algebra/state.js";
import { UpdateSet } from "../algebra/update-set.js";
import { ListedSet, type Value } from "../algebra/values.js";
import type { Choices, Chooser } from "../rules/chooser.js";
import type { CompiledRule } from "../rules/compile/index.js";
import { Enumerator } from "../rules/enumerator.js";
import { Runtime } from "../rules/runtime.js";
import { Survey } from "../rules/survey.js";
import { Trace } from "../rules/trace.js";
import type { Supervisor } from "../rules/value-runtime.js";
import { Draft, type Move, type Plan, type Resolution, type Script, type Settings } from "./draft.js";
import { type Answer, type AskUser, Oracles, type Picker } from "./oracles.js";
import type { Programs, Routine } from "./programs.js";
import { Random } from "./random.js";
import { retrace } from "./retrace.js";
import { Candidates } from "./schedulers.js";

/** An agent whose move changed nothing tries this many more random choices, then looks through this many in order. */
export const RETRIES = 8;
export const MOST_ALTERNATIVES = 100_000;

export class Stepper {
  readonly state = new State();
  readonly runtime: Runtime;
  readonly oracles: Oracles;
  readonly random = new Random(0, () => this.runtime.tick());
  readonly candidates = new Candidates();
  draft = new Draft(() => this.runtime.tick());
  /** The part of a step that was fired before an interrupt. Undoing it can take as long, so it waits for `mend`. */
  halfFired: UpdateSet | undefined = undefined;
  /** While it is set, moves are made by the traced code that it gives. */
  tracing: ((routine: Routine) => CompiledRule) | undefined = undefined;

  constructor(supervisor: Supervisor, askUser: AskUser) {
    this.oracles = new Oracles(() => this.runtime, askUser);
    this.runtime = new Runtime(this.state, supervisor, this.random, this.oracles);
  }

  /** Makes ready to evaluate at the present stage. */
  begin(settings: Settings, given?: readonly Answer[], picker?: Picker): Draft {
    const { runtime, draft } = this;
    draft.clear();
    runtime.updates = draft.updates;
    runtime.calls = 0;
    runtime.isVoid = false;
    runtime.chooser = this.random.start(settings.seed, runtime.stage);
    this.oracles.begin(settings, given, picker);
    return draft;
  }

  /** The step that the plan gives at the present stage. `given` are the answers, if the step was made before. */
  next({ programs, settings, mover }: Plan, given?: readonly Answer[]): Draft {
    const draft = this.begin(settings, mover.kind === "script" ? [...mover.answers, ...(given ?? [])] : given);
    const { random } = this;
    if (mover.kind === "environment") this.move(undefined, mover.routine, random);
    else if (mover.kind === "script")
      mover.moves.every(({ agent, routine, choices }) => this.move(agent, routine, choices.repeat(0)));
    else if (mover.kind === "agents") this.named(programs, mover.agents);
    else if (programs.program) this.move(undefined, programs.program, random);
    else if (settings.schedule === "all") this.together(programs, random);
    else this.schedule(programs, settings);
    this.settle(settings, mover.kind === "script" ? mover.resolutions.repeat(0) : random);
    return draft;
  }

  /**
   * Visits every step that the program or some agent could make, through all choices and possible answers, until
   * `visit` returns false. Moves of agents that are not enabled are visited only if `idle` is set.
   */
  forEach(
    { programs, settings, mover }: Plan,
    visit: (draft: Draft) => boolean | void,
    options: ForEachOptions = {},
  ): boolean {
    const enumerator = options.enumerator ?? new Enumerator();
    const picker: Picker | undefined = options.live ? undefined : (range) => enumerator.answer(range);
    const single = mover.kind === "environment" ? mover.routine : programs.program;
    const whole = single !== undefined || (settings.schedule === "all" && !options.agents);
    const agents = whole ? [options.agents?.at(0)] : (options.agents ?? programs.mod?.rows.members() ?? []);
    for (const agent of agents) {
      const routine = whole ? single : programs.moduleOf(agent);
      if (!whole && routine === undefined) continue;
      do {
        const draft = this.begin(settings, undefined, picker);
        this.runtime.tick();
        if (routine === undefined) this.together(programs, enumerator);
        else if (whole) this.move(agent, routine, enumerator);
        else if (!this.isActive(programs, agent)) continue;
        else if (options.idle) this.move(agent, routine, enumerator);
        else if (!this.attempt(agent, routine, enumerator) && enumerator.position === 0) continue;
        if (this.runtime.isVoid) continue;
        this.settle(settings, enumerator);
        draft.resolver = enumerator;
        if (visit(draft) === false) return false;
      } while (enumerator.advance());
    }
    return true;
  }

  /** Whether some choices and possible answers make the agent's move change the state or clash. The draft stays as it is. */
  isEnabled(plan: Plan, agent: Value): boolean {
    const { runtime, draft } = this;
    const { updates, chooser, oracle, self, calls } = runtime;
    runtime.oracle = this.oracles;
    const isIdle = (move: Draft): boolean => !move.changes && move.outcome !== "clash";
    this.draft = new Draft(runtime.tick);
    try {
      return (
        plan.programs.mod !== undefined && !this.oracles.aside(() => this.forEach(plan, isIdle, { agents: [agent] }))
      );
    } finally {
      this.draft = draft;
      Object.assign(runtime, { updates, chooser, oracle, self, calls });
    }
  }

  /** The draft being visited by `forEach`, as a plan's mover. */
  script({ moves, resolvedFrom, resolver }: Draft): Script {
    return {
      kind: "script",
      moves: moves.map(({ agent, routine, choices, position }) => ({
        agent,
        routine,
        choices: choices.repeat(position),
      })),
      answers: this.oracles.all,
      resolutions: (resolver ?? moves[0].choices).repeat(resolvedFrom),
    };
  }

  /** Evaluates a move of the present draft again, in traced code. The draft stays as it is. */
  trace(move: Omit<Move, "from" | "to" | "decisions">): Trace {
    return retrace(this, move, new Trace());
  }

  /** Fires the draft, and tells whether the state changed. A step that changes nothing uses up no elements. */
  fire(): boolean {
    const { state } = this;
    const { updates, outcome } = this.draft;
    try {
      if (outcome !== "consistent" || !updates.fire(this.runtime.tick)) return false;
    } catch (error) {
      this.halfFired = updates;
      this.draft = new Draft(this.runtime.tick);
      if (!(error instanceof Fault && error.code === "Interrupted")) this.mend();
      throw error;
    }
    if (state.tally.locations > LIMITS.locations) {
      updates.undo();
      throw overLimit("A state can have at most # locations with a value", LIMITS.locations, "The step was not made.");
    }
    state.imported += updates.imported;
    return true;
  }

  /** Makes the state a whole stage again. It comes before anything looks at the state after an interrupt. */
  mend(): void {
    this.halfFired?.undo();
    this.halfFired = undefined;
  }

  /** Decides the draft's outcome. Under local nondeterminism, each clashing location gets one of its values. */
  settle({ clash }: Settings, chooser: Chooser & { position?: number }): void {
    const { draft, runtime } = this;
    draft.resolvedFrom = chooser.position ?? 0;
    if (draft.failed) draft.outcome = "failed";
    else if (draft.updates.isConsistent(runtime.tick)) return;
    else if (clash !== "choose") draft.outcome = "clash";
    else {
      draft.resolutions = draft.updates.clashes(runtime.tick).map((updates): Resolution => {
        const candidates = updates.map((update) => ({ update, value: update.value }));
        const { table, first, rest } = updates[0];
        const chosen = chooser.choose(ListedSet.of(candidates.map(({ value }) => value)), updates[0]);
        for (const update of updates) Object.assign(update, { value: chosen, clashing: false });
        return { table, first, rest, chosen, candidates };
      });
    }
  }

  /**
   * False only if no choices make the move change anything. With `settings`, the same for all possible answers, which
   * spoils the draft; without, it gets the answers of the present step.
   */
  mayChange(programs: Programs | undefined, agent: Value, routine: Routine, settings?: Settings): boolean {
    const { runtime, oracles } = this;
    const { updates, chooser, oracle } = runtime;
    const survey = new Survey(runtime);
    runtime.updates = new UpdateSet();
    runtime.chooser = survey;
    runtime.survey = survey;
    runtime.calls = 0;
    if (settings) {
      const picker: Picker = (options, location) => survey.answer(options, location);
      runtime.oracle = {
        answer: (symbol, args) => {
          oracles.begin(settings, undefined, picker);
          return oracles.answer(symbol, args);
        },
      };
    }
    try {
      do {
        runtime.self = agent;
        if (!programs || this.isActive(programs, agent)) routine.survey();
      } while (survey.again(0));
      return survey.possible;
    } catch (error) {
      if (error instanceof Fault && error.code !== "Interrupted") return true;
      throw error;
    } finally {
      runtime.updates = updates;
      runtime.chooser = chooser;
      runtime.oracle = oracle;
    }
  }

  isActive({ activity }: Programs, agent: Value): boolean {
    if (activity === undefined) return true;
    this.runtime.self = agent;
    return (this.tracing ? activity.traced : activity.holds)(agent) === true;
  }

  private codeOf(routine: Routine): CompiledRule {
    return this.tracing === undefined ? routine.plain : this.tracing(routine);
  }

  /** Adds a move to the draft. False if its `choose` failed. */
  private move(agent: Value, routine: Routine, choices: Choices): boolean {
    const { runtime, draft } = this;
    const { size, imported } = draft.updates;
    const { position } = choices;
    runtime.self = agent;
    runtime.chooser = choices;
    runtime.calls = 0;
    if (!this.codeOf(routine)()) draft.failed = runtime.failed;
    const decisions = choices.position - position;
    draft.add({ agent, routine, from: size, to: draft.updates.size, imported, choices, position, decisions });
    return draft.failed === undefined;
  }

  /** Adds a move only if it is enabled: if it changes the state or clashes. Else `idle` gets it, unless it failed. */
  private attempt(agent: Value, routine: Routine, choices: Choices, idle?: Script["moves"][number][]): boolean {
    const { runtime, draft } = this;
    const { updates } = draft;
    const { size, imported } = updates;
    const prints = updates.prints.length;
    const { position } = choices;
    runtime.self = agent;
    runtime.chooser = choices;
    runtime.calls = 0;
    const isWhole = this.codeOf(routine)();
    if (isWhole && updates.matters(size)) {
      const decisions = choices.position - position;
      draft.add({ agent, routine, from: size, to: updates.size, imported, choices, position, decisions });
      return true;
    }
    if (idle && isWhole && (updates.size > size || updates.prints.length > prints))
      idle.push({ agent, routine, choices: choices.repeat(position) });
    updates.truncate(size);
    updates.imported = imported;
    if (updates.prints.length > prints) updates.prints.length = prints;
    return false;
  }

  private named(programs: Programs, agents: readonly Value[]): void {
    const routines = agents.map((agent) => this.requireAgent(programs, agent));
    agents.every((agent, index) => this.move(agent, routines[index], this.random));
  }

  requireAgent(programs: Programs, agent: Value): Routine {
    const routine = programs.moduleOf(agent);
    if (routine && this.isActive(programs, agent)) return routine;
    const name = format(agent);
    if (routine)
      throw new Fault(
        "RunError",
        `The agent ${name} is not active`,
        undefined,
        `It can move only while Active(${name}) holds.`,
      );
    throw notAnAgent(programs, agent);
  }

  /** The union of all the active agents' update sets (§6.4). Moves that change nothing are listed only if they count. */
  private together(programs: Programs, choices: Choices): void {
    const { draft, runtime } = this;
    const { updates } = draft;
    const idle: Script["moves"][number][] = [];
    for (const agent of programs.mod?.rows.members() ?? []) {
      const routine = programs.moduleOf(agent);
      runtime.tick();
      if (routine && this.isActive(programs, agent)) this.attempt(agent, routine, choices, idle);
      if (runtime.isVoid) return;
    }
    if (idle.length === 0) return;
    const { size, imported } = updates;
    const { length } = draft.moves;
    const prints = updates.prints.length;
    for (const move of idle) this.move(move.agent, move.routine, move.choices);
    if (!updates.isConsistent(runtime.tick) || (length > 0 && updates.prints.length > prints)) return;
    draft.moves = draft.moves.slice(0, length);
    updates.truncate(size);
    updates.imported = imported;
    updates.prints.length = prints;
  }

  private schedule(programs: Programs, { schedule }: Settings): void {
    const { candidates, random } = this;
    if (!programs.mod) return;
    const agents = programs.mod.rows;
    for (candidates.start(agents, schedule === "roundrobin"); candidates.remaining > 0;) {
      const agent = agents.at(candidates.next(random));
      const routine = programs.moduleOf(agent);
      this.runtime.tick();
      if (routine === undefined || !this.isActive(programs, agent)) continue;
      const { position } = random;
      if (this.attempt(agent, routine, random) || (random.position > position && this.insist(agent, routine))) return;
    }
  }

  /** Looks for other choices with which an agent's move is enabled. */
  private insist(agent: Value, routine: Routine): boolean {
    const { draft, random, runtime } = this;
    const { unsure } = draft;
    const sample = (times: number): boolean => {
      for (; times > 0; times--, runtime.tick()) if (this.attempt(agent, routine, random)) return true;
      return false;
    };
    if (sample(RETRIES)) return true;
    if (!this.mayChange(undefined, agent, routine)) return false;
    const enumerator = new Enumerator();
    let enabled = 0;
    let tried = 0;
    let picked: Choices | undefined;
    try {
      do {
        runtime.tick();
        if (this.attempt(agent, routine, enumerator) && random.below(++enabled) === 0) picked = enumerator.repeat(0);
        draft.clear();
      } while (enumerator.advance() && ++tried < MOST_ALTERNATIVES);
    } catch (error) {
      if (!(error instanceof TooManyToVisit)) throw error;
      draft.clear();
      tried = MOST_ALTERNATIVES;
    }
    runtime.isVoid = false;
    draft.unsure = unsure || tried === MOST_ALTERNATIVES;
    return picked === undefined
      ? tried === MOST_ALTERNATIVES && sample(MOST_ALTERNATIVES)
      : this.attempt(agent, routine, picked);
  }
}

export interface ForEachOptions {
  /** Only these agents, each alone. */
  readonly agents?: readonly Value[];
  readonly idle?: boolean;
  readonly enumerator?: Enumerator;
  /** Take the oracles' actual answers instead of all possible ones. */
  readonly live?: boolean;
}

export function notAnAgent(programs: Programs, candidate: Value): Fault {
  const agents = programs.agents();
  const list = `The agents are ${agents
    .slice(0, 8)
    .map((agent) => format(agent, 40))
    .join(", ")}${agents.length > 8 ? ", …" : ""}.`;
  const none = programs.mod
    ? "An element a is an agent while Mod(a) is the name of a module."
    : "Only a model with modules has agents.";
  return new Fault("RunError", `${format(candidate)} is not an agent`, undefined, agents.length > 0 ? list : none);
}
