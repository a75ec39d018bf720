/** Hashes of values: 32-bit integers, equal for equal values, and the same on every machine. */
import { LIMITS } from "./limits.js";
import { type Compound, Element, Fraction, List, RangeSet, Tuple, type Value } from "./values.js";

/** Stirs `word` into `hash`. For a fixed `hash` it is a bijection in which every bit depends on all. */
export function mix(hash: number, word: number): number {
  let x = (Math.imul(hash, 0x9e3779b1) + word) | 0;
  x = Math.imul(x ^ (x >>> 16), 0x21f0aaad);
  x = Math.imul(x ^ (x >>> 15), 0x735a2d97);
  return x ^ (x >>> 15);
}

export function hashOf(value: Value): number {
  if (typeof value === "number") return mix((value / 2 ** 32) | 0, value | 0);
  if (value instanceof Element) return mix(0x5bd1, value.code);
  if (typeof value === "string") return hashOfText(value);
  if (typeof value === "bigint") return mix(0x3c6e, Number(value % 2147483647n));
  if (typeof value !== "object") return value === undefined ? 0x1f83 : value ? 0x6a09 : 0x510e;
  if (value instanceof Fraction) return mix(hashOf(value.numerator), hashOf(value.denominator));
  return (value.hash ??= hashOfItems(value));
}

function hashOfText(text: string): number {
  let hash = text.length;
  for (let index = 0; index < text.length; index++) hash = Math.imul(hash ^ text.charCodeAt(index), 0x01000193);
  return mix(0x7137, hash);
}

function hashOfItems(value: Compound): number {
  if (value instanceof RangeSet && value.size > LIMITS.items) return mix(hashOf(value.from), hashOf(value.to));
  let hash = value instanceof Tuple ? 1 : value instanceof List ? 2 : 3;
  for (const item of value.members()) hash = mix(hash, hashOf(item));
  return hash >> 1;
}
