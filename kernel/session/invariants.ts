/** The model's invariants, compiled, and the error that a violation is. */
import { Fault, grouped } from "../../grammar/problem.js";
import type { Unit } from "../rules/check/declarations.js";
import { factsOf } from "../rules/check/facts.js";
import type { Term } from "../rules/tree.js";
import { partsOf } from "./views/parts.js";
import type { Workspace } from "./workspace.js";

export interface Invariant {
  readonly name: string;
  readonly guard: Term;
  readonly holds: () => unknown;
}

export function invariantOf(workspace: Workspace, { title, guard }: Unit): Invariant[] {
  if (!guard || factsOf(guard).broken) return [];
  return [{ name: title.replace(/^invariant /, ""), guard, holds: workspace.observer(guard, { guard: true }) }];
}

export function invariantsOf(workspace: Workspace): readonly Invariant[] {
  const make = (): Invariant[] =>
    workspace.model.list("invariant").flatMap((unit) => (unit.fault ? [] : invariantOf(workspace, unit)));
  return workspace.cached("invariants", make, workspace.preferences);
}

export function firstViolated(invariants: readonly Invariant[]): Invariant | undefined {
  for (const invariant of invariants) if (invariant.holds() !== true) return invariant;
  return undefined;
}

/** For an invariant that fails in the present state. */
export function violation(workspace: Workspace, { name, guard }: Invariant): Fault {
  const { stage } = workspace.run;
  const hint =
    stage === 0 ? "It fails in the initial state." : "The run is at that stage: see %state, %trace, %why or %back.";
  return new Fault(
    "InvariantError",
    `The invariant ${name} fails in stage ${grouped(stage)}`,
    guard.span,
    hint,
    partsOf(workspace, guard),
  );
}

export function requireInvariants(workspace: Workspace, invariants = invariantsOf(workspace)): void {
  const violated = firstViolated(invariants);
  if (violated) throw violation(workspace, violated);
}
