/** What traced code reports while it runs: what it read, which branches it took, and what led to each update. */
import type { Span } from "../../grammar/source.js";
import type { Location, Table } from "../algebra/table.js";
import type { Value } from "../algebra/values.js";

export interface Read extends Location {
  readonly value: Value;
  readonly span: Span;
  /** The term only compares it with `undef`. */
  readonly tested: boolean;
}

/** A guard, binding or call, with the one before it. */
export interface Link {
  readonly kind: "guard" | "case" | "let" | "choose" | "ifnone" | "Var" | "import" | "call";
  readonly span: Span;
  readonly value: Value;
  readonly reads: readonly Read[];
  /** The values of the rule's parameters that it used. */
  readonly parameters: ReadonlyMap<string, Value>;
  readonly before: Link | undefined;
}

const NO_PARAMETERS = new Map<string, Value>();
const MOST_REFUSALS = 20;

export class Trace {
  readonly reads: Read[] = [];

  readonly scans = new Set<Table>();
  readonly branches: Span[] = [];
  /** The guards and cases that led nowhere. */
  readonly refusals: Link[] = [];
  /** By the index of an update in its set. The copies that `duplicate` makes have none. */
  readonly origins = new Map<number, { readonly trail: Link | undefined; readonly reads: readonly Read[] }>();
  /** Every choice that was made. */
  readonly choices: Link[] = [];
  /** What led to the rule being evaluated, last first. Generated code puts it back when a construct ends. */
  trail: Link | undefined = undefined;
  private taken = 0;
  private parameters: ReadonlyMap<string, Value> = NO_PARAMETERS;
  private search = { reads: 0, scans: new Set<Table>() };

  read(table: Table, first: Value, rest: Value, value: Value, span: Span, tested: boolean): void {
    this.reads.push({ table, first, rest, value, span, tested });
  }

  parameter(name: string, value: Value): void {
    this.parameters = new Map(this.parameters).set(name, value);
  }

  /** The result depends on a table as a whole. */
  scan(...tables: Table[]): void {
    for (const table of tables) this.scans.add(table);
  }

  link(kind: Link["kind"], span: Span, value: Value): void {
    this.trail = { kind, span, value, parameters: this.parameters, reads: this.take(), before: this.trail };
    if (kind === "choose") this.choices.push(this.trail);
  }

  /** The last `count` links are the guards of a conditional that took no branch. */
  refuse(count: number): void {
    if (this.refusals.length < MOST_REFUSALS)
      this.refusals.push(...linksOf(this.trail).slice(-count).slice(0, MOST_REFUSALS));
  }

  branch(word: Span): void {
    this.branches.push(word);
  }

  update(index: number): void {
    this.origins.set(index, { trail: this.trail, reads: this.take() });
  }

  startSearch(): void {
    this.search = { reads: this.reads.length, scans: new Set(this.scans) };
  }

  /** A choice, once made, does not depend on the candidates that were passed over. */
  dropSearch(): void {
    this.reads.length = this.search.reads;
    for (const table of this.scans) if (!this.search.scans.has(table)) this.scans.delete(table);
  }

  /** The reads since the last link or update. */
  take(): Read[] {
    const reads = this.reads.slice(this.taken);
    this.taken = this.reads.length;
    this.parameters = NO_PARAMETERS;
    return reads;
  }
}

/** First to last. */
export function linksOf(trail: Link | undefined): Link[] {
  const links: Link[] = [];
  for (let link = trail; link; link = link.before) links.push(link);
  return links.reverse();
}
