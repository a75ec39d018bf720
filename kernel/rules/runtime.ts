/**
 * What generated code calls to choose, ask and update. Stepping, previewing, posets and exploring all run the same
 * code, and differ only in the `chooser`, `oracle` and `reserve` that they put here.
 */
import { Fault, placed } from "../../grammar/problem.js";
import { type Span, textOf } from "../../grammar/source.js";
import type { Assigner } from "../../grammar/syntax.js";
import { format, formatLocation } from "../algebra/format.js";
import { LIMITS, overLimit, tooManyUpdates } from "../algebra/limits.js";
import { LocationMap } from "../algebra/location-map.js";
import { pairsOf } from "../algebra/maps.js";
import {
  type PartialUpdate,
  type PathStep,
  applied,
  checkPartial,
  partText,
  withPart,
} from "../algebra/partial-updates.js";
import { type State, argumentsIn } from "../algebra/state.js";
import type { Table } from "../algebra/table.js";
import { UpdateSet } from "../algebra/update-set.js";
import { Element, List, MapValue, type Range, SetValue, Tuple, type Value, hasElement } from "../algebra/values.js";
import { Argument, type Subject } from "./argument.js";
import { type Chooser, among } from "./chooser.js";
import { Duplication } from "./duplication.js";
import { type Alternatives, Either } from "./either.js";
import type { Evaluation } from "./evaluation.js";
import { LoopBuffer } from "./loop-buffer.js";
import { Sequence } from "./sequence.js";
import { Survey } from "./survey.js";
import { Trace } from "./trace.js";
import type { FunctionName } from "./tree.js";
import { type Supervisor, ValueRuntime } from "./value-runtime.js";

export interface Oracle {
  answer(symbol: FunctionName, args: readonly Value[]): Value;
  /** Tells the trace what the answer, and the range of answers, rest on. */
  explain?(symbol: FunctionName, args: readonly Value[]): void;
}

/** Ranges up to this size are simply gone through. */
export const SMALL_RANGE = 16;
const MOST_SAMPLES = 200_000;

export class Runtime extends ValueRuntime implements Evaluation {
  self: Value = undefined;
  stage = 0;
  updates = new UpdateSet();
  readonly buffer = new LoopBuffer(this.tick);
  /** The head of the `choose` that had nothing to choose. */
  failed: Span | undefined = undefined;
  isVoid = false;
  /** Before each answer, the trace hears what it rests on. */
  explainsAnswers = false;
  trace = new Trace();
  /** The innermost sequence that is being evaluated. */
  sequence: Sequence | undefined = undefined;
  /** Whether an agent has an enabled move. */
  enabled: (agent: Value) => boolean = () => false;
  survey = new Survey(this);
  /** Overrides the numbering of imported elements. */
  reserve: ((at: Span, next: number) => number) | undefined = undefined;
  private readonly reserved = new Set<number>();
  /** Fires the updates so far, between the rules of a state. */
  commit: () => void = () => undefined;
  calls = 0;
  questions = 0;
  skips = 0;
  era = 0;

  constructor(
    readonly state: State,
    supervisor: Supervisor,
    public chooser: Chooser,
    public oracle: Oracle,
  ) {
    super(supervisor);
  }

  /** Refuses a loop that would make too many updates. A range that is too large to list has an error of its own. */
  foresee({ size }: Range, each: number, at: Span): void {
    if (size <= LIMITS.visits && (size as number) * each > LIMITS.updates) throw placed(tooManyUpdates(), at);
  }

  /** Of a range and the keys that a guard needs a value to be among, the one that is quicker to go through. */
  narrow(options: Range, keys: Range): Range {
    return keys.size < options.size && !(options instanceof List) ? keys : options;
  }

  /** How many random tuples a qualified choose tries before it lists all. Either way its pick is uniform. */
  samples(...ranges: Range[]): number {
    const size = ranges.reduce((product, options) => product * Number(options.size), 1);
    return this.chooser.random && size > SMALL_RANGE ? Math.min(MOST_SAMPLES, Math.ceil(size / 8)) : 0;
  }

  /** Chooses among the candidates that were collected. */
  among(candidates: Value[], variables: readonly Span[]): Value {
    return this.chooser.choose(among(candidates), variables);
  }

  ask(symbol: FunctionName, args: Value[], at: Span): Value {
    if (this.updates.imported > 0 || this.sequence !== undefined || this.explainsAnswers)
      return this.askWithCare(symbol, args, at);
    this.questions++;
    try {
      return this.oracle.answer(symbol, args);
    } catch (error) {
      throw placed(error, at);
    }
  }

  private askWithCare(symbol: FunctionName, args: Value[], at: Span): Value {
    if (this.updates.imported > 0 && args.some((arg) => hasElement(arg, ({ code }) => this.isReserved(code)))) {
      const message = `${formatLocation(symbol.name, args, 40)} is about an element of the reserve, so the oracle is not asked`;
      const hint = `It is ${symbol.relation ? "false" : "undef"} during the step that imports the element. Ask in a later step.`;
      this.supervisor.warn(at, at, () => ({ message, hint }));
      return symbol.relation ? false : undefined;
    }
    this.questions++;
    // An oracle sees the state of the stage, and not what a sequence has written so far.
    for (let open = this.sequence; open; open = open.outer) open.swap();
    try {
      if (this.explainsAnswers) this.oracle.explain?.(symbol, args);
      return this.oracle.answer(symbol, args);
    } catch (error) {
      throw placed(error, at);
    } finally {
      if (this.sequence) redo(this.sequence);
    }
  }

  /** Whether an element was taken from the reserve in this very step. */
  private isReserved(code: number): boolean {
    return this.reserve ? this.reserved.has(code) : code > this.state.imported;
  }

  openSequence(isTraced: boolean): Sequence {
    this.sequence = new Sequence(this, this.sequence, isTraced);
    return this.sequence;
  }

  closeSequence(sequence: Sequence): void {
    this.sequence = sequence.outer;
    sequence.swap();
  }

  either(options: Alternatives, site: readonly Span[], isTraced: boolean): Either {
    return new Either(this, options, site, isTraced);
  }

  assertionFails(at: Span, sides: readonly Span[], values: readonly Value[]): never {
    const details = sides
      .map((side, index) => [textOf(side, 80), format(values[index], 120)])
      .flatMap(([text, value]) => (text === value ? [] : [`${text} is ${value}`]));
    throw new Fault("AssertionError", "The assertion fails", at, "The step was not made.", details);
  }

  mismatch(value: Value, pattern: Span): never {
    return this.refuse(
      `${format(value, 80)} does not match this pattern`,
      pattern,
      "In a let, the value must fit. To pass over others, use choose or forall.",
    );
  }

  import(universe: string, at: Span): Element {
    const number = this.state.imported + ++this.updates.imported;
    if (!this.reserve) return Element.imported(number, universe);
    if (this.updates.imported === 1) this.reserved.clear();
    const code = this.reserve(at, number);
    this.reserved.add(code);
    return Element.imported(code, universe);
  }

  duplicate(original: Value, tables: readonly Table[], at: Span): Duplication {
    if (!(original instanceof Element)) {
      const hint = "Numbers, texts and collections are values of the background, and have no copies.";
      throw new Fault(
        "RunError",
        `Only a named or imported element can be duplicated, not ${format(original)}`,
        at,
        hint,
      );
    }
    return new Duplication(this, original, this.import(original.code > 0 ? original.label : "", at), tables, at);
  }

  subject(table: Table, first: Value, rest: Value, path: readonly PathStep[]): Subject {
    return { table, first, rest, path };
  }

  partOf(subject: Subject, steps: readonly PathStep[], at: Span): Subject {
    if (!subject.path)
      this.refuse(
        `The relation ${subject.table.name} has no fields or items`,
        at,
        "Add and remove its members with += and -=.",
      );
    return { ...subject, path: [...subject.path, ...steps] };
  }

  /** An update whose subject is known only now. */
  assign({ table, first, rest, path }: Subject, operator: Assigner, value: Value, valueAt: Span, at: Span): void {
    if (path === undefined) return this.changeMembers(table, operator, value, at);
    if (operator !== ":=" || path.length > 0) {
      const partial = { path, operator, operand: value };
      this.checkPartial(table.get(first, rest), table, first, rest, partial, at);
      return void this.updates.addPartial(table, first, rest, partial, at);
    }
    if (table.relation) this.boolean(value, valueAt, `The value of the relation ${table.name}`);
    return void this.updates.add(table, first, rest, value, at);
  }

  checkPartial(old: Value, table: Table, first: Value, rest: Value, partial: PartialUpdate, at: Span): void {
    try {
      checkPartial(old, table, first, rest, partial);
    } catch (error) {
      throw placed(error, at);
    }
  }

  applied(old: Value, partial: PartialUpdate, at: Span): Value {
    try {
      return applied(old, partial, this.tick);
    } catch (error) {
      throw placed(error, at);
    }
  }

  withPart(whole: Value, step: PathStep, part: Value, at: Span): Value {
    try {
      return withPart(whole, step, part);
    } catch (error) {
      throw placed(error, at);
    }
  }

  /** `R += S` and `R -= S`, for a relation. */
  private changeMembers(table: Table, operator: Assigner, members: Value, at: Span): void {
    const { name } = table;
    if (operator === ":=")
      this.refuse(
        `${name} is a whole relation, and cannot be set here`,
        at,
        "Add and remove its members with += and -=.",
      );
    if (!(members instanceof SetValue))
      this.refuse(
        `${operator} on the relation ${name} needs a set, not ${format(members, 60)}`,
        at,
        `For one member, write ${name} ${operator} {x}.`,
      );
    for (const member of this.members(members, at)) {
      this.tick();
      this.fill(table, member, operator === "+=", at);
    }
  }

  /** One entry of a whole table. */
  fill(table: Table, key: Value, value: Value, at: Span): void {
    const args = argumentsIn(key, table.arity);
    if (!args) {
      const hint = `${table.name} has ${table.arity} arguments, so write tuples of ${table.arity}.`;
      throw new Fault("RunError", `${format(key)} does not fit the table of ${table.name}`, at, hint);
    }
    const { first, rest } = table.at(args);
    this.updates.add(table, first, rest, value, at).lineage = undefined;
  }

  /** The updates from `from` on are a whole table, so the locations that they leave out lose their values. */
  blankOthers(table: Table, from: number, at: Span): void {
    const { updates } = this;
    if (table.size === 0) return;
    const given = new LocationMap<true>();
    for (const { first, rest } of updates.list(from)) given.set(table, first, rest, true);
    table.forEach((first, rest) => {
      this.tick();
      if (!given.get(table, first, rest))
        updates.add(table, first, rest, table.blankAt(first, rest), at).lineage = undefined;
    });
  }

  fillMembers(table: Table, members: Value, membersAt: Span, at: Span): void {
    if (members instanceof MapValue) {
      for (const [key, value] of pairsOf(members))
        this.fill(table, key, table.relation ? this.boolean(value, membersAt, "The value of a relation") : value, at);
      return;
    }
    if (!table.relation && !(members instanceof SetValue && members.size === 0)) {
      const hint = `For one value at every location, declare function ${table.name}/${table.arity} default t.`;
      this.refuse(
        `${table.name} has arguments, so it needs a map of values, not ${format(members, 60)}`,
        membersAt,
        hint,
      );
    }
    if (!(members instanceof SetValue || members instanceof List)) {
      const hint = "Write its members in braces. A range {a..b} needs two integers.";
      throw new Fault(
        "RunError",
        `The members of ${table.name} must be a set or a list, not ${format(members)}`,
        membersAt,
        hint,
      );
    }
    for (const member of this.members(members, membersAt)) {
      this.tick();
      this.fill(table, member, true, at);
    }
  }

  lazy(isSteady: boolean, evaluate: () => Value, locate: () => Subject): Argument {
    return new Argument(this, isSteady, evaluate, locate);
  }

  /**
   * A call as a tuple: the rule's name, and for each argument a list of its value, or if the rule updates it, a tuple of
   * its location's text and arguments. An argument that has no value is one that the rule does not use.
   */
  calledWith(name: string, args: readonly Argument[], updated: readonly boolean[]): Value {
    const { calls } = this;
    const describe = (argument: Argument, index: number): Value => {
      try {
        if (!updated[index]) return List.of([argument.value()]);
        const subject = argument.locate();
        return new Tuple([
          subject.path ? partText(subject, subject.path, Infinity) : subject.table.name,
          subject.first,
          subject.rest,
        ]);
      } catch (error) {
        if (!(error instanceof Fault) || error.constructor !== Fault || error.code !== "RunError") throw error;
        this.calls = calls;
        return List.of([undefined]);
      }
    };
    return new Tuple([name, ...args.map(describe)]);
  }

  enter(at: Span): void {
    if (--this.fuel < 0) this.poll();
    if (++this.calls <= LIMITS.calls) return;
    throw placed(
      overLimit("Recursion goes more than # calls deep", LIMITS.calls, "Does it have a case that ends it?"),
      at,
    );
  }

  refuse(message: string, at: Span, hint: string): never {
    throw new Fault("RunError", message, at, hint);
  }
}

/** Makes what some open sequences have written again, from the outermost one inwards. */
function redo(innermost: Sequence): void {
  const open: Sequence[] = [];
  for (let sequence: Sequence | undefined = innermost; sequence; sequence = sequence.outer) open.push(sequence);
  for (const sequence of open.toReversed()) sequence.swap();
}
