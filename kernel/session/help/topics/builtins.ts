/** Help for the built-in functions. The record's type asks for an entry whenever one is added. */
import type { BuiltinName } from "../../../../grammar/tokens.js";
import type { Entry } from "./entry.js";

const BY_NAME: Readonly<Record<BuiltinName, Omit<Entry, "words">>> = {
  size: {
    syntax: "size(c)",
    text: "The number of items in a set, universe, list or tuple, or of characters in a text.",
    example: 'size({1, 1, 2})  # gives 2\nsize([1, 1, 2])  # gives 3\nsize("stage")  # gives 5',
  },
  sum: {
    syntax: "sum(c)",
    text: "The total of a collection of numbers, and 0 for an empty one. A set holds each number once, so add up a list where values may repeat.",
    example: "sum({1..100})  # gives 5050\nsum([v mod 2 | v in {1..5}])  # gives 3",
  },
  min: {
    syntax: "min(c)\nmin(a, b)",
    text: "The least number of a collection, or of two. For an empty collection it is `undef`.",
    example: "min({8, 3, 5})  # gives 3\nmin(2, -1)  # gives -1",
  },
  max: {
    syntax: "max(c)\nmax(a, b)",
    text: "The greatest number of a collection, or of two. For an empty collection it is `undef`.",
    example: "max([8, 3, 5])  # gives 8\nmax(2, -1)  # gives 2",
  },
  abs: { syntax: "abs(x)", text: "A number without its sign.", example: "abs(3 - 10)  # gives 7" },
  floor: {
    syntax: "floor(x)",
    text: "The greatest integer that is not above the number.",
    example: "floor(7/2)  # gives 3\nfloor(-0.5)  # gives -1",
  },
  union: {
    syntax: "union(A, B)",
    text: "The set of what is in either of two sets.",
    example: "union({1, 2}, {2, 3})  # gives {1, 2, 3}",
  },
  intersect: {
    syntax: "intersect(A, B)",
    text: "The set of what is in both of two sets.",
    example: "intersect({1..5}, {4..9})  # gives {4, 5}",
  },
  minus: {
    syntax: "minus(A, B)",
    text: "The set of what is in `A` and not in `B`.",
    example: "minus({1..4}, {2, 7})  # gives {1, 3, 4}",
  },
  subset: {
    syntax: "subset(A, B)",
    text: "Whether all of the set `A` is in the set `B`. It is a relation, and so `false` for anything but two sets.",
    example: "subset({2, 3}, {1..3})  # gives true",
  },
  head: {
    syntax: "head(list)",
    text: "The first item of a list.",
    example: "head([7, 8])  # gives 7\nhead([])  # gives undef",
  },
  tail: {
    syntax: "tail(list)",
    text: "A list without its first item.",
    example: "tail([7, 8])  # gives [8]\ntail([])  # gives undef",
  },
  append: {
    syntax: "append(list, x)",
    text: "The list with `x` as a new last item. With `head` and `tail` it makes a queue.",
    example: "append([7, 8], 9)  # gives [7, 8, 9]",
  },
  concat: {
    syntax: "concat(a, b)",
    text: "Two lists, or two texts, end to end.",
    example: 'concat([0], [7, 8])  # gives [0, 7, 8]\nconcat("dead", "lock")  # gives "deadlock"',
  },
  nth: {
    syntax: "nth(x, i)",
    text: "The item of a list or a tuple at position `i`. The first is at 0.",
    example: "nth([7, 8], 1)  # gives 8\nnth([7, 8], 2)  # gives undef",
  },
  str: {
    syntax: "str(x)",
    text: "A value as the text that it prints as. A text stays as it is.",
    example: 'str({2, 1})  # gives "{1, 2}"',
  },
};

export const BUILTINS: readonly Entry[] = Object.entries(BY_NAME).map(([name, entry]) => ({ words: [name], ...entry }));
