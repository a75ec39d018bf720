/**
 * States, updates and firing (§2.5 to §2.7). A fact, like an update, is `{ name, args, value }`. A state has the facts
 * whose value is not the blank one, by location, and the count of elements that have left the reserve.
 */
import { TooLarge, distinct, imported, key, same, set } from "./values.js";

export const EMPTY = { facts: new Map(), imported: 0 };

export const locationKey = ({ name, args }) => `${name}(${args.map(key).join(", ")})`;
const blankOf = (model, name) => (model.functions[name].relation ? false : undefined);

export function read(model, { facts }, location) {
  const fact = facts.get(locationKey(location));
  return fact ? fact.value : blankOf(model, location.name);
}

/** Fires a consistent set. */
export function fire(model, state, updates) {
  const facts = new Map(state.facts);
  for (const update of updates) {
    if (update.value === blankOf(model, update.name)) facts.delete(locationKey(update));
    else facts.set(locationKey(update), update);
  }
  return { ...state, facts };
}

/** Each location of an update set, with its different values. */
function candidates(updates) {
  const groups = new Map();
  for (const update of updates) {
    const values = groups.get(locationKey(update))?.values ?? [];
    groups.set(locationKey(update), { ...update, values: distinct([...values, update.value]) });
  }
  return [...groups.values()];
}

export const isConsistent = (updates) => candidates(updates).every(({ values }) => values.length === 1);
export const isTrivial = (model, state, updates) => updates.every((one) => same(read(model, state, one), one.value));

/** Every way to take one item from each list. */
export function product(lists) {
  if (lists.reduce((count, { length }) => count * length, 1) > 2000) throw new TooLarge();
  return lists.reduce((rows, items) => rows.flatMap((row) => items.map((item) => [...row, item])), [[]]);
}

/** The states that firing one member of a family may give. */
export function results(model, state, { end, updates, imported: count }) {
  if (end || (model.clash === "skip" && !isConsistent(updates))) return [state];
  const options = candidates(updates).map(({ name, args, values }) => values.map((value) => ({ name, args, value })));
  return product(options).map((chosen) =>
    isTrivial(model, state, chosen) ? state : { ...fire(model, state, chosen), imported: count },
  );
}

/** Equal for equal sets of facts. */
export function textOf(facts) {
  return [...new Set([...facts].map((fact) => `${locationKey(fact)} = ${key(fact.value)}`))].sort().join("; ");
}

/** The numbers of the imported elements in some values. */
export function importedIn(values) {
  return values.flatMap((value) => (value?.kind === "imported" ? [value.index] : importedIn(value?.items ?? [])));
}

export function permutations(items) {
  if (items.length === 0) return [[]];
  return items.flatMap((item, at) => permutations(items.toSpliced(at, 1)).map((rest) => [item, ...rest]));
}

function renamed(value, rename) {
  if (value?.kind === "imported") return imported(rename(value.index));
  if (!value?.items) return value;
  const items = value.items.map((item) => renamed(item, rename));
  return value.kind === "set" ? set(items) : { ...value, items };
}

/**
 * Equal for sets of facts that differ only in the naming of the elements after the first `fixed`: the least text over
 * every naming. Of more than `most` elements it tries only the order of import.
 */
export function textUpToNaming(facts, fixed = 0, most = 4) {
  const all = [...facts];
  const found = new Set(importedIn(all.flatMap(({ args, value }) => [...args, value])));
  const free = [...found].filter((index) => index > fixed).sort((a, b) => a - b);
  const texts = (free.length > most ? [free] : permutations(free)).map((order) => {
    const rename = (value) => renamed(value, (index) => (index > fixed ? fixed + 1 + order.indexOf(index) : index));
    return textOf(all.map(({ name, args, value }) => ({ name, args: args.map(rename), value: rename(value) })));
  });
  return texts.sort()[0];
}
