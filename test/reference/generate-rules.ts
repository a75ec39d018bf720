/** Random rules, over every constructor that the scope's profile allows. */
import {
  application,
  arithmetic,
  bindersOf,
  constant,
  declare,
  freshNames,
  guardOf,
  literal,
  numeral,
  sortsOf,
  span,
  term,
  variable,
} from "./generate-terms.js";

export const update = (subject, value) => ({ kind: "update", subject, value });
export const when = (guard, body, otherwise?) => ({ kind: "if", clauses: [{ guard, body }], otherwise });
export const together = (...rules) => ({ kind: "block", rules });

const atTerms = (scope) => ({ ...scope, depth: 2 });

/** Something of `sort`, or of any, that can be updated: a location, an abbreviation of one, or a parameter. */
export function subjectOf(scope, sort?) {
  const { dice, model } = scope;
  const fits = (one) => one.updatable && (sort === undefined || one.sort === sort);
  const symbols = [...Object.values(model.functions), ...Object.values(model.derived)].filter(fits);
  const parameters = scope.variables.filter(fits);
  const symbol = dice.pick([...symbols, ...parameters, ...parameters, ...parameters]);
  const subject = symbol.sorts ? application({ ...scope, depth: 1 }, symbol) : variable(symbol.name);
  return { subject, sort: symbol.sort };
}

function assignment(scope) {
  const { dice, finite, model } = scope;
  const { subject, sort } = subjectOf(scope);
  if (sort === "module")
    return { kind: "update", subject, value: constant(dice.pick([undefined, ...model.moduleNames])) };
  const value = term(atTerms(scope), sort);
  return { kind: "update", subject, value: finite && sort === "number" ? arithmetic(value, "mod", numeral(3)) : value };
}

export function call(scope, { name, sorts, locations }) {
  const inner = { ...scope, depth: 1 };
  const args = sorts.map((sort, at) => (locations[at] ? subjectOf(inner, sort).subject : term(inner, sort)));
  return { kind: "call", name, args };
}

/** Some rules, of which the last may be a `Var` with the rest of the block. */
export function block(scope, least = 1, most = 2) {
  const { dice, depth, basic, direct } = scope;
  const rules = dice.many(least, most, () => rule(scope));
  const last = dice.maybe(depth > 0 && !basic && !direct ? 8 : 0, () => {
    const { binders, inner } = bindersOf(atTerms(scope));
    const overridden = dice.many(0, 1, () => ({ names: [binders.at(-1).names[0]], range: span(1, dice.below(3)) }));
    return { kind: "var", binders: [...overridden, ...binders], body: block({ ...inner, depth: depth - 1 }) };
  });
  return { kind: "block", rules: last ? [...rules, last] : rules };
}

function rule(scope) {
  const { dice, depth, model, basic, direct, imports, deterministic } = scope;
  const body = (inner = scope) => block({ ...inner, depth: depth - 1 });
  const terms = atTerms(scope);
  const importing = (names) =>
    declare(
      scope,
      names.map((name) => ({ name, sort: "thing", pure: true })),
    );
  const ranging = (kind) => {
    const { binders, inner } = bindersOf(terms);
    return { kind, binders, guard: dice.maybe(55, () => guardOf({ ...inner, depth: 1 }, binders)), body: body(inner) };
  };
  const conditional = () => ({
    kind: "if",
    clauses: dice.many(1, 2, () => ({ guard: term(terms, "boolean"), body: body() })),
    otherwise: dice.maybe(40, body),
  });
  const selection = () => {
    const sort = dice.pick(sortsOf(scope));
    const arm = () => ({ labels: dice.many(1, 2, () => term({ ...scope, depth: 0 }, sort)), body: body() });
    return { kind: "case", subject: term(terms, sort), arms: dice.many(1, 2, arm), otherwise: dice.maybe(40, body) };
  };
  const binding = () => {
    let inner = terms;
    const bindings = freshNames(scope, 1 + dice.below(2)).map((name) => {
      const sort = dice.pick([...sortsOf(scope), "boolean"]);
      const value = term(inner, sort);
      inner = declare(inner, [{ name, sort }]);
      return { name, term: value };
    });
    return { kind: "let", bindings, body: body(inner) };
  };
  const importation = () => {
    const names = freshNames(scope, dice.chance(20) ? 2 : 1);
    return { kind: "import", names, universe: dice.maybe(50, () => "U"), body: body(importing(names)) };
  };
  const duplication = () => {
    const [name] = freshNames(scope, 1);
    const original = scope.risky && dice.chance(60) ? term({ ...scope, depth: 0 }, "thing") : literal(scope, "thing");
    return { kind: "duplicate", original, name, body: body(importing([name])) };
  };
  const rules = Object.values(model.rules);
  const nests = depth > 0;
  return dice.oneOf(
    [1, () => ({ kind: "skip" })],
    [14, () => assignment(scope)],
    [rules.length > 0 && 4, () => call(scope, dice.pick(rules))],
    [nests && 5, conditional],
    [nests && 2, selection],
    [nests && 2, binding],
    [nests && !basic && !deterministic && 5, () => ({ ...ranging("choose"), ifnone: dice.maybe(55, body) })],
    [nests && !basic && !direct && 3, () => ranging("forall")],
    [nests && imports && 3, importation],
    [nests && imports && 2, duplication],
  );
}
