/**
 * Compiles `seq`, the loops and `local`. While a rule is all that the present part of a sequence consists of, it needs
 * no update set: an update is written at once, and an inner sequence goes on in the outer one.
 */

import { wholeOf } from "../check/facts.js";
import { LocalTables } from "../locals.js";
import { branchesOf } from "../traversal.js";
import type { FunctionName, Of, Rule, Variable } from "../tree.js";
import type { Atom } from "./atom.js";
import { type Change, isPartial, keptIn, partialCode, writeApplied } from "./change.js";
import { locationCode } from "./locations.js";
import { Loops } from "./loops.js";
import { bindValue } from "./patterns.js";
import { RuleCompiler } from "./rules.js";
import { type Scope, atomOf, bind } from "./unit.js";

/** The rules that hand a part of a sequence on whole, to at most one of their bodies. */
const HAND_ON = new Set<Rule["kind"]>([
  "if",
  "case",
  "let",
  "choose",
  "import",
  "call",
  "seq",
  "while",
  "for",
  "local",
  "skip",
  "print",
  "assert",
]);

export interface Open {
  readonly sequence: Atom;
  /** The label that a clash leaves it by. */
  readonly exit: string;
}

/** An update that waits in locals for the end of its part. */
interface Held extends Change {
  readonly made: Atom;
}

/** The names that a rule updates, if its text shows that it updates each at most once, and does nothing else. */
function namesUpdatedApart(rule: Rule): FunctionName[] | undefined {
  if (rule.kind === "update") {
    const subject = wholeOf(rule.subject);
    return subject.kind === "read" ? [subject.symbol] : undefined;
  }
  if (rule.kind === "skip") return [];
  if (rule.kind === "let") return namesUpdatedApart(rule.body);
  if (rule.kind !== "block" && rule.kind !== "if" && rule.kind !== "case") return undefined;
  const parts = (rule.kind === "block" ? rule.rules : branchesOf(rule).map(({ body }) => body)).map(namesUpdatedApart);
  if (parts.includes(undefined)) return undefined;
  const all = parts.flat() as FunctionName[];
  const distinct = [...new Set(all)];
  return rule.kind === "block" && distinct.length < all.length ? undefined : distinct;
}

export class SequenceCompiler extends RuleCompiler {
  /** The sequence whose present part is just the rule being written. */
  protected open: Open | undefined = undefined;
  private batch: Held[] | undefined = undefined;
  /** By the atom of a local name's table, the sequence that need not undo its updates. */
  private readonly owners = new Map<Atom, Open | undefined>();

  override rule(rule: Rule, scope: Scope): void {
    const isWrittenAtOnce = rule.kind === "update" && !this.unit.options.traced;
    if (HAND_ON.has(rule.kind) || isWrittenAtOnce) super.rule(rule, scope);
    else if (this.open && !this.unit.options.traced && namesUpdatedApart(rule))
      this.asBatch(this.open, () => super.rule(rule, scope));
    else this.asPart(() => super.rule(rule, scope));
  }

  protected override update(change: Change): void {
    const { open, batch } = this;
    if (batch) batch.push(this.held(change));
    else if (!open) this.gather(change);
    else if (this.owners.get(change.table) === open) this.writeAtOnce(change);
    else this.writeInTurn(open, change);
  }

  /** An update that is made together with others. */
  protected gather(change: Change): void {
    super.update(change);
  }

  /** An update that is a whole part of a sequence. */
  protected writeInTurn({ sequence }: Open, change: Change): void {
    const { out } = this;
    const partial = isPartial(change) ? partialCode(out, change) : "undefined";
    out.line(`${sequence}.expect(${locationCode(change)}, ${partial}, ${out.span(change.span)});`);
    this.writeAtOnce(change);
  }

  /** The same, where the sequence need not know. */
  protected writeAtOnce(change: Change): void {
    const { out } = this;
    this.terms.locations.write(change, isPartial(change) ? writeApplied(out, change) : change.value);
    out.line("rt.era++;");
  }

  protected override updateSomehow(code: string): void {
    this.asPart(() => super.updateSomehow(code));
  }

  protected override callFunction(rule: Of<"call">, scope: Scope): void {
    const { open } = this;
    if (!open || this.unit.options.traced) return this.asPart(() => super.callFunction(rule, scope));
    super.callFunction(rule, scope, open.sequence);
    return void this.out.line(`if (${open.sequence}.hasClashed) break ${open.exit};`);
  }

  override body(rule: Rule, scope: Scope, sequence: Atom | undefined): void {
    if (sequence) this.within(sequence, () => this.rule(rule, scope));
    else this.rule(rule, scope);
  }

  protected inTurn(rule: Of<"seq" | "while" | "for" | "local">, scope: Scope): void {
    const isSequential = rule.kind !== "local" || ["seq", "while", "for"].includes(rule.body.kind);
    if (!this.open && isSequential) return this.inSequence(() => this.inTurn(rule, scope));
    if (rule.kind === "local") return this.local(rule, scope);
    if (rule.kind === "while") return this.while(rule, scope);
    if (rule.kind === "seq") return rule.rules.forEach((part) => this.rule(part, scope));
    this.for(rule, scope);
    return this.unit.trace(() => `endLoop(${this.out.span(rule.branch.word)})`);
  }

  /** Inside a sequence, gathers the updates of `write` in the update set, and then has the sequence take them. */
  protected asPart(write: () => void, isWatched = false): void {
    const { open } = this;
    this.open = undefined;
    write();
    this.open = open;
    if (open) this.out.line(`if (!${open.sequence}.commit(${isWatched})) break ${open.exit};`);
  }

  /** For a part whose updates cannot meet: keeps them in locals, and writes them once it has been evaluated. */
  private asBatch(open: Open, write: () => void): void {
    const { out } = this;
    const batch: Held[] = [];
    const start = out.line("");
    this.open = undefined;
    this.batch = batch;
    write();
    this.batch = undefined;
    this.open = open;
    out.amend(start, batch.map(({ made }) => `var ${made} = false;`).join(" "));
    for (const held of batch) out.block(`if (${held.made})`, () => this.update(held));
  }

  private held(change: Change): Held {
    const { out } = this;
    const keep = (atom: Atom): Atom => {
      const name = out.name("u");
      out.line(`var ${name} = ${atom};`);
      return name;
    };
    return { ...keptIn(change, keep), made: keep("true") };
  }

  /** `isNeeded` is false if nothing in the code will call the `Sequence`. */
  protected inSequence(write: () => void, isNeeded: Atom = "true"): void {
    const { out } = this;
    const sequence = out.local(`${isNeeded} ? rt.openSequence(${this.unit.options.traced === true}) : undefined`);
    out.block("try", () => this.within(sequence, write));
    out.line(`finally { if (${isNeeded}) rt.closeSequence(${sequence}); } ${sequence}?.finish();`);
  }

  private within(sequence: Atom, write: () => void): void {
    this.out.labelled((exit) => {
      this.open = { sequence, exit };
      write();
      this.open = undefined;
    });
  }

  private while({ guard, branch, span }: Of<"while">, scope: Scope): void {
    const { out, unit } = this;
    const turn = out.local();
    unit.repeats++;
    out.block(`for (${turn} = 1; ; ${turn}++)`, () => {
      out.tick();
      this.keepingTrail(() => {
        this.link("turn", guard ? branch.word : span, turn);
        if (!guard) return this.asPart(() => this.branch({}, branch, scope), true);
        const holds = this.terms.guard(guard, scope);
        this.link("guard", guard.span, holds);
        out.line(`if (!${holds}) break;`);
        return this.branch({}, branch, scope);
      });
      if (!guard) out.line(`if (!${this.open?.sequence}.changed) break;`);
    });
    unit.repeats--;
  }

  /** The values are all found before the first turn, since the turns may change what the ranges and the guard read. */
  private for({ binders, guard, branch, head }: Of<"for">, scope: Scope): void {
    const { out, unit, terms } = this;
    const take = (values: readonly Atom[], count: Atom): void =>
      this.keepingTrail(() => {
        const inner = binders.reduce(
          (outer, binder, index) => bindValue(unit, terms, binder, values[index], outer),
          scope,
        );
        this.link("turn", head, count);
        binders.forEach(({ variable }, index) => this.link("Var", variable.span, values[index]));
        this.branch({}, branch, inner);
      });
    const isInTurn = binders.length === 1 && !guard && !binders[0].pattern;
    const loops = new Loops(unit, terms, binders, scope, { guard, ordered: "for", isInTurn });
    const count = out.local("0");
    if (isInTurn) {
      return loops.write((inner) => {
        out.line(`${count}++;`);
        take([atomOf(inner, binders[0].variable)], count);
      });
    }
    const all = out.local("[]");
    loops.write((inner) => {
      if (guard) out.line(`if (!${terms.guard(guard, inner)}) continue;`);
      out.line(
        `rt.collect(${all}, [${binders.map(({ variable }) => atomOf(inner, variable)).join(", ")}], ${out.span(head)});`,
      );
    });
    unit.repeats++;
    out.block(`while (${count}++ < ${all}.length)`, () => {
      out.tick();
      take(
        binders.map((_, index) => out.local(`${all}[${count} - 1][${index}]`)),
        count,
      );
    });
    unit.repeats--;
    return undefined;
  }

  private local({ names, body }: Of<"local">, scope: Scope): void {
    const { out, unit } = this;
    const from = out.local("rt.updates.size");
    const returns: string[] = [];
    const inner = names.reduce((outer, { symbol, value }) => {
      const tables = out.constant(new LocalTables(unit.runtime.state, symbol));
      const table = out.local(`${tables}.take(${value && this.terms.term(value, outer)}, ${this.open?.sequence})`);
      this.owners.set(table, this.open);
      returns.push(`${tables}.giveBack(${table}, rt.updates, ${from});`);
      return bind(outer, symbol.local as Variable, table);
    }, scope);
    out.block("try", () => this.rule(body, inner));
    out.line(`finally { ${returns.join(" ")} }`);
  }
}
