/**
 * A basic function (§2.3), stored as the locations whose value is not the blank one: `undef`, `false` for a relation,
 * or the declared default.
 *
 * A location's arguments travel as two values, so that the common arities allocate nothing: `first` is the first
 * argument, and `rest` is the second, or from arity 3 on a tuple of all but the first.
 */
import { formatLocation } from "./format.js";
import { ValueMap } from "./value-map.js";
import {
  Element,
  ListedSet,
  type Range,
  type SetValue,
  type Tick,
  Tuple,
  type Value,
  equal,
  weightOf,
} from "./values.js";

export interface Location {
  readonly table: Table;
  readonly first: Value;
  readonly rest: Value;
}

/** A table's content at some time, which never changes. Snapshots share it while the table stays the same. */
export interface Content {
  readonly value: Value;
  /** The table's own, until that is about to change. Then this gets a copy. */
  rows: Rows;
  readonly size: number;
}

/** What all tables of a state count together. */
export interface Tally {
  locations: number;
  /** Roughly the words of memory that have been copied for snapshots so far. */
  copied: number;
  /** The same with the collections that snapshots hold on to, which are shared and not copied. */
  kept: number;
}

export const emptyTally = (): Tally => ({ locations: 0, copied: 0, kept: 0 });

/** A stored value. `null` is an `undef` that stands in place of a default. */
type Entry = Value | null;

/** A level of maps for each argument, with the entries in the last. No map in it is empty. */
export type Rows = ValueMap<Entry | Rows>;

/** Stands for a location's default, whatever that is in the state at hand. `put` takes it. */
export const BLANK: Value = Element.named(-1, "default");

export const NO_ROWS: Rows = new ValueMap();
const NO_MEMBERS = ValueMap.ofMembers() as Rows;

export class Table {
  /** The value of a nullary name. */
  value: Value = undefined;
  rows: Rows;
  /** The value of a location that is not stored, unless there is a `fallback`. */
  blank: Value;
  /** A default that has to be worked out for each location. */
  fallback: ((...args: Value[]) => Value) | undefined = undefined;
  /** How many locations of arity 1 or more are not blank. */
  size = 0;
  /** Changes whenever one of those does. */
  version = 0;
  /** What the table holds in a snapshot that is older than its name. */
  initial: Content;
  /** For a declared range: the set that every stored value is known to be in, if one is known. */
  within: Range | undefined = undefined;
  /** For a local name: the sequence that it was made in, which need not undo its updates. */
  owner: object | undefined = undefined;
  private readonly empty: Content;
  private saved: Content | undefined = undefined;
  private members: SetValue | undefined = undefined;
  /** The rows by `rest` instead, good for their keys alone, and kept from the first call of `column` on. */
  private columns: Rows | undefined = undefined;

  constructor(
    readonly id: number,
    readonly name: string,
    readonly arity: number,
    readonly relation: boolean,
    private readonly tally: Tally,
  ) {
    this.blank = relation ? false : undefined;
    this.value = this.blank;
    this.empty = { value: this.blank, rows: relation && arity === 1 ? NO_MEMBERS : NO_ROWS, size: 0 };
    this.initial = this.empty;
    this.rows = this.copy(this.empty.rows);
  }

  get hasDefault(): boolean {
    return this.fallback !== undefined || (!this.relation && this.blank !== undefined);
  }

  blankAt(first: Value, rest: Value): Value {
    return this.fallback === undefined ? this.blank : this.fallback(...this.argsOf(first, rest));
  }

  get(first: Value, rest: Value): Value {
    return this.arity === 0 ? this.value : this.valueOf(this.entryIn(this.rows, first, rest), first, rest);
  }

  getIn(content: Content, first: Value, rest: Value): Value {
    return this.arity === 0 ? content.value : this.valueOf(this.entryIn(content.rows, first, rest), first, rest);
  }

  isStored(first: Value, rest: Value, content?: Content): boolean {
    const { value, rows } = content ?? this;
    return this.arity === 0 ? value !== this.blank : this.entryIn(rows, first, rest) !== undefined;
  }

  /** Returns the old value. */
  put(first: Value, rest: Value, value: Value): Value {
    if (this.arity === 0) {
      const old = this.value;
      this.value = value;
      return old;
    }
    const blank = this.blankAt(first, rest);
    const entry = value === BLANK || equal(value, blank) ? undefined : (value ?? null);
    if (this.saved !== undefined && this.entryIn(this.rows, first, rest) !== entry) this.part();
    const old = this.store(first, rest, entry);
    if (old !== entry) {
      this.touch();
      if (this.within !== undefined && entry !== undefined && entry !== null && !this.within.has(value))
        this.within = undefined;
      if (this.columns !== undefined) putInRow(this.columns, rest, first, entry);
      if (old === undefined || entry === undefined) this.resize(this.size + (old === undefined ? 1 : -1));
    }
    return old === undefined ? blank : (old ?? undefined);
  }

  /** A quicker `put` for a universe. */
  mark(member: Value, isIn: boolean): void {
    const { rows } = this;
    this.touch();
    rows.mark(member, isIn);
    this.resize(rows.size);
  }

  /** After this, and unless `within` is set, a stored value can be replaced by another right in its map. */
  touch(): void {
    if (this.saved !== undefined) this.part();
    this.members = undefined;
    this.version++;
  }

  /** At arity 2, the second arguments of the locations that are not blank and have the given first. */
  row(first: Value): Range {
    return (this.rows.get(first) as Rows | undefined) ?? NO_ROWS;
  }

  /** The other way round. */
  column(rest: Value): Range {
    if (this.columns === undefined) {
      const columns: Rows = new ValueMap();
      this.forEach((first, second, value) => putInRow(columns, second, first, value ?? null));
      this.columns = columns;
    }
    return (this.columns.get(rest) as Rows | undefined) ?? NO_ROWS;
  }

  /** A relation as the set of its members, which from arity 2 on are tuples. */
  asSet(tick?: Tick): SetValue {
    this.members ??= new ListedSet(
      this.arity === 1 ? this.rows.members(tick) : Array.from(this.entries(tick), ({ args }) => new Tuple(args)),
    );
    return this.members;
  }

  /** The locations that are not blank, in no particular order. `visit` must not change the table. */
  forEach(visit: (first: Value, rest: Value, value: Value) => void, content?: Content): void {
    const { value, rows } = content ?? this;
    const { arity } = this;
    const descend = (level: Rows, first: Value, before: readonly Value[]): void =>
      level.forEach((key, entry) => {
        if (entry instanceof ValueMap) descend(entry, first, [...before, key]);
        else visit(first, arity === 2 ? key : new Tuple([...before, key]), entry ?? undefined);
      });
    if (arity === 0 && value !== this.blank) visit(undefined, undefined, value);
    rows.forEach((first, entry) => {
      if (entry instanceof ValueMap) descend(entry, first, []);
      else visit(first, undefined, entry ?? undefined);
    });
  }

  /** The locations that are not blank, in the order of their arguments. With `most`, at least the first that many. */
  *entries(tick?: Tick, most = Infinity): Generator<{ readonly args: Value[]; readonly value: Value }> {
    if (this.arity === 0 && this.value !== this.blank) yield { args: [], value: this.value };
    yield* entriesIn(this.rows, [], most, tick);
  }

  argsOf(first: Value, rest: Value): Value[] {
    return this.arity <= 2 ? [first, rest].slice(0, this.arity) : [first, ...(rest as Tuple).items];
  }

  at(args: readonly Value[]): Location {
    return { table: this, first: args[0], rest: args.length <= 2 ? args[1] : new Tuple(args.slice(1)) };
  }

  read(args: readonly Value[]): Value {
    const { first, rest } = this.at(args);
    return this.get(first, rest);
  }

  /** Whether it is known to hold just that. */
  holds(content: Content): boolean {
    return this.saved === content && this.value === content.value;
  }

  save(): Content {
    if (this.saved === undefined || this.saved.value !== this.value) {
      this.saved = { value: this.value, rows: this.rows, size: this.size };
      this.tally.kept += weightOf(this.value);
    }
    return this.saved;
  }

  load(content: Content): void {
    this.value = content.value;
    if (this.saved !== content) {
      const isEmpty = content === this.empty;
      this.rows = isEmpty ? this.copy(content.rows) : content.rows;
      this.saved = isEmpty ? undefined : content;
      this.columns = undefined;
      this.members = undefined;
      this.within = undefined;
      this.version++;
    }
    this.resize(content.size);
  }

  clear(): void {
    this.load(this.empty);
  }

  /** Stops sharing its rows with the snapshots. */
  private part(): void {
    const { saved } = this;
    if (saved !== undefined) saved.rows = this.copy(this.rows);
    this.saved = undefined;
  }

  private valueOf(entry: Entry, first: Value, rest: Value): Value {
    return entry === undefined ? this.blankAt(first, rest) : (entry ?? undefined);
  }

  private entryIn(rows: Rows, first: Value, rest: Value): Entry {
    let entry = rows.get(first);
    if (this.arity === 2) return (entry as Rows | undefined)?.get(rest) as Entry;
    for (let index = 0; index < this.arity - 1 && entry !== undefined; index++)
      entry = (entry as Rows).get((rest as Tuple).items[index]);
    return entry as Entry;
  }

  private store(first: Value, rest: Value, entry: Entry): Entry {
    if (this.arity === 1) return this.rows.set(first, entry) as Entry;
    if (this.arity === 2) return putInRow(this.rows, first, rest, entry);
    return putBelow(this.rows, first, (rest as Tuple).items, 0, entry);
  }

  private resize(size: number): void {
    this.tally.locations += size - this.size;
    this.size = size;
  }

  private copy(rows: Rows, levels = this.arity): Rows {
    if (levels === 0) return NO_ROWS;
    const { footprint } = rows;
    this.tally.copied += footprint;
    this.tally.kept += footprint + (levels === 1 ? rows.sumOf((entry) => weightOf(entry as Value) - 1) : 0);
    return rows.copy(levels === 1 ? undefined : (row) => this.copy(row as Rows, levels - 1));
  }
}

function* entriesIn(
  rows: Rows,
  before: readonly Value[],
  most: number,
  tick?: Tick,
): Generator<{ args: Value[]; value: Value }> {
  for (const key of rows.leading(most, tick)) {
    const entry = rows.get(key);
    if (entry instanceof ValueMap) yield* entriesIn(entry, [...before, key], most, tick);
    else yield { args: [...before, key], value: entry ?? undefined };
  }
}

function rowFor(rows: Rows, key: Value, entry: Entry): Rows | undefined {
  const row = rows.get(key) as Rows | undefined;
  if (row !== undefined || entry === undefined) return row;
  const fresh: Rows = new ValueMap();
  rows.set(key, fresh);
  return fresh;
}

function putInRow(rows: Rows, first: Value, rest: Value, entry: Entry): Entry {
  const row = rowFor(rows, first, entry);
  const old = row?.set(rest, entry) as Entry;
  if (row?.size === 0) rows.set(first, undefined);
  return old;
}

/** The location is that of `key` and then of `others` from `index` on. */
function putBelow(rows: Rows, key: Value, others: readonly Value[], index: number, entry: Entry): Entry {
  if (index === others.length - 1) return putInRow(rows, key, others[index], entry);
  const row = rowFor(rows, key, entry);
  const old = row && putBelow(row, others[index], others, index + 1, entry);
  if (row?.size === 0) rows.set(key, undefined);
  return old;
}

export function locationText({ table, first, rest }: Location, most?: number): string {
  return formatLocation(table.name, table.argsOf(first, rest), most);
}
