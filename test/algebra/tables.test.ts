/** Value maps, their ranks, tables and snapshots, against plain maps keyed by text. */
import fc from "fast-check";
import { expect, test } from "vitest";
import { KeyTree, WindowRanks } from "../../kernel/algebra/ranks.js";
import { State } from "../../kernel/algebra/state.js";
import { ValueMap } from "../../kernel/algebra/value-map.js";
import { Element, Tuple } from "../../kernel/algebra/values.js";
import { factOf, fromProduct, stateOf } from "../reference/product.js";
import { forAll } from "../reference/property.js";
import { EMPTY, fire, read, textOf } from "../reference/states.js";
import { locationKey } from "../reference/updates.js";
import { compare, imported, key, named, number, same, set, tuple } from "../reference/values.js";
import { toProduct, values } from "./arbitraries.js";

const upTo = (length) => Array.from({ length }, (_, index) => index);
const keysOf = (range) => range.members().map((member) => key(fromProduct(member)));

/** Runs of keys, which make a map's window grow, move, change its kind and shrink. */
const bursts = fc
  .record({
    kind: fc.constantFrom(
      number,
      number,
      (index) => imported(Math.abs(index) + 1),
      (index) => tuple([number(index), true]),
    ),
    from: fc.oneof(fc.integer({ min: -40, max: 300 }), fc.constantFrom(0, 5000, 2 ** 30 - 20, 20 - 2 ** 30)),
    stride: fc.constantFrom(1, 1, -1, 3, 40),
    length: fc.oneof(fc.nat(12), fc.nat(300)),
  })
  .map(({ kind, from, stride, length }) => upTo(length).map((index) => kind(from + stride * index)));

const mapActions = fc.record({
  keys: fc.oneof(bursts, bursts, fc.array(values, { maxLength: 4 })),
  action: fc.constantFrom("set", "set", "delete", "thin", "copy"),
});

test.each(["entries", "members"])("a value map of %s is a map, with its keys in order", (kind) => {
  const reaches = ["integers", "elements", "hashed", WindowRanks, KeyTree];
  return forAll(fc.array(mapActions, { minLength: 3, maxLength: 10 }), { runs: 40, reaches }, (actions, saw) => {
    let map = kind === "members" ? ValueMap.ofMembers() : new ValueMap();
    let model = new Map();
    const left = [];
    const put = (one, entry) => {
      const old = map.set(toProduct(one, entry === undefined), entry);
      if (old !== model.get(key(one))?.entry) expect(old, key(one)).toBe(model.get(key(one))?.entry);
      if (entry === undefined) model.delete(key(one));
      else model.set(key(one), { one, entry });
    };
    const check = (checked, expected) => {
      const ordered = [...expected.values()].sort((a, b) => compare(a.one, b.one));
      const keys = ordered.map(({ one }) => key(one));
      expect(checked.size).toBe(keys.length);
      // `at` comes first, since it needs its ranks only while the members are not listed.
      expect(keys.map((_, index) => key(fromProduct(checked.at(index)))).join()).toBe(keys.join());
      for (const count of [1, 20]) {
        expect(checked.leading(count).map((one) => key(fromProduct(one)))).toEqual(keys.slice(0, count));
      }
      expect(keysOf(checked.copy()).join()).toBe(keys.join());
      expect(ordered.filter(({ one, entry }) => checked.get(toProduct(one)) !== entry)).toEqual([]);
    };
    for (const [round, { keys, action }] of actions.entries()) {
      const entry = kind === "members" || round;
      if (action === "copy") {
        left.push([map, model]);
        map = map.copy();
        model = new Map(model);
      }
      if (action === "thin") [...model.values()].forEach(({ one }, index) => index % 97 !== 96 && put(one, undefined));
      else for (const one of keys) put(one, action === "delete" ? undefined : entry);
      check(map, model);
      saw(map.integers && "integers", map.elements && "elements", map.hashed && "hashed", map.ranks?.constructor);
    }
    for (const [earlier, expected] of left) check(earlier, expected);
  });
});

test("a map that is listed between changes keeps its order, and each listing stays as it was", () => {
  const flips = fc.array(fc.array(fc.nat(59), { maxLength: 40, size: "max" }), { minLength: 2, maxLength: 8 });
  const pool = fc.uniqueArray(values, { minLength: 60, maxLength: 60, selector: key });
  return forAll(fc.tuple(pool, flips), { runs: 40, reaches: ["mended", "sorted afresh"] }, ([all, rounds], saw) => {
    const map = new ValueMap();
    const present = new Set(all.slice(0, 30));
    for (const one of present) map.set(toProduct(one), true);
    const listings = [[], ...rounds].map((round, turn) => {
      for (const [at, one] of round.map((index) => all[index]).entries()) {
        if (!present.delete(one)) present.add(one);
        map.set(toProduct(one, at % 2 === 0), present.has(one) || undefined);
      }
      saw(turn > 0 && round.length > 0 && (map.listing ? "mended" : "sorted afresh"));
      const expected = [...present].map((one) => [one]).sort(([a], [b]) => compare(a, b));
      return [map.members(), expected.map(([one]) => key(one))];
    });
    for (const [members, keys] of listings) expect(members.map((one) => key(fromProduct(one)))).toEqual(keys);
  });
});

test("an element that is imported again is listed with its new label", () => {
  const map = new ValueMap();
  for (const index of upTo(20)) map.set(`text ${index}`, true);
  map.set(Element.imported(1, "Old"), true);
  map.members();
  map.set(Element.imported(1, "Old"), undefined);
  map.set(Element.imported(1, "New"), true);
  expect(map.members().at(-1).label).toBe("New");
});

test("the first keys of a large map, and its order after a change, take no full sort", () => {
  const SIZE = 20_000;
  let looks = 0;
  const get = (items, at) => {
    if (at === "2") looks++;
    return items[at];
  };
  const spied = (index) => new Tuple(new Proxy([0, 0, index], { get }));
  const comparisons = (work) => {
    looks = 0;
    work();
    return looks / 2;
  };
  const map = new ValueMap();
  for (const index of upTo(SIZE)) map.set(spied((7919 * index) % SIZE), true);
  expect(comparisons(() => map.leading(20))).toBeLessThan(2 * SIZE);
  expect(comparisons(() => map.members())).toBeGreaterThan(5 * SIZE);
  map.set(spied(SIZE / 2), undefined);
  map.set(spied(SIZE), true);
  expect(comparisons(() => map.members())).toBeLessThan(100);
});

test("both kinds of ranks find the k-th key of a changing set", () => {
  const SIZE = 5000;
  const flips = fc.array(fc.tuple(fc.nat(SIZE - 1), fc.nat(SIZE), fc.boolean()), { minLength: 4, maxLength: 8 });
  return forAll(fc.tuple(fc.nat(SIZE), flips), { runs: 15 }, ([filled, stretches]) => {
    const present = upTo(SIZE).map((place) => (place < filled ? true : undefined));
    const window = new WindowRanks(SIZE, (place) => present[place]);
    const tree = new KeyTree(upTo(filled));
    for (const [from, length, adds] of stretches) {
      for (const place of upTo(length).map((index) => (from + index) % SIZE)) {
        if (adds === (present[place] === true)) continue;
        present[place] = adds || undefined;
        window.change(place, adds ? 1 : -1);
        tree.change(place, adds ? 1 : -1);
      }
      const keys = upTo(SIZE).filter((place) => present[place]);
      expect(keys.filter((place, rank) => window.placeAt(rank) !== place || tree.keyAt(rank) !== place)).toEqual([]);
    }
  });
});

const SYMBOLS = [0, 1, 2, 3].flatMap((arity) =>
  [false, true].map((relation) => ({ name: `${relation ? "r" : "f"}${arity}`, arity, relation })),
);
const MODEL = { functions: Object.fromEntries(SYMBOLS.map((symbol) => [symbol.name, symbol])) };
const few = fc.constantFrom(
  number(0),
  number(1),
  undefined,
  false,
  named("a"),
  imported(1),
  set([number(0), number(1)]),
);
const updates = fc
  .tuple(fc.constantFrom(...SYMBOLS), fc.tuple(few, few, few), few, fc.boolean())
  .map(([{ name, arity, relation }, args, value, truth]) => ({
    name,
    args: args.slice(0, arity),
    value: relation ? truth : value,
  }));

test("tables hold what was put, and a snapshot what they held", () => {
  const actions = fc.array(fc.record({ update: updates, next: fc.nat(15) }), { maxLength: 60, size: "max" });
  return forAll(actions, { runs: 60, reaches: ["load", "a column"] }, (all, saw) => {
    const state = new State();
    for (const { name, arity, relation } of SYMBOLS) state.declare(name, arity, relation);
    let model = EMPTY;
    const saved = [[state.save(), model]];
    for (const [index, { update, next }] of all.entries()) {
      const { table, first, rest } = state
        .table(update.name)
        .at(update.args.map((arg) => toProduct(arg, index % 2 === 0)));
      expect(key(fromProduct(table.put(first, rest, toProduct(update.value))))).toBe(key(read(MODEL, model, update)));
      model = fire(MODEL, model, [update]);

      const [snapshot, earlier] = saved[index % saved.length];
      if (next === 0) saved.push([state.save(), model]);
      if (next === 1) {
        state.load(snapshot);
        model = earlier;
        saw("load");
      }
      if (next === 2) {
        const locations = [...earlier.facts.values(), ...model.facts.values()];
        const changed = locations.filter((one) => !same(read(MODEL, earlier, one), read(MODEL, model, one)));
        const found = state.changesSince(snapshot).map((change) => locationKey(factOf(change)));
        expect(found.sort()).toEqual([...new Set(changed.map(locationKey))].sort());
      }
      const facts = [...model.facts.values()];
      if (table.arity === 2) {
        const line = (at) => facts.filter(({ name, args }) => name === table.name && same(args[at], update.args[at]));
        const others = (at) => set(line(at).map(({ args }) => args[1 - at])).items.map(key);
        expect([keysOf(table.row(first)), keysOf(table.column(rest))]).toEqual([others(0), others(1)]);
        saw(others(1).length > 1 && "a column");
      }
      expect(textOf(stateOf(state).facts.values())).toBe(textOf(facts));
      expect(state.tally.locations).toBe(facts.filter(({ args }) => args.length > 0).length);
    }
  });
});
