/**
 * A static algebra (§2.3). There is one mutable state for a whole run, because compiled rules hold its tables
 * directly; other stages are snapshots that are loaded into it.
 */
import { type Content, type Location, Table, type Tally, emptyTally } from "./table.js";
import { Element, type Tick, Tuple, type Value, compare, equal } from "./values.js";

export interface Snapshot {
  readonly contents: ReadonlyMap<Table, Content>;
  readonly imported: number;
}

export interface Change extends Location {
  readonly before: Value;
  readonly after: Value;
}

export class State {
  /** In the order of their ids. A name keeps its table for the whole run, since a changed declaration starts a new one. */
  readonly tables: Table[] = [];
  readonly tally: Tally = emptyTally();
  /** How many elements have left the reserve (§3.2.1). */
  imported = 0;
  /** The id of the next table. */
  nextId = 0;
  private readonly named = new Map<string, Table>();
  private readonly elements = new Map<string, Element>();

  /** Gives `name` a new, blank table. */
  declare(name: string, arity: number, relation: boolean): Table {
    const table = new Table(this.nextId++, name, arity, relation, this.tally);
    this.tables.push(table);
    this.named.set(name, table);
    return table;
  }

  /** A table for a local name, which is no part of any stage. */
  scratch(name: string, arity: number): Table {
    return new Table(this.nextId++, name, arity, false, emptyTally());
  }

  /** Takes back a `declare`. */
  forget(name: string): void {
    this.named.get(name)?.clear();
    this.named.delete(name);
  }

  table(name: string): Table {
    const table = this.named.get(name);
    if (!table) throw new Error(`${name} has no table`);
    return table;
  }

  /** The tables that have a name now. */
  current(): Table[] {
    return [...this.named.values()];
  }

  /** Named elements are ordered by their first mention here. */
  element(name: string): Element {
    const element = this.elements.get(name) ?? Element.named(this.elements.size, name);
    this.elements.set(name, element);
    return element;
  }

  save(): Snapshot {
    return { contents: new Map(this.tables.map((table) => [table, table.save()])), imported: this.imported };
  }

  load({ contents, imported }: Snapshot): void {
    for (const table of this.tables) table.load(contents.get(table) ?? table.initial);
    this.imported = imported;
  }

  /** The locations where the present state differs from an earlier snapshot, in order. */
  changesSince({ contents }: Snapshot, tick?: Tick): Change[] {
    const changes: Change[] = [];
    for (const table of this.current()) {
      const old = contents.get(table) ?? table.initial;
      if (table.holds(old)) continue;
      table.forEach((first, rest, after) => {
        tick?.();
        const before = table.getIn(old, first, rest);
        if (!equal(before, after)) changes.push({ table, first, rest, before, after });
      });
      table.forEach((first, rest, before) => {
        if (!table.isStored(first, rest))
          changes.push({ table, first, rest, before, after: table.blankAt(first, rest) });
      }, old);
    }
    return changes.toSorted((a, b) => {
      tick?.();
      return compareLocations(a, b);
    });
  }
}

export function compareLocations(a: Location, b: Location): number {
  return a.table.id - b.table.id || compare(a.first, b.first) || compare(a.rest, b.rest);
}

/** The arguments of a location of `arity` that a key of a whole table, or a member of a relation, stands for. */
export function argumentsIn(key: Value, arity: number): readonly Value[] | undefined {
  if (arity === 1) return [key];
  return key instanceof Tuple && key.size === arity ? key.items : undefined;
}
