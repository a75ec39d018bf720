/** A state as the blocks that are shown: nullary names, universes, sets of records, columns and matrices. */
import { textOf } from "../../grammar/source.js";
import { format } from "../algebra/format.js";

import type { Change } from "../algebra/state.js";
import type { Table } from "../algebra/table.js";
import { ValueMap } from "../algebra/value-map.js";
import { ListedSet, RecordValue, SetValue, type Tick, Tuple, type Value, equal } from "../algebra/values.js";
import { type Cut, cut } from "../outputs/cut.js";
import type { Cell, StateBlock, StateOutput } from "../outputs/state.js";
import { optional } from "../rules/traversal.js";
import { usageOf } from "../rules/usage.js";
import type { Machine } from "../runs/machine.js";
import type { Routine } from "../runs/programs.js";
import { type Member, recordTable, recordsOf } from "./records.js";

const MOST_COLUMNS = 8;
const MOST_BLOCKS = 40;
/** How many names are looked at, to see if they hold a set of records. */
const MOST_TABULATED = 1000;
/** A matrix has at most this many columns, and this many cells for each entry unless it is tiny. */
const MATRIX = { columns: 16, sparseness: 8, tiny: 64 };
/** How many arguments of a function are looked at, to tell what it is over. */
const SAMPLE = 64;
/** Members and nullary names take less room than a row. */
const PER_ROW = 3;

export interface StateViewOptions {
  /** By default, all the internal names. */
  readonly names?: readonly string[];
  readonly changes?: readonly Change[];
  /** More nullary entries, before the stored ones. */
  readonly extra?: readonly { readonly name: string; readonly value: Value }[];
}

export function stateView(machine: Machine, { names, changes = [], extra = [] }: StateViewOptions = {}): StateOutput {
  const { state, rows, run } = machine;
  const tables = (names ?? internalNames(machine)).map((name) => state.table(name));
  const builder = new Blocks(changes, rows, run.stepper.runtime.tick);
  const isEmpty = (table: Table): boolean => table.arity > 0 && table.size === 0 && !builder.changed(table).length;
  const shown = tables.filter((table) => !isEmpty(table));
  const sets = new Map(
    shown.slice(0, MOST_TABULATED).flatMap((table) => optional(builder.records(table)).map((block) => [table, block])),
  );
  const nullary = [
    ...extra.map(({ name, value }) => () => ({ name, value: { text: format(value) } })),
    ...shown
      .filter((table) => table.arity === 0 && !sets.has(table))
      .map((table) => () => ({ name: table.name, value: builder.cell(table, []) })),
  ];
  const universes = shown.filter(({ arity, relation }) => arity === 1 && relation);
  const unary = shown.filter(({ arity, relation }) => arity === 1 && !relation);
  const empty = tables
    .filter((table) => isEmpty(table) && !table.hasDefault)
    .map(({ name, arity }) => `${name}/${arity}`);
  const defaults = tables.filter(({ hasDefault }) => hasDefault).map((table) => defaultOf(machine, table));
  const blocks: (() => StateBlock)[] = [
    ...(nullary.length > 0
      ? [(): StateBlock => ({ kind: "nullary", entries: cut(nullary, PER_ROW * rows, (entry) => entry()) })]
      : []),
    ...universes.filter((table) => !sets.has(table)).map((table) => () => builder.universe(table)),
    ...[...sets.values()].map((block) => () => block),
    ...columnsOf(unary, universes.slice(0, MOST_BLOCKS), run.stepper.runtime.tick).map(
      (group) => () => builder.table(group),
    ),
    ...shown.filter(({ arity }) => arity > 1).map((table) => () => builder.matrix(table) ?? builder.table([table])),
    ...(defaults.length > 0
      ? [(): StateBlock => ({ kind: "defaults", equations: cut(defaults, PER_ROW * rows) })]
      : []),
    ...(empty.length > 0 ? [(): StateBlock => ({ kind: "empty", names: cut(empty, PER_ROW * rows) })] : []),
  ];
  return { kind: "state", stage: run.stage, blocks: cut(blocks, MOST_BLOCKS, (block) => block()) };
}

/** A default that is worked out for each location is shown as it was declared. */
function defaultOf({ model }: Machine, { name, arity, blank, fallback }: Table): string {
  const meaning = model.lookUp(name);
  const declared = meaning?.kind === "function" ? meaning.fallback : undefined;
  const named = declared?.parameters.map((parameter) => parameter.name) ?? [];
  const args = named.length > 0 ? named : Array.from({ length: arity }, () => "_");
  return `${name}(${args.join(", ")}) = ${fallback && declared ? textOf(declared.term.span) : format(blank)}`;
}

export function internalNames({ model, state }: Machine): string[] {
  const hasAgents = model.list("module").length > 0;
  return model
    .functions()
    .filter(
      ({ mark, name, span }) => mark !== "external" && (span !== undefined || hasAgents || state.table(name).size > 0),
    )
    .map(({ name }) => name);
}

/** The names that some rules can change. A summary of their work leaves out the others. */
export function changeable(machine: Machine, all: readonly Routine[]): string[] {
  const routines = [...new Set(all)];
  const { written } = usageOf(routines.map(({ rule }) => rule));
  const copies = routines.some((routine) => routine.uses("duplicate"));
  return internalNames(machine).filter((name) => copies || written.has(name));
}

function firstKeys({ rows }: Table, tick: Tick): readonly Value[] {
  return rows.leading(SAMPLE, tick);
}

/** Groups unary functions that are over one universe, or that share most of their arguments. */
function columnsOf(tables: readonly Table[], universes: readonly Table[], tick: Tick): Table[][] {
  const groups: { universe?: Table; tables: Table[] }[] = [];
  for (const table of tables) {
    const keys = firstKeys(table, tick);
    const universe = universes
      .filter(({ rows }) => keys.every((key) => rows.has(key)))
      .sort((a, b) => b.size - a.size)
      .at(0);
    const shares = (other: Table): boolean => {
      const [small, large] = other.size < table.size ? [firstKeys(other, tick), table] : [keys, other];
      return 2 * small.filter((key) => large.rows.has(key)).length > small.length;
    };
    const group = groups
      .slice(-MOST_BLOCKS)
      .find(
        (candidate) =>
          candidate.tables.length < MOST_COLUMNS &&
          ((universe && candidate.universe === universe) || candidate.tables.some(shares)),
      );
    if (group) group.tables.push(table);
    else groups.push({ universe, tables: [table] });
  }
  return groups.map((group) => group.tables);
}

class Blocks {
  /** Few of many changes are shown, so those of a row are indexed only when one is asked for. */
  private readonly byRow = new Map<Table, ValueMap<Change[] | ValueMap<Change>>>();
  private readonly byTable = new Map<Table, Change[]>();

  constructor(
    changes: readonly Change[],
    private readonly rows: number,
    private readonly tick: Tick,
  ) {
    for (const change of changes) {
      tick();

      if (this.byTable.get(change.table)?.push(change) === undefined) this.byTable.set(change.table, [change]);
    }
  }

  changed(table: Table): readonly Change[] {
    return this.byTable.get(table) ?? [];
  }

  cell(table: Table, args: readonly Value[]): Cell {
    const { first, rest } = table.at(args);
    const value = table.get(first, rest);
    const change = this.changeAt(table, first, rest);
    return {
      text: format(value),
      ...(change ? { was: format(change.before) } : {}),
      ...(table.isStored(first, rest) ? {} : { blank: true }),
    };
  }

  universe(table: Table): StateBlock {
    const { items, more } = this.members(table, PER_ROW * this.rows);
    const members = items.map(({ value, ...change }) => ({ text: format(value), ...change }));
    return { kind: "universe", name: table.name, size: table.size, members: { items: members, more } };
  }

  /** Only for a nullary name or a universe that holds like records. */
  records(table: Table): StateBlock | undefined {
    const { name, arity, relation, value } = table;
    if (arity === 0 && value instanceof SetValue) {
      const shown = recordsOf(value, this.rows, this.changed(table).at(0)?.before);
      return shown && { kind: "records", name, size: Number(value.size), table: shown };
    }
    if (arity !== 1 || !relation || !(table.rows.leading(1, this.tick)[0] instanceof RecordValue)) return undefined;
    const { items, more } = this.members(table, this.rows);
    const shown = recordTable(items, more);
    return shown && { kind: "records", name, size: table.size, table: shown };
  }

  table(tables: readonly Table[]): StateBlock {
    const { items, more } = this.tuples(tables, this.rows);
    const rows = items.map((args) => ({
      args: args.map((arg) => format(arg)),
      values: tables.map((table) => this.cell(table, args)),
    }));
    return {
      kind: "table",
      arity: tables[0].arity,
      names: tables.map(({ name }) => name),
      rows: { items: rows, more },
    };
  }

  matrix(table: Table): StateBlock | undefined {
    if (table.arity !== 2 || table.size > this.rows * MATRIX.columns) return undefined;
    const { items, more } = this.tuples([table], this.rows * MATRIX.columns);
    const [rows, columns] = [0, 1].map((position) => ListedSet.of(items.map((args) => args[position])).members());
    const cells = rows.length * columns.length;
    if (more > 0 || rows.length > this.rows || columns.length > MATRIX.columns) return undefined;
    if (cells > Math.max(MATRIX.tiny, MATRIX.sparseness * items.length)) return undefined;
    return {
      kind: "matrix",
      name: table.name,
      relation: table.relation,
      rows: rows.map((row) => format(row)),
      columns: columns.map((column) => format(column)),
      cells: rows.map((row) => columns.map((column) => this.cell(table, [row, column]))),
    };
  }

  private changeAt(table: Table, first: Value, rest: Value): Change | undefined {
    let rows = this.byRow.get(table);
    if (rows === undefined) {
      rows = new ValueMap();
      this.byRow.set(table, rows);
      for (const change of this.changed(table)) {
        this.tick();
        if ((rows.get(change.first) as Change[] | undefined)?.push(change) === undefined)
          rows.set(change.first, [change]);
      }
    }
    const row = rows.get(first);
    if (!Array.isArray(row)) return row?.get(rest);
    const indexed = new ValueMap<Change>();
    for (const change of row) indexed.set(change.rest, change);
    rows.set(first, indexed);
    return indexed.get(rest);
  }

  private members(universe: Table, most: number): Cut<Member> {
    const { items, more } = this.tuples([universe], most);
    const members = items.map(([value]): Member => {
      const { was, blank } = this.cell(universe, [value]);
      return was === undefined ? { value } : { value, change: blank ? "removed" : "added" };
    });
    return { items: members, more };
  }

  /** The argument tuples to show, in order. Where not all fit, those that just changed get up to half the room. */
  private tuples(tables: readonly Table[], most: number): { items: (readonly Value[])[]; more: number } {
    const changed = tables.flatMap((table) => this.changed(table));
    const tupleOf = ({ table, first, rest }: Change): Tuple => new Tuple(table.argsOf(first, rest));
    const isEmptied = ({ table, first, rest, after }: Change): boolean =>
      equal(after, table.blankAt(first, rest)) && tables.every((other) => !other.isStored(first, rest));
    const emptied = ListedSet.of(changed.filter(isEmptied).map(tupleOf), this.tick);
    const leading: Value[] = emptied.members().slice(0, most);
    let total = emptied.size;
    tables.forEach((table, index) => {
      let taken = 0;
      for (const { args } of table.entries(this.tick, most)) {
        if (taken++ === most) break;
        leading.push(new Tuple(args));
      }
      if (index === 0) total += table.size;
      else
        table.rows.forEach((key) => (total += tables.some((other, at) => at < index && other.rows.has(key)) ? 0 : 1));
    });
    const chosen = new ValueMap<true>();
    for (const tuple of [...changed.slice(0, most >> 1).map(tupleOf), ...ListedSet.of(leading).members()]) {
      if (chosen.size < most) chosen.set(tuple, true);
    }
    return { items: chosen.members().map((tuple) => (tuple as Tuple).items), more: total - chosen.size };
  }
}
