/**
 * A map keyed by values, which is what every table is made of. Keys that lie close together, whether integers or
 * elements, index an array: the window. All others are hashed. Where a key is kept is never
 * observable; as a `Range`, a map is its keys in the one fixed order of values.
 */
import { HashedKeys, blank } from "./hashed-keys.js";
import { Listing, least } from "./key-order.js";
import { KeyTree, WindowRanks } from "./ranks.js";
import { Element, type Range, type Tick, type Value, sorted } from "./values.js";

const NOTHING: never[] = blank(0);
const NO_FLAGS = new Int32Array(0);

/** Up to this many keys are simply sorted when their order is wanted. */
const FEW = 8;

/** A shift uses only the last five bits of its count. */
const isSet = (flags: Int32Array, place: number): boolean => (flags[place >> 5] & (1 << place)) !== 0;

/** Whether `count` keys justify a window of `span` places. */
const isDense = (span: number, count: number): boolean => span <= 128 + 8 * count;

/** Where a key would lie in a window, or NaN. */
function codeOf(key: Value): number {
  if (typeof key === "number") return key > -(2 ** 30) && key < 2 ** 30 ? key : NaN;
  return key instanceof Element ? key.code : NaN;
}

interface Group {
  readonly kind: number;
  count: number;
  low: number;
  high: number;
}

/** An entry is never `undefined`: to set that is to delete. */
export class ValueMap<T> implements Range {
  // Generated code reads these six directly. The window holds `integers` integers or `elements` elements from `low` on.
  low = 0;
  integers = 0;
  elements = 0;
  window: (T | undefined)[] = NOTHING;
  /** In a map whose entries are all `true`, the window is this instead: a bit a place, which keeps it in the cache. */
  flags: Int32Array | undefined = undefined;
  /** How many keys are outside the window. */
  hashed = 0;

  size = 0;
  /** The element at each place of the window. */
  private owners: Element[] = NOTHING;
  private outside: HashedKeys<T> | undefined = undefined;
  /** With this many hashed keys, one that could lie in a window is a reason to look for a better one. */
  private reviewAt = 0;
  private listed: Value[] | undefined = undefined;
  /** Kept for hashed keys, which are slow to sort. */
  private listing: Listing | undefined = undefined;
  private ranks: WindowRanks | KeyTree | undefined = undefined;

  static ofMembers(): ValueMap<true> {
    const map = new ValueMap<true>();
    map.flags = NO_FLAGS;
    return map;
  }

  get(key: Value): T | undefined {
    const place = this.placeOf(key);
    if (place >= 0) return this.entryAt(place);
    const position = this.outside?.find(key) ?? -1;
    return position < 0 ? undefined : this.outside?.entryAt(position);
  }

  has(key: Value): boolean {
    return this.get(key) !== undefined;
  }

  /** Returns the entry that was there. */
  set(key: Value, entry: T | undefined): T | undefined {
    const place = this.placeOf(key);
    if (place < 0) return this.setOutside(key, entry);
    const old = this.entryAt(place);
    this.store(place, entry);
    if ((old === undefined) !== (entry === undefined)) this.counted(key, place, entry === undefined ? -1 : 1);
    return old;
  }

  /** A quicker `set` for a map of members. */
  mark(key: Value, isIn: boolean): void {
    const place = this.placeOf(key);
    const flags = this.flags as Int32Array;
    if (place < 0) this.setOutside(key, isIn ? (true as T) : undefined);
    else if (((flags[place >> 5] & (1 << place)) === 0) === isIn) {
      flags[place >> 5] ^= 1 << place;
      this.counted(key, place, isIn ? 1 : -1);
    }
  }

  /** In order. The array is never changed afterwards, so it may be walked while the map changes. */
  members(tick?: Tick): readonly Value[] {
    if (this.listed) return this.listed;
    let keys: Value[] = [];
    if (this.listing) keys = this.listing.mended(tick);
    else {
      this.forEach((key) => keys.push(key));
      if (this.hashed > 0) sorted(keys, tick);
    }
    this.listing = this.hashed > FEW ? new Listing(keys) : undefined;
    return (this.listed = keys);
  }

  /** The first `count` of `members()`. A large map is not sorted for that. */
  leading(count: number, tick?: Tick): readonly Value[] {
    if (this.listed || this.listing || count >= this.size) return this.members(tick).slice(0, count);
    const keys = this.outside?.keys.slice() ?? [];
    for (let place = 0; place < this.length && keys.length < this.hashed + count; place++) {
      if (this.entryAt(place) !== undefined) keys.push(this.keyIn(place));
    }
    return least(keys, count, tick);
  }

  /** A start of `members()` that is longer than `known`, or all of it. A walk that stops early need not list the map. */
  beyond(known: number, tick?: Tick): readonly Value[] {
    const count = 4 * known + 1;
    if (this.listed || 64 * count > this.size) return this.members(tick);
    const keys: Value[] = [];
    while (keys.length < count) keys.push(this.at(keys.length, tick));
    return keys;
  }

  /** `members()[index]`, in logarithmic time even if the map changes between calls. */
  at(index: number, tick?: Tick): Value {
    if (this.listed !== undefined) return this.listed[index];
    if (this.size <= FEW) return this.members()[index];
    this.ranks ??=
      this.hashed === 0
        ? new WindowRanks(this.length, (place) => this.entryAt(place) !== undefined)
        : new KeyTree(this.members(tick));
    const { ranks } = this;
    return ranks instanceof WindowRanks ? this.keyIn(ranks.placeAt(index | 0)) : ranks.keyAt(index);
  }

  /** In no particular order. `visit` must not change the map. */
  forEach(visit: (key: Value, entry: T) => void): void {
    const { length, outside } = this;
    for (let place = 0; place < length; place++) {
      const entry = this.entryAt(place);
      if (entry !== undefined) visit(this.keyIn(place), entry);
    }
    if (outside === undefined) return;
    for (let position = 0; position < outside.keys.length; position++)
      visit(outside.keys[position], outside.entryAt(position));
  }

  copy(copyEntry?: (entry: T) => T): ValueMap<T> {
    const copy = new ValueMap<T>();
    copy.low = this.low;
    copy.integers = this.integers;
    copy.elements = this.elements;
    copy.size = this.size;
    copy.hashed = this.hashed;
    copy.listed = this.listed;
    if (this.window.length > 0) copy.window = this.window.slice();
    copy.flags = this.flags?.slice();
    if (this.elements > 0) copy.owners = this.owners.slice();
    if (this.hashed > 0) copy.outside = this.outside?.copy();
    copy.reviewAt = this.reviewAt;
    if (copyEntry) {
      for (const entries of [copy.window, copy.outside?.entries ?? NOTHING])
        for (let at = 0; at < entries.length; at++)
          if (entries[at] !== undefined) entries[at] = copyEntry(entries[at] as T);
    }
    return copy;
  }

  /** A guess at the sum of a measure of the entries, from a few that are spread over the map. */
  sumOf(measure: (entry: T) => number): number {
    let sum = 0;
    for (const entries of [this.window, this.outside?.entries ?? NOTHING]) {
      const stride = (entries.length >> 5) | 1;
      for (let at = 0; at < entries.length; at += stride)
        if (entries[at] !== undefined) sum += stride * measure(entries[at] as T);
    }
    return sum;
  }

  /** Roughly the words of memory that a copy takes. */
  get footprint(): number {
    return (
      16 + this.window.length + ((this.flags?.length ?? 0) >> 1) + this.owners.length + (this.outside?.footprint ?? 0)
    );
  }

  private get length(): number {
    return this.integers + this.elements;
  }

  private entryAt(place: number): T | undefined {
    const { flags } = this;
    if (flags === undefined) return this.window[place];
    return isSet(flags, place) ? (true as T) : undefined;
  }

  private store(place: number, entry: T | undefined): void {
    if (this.flags === undefined) this.window[place] = entry;
    else if (entry === undefined) this.flags[place >> 5] &= ~(1 << place);
    else this.flags[place >> 5] |= 1 << place;
  }

  private keyIn(place: number): Value {
    return this.integers > 0 ? this.low + place : this.owners[place];
  }

  private placeOf(key: Value): number {
    if (typeof key === "number") return key - this.low < this.integers ? key - this.low : -1;
    return key instanceof Element && key.code - this.low < this.elements ? key.code - this.low : -1;
  }

  /** Keeps the books when a key comes or goes. `place` is negative outside the window. */
  private counted(key: Value, place: number, change: 1 | -1): void {
    this.size += change;
    this.listed = undefined;
    if (this.elements > 0 && place >= 0) this.owners[place] = key as Element;
    if (this.listing !== undefined || this.ranks !== undefined) this.keepOrder(key, place, change);
    if (change < 0 && (this.outside !== undefined || this.length > 1024)) this.shrink();
  }

  private keepOrder(key: Value, place: number, change: 1 | -1): void {
    if (this.listing?.note(key, this.size) === false) this.listing = undefined;
    if (this.ranks instanceof KeyTree) this.ranks.change(key, change);
    else if (place >= 0) this.ranks?.change(place, change);
    else this.ranks = undefined;
  }

  private shrink(): void {
    if (this.length + (this.outside?.footprint ?? 0) > 1024 + 64 * this.size) this.rearrange(this.densest());
  }

  private setOutside(key: Value, entry: T | undefined): T | undefined {
    const { outside } = this;
    const position = outside?.find(key) ?? -1;
    if (outside === undefined || position < 0) {
      if (entry !== undefined) this.add(key, entry);
      return undefined;
    }
    const old = outside.entryAt(position);
    if (entry === undefined) {
      outside.remove(position);
      this.hashed--;
      this.counted(key, -1, -1);
    } else if (outside.entries !== undefined) outside.entries[position] = entry;
    return old;
  }

  /** For a key that was just looked for in vain. */
  private add(key: Value, entry: T): void {
    if (!Number.isNaN(codeOf(key)) && ((this.hashed <= this.length >> 2 && this.widen(key)) || this.review()))
      return void this.set(key, entry);
    this.hash(key, entry);
    return this.counted(key, -1, 1);
  }

  private hash(key: Value, entry: T): void {
    this.outside ??= new HashedKeys(this.flags === undefined);
    this.outside.add(key, entry);
    this.hashed++;
  }

  /** Stretches the window to `key` and half as far again, if it stays dense. */
  private widen(key: Value): boolean {
    const code = codeOf(key);
    const isElement = typeof key !== "number";
    if (this.size === 0) {
      this.open(code, isElement ? 1 : 4, isElement);
      return true;
    }
    const { low, window, flags, owners, length: before } = this;
    const span = code < low ? low + before - code : code + 1 - low;
    if (isElement !== this.elements > 0 || !isDense(span, this.size - this.hashed)) return false;
    const length = span + (span >> 1);
    this.open(code < low ? low + before - length : low, length, isElement);
    const shift = low - this.low;
    if (flags && shift === 0) this.flags?.set(flags);
    else if (flags)
      for (let place = 0; place < before; place++) if (isSet(flags, place)) this.store(place + shift, true as T);
    for (let place = 0; place < window.length; place++) this.window[place + shift] = window[place];
    for (let place = 0; place < owners.length; place++) this.owners[place + shift] = owners[place];
    if (this.hashed > 0) this.unhash();
    return true;
  }

  /** Moves the hashed keys that the window has come to cover into it. */
  private unhash(): void {
    const outside = this.outside as HashedKeys<T>;
    for (let position = this.hashed - 1; position >= 0; position--) {
      if (!this.settle(outside.keys[position], outside.entryAt(position))) continue;
      outside.remove(position);
      this.hashed--;
    }
  }

  /** Puts a key that is counted already in the window, if that covers it. */
  private settle(key: Value, entry: T): boolean {
    const place = this.placeOf(key);
    if (place < 0) return false;
    this.store(place, entry);
    if (this.elements > 0) this.owners[place] = key as Element;
    return true;
  }

  private open(low: number, length: number, isElement: boolean): void {
    // One floating-point number in these fields, even a whole one, would make V8 box them in every map.
    this.low = low | 0;
    if (this.flags) this.flags = new Int32Array((length + 31) >> 5);
    else this.window = blank(length);
    this.integers = isElement ? 0 : length | 0;
    this.elements = isElement ? length | 0 : 0;
    this.owners = isElement ? blank(length) : NOTHING;
    if (this.ranks instanceof WindowRanks) this.ranks = undefined;
  }

  /** Whether it was time to look for a better window, and there was one. */
  private review(): boolean {
    if (this.hashed < this.reviewAt) return false;
    const best = this.densest();
    const isBetter = best.count > this.size - this.hashed;
    if (isBetter) this.rearrange(best);
    this.reviewAt = 2 * this.hashed + 2;
    return isBetter;
  }

  /** The largest dense group of keys: integers, named elements or imported ones. */
  private densest(): Group {
    const groups = [0, 1, 2].map((kind): Group => ({ kind, count: 0, low: Infinity, high: -Infinity }));
    this.forEach((key) => {
      const code = codeOf(key);
      if (Number.isNaN(code)) return;
      const group = groups[typeof key === "number" ? 0 : 1 + Number(code >= 0)];
      group.count++;
      group.low = Math.min(group.low, code);
      group.high = Math.max(group.high, code);
    });
    return groups
      .filter(({ count, low, high }) => count > 0 && isDense(high - low, count))
      .reduce((a, b) => (b.count > a.count ? b : a), { kind: 0, count: 0, low: 0, high: -1 });
  }

  /** Gives the window to a group of keys, and hashes the rest. */
  private rearrange({ kind, low, high }: Group): void {
    const before = this.copy();
    const slack = (high + 1 - low) >> 2;
    this.open(low - slack, high + 1 - low + 2 * slack, kind > 0);
    this.outside = undefined;
    this.hashed = 0;
    before.forEach((key, entry) => {
      if (this.settle(key, entry)) return;
      this.outside?.find(key);
      this.hash(key, entry);
    });
    this.reviewAt = 2 * this.hashed + 2;
  }
}
