/**
 * One evaluation of a `seq` or a loop (Börger and Schmid, 2000). Each part's updates are written into the state, for
 * the next part to see. At the end the state is put back, and what was written becomes updates.
 */
import { placed } from "../../grammar/problem.js";
import type { Span } from "../../grammar/source.js";
import { LIMITS, overLimit } from "../algebra/limits.js";
import { LocationMap } from "../algebra/location-map.js";
import { type PartialUpdate, Patch } from "../algebra/partial-updates.js";
import type { Location, Table } from "../algebra/table.js";
import { type Lineage, Update, sameLocation } from "../algebra/update-set.js";
import { type Value, equal } from "../algebra/values.js";
import type { Evaluation } from "./evaluation.js";

const FEW = 8;

class Written implements Location {
  /** The value that the state does not hold: the old one while the sequence runs, and the new one after it. */
  other: Value = undefined;
  /** What its updates come to, for as long as all are partial. */
  patch: Patch | undefined = undefined;
  lineage: Lineage | undefined = undefined;

  constructor(
    readonly table: Table,
    readonly first: Value,
    readonly rest: Value,
    public span: Span,
  ) {}
}

export class Sequence {
  /** Whether the last part that `commit` watched changed anything. */
  changed = false;
  private readonly start: number;
  private readonly written: Written[] = [];
  /** Once there are more than a few. */
  private byLocation: LocationMap<Written> | undefined = undefined;
  private clashing: readonly Update[] | undefined = undefined;

  constructor(
    private readonly runtime: Evaluation,
    /** The sequence that this one is inside. */
    readonly outer: Sequence | undefined,
    private readonly isTraced: boolean,
  ) {
    this.start = runtime.updates.size;
  }

  /** A clash ends it. */
  get hasClashed(): boolean {
    return this.clashing !== undefined;
  }

  /** The caller is about to write a part that is one update: a whole one, or a `partial` one that was checked. */
  expect(table: Table, first: Value, rest: Value, partial: PartialUpdate | undefined, span: Span): void {
    if (table.owner !== this) this.note(table, first, rest, partial, span);
  }

  /** Takes the updates of a part out of the update set. False if they clash. */
  commit(isWatched: boolean): boolean {
    const { updates, tick } = this.runtime;
    const { start } = this;
    if (!updates.isConsistent(tick, start)) this.setClashAside();
    this.changed = false;
    for (let index = start; index < updates.size; index++) {
      const { table, first, rest, value, partial, span, lineage } = updates.updates[index];
      const written = table.owner === this ? undefined : this.note(table, first, rest, partial, span);
      if (written && this.isTraced && lineage)
        written.lineage = written.lineage ? { earlier: written.lineage, later: lineage } : lineage;
      const old = table.put(first, rest, value);
      if (isWatched) this.changed ||= !equal(old, value);
    }
    updates.truncate(start);
    this.runtime.era++;
    return !this.hasClashed;
  }

  /** Exchanges the state's values with the other ones: it undoes the sequence, or does it again. */
  swap(): void {
    for (const written of this.written) written.other = written.table.put(written.first, written.rest, written.other);
    this.runtime.era++;
  }

  /** After the state was put back, adds what the sequence did to the update set. */
  finish(): void {
    const { updates } = this.runtime;
    const { clashing } = this;
    for (const written of this.written) {
      const { table, first, rest, patch, lineage } = written;
      if (clashing?.some((update) => sameLocation(update, written))) continue;
      if (patch === undefined) updates.add(table, first, rest, written.other, written.span).lineage = lineage;
      else patch.forEach((partial, span) => (updates.addPartial(table, first, rest, partial, span).lineage = lineage));
    }
    for (const update of clashing ?? [])
      Object.assign(updates.add(update.table, update.first, update.rest, update.value, update.span), update);
  }

  private setClashAside(): void {
    const { updates, tick } = this.runtime;
    for (const group of updates.clashes(tick, this.start)) for (const update of group) update.clashing = true;
    const clashing = updates.list(this.start).filter((update) => update.clashing);
    this.clashing = clashing.map((update) => Object.assign(new Update(update.table, update.span), update));
    updates.keep(this.start, (update) => !update.clashing);
  }

  private note(table: Table, first: Value, rest: Value, partial: PartialUpdate | undefined, span: Span): Written {
    const written = this.entryFor(table, first, rest, span, partial !== undefined);
    if (partial === undefined) written.patch = undefined;
    else written.patch?.follow(partial, span, this.runtime.tick);
    return written;
  }

  private entryFor(table: Table, first: Value, rest: Value, span: Span, isPartial: boolean): Written {
    const known = this.find(table, first, rest);
    if (known !== undefined) {
      known.span = span;
      return known;
    }
    if (this.written.length >= LIMITS.updates)
      throw placed(overLimit("A step can make at most # updates", LIMITS.updates), span);
    const written = new Written(table, first, rest, span);
    written.other = table.get(first, rest);
    if (isPartial) written.patch = new Patch();
    this.byLocation?.set(table, first, rest, written);
    if (this.written.push(written) === FEW) {
      this.byLocation = new LocationMap();
      for (const one of this.written) this.byLocation.set(one.table, one.first, one.rest, one);
    }
    return written;
  }

  private find(table: Table, first: Value, rest: Value): Written | undefined {
    if (this.byLocation !== undefined) return this.byLocation.get(table, first, rest);
    for (const written of this.written)
      if (written.table === table && equal(written.first, first) && equal(written.rest, rest)) return written;
    return undefined;
  }
}
