/** Two indexes that find the k-th key of a changing map, so that `choose` and the schedulers never list a universe. */
import { type Value, compare, countBelow } from "./values.js";

/**
 * For keys that are places in a window: a bit for each, in words that are the leaves of a binary tree. A node counts
 * the bits in its left half. The tree is laid out level by level, so that its upper part stays in the cache.
 */
export class WindowRanks {
  private readonly words: Int32Array;
  private readonly counts: Int32Array;

  constructor(window: readonly unknown[]) {
    const length = 2 ** Math.ceil(Math.log2((window.length >> 5) + 1));
    const [words, counts, totals] = [new Int32Array(length), new Int32Array(length), new Int32Array(2 * length)];
    for (let place = 0; place < window.length; place++) {
      if (window[place] === undefined) continue;
      words[place >> 5] |= 1 << (place & 31);
      totals[length + (place >> 5)]++;
    }
    for (let node = length - 1; node > 0; node--)
      totals[node] = (counts[node] = totals[2 * node]) + totals[2 * node + 1];
    this.words = words;
    this.counts = counts;
  }

  has(place: number): boolean {
    return (this.words[place >> 5] & (1 << (place & 31))) !== 0;
  }

  change(place: number, change: 1 | -1): void {
    const { counts } = this;
    this.words[place >> 5] ^= 1 << (place & 31);
    for (let node = counts.length + (place >> 5); node > 1; node >>= 1) counts[node >> 1] += change & ((node & 1) - 1);
  }

  placeAt(rank: number): number {
    const { counts } = this;
    let node = 1;
    // The rank is random, so the descent uses masks where a branch would be mispredicted half the time.
    while (node < counts.length) {
      const count = counts[node];
      const right = (count - rank - 1) >> 31;
      node = 2 * node - right;
      rank -= count & right;
    }
    let bits = this.words[node - counts.length];
    for (; rank > 0; rank--) bits &= bits - 1;
    return ((node - counts.length) << 5) + 31 - Math.clz32(bits & -bits);
  }
}

/** A leaf's keys, or an inner node's children with a lower bound for each. */
interface TreeNode {
  size: number;
  readonly keys: Value[];
  readonly children: TreeNode[] | undefined;
}

const FANOUT = 32;

function node(keys: Value[], children?: TreeNode[]): TreeNode {
  return { size: children ? children.reduce((sum, child) => sum + child.size, 0) : keys.length, keys, children };
}

const parent = (children: TreeNode[]): TreeNode =>
  node(
    children.map((child) => child.keys[0]),
    children,
  );

/** For any keys: a B-tree with counts. Nodes split when full and go when empty. */
export class KeyTree {
  private root: TreeNode;

  constructor(keys: readonly Value[]) {
    const chunks = <T>(items: readonly T[]): T[][] =>
      Array.from({ length: Math.ceil(items.length / FANOUT) }, (_, at) => items.slice(at * FANOUT, (at + 1) * FANOUT));
    let level = chunks(keys).map((chunk) => node(chunk));
    while (level.length > 1) level = chunks(level).map(parent);
    this.root = level[0] ?? node([]);
  }

  change(key: Value, change: 1 | -1): void {
    const sibling = changeBelow(this.root, key, change);
    if (sibling) this.root = parent([this.root, sibling]);
    else if (this.root.size === 0) this.root = node([]);
  }

  keyAt(rank: number): Value {
    let at = this.root;
    while (at.children) {
      let child = 0;
      while (rank >= at.children[child].size) rank -= at.children[child++].size;
      at = at.children[child];
    }
    return at.keys[rank];
  }
}

/** Returns the upper half of the node, if it had to split. */
function changeBelow(at: TreeNode, key: Value, change: 1 | -1): TreeNode | undefined {
  const { keys, children } = at;
  let index = countBelow(keys, key);
  at.size += change;
  if (!children) {
    if (change > 0) keys.splice(index, 0, key);
    else keys.splice(index, 1);
  } else {
    if (index === 0) keys[0] = key;
    else if (index === keys.length || compare(keys[index], key) > 0) index--;
    const sibling = changeBelow(children[index], key, change);
    if (sibling) {
      keys.splice(index + 1, 0, sibling.keys[0]);
      children.splice(index + 1, 0, sibling);
    } else if (children[index].size === 0) {
      keys.splice(index, 1);
      children.splice(index, 1);
    }
  }
  if (keys.length <= 2 * FANOUT) return undefined;
  const sibling = node(keys.splice(FANOUT), children?.splice(FANOUT));
  at.size -= sibling.size;
  return sibling;
}
