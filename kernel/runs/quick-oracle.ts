/**
 * The oracle of the fast loop. A random answer and a term's value are functions of the stage and its state, so they
 * need neither a log nor a memory for the step. Any other question, and any that fails, goes to the real oracles.
 */
import type { Table } from "../algebra/table.js";
import type { Range, Value } from "../algebra/values.js";
import type { Oracle, Runtime } from "../rules/runtime.js";
import { functionsOf, optional } from "../rules/traversal.js";
import type { FunctionName } from "../rules/tree.js";
import { type OracleSettings, type OracleSource, type Oracles, seedOfLocation, seedOfName } from "./oracles.js";
import { Random } from "./random.js";

/** A fixed range of answers is listed if it is no larger than this. */
const MOST_LISTED = 64;

export function isQuick(source: OracleSource | undefined): boolean {
  return source?.kind === "random" || source?.kind === "term";
}

export class QuickOracle implements Oracle {
  private readonly answerers: readonly Answerer[];

  /** Each of the symbols has a quick source. Static names must stay as they are while it is in use. */
  constructor(
    symbols: readonly FunctionName[],
    settings: OracleSettings,
    private readonly oracles: Oracles,
    runtime: Runtime,
  ) {
    this.answerers = symbols.map((symbol) => new Answerer(symbol, settings, oracles, runtime));
  }

  answer(symbol: FunctionName, args: readonly Value[]): Value {
    const { answerers } = this;
    for (let index = 0; index < answerers.length; index++)
      if (answerers[index].symbol === symbol) return answerers[index].answer(args);
    return this.oracles.answer(symbol, args);
  }
}

class Answerer {
  private readonly source: OracleSource | undefined;
  private readonly table: Table;
  private readonly isFixed: boolean;
  private fixed: Range | undefined = undefined;
  /** The members of a small fixed range, once one has been drawn from it. */
  private listed: readonly Value[] | undefined = undefined;
  private readonly random = new Random(0);
  private readonly nameSeed: number;
  private readonly onlySeed: number;

  constructor(
    readonly symbol: FunctionName,
    private readonly settings: OracleSettings,
    private readonly oracles: Oracles,
    private readonly runtime: Runtime,
  ) {
    this.source = settings.oracles.get(symbol.name);
    this.table = runtime.state.table(symbol.name);
    this.isFixed = [...functionsOf(optional(symbol.answers))].every(({ mark }) => mark === "static");
    this.nameSeed = seedOfName(settings, symbol);
    this.onlySeed = seedOfLocation(this.nameSeed, this.table.at([]));
  }

  answer(args: readonly Value[]): Value {
    const { listed } = this;
    return listed === undefined ? this.consult(args) : listed[this.randomFor(args).below(listed.length)];
  }

  private consult(args: readonly Value[]): Value {
    const { source, symbol, oracles } = this;
    const options = this.fixed ?? oracles.optionsOf(symbol);
    if (this.isFixed) this.fixed = options;
    if (source?.kind === "term") {
      const value = source.evaluate(...args);
      if (options?.has(value) !== false && (!symbol.relation || typeof value === "boolean")) return value;
    } else if (options !== undefined && options.size > 0) {
      if (this.isFixed && options.size <= MOST_LISTED) this.listed = options.members();
      return this.randomFor(args).choose(options);
    }
    oracles.begin(this.settings);
    return oracles.answer(symbol, args);
  }

  private randomFor(args: readonly Value[]): Random {
    const seed = args.length === 0 ? this.onlySeed : seedOfLocation(this.nameSeed, this.table.at(args));
    return this.random.start(seed, this.runtime.stage);
  }
}
