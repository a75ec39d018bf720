/** The packed states that have been seen, numbered in order, in an open-addressed table that compares them whole. */
import { mix } from "../../algebra/hash.js";
import { type Packer, grown } from "./packing.js";

export class StateStore {
  count = 0;
  /** The vectors one after another, without their trailing zeros. */
  private words = new Int32Array(1024);
  private starts = new Int32Array(1024);
  /** Pairs of a hash and a state's number plus 1. */
  private table = new Int32Array(2048);

  constructor(private readonly packer: Packer) {}

  get bytes(): number {
    return 4 * (this.words.length + this.starts.length + this.table.length);
  }

  /** The number of the packer's `next`. If it is new it gets the next number, or with `add` false, -1. */
  intern(add = true): number {
    const { next } = this.packer;
    const { table, words, starts } = this;
    let length = this.packer.width;
    while (length > 0 && next[length - 1] === 0) length--;
    let hash = 0;
    for (let word = 0; word < length; word++) hash = mix(hash, next[word]);
    const mask = table.length - 2;
    let slot = hash & mask;
    for (; table[slot + 1] !== 0; slot = (slot + 2) & mask) {
      if (table[slot] !== hash) continue;
      const id = table[slot + 1] - 1;
      const start = starts[id];
      let same = starts[id + 1] - start === length;
      for (let word = 0; same && word < length; word++) same = words[start + word] === next[word];
      if (same) return id;
    }
    return add ? this.append(slot, hash, length) : -1;
  }

  /** Makes a stored state the packer's `next`. */
  fetch(id: number): void {
    const { next, width } = this.packer;
    const start = this.starts[id];
    const length = this.starts[id + 1] - start;
    for (let word = 0; word < width; word++) next[word] = word < length ? this.words[start + word] : 0;
  }

  /** Makes a stored state the present one. */
  load(id: number): void {
    this.fetch(id);
    this.packer.load();
  }

  private append(slot: number, hash: number, length: number): number {
    const id = this.count++;
    const start = this.starts[id];
    if (start + length > this.words.length) this.words = grown(this.words, start + length);
    if (id + 2 > this.starts.length) this.starts = grown(this.starts);
    for (let word = 0; word < length; word++) this.words[start + word] = this.packer.next[word];
    this.starts[id + 1] = start + length;
    this.table[slot] = hash;
    this.table[slot + 1] = id + 1;
    if (3 * this.count > this.table.length) this.rehash();
    return id;
  }

  private rehash(): void {
    const old = this.table;
    const table = (this.table = new Int32Array(2 * old.length));
    const mask = table.length - 2;
    for (let from = 0; from < old.length; from += 2) {
      if (old[from + 1] === 0) continue;
      let slot = old[from] & mask;
      while (table[slot + 1] !== 0) slot = (slot + 2) & mask;
      table[slot] = old[from];
      table[slot + 1] = old[from + 1];
    }
  }
}
