/** The commands that give the rules back as text: in normal form, and for typesetting. */
import { type Token, closerOf, closes, tokenize } from "../../../grammar/lexer.js";
import { Fault, didYouMean } from "../../../grammar/problem.js";
import { Source } from "../../../grammar/source.js";
import { BUILTIN_NAMES, CLAUSE_WORDS, SELF_WORDS } from "../../../grammar/tokens.js";
import type { Unit } from "../../rules/check/declarations.js";
import { normalForm } from "../../rules/normal-form.js";
import { Printer } from "../../rules/print.js";
import type { Arguments } from "../arguments.js";
import type { Command } from "../command.js";
import type { LatexOutput } from "../outputs.js";
import { declarationText } from "../views/declaration.js";
import { COUNTER } from "./examples.js";

/** The declaration that the argument names, or else those of `kinds`. */
function unitsOf(args: Arguments, kinds: Parameters<Arguments["model"]["list"]>, others: readonly string[]): Unit[] {
  const { model } = args;
  if (args.done) {
    const units = model.list(...kinds);
    if (units.length > 0) return units;
    throw new Fault(
      "CheckError",
      "There is no program",
      args.span,
      "Declare one with program … endprogram, or declare modules.",
    );
  }
  const { text, span } = args.name();
  const unit = [text, `${text} `, ...others.map((kind) => `${kind} ${text}`)]
    .map((key) => model.unit(key))
    .find((found) => found);
  if (unit) return [unit];
  throw new Fault("CheckError", `Unknown name "${text}"`, span, didYouMean(text, model.all()));
}

export const NORMALIZE: Command = {
  name: "normalize",
  syntax: "%normalize [Name]",
  help: "Prints a basic program, or each module, or the named rule, as a block of guarded updates with the same update sets (Lemma 3.1). The text can be pasted back in.",
  example:
    "vocabulary function x = 0, y = 0 endvocabulary\nprogram if x < y then x := y else y := x + 1 endif endprogram\n%normalize",
  check(args) {
    const units = unitsOf(args, ["program", "module"], []);
    return ({ model, stepper: { runtime } }) => {
      const taken = (name: string): boolean =>
        model.lookUp(name) !== undefined || SELF_WORDS.has(name) || (BUILTIN_NAMES as readonly string[]).includes(name);
      const texts = units.map(({ syntax: { kind }, title, rule, meaning, fault }) => {
        if (fault) throw fault;
        if (!rule || !["program", "module", "rule"].includes(kind))
          throw new Fault("CheckError", `${title} is not a program, a module or a rule`, args.span);
        const printer = new Printer(taken, runtime.tick);
        const parameters =
          meaning?.kind === "rule" ? meaning.parameters.map((parameter) => printer.bind(parameter)) : [];
        const head = parameters.length > 0 ? `${title}(${parameters.join(", ")})` : title;
        return [head, ...normalForm(rule, printer, runtime.tick).map((line) => `  ${line}`), `end${kind}`].join("\n");
      });
      return [{ kind: "code", code: texts.join("\n\n") }];
    };
  },
};

export const LATEX: Command = {
  name: "latex",
  syntax: "%latex [Name]",
  help: "Typesets the program or the modules, and the named rules; or else the one declaration that is named. It also gives the LaTeX source, for a paper.",
  example: `${COUNTER}\n%latex`,
  check(args) {
    const units = unitsOf(args, ["program", "module", "rule"], ["invariant", "state", "poset"]);
    return () => [
      {
        kind: "latex",
        lines: units.flatMap((unit, index) => [...(index > 0 ? [{ indent: 0, tokens: [] }] : []), ...linesOf(unit)]),
      },
    ];
  },
};

/** The user's own lines, without comments, indented by their nesting. */
function linesOf(unit: Unit): LatexOutput["lines"] {
  const tokens = tokenize(new Source(declarationText(unit)));
  const lines: { indent: number; tokens: LatexOutput["lines"][number]["tokens"][number][] }[] = [];
  const inArm = new Set<Token | undefined>();
  const leading = unit.name !== undefined && "mark" in unit.syntax && unit.syntax.mark ? 2 : 1;
  tokens.forEach((token, index) => {
    const { text, inside, type, value } = token;
    if (token.first) {
      let indent = index > 0 && !inside ? 1 : 0;
      for (let open = inside; open; open = open.inside) indent += inArm.has(open) ? 2 : 1;
      const arm = inArm.has(inside) ? 1 : 0;
      if (closes(token)) indent -= 1 + arm;
      else if (text === "when" || CLAUSE_WORDS.has(text)) indent -= inside?.text === "case" ? arm : 1;
      lines.push({ indent: Math.max(0, indent), tokens: [] });
    }
    if (text === "when" && inside?.text === "case") inArm.add(inside);
    const line = lines[lines.length - 1].tokens;
    const isContextual =
      index < leading || isRangeWord(tokens, index) || (inside?.type === "poset" && /^(?:by|after)$/.test(text));
    if (type === "quantifier") line.push({ kind: "symbol", text: "(" }, { kind: "symbol", text: value ?? "" });
    else if (type === "literal" && value !== undefined) line.push({ kind: "string", text: value });
    else if (type === "number") line.push({ kind: "number", text });
    else if (type === "label" || (type === "name" && !isContextual && closerOf(token) === undefined))
      line.push({ kind: "name", text });
    else line.push({ kind: /^\p{L}/u.test(text) ? "keyword" : "symbol", text });
  });
  return lines;
}

function isRangeWord(tokens: readonly Token[], index: number): boolean {
  const pair = (at: number): boolean => /^ranges?$/.test(tokens[at]?.text ?? "") && tokens[at + 1]?.text === "over";
  return pair(index) || pair(index - 1);
}
