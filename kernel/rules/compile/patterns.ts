/** Compiles patterns: the tests of a value, and the variables for its parts. */
import type { Assignment, Bound, Pattern, Variable } from "../tree.js";
import type { Atom } from "./atom.js";
import { isKind } from "./primitives.js";
import { type CompiledUnit, type Scope, type TermWriter, bind } from "./unit.js";

/**
 * Binds a variable, and those of its pattern. `otherwise` is the statement for a value that does not match; without
 * it, the value is known to.
 */
export function bindValue(
  unit: CompiledUnit,
  terms: TermWriter,
  bound: Bound,
  value: Atom,
  outer: Scope,
  otherwise?: string,
): Scope {
  const { out } = unit;
  const require = (test: () => string): void => {
    if (otherwise !== undefined) out.line(`if (!(${test()})) ${otherwise}`);
  };
  const match = (pattern: Pattern, atom: Atom, scope: Scope): Scope => {
    if (pattern.kind === "new") return bind(scope, pattern.variable, atom);
    if (pattern.kind === "equal") require(() => out.equal(terms.term(pattern.term, scope), atom));
    if (!("parts" in pattern)) return scope;
    const isTuple = pattern.kind === "tuple";
    require(() =>
      isTuple ? `${isKind(atom, "tuple")} && ${atom}.items.length === ${pattern.parts.length}` : isKind(atom, "record"),
    );
    return pattern.parts.reduce((inner, part, index) => {
      if (isTuple) return match(part, out.local(`${atom}.items[${index}]`), inner);
      out.line(`i = ${atom}.shape.placeOf(${out.constant(pattern.fields[index])});`);
      require(() => "i >= 0");
      return match(part, out.local(`${atom}.items[i]`), inner);
    }, scope);
  };
  const scope = bind(outer, bound.variable, value);
  return bound.pattern ? match(bound.pattern, value, scope) : scope;
}

/** The bindings of a `let`, one after another. `each` hears of each variable's value. */
export function bindAll(
  unit: CompiledUnit,
  terms: TermWriter,
  bindings: readonly Assignment[],
  outer: Scope,
  each?: (variable: Variable, value: Atom) => void,
): Scope {
  return bindings.reduce((scope, binding) => {
    const value = terms.term(binding.value, scope);
    each?.(binding.variable, value);
    const otherwise = binding.pattern && `rt.mismatch(${value}, ${unit.out.span(binding.variable.span)});`;
    return bindValue(unit, terms, binding, value, scope, otherwise);
  }, outer);
}
