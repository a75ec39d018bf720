/** When an abbreviation's argument may be evaluated before its body, though the body might not need it. */
import { LARGE } from "../check/facts.js";
import { type Node, type Term, type Variable, childrenOf, find } from "../tree.js";

/** Whether evaluating the term could fail or go on for long: it may recurse, or it goes through a range. */
export function isRisky(term: Term): boolean {
  const test = (node: Node): boolean =>
    "binders" in node ||
    (node.kind === "derived" && (node.definition.facts.size >= LARGE || isRisky(node.definition.body)));
  return find(term, test) !== undefined;
}

/** Whether every evaluation of `body` surely evaluates the variable. */
export function isStrict(body: Node, variable: Variable): boolean {
  if (body.kind === "variable") return body.variable === variable;
  const count =
    body.kind === "derived"
      ? 0
      : body.kind === "comparison"
        ? 2
        : body.kind === "logic" || body.kind === "conditional" || "binders" in body
          ? 1
          : Infinity;
  const needs = (part: Node): boolean => isStrict(part, variable);
  if (childrenOf(body).slice(0, count).some(needs)) return true;
  return body.kind === "conditional" && needs(body.otherwise) && body.clauses.every(({ value }) => needs(value));
}
