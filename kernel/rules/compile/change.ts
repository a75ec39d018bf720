/** An update as generated code holds it: in atoms, with no object made until one is needed. */
import type { Span } from "../../../grammar/source.js";
import type { Assigner } from "../../../grammar/syntax.js";
import { type PathStep, canHave, partOf } from "../../algebra/partial-updates.js";
import { type Atom, isFixed } from "./atom.js";
import type { Emitter } from "./emitter.js";
import type { Target } from "./locations.js";
import { arithmeticCode, isKind, numbers } from "./primitives.js";

export interface Change extends Target {
  /** The way to the part that it changes. */
  readonly steps: readonly Atom[];
  readonly operator: Assigner;
  readonly value: Atom;
  /** Only a partial update has this: the location's present value, against which it was checked. */
  readonly old?: Atom;
  readonly span: Span;
}

export type PartialChange = Change & { readonly old: Atom };

const NO_STEPS: readonly PathStep[] = [];

export const isPartial = (change: Change): change is PartialChange => change.old !== undefined;

/** The same change, with what `keep` makes of each atom that a later line could overwrite. */
export function keptIn(change: Change, keep: (atom: Atom) => Atom): Change {
  const { args, steps, value, old } = change;
  const kept = (atom: Atom): Atom => (isFixed(atom) ? atom : keep(atom));
  return { ...change, args: args.map(kept), steps: steps.map(kept), value: kept(value), old: old && kept(old) };
}

export function pathCode(out: Emitter, steps: readonly Atom[]): string {
  return steps.length === 0 ? out.constant(NO_STEPS) : `[${steps.join(", ")}]`;
}

/** An expression for the `PartialUpdate`. */
export function partialCode(out: Emitter, { steps, operator, value }: Change): string {
  return `{ path: ${pathCode(out, steps)}, operator: "${operator}", operand: ${value} }`;
}

/** A test that holds for the common partial updates that can be made. It uses the scratch variable `r`. */
export function isFitCode(out: Emitter, change: PartialChange): string {
  const { old, steps, operator, value } = change;
  if (steps.length === 0) return `(${numbers(old, value)} || (${isKind(old, "set")} && ${isKind(value, "set")}))`;
  const [step, ...later] = steps;
  const isThere = `${out.constant(canHave)}(${old}, ${step})`;
  if (operator === ":=" && later.length === 0) return isThere;
  const inside = isFitCode(out, { ...change, old: "r", steps: later });
  return `${isThere} && (r = ${out.constant(partOf)}(${old}, ${step}), ${inside})`;
}

/** Works out what a partial update makes of the old value. */
export function writeApplied(out: Emitter, change: PartialChange): Atom {
  const { old, steps, operator, value, span } = change;
  if (steps.length === 0) {
    const general = `rt.applied(${old}, ${partialCode(out, change)}, ${out.span(span)})`;
    return out.local(arithmeticCode(operator === "+=" ? "+" : "-", old, value, general));
  }
  const [step, ...later] = steps;
  const part =
    operator === ":=" && later.length === 0
      ? value
      : writeApplied(out, { ...change, old: out.local(`${out.constant(partOf)}(${old}, ${step})`), steps: later });
  return out.local(`rt.withPart(${old}, ${step}, ${part}, ${out.span(span)})`);
}
