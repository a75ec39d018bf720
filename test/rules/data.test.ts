/** Records, maps, patterns and the built-in functions of collections, at their edges. */
import { describe, expect, test } from "vitest";
import { started } from "../session/support.js";

const VOCABULARY = `vocabulary
  element ack, data
  relation Edge/2 = {(1, 2), (2, 2)}
  function net = {(ack, 1), (data, 2), (ack, 3, 4), {kind: ack}, {kind: data, n: undef}, 7}, got
endvocabulary`;

test.each([
  ["{b: 1, a: undef}", "{a: undef, b: 1}"],
  ["{a: undef} = {b: undef}", "false"],
  ["({...{a: 1}, b: 2, a: 3}, {...7, a: 1})", "({a: 3, b: 2}, undef)"],
  ['({a: 1}.b, (3).a, {a: 1}["a"], size({a: 1}))', "(undef, undef, undef, undef)"],
  ["{2 -> 1, 1 -> undef, 4/2 -> 1}", "{2 -> 1}"],
  ["({->} = {}, size({1 -> 2, 3 -> 4}), keys({->}), sum({->}))", "(false, 2, {}, undef)"],
  [
    "{{1 -> 2}, {a: 2}, {a: 1, b: 1}, {a: 1}, {1}, [1], (1, 1), ack}",
    "{ack, (1, 1), [1], {1}, {a: 1}, {a: 1, b: 1}, {a: 2}, {1 -> 2}}",
  ],
  ['([5, 6][2], [5, 6][-1], [5, 6][1/2], "𝒜b"[1], {5}[0])', '(undef, undef, undef, "b", undef)'],
  ["(-{a: [2]}.a[0] ^ 2, {1 -> {b: 3}}[1].b)", "(-4, 3)"],
  ["{v in [3, 1, 3] satisfying v > 0}", "{1, 3}"],
  ["[(the v in [3, 1, 3]) v > 1, (the v in {1, 3}) v > 0, (the v in {}) true]", "[3, undef, undef]"],
  ["(case 1 when 2 then 3 endcase, let x = 1, y = x + 1 in x + y endlet)", "(undef, 3)"],
  ["{1} ∪ {2} ∩ {3} ∖ {4}", "{1}"],
  ["(Edge, size(Edge))", "({(1, 2), (2, 2)}, 2)"],
  ["(powerset({}), product({1}, {}), maps({1}, {}), maps({}, {}))", "({{}}, {}, {}, {{->}})"],
  ["maps({1}, {undef, 2})", "{{1 -> 2}}"],
  ["(powerset({1, 2}), powerset([1]))", "({{}, {1}, {1, 2}, {2}}, undef)"],
  ["({1 -> 0} in maps({1, 2}, {0}), (1, 2, 3) in product({1}, {2}), [1] in powerset({1}))", "(false, false, false)"],
  ["(put([1], 1, 2), put([1], 0, undef), put({1 -> 2}, 1, undef), put((1, 2), 0, 3))", "(undef, [undef], {->}, undef)"],
  [
    "(flatten([]), flatten({}), flatten([{2}, {1}]), flatten({[1]}), flatten([[1], {1}]))",
    "([], {}, {1, 2}, undef, undef)",
  ],
  ['(slice([1, 2, 3], -5, 2), slice([1, 2], 2, 1), slice("𝒜bc", 1, 9), reverse("𝒜b"))', '([1, 2], [], "bc", "b𝒜")'],
  ['sort(["a", 2, undef, 1/2])', '[undef, 0.5, 2, "a"]'],
  [
    "(removeAt([1], 1), insertAt([1], 1, 2), insertAt([1], 2, 2), indexOf([undef], undef))",
    "(undef, [1, 2], undef, 0)",
  ],
  [
    "(ceil(1/2), ceil(-1/2), gcd(-4, 6), gcd(0, 0), gcd(1/2, 1), gcd(2^70, 6^40))",
    "(1, 0, 2, 0, undef, 1099511627776)",
  ],
  ["(true = not false and false, true != (exists v in {}) true)", "(false, true)"],
  ["(got != undef and got.ready, true and got.ready, true or [][0])", "(false, undef, true)"],
  ["[n | (ack, n) in net]", "[1]"],
  ["[k | {kind: k, n: _} in net]", "[data]"],
  ["[x | (x, x) in Edge]", "[2]"],
  ["[(x, y) | x in {1, 3}, (x, y) in Edge]", "[(1, 2)]"],
  ["[y | (_, y) in Edge]", "[2, 2]"],
  ["{(1, _) in Edge satisfying true}", "{(1, 2)}"],
  ["let (a, {b: c}) = (1, {b: 2, d: 3}) in a + c endlet", "3"],
])("%s is %s", async (term, expected) => {
  expect(await (await started(VOCABULARY)).value(term)).toBe(expected);
});

test.each([
  ["{1 -> 2, 2/2 -> 3}", "RunError"],
  ["{v mod 2 -> v | v in {1..3}}", "RunError"],
  ["let (a, b) = (1, 2, 3) in a endlet", "RunError"],
  ["if {a: 1}.a then got := 1 endif", "RunError"],
  ["{a: 1, a: 2}", "Error"],
  ["[1 | (got, _) in net]", "CheckError"],
])("%s is refused with its place", async (cell, code) => {
  const problem = await (await started(VOCABULARY)).refusal(cell);
  expect(problem.code).toContain(code);
  expect(problem.excerpt.text).toBe(cell);
});

describe("a huge collection", () => {
  const HUGE = ["powerset({1..100})", "maps({1..50}, {0, 1})", "product({1..10^6}, {1..10^6}, {1..10^6})"];

  test.each(HUGE)("%s can be chosen from", async (range) => {
    const { value } = await started(VOCABULARY, `choose v in ${range} got := v endchoose`);
    expect(await value(`got in ${range}`)).toBe("true");
  });

  test.each(HUGE)("%s is refused where it must be listed, and the session is whole", async (range) => {
    const { refusal, value } = await started(VOCABULARY);
    expect((await refusal(`got := 1, forall v in ${range} do Edge(v, v) := true endforall`)).message).toMatch(/\d,000/);
    expect(await value("(Stage, got, size(Edge))")).toBe("(0, undef, 2)");
  });
});

describe("a default", () => {
  const SLOTS = "vocabulary function Slot(i) in {0..9} default 2 * i = {1 -> 7} endvocabulary";

  test("fills what a first value leaves, and undef is a value like another", async () => {
    const { value } = await started(SLOTS, "Slot(2) := undef");
    expect(await value('(Slot(1), Slot(2), Slot(3), Slot("a"))')).toBe("(7, undef, 6, undef)");
  });

  test("that is set again leaves no trace", async () => {
    const { shown } = await started(SLOTS, "program Slot(3) := 11 - Slot(3) endprogram");
    expect((await shown("%explore")).states).toBe(2);
  });

  test("can read the default of a name that is declared after it", async () => {
    const { value } = await started(`
      vocabulary
        static function A(i) default B(i) + C(i, 1) + D(i), B(i) default 2 * i, C(i, j) default i + j, D/1 default 100
      endvocabulary`);
    expect(await value("A(3)")).toBe("110");
  });

  test("cannot read a dynamic name", async () => {
    const { refusal } = await started();
    expect((await refusal("vocabulary function n = 1, f/1 default n endvocabulary")).code).toBe("CheckError");
  });

  test("has a range that stops the run at the stage that leaves it", async () => {
    const { refusal, value } = await started(SLOTS, "program Slot(1) += 1 endprogram");
    expect((await refusal("%step 1000")).message).toContain("Slot");
    expect(await value("(Stage, Slot(1))")).toBe("(3, 10)");
  });
});
