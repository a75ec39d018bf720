/** Short and long lists that are made of one another by the built-ins, against arrays that are copied each time. */
import fc from "fast-check";
import { expect, test } from "vitest";
import { BUILTINS } from "../../kernel/algebra/built-ins.js";
import { hashOf } from "../../kernel/algebra/hash.js";
import { LONG, TreeList } from "../../kernel/algebra/lists.js";
import { itemOf } from "../../kernel/algebra/sequences.js";
import { List, Tuple, compare, equal } from "../../kernel/algebra/values.js";
import { load } from "../reference/product.js";
import { forAll } from "../reference/property.js";

const call = (name, ...args) => BUILTINS[name].apply(() => undefined, ...args);
const PAIR = new Tuple([0, 0]);
const ITEMS = [undefined, 1, 2, "a", PAIR, new Tuple([PAIR, 1])];

/** Each gives the list and the array after it. `at` is a place, unless they are empty. */
const CHANGES = {
  append: (list, items, item) => [call("append", list, item), [...items, item]],
  push: (list, items, item) => [call("concat", List.of([item, 1]), list), [item, 1, ...items]],
  tail: (list, items) => [call("tail", list), items.slice(1)],
  pop: (list, items) => [call("slice", list, 0, items.length - 1), items.slice(0, -1)],
  queue: (list, items, item) => [call("append", call("tail", list), item), [...items.slice(1), item]],
  put: (list, items, item, at) => [call("put", list, at, item), items.with(at, item)],
  slice: (list, items, _, at) => [call("slice", list, at % 5, at + 9), items.slice(at % 5, at + 9)],
  remove: (list, items, _, at) => [call("removeAt", list, at), items.toSpliced(at, 1)],
  insert: (list, items, item, at) => [call("insertAt", list, at + 1, item), items.toSpliced(at + 1, 0, item)],
  insertFirst: (list, items, item) => [call("insertAt", list, 0, item), [item, ...items]],
  join: (list, items, item) => [call("concat", list, List.of([item, 2])), [...items, item, 2]],
};

const bursts = fc.record({
  change: fc.constantFrom(...Object.keys(CHANGES), "put", "queue"),
  times: fc.constantFrom(1, 1, 3, 40, LONG + 200),
  item: fc.constantFrom(...ITEMS),
  place: fc.oneof(fc.nat(3 * LONG), fc.constantFrom(0, -1)),
  /** Which earlier version it starts from. */
  back: fc.constantFrom(1, 1, 1, 2, 3),
});

const facts = (list) => [list.size, list.weight, list.depth, hashOf(list)];

test("lists hold what was put, in every version and whatever they share", () => {
  const examples = fc.tuple(fc.constantFrom(0, 5, LONG, LONG + 90), fc.array(bursts, { minLength: 6 }));
  const reaches = ["a tree", "a queue that is an array again", "two trees that start alike"];
  return forAll(examples, { runs: 60, reaches }, ([size, all], saw) => {
    const first = Array.from({ length: size }, (_, index) => (index % 100 === 9 ? undefined : index));
    const versions = [[List.of(first.slice()), first]];
    for (const { change, times, item, place, back } of all) {
      let [list, items] = versions.at(-back) ?? versions[0];
      const wasTree = list instanceof TreeList;
      for (let turn = 0; turn < times; turn++) {
        const at = (place + 7 * turn + items.length) % items.length;
        [list, items] = CHANGES[items.length === 0 ? "append" : change](list, items, item, at);
        for (const index of [at || 0, -1, items.length]) if (itemOf(list, index) !== items[index]) expect.fail(change);
      }
      const isTree = list instanceof TreeList;
      saw(isTree && "a tree", wasTree && !isTree && change === "queue" && "a queue that is an array again");
      versions.push([list, items]);
    }
    for (const [index, [list, items]] of versions.entries()) {
      const afresh = List.of(items.slice());
      const [other, others] = versions.at(index - 1);
      saw(list.sharedWith(other) > 0 && "two trees that start alike");
      expect(Math.sign(compare(list, other))).toBe(Math.sign(compare(afresh, List.of(others.slice()))));
      expect(list.members().findIndex((item, at) => item !== items[at])).toBe(-1);
      expect([facts(list), equal(list, afresh)]).toEqual([facts(afresh), true]);
      expect(ITEMS.map((item) => list.has(item))).toEqual(ITEMS.map((item) => items.includes(item)));
    }
  });
});

test("a long list serves a run as a memory and a stack, and its earlier stages stay", async () => {
  const product = await load(`
    vocabulary function memory = [0 | i in {1..${2 * LONG}}], stack = [i | i in {1..${2 * LONG}}] , n = 0 endvocabulary
    program
      memory[(7 * n) mod ${2 * LONG}] += n
      stack := if n mod 3 = 0 then tail(stack) else concat([n], stack) endif
      n += 1
    endprogram
    %step 3000`);
  for (const stage of [3000, 1200]) {
    await product.run(`%goto ${stage}`);
    const memory = Array(2 * LONG).fill(0);
    const stack = memory.map((_, index) => index + 1);
    for (let n = 0; n < stage; n++) {
      memory[(7 * n) % (2 * LONG)] += n;
      if (n % 3 === 0) stack.shift();
      else stack.unshift(n);
    }
    const { state } = product.workspace;
    expect(["memory", "stack"].map((name) => state.table(name).value.members())).toEqual([memory, stack]);
  }
});

test("texts that are read by turns are each counted in characters", async () => {
  const product = await load(`vocabulary function texts = ["a𝒜c", "abcd", "𝒜𝒜", "a𝒜c"] endvocabulary`);
  expect(product.session.evaluate("[(size(t), t[1], slice(t, 1, 3)) | t in texts]").text).toBe(
    '[(3, "𝒜", "𝒜c"), (4, "b", "bc"), (2, "𝒜", "𝒜"), (3, "𝒜", "𝒜c")]',
  );
});
