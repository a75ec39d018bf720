/** Code that goes through the values of some binders, for quantifiers, comprehensions, `Var` and `choose`. */
import type { Span } from "../../../grammar/source.js";
import { booleanness } from "../check/facts.js";
import { SMALL_RANGE } from "../runtime.js";
import { isUniverse } from "../traversal.js";
import type { Binder, Rule, Term, Variable } from "../tree.js";
import type { Atom } from "./atom.js";
import { type Narrowing, narrowings, writtenOut } from "./narrowing.js";
import { bindValue } from "./patterns.js";
import { isKind } from "./primitives.js";
import { type CompiledUnit, type Scope, type TermWriter, bindingOf } from "./unit.js";

/** Literal code narrows only a larger range than this. */
const LITERAL_RANGE = 100_000;

/** A binder's range, and the perhaps smaller one that is worth going through. */
export interface Candidates {
  readonly range: Atom;
  readonly narrowed: Atom;
}

export interface LoopOptions {
  /** What must hold for an iteration to have any effect. */
  readonly guard: Term | undefined;
  /** The rule inside, if there is one. */
  readonly body?: Rule;
  /** Visit each value of a list once. */
  readonly distinct?: boolean;
  /** What the construct is called, if the order of its turns shows in its result. */
  readonly ordered?: string;
  /** The candidates are drawn from. Then a seed's run depends on how far they are narrowed, which must not change. */
  readonly isDrawn?: boolean;
  /** Each turn sees what the one before it wrote. */
  readonly isInTurn?: boolean;
}

export class Loops {
  readonly narrowings: Narrowing[][];

  constructor(
    private readonly unit: CompiledUnit,
    private readonly terms: TermWriter,
    readonly binders: readonly Binder[],
    private readonly scope: Scope,
    private readonly options: LoopOptions,
  ) {
    const { guard, isDrawn } = options;
    const isLocal = (variable: Variable): boolean => bindingOf(scope, variable).kind === "local";
    const asWritten = isDrawn || unit.options.traced || guard === undefined || booleanness(guard) !== "yes";
    this.narrowings = narrowings(binders, asWritten ? guard : writtenOut(guard), isLocal);
  }

  /** Nested loops around `inside`. `known` has the candidates of the binders that have them already. */
  write(inside: (scope: Scope) => void, known: readonly Candidates[] = []): void {
    this.nest(inside, known, false);
  }

  /** The same for an `inside` that is sure to make `updates` updates at each turn. Too many are refused beforehand. */
  writeUpdating(updates: number, at: Span, inside: (scope: Scope) => void): void {
    const { out } = this.unit;
    if (updates === 0 || this.binders.length > 1 || this.binders[0].pattern) return this.write(inside);
    out.scoped(() => {
      const candidates = this.candidates(0, this.scope);
      out.line(`rt.foresee(${candidates.range}, ${updates}, ${out.span(at)});`);
      this.write(inside, [candidates]);
    });
  }

  /** The same for an `inside` that may leave the loops early, and changes nothing. A universe is listed bit by bit. */
  search(inside: (scope: Scope) => void): void {
    this.nest(inside, [], true);
  }

  private nest(inside: (scope: Scope) => void, known: readonly Candidates[], mayLeave: boolean): void {
    const { unit, binders } = this;
    const { out } = unit;
    const { body, ordered, isInTurn } = this.options;
    const isSteady = !isInTurn && unit.isSteady(body);
    const loop = (index: number, scope: Scope, before?: Candidates & { members: Atom }): void => {
      if (index === binders.length) return inside(scope);
      const { range } = binders[index];
      const candidates = known.at(index) ?? this.candidates(index, scope, before);
      const same = before?.narrowed === candidates.narrowed;
      const { narrowed } = candidates;
      // `{a..b}` is counted through, and never listed.
      const counted = range.kind === "range" && narrowed === candidates.range;
      const gradual = mayLeave && isUniverse(range);
      const listed = gradual
        ? `${narrowed}.beyond(0, rt.tick)`
        : `rt.${counted ? "count" : "members"}(${narrowed}, ${out.span(range.span)})`;
      const members = same ? before.members : out.local(listed);
      if (ordered && !counted)
        out.line(
          `if (rt.guardNames !== undefined && !(${isKind(candidates.range, "list")})) for (r of ${members}) rt.guardNames(r, "${ordered}", ${out.span(range.span)});`,
        );
      const at = out.local();
      const length = counted ? members : `${members}.length`;
      const end = gradual ? `${narrowed}.size` : length;
      unit.repeats++;
      out.hoisting.loop(isSteady, () =>
        out.block(`for (${at} = 0; ${at} < ${end}; ${at}++)`, () => {
          out.tick();
          if (gradual) out.line(`if (${at} === ${members}.length) ${members} = ${narrowed}.beyond(${at}, rt.tick);`);
          const value = out.local(counted ? `${narrowed}.at(${at})` : `${members}[${at}]`);
          this.skipOutsiders(candidates, value);
          const inner = bindValue(unit, this.terms, binders[index], value, scope, "continue;");
          loop(index + 1, inner, { ...candidates, members });
        }),
      );
      unit.repeats--;
    };
    out.scoped(() => loop(0, this.scope));
  }

  /** `isSampled`: a random chooser draws from them, and must get the same ones in every variant of the code. */
  candidates(index: number, scope: Scope, before?: Candidates, isSampled = false): Candidates {
    const { unit, terms } = this;
    const { out } = unit;
    const term = this.binders[index].range;
    const range = before && this.binders[index - 1].range === term ? before.range : this.range(term, scope);
    if (this.narrowings[index].length === 0) return { range, narrowed: range };
    const narrowed = out.local(range);
    const literal = isSampled ? `(rt.chooser.random ? ${SMALL_RANGE} : ${LITERAL_RANGE})` : LITERAL_RANGE;
    for (const narrowing of this.narrowings[index]) {
      const table = out.constant(unit.table(narrowing.symbol));
      out.block(`if (${narrowed}.size > ${unit.options.literal ? literal : SMALL_RANGE})`, () => {
        const keys =
          narrowing.by === "rows" ? `${table}.rows` : `${table}.${narrowing.by}(${terms.term(narrowing.other, scope)})`;
        out.line(`${narrowed} = rt.narrow(${narrowed}, ${keys});`);
        unit.trace(() => `scan(${table})`);
      });
    }
    return { range, narrowed };
  }

  /** In a loop over narrowed candidates, goes on to the next unless `value` is in the range. */
  skipOutsiders({ range, narrowed }: Candidates, value: Atom): void {
    if (narrowed !== range) this.unit.out.line(`if (${narrowed} !== ${range} && !${range}.has(${value})) continue;`);
  }

  private range(term: Term, scope: Scope): Atom {
    const { unit } = this;
    const { out } = unit;
    if (!isUniverse(term))
      return out.local(
        `rt.range(${this.terms.term(term, scope)}, ${out.span(term.span)}, ${this.options.distinct === true})`,
      );
    const table = out.constant(unit.table(term.symbol));
    unit.trace(() => `scan(${table})`);
    return out.local(`${table}.rows`);
  }
}
