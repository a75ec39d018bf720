/** The checker's first pass over terms: names to symbols and variables, with their arities. */
import { type Fault, counted, placed } from "../../../grammar/problem.js";
import { type Span, join } from "../../../grammar/source.js";
import type * as Syntax from "../../../grammar/syntax.js";
import { type BuiltinName, SELF_WORDS, SET_SIGNS } from "../../../grammar/tokens.js";
import { BUILTINS } from "../../algebra/built-ins.js";
import { Field } from "../../algebra/fields.js";
import { type ArithmeticOperator, arithmetic, parseNumber } from "../../algebra/numbers.js";
import { interned } from "../../algebra/sequences.js";
import { Element, isNumeric } from "../../algebra/values.js";
import { equalsAny } from "../substitution.js";
import { optional } from "../traversal.js";
import type { Comparator, Connective, Meaning, Term, Variable } from "../tree.js";
import { checkFault, symmetryFault } from "./names.js";
import { Scopes, fieldsOf } from "./scopes.js";

const LEVELS = ["iff", "implies", "or xor", "and", "= != < <= > >= in notin ⊆", "+ - ∪ ∖", "* / div mod ∩", "^"];
const LEVEL_OF = new Map(LEVELS.flatMap((line, level) => line.split(" ").map((operator) => [operator, level])));
const COMPARISON = 4;

export class TermResolver extends Scopes {
  term(syntax: Syntax.Term): Term {
    return this.nested(syntax.span, () => this.resolve(syntax));
  }

  protected args({ name, args, span }: Syntax.Apply, ...arities: readonly number[]): Term[] {
    if (arities.includes(args.length)) return args.map((arg) => this.term(arg));
    const takes = aritiesText(arities);
    const alone = opensArguments(span)
      ? "An argument list opens on the line of its name."
      : `Write ${name.text}(…) for one value, or [${name.text}(v) | v in U] for many; %state shows whole tables.`;
    const isBuiltin = !this.meaningOf(name.text) && Object.hasOwn(BUILTINS, name.text);
    let hint = args.length === 0 ? alone : undefined;
    if (isBuiltin && !opensArguments(span)) hint = builtinHint(name.text);
    throw checkFault(`${name.text} takes ${takes}, but has ${args.length} here`, span, hint);
  }

  private resolve(syntax: Syntax.Term): Term {
    const { span } = syntax;
    switch (syntax.kind) {
      case "number":
        try {
          return { kind: "constant", span, value: parseNumber(syntax.digits) };
        } catch (error) {
          throw placed(error, span);
        }
      case "string":
      case "constant":
        return {
          kind: "constant",
          span,
          value: typeof syntax.value === "string" ? interned(syntax.value) : syntax.value,
        };
      case "apply":
        return this.apply(syntax);
      case "binary":
        if (!LEVEL_OF.has(syntax.operator.text)) throw temporalFault(syntax.operator.text, syntax.operator.span);
        return this.chain(syntax);
      case "always":
      case "eventually":
        throw temporalFault(syntax.kind, span);
      case "record": {
        const parts = [...optional(syntax.base), ...syntax.fields.map(({ value }) => value)];
        return { kind: "record", span, fields: fieldsOf(syntax.fields), args: parts.map((part) => this.term(part)) };
      }
      case "field":
        return { kind: "field", span, field: Field.named(syntax.name.text), args: [this.term(syntax.operand)] };
      case "item":
        return { kind: "item", span, args: [this.indexed(syntax.operand), this.term(syntax.key)] };
      case "filter":
      case "the":
        return this.ranging([syntax.binder], (binders) => ({
          kind: "comprehension",
          span,
          collection: syntax.kind === "the" ? "the" : "set",
          binders,
          guard: this.term(syntax.guard),
          item: { kind: "variable", span: binders[0].variable.span, variable: binders[0].variable },
        }));
      case "let":
        return this.assigning(syntax.bindings, (bindings) => ({
          kind: "bind",
          span,
          bindings,
          body: this.term(syntax.body),
        }));
      case "case":
        return this.case(syntax);
      case "group":
        return { ...this.resolve(syntax.operand), span };
      case "not":
        return { kind: "not", span, args: [this.term(syntax.operand)] };
      case "negate": {
        const operand = this.term(syntax.operand);
        if (operand.kind !== "constant" || !isNumeric(operand.value)) return { kind: "negate", span, args: [operand] };
        return { kind: "constant", span, value: arithmetic("-", 0, operand.value) };
      }
      case "exists":
      case "forall": {
        const kind = syntax.kind === "exists" ? "exists" : "every";
        return this.ranging(syntax.binders, (binders) => ({ kind, span, binders, body: this.term(syntax.body) }));
      }
      case "conditional": {
        const clauses = syntax.clauses.map(({ guard, body }) => ({ guard: this.term(guard), value: this.term(body) }));
        return { kind: "conditional", span, clauses, otherwise: this.term(syntax.otherwise) };
      }
      case "tuple":
      case "list":
      case "set":
        return { kind: syntax.kind, span, args: syntax.items.map((item) => this.term(item)) };
      case "range":
        return { kind: "range", span, args: [this.term(syntax.from), this.term(syntax.to)] };
      case "comprehension":
        return this.ranging(syntax.binders, (binders) => ({
          kind: "comprehension",
          span,
          collection: syntax.collection,
          binders,
          guard: syntax.guard && this.term(syntax.guard),
          item: this.term(syntax.item),
        }));
      case "table": {
        const pair = ({ key, value }: (typeof syntax.entries)[number]): Term => ({
          kind: "tuple",
          span: join(key.span, value.span),
          args: [this.term(key), this.term(value)],
        });
        return { kind: "map", span, args: syntax.entries.map(pair) };
      }
    }
  }

  /** What stands before `[`, where a function's name is most likely meant to be applied. */
  private indexed(syntax: Syntax.Term): Term {
    const meaning = syntax.kind === "apply" && syntax.args.length === 0 ? this.meaningOf(syntax.name.text) : undefined;
    if (meaning?.kind !== "function" || meaning.arity === 0) return this.term(syntax);
    throw checkFault(
      `${meaning.name} has arguments, and no items`,
      syntax.span,
      `Write ${meaning.name}(x), with round brackets.`,
    );
  }

  private case({ span, subject, arms, otherwise }: Syntax.Term & { kind: "case" }): Term {
    const variable: Variable = { name: "subject", span: subject.span };
    const bindings = [{ variable, value: this.term(subject) }];
    const clauses = arms.map(({ word, labels, body }) => ({
      guard: equalsAny(
        { kind: "variable", span: subject.span, variable },
        labels.map((label) => this.term(label)),
        word,
      ),
      value: this.term(body),
    }));
    const last: Term = otherwise ? this.term(otherwise) : { kind: "constant", span, value: undefined };
    return { kind: "bind", span, bindings, body: { kind: "conditional", span, clauses, otherwise: last } };
  }

  private apply(syntax: Syntax.Apply): Term {
    const { span, name } = syntax;
    const meaning = this.meaningOf(name.text);
    switch (meaning?.kind) {
      case "variable":
        return this.nullary(syntax, { kind: "variable", span, variable: meaning.variable });
      case "element":
        if (meaning.symmetricIn !== undefined && !this.options.symmetric && !this.options.bare)
          throw symmetryFault(meaning, span);
        return this.nullary(syntax, { kind: "element", span, name: meaning.name });
      case "derived":
        return { kind: "derived", span, definition: meaning, args: this.args(syntax, meaning.parameters.length) };
      case "rule":
        throw checkFault(
          `${name.text} is a rule, and has no value`,
          name.span,
          "For a term, write derived f(x) = t in a vocabulary. A rule can update a location that it is given as a parameter.",
        );
      case "function":
        if (meaning.relation && meaning.arity > 0 && syntax.args.length === 0) {
          if (meaning.mark !== "external" && !meaning.locations) return { kind: "members", span, symbol: meaning };
          throw checkFault(
            `${name.text} is external, so its members cannot be listed`,
            span,
            `Ask about one: ${name.text}(x).`,
          );
        }
        return { kind: "read", span, symbol: meaning, args: this.args(syntax, meaning.arity) };
      case undefined:
        return this.predefined(syntax);
    }
  }

  private nullary(syntax: Syntax.Apply, term: Term): Term {
    this.args(syntax, 0);
    return term;
  }

  private predefined(syntax: Syntax.Apply): Term {
    const { span, name } = syntax;
    if (Object.hasOwn(BUILTINS, name.text)) {
      const builtin = name.text as BuiltinName;
      return { kind: "builtin", span, name: builtin, args: this.args(syntax, ...BUILTINS[builtin].arities) };
    }
    if (name.text === "enabled") return { kind: "enabled", span, args: this.args(syntax, 1) };
    if (SELF_WORDS.has(name.text)) return this.nullary(syntax, { kind: "self", span });
    if (name.text === "Stage" && this.options.bare) return this.nullary(syntax, { kind: "stage", span });
    const imported = /^(.*)#([1-9]\d{0,8})$/.exec(name.text);
    if (imported && !this.options.bare && !this.options.elements) {
      const hint = "Keep it in a function, and use that. If a comment is meant, put a space before the #.";
      throw checkFault("A declaration cannot name an imported element, which belongs to one run", span, hint);
    }
    if (imported)
      return this.nullary(syntax, {
        kind: "constant",
        span,
        value: Element.imported(Number(imported[2]), imported[1]),
      });
    throw this.unknown(name);
  }

  private chain(syntax: Syntax.Binary): Term {
    const { span } = syntax;
    const level = LEVEL_OF.get(syntax.operator.text) as number;
    const links: Syntax.Binary[] = [];
    let leftmost: Syntax.Term = syntax;
    for (; leftmost.kind === "binary" && LEVEL_OF.get(leftmost.operator.text) === level; leftmost = leftmost.left) {
      links.push(leftmost);
    }
    links.reverse();
    const first = this.term(leftmost);
    if (level === COMPARISON) return this.comparison(span, first, links);
    if (level > COMPARISON) return this.arithmetic(first, links);
    const operands = [first, ...links.map(({ right }) => this.term(right))];
    return { kind: "logic", span, operands, operators: links.map(({ operator }) => operator.text as Connective) };
  }

  private arithmetic(first: Term, links: readonly Syntax.Binary[]): Term {
    let operands = [first];
    let operators: ArithmeticOperator[] = [];
    const soFar = (): Term =>
      operators.length === 0
        ? operands[0]
        : { kind: "arithmetic", span: join(first.span, operands[operators.length].span), operands, operators };
    let redefined = 0;
    for (const { operator, right, span } of links) {
      const isOwn = operator.text === this.options.defining || this.options.plain;
      const definition = isOwn ? undefined : this.names.lookUp(operator.text);
      const name = SET_SIGNS.get(operator.text);
      const operand = this.nested(span, () => this.term(right), redefined);
      const args = name || definition ? [soFar(), operand] : [];
      const applied: Term | undefined =
        definition?.kind === "derived"
          ? { kind: "derived", span, definition, args }
          : name && { kind: "builtin", span, name, args };
      if (applied) {
        operands = [applied];
        operators = [];
        redefined++;
      } else {
        operands.push(operand);
        operators.push(operator.text as ArithmeticOperator);
      }
    }
    return soFar();
  }

  private comparison(span: Span, first: Term, links: readonly Syntax.Binary[]): Term {
    const operators = links.map(({ operator }) => operator.text as Comparator);
    const last = links[links.length - 1].right;
    const relation = /in$/.test(operators[operators.length - 1]) ? this.relationNamed(last) : undefined;
    if (relation && links.length === 1) {
      // `x in R` is another way to write `R(x)` (§2.3).
      const arity = relation.kind === "function" ? relation.arity : relation.parameters.length;
      const items = first.kind === "tuple" ? first.args : undefined;
      const args = arity === 1 ? [first] : items;
      if (args && args.length !== arity)
        throw checkFault(`${relation.name} relates ${arity} elements, not ${args.length}`, first.span);
      if (args) {
        const atom: Term =
          relation.kind === "function"
            ? { kind: "read", span, symbol: relation, args }
            : { kind: "derived", span, definition: relation, args };
        return operators[0] === "in" ? atom : { kind: "not", span, args: [atom] };
      }
    }
    const rest = links.map(({ right }) => this.term(right));
    return { kind: "comparison", span, operands: [first, ...rest], operators };
  }

  private relationNamed(syntax: Syntax.Term): (Meaning & { kind: "function" | "derived" }) | undefined {
    if (syntax.kind !== "apply" || syntax.args.length > 0) return undefined;
    const meaning = this.meaningOf(syntax.name.text);
    if (meaning?.kind === "function") return meaning.relation && meaning.arity > 0 ? meaning : undefined;
    return meaning?.kind === "derived" && meaning.parameters.length > 0 ? meaning : undefined;
  }
}

function opensArguments({ source, end }: Span): boolean {
  return /^\s*\(/.test(source.text.slice(end, end + 200));
}

function builtinHint(name: string): string {
  if (/^(?:min|max|sum)$/.test(name)) return `For several numbers, write ${name}([a, b, c]).`;
  return `Write ${name}(…), as in %help ${name}. To use the name for something else, declare it in a vocabulary.`;
}

function aritiesText(arities: readonly number[]): string {
  if (arities.length > 2) return `${arities[0]} to ${arities.at(-1)} arguments`;
  if (arities.length > 1) return `${arities.join(" or ")} arguments`;
  return arities[0] === 0 ? "no arguments" : counted(arities[0], "argument");
}

function temporalFault(word: string, span: Span): Fault {
  const hint = "Only not, and, or, xor, implies, iff, a quantifier or another temporal operator can stand around it.";
  return checkFault(`${word} speaks of a whole run, so it cannot be part of a term`, span, hint);
}
