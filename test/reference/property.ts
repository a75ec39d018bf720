/**
 * Runs a seeded property. `PROPERTY_SCALE=50 PROPERTY_SEED=7` tries fifty times as many examples, and other ones.
 *
 * A property calls `saw` with the cases that it met, and fails unless each case in `reaches` came up: a generator that
 * stops reaching clashes must not pass quietly.
 */
import fc from "fast-check";
import { expect } from "vitest";
import { TooLarge } from "./values.js";

const { PROPERTY_SCALE = 1, PROPERTY_SEED = 1993 } = process.env;

export async function forAll(arbitrary, { runs, reaches = [] }, check) {
  const seen = new Set();
  const saw = (...cases) => cases.forEach((one) => seen.add(one));
  const property = fc.asyncProperty(arbitrary, async (example) => {
    try {
      await check(example, saw);
    } catch (error) {
      fc.pre(!(error instanceof TooLarge));
      throw error;
    }
  });
  await fc.assert(property, { seed: Number(PROPERTY_SEED), numRuns: runs * Number(PROPERTY_SCALE), maxSkipsPerRun: 3 });
  expect(
    reaches.filter((one) => !seen.has(one)),
    "cases that never came up",
  ).toEqual([]);
}
