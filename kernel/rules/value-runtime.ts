/** What generated code calls to work out values: it places errors, reports slips, and keeps long work interruptible. */
import { Fault, placed } from "../../grammar/problem.js";
import { type Span, textOf } from "../../grammar/source.js";
import type { BuiltinName } from "../../grammar/tokens.js";
import { type Builtin, numericEnds } from "../algebra/built-ins.js";
import { format, formatLocation } from "../algebra/format.js";
import { LIMITS, TooManyToVisit } from "../algebra/limits.js";
import { mapOfPairs } from "../algebra/maps.js";
import { type ArithmeticOperator, arithmetic, order } from "../algebra/numbers.js";
import { itemOf } from "../algebra/sequences.js";
import { rangeOf } from "../algebra/sets.js";
import { argumentsIn } from "../algebra/state.js";
import type { Table } from "../algebra/table.js";
import { ValueMap } from "../algebra/value-map.js";
import {
  Fraction,
  List,
  ListedSet,
  MapValue,
  type Range,
  SetValue,
  type Tick,
  Tuple,
  type Value,
  equal,
  tooManyItems,
} from "../algebra/values.js";
import { type Slip, arithmeticSlip, builtinSlip, itemSlip, membershipSlip, orderSlip } from "./quiet-slips.js";

/** The session's side: it keeps long work interruptible and hears of quiet mistakes. */
export interface Supervisor {
  /** Called every `FUEL` ticks. It may throw. */
  poll(): void;
  /** A result is most likely a slip, unless `slip` gives nothing. `place` is the same for one whole term. */
  warn(place: Span, at: Span, slip: () => Slip | undefined): void;
  /** A step that has fired passed a `print`. */
  print(values: readonly Value[]): void;
}

/** One place where a built-in is applied. One with several arities gets its arguments as a tuple. */
export interface BuiltinCall {
  readonly builtin: Builtin;
  readonly name: BuiltinName;
  readonly at: Span;
  /** The arithmetic term around it. */
  readonly place: Span;
  /** Its value is only compared with `undef`. */
  readonly isTested: boolean;
}

const FUEL = 128;

export class ValueRuntime {
  /** Set in a search, which renames some elements. It throws for a value whose order or text would tell them apart. */
  guardNames: ((value: Value, how: string, at: Span) => void) | undefined = undefined;
  fuel = FUEL;
  /** A measure of the work done so far, in ticks. */
  work = 0;

  constructor(readonly supervisor: Supervisor) {}

  readonly tick: Tick = () => {
    if (--this.fuel < 0) this.poll();
  };

  poll(): void {
    this.fuel = FUEL;
    this.work += FUEL;
    this.supervisor.poll();
  }

  arithmetic(operator: ArithmeticOperator, a: Value, b: Value, at: Span, place: Span): Value {
    // One operation on huge numbers can take as long as many ticks.
    if (isHuge(a) || isHuge(b) || operator === "^") this.supervisor.poll();
    try {
      const result = arithmetic(operator, a, b);
      if (result === undefined)
        this.supervisor.warn(place, at, () =>
          arithmeticSlip(`${format(a, 40)} ${operator} ${format(b, 40)}`, operator, a),
        );
      return result;
    } catch (error) {
      throw placed(error, at);
    }
  }

  /** `a operator b`, where they are not two small integers. */
  compare(operator: string, a: Value, b: Value, at: Span): number {
    const sign = order(a, b);
    if (Number.isNaN(sign) && a !== undefined && b !== undefined)
      this.supervisor.warn(at, at, () => orderSlip(operator, a, b));
    return sign;
  }

  contains(collection: Value, item: Value, at: Span): boolean {
    if (collection instanceof SetValue || collection instanceof List) return collection.has(item);
    if (collection !== undefined) this.supervisor.warn(at, at, () => membershipSlip(collection));
    return false;
  }

  /** `at` is absent where the item is only compared with `undef`. */
  item(collection: Value, key: Value, at: Span | undefined): Value {
    const item = itemOf(collection, key);
    if (item === undefined && at && collection !== undefined && key !== undefined && !(collection instanceof MapValue))
      this.supervisor.warn(at, at, () => itemSlip(collection, key));
    return item;
  }

  builtin(call: BuiltinCall, a: Value, b: Value, c: Value): Value {
    this.spend(a);
    try {
      if (call.builtin.showsOrder) this.guardNames?.(a, call.name, call.at);
      const result = call.builtin.apply(this.tick, a, b, c);
      if (result === undefined) this.undefinedResult(call, [a, b, c]);
      return result;
    } catch (error) {
      throw placed(error, call.at);
    }
  }

  /** One operation on a large value can take as long as many ticks. */
  private spend(value: Value): void {
    if (typeof value === "string") this.fuel -= value.length >> 10;
    else if (value instanceof List) this.fuel -= value.size >> 10;
    else if (typeof value === "bigint") this.fuel = 0;
    this.tick();
  }

  private undefinedResult({ builtin, name, at, place, isTested }: BuiltinCall, given: readonly Value[]): void {
    const args = builtin.arities.length > 1 ? (given[0] as Tuple).items : given.slice(0, builtin.arities[0]);
    if (builtin.gives === "number")
      this.supervisor.warn(place, at, () => arithmeticSlip(formatLocation(name, args, 40)));
    else if (!isTested && !args.includes(undefined)) this.supervisor.warn(at, at, () => builtinSlip(name, args));
  }

  collection(kind: "tuple" | "list" | "set" | "map" | "the" | "range", items: Value[], at: Span): Value {
    try {
      switch (kind) {
        case "tuple":
          return new Tuple(items);
        case "list":
          return List.of(items);
        case "set":
          return ListedSet.of(items, this.tick);
        case "map":
          return mapOfPairs(items, this.tick);
        case "range":
          return rangeOf(items[0], items[1]);
        default:
          return items.every((item) => equal(item, items[0])) ? items.at(0) : undefined;
      }
    } catch (error) {
      throw placed(error, at);
    }
  }

  collect(items: Value[], item: Value, at: Span): void {
    if (items.push(item) > LIMITS.items) throw placed(tooManyItems(), at);
  }

  setOf(relation: Table): SetValue {
    return relation.asSet(this.tick);
  }

  /** Whether each value of a function, its default included, is `undef` or in `range`. The table remembers that. */
  isWithin(table: Table, range: Value, at: Span): boolean {
    const allowed = this.range(range, at, false);
    const fits = (value: Value): boolean => value === undefined || allowed.has(value);
    if (table.arity === 0) return fits(table.value);
    if (table.within !== undefined && equal(table.within as SetValue, range)) return true;
    let holds = table.fallback !== undefined || fits(table.blank);
    table.forEach((_, __, value) => (holds &&= fits(value)));
    table.within = holds ? allowed : undefined;
    return holds;
  }

  /** `universe = value`. */
  isSetOf(universe: Table, value: Value): boolean {
    return value instanceof SetValue && value.size === universe.size && equal(this.setOf(universe), value);
  }

  /** A collection with the same `min` and `max` as a universe. */
  endsOf(universe: Table): Value {
    const ends = numericEnds(universe.rows, this.tick);
    return ends ? new Tuple(ends) : this.setOf(universe);
  }

  /** `member in relation`, where a member is a tuple from arity 2 on. */
  relates(relation: Table, member: Value): boolean {
    const args = argumentsIn(member, relation.arity);
    return args !== undefined && relation.read(args) === true;
  }

  boolean(value: Value, at: Span, role = "A guard"): Value {
    if (typeof value === "boolean") return value;
    const hint = `Make it a comparison, such as ${textOf(at, 40)} = true.`;
    throw new Fault("RunError", `${role} must be true or false, but is ${format(value)}`, at, hint);
  }

  /** Rules act once for each value, so for them a list loses its repeats. */
  range(value: Value, at: Span, distinct: boolean): Range {
    if (value instanceof SetValue) return value;
    if (value instanceof List) return distinct ? withoutRepeats(value) : value;
    const hint =
      value === undefined
        ? `Is a name in ${textOf(at, 40)} still undef? A range {a..b} needs two integers.`
        : undefined;
    throw new Fault(
      "RunError",
      `A variable ranges over a universe, a set or a list, but this is ${format(value)}`,
      at,
      hint,
    );
  }

  members(options: Range, at: Span): readonly Value[] {
    try {
      return options.members(this.tick);
    } catch (error) {
      throw placed(error, at);
    }
  }

  count({ size }: Range, at: Span): number {
    if (size > LIMITS.visits) throw placed(new TooManyToVisit(), at);
    return size as number;
  }
}

const isHuge = (value: Value): boolean =>
  typeof value === "bigint" || (value instanceof Fraction && (isHuge(value.top) || isHuge(value.bottom)));

function withoutRepeats(list: List): List {
  const seen = new ValueMap<true>();
  return List.of(list.members().filter((item) => seen.set(item, true) === undefined));
}
