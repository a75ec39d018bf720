// How soon a state that doubles at each step is refused, for each kind of key, beside a bare `Set` of as many keys.
/** @import { Figures, Group } from "../figures.js" */
import { byHand, refusal } from "../contenders.js";
import { cell, memoryCell, timeCell, times } from "../figures.js";

/** For each kind, a rule that adds a key for the number `i`. */
const ADD = {
  integers: "Keys(i) := true",
  "scattered integers": "Keys(i * 1000003) := true",
  fractions: "Keys(i + 1/2) := true",
  elements: "extend Keys with e skip endextend",
  texts: "Keys(str(i)) := true",
  tuples: "Keys((i, i)) := true",
  lists: "Keys([i]) := true",
  sets: "Keys({i}) := true",
  records: "Keys({id: i}) := true",
  maps: "Keys({i -> 0}) := true",
};

/** The steps that are within the limit on updates. They have to be made, unless memory runs out first. */
const STEPS = 22;

/** @param {string} add */
function doubling(add) {
  const model = `vocabulary universe Keys function n = 1 endvocabulary
    program
      forall i in {n..2 * n - 1} do ${add} endforall
      n := 2 * n
    endprogram`;
  return () => refusal({ model, intact: "Stage > 15 and n = 2 ^ Stage and size(Keys) = n - 1" });
}

/** @param {string} kind */
const bareSet = (kind) => () => byHand({ name: kind, steps: STEPS, expected: [STEPS, 2 ** STEPS - 1] });

/** @param {Figures | Error} outcome @param {Figures | Error} integers */
const overCell = (outcome, integers) => cell([outcome, integers], (a, b) => times(a.seconds / b.seconds));

/** @type {Group} */
export const refusals = {
  title: "A state that doubles at each step",
  header: ["keys", "refused after", "peak MB", "over integers", "a bare `Set`", "that over our integers"],
  workloads: {
    doubling: () =>
      Object.fromEntries(
        Object.entries(ADD).flatMap(([kind, add]) => [
          [kind, doubling(add)],
          [`${kind} by hand`, bareSet(kind)],
        ]),
      ),
  },
  rows: (results) =>
    results.flatMap(([, outcomes]) =>
      Object.keys(ADD).map((kind) => [
        kind,
        timeCell(outcomes[kind]),
        memoryCell(outcomes[kind]),
        overCell(outcomes[kind], outcomes.integers),
        timeCell(outcomes[`${kind} by hand`]),
        overCell(outcomes[`${kind} by hand`], outcomes.integers),
      ]),
    ),
};
