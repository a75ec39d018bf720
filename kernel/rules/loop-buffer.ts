/**
 * Where direct code keeps the updates of its loops until they fire. They lie in flat arrays, since an object for each
 * would cost more than the update does.
 */
import { Fault } from "../../grammar/problem.js";
import { type PartialUpdate, applied, stillHolds } from "../algebra/partial-updates.js";
import type { Table } from "../algebra/table.js";
import { type Tick, type Value, equal } from "../algebra/values.js";
import { Words } from "./words.js";

export class LoopBuffer {
  /** The step's updates so far, with those that change nothing and are not kept. */
  count = 0;
  /** A window, a place in it and a value. */
  private readonly replacements = new Words(3);
  /** A location and a value. */
  private readonly apart = new Words(4);
  /** A location, its old value, and a value or a partial update. */
  readonly wholes = new Words(5);
  readonly partials = new Words(5);

  constructor(private readonly tick: Tick) {}

  clear(): void {
    this.count = 0;
    this.replacements.truncate(0);
    this.apart.truncate(0);
    this.wholes.truncate(0);
    this.partials.truncate(0);
  }

  release(): void {
    this.count = 0;
    for (const words of [this.replacements, this.apart, this.wholes, this.partials]) words.release();
  }

  /** An update that meets no other, of a value that is stored in a window. The caller touches its table before `fire`. */
  replace(window: Value[], place: number, value: Value): void {
    const at = this.replacements.take();
    const { page } = this.replacements;
    page[at] = window;
    page[at + 1] = place;
    page[at + 2] = value;
  }

  /** Any other update that meets no other, and changes its location. */
  put(table: Table, first: Value, rest: Value, value: Value): void {
    const at = this.apart.take();
    const { page } = this.apart;
    page[at] = table;
    page[at + 1] = first;
    page[at + 2] = rest;
    page[at + 3] = value;
  }

  /** A whole update that may meet other whole ones. */
  add(table: Table, first: Value, rest: Value, value: Value): void {
    this.count++;
    append(this.wholes, table, first, rest, undefined, value);
  }

  /** One that was checked against `old`. It may meet others with paths as long, which set a part just if it does. */
  addPartial(table: Table, first: Value, rest: Value, old: Value, partial: PartialUpdate): void {
    this.count++;
    append(this.partials, table, first, rest, old, partial);
  }

  /**
   * Whether the state changed; or at a clash `undefined`, with the state as it was. Updates that may meet are made one
   * after another, and clash just if one of them no longer holds in the end.
   */
  fire(): boolean | undefined {
    const { replacements, apart, wholes, partials } = this;
    let changed = replacements.size + apart.size > 0;
    if (partials.size > 0) {
      if (!this.firePartials()) return undefined;
      changed ||= !partials.every(isAsBefore);
    }
    if (wholes.size > 0) {
      if (!this.fireWholes()) return undefined;
      changed ||= !wholes.every(isAsBefore);
    }
    if (replacements.size > 0) replacements.byPage(fireReplacements);
    if (apart.size > 0) apart.byPage(fireApart);
    return changed;
  }

  private firePartials(): boolean {
    const { partials, tick } = this;
    let holds = false;
    try {
      let onlyAdds = true;
      partials.byPage((page, end) => {
        for (let at = 0; at < end; at += 5) {
          const partial = page[at + 4] as PartialUpdate;
          onlyAdds &&= partial.operator === "+=";
          putAt(page, at, applied(valueAt(page, at), partial, tick));
        }
      });
      holds =
        onlyAdds || partials.every((page, at) => stillHolds(valueAt(page, at), page[at + 4] as PartialUpdate, tick));
    } catch (error) {
      // A value on the way may pass a limit that the last one does not. The stepper will tell.
      if (!(error instanceof Fault && error.code === "LimitError")) throw error;
    } finally {
      if (!holds) undo(partials);
    }
    return holds;
  }

  private fireWholes(): boolean {
    const { wholes } = this;
    let areNew = true;
    wholes.byPage((page, end) => {
      areNew = putWholes(page, end) && areNew;
    });
    if (areNew || wholes.every((page, at) => equal(valueAt(page, at), page[at + 4] as Value))) return true;
    undo(wholes);
    undo(this.partials);
    return false;
  }
}

function append(words: Words, table: Table, first: Value, rest: Value, old: Value, what: unknown): void {
  const at = words.take();
  const { page } = words;
  page[at] = table;
  page[at + 1] = first;
  page[at + 2] = rest;
  page[at + 3] = old;
  page[at + 4] = what;
}

const valueAt = (page: readonly unknown[], at: number): Value =>
  (page[at] as Table).get(page[at + 1] as Value, page[at + 2] as Value);

const putAt = (page: readonly unknown[], at: number, value: Value): Value =>
  (page[at] as Table).put(page[at + 1] as Value, page[at + 2] as Value, value);

const isAsBefore = (page: readonly unknown[], at: number): boolean => equal(page[at + 3] as Value, valueAt(page, at));

function fireReplacements(page: unknown[], end: number): void {
  for (let at = 0; at < end; at += 3) (page[at] as unknown[])[page[at + 1] as number] = page[at + 2];
}

function fireApart(page: unknown[], end: number): void {
  for (let at = 0; at < end; at += 4) putAt(page, at, page[at + 3] as Value);
}

/** Tells whether each location was blank before. */
function putWholes(page: unknown[], end: number): boolean {
  let areNew = true;
  for (let at = 0; at < end; at += 5) {
    const table = page[at] as Table;
    const before = table.size;
    page[at + 3] = putAt(page, at, page[at + 4] as Value);
    areNew &&= table.size > before;
  }
  return areNew;
}

function undo(words: Words): void {
  words.backwards((page, at) => putAt(page, at, page[at + 3] as Value));
}
