/** `%help`, and the entries that inspection shares with it. */
import { habitHint } from "../../../grammar/habits.js";
import { Fault, didYouMean } from "../../../grammar/problem.js";
import { join } from "../../../grammar/source.js";
import type { Command } from "../command.js";
import type { HelpOutput } from "../outputs.js";
import { TOPICS } from "./topics.js";

type Groups = ReadonlyMap<string, readonly Command[]>;

/** The entries for a word. `state` has two: the declaration's, and the command's, which `%state` finds alone. */
export function entriesFor(word: string, groups: Groups): HelpOutput[] {
  const topics = TOPICS.filter(({ words }) => words.includes(word) || words.includes(word.replace(/^end/, "")));
  const commands = [...groups.values()].flat().filter(({ name }) => name === word.replace(/^%/, ""));
  return [
    ...topics.map(({ words, syntax, text, example, section }): HelpOutput => ({
      kind: "help",
      title: words[0],
      syntax,
      text,
      example,
      ...(section ? { section } : {}),
    })),
    ...commands.map(({ name, syntax, help, example }): HelpOutput => ({
      kind: "help",
      title: `%${name}`,
      syntax,
      text: help,
      example,
    })),
  ];
}

export function helpWords(groups: Groups): string[] {
  return [
    ...new Set([...TOPICS.flatMap(({ words }) => words), ...[...groups.values()].flat().map(({ name }) => name)]),
  ];
}

function indexOf(groups: Groups): HelpOutput {
  const language = [...new Set(TOPICS.map(({ group }) => group))].map((group) => ({
    group,
    words: TOPICS.filter((topic) => topic.group === group).map(({ words }) => words[0]),
  }));
  const commands = [...groups].map(([group, list]) => ({ group, words: list.map(({ name }) => `%${name}`) }));
  const text =
    "A cell holds declarations, commands, terms and rules. A term prints its value, and rules fire as one step. `%help word`, or Shift-Tab on a word, explains any of these:";
  return { kind: "help", title: "ealgebra", text, index: [...language, ...commands] };
}

export function helpCommand(groups: () => Groups): Command {
  return {
    name: "help",
    syntax: "%help [word]",
    help: "Explains a construct, a command or a built-in function, with an example. Alone, it lists them all.",
    example: "%help choose",
    check(args) {
      const tokens = args.upTo();
      if (tokens.length === 0 || (tokens.length === 1 && tokens[0].text === "%")) return () => [indexOf(groups())];
      const word = tokens.map(({ text }) => text).join("");
      const entries = entriesFor(word, groups());
      if (entries.length > 0) return () => entries;
      const hint =
        habitHint(word) ?? didYouMean(word.replace(/^%/, ""), helpWords(groups())) ?? "%help alone lists the words.";
      throw new Fault("CheckError", `There is no help for "${word}"`, join(tokens[0], tokens[tokens.length - 1]), hint);
    },
  };
}
