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
const SYMBOLS = [
  ["n", 0, false, ZERO],
  ["f", 1, false, ZERO],
  ["g", 2],
  ["W", 1, true],
  ["S", 1, false, defaulting(setTerm(numeral(1)))],
  ["B", 0, false, defaulting(recordTerm({ a: numeral(0), b: numeral(1) }))],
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
    dice.pick([apply("n"), apply("f", operand()), apply("f", operand()), field(apply("B"), dice.pick(["a", "b"]))]);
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
  const nests = depth > 0;
  return dice.oneOf(
    [4, () => update(counter(), operand(), sign())],
    [2, () => update(apply("g", operand(), operand()), operand())],
    [1, () => update(apply("W", operand()), test())],
    [2, () => update(apply("S", operand()), setTerm(operand()), sign())],
    [nests && 3, () => when(test(), body(), dice.maybe(60, body))],
    [nests && 4, () => ranging("forall")],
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
