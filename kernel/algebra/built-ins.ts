/** The built-in functions. Each is total, as the Guide's basic functions are. */
import type { BuiltinName } from "../../grammar/tokens.js";
import { maps, powerset, product } from "./described-sets.js";
import { format } from "./format.js";
import { LIMITS } from "./limits.js";
import { appended } from "./lists.js";
import { arithmetic, floor, order } from "./numbers.js";
import {
  boundedText,
  concat,
  indexOf,
  insertAt,
  lengthOf,
  nth,
  put,
  removeAt,
  reverse,
  slice,
  tail,
} from "./sequences.js";
import { intersect, isSubset, minus, union } from "./sets.js";
import {
  type Compound,
  List,
  ListedSet,
  MapValue,
  type Range,
  RangeSet,
  SetValue,
  type Tick,
  Tuple,
  type Value,
  compare,
  isInteger,
  isNumeric,
  sorted,
  tooManyItems,
} from "./values.js";

export interface Builtin {
  readonly arities: readonly number[];
  /** `boolean` for a relation, `item` where the result is whatever a collection holds. */
  readonly gives: "boolean" | "item" | "number" | "other";
  /** Its result shows the order of a set's members, or the names of elements. */
  readonly showsOrder?: boolean;
  /** It never takes long without a tick, so generated code can call it with nothing around it. */
  readonly isQuick?: boolean;
  /** It takes its arguments as one tuple, unless it has just one arity. */
  readonly apply: (tick: Tick, a: Value, b: Value, c: Value) => Value;
}

const builtin = (arity: number, gives: Builtin["gives"], apply: Builtin["apply"]): Builtin => ({
  arities: [arity],
  gives,
  apply,
});

const quick = (arity: number, gives: Builtin["gives"], apply: Builtin["apply"]): Builtin => ({
  ...builtin(arity, gives, apply),
  isQuick: true,
});

export const BUILTINS: Readonly<Record<BuiltinName, Builtin>> = {
  size: builtin(1, "number", (_, a) => sizeOf(a)),
  sum: builtin(1, "number", sum),
  min: { arities: [1, 2], gives: "number", apply: (tick, args) => extreme(-1, args as Tuple, tick) },
  max: { arities: [1, 2], gives: "number", apply: (tick, args) => extreme(1, args as Tuple, tick) },
  abs: builtin(1, "number", (_, a) => arithmetic("*", a, order(a, 0) < 0 ? -1 : 1)),
  floor: builtin(1, "number", (_, a) => floor(a)),
  ceil: builtin(1, "number", (_, a) => arithmetic("-", 0, floor(arithmetic("-", 0, a)))),
  gcd: builtin(2, "number", gcd),
  union: quick(2, "other", (tick, a, b) =>
    a instanceof SetValue && b instanceof SetValue ? union(a, b, tick) : undefined,
  ),
  intersect: quick(2, "other", (tick, a, b) =>
    a instanceof SetValue && b instanceof SetValue ? intersect(a, b, tick) : undefined,
  ),
  minus: quick(2, "other", (tick, a, b) =>
    a instanceof SetValue && b instanceof SetValue ? minus(a, b, tick) : undefined,
  ),
  subset: quick(2, "boolean", (tick, a, b) => a instanceof SetValue && b instanceof SetValue && isSubset(a, b, tick)),
  head: quick(1, "item", (_, a) => (a instanceof List ? a.at(0) : undefined)),
  tail: quick(1, "other", (_, a) => tail(a)),
  append: quick(2, "other", (_, a, b) => (a instanceof List ? appended(a, b) : undefined)),
  concat: builtin(2, "other", (_, a, b) => concat(a, b)),
  nth: quick(2, "item", (_, a, b) => nth(a, b)),
  str: {
    ...builtin(1, "other", (_, a) => textOf(a)),
    showsOrder: true,
  },
  powerset: builtin(1, "other", (_, a) => (a instanceof SetValue ? powerset(a) : undefined)),
  product: {
    arities: Array.from({ length: LIMITS.arity - 1 }, (_, index) => index + 2),
    gives: "other",
    apply: (_, args) => productOf((args as Tuple).items),
  },
  maps: builtin(2, "other", (_, a, b) => (a instanceof SetValue && b instanceof SetValue ? maps(a, b) : undefined)),
  keys: quick(1, "other", (_, a) => (a instanceof MapValue ? a.keys() : undefined)),
  put: builtin(3, "other", (_, a, b, c) => put(a, b, c)),
  setOf: builtin(1, "other", (tick, a) =>
    a instanceof SetValue ? a : ofItems(a, (items) => ListedSet.of(items, tick)),
  ),
  listOf: { ...builtin(1, "other", (_, a) => (a instanceof List ? a : ofItems(a, List.of))), showsOrder: true },
  pick: {
    ...builtin(1, "item", (_, a) => (a instanceof SetValue && a.size > 0 ? a.at(0) : undefined)),
    showsOrder: true,
  },
  flatten: builtin(1, "other", flattened),
  slice: quick(3, "other", (_, a, b, c) => slice(a, b, c)),
  reverse: builtin(1, "other", (_, a) => reverse(a)),
  sort: {
    ...builtin(1, "other", (tick, a) => (a instanceof List ? List.of(sorted(a.members(), tick)) : undefined)),
    showsOrder: true,
  },
  indexOf: builtin(2, "other", (_, a, b) => indexOf(a, b)),
  removeAt: builtin(2, "other", (_, a, b) => removeAt(a, b)),
  insertAt: builtin(3, "other", (_, a, b, c) => insertAt(a, b, c)),
};

/** Those that give the same for a list in any order. */
export const IGNORE_ORDER: ReadonlySet<BuiltinName> = new Set(["sum", "size", "min", "max", "setOf"]);

/** `item in collection`. */
export function contains(collection: Value, item: Value): boolean {
  return (collection instanceof SetValue || collection instanceof List) && collection.has(item);
}

const hasItems = (value: Value): value is SetValue | List | Tuple =>
  value instanceof SetValue || value instanceof List || value instanceof Tuple;

function ofItems(collection: Value, make: (items: Value[]) => Value): Value {
  return hasItems(collection) ? make(collection.members().slice()) : undefined;
}

function textOf(value: Value): string {
  return typeof value === "string" || typeof value === "number"
    ? `${value}`
    : boundedText(format(value, LIMITS.characters));
}

function sizeOf(value: Value): Value {
  if (typeof value === "string") return lengthOf(value);
  return hasItems(value) || value instanceof MapValue ? value.size : undefined;
}

function sum(tick: Tick, collection: Value): Value {
  if (collection instanceof RangeSet) {
    return arithmetic("/", arithmetic("*", arithmetic("+", collection.from, collection.to), collection.size), 2);
  }
  if (!hasItems(collection)) return undefined;
  let total: Value = 0;
  for (const item of collection.members()) {
    tick();
    total = arithmetic("+", total, item);
  }
  return total;
}

function extreme(sign: 1 | -1, args: Tuple, tick: Tick): Value {
  const collection = args.size === 1 ? args.items[0] : args;
  if (collection instanceof RangeSet) return sign < 0 ? collection.from : collection.to;
  if (collection instanceof SetValue)
    return collection.depth > 1 ? undefined : numericEnds(collection, tick)?.at(sign < 0 ? 0 : 1);
  if (!hasItems(collection)) return undefined;
  let best: Value;
  for (const item of collection.members()) {
    tick();
    if (!isNumeric(item)) return undefined;
    if (best === undefined || sign * compare(item, best) > 0) best = item;
  }
  return best;
}

/** The least and greatest of a set or a universe of numbers. Numbers lie together in the order, so the ends tell. */
export function numericEnds(ordered: Range, tick: Tick): Value[] | undefined {
  if (ordered.size === 0) return undefined;
  const ends = [ordered.at(0, tick), ordered.at(Number(ordered.size) - 1, tick)];
  return ends.every(isNumeric) ? ends : undefined;
}

function gcd(tick: Tick, a: Value, b: Value): Value {
  if (!isInteger(a) || !isInteger(b)) return undefined;
  let divisor: Value = a;
  for (let rest: Value = b; rest !== 0;) {
    tick();
    const next = arithmetic("mod", divisor, rest);
    divisor = rest;
    rest = next;
  }
  return order(divisor, 0) < 0 ? arithmetic("-", 0, divisor) : divisor;
}

function productOf(factors: readonly Value[]): Value {
  return factors.every((factor) => factor instanceof SetValue) ? product(factors) : undefined;
}

function flattened(tick: Tick, collection: Value): Value {
  if (!hasItems(collection)) return undefined;
  const inner = collection.members();
  const areLists = collection instanceof List && inner.every((part) => part instanceof List);
  if (!areLists && !inner.every((part) => part instanceof SetValue)) return undefined;
  const items: Value[] = [];
  for (const part of inner as readonly Compound[]) {
    tick();
    for (const item of part.members()) if (items.push(item) > LIMITS.items) throw tooManyItems();
  }
  return areLists ? List.of(items) : ListedSet.of(items, tick);
}
