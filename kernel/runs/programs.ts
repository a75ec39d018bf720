/** A model's rules as they stand at some time, each compiled when it is first needed. */
import type { Table } from "../algebra/table.js";
import type { Value } from "../algebra/values.js";
import type { Unit } from "../rules/check/declarations.js";
import { factsOf } from "../rules/check/facts.js";
import {
  type CompiledRule,
  type CompiledTerm,
  compileDirect,
  compileRule,
  compileTerm,
} from "../rules/compile/index.js";
import type { DirectRule } from "../rules/compile/direct-result.js";
import type { Model } from "../rules/model.js";
import type { Runtime } from "../rules/runtime.js";
import { functionsOf, kindsIn, optional } from "../rules/traversal.js";
import type { FunctionName, Node, Rule, Term, Variable } from "../rules/tree.js";

/** A program, a module, or a block of bare rules. */
export class Routine {
  private plainCode: CompiledRule | undefined = undefined;
  private tracedCode: CompiledRule | undefined = undefined;
  private surveyCode: CompiledRule | undefined = undefined;
  private directCode: DirectRule | undefined = undefined;
  /** The values of the static names that are written into the direct code. Another initial state can have others. */
  private readonly folded = new Map<Table, Value>();
  private kinds: Set<Node["kind"]> | undefined = undefined;
  private readonly tables: number;

  constructor(
    readonly rule: Rule,
    private readonly runtime: Runtime,
    /** Absent for bare rules. */
    readonly unit?: Unit,
  ) {
    this.tables = runtime.state.nextId;
  }

  get plain(): CompiledRule {
    return (this.plainCode ??= compileRule(this.rule, this.runtime, { tables: this.tables, once: !this.unit }));
  }

  get traced(): CompiledRule {
    return (this.tracedCode ??= compileRule(this.rule, this.runtime, {
      tables: this.tables,
      once: true,
      traced: true,
    }));
  }

  /** Traced code for a search, in which the link of a call of one of `rules` has its arguments. */
  reporting(rules: ReadonlySet<string> | undefined): CompiledRule {
    return compileRule(this.rule, this.runtime, { tables: this.tables, traced: true, calls: rules });
  }

  get survey(): CompiledRule {
    return (this.surveyCode ??= compileRule(this.rule, this.runtime, {
      tables: this.tables,
      once: true,
      survey: true,
    }));
  }

  get direct(): DirectRule {
    const { folded, tables } = this;
    for (const [table, value] of folded) if (table.value !== value) this.directCode = undefined;
    this.directCode ??= compileDirect(this.rule, this.runtime, { tables, folded });
    return this.directCode;
  }

  /** Whether it, or a definition that it uses, has a construct of one of these kinds. */
  uses(...kinds: Node["kind"][]): boolean {
    this.kinds ??= kindsIn([this.rule]);
    return kinds.some((kind) => this.kinds?.has(kind));
  }
}

/** `Active` (§6.3), as a term about one agent. */
export interface Activity {
  readonly term: Term;
  readonly holds: CompiledTerm;
  readonly traced: CompiledTerm;
  readonly asks: boolean;
}

export class Programs {
  readonly program: Routine | undefined;
  /** By the element that is the module's name. */
  readonly modules = new Map<Value, Routine>();
  /** The table of `Mod`, if the model is distributed. */
  readonly mod: Table | undefined;
  readonly activity: Activity | undefined;
  private askedNames: FunctionName[] | undefined = undefined;
  private lastName: Value = undefined;
  private lastModule: Routine | undefined = undefined;

  constructor(model: Model, runtime: Runtime) {
    for (const unit of model.list("program", "module")) {
      if (!unit.rule) continue;
      const routine = new Routine(unit.rule, runtime, unit);
      if (unit.name === undefined) this.program = routine;
      else this.modules.set(runtime.state.element(unit.name), routine);
    }
    if (this.modules.size === 0) return;
    this.mod = runtime.state.table("Mod");
    this.activity = activityOf(model, runtime);
  }

  /** The external functions, and those with external locations, that a step can ask about. */
  get asked(): FunctionName[] {
    const roots = [...this.routines.map(({ rule }) => rule), ...optional(this.activity?.term)];
    this.askedNames ??= [...functionsOf(roots)].filter(({ mark, locations }) => mark === "external" || locations);
    return this.askedNames;
  }

  get routines(): Routine[] {
    return this.program ? [this.program] : [...this.modules.values()];
  }

  /** `Prog(a)`, if `a` is an agent (§6.2). */
  moduleOf(agent: Value): Routine | undefined {
    const name = this.mod?.rows.get(agent) as Value;
    // Agents of one module mostly come together.
    if (name !== this.lastName) {
      this.lastName = name;
      this.lastModule = this.modules.get(name);
    }
    return this.lastModule;
  }

  /** In the fixed order. */
  agents(): Value[] {
    return (this.mod?.rows.members() ?? []).filter((agent) => this.moduleOf(agent));
  }
}

function activityOf(model: Model, runtime: Runtime): Activity | undefined {
  const meaning = model.lookUp("Active");
  const span = model.unit("Active")?.span;
  if (!span) return undefined;
  const variable: Variable = { name: "agent", span };
  const args: Term[] = [{ kind: "variable", span, variable }];
  let term: Term;
  if (meaning?.kind === "function" && meaning.arity === 1) term = { kind: "read", span, symbol: meaning, args };
  else if (meaning?.kind === "derived" && meaning.parameters.length === 1)
    term = { kind: "derived", span, definition: meaning, args };
  else return undefined;
  const options = { parameters: [variable], guard: true };
  return {
    term,
    holds: compileTerm(term, runtime, options),
    traced: compileTerm(term, runtime, { ...options, traced: true }),
    asks: factsOf(term).asks,
  };
}
