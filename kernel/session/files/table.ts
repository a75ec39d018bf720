/** Reads the text of a CSV file as rows of a given width, each cell a number, a Boolean, an element, text or nothing. */
import { Fault, counted } from "../../../grammar/problem.js";
import { type Shape, findHeader, marginOf, quoted, wrongWidth } from "./header.js";
import { type DecimalMark, type Ratio, decimalMarks, isNumeral, numberIn } from "./numerals.js";
import { type CsvRecord, isBlank, recordsOf } from "./records.js";

/** What a user can say on the command, where the file alone does not tell. */
export interface Dialect {
  readonly separator?: string;
  readonly decimal?: DecimalMark;
  /** The header's line, or 0 for none. */
  readonly header?: number;
}

/** The table to be filled, and how its values are made. */
export interface Target<V> {
  readonly name: string;
  readonly arity: number;
  readonly relation: boolean;
  readonly undef: V;
  number(ratio: Ratio): V;
  boolean(truth: boolean): V;
  text(text: string): V;
  element(name: string): V | undefined;
}

export interface Table<V> {
  readonly rows: readonly { readonly line: number; readonly values: readonly V[] }[];
  /** What was read by the rules, but may not be what the user meant. */
  readonly doubts: readonly { readonly message: string; readonly hint: string }[];
}

const TRUTH = /^(?:(true)|false)$/i;
/** As spreadsheets write them in the languages that also separate cells with semicolons. */
const LOCAL_TRUTH = /^(?:(WAHR|VRAI|VERDADERO|VERDADEIRO|VERO|WAAR)|FALSCH|FAUX|FALSO|ONWAAR)$/;
const DRESSED_NUMBER =
  /^[-(]?[$€£¥]\s?-?\d[\d.,]*\)?$|^-?\d[\d.,]*\s?[-%$€£]$|^\(\d[\d.,]*\)$|^#(?:N\/A|[A-Z/0]+[!?])$/;

export function readTable<V>(text: string, target: Target<V>, dialect: Dialect = {}): Table<V> {
  const shape = shapeOf(target);
  const records = recordsOf(text.normalize("NFC"), shape.width, dialect.separator);
  const start = dialect.header ?? findHeader(records.sample, shape).line;
  const all = records.from(start).filter((record) => !isBlank(record));
  if (all.length === 0)
    throw new Fault("FileError", `The file has no rows${start > 1 ? ` from line ${start} on` : ""}`);
  const header = start === 0 ? undefined : all[0];
  const margin = marginOf(all[0], shape.width);
  const fitted = all.map((record) => fit(record, margin, shape, target));
  const rows = header ? fitted.slice(1) : fitted;

  const marks = dialect.decimal ? undefined : decimalMarks(rows, shape.width, records.separator);
  const columns = Array.from({ length: shape.width }, () => ({ numbers: 0, texts: [] as [number, string][] }));
  const valueOf = (cell: string, column: number, line: number): V => {
    if (cell === "" || cell === "undef") return target.undef;
    const ratio = numberIn(cell, dialect.decimal ?? marks?.[column] ?? ".", line);
    if (ratio) {
      columns[column].numbers++;
      return target.number(ratio);
    }
    const element = target.element(cell);
    if (element !== undefined) return element;
    const truth = TRUTH.exec(cell) ?? (records.separator === ";" ? LOCAL_TRUTH.exec(cell) : null);
    if (truth) return target.boolean(truth[1] !== undefined);
    const forced = /^="([^"]*)"$/.exec(cell)?.[1];
    if (forced === undefined) columns[column].texts.push([line, cell]);
    return target.text((forced ?? cell).replace(/[\u00a0\u2007\u202f]/g, " "));
  };
  const values = rows.map(({ line, cells }) => ({ line, values: cells.map((cell, at) => valueOf(cell, at, line)) }));

  const doubts = columns.flatMap(({ numbers, texts }) => strayText(numbers, texts));
  if (header && dialect.header === undefined) doubts.push(...headerLikeData(fitted[0], rows));
  doubts.push(...oddRows(all, margin + shape.width));
  return { rows: values, doubts };
}

function shapeOf<V>({ name, arity, relation, element }: Target<V>): Shape {
  const width = relation ? arity : arity + 1;
  const parts = relation
    ? "one for each argument"
    : arity === 0
      ? "its value"
      : "one for each argument, then the value";
  return {
    width,
    reason: `${name}/${arity} needs ${width}: ${parts}`,
    isValue: (cell) => isNumeral(cell) || TRUTH.test(cell) || element(cell) !== undefined,
  };
}

/** The table's own cells of a record. Some programs leave out an empty last cell. */
function fit<V>(record: CsvRecord, margin: number, shape: Shape, { relation }: Target<V>): CsvRecord {
  const { line, cells } = record;
  const end = margin + shape.width;
  if (margin === 0 && cells.length === end) return record;
  const outside = cells.some((cell, column) => cell !== "" && (column < margin || column >= end));
  if (outside) throw wrongWidth(record, shape, cells.findLastIndex((cell) => cell !== "") + 1);
  if (cells.length < (relation ? end : end - 1)) throw wrongWidth(record, shape, cells.length - margin);
  return { line, cells: [...cells, ""].slice(margin, end) };
}

type Doubts = Table<unknown>["doubts"][number][];

function strayText(numbers: number, texts: readonly [number, string][]): Doubts {
  const strays = numbers > texts.length ? texts : texts.filter(([, cell]) => DRESSED_NUMBER.test(cell));
  if (strays.length === 0) return [];
  const [[line, cell]] = strays;
  const others = strays.length > 1 ? `, as for ${counted(strays.length - 1, "more cell")} of its column` : "";
  return [
    {
      message: `The cell ${quoted(cell)} on line ${line} was read as text, not as a number${others}.`,
      hint:
        "Write a number with no unit, and leave a cell empty for undef. If the line is the header, add header " +
        `${line} to the command.`,
    },
  ];
}

function headerLikeData(header: CsvRecord, rows: readonly CsvRecord[]): Doubts {
  const cell = header.cells.find((name, column) => isNumeral(name) && isNumeral(rows[0]?.cells[column] ?? "0"));
  if (cell === undefined) return [];
  return [
    {
      message: `Line ${header.line} was taken as the header and not read, though it has the number ${cell}.`,
      hint: `Add header 0 to the command if the file has no header, or header ${header.line} if this is right.`,
    },
  ];
}

function oddRows(records: readonly CsvRecord[], end: number): Doubts {
  const doubts: Doubts = [];
  const short = records.find(({ cells }) => cells.length < end);
  if (short) {
    const message = `Line ${short.line} (${quoted(short.cells.join(" ").trim())}) has no last cell, which was read as undef.`;
    doubts.push({ message, hint: "End the line with a separator if that is meant." });
  }
  const last = records[records.length - 1];
  const label = last.cells.find((cell) => cell !== "") ?? "";
  if (records.length > 3 && /^(?:(?:Grand )?[Tt]otals?|TOTAL|Sum|Summe):?$/.test(label) && last.cells.some(isNumeral)) {
    const message = `The last row (${quoted(label)}, line ${last.line}) was read as data.`;
    doubts.push({ message, hint: "Delete it from the file if it only adds up the others." });
  }
  return doubts;
}
