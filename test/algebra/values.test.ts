/** Order, equality, hashes, arithmetic and printing of values, against the reference's. */
import fc from "fast-check";
import { expect, test } from "vitest";
import { format } from "../../kernel/algebra/format.js";
import { hashOf } from "../../kernel/algebra/hash.js";
import { arithmetic } from "../../kernel/algebra/numbers.js";
import { compare, equal } from "../../kernel/algebra/values.js";
import { BUILTINS, OPERATORS } from "../reference/built-ins.js";
import { importedIn } from "../reference/naming.js";
import { fromProduct, load } from "../reference/product.js";
import { forAll } from "../reference/property.js";
import * as reference from "../reference/values.js";
import { NAMES, numbers, toProduct, values } from "./arbitraries.js";

const { key } = reference;

test("order, equality and hashes agree, whatever the representation", () =>
  forAll(fc.array(values, { minLength: 6, maxLength: 6 }), { runs: 200 }, (some) => {
    for (const a of some) {
      for (const b of some) {
        const x = toProduct(a);
        const y = toProduct(b, true);
        const order = reference.compare(a, b);
        // Equality takes a short cut once the hashes are known.
        const found = [Math.sign(compare(x, y)), equal(x, y), order !== 0 || hashOf(x) === hashOf(y), equal(y, x)];
        expect(found).toEqual([order, order === 0, true, order === 0]);
      }
    }
  }));

test("what a value prints reads back as that value", async () => {
  const product = await load(`vocabulary element ${NAMES.join(", ")} function f endvocabulary`);
  await forAll(
    values.filter((value) => importedIn([value]).length === 0),
    { runs: 200 },
    async (value) => {
      await product.run(`f := ${format(toProduct(value, true), Infinity)}`);
      expect(key(product.state().facts.get("f()")?.value)).toBe(key(value));
    },
  );
});

test("arithmetic is exact, in the background and in compiled code", async () => {
  const operators = ["+", "-", "*", "/", "div", "mod"];
  const terms = [
    ...operators.map((operator) => `x ${operator} y`),
    "-x",
    "abs(x)",
    "floor(x)",
    "min(x, y)",
    "max(x, y)",
    "x < y",
    "x >= y",
  ];
  const { workspace } = await load(
    `vocabulary function x, y, out endvocabulary program out := [${terms.join(", ")}] endprogram`,
  );
  await forAll(fc.tuple(numbers, numbers), { runs: 1500 }, ([a, b]) => {
    const x = toProduct(a);
    const y = toProduct(b);
    const results = operators.map((operator) => OPERATORS[operator](a, b));
    expect(operators.map((operator) => key(fromProduct(arithmetic(operator, x, y))))).toEqual(results.map(key));

    workspace.state.table("x").value = x;
    workspace.state.table("y").value = y;
    const [{ value }] = workspace.stepper.next(workspace.plan()).updates.list();
    results.push(
      OPERATORS["-"](reference.number(0), a),
      BUILTINS.abs(a),
      BUILTINS.floor(a),
      BUILTINS.min(a, b),
      BUILTINS.max(a, b),
    );
    expect(fromProduct(value).items.map(key)).toEqual(
      [...results, OPERATORS["<"](a, b), OPERATORS[">="](a, b)].map(key),
    );
  });
});
