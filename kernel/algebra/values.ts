/**
 * The superuniverse (§2.3). Every value has one representation: `undefined` is `undef`, an integer is a JavaScript
 * number while it is safe (and never -0) and a bigint beyond, and a fraction is in lowest terms. So values that are not
 * objects are equal exactly when `===`. Objects are immutable and are compared by content; they are not interned,
 * because a table of them could not be emptied during a long run.
 */
import { type Field, Shape } from "./fields.js";
import { LIMITS, TooManyToVisit, overLimit } from "./limits.js";

export type Integer = number | bigint;
export type Numeric = Integer | Fraction;
export type Value = undefined | boolean | string | Numeric | Element | Tuple | List | SetValue | RecordValue | MapValue;

/** Called at each small unit of work, so that the user can interrupt it. */
export type Tick = () => void;

/** What a variable can range over: a set, a list, or the keys of a table. */
export interface Range {
  readonly size: Integer;
  has(value: Value): boolean;
  at(index: Integer, tick?: Tick): Value;
  /** In order. The caller does not change the array. */
  members(tick?: Tick): readonly Value[];
}

/**
 * The kinds of values, in the one fixed order. Each object tells its own, since a test by `instanceof` that fails goes
 * through all the prototypes.
 */
const UNDEF = 0;
const BOOLEAN = 1;
const NUMBER = 2;
const TEXT = 3;
const ELEMENT = 4;
const TUPLE = 5;
const LIST = 6;
const SET = 7;
const RECORD = 8;
const MAP = 9;

/** For generated code. V8 does not build an exported constant into the machine code, so this file uses those above. */
export const KINDS = { tuple: TUPLE, list: LIST, set: SET, record: RECORD, map: MAP } as const;

export class Fraction {
  constructor(
    readonly top: Integer,
    /** Above 1. */
    readonly bottom: Integer,
  ) {}

  get kind(): number {
    return NUMBER;
  }

  get numerator(): bigint {
    return BigInt(this.top);
  }

  get denominator(): bigint {
    return BigInt(this.bottom);
  }
}

const FIRST_NAMED = -(2 ** 29);

/** A named or imported element. `code` identifies and orders it: named ones as declared, then imported ones by number. */
export class Element {
  private constructor(
    readonly code: number,
    /** The name; for an imported element, the universe that it extended, if any. */
    readonly label: string,
  ) {}

  get kind(): number {
    return ELEMENT;
  }

  static named(position: number, name: string): Element {
    return new Element(FIRST_NAMED + position, name);
  }

  /** Numbers start at 1. */
  static imported(number: number, universe: string): Element {
    return new Element(number, universe);
  }
}

export function isImported(value: Value): value is Element {
  return value instanceof Element && value.code > 0;
}

/** Each kind sets the fields itself, since V8 is slow in a constructor that many classes share. */
export abstract class Compound {
  /** The number of values in it at all levels, which bounds the cost of comparing or printing it. */
  abstract readonly weight: number;
  abstract readonly depth: number;
  abstract hash: number | undefined;

  abstract get kind(): number;
  abstract get size(): Integer;

  /** The values directly in it, in order: of a record those of its fields, and of a map each key and then its value. */
  abstract members(): readonly Value[];

  /** A number of members, or of a map's entries, that it is known to start with just as `other` does. */
  sharedWith(_other: Compound): number {
    return 0;
  }

  /** Whether a quick look shows that it is not equal to `other`. */
  plainlyDiffers(_other: Compound): boolean {
    return false;
  }
}

export function tooManyItems(): Error {
  return overLimit("A collection can hold at most # items, those of its items included", LIMITS.items);
}

export function boundedWeight(weight: number): number {
  if (weight > LIMITS.items) throw tooManyItems();
  return weight;
}

export function boundedDepth(depth: number): number {
  if (depth > LIMITS.depth) throw tooDeep();
  return depth;
}

const tooDeep = (): Error => overLimit("Collections can be nested at most # deep", LIMITS.depth);

/** `Array.with` is slower. */
export function replaced<T>(items: readonly T[], index: number, item: T): T[] {
  const copy = items.slice();
  copy[index] = item;
  return copy;
}

/** So many classes pass here that V8 would look `kind` up the slow way. */
const isCompound = (value: Value): value is Value & Compound => typeof value === "object" && value instanceof Compound;

export const weightOf = (value: Value): number => (isCompound(value) ? value.weight + 1 : 1);
export const depthOf = (value: Value): number => (isCompound(value) ? value.depth : 0);

export function totalWeight(items: readonly Value[]): number {
  let weight = 0;
  for (let index = 0; index < items.length; index++) weight += weightOf(items[index]);
  return weight;
}

export function totalDepth(items: readonly Value[]): number {
  let depth = 0;
  for (let index = 0; index < items.length; index++) depth = Math.max(depth, depthOf(items[index]));
  return depth + 1;
}

export class Tuple extends Compound {
  readonly weight: number;
  readonly depth: number;
  hash: number | undefined = undefined;

  /** Its first two items again. They decide most comparisons, which then need not fetch the array. */
  readonly first: Value;
  readonly second: Value;

  constructor(readonly items: readonly Value[]) {
    super();
    this.first = items[0];
    this.second = items.length > 1 ? items[1] : undefined;
    this.weight = boundedWeight(totalWeight(items));
    this.depth = boundedDepth(totalDepth(items));
  }

  get kind(): number {
    return TUPLE;
  }

  get size(): number {
    return this.items.length;
  }

  members(): readonly Value[] {
    return this.items;
  }
}

export abstract class List extends Compound {
  /** Takes the array over. */
  static of(items: Value[]): ArrayList {
    return new ArrayList(items, 0, items.length, totalWeight(items), totalDepth(items));
  }

  get kind(): number {
    return LIST;
  }

  abstract override get size(): number;
  abstract at(index: number): Value;
  abstract has(value: Value): boolean;
  /** A new array. */
  abstract override members(): Value[];
}

/** A window on an array that lists share and that only ever grows, so that a queue costs O(1) an operation. */
export class ArrayList extends List {
  readonly weight: number;
  readonly depth: number;
  hash: number | undefined = undefined;

  constructor(
    readonly shared: Value[],
    readonly start: number,
    readonly end: number,
    weight: number,
    depth: number,
  ) {
    super();
    this.weight = boundedWeight(weight);
    this.depth = boundedDepth(depth);
  }

  get size(): number {
    return this.end - this.start;
  }

  at(index: number): Value {
    return index >= 0 && index < this.size ? this.shared[this.start + index] : undefined;
  }

  has(value: Value): boolean {
    for (let at = this.start; at < this.end; at++) if (equal(this.shared[at], value)) return true;
    return false;
  }

  members(): Value[] {
    return this.shared.slice(this.start, this.end);
  }
}

export abstract class SetValue extends Compound {
  get kind(): number {
    return SET;
  }

  abstract has(value: Value): boolean;
  abstract at(index: Integer): Value;
}

export class RecordValue extends Compound {
  readonly weight: number;
  readonly depth: number;
  hash: number | undefined = undefined;

  /** As in a tuple. */
  readonly first: Value;
  readonly second: Value;

  /** `items` has a value for each field of the shape. */
  constructor(
    readonly shape: Shape,
    readonly items: readonly Value[],
  ) {
    super();
    this.first = items[0];
    this.second = items.length > 1 ? items[1] : undefined;
    this.weight = boundedWeight(totalWeight(items));
    this.depth = boundedDepth(totalDepth(items));
  }

  get size(): number {
    return this.items.length;
  }

  members(): readonly Value[] {
    return this.items;
  }

  get kind(): number {
    return RECORD;
  }

  get(field: Field): Value {
    const place = this.shape.placeOf(field);
    return place < 0 ? undefined : this.items[place];
  }

  /** It gains the field if need be. */
  with(field: Field, value: Value): RecordValue {
    const { shape, items } = this;
    const place = shape.placeOf(field);
    if (place >= 0) return new RecordValue(shape, replaced(items, place, value));
    const wider = Shape.of([...shape.fields, field]);
    return new RecordValue(wider, items.toSpliced(wider.placeOf(field), 0, value));
  }
}

/** No key has the value `undef`. */
export abstract class MapValue extends Compound {
  get kind(): number {
    return MAP;
  }

  abstract override get size(): number;
  abstract get(key: Value): Value;
  /** With `undef`, the key goes. */
  abstract with(key: Value, value: Value): MapValue;
  abstract keys(): SetValue;
  abstract keyAt(index: number): Value;
}

export class ListedSet extends SetValue {
  readonly weight: number;
  readonly depth: number;
  hash: number | undefined = undefined;

  /** `items` must be in ascending order, with no value twice. */
  constructor(
    readonly items: readonly Value[],
    weight = totalWeight(items),
    depth = totalDepth(items),
  ) {
    super();
    this.weight = boundedWeight(weight);
    this.depth = boundedDepth(depth);
  }

  static single(member: Value): ListedSet {
    return new ListedSet([member], weightOf(member), depthOf(member) + 1);
  }

  /** Takes the array over. */
  static of(items: Value[], tick?: Tick): ListedSet {
    if (ascends(items)) return new ListedSet(items);
    items = sorted(items, tick);
    let kept = 0;
    for (const item of items) if (kept === 0 || !equal(items[kept - 1], item)) items[kept++] = item;
    items.length = kept;
    return new ListedSet(items);
  }

  get size(): number {
    return this.items.length;
  }

  has(value: Value): boolean {
    return indexIn(this.items, value) >= 0;
  }

  at(index: Integer): Value {
    return this.items[index as number];
  }

  members(): readonly Value[] {
    return this.items;
  }
}

export const EMPTY_SET = new ListedSet([]);

/** A set that is known by a description, and is listed only if something visits it. It is not empty. */
export abstract class DescribedSet extends SetValue {
  /** It has more items than a listed set can have, so it can equal only a set with the same description. */
  readonly isHuge: boolean;
  readonly weight: number;
  readonly depth: number;
  hash: number | undefined = undefined;

  constructor(weight: number, depth: number) {
    super();
    this.weight = weight > LIMITS.items ? 2 : weight | 0;
    this.depth = boundedDepth(depth);
    this.isHuge = weight > LIMITS.items;
  }

  /** The built-in that makes it, and its arguments. */
  abstract get description(): { readonly name: string; readonly args: readonly Value[] };
}

/** `{a..b}`. */
export class RangeSet extends DescribedSet {
  private readonly count: Integer;

  constructor(
    readonly from: Integer,
    readonly to: Integer,
  ) {
    const small = typeof from === "number" && typeof to === "number" && to - from < LIMITS.items;
    const count = small ? to - from + 1 : integer(BigInt(to) - BigInt(from) + 1n);
    super(Number(count), 1);
    this.count = count;
  }

  get description(): DescribedSet["description"] {
    return { name: "..", args: [this.from, this.to] };
  }

  get size(): Integer {
    return this.count;
  }

  has(value: Value): boolean {
    return isInteger(value) && value >= this.from && value <= this.to;
  }

  at(index: Integer): Integer {
    const { from, to } = this;
    const safe = typeof from === "number" && typeof to === "number" && typeof index === "number";
    return safe ? from + index : integer(BigInt(from) + BigInt(index));
  }

  members(): Value[] {
    if (this.count > LIMITS.visits) throw new TooManyToVisit();
    const items: Value[] = [];
    for (let index = 0; index < this.count; index++) items.push(this.at(index));
    return items;
  }
}

/** Whether an element that passes the test occurs in a value, at any depth. */
export function hasElement(value: Value, test: (element: Element) => boolean): boolean {
  if (typeof value !== "object") return false;
  if (value instanceof Element) return test(value);
  if (!(value instanceof Compound)) return false;
  const inner = value instanceof DescribedSet ? value.description.args : value.members();
  return inner.some((part) => hasElement(part, test));
}

export const hasImported = (value: Value): boolean => hasElement(value, isImported);

export function isInteger(value: Value): value is Integer {
  return typeof value === "number" || typeof value === "bigint";
}

export function isNumeric(value: Value): value is Numeric {
  return isInteger(value) || value instanceof Fraction;
}

const SAFE = BigInt(Number.MAX_SAFE_INTEGER);

/** The one representation of an integer. */
export function integer(value: bigint): Integer {
  return value <= SAFE && value >= -SAFE ? Number(value) : value;
}

export function equal(a: Value, b: Value): boolean {
  return a === b || (typeof a === "object" && typeof b === "object" && sameContent(a, b));
}

function sameContent(a: Value & object, b: Value & object): boolean {
  const { kind } = a;
  if (kind !== b.kind) return false;
  if (kind === ELEMENT) return (a as Element).code === (b as Element).code;
  if (kind !== NUMBER && areKnownToDiffer(a as Compound, b as Compound)) return false;
  return compareOthers(a, b) === 0;
}

function areKnownToDiffer(a: Compound, b: Compound): boolean {
  if (a.weight !== b.weight) return true;
  return a.hash !== undefined && b.hash !== undefined ? a.hash !== b.hash : a.weight > 64 && a.plainlyDiffers(b);
}

function kindOf(value: Value): number {
  if (typeof value === "object") return value.kind;
  if (typeof value === "string") return TEXT;
  if (typeof value === "boolean") return BOOLEAN;
  return value === undefined ? UNDEF : NUMBER;
}

/** The one fixed order: undef, Booleans, numbers, texts, elements, tuples, lists, sets, records, maps. */
export function compare(a: Value, b: Value): number {
  if (typeof a === "number" && typeof b === "number") return a - b;
  if (a === b) return 0;
  if (typeof a === "string" && typeof b === "string") return a < b ? -1 : 1;
  return compareOthers(a, b);
}

/** They are not `===`. */
function compareOthers(a: Value, b: Value): number {
  const kind = kindOf(a);
  if (kind !== kindOf(b)) return kind - kindOf(b);
  switch (kind) {
    case ELEMENT:
      return (a as Element).code - (b as Element).code;
    case TUPLE:
      return compareItems(a as Tuple, b as Tuple);
    case LIST:
      return compareMembers(a as List, b as List);
    case SET:
      return compareSets(a as SetValue, b as SetValue);
    case RECORD:
      return compareRecords(a as RecordValue, b as RecordValue);
    case MAP:
      return compareMaps(a as MapValue, b as MapValue);
    default:
      if (a instanceof Fraction || b instanceof Fraction) return compareRatios(a as Numeric, b as Numeric);
      return (a as Integer) < (b as Integer) ? -1 : 1;
  }
}

function compareRatios(a: Numeric, b: Numeric): number {
  const left = Number(topOf(a)) * Number(bottomOf(b));
  const right = Number(topOf(b)) * Number(bottomOf(a));
  if (Number.isSafeInteger(left) && Number.isSafeInteger(right)) return Math.sign(left - right);
  const [p, q] = parts(a);
  const [r, s] = parts(b);
  return Math.sign(Number(p * s - r * q));
}

function compareArrays(a: readonly Value[], b: readonly Value[]): number {
  for (let index = 0; index < a.length && index < b.length; index++) {
    const x = a[index];
    const y = b[index];
    if (typeof x === "number" && typeof y === "number") {
      if (x !== y) return x - y;
    } else {
      const order = compare(x, y);
      if (order !== 0) return order;
    }
  }
  return a.length - b.length;
}

/** Of two tuples, or two records of one shape. */
function compareItems<T extends Tuple | RecordValue>(a: T, b: T): number {
  const x = a.first === b.first ? a.second : a.first;
  const y = a.first === b.first ? b.second : b.first;
  return typeof x === "number" && typeof y === "number" && x !== y ? x - y : compareArrays(a.items, b.items);
}

function compareRecords(a: RecordValue, b: RecordValue): number {
  if (a.shape === b.shape) return compareItems(a, b);
  for (let index = 0; index < a.size && index < b.size; index++) {
    const order =
      compare(a.shape.fields[index].name, b.shape.fields[index].name) || compare(a.items[index], b.items[index]);
    if (order !== 0) return order;
  }
  return a.size - b.size;
}

function compareMaps(a: MapValue, b: MapValue): number {
  for (let index = a.sharedWith(b); index < a.size && index < b.size; index++) {
    const key = a.keyAt(index);
    const order = compare(key, b.keyAt(index)) || compare(a.get(key), b.get(key));
    if (order !== 0) return order;
  }
  return a.size - b.size;
}

function compareSets(a: SetValue, b: SetValue): number {
  if (a instanceof ListedSet && b instanceof ListedSet) return compareArrays(a.items, b.items);
  if (a instanceof RangeSet && b instanceof RangeSet) return compare(a.from, b.from) || compare(a.to, b.to);
  if (a instanceof DescribedSet && b instanceof DescribedSet && a.description.name === b.description.name) {
    if (compareArrays(a.description.args, b.description.args) === 0) return 0;
  }
  return compareMembers(a, b);
}

function compareMembers(a: List | SetValue, b: List | SetValue): number {
  for (let index = a.sharedWith(b); index < a.size && index < b.size; index++) {
    if (index > LIMITS.items) throw tooManyItems();
    const order = compare(a.at(index), b.at(index));
    if (order !== 0) return order;
  }
  return compare(a.size, b.size);
}

function ascends(items: readonly Value[]): boolean {
  for (let index = 1; index < items.length; index++) if (compare(items[index - 1], items[index]) >= 0) return false;
  return true;
}

/** Where `value` is among the sorted `items`; or if it is not there, `~` of where it belongs. */
export function indexIn(items: readonly Value[], value: Value): number {
  if (typeof value === "number") return indexOfNumber(items, value);
  const kind = kindOf(value);
  if (kind === TUPLE || kind === RECORD) return indexByItems(items, value as Tuple | RecordValue);
  return indexBetween(items, value, 0, items.length);
}

/** Numbers mostly lie evenly, so it looks near where the ends suggest, and by halves only if that fails. */
function indexOfNumber(items: readonly Value[], value: number): number {
  const end = items.length - 1;
  if (end < 0) return ~0;
  const first = items[0];
  const last = items[end];
  if (typeof first !== "number" || typeof last !== "number") return indexBetween(items, value, 0, end + 1);
  if (value <= first) return value === first ? 0 : ~0;
  if (value >= last) return value === last ? end : ~(end + 1);
  let at = Math.min(end - 1, (((value - first) / (last - first)) * end + 1e-9) | 0);
  for (let tries = 0; tries < 4; tries++) {
    const item = items[at];
    const next = items[at + 1];
    if (typeof item !== "number" || typeof next !== "number") break;
    if (value < item) at--;
    else if (value >= next) at++;
    else return value === item ? at : ~(at + 1);
  }
  return indexBetween(items, value, 1, end);
}

function indexBetween(items: readonly Value[], value: Value, low: number, high: number): number {
  while (low < high) {
    const middle = (low + high) >> 1;
    const item = items[middle];
    const order = typeof item === "number" && typeof value === "number" ? item - value : compare(item, value);
    if (order === 0) return middle;
    if (order < 0) low = middle + 1;
    else high = middle;
  }
  return ~low;
}

/** The same with no call for each comparison, while the items are like `value` and differ from it in a number. */
function indexByItems(items: readonly Value[], value: Tuple | RecordValue): number {
  const shape = value instanceof RecordValue ? value.shape : undefined;
  let low = 0;
  let high = items.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    const item = items[middle];
    const isAlike = shape === undefined ? item instanceof Tuple : item instanceof RecordValue && item.shape === shape;
    const order = isAlike ? compareItems(item as typeof value, value) : compare(item, value);
    if (order === 0) return middle;
    if (order < 0) low = middle + 1;
    else high = middle;
  }
  return ~low;
}

/** Where a value that is not an object is among a few items in any order, or -1. */
export function indexOfPrimitive(items: readonly Value[], value: Value): number {
  for (let index = 0; index < items.length; index++) if (items[index] === value) return index;
  return -1;
}

export const topOf = (value: Numeric): Integer => (value instanceof Fraction ? value.top : value);
export const bottomOf = (value: Numeric): Integer => (value instanceof Fraction ? value.bottom : 1);

export function parts(value: Numeric): readonly [numerator: bigint, denominator: bigint] {
  return value instanceof Fraction ? [value.numerator, value.denominator] : [BigInt(value), 1n];
}

/** Sorts in place. `Array.sort` alone would put `undef` last. */
export function sorted(items: Value[], tick?: Tick): Value[] {
  const compareAndTick = (a: Value, b: Value): number => {
    tick?.();
    return compare(a, b);
  };
  items.sort(tick && items.length > 1000 ? compareAndTick : compare);
  let defined = items.length;
  while (defined > 0 && items[defined - 1] === undefined) defined--;
  if (defined < items.length)
    items.copyWithin(items.length - defined, 0, defined).fill(undefined, 0, items.length - defined);
  return items;
}

/** How many of the sorted `items` are below `value`. The count must be known to lie from `low` to `high`. */
export function countBelow(items: readonly Value[], value: Value, low = 0, high = items.length): number {
  while (low < high) {
    const middle = (low + high) >> 1;
    if (compare(items[middle], value) < 0) low = middle + 1;
    else high = middle;
  }
  return low;
}
