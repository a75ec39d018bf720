/**
 * `NUpdates` (§3.1 to §5.4), one equation for each constructor. A rule without `choose` has a family of one member,
 * which is its `Updates`.
 *
 * A member has its `updates`, the count of `imported` elements, the questions `asked` and the `choices` made. Its `end`
 * is "failed" for the Guide's ⊥, and "error" after a run-time error. Each equation extends the member made `so` far.
 */
import { EMPTY, fire, locationKey, product, results } from "./states.js";
import { RunError, bind, expansions, holds, isExternal, locationOf, membersOf, substitute, value } from "./terms.js";
import { TooLarge, distinct, imported, kindOf, same } from "./values.js";

/** `options` are the `oracle` and `self`; and `imported`, if other moves of the step have taken elements. */
export function family(model, state, rule, options = {}) {
  const context = { model, state, variables: {}, budget: { left: 20_000 }, ...options };
  return nUpdates(rule, context, { updates: [], imported: options.imported ?? state.imported, asked: [], choices: {} });
}

/** Stage 0: the rules of the model's `state`, one after another. External locations are not yet external there. */
export function initialState(model) {
  const functions = Object.entries(model.functions).map(([name, symbol]) => [name, { ...symbol, when: undefined }]);
  const inner = { ...model, functions: Object.fromEntries(functions) };
  return model.state.reduce((state, rule) => results(inner, state, family(inner, state, rule)[0])[0], EMPTY);
}

function nUpdates(rule, context, so) {
  if (so.end) return [so];
  if (context.budget.left-- < 0) throw new TooLarge();
  const asked = new Set(so.asked);
  try {
    const members = RULES[rule.kind](rule, { ...context, asked }, { ...so, asked });
    if (members.length > 500) throw new TooLarge();
    return members;
  } catch (error) {
    if (error instanceof RunError) return [{ ...so, end: "error" }];
    throw error;
  }
}

/** The unions of one member from each of some families. */
const unions = (parts, so) =>
  parts.reduce((members, [rule, context]) => members.flatMap((one) => nUpdates(rule, context, one)), [so]);

const SKIP = { kind: "skip" };
const adding = (so, updates) => ({ ...so, updates: [...so.updates, ...updates] });
const bound = (values) => values.map((one) => ({ value: one }));

export const RULES = {
  skip: (_rule, _context, so) => [so],
  update({ subject, value: term }, context, so) {
    const location = locationOf(subject, context);
    if (isExternal(location, context)) throw new RunError();
    const evaluate = context.model.functions[location.name].relation ? holds : value;
    return [adding(so, [{ ...location, value: evaluate(term, context) }])];
  },
  block: ({ rules }, context, so) =>
    unions(
      rules.map((rule) => [rule, context]),
      so,
    ),
  if({ clauses, otherwise = SKIP }, context, so) {
    return nUpdates(clauses.find(({ guard }) => holds(guard, context))?.body ?? otherwise, context, so);
  },
  case({ subject, arms, otherwise = SKIP }, context, so) {
    const tested = value(subject, context);
    const arm = arms.find(({ labels }) => labels.some((label) => same(tested, value(label, context))));
    return nUpdates(arm?.body ?? otherwise, context, so);
  },
  let({ bindings, body }, context, so) {
    const extend = (outer, { name, term }) => bind(outer, [name], bound([value(term, outer)]));
    return nUpdates(body, bindings.reduce(extend, context), so);
  },
  /** With a universe it is `extend`. */
  import({ names, universe, body }, context, so) {
    const elements = names.map((_, index) => imported(so.imported + 1 + index, universe));
    const joins = universe ? elements.map((element) => ({ name: universe, args: [element], value: true })) : [];
    const taken = { ...adding(so, joins), imported: so.imported + names.length };
    return nUpdates(body, bind(context, names, bound(elements)), taken);
  },
  choose({ binders, guard, body, ifnone }, context, so) {
    const open = [];
    for (const inner of expansions(binders, context)) if (!guard || holds(guard, inner)) open.push(inner);
    if (open.length === 0) return ifnone ? nUpdates(ifnone, context, so) : [{ ...so, end: "failed" }];
    return open.flatMap((inner) => {
      const made = binders.flatMap(({ names }) => names.map((name) => [name, inner.variables[name].value]));
      return nUpdates(body, inner, { ...so, choices: { ...so.choices, ...Object.fromEntries(made) } });
    });
  },
  forall({ binders: [first, ...rest], guard, body }, context, so) {
    if (!first) return nUpdates(guard ? { kind: "if", clauses: [{ guard, body }] } : body, context, so);
    const members = distinct(membersOf(first.range, context));
    const contexts = product(first.names.map(() => members)).map((row) => bind(context, first.names, bound(row)));
    const inner = { kind: "forall", binders: rest, guard, body };
    return unions(
      contexts.map((one) => [inner, one]),
      so,
    );
  },
  var({ binders, body }, context, so) {
    const isLast = (name, at) => binders.findLastIndex(({ names }) => names.includes(name)) === at;
    const winning = binders.map(({ names, range }, at) => ({ range, names: names.filter((name) => isLast(name, at)) }));
    return nUpdates({ kind: "forall", binders: winning.filter(({ names }) => names.length > 0), body }, context, so);
  },
  duplicate({ original: term, name, body }, context, so) {
    const original = value(term, context);
    if (!["named", "imported"].includes(kindOf(original))) throw new RunError();
    const copy = imported(so.imported + 1, original.label);
    const copies = [...context.state.facts.values()].flatMap((fact) => {
      const mixed = product(fact.args.map((arg) => (same(arg, original) ? [arg, copy] : [arg])));
      return mixed.slice(1).map((args) => ({ ...fact, args }));
    });
    const inner = bind({ ...context, state: fire(context.model, context.state, copies) }, [name], bound([copy]));
    return nUpdates(body, inner, { ...so, imported: copy.index }).map((one) => {
      const updated = one.updates.slice(so.updates.length).map(locationKey);
      return adding(
        one,
        copies.filter((fact) => !updated.includes(locationKey(fact))),
      );
    });
  },
  call({ name, args }, context, so) {
    const definition = context.model.rules[name];
    return nUpdates(definition.body, substitute(context, definition, args), so);
  },
};
