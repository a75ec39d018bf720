/**
 * Compiles rules (§3–§5) to code that adds their updates to `rt.updates`. A rule's function returns false as soon as a
 * `choose` has nothing to choose, since the whole step then does nothing, unless an `either` is around it.
 */
import type { Span } from "../../../grammar/source.js";

import { optionsOf } from "../either.js";
import { optional } from "../traversal.js";
import type { Branch, Of, Rule, Term } from "../tree.js";
import type { Atom } from "./atom.js";
import { type Change, isFitCode, isPartial, partialCode, pathCode } from "./change.js";
import { compileSearch, traceChoice } from "./choose.js";
import type { Emitter } from "./emitter.js";
import { locationCode } from "./locations.js";
import { Loops } from "./loops.js";
import { bindAll } from "./patterns.js";
import { sureUpdates } from "./sure-updates.js";
import { TermCompiler } from "./terms.js";
import { type CompiledUnit, type Scope, atomOf, bind } from "./unit.js";

export abstract class RuleCompiler {
  readonly terms: TermCompiler;
  protected readonly out: Emitter;
  /** The statement that gives up the rule being written. */
  protected leave = "return false;";

  constructor(protected readonly unit: CompiledUnit) {
    this.out = unit.out;
    this.terms = new TermCompiler(unit);
  }

  rule(rule: Rule, scope: Scope): void {
    const linking = rule.kind !== "update" && rule.kind !== "block";
    this.out.scoped(() => (linking ? this.keepingTrail(() => this.write(rule, scope)) : this.write(rule, scope)));
  }

  /** The rules whose parts see one another's updates. */
  protected abstract inTurn(rule: Of<"seq" | "while" | "for" | "local">, scope: Scope): void;

  protected update(change: Change): void {
    const { out } = this;
    const [method, what] = isPartial(change) ? ["addPartial", partialCode(out, change)] : ["add", change.value];
    out.line(`rt.updates.${method}(${locationCode(change)}, ${what}, ${out.span(change.span)});`);
  }

  /** Writes a line that adds to `rt.updates` by itself. */
  protected updateSomehow(code: string): void {
    this.out.line(code);
  }

  protected fail(head: Span): void {
    this.out.line(`rt.failed = ${this.out.span(head)}; ${this.leave}`);
  }

  /** One of the alternatives of `owner`, of which a step takes at most one. */
  protected branch(_owner: object, { word, body }: Branch, scope: Scope): void {
    this.unit.trace(() => `branch(${this.out.span(word)})`);
    this.rule(body, scope);
  }

  /** With a `sequence`, the call is its present part, and the function goes on in it. */
  protected callFunction({ definition, args, span }: Of<"call">, scope: Scope, sequence?: Atom): void {
    const { out } = this;
    const atoms = [...optional(sequence), ...this.terms.lazyArguments(definition, args, scope)];
    const name = this.unit.functionOf(definition, sequence ? "in turn" : "lazy");
    out.line(`rt.enter(${out.span(span)}); i = ${name}(${atoms.join(", ")}); rt.calls--; if (!i) ${this.leave}`);
  }

  /** The body of a named rule's function. */
  body(rule: Rule, scope: Scope, _sequence: Atom | undefined): void {
    this.rule(rule, scope);
  }

  protected write(rule: Rule, scope: Scope): void {
    const { out, terms, unit } = this;
    switch (rule.kind) {
      case "update":
        return this.assignment(rule, scope);
      case "block":
        return rule.rules.forEach((part) => this.rule(part, scope));
      case "sequence":
        return rule.rules.forEach((part) => {
          this.rule(part, scope);
          out.line("rt.commit();");
        });
      case "skip":
        return unit.kinds.has("either") ? void out.line("rt.skips++;") : undefined;
      case "print":
        return this.print(rule, scope);
      case "assert":
        return this.assert(rule, scope);
      case "either":
        return this.either(rule, scope);
      case "seq":
      case "while":
      case "for":
      case "local":
        return this.inTurn(rule as Of<"seq" | "while" | "for" | "local">, scope);
      case "if":
        return this.alternatives(rule, rule.clauses, scope, ({ guard }) => {
          const holds = terms.guard(guard, scope);
          this.link("guard", guard.span, holds);
          return holds;
        });
      case "case":
        return this.case(rule, scope);
      case "let":
        return this.rule(
          rule.body,
          bindAll(unit, terms, rule.bindings, scope, (variable, value) => this.link("let", variable.span, value)),
        );
      case "import":
        return this.imported(
          rule,
          rule.variables.reduce((outer, variable) => {
            const atom = out.local(`rt.import(${out.constant(rule.universe)}, ${out.span(variable.span)})`);
            this.link("import", variable.span, atom);
            return bind(outer, variable, atom);
          }, scope),
        );
      case "choose":
        return this.choose(rule as Of<"choose">, scope);
      case "forall":
        return this.forall(rule as Of<"forall">, scope);
      case "duplicate":
        return this.duplicate(rule, scope);
      case "call": {
        const { definition } = rule;
        unit.trace(() => `call(${out.span(rule.span)}, ${out.constant(definition)})`);
        if (unit.options.calls?.has(definition.name)) this.link("call", rule.span, this.identity(rule, scope));
        unit.trace(() => `branch(${out.span(definition.span)})`);
        const write = (): void => this.rule(definition.body, terms.parameters(definition, rule.args, scope, true));
        return unit.inline(definition, write) ? undefined : this.callFunction(rule, scope);
      }
      case "missing":
        return terms.locations.refuseIf(
          "true",
          `The rule ${rule.name} is not declared yet`,
          rule.span,
          `Declare it: rule ${rule.name} … endrule.`,
        );
      case "fill":
        return this.fill(rule, scope);
    }
  }

  /** The body of an `import`, whose variables `scope` has. */
  protected imported({ body }: Of<"import">, scope: Scope): void {
    this.rule(body, scope);
  }

  /** What tells one call of a rule from another, for fairness. */
  private identity({ definition, args }: Of<"call">, scope: Scope): Atom {
    const { out } = this;
    const updated = definition.parameters.map((parameter) => definition.facts.updated.has(parameter));
    const atoms = this.terms.lazyArguments(definition, args, scope);
    return out.local(
      `rt.calledWith(${out.constant(definition.name)}, [${atoms.join(", ")}], ${out.constant(updated)})`,
    );
  }

  protected link(kind: string, span: Span, value: Atom): void {
    this.unit.trace(() => `link("${kind}", ${this.out.span(span)}, ${value})`);
  }

  protected keepingTrail(inside: () => void): void {
    const trail = this.unit.options.traced ? this.out.local("rt.trace.trail") : undefined;
    inside();
    if (trail) this.out.line(`rt.trace.trail = ${trail};`);
  }

  private assignment({ subject, operator, value, span }: Of<"update">, scope: Scope): void {
    const { out, terms, unit } = this;
    const from = unit.options.traced ? out.local("rt.updates.size") : undefined;
    const { whole, steps } = terms.locations.subject(subject, scope);
    const path = pathCode(out, steps);
    if (typeof whole === "string") {
      const part = steps.length === 0 ? whole : `rt.partOf(${whole}, ${path}, ${out.span(subject.span)})`;
      this.updateSomehow(
        `rt.assign(${part}, "${operator}", ${terms.term(value, scope)}, ${out.span(value.span)}, ${out.span(span)});`,
      );
    } else if (operator !== ":=" || steps.length > 0) {
      const change = { ...whole, steps, operator, value: terms.term(value, scope), old: out.local(), span };
      const { old } = change;
      terms.locations.stored(old, whole);
      out.line(
        `if (!(${isFitCode(out, change)})) rt.checkPartial(${old}, ${locationCode(whole)}, ${partialCode(out, change)}, ${out.span(span)});`,
      );
      this.update(change);
    } else {
      const { relation, name } = whole.symbol;
      const atom = relation ? terms.guard(value, scope, `The value of the relation ${name}`) : terms.term(value, scope);
      this.update({ ...whole, steps, operator, value: atom, span });
    }
    unit.trace(() => `update(rt.updates, ${from})`);
  }

  protected print({ args }: Of<"print" | "assert">, scope: Scope): void {
    this.out.line(`rt.updates.prints.push(${this.terms.array(args, scope)});`);
    this.unit.trace(() => "take()");
  }

  /** The error gives the values of a comparison's sides, which are worked out again only then. */
  private assert({ args: [guard] }: Of<"print" | "assert">, scope: Scope): void {
    const { out, terms } = this;
    out.block(`if (!${terms.guard(guard, scope)})`, () => {
      const sides =
        guard.kind === "comparison"
          ? guard.operands.slice(0, 2).filter(({ kind }) => kind !== "constant" && kind !== "element")
          : [];
      out.line(
        `rt.assertionFails(${out.span(guard.span)}, ${out.constant(sides.map(({ span }) => span))}, ${terms.array(sides, scope)});`,
      );
    });
    this.unit.trace(() => "take()");
  }

  /** `afterLeftOut` writes what has to happen whenever an outcome is left out. */
  protected either(rule: Of<"either">, scope: Scope, afterLeftOut?: () => void): void {
    const { out, leave } = this;
    const { alternatives } = rule;
    const [{ word }] = alternatives;
    const options = out.constant(optionsOf(alternatives.length));
    const either = out.local(`rt.either(${options}, ${out.constant([word])}, ${this.unit.options.traced === true})`);
    const isWhole = out.local();
    const owner = {};
    out.block(`while (${either}.next())`, () => {
      out.line(`${isWhole} = false;`);
      out.labelled((exit) => {
        this.leave = `break ${exit};`;
        for (const [index, alternative] of alternatives.entries())
          out.block(`if (${either}.alternative === ${index + 1})`, () => this.branch(owner, alternative, scope));
        this.leave = leave;
        out.line(`${isWhole} = true;`);
      });
      out.block(`if (!${either}.tried(${isWhole}))`, () => afterLeftOut?.());
    });
    out.block("if (rt.isVoid)", () => this.fail(word));
  }

  /** Takes the first branch whose test holds. */
  private alternatives<B extends Branch>(
    rule: Of<"if" | "case">,
    branches: readonly B[],
    scope: Scope,
    test: (branch: B) => Atom,
  ): void {
    const owner = {};
    const take = (branch: Branch): void => this.branch(owner, branch, scope);
    const refuse = (): void => this.unit.trace(() => `refuse(${rule.kind === "if" ? branches.length : 1})`);
    this.out.alternatives(branches, test, take, () => (rule.otherwise ? take(rule.otherwise) : refuse()));
  }

  private case(rule: Of<"case">, scope: Scope): void {
    const { out, terms } = this;
    const subject = terms.term(rule.subject, scope);
    this.link("case", rule.subject.span, subject);
    this.alternatives(rule, rule.arms, scope, ({ labels }) => {
      const matches = out.local("false");
      for (const label of labels)
        out.block(`if (!${matches})`, () => out.line(`${matches} = ${out.equal(subject, terms.term(label, scope))};`));
      return matches;
    });
  }

  private choose(rule: Of<"choose">, scope: Scope): void {
    const { out, unit, terms } = this;
    const owner = {};
    unit.trace(() => "startSearch()");
    const search = compileSearch(unit, terms, rule, scope);
    out.block(`if (${search.found})`, () => {
      const inner = search.bound();
      traceChoice(unit, terms, rule, search, inner);
      this.branch(owner, rule.branch, inner);
    });
    out.block("else", () => {
      this.link("ifnone", rule.head, "undefined");
      if (rule.otherwise) this.branch(owner, rule.otherwise, scope);
      else this.fail(rule.head);
    });
  }

  private forall(rule: Of<"forall">, scope: Scope): void {
    const { unit, terms } = this;
    const { binders, guard, branch } = rule;
    const needed = guard ?? (unit.options.traced ? undefined : soleGuard(branch.body));
    const updates = guard || unit.options.survey ? 0 : sureUpdates(branch.body);
    const options = { guard: needed, body: branch.body, distinct: true };
    new Loops(unit, terms, binders, scope, options).writeUpdating(updates, branch.body.span, (inner) =>
      this.keepingTrail(() => this.turn(rule, inner)),
    );
    unit.trace(() => `endLoop(${this.out.span(branch.word)})`);
  }

  /** One turn of a `forall`, whose variables `scope` has. */
  protected turn({ binders, guard, branch }: Of<"forall">, scope: Scope): void {
    for (const { variable } of binders) this.link("Var", variable.span, atomOf(scope, variable));
    if (guard && this.unit.options.survey)
      return this.rule({ kind: "if", span: guard.span, clauses: [{ ...branch, guard }] }, scope);
    const holds = guard ? this.terms.guard(guard, scope) : "true";
    if (guard) this.link("guard", guard.span, holds);
    return this.out.block(`if (${holds})`, () => this.branch({}, branch, scope));
  }

  private duplicate({ original, variable, body, span }: Of<"duplicate">, scope: Scope): void {
    const { out, unit } = this;
    const tables = unit.runtime.state.current().filter(({ id }) => id < (unit.options.tables ?? Infinity));
    const duplication = out.local(
      `rt.duplicate(${this.terms.term(original, scope)}, ${out.constant(tables)}, ${out.span(span)})`,
    );
    const copy = out.local(`${duplication}.copy`);
    unit.trace(() => `scan(...${out.constant(tables)})`);
    this.link("import", variable.span, copy);
    out.block("try", () => {
      this.rule(body, bind(scope, variable, copy));
      out.line(`${duplication}.settle();`);
    });
    out.line(`finally { ${duplication}.withdraw(); } ${duplication}.finish();`);
  }

  private fill({ symbol, members, entries, span }: Of<"fill">, scope: Scope): void {
    const { out, terms } = this;
    const table = out.constant(this.unit.table(symbol));
    const from = out.local("rt.updates.size");
    if (members)
      out.line(
        `rt.fillMembers(${table}, ${terms.term(members, scope)}, ${out.span(members.span)}, ${out.span(span)});`,
      );
    for (const { key, value } of entries) {
      out.scoped(() => {
        const atoms = [
          terms.term(key, scope),
          symbol.relation ? terms.guard(value, scope, "The value of a relation") : terms.term(value, scope),
        ];
        const isPresent = symbol.fallback ? `if (${atoms[1]} !== undefined) ` : "";
        out.line(`${isPresent}rt.fill(${table}, ${atoms.join(", ")}, ${out.span(key.span)});`);
      });
    }
    out.line(`rt.blankOthers(${table}, ${from}, ${out.span(span)});`);
  }
}

/** The guard of a body that is one conditional with one clause, and so does nothing where that fails. */
function soleGuard(body: Rule): Term | undefined {
  return body.kind === "if" && body.clauses.length === 1 && !body.otherwise ? body.clauses[0].guard : undefined;
}
