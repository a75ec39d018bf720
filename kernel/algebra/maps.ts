/** Maps as values. */
import { Fault } from "../../grammar/problem.js";
import { format } from "./format.js";
import { TreeSet } from "./sets.js";
import { type TreeNode, changed, keyAt, leavesOf, lookUp, sharedKeys, treeOf } from "./sorted-tree.js";
import {
  type Compound,
  List,
  ListedSet,
  MapValue,
  RecordValue,
  type SetValue,
  type Tick,
  Tuple,
  type Value,
  boundedDepth,
  boundedWeight,
  equal,
} from "./values.js";

export class TreeMap extends MapValue {
  readonly weight: number;
  readonly depth: number;
  hash: number | undefined = undefined;

  constructor(readonly root: TreeNode) {
    super();
    this.weight = boundedWeight(root.weight + root.valueWeight);
    this.depth = boundedDepth(Math.max(root.depth, root.valueDepth));
  }

  get size(): number {
    return this.root.size;
  }

  get(key: Value): Value {
    return lookUp(this.root, key);
  }

  with(key: Value, value: Value): MapValue {
    const root = changed(this.root, key, value, true);
    return root === this.root ? this : new TreeMap(root);
  }

  keys(): SetValue {
    return new TreeSet(this.root);
  }

  keyAt(index: number): Value {
    return keyAt(this.root, index);
  }

  override sharedWith(other: Compound): number {
    return other instanceof TreeMap ? sharedKeys(this.root, other.root) : 0;
  }

  members(): Value[] {
    const all: Value[] = [];
    for (const { keys, values = [] } of leavesOf(this.root)) keys.forEach((key, index) => all.push(key, values[index]));
    return all;
  }
}

export const EMPTY_MAP = new TreeMap(treeOf([], []));

/** The map with these keys, which ascend, and these values, none of which is `undef`. */
export const mapOf = (keys: readonly Value[], values: readonly Value[]): MapValue => new TreeMap(treeOf(keys, values));

/** From pairs of a key and its value, in any order. */
export function mapOfPairs(pairs: Value[], tick?: Tick): MapValue {
  const all = ListedSet.of(pairs, tick).items as readonly Tuple[];
  for (let index = 1; index < all.length; index++) {
    const earlier = all[index - 1];
    const later = all[index];
    if (!equal(earlier.first, later.first)) continue;
    const message = `The key ${format(later.first, 60)} has two values in this map: ${format(earlier.second, 60)} and ${format(later.second, 60)}`;
    throw new Fault("RunError", message, undefined, "A map has one value for each key.");
  }
  // Unlike `push`, `map` leaves no spare room, which in a small map would be most of its memory.
  const kept = all.every(hasValue) ? all : all.filter(hasValue);
  return mapOf(
    kept.map(({ first }) => first),
    kept.map(({ second }) => second),
  );
}

const hasValue = (pair: Tuple): boolean => pair.second !== undefined;

export function pairsOf(map: MapValue): [key: Value, value: Value][] {
  const members = map.members();
  return Array.from({ length: map.size }, (_, index) => [members[2 * index], members[2 * index + 1]]);
}

/** A collection of the same kind, with each value directly in it replaced. */
export function rebuilt(value: Compound, replace: (member: Value) => Value): Value {
  if (value instanceof MapValue) return mapOfPairs(pairsOf(value).map((pair) => new Tuple(pair.map(replace))));
  const items = value.members().map((member) => replace(member));
  if (value instanceof Tuple) return new Tuple(items);
  if (value instanceof RecordValue) return new RecordValue(value.shape, items);
  return value instanceof List ? List.of(items) : ListedSet.of(items);
}
