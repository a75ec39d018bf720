/** `%read`: fills a table of stage 0 from a CSV file. */
import { Fault, counted } from "../../../grammar/problem.js";
import { excerptOf } from "../../../grammar/source.js";
import { format, formatLocation } from "../../algebra/format.js";
import { arithmetic } from "../../algebra/numbers.js";
import { State } from "../../algebra/state.js";
import { Element, type Tick, type Value, equal, integer } from "../../algebra/values.js";
import { factsOf } from "../../rules/check/facts.js";
import type { Model } from "../../rules/model.js";
import type { FunctionName } from "../../rules/tree.js";
import type { Arguments } from "../arguments.js";
import type { Command } from "../command.js";
import { firstViolated, invariantsOf } from "../invariants.js";
import type { Output } from "../outputs.js";
import type { DataRows, Workspace } from "../workspace.js";
import { namedFile } from "./access.js";
import { UnknownEncoding, decodeText } from "./decode.js";
import { type Dialect, type Table, readTable } from "./table.js";

const MOST_BYTES = 32_000_000;
const OPTIONS = ["separator", "decimal", "header", "encoding"] as const;

type Options = { -readonly [Key in keyof Dialect]: Dialect[Key] } & { encoding?: string };

/** The resolved file that each layer of data came from. */
const sources = new WeakMap<DataRows, string>();

export const READ: Command = {
  name: "read",
  syntax: '%read f from "d.csv" [separator ";"] [decimal ","] [header N] [encoding "name"]',
  help:
    "Fills a table of stage 0 from a CSV file, and starts the run again. After a header row, the last column is a " +
    "function's value and the others are its arguments; each row of a relation is a tuple. A cell is a number, a " +
    "Boolean, a declared element or else text, and an empty one is `undef`. The options are needed only where an " +
    "error asks for one.",
  example:
    'vocabulary static function Km/2 endvocabulary\n# With a file roads.csv of three columns:\n# %read Km from "roads.csv"',
  words: ["from", ...OPTIONS],
  check(args, cell) {
    const symbol = args.symbol();
    refuseUnfillable(symbol, args);
    args.expect("from");
    const file = namedFile(args, cell, "read");
    const options = optionsOf(args);
    return function* (workspace): Iterable<Output> {
      const { rows, count, doubts } = file.use((files, resolved) => {
        const data = dataOf(decoded(files.read(resolved, MOST_BYTES), options), symbol, options, workspace);
        sources.set(data.rows, resolved);
        return data;
      });
      workspace.fill(symbol, rows);
      const message = `Read ${counted(count, "row")} into ${symbol.name}. The run is at stage 0.`;
      yield { kind: "notice", tone: "info", message };
      for (const doubt of doubts) yield { kind: "notice", tone: "warning", ...doubt };
      yield* invariantNotice(workspace);
    };
  },
};

/** The name whose data came from this file, if any did. */
export function filledFrom({ layers }: Workspace, resolved: string): string | undefined {
  return layers.flatMap((layer) =>
    "rows" in layer && sources.get(layer.rows) === resolved ? layer.symbol.name : [],
  )[0];
}

function refuseUnfillable({ name, mark, relation, arity }: FunctionName, { span }: Arguments): void {
  if (mark === "external") {
    const hint = "Read the data into a static function, and give the oracle a term that uses it.";
    throw new Fault("CheckError", `${name} is external, so it has no table`, span, hint);
  }
  if (relation && arity === 0) {
    throw new Fault("CheckError", `${name} has no arguments, so it has no tuples to read`, span, "Set it in a state.");
  }
}

function optionsOf(args: Arguments): Options {
  const options: Options = {};
  const textLike = (pattern: RegExp, what: string): string => {
    if (!pattern.test(args.peek()?.value ?? "")) throw args.expected(what);
    return args.text().text;
  };
  while (!args.done) {
    const word = args.oneOf(OPTIONS);
    if (word === "separator") options.separator = textLike(/^[^"\r\n]$/u, 'one character, such as ";" or "\\t"');
    else if (word === "decimal") options.decimal = textLike(/^[.,]$/, '"." or ","') as Dialect["decimal"];
    else if (word === "encoding") options.encoding = textLike(/./, 'a name such as "windows-1251"');
    else {
      const line = args.peek()?.text ?? "";
      if (!/^\d{1,9}$/.test(line)) throw args.expected("the header's line, or 0 for none");
      args.expect(line);
      options.header = Number(line);
    }
    args.accept(",");
  }
  return options;
}

function decoded(bytes: Uint8Array, { encoding }: Options): string {
  try {
    return decodeText(bytes, encoding);
  } catch (error) {
    if (error instanceof UnknownEncoding)
      error.hint += ' Or name its encoding on the command: encoding "windows-1251".';
    throw error;
  }
}

function elementOf(name: string, model: Model, state: State): Element | undefined {
  return model.lookUp(name)?.kind === "element" ? state.element(name) : undefined;
}

function dataOf(
  text: string,
  symbol: FunctionName,
  dialect: Dialect,
  { model, state, stepper }: Workspace,
): { rows: DataRows; count: number; doubts: Table<Value>["doubts"] } {
  const tick = (): void => stepper.runtime.tick();
  const literals = new Set<string>();
  const { rows, doubts } = readTable<Value>(
    text,
    {
      ...symbol,
      elements: [...model.all()].filter((name) => model.lookUp(name)?.kind === "element"),
      undef: undefined,
      number: ({ numerator, denominator }) =>
        denominator === 1n ? integer(numerator) : arithmetic("/", integer(numerator), integer(denominator)),
      boolean: (truth) => truth,
      text: (cell, literal) => (literal && literals.add(cell), cell),
      element: (name) => elementOf(name, model, state),
      tick,
    },
    dialect,
  );
  if (!symbol.relation) refuseDisagreement(rows, symbol, tick);

  // Names are looked up again for each new state, so that a state which comes after the %read can declare them.
  function* entries(fresh: State): ReturnType<DataRows> {
    const renewed = (value: Value): Value => {
      const name = value instanceof Element ? value.label : value;
      if (typeof name !== "string" || (name === value && literals.has(name))) return value;
      return elementOf(name, model, fresh) ?? name;
    };
    for (const { values } of rows) {
      const args = values.map(renewed);
      yield { value: symbol.relation ? true : args.pop(), args };
    }
  }
  return { rows: entries, count: rows.length, doubts };
}

function refuseDisagreement(rows: Table<Value>["rows"], { name, arity }: FunctionName, tick: Tick): void {
  const firstRows = new State().declare(name, arity, false);
  rows.forEach(({ line, values }, index) => {
    tick();
    const args = values.slice(0, arity);
    const { first, rest } = firstRows.at(args);
    const earlier = rows[(firstRows.get(first, rest) as number | undefined) ?? index];
    if (earlier.line === line) firstRows.put(first, rest, index);
    if (equal(earlier.values[arity], values[arity])) return;
    const location = formatLocation(name, args, 40);
    const details = [earlier, rows[index]].map(
      (row) => `Line ${row.line} has ${location} = ${format(row.values[arity])}`,
    );
    const hint = "A function has one value at each location. For several, declare a relation with one more argument.";
    throw new Fault(
      "FileError",
      `Lines ${earlier.line} and ${line} disagree about ${location}`,
      undefined,
      hint,
      details,
    );
  });
}

/** Only a notice, since the next `%read` or `state` may be what makes it hold. */
function invariantNotice(workspace: Workspace): Output[] {
  if (workspace.model.list("broken").length > 0) return [];
  const violated = firstViolated(invariantsOf(workspace).filter(({ guard }) => !factsOf(guard).asks));
  if (!violated) return [];
  const message = `The invariant ${violated.name} does not hold with the data so far`;
  return [{ kind: "notice", tone: "warning", message, excerpt: excerptOf(violated.guard.span) }];
}
