/** The sequential schedulers' part of the fast loop: finds each step's agent as the stepper would, in direct code. */
import type { Table } from "../algebra/table.js";
import type { Value } from "../algebra/values.js";
import {
  CHANGED,
  type DirectResult,
  type DirectRule,
  type Pace,
  UNCHANGED,
  UNUSUAL,
} from "../rules/compile/direct-result.js";
import type { Plan } from "./draft.js";
import type { Programs, Routine } from "./programs.js";
import { RETRIES, type Stepper } from "./stepper.js";

/** With more agents than this they are not listed, since one that comes or goes would have them listed again. */
const MOST_LISTED = 256;

export class Crew {
  private readonly programs: Programs;
  private readonly isInTurn: boolean;
  private readonly direct: ReadonlyMap<Routine | undefined, DirectRule>;
  /** The agents and their code, as they are while the table of `Mod` has this version. */
  private version = -1;
  private agents: readonly Value[] = [];
  private code: (DirectRule | undefined)[] = [];

  constructor(
    private readonly stepper: Stepper,
    { programs, settings }: Plan,
  ) {
    this.programs = programs;
    this.isInTurn = settings.schedule === "roundrobin";
    this.direct = new Map(programs.routines.map((routine) => [routine, routine.direct]));
  }

  /** As a `DirectRule`. A stage at which no agent is enabled is unusual. */
  steps(pace: Pace | undefined): DirectResult {
    do if (!this.step()) return UNUSUAL;
    while (pace?.next());
    return CHANGED;
  }

  private step(): boolean {
    const { stepper, programs } = this;
    const { runtime, candidates, random } = stepper;
    const { mod, activity } = programs;
    if (mod === undefined) return false;
    if (this.version !== mod.version) this.list(mod);
    const { agents } = this;
    for (candidates.start(mod.rows, this.isInTurn); candidates.remaining > 0;) {
      const index = candidates.next(random);
      const isListed = index < agents.length;
      const agent = isListed ? agents[index] : mod.rows.at(index);
      const code = isListed ? this.code[index] : this.codeOf(agent);
      if (--runtime.fuel < 0) runtime.poll();
      if (code === undefined || (activity !== undefined && !stepper.isActive(programs, agent))) continue;
      const { position } = random;
      runtime.self = agent;
      let result = code(undefined);
      if (random.position > position && result !== CHANGED && result !== UNUSUAL) result = this.insist(agent, code);
      if (result === UNUSUAL) return false;
      if (result !== CHANGED) continue;
      candidates.turn = agent;
      return true;
    }
    return false;
  }

  private list({ version, rows }: Table): void {
    this.version = version;
    this.agents = rows.size <= MOST_LISTED ? rows.members() : [];
    this.code = this.agents.map((agent) => this.codeOf(agent));
  }

  private codeOf(agent: Value): DirectRule | undefined {
    return this.direct.get(this.programs.moduleOf(agent));
  }

  /** As far as the stepper's `insist` goes by random tries, and by ruling a change out. */
  private insist(agent: Value, code: DirectRule): DirectResult {
    for (let tries = 0; tries < RETRIES; tries++) {
      const result = code();
      if (result === CHANGED || result === UNUSUAL) return result;
    }
    return this.stepper.mayChange(undefined, agent, this.programs.moduleOf(agent) as Routine) ? UNUSUAL : UNCHANGED;
  }
}
