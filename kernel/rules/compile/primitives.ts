/**
 * The open-coded common cases of arithmetic and of reading a table. Each falls back on the general function; while a
 * fallback is never reached, V8 compiles the rest to machine integers and array loads.
 */
import type { Field } from "../../algebra/fields.js";
import type { ArithmeticOperator } from "../../algebra/numbers.js";
import { KINDS } from "../../algebra/values.js";
import type { Atom } from "./atom.js";

const SAFE = Number.MAX_SAFE_INTEGER;

export function numbers(...atoms: Atom[]): string {
  const unknown = atoms.filter((atom) => !/^\(-?\d+\)$/.test(atom));
  return unknown.map((atom) => `typeof ${atom} === "number"`).join(" && ") || "true";
}

/** A test of a value's kind. At a place that sees one class, V8 folds it into the check of the next access. */
export const isKind = (atom: Atom, kind: keyof typeof KINDS): string => `${atom}?.kind === ${KINDS[kind]}`;

/** An expression for `a operator b`. It uses the scratch variable `i`. */
export function arithmeticCode(operator: ArithmeticOperator, a: Atom, b: Atom, general: string): string {
  const both = numbers(a, b);
  switch (operator) {
    case "+":
    case "-":
    case "*":
      // Adding 0 turns -0 into 0. The first test costs nothing in machine integers, while the second needs floating point.
      return `${both} && (((i = ${a} ${operator} ${b}${operator === "*" ? " + 0" : ""}) | 0) === i || (i <= ${SAFE} && i >= -${SAFE})) ? i : ${general}`;
    case "mod":
      if (isPowerOfTwo(b)) return `${both} ? ${a} & (${b} - 1) : ${general}`;
      return `${both} && ${b} > 0 ? (${a} >= 0 ? (${a} < ${b} ? ${a} : ${a} % ${b}) : ${b} - 1 - (-1 - ${a}) % ${b}) : ${general}`;
    case "div":
      return `${both} && ${b} > 0 && ${a} >= 0 ? ((${a} | 0) === ${a} ? (${a} / ${b}) | 0 : (${a} - ${a} % ${b}) / ${b}) : ${general}`;
    default:
      return general;
  }
}

export function orderCode(operator: "<" | "<=" | ">" | ">=", a: Atom, b: Atom, at: Atom): string {
  return `(${numbers(a, b)} ? ${a} ${operator} ${b} : rt.compare("${operator}", ${a}, ${b}, ${at}) ${operator} 0)`;
}

/** The built-ins that have an open-coded case. */
export function builtinCode(name: string, args: readonly Atom[], general: string): string {
  const [a, b] = args;
  if (name === "size")
    return `${isKind(a, "list")} || ${isKind(a, "set")} || ${isKind(a, "map")} ? ${a}.size : ${general}`;
  if (name === "abs") return `${numbers(a)} ? (${a} < 0 ? -${a} : ${a}) : ${general}`;
  if ((name !== "min" && name !== "max") || args.length !== 2) return general;
  return `${numbers(a, b)} ? (${a} ${name === "min" ? "<" : ">"} ${b} ? ${a} : ${b}) : ${general}`;
}

export function fieldCode(record: Atom, { id }: Field): string {
  const isThere = `${id} < (r = ${record}.shape.places).length && (i = r[${id}]) >= 0`;
  return `${isKind(record, "record")} && ${isThere} ? ${record}.items[i] : undefined`;
}

export function itemCode(collection: Atom, key: Atom, general: string): string {
  const isInList = `${isKind(collection, "list")} && ${numbers(key)} && (r = ${collection}.at(${key})) !== undefined`;
  return `${isKind(collection, "map")} ? ${collection}.get(${key}) : ${isInList} ? r : ${general}`;
}

/** An expression for `r.get(key)`, where `r` is a `ValueMap`. */
export function lookUpCode(key: Atom, inside = "r.window[i]"): string {
  return windowCode(key, inside, `r.hashed === 0 ? undefined : r.get(${key})`);
}

/** An expression for `r.has(key)`, where `r` holds the members of a universe. */
export function memberCode(key: Atom): string {
  return windowCode(key, "(r.flags[i >> 5] & (1 << i)) !== 0", `r.hashed !== 0 && r.has(${key})`);
}

/**
 * An expression that is `inside` if the key has the place `i` in the window of `r`. Of all values, only an element has
 * a `code`. Each kind of key gets a copy of the rest, since V8 keeps the outcome of a joint test in a register.
 */
export function windowCode(key: Atom, inside: string, outside: string): string {
  const at = (code: string, length: string): string =>
    `(i = ${code} - r.low) >= 0 && i < r.${length} ? ${inside} : (${outside})`;
  const test = numbers(key);
  return `(${test === "true" ? at(key, "integers") : `${test} ? ${at(key, "integers")} : ${at(`${key}?.code`, "elements")}`})`;
}

function isPowerOfTwo(atom: Atom): boolean {
  const value = Number(/^\((\d{1,9})\)$/.exec(atom)?.[1]);
  return value > 0 && (value & (value - 1)) === 0;
}
