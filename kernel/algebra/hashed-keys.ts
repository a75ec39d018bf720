/**
 * The keys of a `ValueMap` that lie outside its window. They are kept in the order in which they came, and an index of
 * integers finds them. So a search touches no key but the right one, and the index grows without touching any.
 */
import { hashOf } from "./hash.js";
import { type Value, equal, indexOfPrimitive } from "./values.js";

/** Up to this many keys have no index. */
const FEW = 8;
const NO_INDEX = new Int32Array(0);

/** Its highest bits are the key's home in the index, so that growing goes through both indexes in order. */
const spread = (key: Value): number => Math.imul(hashOf(key), 0x9e3779b1);

/** An array that V8 always gives the same shape, so that code which reads it stays monomorphic. */
export function blank<T>(length: number): T[] {
  const array = new Array<unknown>(length + 1).fill(undefined);
  array.length = length;
  return array as T[];
}

export class HashedKeys<T> {
  keys: Value[] = blank(0);
  /** Absent if all are `true`. */
  entries: T[] | undefined;
  /** Open addressing, with a hash and a position plus 1 in each slot. */
  private index = NO_INDEX;
  private shift = 0;
  /** Of the key that was last looked for. */
  private hash = 0;

  constructor(hasEntries: boolean) {
    this.entries = hasEntries ? blank(0) : undefined;
  }

  /** Its position, or -1. */
  find(key: Value): number {
    const { keys, index } = this;
    if (index === NO_INDEX) return typeof key === "object" ? this.scan(key) : indexOfPrimitive(keys, key);
    const hash = spread(key);
    const mask = index.length - 1;
    this.hash = hash;
    for (let slot = this.homeOf(hash); index[slot + 1] !== 0; slot = (slot + 2) & mask)
      if (index[slot] === hash && equal(keys[index[slot + 1] - 1], key)) return index[slot + 1] - 1;
    return -1;
  }

  entryAt(position: number): T {
    return this.entries === undefined ? (true as T) : this.entries[position];
  }

  /** For the key that `find` has just not found. */
  add(key: Value, entry: T): void {
    const count = this.keys.push(key);
    this.entries?.push(entry);
    if (this.index !== NO_INDEX) {
      if (8 * count > 3 * this.index.length) this.grow();
      this.enter(this.hash, count);
    } else if (count > FEW) {
      this.open(8 * FEW);
      this.keys.forEach((one, position) => this.enter(spread(one), position + 1));
    }
  }

  /** The last key takes the position. */
  remove(position: number): void {
    const { keys, entries, index } = this;
    const last = keys.length - 1;
    if (index !== NO_INDEX) {
      this.closeGap(this.slotOf(position));
      if (position < last) index[this.slotOf(last) + 1] = position + 1;
    }
    keys[position] = keys[last];
    keys.pop();
    if (entries === undefined) return;
    entries[position] = entries[last];
    entries.pop();
  }

  copy(): HashedKeys<T> {
    const copy = new HashedKeys<T>(false);
    copy.keys = this.keys.slice();
    copy.entries = this.entries?.slice();
    if (this.index !== NO_INDEX) copy.index = this.index.slice();
    copy.shift = this.shift;
    return copy;
  }

  /** Roughly its words of memory. */
  get footprint(): number {
    return this.keys.length + (this.entries?.length ?? 0) + (this.index.length >> 1);
  }

  /** Collections that have their hashes are mostly told apart by those. */
  private scan(key: Value): number {
    const { keys } = this;
    hashOf(key);
    for (let position = 0; position < keys.length; position++) if (equal(keys[position], key)) return position;
    return -1;
  }

  private homeOf(hash: number): number {
    return (hash >>> this.shift) << 1;
  }

  private slotOf(position: number): number {
    const { index } = this;
    let slot = this.homeOf(spread(this.keys[position]));
    while (index[slot + 1] !== position + 1) slot = (slot + 2) & (index.length - 1);
    return slot;
  }

  private enter(hash: number, count: number): void {
    const { index } = this;
    let slot = this.homeOf(hash);
    while (index[slot + 1] !== 0) slot = (slot + 2) & (index.length - 1);
    index[slot] = hash;
    index[slot + 1] = count;
  }

  private open(length: number): void {
    this.index = new Int32Array(length);
    this.shift = Math.clz32(length) + 2;
  }

  private grow(): void {
    const { index } = this;
    this.open(2 * index.length);
    for (let slot = 0; slot < index.length; slot += 2)
      if (index[slot + 1] !== 0) this.enter(index[slot], index[slot + 1]);
  }

  /** Moves later slots back, so that every search still reaches its key. */
  private closeGap(gap: number): void {
    const { index } = this;
    const mask = index.length - 1;
    for (let slot = (gap + 2) & mask; index[slot + 1] !== 0; slot = (slot + 2) & mask) {
      if (((slot - this.homeOf(index[slot])) & mask) < ((slot - gap) & mask)) continue;
      index[gap] = index[slot];
      index[gap + 1] = index[slot + 1];
      gap = slot;
    }
    index[gap + 1] = 0;
  }
}
