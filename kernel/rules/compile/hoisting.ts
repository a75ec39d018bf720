/**
 * Keeps a loop from working out again what does not depend on its variables. Such a value is remembered between the
 * turns, and is still worked out only when first needed, so errors and notices come as they would.
 */
import type { Atom } from "./atom.js";

/** The part of the emitter that this writes through. */
interface Lines {
  readonly isApart: boolean;
  line(code: string): number;
  amend(index: number, code: string): void;
  block(head: string, inside: () => void): void;
  name(prefix: string): string;
  global(): Atom;
}

interface Loop {
  /** The line before it, where the values that last for all its turns are forgotten. */
  readonly line: number;
  readonly resets: string[];
  /** All its turns see one state. */
  readonly isSteady: boolean;
}

interface Known {
  readonly key: readonly Atom[];
  readonly atom: Atom;
}

/** Each remembered value takes room in its function's frame, so a long unit stops making them. */
const MOST = 200;

export class Hoisting {
  /** For each atom, how many of the loops around it its value depends on, outermost first. */
  private readonly depths = new Map<Atom, number>();
  private loops: readonly Loop[] = [];
  private count = 0;
  /** The remembered values that the code being written is sure to have worked out, with the atoms that determine them. */
  private known: readonly Known[] = [];

  constructor(private readonly out: Lines) {}

  /** How many loops are around the code being written. */
  get depth(): number {
    return this.loops.length;
  }

  /** Constants and parameters depend on none. */
  depthOf(atom: Atom): number {
    return this.depths.get(atom) ?? 0;
  }

  /** An atom gets a new value. */
  note(atom: Atom, depth: number): void {
    this.depths.set(atom, depth);
    if (this.known.length > 0) this.known = this.known.filter(({ key }) => !key.includes(atom));
  }

  /** Around code that may be passed over. If it is `apart`, it cannot see what was worked out before it either. */
  branch(isApart: boolean, write: () => void): void {
    const { known } = this;
    if (isApart) this.known = [];
    write();
    this.known = isApart ? known : this.known.filter((one) => known.includes(one));
  }

  /** As `remembered`, for a value that the atoms of `key` determine. It is written once for all that follows. */
  shared(key: readonly Atom[], depth: number, write: () => string): Atom {
    const earlier = this.known.find((one) => one.key.join() === key.join());
    if (earlier) return earlier.atom;
    const atom = this.remembered(depth, write);
    this.known = [...this.known, { key, atom }];
    return atom;
  }

  /** Whether a value of this depth would be remembered. */
  pays(depth: number): boolean {
    return depth < this.depth && this.loops[this.depth - 1].isSteady && this.count < MOST;
  }

  /** For a depth that pays. `write` works the value out, and gives an expression for it. */
  remembered(depth: number, write: () => string): Atom {
    const { out, loops } = this;
    const outside = Math.max(depth, loops.findLastIndex(({ isSteady }) => !isSteady) + 1);
    const { line, resets } = loops[outside];
    const atom = out.isApart ? out.global() : out.name("c");
    this.count++;
    resets.push(`${out.isApart ? "" : "var "}${atom} = null;`);
    out.amend(line, resets.join(" "));
    this.loops = loops.slice(0, outside);
    out.block(`if (${atom} === null)`, () => out.line(`${atom} = ${write()};`));
    this.loops = loops;
    this.note(atom, outside);
    return atom;
  }

  loop(isSteady: boolean, write: () => void): void {
    const { loops } = this;
    this.loops = [...loops, { line: this.out.line(""), resets: [], isSteady }];
    write();
    this.loops = loops;
  }
}
