/** Compiles the location of a term (§2.5), for reading it or for updating it. */
import type { Span } from "../../../grammar/source.js";
import { Links } from "../../algebra/links.js";
import { NO_ROWS } from "../../algebra/table.js";
import type { Derived, FunctionName, Of, Term } from "../tree.js";
import type { Atom } from "./atom.js";
import { lookUpCode, memberCode, windowCode } from "./primitives.js";
import { isRisky } from "./strictness.js";
import { type CompiledUnit, type Scope, type TermWriter, atomOf, bindingOf } from "./unit.js";

/** A location whose name is known when compiling. */
export interface Target {
  readonly symbol: FunctionName;
  /** Holds its table. That of a local name is another at each entry. */
  readonly table: Atom;
  readonly args: readonly Atom[];
}

/** The subject of an update: some steps into a location, or into an atom that holds a `Subject` that a closure found. */
export interface CompiledSubject {
  readonly whole: Target | Atom;
  readonly steps: readonly Atom[];
}

/** The arguments `table, first, rest`. */
export function locationCode({ table, args }: Target): string {
  const rest = args.length > 2 ? `new Tuple([${args.slice(1).join(", ")}])` : args.at(1);
  return `${table}, ${args.at(0)}, ${rest}`;
}

export class Locations {
  constructor(
    private readonly unit: CompiledUnit,
    private readonly terms: TermWriter,
  ) {}

  /** `tested`: the value is only compared with `undef`. */
  read(result: Atom, term: Of<"read">, scope: Scope, tested: boolean): void {
    const { unit } = this;
    const { out } = unit;
    const { symbol, span } = term;
    const external = this.externalLocations(term);
    if (unit.hot && !unit.options.traced && symbol.arity > 0 && this.hasFixedBlank(symbol) && !unit.mayAsk(term, scope))
      return this.readQuietly(result, term, scope);
    const asked = external && term.args.some((arg) => unit.mayAsk(arg, scope)) ? out.local("rt.questions") : undefined;
    const args = term.args.map((arg) => this.terms.term(arg, scope));
    const target = this.target(symbol, args, scope);
    const ask = (): void => {
      const question = `${out.constant(symbol)}, [${args.join(", ")}]`;
      out.line(`${result} = rt.ask(${question}, ${out.span(span)});`);
      unit.trace(() => `ask(${question})`);
    };
    if (symbol.mark === "external") ask();
    else if (!external) this.stored(result, target);
    else {
      out.block(`if (${this.isExternal(external, args)})`, () => {
        const hint = "Store the first answer, and ask the second question in the next step.";
        if (asked)
          this.refuseIf(
            `${asked} !== rt.questions`,
            "The arguments of an external location read an external one",
            span,
            hint,
          );
        ask();
      });
      out.block("else", () => this.stored(result, target));
    }
    return unit.trace(() => `read(${locationCode(target)}, ${result}, ${out.span(span)}, ${tested})`);
  }

  subject(term: Term, scope: Scope): CompiledSubject {
    const { unit, terms } = this;
    const { out } = unit;
    if (term.kind === "field" || term.kind === "item") {
      const { whole, steps } = this.subject(term.args[0], scope);
      return {
        whole,
        steps: [...steps, term.kind === "field" ? out.constant(term.field) : terms.term(term.args[1], scope)],
      };
    }
    if (term.kind === "derived") {
      const byName = term.args.some((arg) => unit.mayAsk(arg, scope) || isRisky(arg, scope));
      return this.subject(term.definition.body, terms.parameters(term.definition, term.args, scope, byName));
    }
    if (term.kind === "variable") {
      const binding = bindingOf(scope, term.variable);
      return binding.kind === "written"
        ? this.subject(binding.term, binding.scope)
        : { whole: out.local(`${binding.atom}.locate()`), steps: [] };
    }
    if (term.kind === "members") return { whole: out.constant({ table: unit.table(term.symbol) }), steps: [] };
    if (term.kind !== "read") throw new Error(`A ${term.kind} is not a location`);
    const args = term.args.map((arg) => terms.term(arg, scope));
    const external = this.externalLocations(term);
    if (external) {
      const message = `This location of ${term.symbol.name} is external, and cannot be updated`;
      this.refuseIf(this.isExternal(external, args), message, term.span, "Its values come from an oracle.");
    }
    return { whole: this.target(term.symbol, args, scope), steps: [] };
  }

  /** An expression for the `Subject`. */
  object(term: Term, scope: Scope): string {
    const { whole, steps } = this.subject(term, scope);
    const path = `[${steps.join(", ")}]`;
    if (typeof whole !== "string") return `rt.subject(${locationCode(whole)}, ${path})`;
    return steps.length === 0 ? whole : `rt.partOf(${whole}, ${path}, ${this.unit.out.span(term.span)})`;
  }

  stored(result: Atom, target: Target): void {
    const { out, hot } = this.unit;
    const { symbol, table, args } = target;
    const general = `${table}.get(${locationCode(target).slice(table.length + 2)})`;
    if (symbol.arity === 0) out.line(`${result} = ${table}.value;`);
    else if (!hot) out.line(`${result} = ${general};`);
    else this.lookUp(result, target, this.rowOf(target), args[args.length - 1], general);
  }

  /** Gives a location a value. */
  write(target: Target, value: Atom): void {
    const { out } = this.unit;
    const { symbol, table } = target;
    if (symbol.arity === 0) return void out.line(`${table}.value = ${value};`);
    if (symbol.arity === 1 && symbol.relation) return void out.line(`${table}.mark(${target.args[0]}, ${value});`);
    const general = `${table}.put(${locationCode(target).slice(table.length + 2)}, ${value});`;
    return void out.line(this.replacing(target, value, `${table}.touch(); r.window[i] = ${value};`, general));
  }

  /** A statement that does `replace` if `value` can simply take the place of `r.window[i]`, and else `general`. */
  replacing(target: Target, value: Atom, replace: string, general: string): string {
    const { out } = this.unit;
    const { symbol, table, args } = target;
    if (symbol.relation || !this.hasFixedBlank(symbol)) return general;
    const { blank } = this.unit.table(symbol);
    const isEntry = `${value} !== undefined${blank === undefined ? "" : ` && !(${out.equal(value, out.value(blank))})`}`;
    const isStored = `${windowCode(args[args.length - 1], "r.window[i]", "undefined")} !== undefined`;
    return `r = ${this.rowOf(target)}; if (${isStored} && ${isEntry} && ${table}.within === undefined) { ${replace} } else ${general}`;
  }

  private hasFixedBlank(symbol: FunctionName): boolean {
    return !symbol.local && !this.unit.table(symbol).fallback;
  }

  /** A read that needs its arguments for nothing but finding the value. A loop along one row works out only the last. */
  private readQuietly(result: Atom, { symbol, args }: Of<"read">, scope: Scope): void {
    const { unit, terms } = this;
    const { hoisting } = unit.out;
    const leading = args.slice(0, -1);
    const depth = unit.depthOf(leading, scope);
    const target = this.target(symbol, [], scope);
    const find = (): string =>
      this.rowAt(
        target.table,
        leading.map((arg) => terms.term(arg, scope)),
      );
    const needsWork = leading.some(({ kind }) => kind !== "variable");
    const row = needsWork && hoisting.pays(depth) ? hoisting.remembered(depth, find) : find();
    this.lookUp(result, target, row, this.key(args[leading.length], scope), "undefined");
  }

  /** A term's value, or an equal one that lasts only for the next look-up. */
  private key(term: Term, scope: Scope): Atom {
    const { unit, terms } = this;
    const { out } = unit;
    if (!this.isLink(term) || out.hoisting.pays(unit.depthOf([term], scope))) return terms.term(term, scope);
    const table = unit.table(term.symbol);
    const inner = this.key(term.args[0], scope);
    const follow = `${out.constant(Links.of(table))}.follow(r.window, i)`;
    return out.local(`(r = ${out.constant(table)}.rows, ${lookUpCode(inner, follow)})`);
  }

  /** Whether it reads a plain unary function that could lead to any of very many elements. */
  private isLink(term: Term): term is Of<"read"> {
    const { kinds, runtime } = this.unit;
    if (term.kind !== "read" || !(kinds.has("import") || runtime.state.imported > 0)) return false;
    const { arity, relation, fallback, local } = term.symbol;
    return arity === 1 && !relation && !fallback && !local;
  }

  /** `general` reads the location in any table. */
  private lookUp(result: Atom, { symbol, table }: Target, row: string, key: Atom, general: string): void {
    let value = lookUpCode(key);
    if (symbol.relation) value = symbol.arity === 1 ? memberCode(key) : `${value} !== undefined`;
    else if (!this.hasFixedBlank(symbol)) value = `${value} ?? ${general}`;
    else if (symbol.fallback) value = `(r = ${value}) === undefined ? ${table}.blank : r ?? undefined`;
    this.unit.out.line(`r = ${row}; ${result} = ${value};`);
  }

  /** An expression for the map that has the location's last argument as a key. */
  private rowOf({ table, args }: Target): string {
    return this.rowAt(table, args.slice(0, -1));
  }

  private rowAt(table: Atom, keys: readonly Atom[]): string {
    const { out } = this.unit;
    const { hoisting } = out;
    if (keys.length === 0) return `${table}.rows`;
    const depth = Math.max(...[table, ...keys].map((atom) => hoisting.depthOf(atom)));
    const lookUp = (): string =>
      `(r = ${this.rowAt(table, keys.slice(0, -1))}, (r = ${lookUpCode(keys[keys.length - 1])}) === undefined ? ${out.constant(NO_ROWS)} : r)`;
    return hoisting.pays(depth) ? hoisting.shared([table, ...keys], depth, lookUp) : lookUp();
  }

  private target(symbol: FunctionName, args: readonly Atom[], scope: Scope): Target {
    const table = symbol.local ? atomOf(scope, symbol.local) : this.unit.out.constant(this.unit.table(symbol));
    return { symbol, table, args };
  }

  private externalLocations({ symbol }: Of<"read">): Derived | undefined {
    return this.unit.options.internal ? undefined : symbol.locations;
  }

  private isExternal(condition: Derived, args: readonly Atom[]): Atom {
    const { out } = this.unit;
    const span = out.span(condition.body.span);
    const value = out.local();
    out.line(
      `rt.enter(${span}); ${value} = rt.boolean(${this.unit.functionOf(condition, "eager")}(${args.join(", ")}), ${span}); rt.calls--;`,
    );
    return value;
  }

  refuseIf(condition: string, message: string, span: Span, hint: string): void {
    const { out } = this.unit;
    out.line(`if (${condition}) rt.refuse(${out.constant(message)}, ${out.span(span)}, ${out.constant(hint)});`);
  }
}
