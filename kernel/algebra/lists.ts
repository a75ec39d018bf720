/**
 * The operations that make one list of another. A long list becomes a tree where its array would have to be copied, so
 * that it can serve as a memory or a stack, and an array again once it has long been used only as a queue.
 */
import { type TreeNode, changed, leavesOf, lookUp, sharedKeys, treeOf } from "./sorted-tree.js";
import {
  ArrayList,
  type Compound,
  List,
  type Value,
  boundedDepth,
  boundedWeight,
  depthOf,
  equal,
  weightOf,
} from "./values.js";

/** To copy a shorter array takes less time than to change a tree. */
export const LONG = 512;

/** A map from the places `start` to before `end`. An item that is `undef` has no entry. */
export class TreeList extends List {
  readonly weight: number;
  readonly depth: number;
  hash: number | undefined = undefined;
  /** It is listed once the reads have paid for that. */
  private reads = 0;
  private listed: readonly Value[] | undefined = undefined;

  constructor(
    readonly root: TreeNode,
    readonly start: number,
    readonly end: number,
    /** How many items have been appended since it last needed to be a tree. */
    readonly appends: number,
  ) {
    super();
    this.weight = boundedWeight(root.valueWeight + end - start - root.size);
    this.depth = boundedDepth(root.valueDepth);
  }

  get size(): number {
    return this.end - this.start;
  }

  at(index: number): Value {
    if (index < 0 || index >= this.size) return undefined;
    if (this.listed === undefined && ++this.reads > this.size >> 4) this.listed = this.members();
    return this.listed === undefined ? lookUp(this.root, this.start + index) : this.listed[index];
  }

  has(value: Value): boolean {
    this.listed ??= this.members();
    return this.listed.some((item) => equal(item, value));
  }

  members(): Value[] {
    if (this.listed !== undefined) return this.listed.slice();
    const items = new Array<Value>(this.size).fill(undefined);
    for (const { keys, values = [] } of leavesOf(this.root))
      for (let index = 0; index < keys.length; index++) items[(keys[index] as number) - this.start] = values[index];
    return items;
  }

  /** Entries that two trees share have the same places, so at least that many items are alike. */
  override sharedWith(other: Compound): number {
    return other instanceof TreeList && other.start === this.start ? sharedKeys(this.root, other.root) : 0;
  }
}

/** The trees of long arrays, since one of those may be changed again and again. */
const TREES = new WeakMap<List, TreeList>();

function asTree(list: List): TreeList {
  if (list instanceof TreeList) return list;
  let tree = TREES.get(list);
  if (tree === undefined) {
    const places: number[] = [];
    const items: Value[] = [];
    for (let place = 0; place < list.size; place++) {
      const item = list.at(place);
      if (item === undefined) continue;
      places.push(place);
      items.push(item);
    }
    tree = new TreeList(treeOf(places, items), 0, list.size, 0);
    TREES.set(list, tree);
  }
  return tree;
}

export function appended(list: List, item: Value): List {
  if (list instanceof ArrayList && (list.size < LONG || list.end === list.shared.length)) return pushed(list, item);
  const { root, start, end, size, appends } = asTree(list);
  if (appends > size) return pushed(List.of(list.members()), item);
  return new TreeList(changed(root, end, item, true), start, end + 1, appends + 1);
}

function pushed(list: ArrayList, item: Value): List {
  const { start, end, size } = list;
  const weight = list.weight + weightOf(item);
  const depth = Math.max(list.depth, depthOf(item) + 1);
  if (size < 3) return new ArrayList(shortWith(list, item), 0, size + 1, weight, depth);
  const isShared = end === list.shared.length && start <= 32 + size;
  const shared = isShared ? list.shared : list.members();
  const first = isShared ? start : 0;
  const longer = new ArrayList(shared, first, first + size + 1, weight, depth);
  shared.push(item);
  return longer;
}

/** To write a short array out is far quicker than to copy one and make it grow. */
function shortWith({ shared, start, size }: ArrayList, item: Value): Value[] {
  if (size === 0) return [item];
  return size === 1 ? [shared[start], item] : [shared[start], shared[start + 1], item];
}

export function joined(a: List, b: List): List {
  if (a.size > 16 * b.size) return b.members().reduce(appended, a);
  if (b.size < LONG || b.size < 64 * a.size) return copied(a, b);
  const tree = asTree(b);
  let { root, start } = tree;
  for (let index = a.size - 1; index >= 0; index--) root = changed(root, --start, a.at(index), true);
  return new TreeList(root, start, tree.end, 0);
}

function copied(a: List, b: List): List {
  const weight = boundedWeight(a.weight + b.weight);
  const items = new Array<Value>(a.size + b.size);
  let at = 0;
  for (let index = 0; index < a.size; index++) items[at++] = a.at(index);
  for (let index = 0; index < b.size; index++) items[at++] = b.at(index);
  return new ArrayList(items, 0, at, weight, Math.max(a.depth, b.depth));
}

/** `index` is a place in it. */
export function withItem(list: List, index: number, item: Value): List {
  if (list.size >= LONG) {
    const { root, start, end } = asTree(list);
    return new TreeList(changed(root, start + index, item, true), start, end, 0);
  }
  const items = list.members();
  const old = items[index];
  items[index] = item;
  if (depthOf(item) < depthOf(old)) return List.of(items);
  const weight = list.weight + weightOf(item) - weightOf(old);
  return new ArrayList(items, 0, items.length, weight, Math.max(list.depth, depthOf(item) + 1));
}

/** From `from` to before `to`, which lie in it in that order. */
export function sublist(list: List, from: number, to: number): List {
  const kept = to - from;
  const dropped = list.size - kept;
  if (list instanceof ArrayList && (list.depth === 1 || dropped <= kept)) return narrowed(list, from, to);
  if (list instanceof TreeList && kept >= LONG / 2 && 64 * dropped <= kept) return pruned(list, from, to);
  const items = new Array<Value>(kept);
  for (let index = 0; index < kept; index++) items[index] = list.at(from + index);
  return List.of(items);
}

function narrowed(list: ArrayList, from: number, to: number): List {
  const { shared } = list;
  const start = list.start + from;
  const end = list.start + to;
  if (list.depth === 1) return new ArrayList(shared, start, end, to - from, 1);
  let { weight } = list;
  for (let at = list.start; at < start; at++) weight -= weightOf(shared[at]);
  for (let at = end; at < list.end; at++) weight -= weightOf(shared[at]);
  let depth = 1;
  for (let at = start; at < end && depth < list.depth; at++) depth = Math.max(depth, depthOf(shared[at]) + 1);
  return new ArrayList(shared, start, end, weight, depth);
}

function pruned(list: TreeList, from: number, to: number): List {
  const start = list.start + from;
  const end = list.start + to;
  let { root } = list;
  for (let place = list.start; place < start; place++) root = changed(root, place, undefined, true);
  for (let place = end; place < list.end; place++) root = changed(root, place, undefined, true);
  return new TreeList(root, start, end, end === list.end ? list.appends : 0);
}
