/** Completion and inspection: what an editor asks about the word at the cursor. */
import {
  ALIASES,
  BUILTIN_NAMES,
  CONTEXTUAL_WORDS,
  DECLARATION_BLOCKS,
  type LexemeKind,
  RESERVED_WORDS,
  SELF_WORDS,
  VOCABULARY_WORDS,
  scan,
} from "../../../grammar/tokens.js";
import { format } from "../../algebra/format.js";
import { LARGE } from "../../rules/check/facts.js";
import { COMMANDS, COMMAND_GROUPS } from "../commands/index.js";
import type { Output } from "../outputs.js";
import { declarationText } from "../views/declaration.js";
import { stateView } from "../views/state.js";
import type { Workspace } from "../workspace.js";
import { entriesFor, helpWords } from "./help.js";

export interface Match {
  readonly text: string;
  readonly type: "keyword" | "function" | "module" | "magic" | "instance";
  readonly detail?: string;
}

export interface Completion {
  readonly start: number;
  readonly end: number;
  readonly matches: readonly Match[];
}

interface Lexeme {
  readonly kind: LexemeKind;
  readonly text: string;
  readonly start: number;
  readonly end: number;
}

const MOST_MATCHES = 500;
const KEYWORDS = [
  ...RESERVED_WORDS,
  ...DECLARATION_BLOCKS.keys(),
  ...DECLARATION_BLOCKS.values(),
  ...VOCABULARY_WORDS,
  ...CONTEXTUAL_WORDS,
];

function lexemesOf(code: string): Lexeme[] {
  const lexemes: Lexeme[] = [];
  for (let start = 0; start < code.length;) {
    const { kind, end } = scan(code, start);
    lexemes.push({ kind, text: code.slice(start, end), start, end });
    start = end;
  }
  return lexemes;
}

export function complete({ model }: Workspace, code: string, cursor: number): Completion {
  const lexemes = lexemesOf(code);
  const at = lexemes.find(({ start, end }) => start < cursor && cursor <= end);
  if (at && (at.kind === "comment" || at.kind === "unclosedString" || (at.kind === "string" && cursor < at.end)))
    return { start: cursor, end: cursor, matches: [] };
  const start = at && (at.kind === "word" || at.kind === "command" || at.text === "%") ? at.start : cursor;
  const prefix = code.slice(start, cursor).normalize("NFC");
  const command = /^\s*%(\w+)\s/.exec(code.slice(code.lastIndexOf("\n", start - 1) + 1, start))?.[1] ?? "";
  const all = (type: Match["type"], texts: Iterable<string>): Match[] => [...texts].map((text) => ({ text, type }));
  const titled = (kind: "state" | "poset"): Match[] =>
    all(
      "instance",
      model
        .list(kind)
        .map(({ title }) => title.slice(kind.length + 1))
        .filter(Boolean),
    );
  const declared = [...model.all()]
    .filter((name) => /^[^-+*]/.test(name))
    .map((text): Match => {
      const [kind, unit] = [model.lookUp(text)?.kind, model.unit(text)];
      const type = unit?.syntax.kind === "module" ? "module" : kind === "element" ? "instance" : "function";
      return {
        text,
        type,
        detail: unit && unit.title.includes(" ") ? unit.title : `${unit?.syntax.kind ?? kind} ${unit?.title ?? text}`,
      };
    });
  const general = (): Match[] => [
    ...declared,
    ...all("keyword", KEYWORDS),
    ...all("function", BUILTIN_NAMES),
    ...all("instance", [
      ...SELF_WORDS,
      "Stage",
      ...lexemes.filter((lexeme) => lexeme.kind === "word" && lexeme !== at).map(({ text }) => text),
    ]),
  ];
  const words = all("keyword", COMMANDS.get(command)?.words ?? []);
  const special: Record<string, (() => Match[]) | undefined> = {
    help: () => all("keyword", helpWords(COMMAND_GROUPS)),
    reset: () => titled("state"),
    poset: () => titled("poset"),
    set: () => words,
    schedule: () => words,
    coverage: () => words,
  };
  const candidates = prefix.startsWith("%")
    ? [...COMMANDS.values()].map(({ name, syntax }): Match => ({
        text: `%${name}`,
        type: "magic",
        detail: syntax.split("\n")[0],
      }))
    : ((Object.hasOwn(special, command) ? special[command]?.() : undefined) ?? [...words, ...general()]);
  const seen = new Set<string>();
  const matches = candidates.filter(({ text }) => text.startsWith(prefix) && seen.size < seen.add(text).size);
  return { start, end: cursor, matches: matches.slice(0, MOST_MATCHES) };
}

/** A name's declaration and its present table, or a word's help. Right after `f(`, it is about `f`. */
export function inspect(workspace: Workspace, code: string, cursor: number): Output[] {
  const lexemes = lexemesOf(code).filter(
    ({ kind, start }) => start <= cursor && ["word", "command", "symbol"].includes(kind),
  );
  const touching = lexemes
    .filter(({ end }) => cursor <= end)
    .sort((a, b) => Number(a.kind === "symbol") - Number(b.kind === "symbol"));
  for (const lexeme of [...touching, ...callee(lexemes.filter(({ start }) => start < cursor))]) {
    const word = ALIASES.get(lexeme.text) ?? lexeme.text.normalize("NFC").replace(/[′’]/g, "'");
    const outputs = aboutName(workspace, word) ?? entriesFor(word, COMMAND_GROUPS).slice(0, 1);
    if (outputs.length > 0) return outputs;
  }
  return [];
}

/** The name before the innermost bracket that is still open. */
function callee(lexemes: readonly Lexeme[]): Lexeme[] {
  let depth = 0;
  const open = lexemes.findLastIndex(({ text }) => (depth += text === ")" ? 1 : text === "(" ? -1 : 0) < 0);
  return open > 0 && lexemes[open - 1].kind === "word" ? [lexemes[open - 1]] : [];
}

function aboutName(workspace: Workspace, name: string): Output[] | undefined {
  const { model } = workspace;
  const meaning = model.lookUp(name);
  const units = [name, `external ${name}`, `invariant ${name}`, `state ${name}`, `poset ${name}`].flatMap(
    (key) => model.unit(key) ?? [],
  );
  if (units.length === 0 && meaning?.kind !== "element" && (name !== "Mod" || model.list("module").length === 0))
    return undefined;
  const implied = meaning?.kind === "element" ? `element ${name}` : "function Mod/1";
  const outputs: Output[] = [{ kind: "code", code: units.map(declarationText).join("\n") || implied }];
  if (meaning?.kind === "function" && meaning.mark !== "external")
    outputs.push(stateView(workspace, { names: [name] }));
  if (meaning?.kind === "derived" && meaning.parameters.length === 0 && meaning.facts.size < LARGE) {
    const { self, asks, broken } = meaning.facts;
    if (!self && !asks && !broken)
      outputs.push({ kind: "value", text: format(workspace.evaluate(meaning.body), 2000) });
  }
  return outputs;
}
