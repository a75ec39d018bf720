/** Values in the reference's form, and the way to the product's. */
import fc from "fast-check";
import { Field, Shape } from "../../kernel/algebra/fields.js";
import { appended } from "../../kernel/algebra/lists.js";
import { mapOfPairs } from "../../kernel/algebra/maps.js";
import { tail } from "../../kernel/algebra/sequences.js";
import {
  Element,
  Fraction,
  List,
  ListedSet,
  RangeSet,
  RecordValue,
  Tuple,
  integer,
} from "../../kernel/algebra/values.js";
import { EDGES } from "../reference/generate-literals.js";
import { imported, list, map, named, number, range, record, set, tuple } from "../reference/values.js";

export const NAMES = ["a", "b", "c"];
const ELEMENTS = NAMES.map((name, position) => Element.named(position, name));

const small = fc.bigInt(-3n, 3n);
const edge = fc
  .tuple(fc.constantFrom(...EDGES), fc.constantFrom(1n, -1n), small)
  .map(([at, sign, by]) => at * sign + by);
const whole = fc.oneof(small, edge, fc.bigInt(-(2n ** 53n), 2n ** 53n));

export const numbers = fc.oneof(
  { weight: 4, arbitrary: whole.map((p) => number(p)) },
  fc.tuple(whole, fc.oneof(fc.bigInt(1n, 12n), edge)).map(([p, q]) => number(p, q)),
);

const texts = fc.string({
  maxLength: 3,
  unit: fc.constantFrom("a", "1", '"', "\\", "\n", "\0", "é", "\u0301", "𝒜", "#", "”", "\u2028", "\ud800"),
});

export const { value: values } = fc.letrec((tie) => {
  const items = (minLength) => fc.array(tie("value"), { minLength, maxLength: 3 });
  const pairs = (first, minLength) => fc.array(fc.tuple(first, tie("value")), { minLength, maxLength: 3 });
  return {
    value: fc.oneof(
      { maxDepth: 2 },
      fc.oneof(
        small.map((p) => number(p)),
        numbers,
        fc.constantFrom(undefined, false, true, ...NAMES.map(named), imported(1), imported(2)),
        texts,
      ),
      fc.oneof(
        items(2).map(tuple),
        items(0).map(list),
        items(0).map(set),
        pairs(fc.constantFrom("a", "b", "é"), 1).map(record),
        pairs(tie("value"), 0).map(map),
        fc.tuple(fc.oneof(small, edge), small).map(([from, more]) => range(number(from), number(from + more))),
      ),
    ),
  };
});

/** With `another`, it takes the other representation where there is one: a range, or a window on a longer list. */
export function toProduct(value, another = false) {
  if (typeof value !== "object") return value;
  if (value.kind === "number")
    return value.q === 1n ? integer(value.p) : new Fraction(integer(value.p), integer(value.q));
  if (value.kind === "named") return ELEMENTS[NAMES.indexOf(value.name)];
  if (value.kind === "imported") return Element.imported(value.index, value.label);
  const items = value.items.map((item) => toProduct(item, another));
  if (value.kind === "map") return mapOfPairs(another ? items.toReversed() : items);
  if (value.kind === "record") {
    const shape = Shape.of(items.map((pair) => Field.named(pair.items[0])));
    return new RecordValue(
      shape,
      items.map((pair) => pair.items[1]),
    );
  }
  if (value.kind === "tuple") return new Tuple(items);
  if (value.kind === "list") return another ? tail(items.reduce(appended, List.of([List.of([0])]))) : List.of(items);
  const isRange =
    items.length > 0 && value.items.every((item, at, [first]) => item?.q === 1n && item.p === first.p + BigInt(at));
  return another && isRange ? new RangeSet(items[0], items.at(-1)) : ListedSet.of(items.reverse());
}
