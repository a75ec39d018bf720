/** When an abbreviation's argument may be evaluated before its body, though the body might not need it. */
import { LARGE, booleanness } from "../check/facts.js";
import { type Node, type Term, type Variable, childrenOf, find } from "../tree.js";
import { type Scope, findBinding } from "./unit.js";

/** Whether evaluating the term could fail or go on for long: it may recurse, go through a range, or test a variable. */
export function isRisky(term: Term, scope?: Scope): boolean {
  const test = (node: Node): boolean => {
    if (node.kind === "derived") return node.definition.facts.size >= LARGE || isRisky(node.definition.body);
    if (node.kind === "conditional") return node.clauses.some(({ guard }) => booleanness(guard) !== "yes");
    const binding = node.kind === "variable" ? findBinding(scope, node.variable) : undefined;
    return binding?.kind === "written"
      ? isRisky(binding.term, binding.scope)
      : binding?.kind === "lazy" || "binders" in node;
  };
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
