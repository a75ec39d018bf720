/**
 * Writes the JavaScript of one compiled unit. Code is a flat list of statements over a stack of locals, so that a long
 * term never becomes a deep expression. The user's names and texts never appear in it: whatever is not a safe integer
 * or a Boolean goes into a table of constants.
 */
import { placed } from "../../../grammar/problem.js";
import type { Span } from "../../../grammar/source.js";
import { overLimit } from "../../algebra/limits.js";
import { Element, List, ListedSet, RecordValue, Tuple, type Value, equal } from "../../algebra/values.js";
import type { Runtime } from "../runtime.js";
import type { Atom } from "./atom.js";
import { Hoisting } from "./hoisting.js";

/** What generated code uses beside the runtime. */
const LIBRARY = { equal, placed, Tuple, RecordValue, List, ListedSet };

const MOST_LINES = 3_000_000;

interface Frame {
  readonly base: number;
  most: number;
}

export class Emitter {
  private readonly lines: string[] = [];
  private readonly constants: unknown[] = [];
  private readonly indexes = new Map<unknown, number>();
  private readonly hoisted = new Set<number>();
  /** Atoms that are equal to a value only if they are `===` to it. */
  private readonly simple = new Set<Atom>(["true", "false", "undefined"]);
  readonly hoisting = new Hoisting(this);
  /** The code being written is in a function that `apart` makes. */
  isApart = false;
  private readonly globals: string[] = [];
  /** Those functions, inner ones first: their lines, which a call follows, and how many locals were taken before. */
  private readonly moved: { readonly from: number; readonly to: number; readonly base: number }[] = [];
  private frame: Frame = { base: 0, most: 0 };
  private top = 0;
  private names = 0;

  constructor(private readonly runtime: Runtime) {}

  get length(): number {
    return this.lines.length;
  }

  /** Returns the line's index, for `amend`. */
  line(code: string): number {
    this.runtime.tick();
    if (this.lines.length >= MOST_LINES)
      throw overLimit("These rules come to more than # lines when written out", MOST_LINES);
    return this.lines.push(code) - 1;
  }

  amend(index: number, code: string): void {
    this.lines[index] = code;
  }

  /** `head { … }`. The locals taken inside are free again after it. */
  block(head: string, inside: () => void): void {
    this.line(`${head} {`);
    this.hoisting.branch(false, () => this.scoped(inside));
    this.line("}");
  }

  scoped(inside: () => void): void {
    const { top } = this;
    inside();
    this.top = top;
  }

  /** A block that `break label` leaves. */
  labelled(inside: (label: string) => void): void {
    const label = this.name("exit");
    this.block(`${label}:`, () => inside(label));
  }

  /** Takes the first branch whose test holds. The first test stands outside, since every way passes it. */
  alternatives<B>(
    branches: readonly B[],
    test: (branch: B) => Atom,
    take: (branch: B) => void,
    otherwise: () => void,
  ): void {
    const first = test(branches[0]);
    this.labelled((exit) => {
      branches.forEach((branch, index) =>
        this.scoped(() =>
          this.block(`if (${index === 0 ? first : test(branch)})`, () => {
            take(branch);
            this.line(`break ${exit};`);
          }),
        ),
      );
      otherwise();
    });
  }

  /** A function's body, with locals of its own. It can read those of the functions around it. */
  function(head: string, inside: () => void): void {
    const outer = this.frame;
    const frame = { base: this.top, most: this.top };
    this.frame = frame;
    this.block(head, () => {
      const declarations = this.line("");
      inside();
      const locals = Array.from({ length: frame.most - frame.base }, (_, index) => `t${frame.base + index}`);
      this.amend(declarations, `var ${["i", "r", ...locals].join(", ")};`);
    });
    this.frame = outer;
  }

  /** Makes a function at the top of the unit, and calls it with the locals that it reads. Its result is left in `i`. */
  apart(inside: () => void): void {
    const { isApart, length, top } = this;
    this.isApart = true;
    this.hoisting.branch(true, () => this.function("", inside));
    this.isApart = isApart;
    this.moved.push({ from: length, to: this.line(""), base: top });
  }

  /** A variable that all the unit's functions see. */
  global(): Atom {
    const name = this.name("g");
    this.globals.push(`var ${name};`);
    return name;
  }

  /** Gives a name that the code already uses its constant value. */
  define(name: string, value: boolean): void {
    this.globals.push(`const ${name} = ${value};`);
  }

  local(value?: string): Atom {
    const name = `t${this.top++}`;
    this.hoisting.note(name, this.hoisting.depth);
    this.frame.most = Math.max(this.frame.most, this.top);
    if (value !== undefined) this.line(`${name} = ${value};`);
    return name;
  }

  /** A name that nothing else in the unit has. */
  name(prefix: string): string {
    return `${prefix}${this.names++}`;
  }

  value(value: Value): Atom {
    if (value === undefined || typeof value === "boolean") return String(value);
    const atom = typeof value === "number" ? `(${value})` : this.constant(value);
    if (typeof value !== "object" || (value instanceof Element && value.code < 0)) this.simple.add(atom);
    return atom;
  }

  /** The first ones get names of their own, which lets V8 build them into the machine code. */
  constant(value: unknown): Atom {
    const index = this.indexOf(value);
    if (this.hoisted.size < 1000) this.hoisted.add(index);
    return this.hoisted.has(index) ? `k${index}` : `K[${index}]`;
  }

  span(span: Span): Atom {
    return `K[${this.indexOf(span)}]`;
  }

  equal(a: Atom, b: Atom): string {
    if (this.simple.has(a) || this.simple.has(b)) return `${a} === ${b}`;
    return `(${a} === ${b} || (typeof ${a} === "object" && equal(${a}, ${b})))`;
  }

  tick(): void {
    this.line("if (--rt.fuel < 0) rt.poll();");
  }

  /** The function called `main`. */
  finish<Compiled>(): Compiled {
    const hoisted = [...this.hoisted].map((index) => `const k${index} = K[${index}];`);
    const head = `const { rt, K, ${Object.keys(LIBRARY).join(", ")} } = scope;`;
    const { lines } = this;
    const moved = this.moved.map(({ from, to, base }) => {
      const body = lines.slice(from, to).join("\n");
      const parameters = [...new Set(body.match(/\bt\d+\b/g))].filter((local) => Number(local.slice(1)) < base);
      const call = `${this.name("f")}(${parameters.join(", ")})`;
      lines.fill("", from, to);
      lines[to] = `i = ${call};`;
      return `function ${call}${body}`;
    });
    const factory = new Function(
      "scope",
      ['"use strict";', head, ...hoisted, ...this.globals, ...moved, lines.join("\n"), "return main;"].join("\n"),
    );
    return factory({ rt: this.runtime, K: this.constants, ...LIBRARY }) as Compiled;
  }

  private indexOf(value: unknown): number {
    const index = this.indexes.get(value) ?? this.constants.push(value) - 1;
    this.indexes.set(value, index);
    return index;
  }
}
