/** Compiles the search of a `choose` (§4.1, §4.2.2): which values, if any, its variables get. */
import { isUniverse, mentions, variablesIn } from "../traversal.js";
import type { Of } from "../tree.js";
import type { Atom } from "./atom.js";
import { type Candidates, Loops } from "./loops.js";
import { bindValue } from "./patterns.js";
import { type CompiledUnit, type Scope, type TermWriter, atomOf } from "./unit.js";

export interface Search {
  readonly found: Atom;
  readonly values: readonly Atom[];
  /** Binds the variables to `values`, once they are found. */
  bound(): Scope;
}

export function compileSearch(unit: CompiledUnit, terms: TermWriter, rule: Of<"choose">, outer: Scope): Search {
  const { out } = unit;
  const { binders, guard } = rule;
  const variables = binders.map(({ variable }) => variable);
  const loops = new Loops(unit, terms, binders, outer, { guard, distinct: true, isDrawn: true });
  const found = out.local("false");
  const values = binders.map(() => out.local());
  const bound = (otherwise?: string): Scope =>
    binders.reduce((inner, binder, index) => bindValue(unit, terms, binder, values[index], inner, otherwise), outer);
  const isQualified = guard !== undefined || binders.some(({ pattern }) => pattern);
  const independent = binders.every(
    ({ range }, index) =>
      !mentions(range, variablesIn(binders)) &&
      loops.narrowings[index].every((by) => !("other" in by && mentions(by.other, variables))),
  );
  const known: Candidates[] = [];
  for (const [index, { range }] of independent ? binders.entries() : []) {
    const before = known.at(-1);
    if (!before || range.kind === "members" || range === binders[index - 1].range)
      known.push(loops.candidates(index, outer, before, true));
    else {
      // After an empty range, the next one is not needed.
      const later = { range: out.local(before.range), narrowed: out.local(before.range) };
      out.block(`if (${known.map((earlier) => `${earlier.range}.size > 0`).join(" && ")})`, () => {
        const candidates = loops.candidates(index, outer, before, true);
        out.line(`${later.range} = ${candidates.range}; ${later.narrowed} = ${candidates.narrowed};`);
      });
      known.push(later);
    }
  }
  const pick = (): void =>
    known.forEach(({ narrowed }, index) =>
      out.line(`${values[index]} = rt.chooser.choose(${narrowed}, ${out.constant([variables[index].span])});`),
    );

  if (independent && !isQualified) {
    out.line(`${found} = ${known.map(({ range }) => `${range}.size > 0`).join(" && ")};`);
    if (!unit.options.survey || mentions(rule.branch.body, variables)) out.block(`if (${found})`, pick);
    return { found, values, bound };
  }
  if (independent) {
    const tries = out.local(`rt.samples(${known.map(({ narrowed }) => narrowed).join(", ")})`);
    out.block(`while (!${found} && ${tries}-- > 0)`, () => {
      out.tick();
      pick();
      known.forEach((candidates, index) => loops.skipOutsiders(candidates, values[index]));
      const scope = bound("continue;");
      out.line(`${found} = ${guard ? terms.guard(guard, scope) : "true"};`);
    });
  }
  out.block(`if (!${found})`, () => {
    const candidates = out.local("[]");
    const head = out.span(rule.head);
    loops.write((inner) => {
      if (guard) out.line(`if (!${terms.guard(guard, inner)}) continue;`);
      const atoms = variables.map((variable) => atomOf(inner, variable));
      out.line(
        `rt.collect(${candidates}, ${atoms.length === 1 ? atoms[0] : `rt.collection("tuple", [${atoms.join(", ")}], ${head})`}, ${head});`,
      );
    }, known);
    out.block(`if ((${found} = ${candidates}.length > 0))`, () => {
      const chosen = `rt.among(${candidates}, ${out.constant(variables.map(({ span }) => span))})`;
      out.line(values.length === 1 ? `${values[0]} = ${chosen};` : `[${values.join(", ")}] = ${chosen}.items;`);
    });
  });
  return { found, values, bound };
}

/** For the trace: replaces what the search read by what its result rests on, each value's range and the guard. */
export function traceChoice(
  unit: CompiledUnit,
  terms: TermWriter,
  rule: Of<"choose">,
  { values }: Search,
  scope: Scope,
): void {
  const { out } = unit;
  if (!unit.options.traced) return;
  unit.trace(() => "dropSearch()");
  rule.binders.forEach(({ variable, range }, index) => {
    const args = [{ kind: "variable", span: variable.span, variable } as const];
    out.scoped(() =>
      terms.term(isUniverse(range) ? { kind: "read", span: range.span, symbol: range.symbol, args } : range, scope),
    );
    unit.trace(() => `link("choose", ${out.span(variable.span)}, ${values[index]})`);
  });
  const { guard } = rule;
  if (guard) out.scoped(() => unit.trace(() => `link("guard", ${out.span(guard.span)}, ${terms.term(guard, scope)})`));
}
