/** Examples, in the help and in the manual, state the value of a bare term in a comment: `1 + 1  # gives 2`. */
import { expect } from "vitest";

/** If the example states any values, it must state all that it prints, in order. */
export function expectStatedValues(code, outputs) {
  const stated = [...code.matchAll(/\s# gives (.*)$/gm)].map((match) => match[1]);
  const printed = outputs.filter(({ kind }) => kind === "value").map(({ text }) => text);
  if (stated.length > 0) expect(printed, code).toEqual(stated);
}
