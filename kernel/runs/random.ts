/** The seeded generator that makes a run's choices. */
import { mix } from "../algebra/hash.js";
import { type Integer, type Range, type Tick, type Value, integer } from "../algebra/values.js";
import type { Choices } from "../rules/chooser.js";

/** Each draw is a hash of the seed, the stage and the draw's number, so there is no state to save with a stage. */
export class Random implements Choices {
  readonly random = true;
  position = 0;
  private stage = 0;
  /** The hash of the seed and the stage, from the first draw on. */
  private hash = 0;
  private isHashed = false;

  constructor(
    private seed: number,
    private readonly tick?: Tick,
  ) {}

  start(seed: number, stage: number): this {
    this.seed = seed;
    this.moveTo(stage);
    return this;
  }

  moveTo(stage: number): void {
    this.stage = stage;
    this.position = 0;
    this.isHashed = false;
  }

  repeat(position: number): Random {
    return Object.assign(new Random(this.seed).start(this.seed, this.stage), { position });
  }

  choose(options: Range): Value {
    const { size } = options;
    return options.at(
      typeof size === "number" && size <= 2 ** 32 ? this.below(size) : this.belowHuge(BigInt(size)),
      this.tick,
    );
  }

  below(count: number): number {
    if (count > 2 ** 21) return this.belowLarge(count);
    // Lemire's method: the high part of a product, drawn again in the rare case that would favour some results.
    for (;;) {
      const word = this.word() >>> 0;
      const low = Math.imul(word, count) >>> 0;
      if (low >= count || low >= 2 ** 32 % count) return (word * count * 2 ** -32) | 0;
    }
  }

  private belowLarge(count: number): number {
    return Math.floor((((this.word() >>> 0) * 2 ** 20 + (this.word() >>> 12)) / 2 ** 52) * count);
  }

  private belowHuge(count: bigint): Integer {
    const words = Array.from({ length: (count.toString(16).length >> 3) + 3 }, () =>
      (this.word() >>> 0).toString(16).padStart(8, "0"),
    );
    return integer(BigInt(`0x${words.join("")}`) % count);
  }

  /** With a sign, so that V8 need not box it. */
  private word(): number {
    if (!this.isHashed) this.hash = mix(this.seed + ((this.stage * 2 ** -32) | 0), this.stage | 0);
    this.isHashed = true;
    return mix(this.hash, this.position++);
  }
}
