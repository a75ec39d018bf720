/**
 * One evaluation of an `either`. Generated code runs an alternative whenever this asks for one:
 * `while (either.next()) { …alternative number either.alternative…; either.tried(it did not fail) }`.
 *
 * An outcome is left out if it fails, or has no update and passes no `skip`. A random chooser is led to one that is
 * kept. Any other chooser makes one decision, for an alternative or for none, and a wrong one makes the step void.
 */
import { placed } from "../../grammar/problem.js";
import type { Span } from "../../grammar/source.js";
import { overLimit } from "../algebra/limits.js";
import type { Range } from "../algebra/values.js";
import { type Chooser, among } from "./chooser.js";
import { Enumerator } from "./enumerator.js";
import type { Evaluation } from "./evaluation.js";
import type { TraceMark } from "./trace.js";

/** The decision that no alternative has an outcome. Alternatives are numbered from 1. */
export const NO_ALTERNATIVE = 0;

/** How often an alternative that has an outcome is tried at random, before the first one in order is taken. */
const MOST_SAMPLES = 100_000;
const MOST_PROBED = 1_000_000;
const MOST_KNOWN = 1 << 13;

/** The numbers of the alternatives, alone and followed by none. */
export interface Alternatives {
  readonly real: Untried;
  readonly withNone: Range;
}

export function optionsOf(count: number): Alternatives {
  const numbers = Array.from({ length: count }, (_, index) => index + 1);
  return { real: new Untried(numbers, 0, new Map()), withNone: among([...numbers, NO_ALTERNATIVE]) };
}

/** The alternatives that are still to be tried. Of a short `either`, each such set is made only once. */
class Untried {
  readonly range: Range;

  constructor(
    private readonly numbers: readonly number[],
    /** A bit for each of the others. */
    private readonly tried: number,
    private readonly known: Map<number, Untried>,
  ) {
    this.range = among(numbers);
  }

  without(alternative: number): Untried {
    const { numbers, known } = this;
    const tried = this.tried | (1 << Math.min(alternative, 30));
    let rest = known.get(tried);
    if (rest !== undefined) return rest;
    rest = new Untried(
      numbers.filter((other) => other !== alternative),
      tried,
      known,
    );
    if (tried < MOST_KNOWN) known.set(tried, rest);
    return rest;
  }
}

export class Either {
  alternative = NO_ALTERNATIVE;
  /**
   * `first`: the alternative is tried as the chooser has it. `probe`: its decisions are gone through, to see if any
   * has an outcome. `sample`: one has, and it is tried at random until it gets one.
   */
  private phase: "first" | "probe" | "sample" | "done" = "first";
  private readonly chooser: Chooser;
  private probe: Enumerator | undefined = undefined;
  /** For a random chooser, the alternatives that were still to be tried before this one. */
  private untried: Untried | undefined = undefined;
  private isForNone = false;
  private tries = 0;
  private position = 0;
  private readonly size: number;
  private readonly imported: number;
  private readonly prints: number;
  private readonly skips: number;
  private readonly questions: number;
  private readonly start: TraceMark | undefined;
  private attempt: TraceMark | undefined = undefined;

  constructor(
    private readonly runtime: Evaluation,
    private readonly options: Alternatives,
    private readonly site: readonly Span[],
    isTraced: boolean,
  ) {
    const { updates, chooser } = runtime;
    this.chooser = chooser;
    this.size = updates.size;
    this.imported = updates.imported;
    this.prints = updates.prints.length;
    this.skips = runtime.skips;
    this.questions = runtime.questions;
    this.start = isTraced ? runtime.trace.mark() : undefined;
    if (chooser.random) this.draw(options.real);
    else this.decide();
  }

  next(): boolean {
    const { runtime, start } = this;
    if (this.phase === "done") return false;
    runtime.tick();
    if (start) {
      this.attempt = runtime.trace.mark();
      runtime.trace.link("either", this.site[0], this.alternative);
    }
    return true;
  }

  /** Tells whether the outcome stays. */
  tried(isWhole: boolean): boolean {
    const { runtime } = this;
    const isKept = isWhole && (runtime.updates.size > this.size || runtime.skips > this.skips);
    const stays = isKept && this.phase !== "probe";
    if (stays) this.keep();
    else this.goOn(isKept);
    return stays;
  }

  private goOn(isKept: boolean): void {
    this.takeBack();
    if (this.phase === "probe") return isKept ? this.found() : this.probeOn();
    if (this.phase === "sample") return this.sample();
    if (this.untried === undefined) return this.end(true);
    return this.chooser.position === this.position ? this.drawAnother(this.untried) : this.startProbe();
  }

  private decide(): void {
    this.position = this.chooser.position ?? 0;
    this.alternative = this.chooser.choose(this.options.withNone, this.site) as number;
    if (this.alternative !== NO_ALTERNATIVE) return;
    this.isForNone = true;
    this.alternative = 1;
    this.startProbe();
  }

  private drawAnother(before: Untried): void {
    if (before.range.size === 1) this.none();
    else this.draw(before.without(this.alternative));
  }

  private draw(untried: Untried): void {
    this.untried = untried;
    this.alternative = this.chooser.choose(untried.range, this.site) as number;
    this.position = this.chooser.position ?? 0;
    this.phase = "first";
    this.runtime.chooser = this.chooser;
  }

  private startProbe(): void {
    this.phase = "probe";
    this.tries = 0;
    this.probe = new Enumerator();
    this.runtime.chooser = this.probe;
  }

  private probeOn(): void {
    if (++this.tries > MOST_PROBED) {
      const message = "An alternative of this either has no outcome among its first # choices, and has more";
      throw placed(
        overLimit(message, MOST_PROBED, "Move its conditions into the satisfying part of its choose."),
        this.site[0],
      );
    }
    if (this.probe?.advance()) return undefined;
    if (this.untried) return this.drawAnother(this.untried);
    return ++this.alternative < this.options.withNone.size ? this.startProbe() : this.none();
  }

  private found(): void {
    if (this.isForNone) return this.end(true);
    this.phase = "sample";
    this.tries = 0;
    return this.sample();
  }

  private sample(): void {
    this.runtime.chooser = ++this.tries > MOST_SAMPLES && this.probe ? this.probe.repeat(0) : this.chooser;
  }

  private keep(): void {
    const { runtime, start, attempt } = this;
    // Under another answer, no alternative might have an outcome.
    if (!this.untried && runtime.questions === this.questions) this.chooser.dropLast?.(this.position);
    if (start && attempt) runtime.trace.dropBetween(start, attempt);
    this.end(false);
  }

  private none(): void {
    this.alternative = NO_ALTERNATIVE;
    if (this.start) this.runtime.trace.link("either", this.site[0], NO_ALTERNATIVE);
    this.end(false);
  }

  private end(isVoid: boolean): void {
    this.phase = "done";
    this.runtime.chooser = this.chooser;
    this.runtime.isVoid = isVoid;
  }

  private takeBack(): void {
    const { runtime, attempt } = this;
    const { updates } = runtime;
    updates.truncate(this.size);
    updates.imported = this.imported;
    if (updates.prints.length > this.prints) updates.prints.length = this.prints;
    runtime.skips = this.skips;
    runtime.isVoid = false;
    if (attempt) runtime.trace.takeBack(attempt);
  }
}
