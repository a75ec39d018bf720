/**
 * Compiles a rule to code that fires its updates itself, and builds an update set only for those that need one.
 * Whatever is out of the ordinary, it leaves untouched for the stepper to do again.
 */
import { LIMITS } from "../../algebra/limits.js";
import type { Branch, FunctionName, Of, Rule } from "../tree.js";
import type { Atom } from "./atom.js";
import { type Change, isPartial } from "./change.js";
import { FAILED, UNCHANGED, UNUSUAL } from "./direct-result.js";
import { Firing } from "./firing.js";

import { type Open, SequenceCompiler } from "./sequences.js";
import type { Site } from "./sites.js";
import { type Scope, atomOf } from "./unit.js";

/** Beyond this many sites, comparing them in pairs takes too long. */
const MOST_SITES = 400;

/** Thrown on meeting a rule whose updates cannot be known from its text. */
export class NotDirect extends Error {}

/**
 * What a sequence does to one name. If that is nullary and only parts of its own update it, variables can hold its old
 * and new value, and no `Sequence` need know.
 */
interface Outcome {
  readonly change: Change;
  kind: NonNullable<Site["outcome"]>;
  /** The name of a constant that tells whether variables hold it. */
  readonly isHeld: Atom;
  readonly made: Atom;
  readonly old: Atom;
  site?: Site;
}

/** A sequence that is inside no other. */
interface Outermost {
  open?: Open;
  readonly outcomes: Map<FunctionName, Outcome>;
  /** The name of a constant that tells whether it needs a `Sequence`. */
  readonly isNeeded: Atom;
  hasParts: boolean;
}

export class DirectCompiler extends SequenceCompiler {
  private readonly firing = new Firing(this.out, this.terms.locations);
  private readonly path = new Map<object, { branch: Branch; loops: number }>();
  private turns: Site["turns"] = [];
  private fresh: Site["fresh"] = [];
  private eithers = 0;
  private outermost: Outermost | undefined = undefined;
  private readonly sequences: Outermost[] = [];

  /** Code that returns unless it has changed the state. */
  step(rule: Rule): void {
    const { out, unit, firing } = this;
    this.leave = `return ${FAILED};`;
    out.block("", () => this.rule(rule, undefined));
    firing.hasSet ||= (["import", "either", "print"] as const).some((kind) => unit.kinds.has(kind));
    const keeping = firing.finish();
    for (const { outcomes, isNeeded, hasParts } of this.sequences) {
      const isInSet = ({ site }: Outcome): boolean => keeping.get(site as Site) === "set";
      for (const outcome of outcomes.values()) out.define(outcome.isHeld, !isInSet(outcome));
      out.define(isNeeded, hasParts || [...outcomes.values()].some(isInSet));
    }
  }

  protected override gather(change: Change): void {
    if (!this.outermost && !change.symbol.local) return void this.add(change);
    this.firing.hasSet = true;
    this.outcomeOf(change, "hidden");
    return super.gather(change);
  }

  protected override writeInTurn(open: Open, change: Change): void {
    const { out } = this;
    const { symbol } = change;
    const mayBeHeld = open === this.outermost?.open && symbol.arity === 0 && !this.unit.asks;
    const outcome = this.outcomeOf(change, mayBeHeld ? undefined : "hidden");
    if (!outcome || !mayBeHeld) {
      this.needSequence();
      return super.writeInTurn(open, change);
    }
    out.block(`if (${outcome.isHeld})`, () => {
      this.writeAtOnce(change);
      out.line(`${outcome.made} = true;`);
    });
    return out.block("else", () => super.writeInTurn(open, change));
  }

  protected override asPart(write: () => void, isWatched?: boolean): void {
    if (this.open) this.needSequence();
    super.asPart(write, isWatched);
  }

  protected override inSequence(write: () => void): void {
    const { out } = this;
    if (this.outermost) return super.inSequence(write);
    const outermost: Outermost = { outcomes: new Map(), isNeeded: out.name("is"), hasParts: false };
    const start = out.line("");
    this.sequences.push(outermost);
    this.outermost = outermost;
    const inside = (): void => {
      outermost.open = this.open;
      write();
    };
    out.block("try", () => super.inSequence(inside, outermost.isNeeded));
    this.outermost = undefined;
    const outcomes = [...outermost.outcomes.values()];
    const held = outcomes.filter(({ kind }) => kind !== "hidden");
    const each = (code: (outcome: Outcome) => string): string => held.map(code).join(" ");
    const opening = ({ change, made, old }: Outcome): string => `var ${made} = false, ${old} = ${change.table}.value;`;
    const closing = ({ change: { table, value }, made, old }: Outcome): string =>
      `if (${made}) { var ${value} = ${table}.value; ${table}.value = ${old}; }`;
    out.amend(start, each(opening));
    out.line(`finally { ${each(closing)} rt.era++; }`);
    for (const outcome of outcomes) {
      const { change, kind, made } = outcome;
      out.block(`if (${kind !== "hidden" && made})`, () => (outcome.site = this.add(change, kind)));
    }
    return undefined;
  }

  protected override branch(owner: object, branch: Branch, scope: Scope): void {
    this.path.set(owner, { branch, loops: this.turns.length });
    super.branch(owner, branch, scope);
    this.path.delete(owner);
  }

  /** A turn is a function of its own. V8 compiles that sooner and better than a loop in the middle of a long function. */
  protected override turn(rule: Of<"forall">, scope: Scope): void {
    const { out, turns, fresh, leave } = this;
    this.turns = [...turns, ...rule.binders.map(({ variable }) => atomOf(scope, variable))];
    this.fresh = [];
    this.leave = `return ${FAILED};`;
    out.apart(() => {
      super.turn(rule, scope);
      out.line(`return ${UNCHANGED};`);
    });
    Object.assign(this, { turns, fresh, leave });
    out.line(`if (i === ${FAILED}) ${leave}`);
    out.line(`if (i === ${UNUSUAL} || rt.buffer.count > ${LIMITS.updates}) return ${UNUSUAL};`);
  }

  protected override imported(rule: Of<"import">, scope: Scope): void {
    const { fresh } = this;
    this.fresh = [...fresh, ...rule.variables.map((variable) => atomOf(scope, variable))];
    super.imported(rule, scope);
    this.fresh = fresh;
  }

  protected override either(rule: Of<"either">, scope: Scope): void {
    this.eithers++;
    this.firing.trying((leftOut) => super.either(rule, scope, leftOut));
    this.eithers--;
  }

  protected override updateSomehow(): void {
    throw new NotDirect();
  }

  protected override callFunction(): void {
    throw new NotDirect();
  }

  protected override write(rule: Rule, scope: Scope): void {
    if (rule.kind === "duplicate") throw new NotDirect();
    super.write(rule, scope);
  }

  private needSequence(): void {
    this.firing.hasSet = true;
    if (this.outermost) this.outermost.hasParts = true;
  }

  /** Notes an update inside a sequence. A local name's updates never leave it. */
  private outcomeOf(change: Change, kind: "hidden" | undefined): Outcome | undefined {
    const { out, outermost } = this;
    const { symbol, table, span } = change;
    if (!outermost || symbol.local) return undefined;
    const outcome = outermost.outcomes.get(symbol) ?? {
      change: { symbol, table, args: [], steps: [], operator: ":=", value: out.name("u"), span },
      kind: "whole",
      isHeld: out.name("is"),
      made: out.name("u"),
      old: out.name("u"),
    };
    if (outcome.kind !== "hidden") outcome.kind = kind ?? (isPartial(change) ? "merged" : outcome.kind);
    outermost.outcomes.set(symbol, outcome);
    return outcome;
  }

  private add(change: Change, outcome?: Site["outcome"]): Site {
    const { turns, fresh, firing } = this;
    if (firing.sites.length >= MOST_SITES) throw new NotDirect();
    const site = { ...change, path: new Map(this.path), turns, fresh, isInEither: this.eithers > 0, outcome };
    firing.add(site);
    return site;
  }
}
