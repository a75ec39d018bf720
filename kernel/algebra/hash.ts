/** Hashes of values: 32-bit integers, equal for equal values, and the same on every machine. */
import { TreeMap } from "./maps.js";
import { TreeSet } from "./sets.js";
import type { TreeNode } from "./sorted-tree.js";
import {
  Compound,
  DescribedSet,
  Element,
  Fraction,
  type Integer,
  List,
  MapValue,
  RecordValue,
  SetValue,
  Tuple,
  type Value,
} from "./values.js";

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
  if (typeof value === "bigint") return hashOfPart(value);
  if (value === undefined) return 0x1f83;
  if (typeof value === "boolean") return value ? 0x6a09 : 0x510e;
  if (value instanceof Fraction) return mix(hashOfPart(value.top), hashOfPart(value.bottom));
  return (value.hash ??= hashOfItems(value));
}

/** Of a large integer, or of either part of a fraction. */
function hashOfPart(part: Integer): number {
  return mix(0x3c6e, typeof part === "number" ? part % 2147483647 : Number(part % 2147483647n));
}

function hashOfText(text: string): number {
  let hash = text.length;
  for (let index = 0; index < text.length; index++) hash = Math.imul(hash ^ text.charCodeAt(index), 0x01000193);
  return mix(0x7137, hash);
}

/** Sets and maps add up the hashes of their entries, so that a tree has to hash only the nodes that are new. */
function hashOfItems(value: Compound): number {
  if (value instanceof TreeSet) return mix(3, hashOfKeys(value.root)) >> 1;
  if (value instanceof TreeMap) return mix(4, hashOfEntries(value.root)) >> 1;
  if (value instanceof DescribedSet && value.isHuge) return hashOf(value.size) >> 1;
  const members = value.members();
  if (value instanceof SetValue) return mix(3, sumOfHashes(members, undefined)) >> 1;
  let hash = value instanceof Tuple ? 1 : 2;
  if (value instanceof RecordValue) hash = hashOfText(value.shape.fields[0]?.name ?? "");
  for (let index = 0; index < members.length; index++) hash = mix(hash, hashOf(members[index]));
  return hash >> 1;
}

function hashOfKeys(node: TreeNode): number {
  const { keys, children } = node;
  node.keyHash ??= children?.reduce((sum, child) => (sum + hashOfKeys(child)) | 0, 0) ?? sumOfHashes(keys, undefined);
  return node.keyHash;
}

function hashOfEntries(node: TreeNode): number {
  const { keys, values, children } = node;
  node.entryHash ??= children?.reduce((sum, child) => (sum + hashOfEntries(child)) | 0, 0) ?? sumOfHashes(keys, values);
  return node.entryHash;
}

function sumOfHashes(keys: readonly Value[], values: readonly Value[] | undefined): number {
  let sum = 0;
  for (let index = 0; index < keys.length; index++)
    sum = (sum + mix(hashOf(keys[index]), values ? hashOf(values[index]) : 0)) | 0;
  return sum;
}

/** The hash that random answers are drawn by. Seeded runs depend on it, so unlike `hashOf` it must never change. */
export function seedOf(value: Value): number {
  if (!(value instanceof Compound)) return hashOf(value);
  if (value instanceof DescribedSet && value.isHuge)
    return value.description.args.map(seedOf).reduce((a, b) => mix(a, b));
  const kind = [Tuple, List, SetValue, RecordValue, MapValue].findIndex((type) => value instanceof type);
  return value.members().reduce<number>((hash, item) => mix(hash, seedOf(item)), kind + 1) >> 1;
}
