/**
 * A run (§3.3, §6.4): its stages so far, and the one that the state is at. It remembers the plan of each stretch of
 * steps and some checkpoints, and gets any stage back by replay.
 */
import type { Change } from "../algebra/state.js";
import { equal } from "../algebra/values.js";
import { type Checkpoint, Checkpoints } from "./checkpoints.js";
import { Draft, type Plan, isAgentMove } from "./draft.js";
import { type RushOptions, canRush, rush } from "./fast-loop.js";
import type { Answer } from "./oracles.js";
import type { Origin } from "./origin.js";
import type { Stepper } from "./stepper.js";

/** Fewer steps than this are not worth compiling direct code for, unless the state has more locations than that. */
const RUSH_FROM = { steps: 16, locations: 1000 };

/** Any amount would do, since a replay takes no checkpoints. */
const REPLAY_WORK = 1 << 20;

export interface Replay {
  /** Each step, before it is fired; `run.stage` is the stage that it starts from. */
  readonly before?: (draft: Draft, plan: Plan) => void;
  /** Each step, after it is fired. */
  readonly after?: (draft: Draft, plan: Plan) => void;
}

export class Run {
  /** The last stage that exists. It is beyond `stage` after going back. */
  last = 0;
  private readonly stretches: { readonly from: number; readonly plan: Plan }[] = [];
  private checkpoints = new Checkpoints();
  /** The step into stage `firedInto`. */
  private fired = new Draft(() => this.stepper.runtime.tick());
  private firedInto = -1;

  /** How stage 0 was made, if its choices or answers could have made another. */
  origin: Origin | undefined = undefined;

  constructor(readonly stepper: Stepper) {
    this.startHere();
  }

  /** The stepper's state becomes stage 0, and the only one. */
  startHere(): void {
    const { runtime, candidates, oracles } = this.stepper;
    runtime.stage = 0;
    candidates.turn = undefined;
    oracles.truncate(0);
    this.last = 0;
    this.firedInto = -1;
    this.stretches.length = 0;
    this.checkpoints = new Checkpoints();
    this.addCheckpoint();
  }

  /** Drops the run for one whose stage 0 is what `make` leaves in the state. If that fails, the run stays. */
  startAs(make: () => void): void {
    const { state } = this.stepper;
    state.load(
      this.excursion(() => {
        make();
        return state.save();
      }),
    );
    this.startHere();
  }

  get stage(): number {
    return this.stepper.runtime.stage;
  }

  /** Each stretch of steps up to stage `to` that one plan made. */
  plans(to = this.stage): { from: number; to: number; plan: Plan }[] {
    const { stretches } = this;
    return stretches
      .map(({ from, plan }, index) => ({ from, plan, to: Math.min(to, stretches.at(index + 1)?.from ?? to) }))
      .filter((stretch) => stretch.from < stretch.to);
  }

  /** The plan of the step from `stage`, if that step exists. */
  planAt(stage: number): Plan | undefined {
    return stage < this.last ? this.stretches.findLast(({ from }) => from <= stage)?.plan : undefined;
  }

  /** The answers of the step from `stage` that its settings would not give again: logged ones, or a search's. */
  answersAt(stage: number): readonly Answer[] | undefined {
    const mover = this.planAt(stage)?.mover;
    const logged = this.stepper.oracles.logged(stage);
    return mover?.kind === "script" ? [...mover.answers, ...(logged ?? [])] : logged;
  }

  /** Fires the stepper's draft, which `plan` gave, as a new stage. Later stages are dropped. True if the state changed. */
  commit(plan: Plan): boolean {
    const { stepper, stage, stretches } = this;
    const changed = stepper.fire();
    if (stage < this.last) {
      while ((stretches.at(-1)?.from ?? -1) >= stage) stretches.pop();
      this.checkpoints.dropAfter(stage);
      stepper.oracles.truncate(stage);
    }
    if (stretches.at(-1)?.plan !== plan) stretches.push({ from: stage, plan });
    stepper.oracles.commit(stage);
    this.last = this.arrive();
    this.keepUp();
    return changed;
  }

  /** At the last stage, makes as many steps towards `target` as direct code can. */
  rush(plan: Plan, target: number, { stops, idle }: RushOptions): void {
    const { stepper, stretches, stage } = this;
    if (stage < this.last || stepper.oracles.isCarrying || !this.mayRush(plan, target)) return;
    let stopped = false;
    const test = stops && ((): boolean => (stopped = stops()));
    try {
      while (this.stage < target && rush(stepper, plan, target, this.checkpoints.due, { stops: test, idle })) {
        this.keepUp();
        if (stopped) break;
      }
    } finally {
      this.last = this.stage;
      stepper.runtime.buffer.release();
      if (this.stage > stage) {
        if (stretches.at(-1)?.plan !== plan) stretches.push({ from: stage, plan });
        stepper.oracles.forgetTyped();
      }
    }
  }

  private mayRush(plan: Plan, target: number): boolean {
    const isLarge = this.stepper.state.tally.locations > RUSH_FROM.locations;
    return target - this.stage >= (isLarge ? 1 : RUSH_FROM.steps) && canRush(plan);
  }

  /** Moves to an existing stage. If that is interrupted, the run stays where it was. */
  goto(stage: number): void {
    if (stage === this.stage) return;
    const here = this.checkpoint();
    try {
      this.uncounted(() => this.stepInto(stage));
    } catch (error) {
      this.restore(here);
      throw error;
    }
  }

  /** Runs `visit`, which may use `travel` and `replay` or change the state, and then comes back to this stage. */
  excursion<T>(visit: () => T): T {
    const here = this.checkpoint();
    const fired = this.fired;
    const firedInto = this.firedInto;

    this.fired = new Draft();
    this.firedInto = -1;
    try {
      return this.uncounted(visit);
    } finally {
      this.restore(here);
      this.fired = fired;
      this.firedInto = firedInto;
    }
  }

  /** Within an excursion, moves to an existing stage. `afresh` distrusts the present state. */
  travel(stage: number, afresh = false): void {
    const checkpoint = this.checkpoints.before(stage);
    if (afresh || this.stage > stage || this.stage < checkpoint.stage) this.restore(checkpoint);
    this.replay(stage);
  }

  /** Within an excursion, makes the recorded steps from here to stage `to` again. */
  replay(to: number, { before, after }: Replay = {}): void {
    const { stepper, stretches } = this;
    let index = stretches.findLastIndex(({ from }) => from <= this.stage);
    while (this.stage < to) {
      if (stretches.at(index + 1)?.from === this.stage) index++;
      const { plan } = stretches[index];
      const end = Math.min(to, stretches.at(index + 1)?.from ?? to);
      const quick = !before && !after && this.mayRush(plan, end);
      if (quick && rush(stepper, plan, end, stepper.runtime.work + REPLAY_WORK, { idle: () => undefined })) continue;
      stepper.runtime.tick();
      const draft = stepper.next(plan, stepper.oracles.logged(this.stage));
      before?.(draft, plan);
      stepper.fire();
      this.arrive();
      after?.(draft, plan);
    }
    stepper.runtime.buffer.release();
  }

  /** The latest stage before `stage` that needs no replay. */
  checkpointBefore(stage: number): number {
    return this.checkpoints.before(stage - 1).stage;
  }

  /** What the step into this stage changed. */
  lastChanges(): Change[] {
    const { stage } = this;
    if (stage === 0) return [];
    if (this.firedInto !== stage) {
      this.fired = this.excursion(() => {
        this.stepInto(stage);
        return this.fired;
      });
      this.firedInto = stage;
    }
    return changesOf(this.fired);
  }

  /** Like `travel`, with the last step left to the stepper, which remembers what it changed. */
  private stepInto(stage: number): void {
    this.travel(Math.max(0, stage - 1));
    this.replay(stage, { after: () => undefined });
  }

  /** Counts the step that was just fired. */
  private arrive(): number {
    const { stepper } = this;
    const { draft, runtime } = stepper;
    const move = draft.moves.at(-1);
    if (move !== undefined && isAgentMove(move)) stepper.candidates.turn = move.agent;
    runtime.work += 4 + draft.updates.size;
    stepper.draft = this.fired;
    this.fired = draft;
    return (this.firedInto = ++runtime.stage);
  }

  /** Does work whose copies of tables are no part of what the checkpoints cost. */
  private uncounted<T>(work: () => T): T {
    const { tally } = this.stepper.state;
    const { copied, kept } = tally;
    try {
      return work();
    } finally {
      Object.assign(tally, { copied, kept });
    }
  }

  private keepUp(): void {
    const { runtime, state } = this.stepper;
    if (runtime.work >= this.checkpoints.due && this.checkpoints.wanted(runtime.work, state.tally))
      this.addCheckpoint();
  }

  private addCheckpoint(): void {
    const { runtime, state } = this.stepper;
    const before = { ...state.tally };
    this.checkpoints.add(this.checkpoint(), runtime.work, before);
  }

  private checkpoint(): Checkpoint {
    const { state, candidates } = this.stepper;
    return { stage: this.stage, snapshot: state.save(), turn: candidates.turn };
  }

  private restore({ stage, snapshot, turn }: Checkpoint): void {
    const { state, runtime, candidates } = this.stepper;
    state.load(snapshot);
    this.stepper.halfFired = undefined;
    runtime.stage = stage;
    candidates.turn = turn;
    this.firedInto = -1;
  }
}

/** What a draft changed when it was fired. */
export function changesOf({ outcome, updates }: Draft): Change[] {
  if (outcome !== "consistent") return [];
  return updates
    .list()
    .filter(({ old, value }) => !equal(old, value))
    .map(({ table, first, rest, old, value }) => ({ table, first, rest, before: old, after: value }));
}
