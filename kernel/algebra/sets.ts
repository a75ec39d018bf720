/** The operations on sets. A set that changes by a few members at a time becomes a tree, once it is large. */
import { LIMITS } from "./limits.js";
import {
  type TreeNode,
  MOST_KEYS,
  changed,
  depthWithout,
  endUnlike,
  inserted,
  keyAt,
  keysOf,
  lookUp,
  removed,
  sharedKeys,
  treeOf,
} from "./sorted-tree.js";
import {
  type Compound,
  DescribedSet,
  EMPTY_SET,
  type Integer,
  ListedSet,
  RangeSet,
  SetValue,
  type Tick,
  type Value,
  boundedDepth,
  boundedWeight,
  compare,
  depthOf,
  equal,
  indexIn,
  isInteger,
  tooManyItems,
  weightOf,
} from "./values.js";

export class TreeSet extends SetValue {
  readonly weight: number;
  readonly depth: number;
  hash: number | undefined = undefined;
  private listed: readonly Value[] | undefined = undefined;

  constructor(readonly root: TreeNode) {
    super();
    this.weight = boundedWeight(root.weight);
    this.depth = boundedDepth(root.depth);
  }

  get size(): number {
    return this.root.size;
  }

  has(value: Value): boolean {
    return lookUp(this.root, value) !== undefined;
  }

  at(index: Integer): Value {
    return this.listed === undefined ? keyAt(this.root, index as number) : this.listed[index as number];
  }

  override sharedWith(other: Compound): number {
    return other instanceof TreeSet ? sharedKeys(this.root, other.root) : 0;
  }

  override plainlyDiffers(other: Compound): boolean {
    return other instanceof TreeSet && endUnlike(this.root, other.root);
  }

  members(): readonly Value[] {
    this.listed ??= keysOf(this.root);
    return this.listed;
  }
}

/** The trees of large sets that were not made as trees, since one of those may be changed again and again. */
const TREES = new WeakMap<SetValue, TreeSet>();

/** The same set if that changes nothing. */
export function withMember(set: SetValue, member: Value, present: boolean): SetValue {
  if (set instanceof TreeSet) return treeWith(set, member, present);
  if (set instanceof ListedSet && set.items.length < MOST_KEYS) return listWith(set, member, present);
  if (!TREES.has(set)) {
    if (set.has(member) === present) return set;
    TREES.set(set, new TreeSet(treeOf(set.members())));
  }
  const tree = TREES.get(set) as TreeSet;
  const result = treeWith(tree, member, present);
  return result === tree ? set : result;
}

function treeWith(set: TreeSet, member: Value, present: boolean): SetValue {
  const root = changed(set.root, member, present ? true : undefined, false);
  if (root === set.root) return set;
  return root.size < MOST_KEYS / 2 ? new ListedSet(keysOf(root), root.weight, root.depth) : new TreeSet(root);
}

function listWith(set: ListedSet, member: Value, present: boolean): SetValue {
  const { items, weight, depth } = set;
  const index = indexIn(items, member);
  if (index >= 0 === present) return set;
  if (present)
    return new ListedSet(
      inserted(items, ~index, member),
      weight + weightOf(member),
      Math.max(depth, depthOf(member) + 1),
    );
  const rest = removed(items, index);
  return new ListedSet(rest, weight - weightOf(member), depthWithout(rest, depth));
}

const isSingleton = (set: SetValue): set is ListedSet => set instanceof ListedSet && set.items.length === 1;

function withMembers(set: SetValue, members: SetValue, present: boolean, tick: Tick): SetValue {
  const items = members.members();
  for (let index = 0; index < items.length; index++) {
    tick();
    set = withMember(set, items[index], present);
  }
  return set;
}

/** Whether changing `large` once for each member of `small` beats going through both. */
function isFewFor(large: SetValue, small: SetValue): boolean {
  return small.size <= 2 || large.size > 32 * Number(small.size);
}

/** Whether searching `large` for each member of `small` beats going through both. */
function dwarfs(large: SetValue, small: SetValue): boolean {
  return large instanceof DescribedSet || large.size > 8 * Number(small.size);
}

export function union(a: SetValue, b: SetValue, tick: Tick): SetValue {
  if (isSingleton(b) && !(a instanceof DescribedSet)) return withMember(a, b.items[0], true);
  if (a.size > LIMITS.items || b.size > LIMITS.items) throw tooManyItems();
  const large = a.size < b.size ? b : a;
  const small = large === a ? b : a;
  return isFewFor(large, small) ? withMembers(large, small, true, tick) : merged(a, b, LEFT | BOTH | RIGHT, tick);
}

export function intersect(a: SetValue, b: SetValue, tick: Tick): SetValue {
  if (a instanceof RangeSet && b instanceof RangeSet) {
    return rangeOf(a.from > b.from ? a.from : b.from, a.to < b.to ? a.to : b.to) ?? EMPTY_SET;
  }
  const large = a.size < b.size ? b : a;
  const small = large === a ? b : a;
  return dwarfs(large, small) ? filtered(small, large, true, tick) : merged(a, b, BOTH, tick);
}

export function minus(a: SetValue, b: SetValue, tick: Tick): SetValue {
  if (isSingleton(b)) return withMember(a, b.items[0], false);
  if (isFewFor(a, b)) return withMembers(a, b, false, tick);
  return dwarfs(b, a) ? filtered(a, b, false, tick) : merged(a, b, LEFT, tick);
}

export function areDisjoint(a: SetValue, b: SetValue, tick: Tick): boolean {
  if (isSingleton(b)) return isSingleton(a) ? !equal(a.items[0], b.items[0]) : !a.has(b.items[0]);
  return a.size === 0 || b.size === 0 || intersect(a, b, tick).size === 0;
}

export function isSubset(a: SetValue, b: SetValue, tick: Tick): boolean {
  if (a.size > b.size) return false;
  if (a instanceof RangeSet && b instanceof RangeSet) return a.from >= b.from && a.to <= b.to;
  return a.members().every((member) => {
    tick();
    return b.has(member);
  });
}

/** `{from..to}`. */
export function rangeOf(from: Value, to: Value): SetValue | undefined {
  if (!isInteger(from) || !isInteger(to)) return undefined;
  return from > to ? EMPTY_SET : new RangeSet(from, to);
}

const LEFT = 1;
const BOTH = 2;
const RIGHT = 4;

/** `keep` says which members stay: those of the left set only, of both, and of the right set only. */
function merged(a: SetValue, b: SetValue, keep: number, tick: Tick): SetValue {
  const left = a.members();
  const right = b.members();
  const items: Value[] = [];
  let i = 0;
  let j = 0;
  while (i < left.length && j < right.length) {
    if (((i + j) & 62) === 62) tick();
    const sign = compare(left[i], right[j]);
    if (sign < 0 && keep & LEFT) items.push(left[i]);
    if (sign === 0 && keep & BOTH) items.push(left[i]);
    if (sign > 0 && keep & RIGHT) items.push(right[j]);
    if (sign <= 0) i++;
    if (sign >= 0) j++;
  }
  if (keep & LEFT) while (i < left.length) items.push(left[i++]);
  if (keep & RIGHT) while (j < right.length) items.push(right[j++]);
  return a.depth === 1 && b.depth === 1 ? new ListedSet(items, items.length, 1) : new ListedSet(items);
}

function filtered(set: SetValue, other: SetValue, keep: boolean, tick: Tick): SetValue {
  return new ListedSet(
    set.members().filter((item) => {
      tick();
      return other.has(item) === keep;
    }),
  );
}
