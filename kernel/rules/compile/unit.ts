/** What the compilers of terms and rules share while they write one unit: its options, variables and definitions. */
import type { Table } from "../../algebra/table.js";
import type { Value } from "../../algebra/values.js";
import { LARGE, mayAskHere } from "../check/facts.js";
import type { Runtime } from "../runtime.js";
import { find, kindsIn, walk } from "../traversal.js";
import type { Definition, FunctionName, Node, Rule, Term, Variable } from "../tree.js";
import type { Atom } from "./atom.js";
import { Emitter } from "./emitter.js";

export interface CompileOptions {
  /** Report to `runtime.trace`. */
  readonly traced?: boolean;
  /** Read what the text reads: pass over no member of a range, and evaluate no argument that is not used. */
  readonly literal?: boolean;
  /** In traced code, the named rules whose calls are reported with their arguments. */
  readonly calls?: ReadonlySet<string>;
  /** Report to `runtime.survey`. */
  readonly survey?: boolean;
  /** Nullary static names are written in as constants. This gets their tables, with those values. */
  readonly folded?: Map<Table, Value>;
  /** The unit runs once, so outside loops short code beats fast code. */
  readonly once?: boolean;
  /** Treat external locations as the stored ones that they are before a run starts. */
  readonly internal?: boolean;
  /** The tables with lower ids than this were there when the rules were declared, and are those that `duplicate` copies. */
  readonly tables?: number;
}

/** A variable is a local; or an argument that is written out where it is used; or one that a closure evaluates. */
export type Binding =
  | { readonly kind: "local"; readonly atom: Atom }
  | { readonly kind: "written"; readonly term: Term; readonly scope: Scope }
  | { readonly kind: "lazy"; readonly atom: Atom };

export type Scope = { readonly variable: Variable; readonly binding: Binding; readonly outer: Scope } | undefined;

export function bind(outer: Scope, variable: Variable, binding: Binding | Atom): Scope {
  return { outer, variable, binding: typeof binding === "string" ? { kind: "local", atom: binding } : binding };
}

export function findBinding(scope: Scope, variable: Variable): Binding | undefined {
  for (let link = scope; link; link = link.outer) if (link.variable === variable) return link.binding;
  return undefined;
}

export function bindingOf(scope: Scope, variable: Variable): Binding {
  const binding = findBinding(scope, variable);
  if (!binding) throw new Error(`${variable.name} is not in scope`);
  return binding;
}

/** For a variable that is known to be a local of the generated code. */
export function atomOf(scope: Scope, variable: Variable): Atom {
  return (bindingOf(scope, variable) as { atom: Atom }).atom;
}

/** What the parts of the term compiler need of the whole. */
export interface TermWriter {
  term(term: Term, scope: Scope): Atom;
  guard(term: Term, scope: Scope, role?: string): Atom;
  parameters(definition: Definition, args: readonly Term[], scope: Scope, byName: boolean): Scope;
}

/** How a definition's function is called: with values; with `Argument`s; or with a `Sequence` to go on in, and those. */
export type Calling = "eager" | "lazy" | "in turn";

/** Beside reads, the terms that may look at the state. */
const OBSERVING = new Set<Node["kind"]>(["members", "within", "enabled", "derived", "self"]);

/** The rules that change the state while they are evaluated. */
const WRITE_EARLY = ["sequence", "seq", "while", "for", "local", "duplicate"] as const;

const writesEarly = (kinds: ReadonlySet<Node["kind"]>): boolean => WRITE_EARLY.some((kind) => kinds.has(kind));

/** V8 does not optimize a very long function, so writing definitions out in place stops at this many lines. */
const INLINING_LINES = 1500;
const INLINING_DEPTH = 6;

export class CompiledUnit {
  readonly out: Emitter;
  /** How many loops or functions are around the code being written. */
  repeats = 0;
  /** Definitions that became functions, and are still to be written. */
  readonly pending: { readonly name: string; readonly definition: Definition; readonly calling: Calling }[] = [];
  private readonly functions = new Map<Definition, Partial<Record<Calling, string>>>();
  private depth = 0;

  constructor(
    readonly runtime: Runtime,
    readonly options: CompileOptions,
    /** Whether anything in the unit may ask an oracle. */
    readonly asks: boolean,
    /** The kinds of all its terms and rules. */
    readonly kinds: ReadonlySet<Node["kind"]>,
  ) {
    this.out = new Emitter(runtime);
  }

  get hot(): boolean {
    return !this.options.once || this.repeats > 0;
  }

  table({ name }: FunctionName): Table {
    return this.runtime.state.table(name);
  }

  /** A line that only traced code has. */
  trace(call: () => string): void {
    if (this.options.traced) this.out.line(`rt.trace.${call()};`);
  }

  /** Writes a small definition out in place with `write`, if it may be. */
  inline(definition: Definition, write: () => void): boolean {
    if (definition.facts.size >= LARGE || this.depth >= INLINING_DEPTH || this.out.length > INLINING_LINES)
      return false;
    this.depth++;
    write();
    this.depth--;
    return true;
  }

  /** The name of a definition's function. */
  functionOf(definition: Definition, calling: Calling): string {
    const names = this.functions.get(definition) ?? {};
    if (names[calling] !== undefined) return names[calling];
    const name = this.out.name("f");
    this.functions.set(definition, { ...names, [calling]: name });
    this.pending.push({ name, definition, calling });
    return name;
  }

  /** Whether the name's value is written into the code. */
  isFolded({ mark, arity }: FunctionName): boolean {
    return this.options.folded !== undefined && mark === "static" && arity === 0;
  }

  /** An expression for whether a term keeps its value for a whole step. */
  steadinessOf(term: Term, scope: Scope): string {
    const tests = new Set([String(!this.options.traced)]);
    walk(term, (node) => {
      const binding = node.kind === "variable" ? findBinding(scope, node.variable) : undefined;
      if (node.kind === "read" ? !this.isFolded(node.symbol) : OBSERVING.has(node.kind)) tests.add("false");
      else if (binding?.kind === "written") tests.add(this.steadinessOf(binding.term, binding.scope));
      else if (binding?.kind === "lazy") tests.add(`${binding.atom}.isSteady`);
    });
    return tests.has("false") ? "false" : [...tests].join(" && ");
  }

  /**
   * Whether the tables stay as they are during a loop, around `body` if that is a rule. A question takes a sequence
   * back for a while, and `enabled` runs rules of its own.
   */
  isSteady(body?: Rule): boolean {
    if (this.kinds.has("enabled")) return false;
    return !writesEarly(this.kinds) || !(this.asks || (body && writesEarly(kindsIn([body]))));
  }

  /** How many of the loops around some terms their values depend on. A question has to be put at every turn. */
  depthOf(terms: readonly Term[], scope: Scope): number {
    const { hoisting } = this.out;
    let depth = 0;
    const visit = (node: Node): void => {
      const binding = node.kind === "variable" ? findBinding(scope, node.variable) : undefined;
      if (mayAskHere(node) || (binding?.kind === "lazy" && this.asks)) depth = hoisting.depth;
      else if (binding?.kind === "written") depth = Math.max(depth, this.depthOf([binding.term], binding.scope));
      else if (binding) depth = Math.max(depth, hoisting.depthOf(binding.atom));
    };
    if (hoisting.depth > 0) for (const term of terms) walk(term, visit);
    return depth;
  }

  /** Whether evaluating `term` early could put a needless question. */
  mayAsk(term: Term, scope: Scope): boolean {
    if (!this.asks) return false;
    const asks = (variable: Variable): boolean => {
      const binding = findBinding(scope, variable);
      return binding?.kind === "written" ? this.mayAsk(binding.term, binding.scope) : binding?.kind === "lazy";
    };
    return find(term, (node) => mayAskHere(node) || (node.kind === "variable" && asks(node.variable))) !== undefined;
  }
}
