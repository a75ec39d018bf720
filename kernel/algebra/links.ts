/**
 * The numbers of the elements that a large unary function has as values. Where one is wanted only as the key of the next
 * read, as in `Distance(Next(x))`, to fetch the element for its number would be most of the cost.
 */
import type { Table } from "./table.js";
import { Element, type Value } from "./values.js";

/** The elements of a smaller window are in the processor's cache anyway. */
export const LARGE_WINDOW = 4096;
const NONE = new Int32Array(0);

/** It is equal to whichever element it was last given the number of. */
const STAND_IN: Element & { code: number } = Element.imported(1, "");

const LINKS = new WeakMap<Table, Links>();

export class Links {
  /** For each place of the table's window, or 0. */
  private codes = NONE;
  private version = -1;
  /** In this version of the table. The numbers are gathered once these have paid for it. */
  private reads = 0;

  private constructor(private readonly table: Table) {}

  static of(table: Table): Links {
    const links = LINKS.get(table) ?? new Links(table);
    LINKS.set(table, links);
    return links;
  }

  /** `window[place]` of the table, or something that is equal to it until the next call. */
  follow(window: readonly Value[], place: number): Value {
    if (window.length < LARGE_WINDOW) return window[place];
    if (this.version !== this.table.version) {
      this.version = this.table.version;
      this.codes = NONE;
      this.reads = 0;
    }
    if (this.codes === NONE) {
      if (++this.reads <= window.length >> 2) return window[place];
      this.codes = codesIn(window);
    }
    STAND_IN.code = this.codes[place];
    return STAND_IN.code === 0 ? window[place] : STAND_IN;
  }
}

function codesIn(window: readonly Value[]): Int32Array<ArrayBuffer> {
  const codes = new Int32Array(window.length);
  for (let place = 0; place < window.length; place++) {
    const value = window[place];
    if (value instanceof Element) codes[place] = value.code;
  }
  return codes;
}
