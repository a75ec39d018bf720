/**
 * A persistent B-tree of keys in the fixed order, each perhaps with a value. A change copies one path, and each node
 * knows its size, weight and hash, so that large sets and maps change, rank and hash in logarithmic time. A set pays no
 * heed to the values, so the tree of a map is also that of its keys.
 */
import {
  type Value,
  depthOf,
  equal,
  indexIn,
  indexOfPrimitive,
  replaced,
  totalDepth,
  totalWeight,
  weightOf,
} from "./values.js";

/** A node splits when it has more keys and values, or more children, than this. It goes when it has none. */
export const MOST_KEYS = 128;
const MOST_CHILDREN = 32;
/** How full the nodes of a new tree are. */
const FILL = 3 / 4;
/** A leaf with no more keys than this is simply gone through. */
const FEW = 8;

export class TreeNode {
  /** The sums of the hashes of its keys and of its entries, once something has asked for them. */
  keyHash: number | undefined = undefined;
  entryHash: number | undefined = undefined;

  constructor(
    /** A leaf's keys; or for each child, a key above all those of the children before it and not above its own. */
    readonly keys: readonly Value[],
    /** In the leaves of a map. */
    readonly values: readonly Value[] | undefined,
    readonly children: readonly TreeNode[] | undefined,
    readonly size: number,
    /** As of a collection of its keys, and of one of its values. */
    readonly weight: number,
    readonly depth: number,
    readonly valueWeight: number,
    readonly valueDepth: number,
  ) {}
}

function leaf(keys: readonly Value[], values: readonly Value[] | undefined): TreeNode {
  const { length } = keys;
  const valueWeight = values ? totalWeight(values) : 0;
  const valueDepth = values ? totalDepth(values) : 1;
  return new TreeNode(keys, values, undefined, length, totalWeight(keys), totalDepth(keys), valueWeight, valueDepth);
}

function parent(
  children: readonly TreeNode[],
  keys: readonly Value[] = children.map((child) => child.keys[0]),
): TreeNode {
  let size = 0;
  let weight = 0;
  let depth = 1;
  let valueWeight = 0;
  let valueDepth = 1;
  for (const child of children) {
    size += child.size;
    weight += child.weight;
    depth = Math.max(depth, child.depth);
    valueWeight += child.valueWeight;
    valueDepth = Math.max(valueDepth, child.valueDepth);
  }
  return new TreeNode(keys, undefined, children, size, weight, depth, valueWeight, valueDepth);
}

/** The keys ascend. */
export function treeOf(keys: readonly Value[], values?: readonly Value[]): TreeNode {
  const most = values ? MOST_KEYS / 2 : MOST_KEYS;
  if (keys.length <= most) return leaf(keys, values);
  const chunks = (length: number, width: number, make: (from: number, to: number) => TreeNode): TreeNode[] => {
    const nodes: TreeNode[] = [];
    for (let from = 0; from < length; from += width) nodes.push(make(from, from + width));
    return nodes;
  };
  let level = chunks(keys.length, FILL * most, (from, to) => leaf(keys.slice(from, to), values?.slice(from, to)));
  while (level.length > MOST_CHILDREN) {
    const below = level;
    level = chunks(below.length, FILL * MOST_CHILDREN, (from, to) => parent(below.slice(from, to)));
  }
  return parent(level);
}

/**
 * The way to the key that was last looked for: a child at each level, and in the leaf what `indexIn` says. A model
 * mostly changes the very entry that it has just chosen or read, and then no key has to be compared again.
 */
const finger = { root: undefined as TreeNode | undefined, key: undefined as Value, way: new Int32Array(32) };

/** Points the finger at a key. A comparison may move it, so the way is written only when it is known. */
function seek(root: TreeNode, key: Value): void {
  if (finger.root === root && finger.key === key) return;
  descend(root, key, 0);
  finger.root = root;
  finger.key = key;
}

/** -1 is the first child, for a key below all. */
function descend({ keys, children }: TreeNode, key: Value, level: number): void {
  let index = indexIn(keys, key);
  if (children !== undefined) {
    if (index < 0) index = ~index - 1;
    descend(children[Math.max(0, index)], key, level + 1);
  }
  finger.way[level] = index;
}

/** The key's value; in a leaf with no values, `true`. `undefined` if the key is not there. */
export function lookUp(root: TreeNode, key: Value): Value {
  let node = root;
  let index: number;
  if (root.size <= FEW && root.children === undefined && typeof key !== "object")
    index = indexOfPrimitive(root.keys, key);
  else {
    seek(root, key);
    let level = 0;
    while (node.children !== undefined) node = node.children[Math.max(0, finger.way[level++])];
    index = finger.way[level];
  }
  if (index < 0) return undefined;
  return node.values === undefined ? true : node.values[index];
}

/** It counts from the nearer end, since each child that it passes has to be fetched. */
export function keyAt(root: TreeNode, rank: number): Value {
  const { way } = finger;
  let node = root;
  let level = 0;
  while (node.children !== undefined) {
    const { children, size } = node;
    let child = 0;
    if (2 * rank < size) while (rank >= children[child].size) rank -= children[child++].size;
    else for (child = children.length, rank -= size; rank < 0;) rank += children[--child].size;
    node = children[child];
    way[level++] = child;
  }
  way[level] = rank;
  finger.root = root;
  return (finger.key = node.keys[rank]);
}

/** A number of entries that two trees are known to start with alike, because they share them. */
export function sharedKeys(a: TreeNode, b: TreeNode): number {
  if (a === b) return a.size;
  let index = 0;
  if (a.children === undefined || b.children === undefined) {
    if (a.children !== b.children) return 0;
    while (
      index < a.size &&
      index < b.size &&
      a.keys[index] === b.keys[index] &&
      a.values?.[index] === b.values?.[index]
    )
      index++;
    return index;
  }
  let shared = 0;
  for (; index < a.children.length && a.children[index] === b.children[index]; index++)
    shared += a.children[index].size;
  return index < a.children.length && index < b.children.length
    ? shared + sharedKeys(a.children[index], b.children[index])
    : shared;
}

/** Whether the first leaves that two trees do not share have unlike keys at their last common rank, as most do. */
export function endUnlike(a: TreeNode, b: TreeNode): boolean {
  const last = Math.min(a.keys.length, b.keys.length) - 1;
  if (a.children === undefined || b.children === undefined)
    return a.children === b.children && last >= 0 && !equal(a.keys[last], b.keys[last]);
  let index = 0;
  while (index < last && a.children[index] === b.children[index]) index++;
  return endUnlike(a.children[index], b.children[index]);
}

export function leavesOf(node: TreeNode, leaves: TreeNode[] = []): TreeNode[] {
  if (node.children === undefined) leaves.push(node);
  else for (const child of node.children) leavesOf(child, leaves);
  return leaves;
}

export function keysOf(root: TreeNode): readonly Value[] {
  if (root.children === undefined) return root.keys;
  const all: Value[] = [];
  for (const { keys } of leavesOf(root)) for (let index = 0; index < keys.length; index++) all.push(keys[index]);
  return all;
}

/**
 * The tree with the key's value set, which for a set is `true`; `undefined` takes the key out. It is the same tree if
 * that changes nothing.
 */
export function changed(root: TreeNode, key: Value, value: Value, isMap: boolean): TreeNode {
  seek(root, key);
  let node = changedBelow(root, 0, key, value, isMap);
  if (isTooWide(node)) return parent(halves(node));
  while (node.children?.length === 1) node = node.children[0];
  return node;
}

const isTooWide = ({ keys, values, children }: TreeNode): boolean =>
  children === undefined ? keys.length + (values?.length ?? 0) > MOST_KEYS : children.length > MOST_CHILDREN;

function halves({ keys, values, children }: TreeNode): TreeNode[] {
  const middle = keys.length >> 1;
  const part = (from: number, to?: number): TreeNode =>
    children
      ? parent(children.slice(from, to), keys.slice(from, to))
      : leaf(keys.slice(from, to), values?.slice(from, to));
  return [part(0, middle), part(middle)];
}

/** It follows the finger. The result may be one entry too wide. */
function changedBelow(node: TreeNode, level: number, key: Value, value: Value, isMap: boolean): TreeNode {
  const { children } = node;
  const found = finger.way[level];
  if (children === undefined) return changedLeaf(node, found, key, value, isMap);
  const index = Math.max(0, found);
  const old = children[index];
  const child = changedBelow(old, level + 1, key, value, isMap);
  if (child === old) return node;
  const keys = found === -1 ? replaced(node.keys, 0, key) : node.keys;
  if (child.size === 0) return children.length === 1 ? child : parent(removed(children, index), removed(keys, index));
  if (isTooWide(child)) {
    const [lower, upper] = halves(child);
    return parent(children.toSpliced(index, 1, lower, upper), inserted(keys, index + 1, upper.keys[0]));
  }
  const copy = replaced(children, index, child);
  if (child.depth < old.depth || child.valueDepth < old.valueDepth) return parent(copy, keys);
  return new TreeNode(
    keys,
    undefined,
    copy,
    node.size + child.size - old.size,
    node.weight + child.weight - old.weight,
    Math.max(node.depth, child.depth),
    node.valueWeight + child.valueWeight - old.valueWeight,
    Math.max(node.valueDepth, child.valueDepth),
  );
}

function changedLeaf(node: TreeNode, index: number, key: Value, value: Value, isMap: boolean): TreeNode {
  let { keys, weight, depth, valueWeight, valueDepth } = node;
  let values = isMap ? node.values : undefined;
  let old: Value;
  if (index >= 0) old = values === undefined ? true : values[index];
  if (old === value) return node;
  if (old === undefined) {
    keys = inserted(keys, ~index, key);
    values &&= inserted(values, ~index, value);
    weight += weightOf(key);
    depth = Math.max(depth, depthOf(key) + 1);
  } else if (value === undefined) {
    keys = removed(keys, index);
    values &&= removed(values, index);
    weight -= weightOf(key);
    depth = depthWithout(keys, depth);
  } else values &&= replaced(values, index, value);
  if (values !== undefined) {
    valueWeight += (value === undefined ? 0 : weightOf(value)) - (old === undefined ? 0 : weightOf(old));
    valueDepth = depthOf(value) + 1 >= valueDepth ? depthOf(value) + 1 : depthWithout(values, valueDepth);
  }
  return new TreeNode(keys, values, undefined, keys.length, weight, depth, valueWeight, valueDepth);
}

/** The depth of a collection of `items`, which is known to be at most `most`. */
export function depthWithout(items: readonly Value[], most: number): number {
  let depth = 1;
  for (let index = 0; index < items.length && depth < most; index++) depth = Math.max(depth, depthOf(items[index]) + 1);
  return depth;
}

export const inserted = <T>(items: readonly T[], index: number, item: T): T[] => items.toSpliced(index, 0, item);
export const removed = <T>(items: readonly T[], index: number): T[] => items.toSpliced(index, 1);
