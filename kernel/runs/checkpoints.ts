/**
 * The stages of a run that are kept whole; any other is replayed from the one before it. A checkpoint costs a copy of
 * each table that changes after it. The next is taken when the work since would pay for those several times over, and
 * every other one is dropped when there are too many or they take too much room. Which are kept is never observable.
 */
import type { Snapshot } from "../algebra/state.js";
import type { Tally } from "../algebra/table.js";
import type { Value } from "../algebra/values.js";

export interface Checkpoint {
  readonly stage: number;
  readonly snapshot: Snapshot;
  readonly turn: Value;
}

const MOST = 2048;
const MOST_WORDS = 10_000_000;
/** Ticks of work for each word that is copied. */
const WORK_PER_WORD = 3;
/** And for each word that is kept, which the garbage collector has to go through. */
const WORK_PER_KEPT_WORD = 1 / 4;

/** `work` is the runtime's, and `copied` and `kept` are the state's counts of words. */
export class Checkpoints {
  /** The work at which to think about another. */
  due = 0;
  /** Each with roughly its size in memory, which is known once there is a later one. */
  private list: { readonly checkpoint: Checkpoint; words: number }[] = [];
  private spacing = 16_384;
  private lastWork = 0;
  private lastCopied = 0;
  private lastKept = 0;
  private words = 0;

  /** The latest at or before `stage`. */
  before(stage: number): Checkpoint {
    return (this.list.findLast(({ checkpoint }) => checkpoint.stage <= stage) ?? this.list[0]).checkpoint;
  }

  /** Whether one is worth taking now. If not, sets when to ask again. */
  wanted(work: number, { copied, kept }: Tally): boolean {
    const cost = WORK_PER_WORD * (copied - this.lastCopied) + WORK_PER_KEPT_WORD * (kept - this.lastKept);
    this.due = this.lastWork + Math.max(this.spacing, Math.ceil(cost));
    return work >= this.due;
  }

  /** The tally is from before the state was saved. */
  add(checkpoint: Checkpoint, work: number, { copied, kept }: Tally): void {
    const words = kept - this.lastKept;
    if (this.list.length > 1) {
      this.list[this.list.length - 1].words = words;
      this.words += words;
    }
    const count = this.list.push({ checkpoint, words: 0 });
    if (count > MOST || (this.words > MOST_WORDS && count > 2)) {
      this.keep((index) => index === 0 || (count - 1 - index) % 2 === 0);
      this.spacing = 2 * Math.max(this.spacing, WORK_PER_WORD * (copied - this.lastCopied));
    }
    this.lastWork = work;
    this.lastCopied = copied;
    this.lastKept = kept;
    this.due = work + this.spacing;
  }

  dropAfter(stage: number): void {
    this.keep((index) => this.list[index].checkpoint.stage <= stage);
  }

  private keep(test: (index: number) => boolean): void {
    this.list = this.list.filter((_, index) => test(index));
    this.words = this.list.reduce((sum, { words }) => sum + words, 0);
  }
}
