/**
 * Where direct code keeps the updates of its loops until they fire. They lie in flat arrays, since an object for each
 * would cost more than the update does.
 */
import { Fault } from "../../grammar/problem.js";
import { type PartialUpdate, applied, stillHolds } from "../algebra/partial-updates.js";
import type { Table } from "../algebra/table.js";
import { type Tick, type Value, equal } from "../algebra/values.js";

/** An array of more words than this is given back after a run. */
const LARGE = 1 << 16;

/** Entries of a fixed number of words each. */
class Words {
  items: unknown[] = [undefined];
  size = 0;

  release(): void {
    if (this.items.length > LARGE) this.items = [undefined];
  }
}

export class LoopBuffer {
  /** The step's updates so far, with those that change nothing and are not kept. */
  count = 0;
  /** A window, a place in it and a value. */
  private readonly replacements = new Words();
  /** A location and a value. */
  private readonly apart = new Words();
  /** A location, its old value, and a value or a partial update. */
  readonly wholes = new Words();
  readonly partials = new Words();

  constructor(private readonly tick: Tick) {}

  clear(): void {
    this.count = 0;
    this.replacements.size = 0;
    this.apart.size = 0;
    this.wholes.size = 0;
    this.partials.size = 0;
  }

  release(): void {
    this.clear();
    for (const words of [this.replacements, this.apart, this.wholes, this.partials]) words.release();
  }

  /** An update that meets no other, of a value that is stored in a window. The caller touches its table before `fire`. */
  replace(window: Value[], place: number, value: Value): void {
    const { items, size } = this.replacements;
    items[size] = window;
    items[size + 1] = place;
    items[size + 2] = value;
    this.replacements.size = size + 3;
  }

  /** Any other update that meets no other, and changes its location. */
  put(table: Table, first: Value, rest: Value, value: Value): void {
    const { items, size } = this.apart;
    items[size] = table;
    items[size + 1] = first;
    items[size + 2] = rest;
    items[size + 3] = value;
    this.apart.size = size + 4;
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
    let changed = this.replacements.size + this.apart.size > 0;
    if (this.partials.size > 0) {
      if (!this.firePartials()) return undefined;
      changed ||= this.anyDiffers(this.partials);
    }
    if (this.wholes.size > 0) {
      if (!this.fireWholes()) return undefined;
      changed ||= this.anyDiffers(this.wholes);
    }
    this.fireReplacements();
    this.fireApart();
    return changed;
  }

  private firePartials(): boolean {
    const { items, size } = this.partials;
    let holds = false;
    try {
      let onlyAdds = true;
      for (let at = 0; at < size; at += 5) {
        const partial = items[at + 4] as PartialUpdate;
        onlyAdds &&= partial.operator === "+=";
        putAt(items, at, applied(valueAt(items, at), partial, this.tick));
      }
      let at = onlyAdds ? size : 0;
      while (at < size && stillHolds(valueAt(items, at), items[at + 4] as PartialUpdate, this.tick)) at += 5;
      holds = at === size;
    } catch (error) {
      // A value on the way may pass a limit that the last one does not. The stepper will tell.
      if (!(error instanceof Fault && error.code === "LimitError")) throw error;
    } finally {
      if (!holds) undo(this.partials);
    }
    return holds;
  }

  private fireWholes(): boolean {
    const { items, size } = this.wholes;
    let areNew = true;
    for (let at = 0; at < size; at += 5) {
      const table = items[at] as Table;
      const before = table.size;
      items[at + 3] = putAt(items, at, items[at + 4] as Value);
      areNew &&= table.size > before;
    }
    let at = areNew ? size : 0;
    while (at < size && equal(valueAt(items, at), items[at + 4] as Value)) at += 5;
    if (at === size) return true;
    undo(this.wholes);
    undo(this.partials);
    return false;
  }

  private anyDiffers({ items, size }: Words): boolean {
    for (let at = 0; at < size; at += 5) if (!equal(items[at + 3] as Value, valueAt(items, at))) return true;
    return false;
  }

  private fireReplacements(): void {
    const { items, size } = this.replacements;
    for (let at = 0; at < size; at += 3) (items[at] as unknown[])[items[at + 1] as number] = items[at + 2];
  }

  private fireApart(): void {
    const { items, size } = this.apart;
    for (let at = 0; at < size; at += 4) putAt(items, at, items[at + 3] as Value);
  }
}

function append(words: Words, table: Table, first: Value, rest: Value, old: Value, what: unknown): void {
  const { items, size } = words;
  items[size] = table;
  items[size + 1] = first;
  items[size + 2] = rest;
  items[size + 3] = old;
  items[size + 4] = what;
  words.size = size + 5;
}

const valueAt = (items: readonly unknown[], at: number): Value =>
  (items[at] as Table).get(items[at + 1] as Value, items[at + 2] as Value);

const putAt = (items: readonly unknown[], at: number, value: Value): Value =>
  (items[at] as Table).put(items[at + 1] as Value, items[at + 2] as Value, value);

function undo({ items, size }: Words): void {
  for (let at = size - 5; at >= 0; at -= 5) putAt(items, at, items[at + 3] as Value);
}
