/** Runs that follow links between thousands of imported elements, against the same steps on arrays of numbers. */
import fc from "fast-check";
import { expect, test } from "vitest";
import { LARGE_WINDOW, Links } from "../../kernel/algebra/links.js";
import { load } from "../reference/product.js";
import { forAll } from "../reference/property.js";

const N = LARGE_WINDOW + 100;
const STEPS = 9;
const upTo = (length) => Array.from({ length }, (_, index) => index);

/** Each is the text of a rule, and what it does to a copy of the state. A link that is -1 leads to a number. */
const weightAt = ({ weight }, node) => weight[node] ?? 5;
const RULES = {
  jump: [
    "forall t in Nodes satisfying Next(Next(t)) != undef do Next(t) := Next(Next(t)) endforall",
    ({ next }, after) => (after.next = next.map((node) => next[node] ?? node)),
  ],
  "move one": ["Next(Node(n)) := Node(2 * n + 1)", ({ next }, after, n) => (after.next = next.with(n, 2 * n + 1))],
  "cut some": [
    `forall i in {0..${N - 1}} satisfying i mod 11 = n do Next(Node(i)) := 7 endforall`,
    ({ next }, after, n) => (after.next = next.map((node, at) => (at % 11 === n ? -1 : node))),
  ],
  rest: ["skip", () => undefined],
};

const modelOf = (factor, schedule) => `
  vocabulary universe Nodes function Node/1, Next/1, Weight/1, n = 0 endvocabulary
  state
    forall i in {0..${N - 1}} do extend Nodes with t Node(i) := t, Weight(t) := i endextend endforall
    forall i in {0..${N - 1}} do Next(Node(i)) := Node((${factor} * i + 1) mod ${N}) endforall
    Weight(7) := 5
  endstate
  program
    case n mod 3 ${schedule.map((name, index) => `when ${index} then ${RULES[name][0]}`).join("\n")} endcase
    forall t in Nodes do Weight(t) := (Weight(t) + 3 * Weight(Next(t))) mod 1009 endforall
    n += 1
  endprogram`;

test("a read through a link sees the link of its own stage", () => {
  const schedules = fc.array(fc.constantFrom(...Object.keys(RULES)), { minLength: 3, maxLength: 3 });
  const reaches = [...Object.keys(RULES), "numbers in place of elements"];
  return forAll(fc.tuple(fc.nat(999), schedules), { runs: 8, reaches }, async ([factor, schedule], saw) => {
    const states = [{ next: upTo(N).map((node) => (factor * node + 1) % N), weight: upTo(N) }];
    for (const n of upTo(STEPS)) {
      const state = states[n];
      const weight = state.weight.map((own, node) => (own + 3 * weightAt(state, state.next[node])) % 1009);
      states.push({ ...state, weight });
      RULES[schedule[n % 3]][1](state, states[n + 1], n);
    }
    const product = await load(`${modelOf(factor, schedule)}\n%step ${STEPS}`);
    const { state } = product.workspace;
    saw(...schedule, Links.of(state.table("Next")).codes.length > 0 && "numbers in place of elements");
    for (const stage of [STEPS, 4, 7]) {
      await product.run(`%goto ${stage}`);
      const weights = upTo(N).map((index) => state.table("Weight").read([state.table("Node").read([index])]));
      expect(weights.join()).toBe(states[stage].weight.join());
    }
  });
});
