/** Texts for the grammar's tests: generated models, and the words that random text is made of. */
import {
  ALIASES,
  CONTEXTUAL_WORDS,
  DECLARATION_BLOCKS,
  RESERVED_WORDS,
  VOCABULARY_WORDS,
} from "../../grammar/tokens.js";
import { modelOf } from "../reference/generate-models.js";

export const CONTEXTUAL = [
  ...CONTEXTUAL_WORDS,
  ...VOCABULARY_WORDS,
  ...DECLARATION_BLOCKS.keys(),
  "until",
  "answers",
  "step",
];
export const SIGNS = ":= = != < <= + - * / ^ ( ) [ ] { } , : | .. ->".split(" ");
export const WORDS = [...RESERVED_WORDS, ...CONTEXTUAL, ...DECLARATION_BLOCKS.values(), ...ALIASES.keys()];

/** A small model over every construct. Its values are few, so it is safe to run. */
export function smallModel(dice) {
  return modelOf(dice, {
    depth: 1,
    finite: dice.chance(70),
    imports: true,
    externals: dice.chance(30),
    agents: dice.chance(40),
  }).model;
}

/** Texts, words, numbers, white space and signs. Joined, they are the text again. */
export const piecesOf = (text) =>
  text.match(/"(?:[^"\\]|\\.)*"|%?[A-Za-z]\w*|\d+(?:\.\d+)?|\s+|:=|[<>!]=|\.\.|[^]/gu) ?? [];
