/** Checked terms and rules to JavaScript functions. This is the one evaluator. */
import type { Value } from "../../algebra/values.js";
import { factsOf } from "../check/facts.js";
import type { Runtime } from "../runtime.js";
import { kindsIn, optional } from "../traversal.js";
import type { Node, Rule, Term, Variable } from "../tree.js";
import type { Atom } from "./atom.js";
import { CHANGED, type DirectRule, FAILED, UNCHANGED, UNUSUAL } from "./direct-result.js";
import { DirectCompiler, NotDirect } from "./direct.js";
import { isOrdinary } from "./firing.js";
import type { RuleCompiler } from "./rules.js";
import { SequenceCompiler } from "./sequences.js";
import { SurveyCompiler } from "./survey.js";
import { TermCompiler } from "./terms.js";
import { type Calling, type CompileOptions, CompiledUnit, type Scope, bind } from "./unit.js";

export type { CompileOptions };

/** Adds a rule's updates to `runtime.updates`. False if a `choose` failed, which `runtime.failed` then names. */
export type CompiledRule = () => boolean;

export type CompiledTerm = (...args: Value[]) => Value;

export function compileRule(rule: Rule, runtime: Runtime, options: CompileOptions = {}): CompiledRule {
  return compile(rule, runtime, options, (unit) =>
    unit.out.function("function main()", () => {
      compilerFor(unit).rule(rule, undefined);
      unit.out.line("return true;");
    }),
  );
}

/** Code of up to this many lines repeats itself. V8 compiles a running loop twice, which for longer code is a loss. */
const SHORT = 100;

/** Code that fires the rule at once. Where its updates cannot be known from its text, it goes by an update set. */
export function compileDirect(rule: Rule, runtime: Runtime, options: CompileOptions = {}): DirectRule {
  try {
    let lines = 0;
    const code = compile<DirectRule>(rule, runtime, options, (unit) => {
      unit.out.function("function main(pace)", () => {
        unit.out.block("do", () => new DirectCompiler(unit).step(rule));
        unit.out.line(`while (pace !== undefined && pace.next()); return ${CHANGED};`);
      });
      lines = unit.out.length;
    });
    return lines <= SHORT ? code : repeated(code);
  } catch (error) {
    if (!(error instanceof NotDirect)) throw error;
  }
  const plain = compileRule(rule, runtime, options);
  return repeated(() => {
    const { updates, state } = runtime;
    updates.clear();
    if (!plain()) return FAILED;
    if (!isOrdinary(runtime, 0)) return UNUSUAL;
    if (!updates.fire()) return UNCHANGED;
    state.imported += updates.imported;
    return CHANGED;
  });
}

function repeated(step: DirectRule): DirectRule {
  return (pace) => {
    let result = step(undefined);
    while (result === CHANGED && pace?.next()) result = step(undefined);
    return result;
  };
}

export interface TermOptions extends CompileOptions {
  /** Its free variables, whose values the function takes. */
  readonly parameters?: readonly Variable[];
  /** A value that is not Boolean is an error. */
  readonly guard?: boolean;
}

export function compileTerm(term: Term, runtime: Runtime, options: TermOptions = {}): CompiledTerm {
  return compile(term, runtime, options, (unit) =>
    writeFunction(unit, "main", options.parameters ?? [], "eager", (scope) => {
      const terms = new TermCompiler(unit);
      return options.guard ? terms.guard(term, scope) : terms.term(term, scope);
    }),
  );
}

function compilerFor(unit: CompiledUnit): RuleCompiler {
  return unit.options.survey ? new SurveyCompiler(unit) : new SequenceCompiler(unit);
}

function compile<Compiled>(
  root: Node,
  runtime: Runtime,
  options: CompileOptions,
  main: (unit: CompiledUnit) => void,
): Compiled {
  const { asks, broken } = factsOf(root);
  if (broken) throw broken;
  const unit = new CompiledUnit(runtime, options, asks, kindsIn([root]));
  main(unit);
  unit.repeats++;
  const compiler = compilerFor(unit);
  for (const { name, definition, calling } of unit.pending) {
    writeFunction(unit, name, definition.parameters, calling, (scope, sequence) => {
      if (definition.kind === "derived") return compiler.terms.term(definition.body, scope);
      compiler.body(definition.body, scope, sequence);
      return "true";
    });
  }
  return unit.out.finish<Compiled>();
}

function writeFunction(
  unit: CompiledUnit,
  name: string,
  parameters: readonly Variable[],
  calling: Calling,
  body: (scope: Scope, sequence: Atom | undefined) => string,
): void {
  const { out } = unit;
  const kind = calling === "eager" ? "local" : "lazy";
  const sequence = calling === "in turn" ? out.name("p") : undefined;
  const atoms = parameters.map(() => out.name("p"));
  const scope = parameters.reduce<Scope>(
    (outer, variable, index) => bind(outer, variable, { kind, atom: atoms[index] }),
    undefined,
  );
  const head = `function ${name}(${[...optional(sequence), ...atoms].join(", ")})`;
  out.function(head, () => out.line(`return ${body(scope, sequence)};`));
}
