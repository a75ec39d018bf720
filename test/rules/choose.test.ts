/** A qualified `choose` is uniform, whether it lists its candidates, samples them, or walks a table's tuples. */
import { expect, test } from "vitest";
import { load } from "../reference/product.js";

const DRAWS_EACH = 400;

// Link(0, y) holds for the 20 multiples of 5 below 100, and so does Link(y, 1).
const VOCABULARY = `
  vocabulary
    function Hits/1
    universe Few = {3, 50, 70, 1000}
    relation Link/2
  endvocabulary
  state
    forall y in {0..19} do Link(0, 5 * y) := true, Link(5 * y, 1) := true endforall
    Link(2, 0) := true, Link(2, 1) := true, Link(3, 0) := true
  endstate`;

test.each([
  ["v in {1..9} satisfying v mod 2 = 0", "v", 4],
  ["v in {1..90} satisfying v > 80 or v < 3", "v", 12],
  ["v in {1..400} satisfying v * v < 10", "v", 3],
  ["v in [1, 1, 1, 2, 3] satisfying v < 3", "v", 2],
  ["v in {1..100} satisfying Few(v)", "v", 3],
  ["v in {2..60} satisfying Link(0, v)", "v", 12],
  ["v in {0..60} satisfying Link(v, 1) and v != 5", "v", 13],
  ["v, w in {1..5} satisfying v < w", "(v, w)", 10],
  ["v in {1..4}, w in {1..v} satisfying true", "(v, w)", 10],
  ["v, w in {0..17} satisfying Link(v, w)", "(v, w)", 11],
])("choose %s", async (head, chosen, count) => {
  const tally = `Hits(${chosen}) := if Hits(${chosen}) = undef then 1 else Hits(${chosen}) + 1 endif`;
  const product = await load(`${VOCABULARY}\nprogram choose ${head} ${tally} endchoose endprogram`);
  await product.run(`%step ${count * DRAWS_EACH}`);
  const hits = [...product.state().facts.values()]
    .filter(({ name }) => name === "Hits")
    .map(({ value }) => Number(value.p));
  expect(hits).toHaveLength(count);
  expect(hits.reduce((sum, one) => sum + one)).toBe(count * DRAWS_EACH);
  // Four standard deviations.
  for (const one of hits) expect(Math.abs(one - DRAWS_EACH)).toBeLessThan(4 * Math.sqrt(DRAWS_EACH));
});
