/** The operations on lists and texts. Each is total. A text counts in characters, not in UTF-16 units. */
import { LIMITS, overLimit } from "./limits.js";
import { appended, joined, sublist, withItem } from "./lists.js";
import { List, MapValue, Tuple, type Value, equal, isInteger } from "./values.js";

const WIDE = /[\u{10000}-\u{10ffff}]/gu;

/** The text that was last counted, since a model mostly goes through one text character by character. */
const last = { text: "", length: 0, characters: undefined as string[] | undefined };

export function lengthOf(text: string): number {
  if (text !== last.text) {
    last.length = text.length - (text.match(WIDE)?.length ?? 0);
    last.text = text;
    last.characters = undefined;
  }
  return last.length;
}

function charactersOf(text: string): string | readonly string[] {
  return lengthOf(text) === text.length ? text : (last.characters ??= Array.from(text));
}

export function boundedText(value: string): string {
  if (value.length > LIMITS.characters) throw overLimit("A text can have at most # characters", LIMITS.characters);
  return value;
}

/** The same text, as the one copy that V8 keeps of a property's name. It tells two such apart by their addresses. */
export const interned = (text: string): string => Object.keys({ [text]: true })[0];

export function concat(a: Value, b: Value): Value {
  if (typeof a === "string" && typeof b === "string") {
    // `+` leaves a pair of pointers, which is quick to make and slow to compare. A short text is worth copying,
    // and V8 copies a very short one by itself.
    const length = a.length + b.length;
    return length > 12 && length <= 256 ? [a, b].join("") : boundedText(a + b);
  }
  return a instanceof List && b instanceof List ? joined(a, b) : undefined;
}

export function tail(list: Value): Value {
  return list instanceof List && list.size > 0 ? sublist(list, 1, list.size) : undefined;
}

export function nth(sequence: Value, index: Value): Value {
  if (typeof index !== "number") return undefined;
  if (sequence instanceof Tuple) return index >= 0 && index < sequence.items.length ? sequence.items[index] : undefined;
  return sequence instanceof List ? sequence.at(index) : undefined;
}

/** `collection[key]`. */
export function itemOf(collection: Value, key: Value): Value {
  if (collection instanceof List) return typeof key === "number" ? collection.at(key) : undefined;
  if (collection instanceof MapValue) return collection.get(key);
  if (typeof collection !== "string") return nth(collection, key);
  return typeof key === "number" ? charactersOf(collection)[key] : undefined;
}

const isPlaceIn = (list: List, index: Value, spare = 0): index is number =>
  typeof index === "number" && index >= 0 && index < list.size + spare;

export function put(collection: Value, key: Value, value: Value): Value {
  if (collection instanceof MapValue) return collection.with(key, value);
  return collection instanceof List && isPlaceIn(collection, key) ? withItem(collection, key, value) : undefined;
}

export function slice(sequence: Value, from: Value, to: Value): Value {
  if (!isInteger(from) || !isInteger(to)) return undefined;
  const start = Math.max(0, Number(from));
  const end = Math.max(0, Number(to));
  if (sequence instanceof List) {
    const stop = Math.min(end, sequence.size);
    return sublist(sequence, Math.min(start, stop), stop);
  }
  if (typeof sequence !== "string") return undefined;
  const part = charactersOf(sequence).slice(start, end);
  return typeof part === "string" ? part : part.join("");
}

export function reverse(sequence: Value): Value {
  if (typeof sequence === "string") return Array.from(sequence).toReversed().join("");
  return sequence instanceof List ? List.of(sequence.members().toReversed()) : undefined;
}

export function indexOf(list: Value, item: Value): Value {
  const index = list instanceof List ? list.members().findIndex((other) => equal(other, item)) : -1;
  return index < 0 ? undefined : index;
}

export function removeAt(list: Value, index: Value): Value {
  if (!(list instanceof List && isPlaceIn(list, index))) return undefined;
  if (index === 0) return tail(list);
  return index === list.size - 1 ? sublist(list, 0, index) : List.of(list.members().toSpliced(index, 1));
}

export function insertAt(list: Value, index: Value, item: Value): Value {
  if (!(list instanceof List && isPlaceIn(list, index, 1))) return undefined;
  if (index === 0) return joined(List.of([item]), list);
  return index === list.size ? appended(list, item) : List.of(list.members().toSpliced(index, 0, item));
}
