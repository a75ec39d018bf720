/**
 * The order in which a sequential scheduler tries the agents. It stops at the first that is enabled, so a step costs
 * one move while most are, however many there are.
 */
import { type Range, type Value, compare } from "../algebra/values.js";
import type { Random } from "./random.js";

export type Schedule = "random" | "roundrobin" | "all";

export class Candidates {
  /** The agent that moved last. It belongs to the stage, and is saved with it. */
  turn: Value = undefined;
  /** How many are still to be tried in this step. */
  remaining = 0;
  private count = 0;
  private first = 0;
  private inTurn = false;
  /** A shuffle that is made only as far as it is needed, and put back before the next step. */
  private order: number[] = [];
  private swapped: number[] = [];
  private swaps = 0;

  start(agents: Range, inTurn: boolean): void {
    this.count = agents.size as number;
    this.remaining = this.count;
    this.inTurn = inTurn;
    if (this.inTurn) this.first = this.indexAfterTurn(agents);
    while (this.swaps > 0) {
      const place = this.swapped[--this.swaps];
      this.order[place] = place;
    }
    if (this.order.length < this.count) this.makeRoom();
  }

  private makeRoom(): void {
    this.order = Array.from({ length: 2 * this.count }, (_, index) => index);
    this.swapped = this.order.slice();
  }

  /** The index of the next agent to try. */
  next(random: Random): number {
    const tried = this.count - this.remaining;
    const remaining = this.remaining--;
    if (this.inTurn) return (this.first + tried) % this.count;
    const place = tried + random.below(remaining);
    const index = this.order[place];
    this.order[place] = this.order[tried];
    this.swapped[this.swaps++] = place;
    return index;
  }

  private indexAfterTurn(agents: Range): number {
    const { first, count, turn } = this;
    if (first < count && agents.at(first) === turn) return first + 1;
    let low = 0;
    for (let high = count; low < high;) {
      const middle = (low + high) >> 1;
      if (compare(agents.at(middle), turn) <= 0) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
