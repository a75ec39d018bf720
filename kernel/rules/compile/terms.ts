/** Compiles terms (§2.4, §4.2.1). Each method writes statements and returns the atom that holds the value. */
import type { Span } from "../../../grammar/source.js";
import { BUILTINS, IGNORE_ORDER } from "../../algebra/built-ins.js";
import { Shape } from "../../algebra/fields.js";
import { booleanness, isTestedWhenReached } from "../check/facts.js";
import { find, isUniverse } from "../traversal.js";
import type { Comparator, Connective, Definition, Derived, Node, Of, Term, Variable } from "../tree.js";
import type { BuiltinCall } from "../value-runtime.js";
import type { Atom } from "./atom.js";
import type { Emitter } from "./emitter.js";
import { Locations } from "./locations.js";
import { Loops } from "./loops.js";
import { bindAll } from "./patterns.js";
import { arithmeticCode, builtinCode, fieldCode, isKind, itemCode, orderCode } from "./primitives.js";
import { isRisky, isStrict } from "./strictness.js";
import { type Binding, type CompiledUnit, type Scope, type TermWriter, bind, bindingOf } from "./unit.js";

/** A list is not among them, since it would keep whatever is appended to it. */
const LITERALS = new Set<Node["kind"]>(["constant", "element", "tuple", "set", "map", "range", "record"]);

/** These take no longer to work out than to recall. */
const CHEAP = new Set<Node["kind"]>(["constant", "element", "variable", "self", "stage", "comparison"]);

function isCostly(node: Node): boolean {
  if (node.kind === "arithmetic") return node.operators.includes("/") || node.operators.includes("^");
  return node.kind === "read" ? node.args.length > 0 : !CHEAP.has(node.kind);
}

const isUndef = (term: Term | undefined): boolean => term?.kind === "constant" && term.value === undefined;

export class TermCompiler implements TermWriter {
  readonly locations: Locations;
  private readonly out: Emitter;
  /** The lists that are summed or measured at once. */
  private readonly orderless = new Set<Term>();

  constructor(private readonly unit: CompiledUnit) {
    this.out = unit.out;
    this.locations = new Locations(unit, this);
  }

  /** `place` is the arithmetic term around this one, which gets one notice for all its parts. */
  term(term: Term, scope: Scope, place?: Span): Atom {
    const { out } = this;
    if (term.kind === "constant") return out.value(term.value);
    if (term.kind === "element") return out.value(this.unit.runtime.state.element(term.name));
    if (term.kind === "variable") return this.variable(term.variable, scope);
    if (term.kind === "read" && this.unit.isFolded(term.symbol)) {
      const table = this.unit.table(term.symbol);
      this.unit.options.folded?.set(table, table.value);
      return out.value(table.value);
    }
    const { hoisting } = out;
    const depth = this.unit.depthOf([term], scope);
    if (!this.unit.options.traced && hoisting.pays(depth) && find(term, isCostly))
      return hoisting.remembered(depth, () => this.term(term, scope, place));
    const result = out.local();
    out.scoped(() => this.compute(result, term, scope, place));
    hoisting.note(result, depth);
    return result;
  }

  private variable(variable: Variable, scope: Scope): Atom {
    const { out } = this;
    const binding = bindingOf(scope, variable);
    if (binding.kind === "local") return binding.atom;
    this.unit.trace(() => `openArgument(${out.constant(variable)})`);
    const value =
      binding.kind === "written" ? this.term(binding.term, binding.scope) : out.local(`${binding.atom}.value()`);
    this.unit.trace(() => `closeArgument(${out.constant(variable)}, ${value})`);
    return value;
  }

  /** A term that must be Boolean. */
  guard(term: Term, scope: Scope, role?: string): Atom {
    const { out } = this;
    const value = this.term(term, scope);
    if (booleanness(term) !== "yes")
      out.line(`rt.boolean(${value}, ${out.span(term.span)}${role ? `, ${out.constant(role)}` : ""});`);
    return value;
  }

  /** The scope of a definition's body, written out in place. */
  parameters({ parameters }: Definition, args: readonly Term[], scope: Scope, byName: boolean): Scope {
    const bindings = args.map((term): Binding | Atom =>
      byName ? { kind: "written", term, scope } : this.term(term, scope),
    );
    return parameters.reduce<Scope>((inner, parameter, index) => bind(inner, parameter, bindings[index]), undefined);
  }

  /** The `Argument`s for a definition's function. */
  lazyArguments({ parameters, facts }: Definition, args: readonly Term[], scope: Scope): Atom[] {
    const { out } = this;
    return args.map((term, index) => {
      const binding = term.kind === "variable" ? bindingOf(scope, term.variable) : undefined;
      if (binding?.kind === "lazy") return binding.atom;
      const argument = out.local();
      out.function(`${argument} = rt.lazy(${this.unit.steadinessOf(term, scope)}, () =>`, () =>
        out.line(`return ${this.term(term, scope)};`),
      );
      if (facts.updated.has(parameters[index]))
        out.function(", () =>", () => out.line(`return ${this.locations.object(term, scope)};`));
      out.line(");");
      return argument;
    });
  }

  /**
   * An abbreviation behaves as if written out. Its arguments are evaluated first where that cannot be told apart: not
   * if one could put a needless question, or could fail or recurse without end where the body might not use it.
   */
  derived(result: Atom, definition: Derived, args: readonly Term[], scope: Scope, span: Span): void {
    const { out, unit } = this;
    const risky = args.map((arg) => isRisky(arg, scope));
    const mustWait = (index: number): boolean =>
      (risky[index] || unit.options.literal === true) && !isStrict(definition.body, definition.parameters[index]);
    const byName = args.some((arg, index) => unit.mayAsk(arg, scope) || mustWait(index));
    const write = (): unknown =>
      out.line(`${result} = ${this.term(definition.body, this.parameters(definition, args, scope, byName))};`);
    // Written out, a costly argument would be evaluated once for each use.
    if (!(byName && risky.includes(true)) && unit.inline(definition, write)) return;
    const atoms = byName ? this.lazyArguments(definition, args, scope) : args.map((arg) => this.term(arg, scope));
    out.line(
      `rt.enter(${out.span(span)}); ${result} = ${unit.functionOf(definition, byName ? "lazy" : "eager")}(${atoms.join(", ")}); rt.calls--;`,
    );
  }

  /** `tested`: the value is only compared with `undef`. */
  private compute(result: Atom, term: Term, scope: Scope, place = term.span, tested = false): void {
    const { out, unit } = this;
    const set = (code: string): void => void out.line(`${result} = ${code};`);
    switch (term.kind) {
      case "self":
      case "stage":
        return set(`rt.${term.kind}`);
      case "read":
        return this.locations.read(result, term, scope, tested);
      case "members":
        return set(`rt.setOf(${this.scanned(term)})`);
      case "derived":
        return this.derived(result, term.definition, term.args, scope, term.span);
      case "within":
        return set(
          `rt.isWithin(${this.scanned(term)}, ${this.term(term.args[0], scope)}, ${out.span(term.args[0].span)})`,
        );
      case "enabled":
        return set(`rt.enabled(${this.term(term.args[0], scope)})`);
      case "builtin":
        return this.builtin(result, term, scope, place, tested);
      case "record":
        return this.record(result, term, scope);
      case "field":
        return set(fieldCode(this.term(term.args[0], scope), term.field));
      case "item": {
        const [collection, key] = term.args.map((arg) => this.term(arg, scope));
        const general = `rt.item(${collection}, ${key}, ${tested ? "undefined" : out.span(term.span)})`;
        return set(unit.hot ? itemCode(collection, key, general) : general);
      }
      case "bind":
        return set(this.term(term.body, bindAll(unit, this, term.bindings, scope)));
      case "tuple":
        return this.placing(term.span, `${result} = new Tuple(${this.array(term.args, scope)});`);
      case "list":
      case "set":
      case "map":
      case "range":
        return this.collection(result, term, scope);
      case "not": {
        const value = this.term(term.args[0], scope);
        return set(
          booleanness(term.args[0]) === "yes" ? `!${value}` : `typeof ${value} === "boolean" ? !${value} : undefined`,
        );
      }
      case "negate": {
        const zero: Term = { kind: "constant", span: term.span, value: 0 };
        return this.arithmetic(
          result,
          { kind: "arithmetic", span: term.span, operands: [zero, term.args[0]], operators: ["-"] },
          scope,
          place,
        );
      }
      case "arithmetic":
        return this.arithmetic(result, term, scope, place);
      case "logic":
        return this.logic(result, term, scope);
      case "comparison":
        return this.comparison(result, term, scope);
      case "exists":
      case "every":
        return this.quantifier(result, term, scope);
      case "conditional":
        return out.alternatives(
          term.clauses,
          ({ guard }) => this.guard(guard, scope),
          ({ value }) => set(this.term(value, scope)),
          () => set(this.term(term.otherwise, scope)),
        );
      case "comprehension": {
        const items = out.local("[]");
        const ordered = term.collection === "list" && !this.orderless.has(term) ? "a list comprehension" : undefined;
        new Loops(unit, this, term.binders, scope, { guard: term.guard, ordered }).write((inner) => {
          if (term.guard) out.line(`if (!${this.guard(term.guard, inner)}) continue;`);
          out.line(`rt.collect(${items}, ${this.term(term.item, inner)}, ${out.span(term.span)});`);
        });
        return set(`rt.collection("${term.collection}", ${items}, ${out.span(term.span)})`);
      }
      default:
        throw new Error(`A ${term.kind} needs no computing`);
    }
  }

  /** A statement whose errors, which are those of limits, get a place. */
  private placing(span: Span, statement: string): void {
    this.out.line(`try { ${statement} } catch (error) { throw placed(error, ${this.out.span(span)}); }`);
  }

  /** One that has only literals in it is made once. */
  private collection(result: Atom, term: Term & { readonly args: readonly Term[] }, scope: Scope): void {
    const { out } = this;
    const { kind, args, span } = term;
    const make = (): string => `rt.collection("${kind}", ${this.array(args, scope)}, ${out.span(span)})`;
    const isLiteral = args.length === 0 || !find(term, (node) => !LITERALS.has(node.kind));
    if (this.unit.hot && isLiteral) {
      const cell = out.constant({ value: undefined });
      out.block(`if ((${result} = ${cell}.value) === undefined)`, () =>
        out.line(`${result} = ${cell}.value = ${make()};`),
      );
    } else if (kind === "set" && args.length === 1)
      this.placing(span, `${result} = ListedSet.single(${this.term(args[0], scope)});`);
    else if (kind === "list") this.placing(span, `${result} = List.of(${this.array(args, scope)});`);
    else out.line(`${result} = ${make()};`);
  }

  private builtin(
    result: Atom,
    { name, args, span }: Of<"builtin">,
    scope: Scope,
    place: Span,
    isTested: boolean,
  ): void {
    const { out, unit } = this;
    const [first] = args;
    if (IGNORE_ORDER.has(name) && args.length === 1) this.orderless.add(first);
    if (name === "size" && first.kind === "members") return void out.line(`${result} = ${this.scanned(first)}.size;`);
    const isOfEnds = (name === "min" || name === "max") && args.length === 1 && isUniverse(first);
    const atoms = isOfEnds
      ? [out.local(`rt.endsOf(${this.scanned(first)})`)]
      : args.map((arg) => this.term(arg, scope, place));
    const call: BuiltinCall = { builtin: BUILTINS[name], name, at: span, place, isTested };
    const given =
      call.builtin.arities.length > 1 ? [`rt.collection("tuple", [${atoms.join(", ")}], ${out.span(span)})`] : atoms;
    const general = `rt.builtin(${out.constant(call)}, ${given[0]}, ${given.at(1)}, ${given.at(2)})`;
    if (!unit.hot || !call.builtin.isQuick)
      return void out.line(`${result} = ${unit.hot ? builtinCode(name, atoms, general) : general};`);
    this.placing(span, `${result} = ${out.constant(call.builtin.apply)}(rt.tick, ${atoms.join(", ")});`);
    return void out.line(`if (${result} === undefined) ${general};`);
  }

  private record(result: Atom, { fields, args, span }: Of<"record">, scope: Scope): void {
    const { out } = this;
    const atoms = args.map((arg) => this.term(arg, scope));
    if (args.length > fields.length) {
      const copy = fields.map((field, index) => `.with(${out.constant(field)}, ${atoms[index + 1]})`).join("");
      return this.placing(span, `${result} = ${isKind(atoms[0], "record")} ? ${atoms[0]}${copy} : undefined;`);
    }
    const shape = Shape.of(fields);
    const items = shape.fields.map((field) => atoms[fields.indexOf(field)]);
    return this.placing(span, `${result} = new RecordValue(${out.constant(shape)}, [${items.join(", ")}]);`);
  }

  /** An array of the terms' values. A long one is filled item by item, to need few locals. */
  array(terms: readonly Term[], scope: Scope): string {
    const { out } = this;
    if (terms.length <= 16) return `[${terms.map((term) => this.term(term, scope)).join(", ")}]`;
    const items = out.local("[]");
    for (const term of terms) out.scoped(() => out.line(`${items}.push(${this.term(term, scope)});`));
    return items;
  }

  private scanned({ symbol }: Of<"members" | "within">): Atom {
    const table = this.out.constant(this.unit.table(symbol));
    this.unit.trace(() => `scan(${table})`);
    return table;
  }

  private arithmetic(result: Atom, { operands, operators, span }: Of<"arithmetic">, scope: Scope, place: Span): void {
    const { out } = this;
    let left = this.term(operands[0], scope, place);
    operators.forEach((operator, index) =>
      out.scoped(() => {
        const right = this.term(operands[index + 1], scope, place);
        const general = `rt.arithmetic("${operator}", ${left}, ${right}, ${out.span(span)}, ${out.span(place)})`;
        out.line(`${result} = ${this.unit.hot ? arithmeticCode(operator, left, right, general) : general};`);
        left = result;
      }),
    );
  }

  /**
   * The value so far is Boolean or `undef`. An operand is skipped only if it is a Boolean term, since any other could
   * still make the whole `undef` (§2.3), or if it is tested only when reached. `a implies b implies c` is `not a or not b or c`.
   */
  private logic(result: Atom, { operands, operators }: Of<"logic">, scope: Scope): void {
    const { out } = this;
    const signs: Record<Connective, string> = { and: "&&", or: "||", implies: "||", xor: "!==", iff: "===" };
    let certain = true;
    operands.forEach((operand, index) => {
      const sign = index === 0 ? undefined : signs[operators[index - 1]];
      const negation = operators[index] === "implies" ? "!" : "";
      const isBoolean = booleanness(operand) === "yes";
      if (!isBoolean && (sign === "&&" || sign === "||") && isTestedWhenReached(operand)) {
        certain = false;
        return out.block(`if (${result} === ${sign === "&&"})`, () => {
          const value = this.term(operand, scope);
          out.line(`${result} = typeof ${value} === "boolean" ? ${negation}${value} : undefined;`);
        });
      }
      if (isBoolean && (sign === "&&" || sign === "||")) {
        return out.block(`if (${result} === ${sign === "&&"})`, () =>
          out.line(`${result} = ${negation}${this.term(operand, scope)};`),
        );
      }
      out.scoped(() => {
        const value = this.term(operand, scope);
        const combined = `${sign ? `${result} ${sign} ` : ""}${negation}${value}`;
        certain &&= isBoolean;
        const areBoolean = `${sign ? `${result} !== undefined && ` : ""}typeof ${value} === "boolean"`;
        out.line(`${result} = ${certain ? combined : `${areBoolean} ? ${combined} : undefined`};`);
      });
    });
  }

  /** A chain is a conjunction in which each operand is evaluated at most once. */
  private comparison(result: Atom, { operands, operators, span }: Of<"comparison">, scope: Scope): void {
    const { out } = this;
    const side = operands.findIndex(({ kind }) => kind === "members");
    if (side >= 0 && operators.length === 1 && (operators[0] === "=" || operators[0] === "!=")) {
      const universe = this.scanned(operands[side] as Of<"members">);
      const other = this.term(operands[1 - side], scope);
      return void out.line(`${result} = ${operators[0] === "=" ? "" : "!"}rt.isSetOf(${universe}, ${other});`);
    }
    const operand = (index: number): Atom => {
      const term = operands[index];
      if (
        !["read", "item", "builtin"].includes(term.kind) ||
        !(isUndef(operands[index + 1]) || isUndef(operands[index - 1]))
      )
        return this.term(term, scope);
      const value = out.local();
      out.scoped(() => this.compute(value, term, scope, term.span, true));
      return value;
    };
    const left = operators.length > 1 ? out.local(operand(0)) : operand(0);
    operators.forEach((operator, index) =>
      out.block(index === 0 ? "" : `if (${result})`, () => {
        const term = operands[index + 1];
        const isLast = index === operators.length - 1;
        if (isLast && term.kind === "members" && (operator === "in" || operator === "notin")) {
          const table = this.scanned(term);
          if (term.symbol.arity > 1) out.line(`${result} = rt.relates(${table}, ${left});`);
          else this.locations.stored(result, { symbol: term.symbol, table, args: [left] });
          return operator === "notin" && out.line(`${result} = !${result};`);
        }
        const right = operand(index + 1);
        return out.line(
          `${result} = ${this.compare(operator, left, right, span)};${isLast ? "" : ` ${left} = ${right};`}`,
        );
      }),
    );
  }

  private compare(operator: Comparator, a: Atom, b: Atom, span: Span): string {
    const at = this.out.span(span);
    if (operator === "=" || operator === "!=") return `${operator === "=" ? "" : "!"}(${this.out.equal(a, b)})`;
    if (operator === "in" || operator === "notin")
      return `${operator === "in" ? "" : "!"}rt.contains(${b}, ${a}, ${at})`;
    if (operator !== "⊆") return orderCode(operator, a, b, at);
    const call: BuiltinCall = { builtin: BUILTINS.subset, name: "subset", at: span, place: span, isTested: false };
    return `rt.builtin(${this.out.constant(call)}, ${a}, ${b}, undefined)`;
  }

  private quantifier(result: Atom, { kind, binders, body }: Of<"exists" | "every">, scope: Scope): void {
    const { out } = this;
    const isBoolean = booleanness(body) === "yes";
    const premise =
      isBoolean && body.kind === "logic" && body.operators[0] === "implies" ? body.operands[0] : undefined;
    const decisive = kind === "exists";
    out.line(`${result} = ${!decisive};`);
    out.labelled((exit) =>
      new Loops(this.unit, this, binders, scope, { guard: decisive ? body : premise }).search((inner) => {
        out.line(
          `if (${this.guard(body, inner)} === ${decisive}) { ${result} = ${decisive};${isBoolean ? ` break ${exit};` : ""} }`,
        );
      }),
    );
  }
}
