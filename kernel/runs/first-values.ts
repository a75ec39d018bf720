/** Gives the names of a vocabulary their tables, with their defaults and first values (§2.3). */
import { Fault } from "../../grammar/problem.js";
import type { Unit } from "../rules/check/declarations.js";
import { compileTerm } from "../rules/compile/index.js";
import type { Model } from "../rules/model.js";
import type { Runtime } from "../rules/runtime.js";
import { childrenOf, functionsOf, mentions, optional } from "../rules/traversal.js";
import type { FunctionName, Node, Rule } from "../rules/tree.js";
import type { Settings } from "./draft.js";
import { Origin } from "./origin.js";
import type { Stepper } from "./stepper.js";

type Default = NonNullable<FunctionName["fallback"]>;

/** Gives a new state the whole vocabulary. */
export function declareAll(stepper: Stepper, model: Model, settings: Settings): void {
  const units = model.list();
  declareNames(stepper, model, settings, ["Mod", ...units.flatMap(namesOf)]);
}

function namesOf({ name, elements }: Unit): string[] {
  return name === undefined ? [...elements] : [name, ...elements];
}

/** Gives names that have no table yet theirs, with their first values, which hold in every stage so far. If that fails, nothing changes. */
export function declareNames(stepper: Stepper, model: Model, settings: Settings, names: readonly string[]): void {
  const { state } = stepper;
  const fresh = new Set(names);
  const rules = new Map<string, Rule>();
  const defaults = new Map<string, Default>();
  const firstNew = state.nextId;
  for (const name of fresh) {
    const meaning = model.lookUp(name);
    const unit = model.unit(name);
    if (meaning?.kind === "element") state.element(name);
    if (meaning?.kind !== "function") continue;
    state.declare(name, meaning.arity, meaning.relation);
    if (!unit || unit.fault) continue;
    if (meaning.fallback) defaults.set(name, meaning.fallback);
    if (unit.rule || meaning.fallback) rules.set(name, unit.rule ?? { kind: "skip", span: unit.span });
  }
  const needsOf = (name: string, rule: Rule): string[] =>
    [...functionsOf([...valuesOf(rule), ...optional(defaults.get(name)?.term)])].map((symbol) => symbol.name);
  const needs = new Map([...rules].map(([name, rule]) => [name, needsOf(name, rule)]));
  const now = [...needs.values()].flat().some((name) => !fresh.has(name)) ? state.save() : undefined;
  try {
    if (now) state.load({ contents: new Map(), imported: 0 });
    const ordered = inOrderOfNeed(needs, rules);
    setDefaults(defaults, stepper.runtime);
    if (ordered.length > 0)
      new Origin(stepper, [{ kind: "sequence", span: ordered[0].span, rules: ordered }]).draw(settings);
    for (const table of [...rules.keys()].map((name) => state.table(name))) table.initial = table.save();
  } catch (error) {
    stepper.mend();
    for (const name of fresh) state.forget(name);
    throw error;
  } finally {
    if (now) state.load({ ...now, contents: new Map([...now.contents].filter(([{ id }]) => id < firstNew)) });
  }
}

/** A default that reads the state or its arguments is worked out at each use, since a `state` may set what it reads. */
const varies = ({ parameters, term }: Default): boolean => functionsOf([term]).size > 0 || mentions(term, parameters);

function setDefaults(defaults: ReadonlyMap<string, Default>, runtime: Runtime): void {
  const { state } = runtime;
  // The code for a read depends on whether its table has a fallback, and one default may read a later one.
  for (const [name, one] of defaults) if (varies(one)) state.table(name).fallback = () => undefined;
  for (const [name, { parameters, term }] of defaults) {
    const table = state.table(name);
    const evaluate = compileTerm(term, runtime, { parameters, internal: true });
    if (table.fallback) table.fallback = evaluate;
    else table.blank = evaluate();
  }
}

function valuesOf(rule: Rule): readonly Node[] {
  return rule.kind === "update" ? [rule.value] : childrenOf(rule);
}

function inOrderOfNeed(needs: ReadonlyMap<string, readonly string[]>, rules: ReadonlyMap<string, Rule>): Rule[] {
  const waiting = new Map(
    [...needs].map(([name, needed]) => [name, new Set(needed.filter((other) => needs.has(other)))]),
  );
  const users = new Map([...needs.keys()].map((name) => [name, [] as string[]]));
  for (const [name, needed] of waiting) for (const other of needed) users.get(other)?.push(name);
  const ready = [...waiting].filter(([, needed]) => needed.size === 0).map(([name]) => name);
  for (const name of ready) {
    waiting.delete(name);
    for (const user of users.get(name) ?? [])
      if (waiting.get(user)?.delete(name) && waiting.get(user)?.size === 0) ready.push(user);
  }
  if (waiting.size === 0) return ready.map((name) => rules.get(name) as Rule);
  const seen = new Set<string>();
  let [name] = waiting.keys();
  for (; !seen.has(name); [name] = waiting.get(name) ?? []) seen.add(name);
  throw new Fault(
    "CheckError",
    `The first value of ${name} depends on itself`,
    rules.get(name)?.span,
    "Set it in a state, whose rules fire one after another.",
  );
}
