/**
 * Programs whose many updates fall on a few locations, under loops, sequences, choices and alternatives that may come to nothing.
 * Whether two updates meet, and whether one is taken back, is then a close question.
 */
import { thrown } from "../reference/dice.js";
import { defaulting, plainModel } from "../reference/generate-models.js";
import {
  apply,
  arithmetic,
  binder,
  compared,
  constant,
  field,
  item,
  numeral,
  recordTerm,
  setTerm,
  span,
  together,
  universe,
  update,
  variable,
  when,
} from "../reference/syntax.js";

const ZERO = defaulting(numeral(0));
const PAIR = recordTerm({ a: numeral(0), b: numeral(1) });
const SYMBOLS = [
  ["n", 0, false, ZERO],
  ["f", 1, false, ZERO],
  ["g", 2],
  ["W", 1, true],
  ["S", 1, false, defaulting(setTerm(numeral(1)))],
  ["B", 0, false, defaulting(PAIR)],
  ["L", 0, false, defaulting({ kind: "list", items: [PAIR, PAIR] })],
];

function rule(dice, names, depth) {
  const small = () => numeral(dice.below(2));
  const operand = () =>
    dice.oneOf(
      [3, small],
      [names.length > 0 && 8, () => variable(dice.pick(names))],
      [names.length > 0 && 1, () => arithmetic(numeral(1), "-", variable(dice.pick(names)))],
      [1, () => apply("f", small())],
    );
  const test = () => compared(operand(), dice.pick(["=", "!="]), operand());
  const counter = () =>
    dice.oneOf(
      [1, () => apply("n")],
      [2, () => apply("f", operand())],
      [1, () => field(dice.chance(60) ? apply("B") : item(apply("L"), small()), dice.pick(["a", "b"]))],
    );
  const sign = () => dice.pick(["+=", "-=", ":="]);
  const name = `v${depth}`;
  const body = (more = []) => together(...dice.many(1, 2, () => rule(dice, [...names, ...more], depth - 1)));
  const ranging = (kind) => {
    const range = dice.pick([
      span(0, 1),
      span(0, 1),
      span(1, 0),
      universe("W"),
      { kind: "list", items: [small(), small()] },
    ]);
    const guard = dice.maybe(30, () => compared(variable(name), "!=", operand()));
    return { kind, binders: [binder(name, range)], guard, body: body([name]) };
  };
  const partsInLoop = () => {
    const own = () => dice.pick([variable(name), small()]);
    const members = () => update(apply("S", own()), setTerm(own()), dice.pick(["+=", "-="]));
    const parts = dice.chance(60) ? [members(), members()] : [update(field(item(apply("L"), own()), "a"), own())];
    return { kind: "forall", binders: [binder(name, span(0, 1))], body: together(...parts) };
  };
  const nests = depth > 0;
  return dice.oneOf(
    [4, () => update(counter(), operand(), sign())],
    [2, () => update(apply("g", operand(), operand()), operand())],
    [1, () => update(apply("W", operand()), test())],
    [2, () => update(apply("S", operand()), setTerm(operand()), sign())],
    [nests && 3, () => when(test(), body(), dice.maybe(60, body))],
    [nests && 4, () => ranging("forall")],
    [nests && 3, partsInLoop],
    [nests && 3, () => ranging("choose")],
    [nests && 4, () => ({ kind: "seq", rules: dice.many(2, 3, () => rule(dice, names, dice.below(depth))) })],
    [nests && 4, () => ({ kind: "either", alternatives: dice.many(2, 2, () => body()) })],
    [
      nests && 1,
      () => ({
        kind: "import",
        names: [name],
        body: together(update(apply("g", variable(name), small()), small()), body()),
      }),
    ],
  );
}

export const crowdedSites = thrown((dice) => {
  const state = [update(apply("f", numeral(0)), numeral(dice.below(2))), update(apply("S", numeral(2)), setTerm())];
  const members = dice.many(0, 2, () => update(apply("W", numeral(dice.below(2))), constant(true)));
  return plainModel(SYMBOLS, {
    state: [...state, ...members],
    program: together(...dice.many(1, 2, () => rule(dice, [], 1 + dice.below(3)))),
  });
});

/** The same in a recursive rule that is a part of sequences. Its arguments may or may not change as they go on. */
export const crowdedCalls = thrown((dice) => {
  const k = variable("k");
  const sum = arithmetic(variable("x"), "+", k);
  const seq = (...rules) => ({ kind: "seq", rules });
  const call = (count, ...given) => {
    const arg = dice.pick([numeral(1), apply("n"), apply("f", numeral(0)), ...given]);
    const place = dice.pick([apply("n"), apply("f", arg), ...(given.length > 0 ? [variable("place")] : [])]);
    return { kind: "call", name: "Again", args: [count, arg, place] };
  };
  const part = () =>
    dice.oneOf(
      [5, () => update(variable("place"), sum, dice.pick([":=", "+="]))],
      [1, () => together(update(variable("place"), k), update(variable("place"), numeral(2)))],
      [3, () => rule(dice, ["x"], dice.below(2))],
    );
  const again = () => call(arithmetic(k, "-", numeral(1)), variable("x"), sum, sum, sum);
  const parts = dice.pick([
    [part, again, part],
    [again, part],
    [part, again],
    [part, () => together(again(), part())],
  ]);
  const body = when(compared(k, ">", numeral(0)), seq(...parts.map((make) => make())));
  const first = () => call(numeral(2));
  const program = dice.pick([first, () => seq(first(), rule(dice, [], 0)), () => together(first(), rule(dice, [], 0))]);
  return plainModel(SYMBOLS, {
    state: [update(apply("W", numeral(0)), constant(true))],
    rules: { Again: { name: "Again", parameters: ["k", "x", "place"], body: together(body) } },
    program: together(program()),
  });
});
