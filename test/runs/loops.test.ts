/**
 * Long runs of loops over tables of up to four arguments, against the reference's. A loop reads neighbours of what it
 * writes, and its updates may or may not meet, so a run that fires them too early or overlooks a clash goes astray.
 */
import { describe, expect, test } from "vitest";
import { PAGE } from "../../kernel/rules/words.js";
import { thrown } from "../reference/dice.js";
import { defaulting, plainModel } from "../reference/generate-models.js";
import { load, stateText } from "../reference/product.js";
import { forAll } from "../reference/property.js";
import { initialState, steps } from "../reference/runs.js";
import {
  apply,
  arithmetic,
  binder,
  compared,
  constant,
  numeral,
  span,
  together,
  tupleTerm,
  universe,
  update,
  variable,
  when,
} from "../reference/syntax.js";

const STEPS = 12;
const NAMES = ["x", "y", "z", "w"];
const RANGES = { 1: [span(0, 19)], 2: [span(0, 3), span(-1, 2)], 3: [span(0, 2), span(0, 1), span(1, 2)] };
const n = apply("n");
const modulo = (term, size) => arithmetic(term, "mod", numeral(size));
const plus = (left, right) => arithmetic(left, "+", right);

const grids = thrown((dice) => {
  const arity = 1 + dice.below(4);
  const ranges = RANGES[arity] ?? [span(0, 1), span(0, 1), span(0, 1), span(0, 1)];
  const binders = ranges.map((range, at) => binder(NAMES[at], range));
  const own = ranges.map((_, at) => variable(NAMES[at]));
  const tupled = arity > 1 && dice.chance(25);
  const cell = (name, args) => (tupled ? apply(name, tupleTerm(...args)) : apply(name, ...args));
  const moved = (percent) =>
    own.map((one) => {
      const shifted = plus(one, dice.pick([numeral(1), numeral(-1), n]));
      const others = [shifted, modulo(shifted, 2), arithmetic(one, "div", numeral(2)), numeral(1), own[0]];
      return dice.chance(percent) ? dice.pick(others) : one;
    });
  const table = () => dice.pick(["f", "f", "g"]);
  const operand = () => dice.oneOf([5, () => cell(table(), moved(50))], [1, () => n], [1, () => dice.pick(own)]);
  const number = () => modulo(plus(operand(), operand()), 3);
  const guard = () =>
    dice.chance(30) ? cell("R", moved(40)) : compared(number(), dice.pick(["=", "!="]), numeral(dice.below(3)));
  const write = () =>
    dice.oneOf(
      [8, () => update(cell(table(), moved(12)), dice.chance(90) ? number() : numeral(0))],
      [3, () => update(cell("R", moved(12)), guard())],
      [1, () => update(apply("total"), numeral(1), "+=")],
    );
  const body = () =>
    dice.oneOf(
      [2, write],
      [3, () => when(guard(), write(), dice.maybe(50, write))],
      [1, () => together(write(), write())],
    );
  const members = arity === 1 ? "x" : { kind: "tuple", items: own };
  const loop = () => ({
    kind: "forall",
    binders: dice.chance(20) ? [binder(members, universe("R"))] : binders,
    body: body(),
  });
  const single = () =>
    when(
      compared(n, "=", numeral(2)),
      update(
        cell(
          "f",
          own.map(() => numeral(1)),
        ),
        numeral(dice.below(3)),
      ),
    );

  const filled = (subject, value) => ({ kind: "forall", binders, body: update(subject, value) });
  const mix = own.reduce((sum, one) => plus(arithmetic(sum, "*", numeral(2)), one));
  const width = tupled ? 1 : arity;
  const symbols = [
    ["n", 0],
    ["total", 0],
    ["f", width, false, dice.maybe(70, () => defaulting(numeral(0)))],
    ["g", width, false, defaulting(numeral(1))],
    ["R", width, true],
  ];
  const state = [
    update(n, numeral(0)),
    update(apply("total"), numeral(0)),
    filled(cell("f", own), modulo(mix, 3)),
    filled(cell("R", own), dice.pick([compared(modulo(mix, 2), "=", numeral(0)), constant(true)])),
  ];
  const rules = [update(n, modulo(plus(n, numeral(1)), 4)), ...dice.many(1, 2, loop), ...dice.many(0, 1, single)];
  return plainModel(symbols, { state, program: together(...rules) });
});

test("a run of loops over tables is the reference's", () =>
  forAll(grids, { runs: 50, reaches: ["no clash", "a clash later on"] }, async (model, saw) => {
    const states = [initialState(model)];
    while (states.length <= STEPS) states.push(steps(model, states.at(-1))[0].next);
    const stuck = states.findIndex((state, stage) => state === states[stage + 1]);
    saw(stuck < 0 && "no clash", stuck > 1 && "a clash later on");
    const product = await load(model);
    await product.run(`%step ${STEPS}`);
    expect(product.text()).toBe(stateText(states[STEPS]));
    await product.run("%goto 5");
    expect(product.text()).toBe(stateText(states[5]));
  }));

describe("a step with more updates than a page of the buffer holds", () => {
  const N = PAGE / 2;
  const start = (rules) =>
    load(`
      vocabulary function F/1 default 0, G/1 default 0, n = 0 endvocabulary
      state forall i in {1..${N}} do F(i) := i endforall endstate
      program ${rules} n := n + 1 endprogram
      %step 3`);
  const valuesOf = ({ workspace }, name) =>
    Array.from({ length: N }, (_, index) => workspace.state.table(name).read([index + 1]));
  const each = (value) => Array.from({ length: N }, (_, index) => value(index + 1));

  test.each([
    ["apart", `forall i in {1..${N}} do G(i) := F(i) + n endforall`, (i) => i + 2],
    ["that may meet", `forall i in {1..${N}} do G(${N + 1} - i) := F(i) + n endforall`, (i) => N + 3 - i],
    ["partial", `forall i in {1..${2 * N}} do G(1 + i mod ${N}) += n endforall`, () => 6],
  ])("fires them all, if they are %s", async (_, rules, value) => {
    expect(valuesOf(await start(rules), "G")).toEqual(each(value));
  });

  test("fires none if the last one clashes with the first", async () => {
    const product = await start(`forall i in {0..${N}} do F(1 + i mod ${N}) := -i endforall`);
    expect(valuesOf(product, "F")).toEqual(each((i) => i));
  });

  test("drops those of an alternative that fails, and keeps those before it", async () => {
    const product = await start(`
      forall i in {1..${N}} do G(${N + 1} - i) := n endforall
      either forall i in {1..${N}} do F(${N + 1} - i) := 0 endforall choose x in {} skip endchoose | skip endeither`);
    expect([valuesOf(product, "F"), valuesOf(product, "G")]).toEqual([each((i) => i), each(() => 2)]);
  });
});
