/**
 * Partial updates (Gurevich and Tillmann, 2001): a change to a number, to a set's members, or to a field or item of a
 * value. A `Patch` gathers those of one location, made together or one after another.
 */
import { Fault } from "../../grammar/problem.js";
import type { Span } from "../../grammar/source.js";
import type { Assigner } from "../../grammar/syntax.js";
import { Field } from "./fields.js";
import { format } from "./format.js";
import { arithmetic, order } from "./numbers.js";
import { itemOf, put } from "./sequences.js";
import { areDisjoint, isSubset, minus, union } from "./sets.js";
import { type Location, type Table, locationText } from "./table.js";
import { ValueMap } from "./value-map.js";
import { EMPTY_SET, List, MapValue, RecordValue, SetValue, type Tick, type Value, equal, isNumeric } from "./values.js";

/** A field of a record, or the key of an item. */
export type PathStep = Field | Value;

export interface PartialUpdate {
  readonly path: readonly PathStep[];
  readonly operator: Assigner;
  readonly operand: Value;
}

export function partOf(whole: Value, step: PathStep): Value {
  return step instanceof Field ? (whole as RecordValue).get(step) : itemOf(whole, step);
}

export function withPart(whole: Value, step: PathStep, part: Value): Value {
  return step instanceof Field ? (whole as RecordValue).with(step, part) : put(whole, step, part);
}

export function canHave(whole: Value, step: PathStep): boolean {
  if (step instanceof Field) return whole instanceof RecordValue;
  return (
    whole instanceof MapValue || (whole instanceof List && typeof step === "number" && step >= 0 && step < whole.size)
  );
}

/** `r.a[1]`. */
export function partText(location: Location, path: readonly PathStep[], most?: number): string {
  const steps = path.map((step) => (step instanceof Field ? `.${step.name}` : `[${format(step, most)}]`));
  return locationText(location, most) + steps.join("");
}

/** Throws unless the update can be made to `old`, the location's present value. */
export function checkPartial(
  old: Value,
  table: Table,
  first: Value,
  rest: Value,
  { path, operator, operand }: PartialUpdate,
): void {
  let part = old;
  for (let index = 0; index < path.length; index++) {
    if (!canHave(part, path[index]))
      throw noSuchPart(partText({ table, first, rest }, path.slice(0, index), 60), part, path[index]);
    if (operator === ":=" && index === path.length - 1) return;
    part = partOf(part, path[index]);
  }
  if (part instanceof SetValue ? operand instanceof SetValue : isNumeric(part) && isNumeric(operand)) return;
  const subject = partText({ table, first, rest }, path, 60);
  const message = `${operator} needs two numbers or two sets, but ${subject} is ${format(part, 60)} and the right side is ${format(operand, 60)}`;
  throw new Fault("RunError", message, undefined, additionHint(subject, part, operator));
}

function additionHint(subject: string, part: Value, operator: Assigner): string | undefined {
  if (part === undefined) return "Give it a first value, or declare a default such as 0 or {}.";
  if (part instanceof SetValue) return `For one member, write ${subject} ${operator} {x}.`;
  if (part instanceof List) return `Write ${subject} := append(${subject}, x), or use concat or removeAt.`;
  if (part instanceof MapValue) return `Write ${subject}[k] := t, with undef to remove the key.`;
  return typeof part === "string" ? `Write ${subject} := concat(${subject}, t).` : undefined;
}

function noSuchPart(subject: string, whole: Value, step: PathStep): Fault {
  const part = step instanceof Field ? `field ${step.name}` : `item ${format(step, 60)}`;
  let hint =
    "A record has fields to set, and a map or a list has items. Give it such a value first, or declare a default.";
  if (whole instanceof List && !(step instanceof Field))
    hint = "The items of a list count from 0, and append adds one.";
  return new Fault("RunError", `${subject} is ${format(whole, 60)}, which has no ${part} to update`, undefined, hint);
}

/** The value after one update that was checked. Its path counts from `from`. */
export function applied(whole: Value, update: PartialUpdate, tick: Tick, from = 0): Value {
  const { path, operator, operand } = update;
  if (from < path.length) {
    const isSetHere = operator === ":=" && from === path.length - 1;
    return withPart(
      whole,
      path[from],
      isSetHere ? operand : applied(partOf(whole, path[from]), update, tick, from + 1),
    );
  }
  if (operator === ":=") return operand;
  if (typeof whole === "number" && typeof operand === "number") {
    const sum = operator === "+=" ? whole + operand : whole - operand;
    if (Number.isSafeInteger(sum)) return sum;
  }
  if (whole instanceof SetValue) return (operator === "+=" ? union : minus)(whole, operand as SetValue, tick);
  return arithmetic(operator === "+=" ? "+" : "-", whole, operand);
}

/** Whether what an update did is still so in `whole`, after others of its kind. An amount can never be undone. */
export function stillHolds(whole: Value, { path, operator, operand }: PartialUpdate, tick: Tick): boolean {
  const part = path.reduce(partOf, whole);
  if (operator === ":=") return equal(part, operand);
  if (!(operand instanceof SetValue)) return true;
  return operator === "+=" ? isSubset(operand, part as SetValue, tick) : areDisjoint(part as SetValue, operand, tick);
}

/** Whether two updates of one location that were checked cannot be made together. */
export function partialsClash(a: PartialUpdate, b: PartialUpdate, tick: Tick): boolean {
  for (let index = 0; index < a.path.length && index < b.path.length; index++) {
    const x = a.path[index];
    const y = b.path[index];
    if (x instanceof Field || y instanceof Field ? x !== y : !equal(x, y)) return false;
  }
  if (a.path.length !== b.path.length) return true;
  if (a.operator === ":=" || b.operator === ":=") return a.operator !== b.operator || !equal(a.operand, b.operand);
  return (
    a.operator !== b.operator && a.operand instanceof SetValue && !areDisjoint(a.operand, b.operand as SetValue, tick)
  );
}

/** One value has either fields or items, so a field's id cannot be taken for a key. */
const keyOf = (step: PathStep): Value => (step instanceof Field ? step.id : step);

export class Patch {
  private kind: "none" | "value" | "number" | "members" | "parts" = "none";
  /** The new value, or the amount that is added. */
  private value: Value = undefined;
  private added: SetValue = EMPTY_SET;
  private removed: SetValue = EMPTY_SET;
  private parts: { readonly step: PathStep; readonly patch: Patch }[] | undefined = undefined;
  /** The parts by their steps, once there are many. */
  private index: ValueMap<Patch> | undefined = undefined;
  /** The rule that changed it last. */
  private span: Span | undefined = undefined;

  /** Adds an update that is made at the same time as the others. False if it clashes with one. */
  join(update: PartialUpdate, tick: Tick, from = 0): boolean {
    const { path, operator, operand } = update;
    if (from < path.length) return this.becomes("parts") && this.part(path[from]).join(update, tick, from + 1);
    if (operator === ":=") {
      if (this.kind !== "none") return this.kind === "value" && equal(this.value, operand);
      this.value = operand;
      return this.becomes("value");
    }
    if (!(operand instanceof SetValue)) return this.becomes("number") && this.count(update);
    const opposite = operator === "+=" ? this.removed : this.added;
    if (!this.becomes("members") || !areDisjoint(opposite, operand, tick)) return false;
    this.move(update, tick);
    return true;
  }

  /** Adds an update that is made after the others. */
  follow(update: PartialUpdate, span: Span, tick: Tick, from = 0): void {
    const { path, operator, operand } = update;
    this.span = span;
    if (this.kind === "value") this.value = applied(this.value, update, tick, from);
    else if (from < path.length) {
      this.kind = "parts";
      this.part(path[from]).follow(update, span, tick, from + 1);
    } else if (operator === ":=") {
      this.kind = "value";
      this.value = operand;
    } else if (operand instanceof SetValue) {
      this.kind = "members";
      if (operator === "+=") this.removed = minus(this.removed, operand, tick);
      else this.added = minus(this.added, operand, tick);
      this.move(update, tick);
    } else {
      this.kind = "number";
      this.count(update);
    }
  }

  applyTo(whole: Value, tick: Tick): Value {
    if (this.kind === "value") return this.value;
    if (this.kind === "number") return arithmetic("+", whole, this.value);
    if (this.kind === "members") return union(minus(whole as SetValue, this.removed, tick), this.added, tick);
    let result = whole;
    for (const { step, patch } of this.parts ?? [])
      result = withPart(result, step, patch.applyTo(partOf(whole, step), tick));
    return result;
  }

  /** Updates that, made at the same time, do what those that followed one another did. */
  forEach(visit: (update: PartialUpdate, span: Span) => void, path: readonly PathStep[] = []): void {
    const { kind, value, added, removed } = this;
    const give = (operator: Assigner, operand: Value): void => visit({ path, operator, operand }, this.span as Span);
    if (kind === "value") give(":=", value);
    else if (kind === "number" && order(value, 0) < 0) give("-=", arithmetic("-", 0, value));
    else if (kind === "number") give("+=", value);
    else if (kind === "parts") for (const { step, patch } of this.parts ?? []) patch.forEach(visit, [...path, step]);
    if (kind === "members" && (added.size > 0 || removed.size === 0)) give("+=", added);
    if (kind === "members" && removed.size > 0) give("-=", removed);
  }

  private becomes(kind: Patch["kind"]): boolean {
    if (this.kind === "none") this.kind = kind;
    return this.kind === kind;
  }

  private count({ operator, operand }: PartialUpdate): true {
    this.value = arithmetic(operator === "+=" ? "+" : "-", this.value ?? 0, operand);
    return true;
  }

  private move({ operator, operand }: PartialUpdate, tick: Tick): void {
    if (operator === "+=") this.added = union(this.added, operand as SetValue, tick);
    else this.removed = union(this.removed, operand as SetValue, tick);
  }

  private part(step: PathStep): Patch {
    const key = keyOf(step);
    this.parts ??= [];
    const known = this.index ? this.index.get(key) : this.parts.find((part) => equal(keyOf(part.step), key))?.patch;
    if (known) return known;
    const patch = new Patch();
    this.index?.set(key, patch);
    if (this.parts.push({ step, patch }) > 8 && !this.index) {
      this.index = new ValueMap();
      for (const part of this.parts) this.index.set(keyOf(part.step), part.patch);
    }
    return patch;
  }
}
