/** Sets and maps that are large enough for trees of three levels, against plain maps of numbers. */
import fc from "fast-check";
import { expect, test } from "vitest";
import { hashOf } from "../../kernel/algebra/hash.js";
import { mapOf } from "../../kernel/algebra/maps.js";
import { TreeSet, withMember } from "../../kernel/algebra/sets.js";
import { treeOf } from "../../kernel/algebra/sorted-tree.js";
import { Fraction, ListedSet, Tuple, compare, equal } from "../../kernel/algebra/values.js";
import { forAll } from "../reference/property.js";

const SPAN = 6000;
const upTo = (length) => Array.from({ length }, (_, index) => index);
const levelsOf = ({ children }) => (children ? 1 + levelsOf(children[0]) : 1);

const unevenly = (index) => (index >> 4) ** 3 * 1000 + (index >> 4) * 1000 + (index & 15) ** 2 - 10 ** 9;

/** Keys that ascend with their numbers. To compare two maps searches their trees, in the middle of another search. */
const KEYS = {
  numbers: (index) => index,
  "uneven numbers": (index) => (index % 50 === 7 ? new Fraction(2 * unevenly(index) + 1, 2) : unevenly(index)),
  tuples: (index) => new Tuple([index >> 3, index, index % 500 === 0 ? new Tuple([0, 0]) : 0]),
  maps: (index) => mapOf([new Tuple([0, 0]), new Tuple([0, 1])], [0, index]),
};
const ENTRIES = [undefined, undefined, 1, 2, new Tuple([1, new Tuple([2, 3])])];

const changes = fc.record({
  from: fc.nat(SPAN),
  stride: fc.constantFrom(1, -1, 7),
  length: fc.constantFrom(1, 40, 900, SPAN),
  entry: fc.constantFrom(...ENTRIES),
  /** Which earlier version it starts from. */
  back: fc.constantFrom(1, 1, 1, 2),
});

const SWEEP = { from: 20, stride: 1, length: SPAN - 20, entry: undefined, back: 1 };

const facts = ({ size, weight, depth }) => ({ size, weight, depth });

function check({ set, map, model }, keyOf) {
  const numbers = [...model.keys()].sort((a, b) => a - b);
  const keys = numbers.map(keyOf);
  const listed = new ListedSet(keys);
  const afresh = mapOf(
    keys,
    numbers.map((number) => model.get(number)),
  );
  for (const one of [set, map.keys()]) {
    expect(keys.filter((key, rank) => compare(one.at(rank), key) !== 0)).toEqual([]);
    expect([facts(one), hashOf(one), compare(one, listed)]).toEqual([facts(listed), hashOf(listed), 0]);
  }
  expect([facts(map), hashOf(map), compare(map, afresh)]).toEqual([facts(afresh), hashOf(afresh), 0]);
  const isWrong = (number) =>
    map.get(keyOf(number)) !== model.get(number) || set.has(keyOf(number)) !== model.has(number);
  expect(upTo(Math.floor(SPAN / 13)).filter((index) => isWrong(13 * index))).toEqual([]);
}

test.each(Object.keys(KEYS))("a set and a map of %s hold what was put, in every version", (kind) => {
  const keyOf = KEYS[kind];
  const examples = fc.tuple(fc.constantFrom(0, 200, 5000), fc.array(changes, { minLength: 4, maxLength: 6 }));
  const reaches = ["grew to three levels", "lost a level", "changed after a draw"];
  return forAll(examples, { runs: 8, reaches }, ([size, all], saw) => {
    const keys = upTo(size).map(keyOf);
    const first = mapOf(keys, Array(size).fill(1));
    const versions = [{ set: first.keys(), map: first, model: new Map(upTo(size).map((number) => [number, 1])) }];
    for (const { from, stride, length, entry, back } of [...all, SWEEP]) {
      const before = versions.at(-back) ?? versions[0];
      const model = new Map(before.model);
      let { set, map } = before;
      for (const number of upTo(length).map((index) => (from + SPAN + stride * index) % SPAN)) {
        const key = keyOf(number);
        if (number % 3 === 0) map.get(key);
        map = map.with(key, entry);
        set = withMember(set, key, entry !== undefined);
        if (entry === undefined) model.delete(number);
        else model.set(number, entry);
      }
      if (model.size > 0) {
        const rank = from % model.size;
        model.delete([...model.keys()].sort((a, b) => a - b)[rank]);
        set = withMember(set, set.at(rank), false);
        map = map.with(map.keyAt(rank), undefined);
        saw("changed after a draw");
      }
      const [was, is] = [before.map, map].map(({ root }) => levelsOf(root));
      saw(was < 3 && is === 3 && "grew to three levels", is < was && "lost a level");
      versions.push({ set, map, model });
    }
    for (const version of versions) check(version, keyOf);
    for (const { set } of versions.filter((version) => version.set.size > 1)) {
      // All have the size of the set, and the last has its members in other leaves.
      const member = set.at(set.size >> 1);
      const other = keyOf(SPAN + 1);
      const without = withMember(set, member, false);
      const rebuilt = new TreeSet(treeOf(set.members()));
      const same = [withMember(without, other, true), withMember(without, member, true), rebuilt];
      expect(same.map((one) => equal(withMember(withMember(set, other, true), other, false), one))).toEqual([
        false,
        true,
        true,
      ]);
    }
  });
});

test("the keys of a map can be changed as a set, and the map stays as it was", () => {
  const map = mapOf(upTo(300), upTo(300));
  let set = map.keys();
  for (const number of upTo(150)) set = withMember(withMember(set, 2 * number, false), 0 - number, true);
  const expected = [...upTo(150).map((number) => number - 149), ...upTo(150).map((number) => 2 * number + 1)];
  expect(set.members()).toEqual(expected);
  expect(hashOf(set)).toBe(hashOf(new TreeSet(treeOf(expected))));
  expect(map.members()).toEqual(upTo(600).map((index) => index >> 1));
});
