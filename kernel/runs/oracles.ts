/**
 * The values of external functions (§3.3.2). A question is put once a step. Answers that could not be worked out
 * again, the listed and the typed ones, are logged by stage for replay.
 */
import { Fault, counted } from "../../grammar/problem.js";
import { type Span, textOf } from "../../grammar/source.js";
import { format } from "../algebra/format.js";
import { hashOf, mix, seedOf } from "../algebra/hash.js";
import { LocationMap } from "../algebra/location-map.js";
import { type Location, locationText } from "../algebra/table.js";
import { ListedSet, type Range, type Value, countBelow, hasElement } from "../algebra/values.js";
import { type CompiledTerm, compileTerm } from "../rules/compile/index.js";
import type { Oracle, Runtime } from "../rules/runtime.js";
import type { FunctionName, Term, Variable } from "../rules/tree.js";
import { Random } from "./random.js";

export type OracleSource =
  | { readonly kind: "ask" | "random" }
  /** `timed`: the term mentions `Stage`, so the state alone does not determine it. */
  | {
      readonly kind: "term";
      readonly term: Term;
      readonly parameters: readonly Variable[];
      readonly evaluate: CompiledTerm;
      readonly timed: boolean;
    }
  /** `used` has the stage at which each answer was taken. */
  | { readonly kind: "answers"; readonly values: readonly Value[]; readonly used: number[] }
  | { readonly kind: "broken"; readonly fault: Fault };

export interface OracleSettings {
  readonly seed: number;
  readonly oracles: ReadonlyMap<string, OracleSource>;
  /**
   * Nobody is asked, and an answer that no step needed is `undef`, as the Guide suggests. In the `present`, the next
   * listed answer and any that was typed already are still to be had.
   */
  readonly silent?: "past" | "present";
  /** When silent, it stands in for an answer that is not to be had, in place of `undef`. */
  readonly guess?: (options: Range | undefined, location: Location) => Value;
  /** The questions are those of a `state`, which has answers of its own, apart from the first step's. */
  readonly initial?: boolean;
}

export interface Answer extends Location {
  readonly value: Value;
  readonly source: OracleSource;
}

/** Asks the user until `check` accepts the answer. */
export type AskUser = (question: string, options: Range | undefined, check: (value: Value) => void) => Value;

/** Picks among all the possible answers, in a search. */
export type Picker = (options: Range, location: Location) => Value;

/** A search met an external function whose possible answers are not known. */
export class Unanswerable extends Fault {}

const ASK: OracleSource = { kind: "ask" };
const BOOLEANS = new ListedSet([false, true]);
const NONE: readonly Answer[] = [];

export class Oracles implements Oracle {
  /** The answers of this step, in the order of the questions. */
  answers: Answer[] = [];
  /** The typed answers that the run's state and steps have used, until someone takes them or those steps are dropped. */
  typed: Answer[] = [];
  private known: LocationMap<Answer> | undefined = undefined;
  private given: readonly Answer[] = NONE;
  private picker: Picker | undefined = undefined;
  private settings: OracleSettings = { seed: 0, oracles: new Map() };
  private taken = new Map<OracleSource, number>();
  private readonly log = new Map<number, readonly Answer[]>();
  /** What the user has typed at this stage, so that looking at a step and then making it asks only once. */
  private pending = { stage: -1, answers: new LocationMap<Answer>() };
  /** The answers that the next step starts with. */
  private carried: { readonly stage: number; readonly answers: readonly Answer[] } | undefined = undefined;
  private readonly ranges = new WeakMap<Term, CompiledTerm>();
  private readonly tracedTerms = new WeakMap<Term, CompiledTerm>();

  constructor(
    private readonly runtime: () => Runtime,
    private readonly askUser: AskUser,
  ) {}

  /** Starts a step, or a look at the state. With a picker, the only oracles that are consulted are terms. */
  begin(settings: OracleSettings, given: readonly Answer[] = NONE, picker?: Picker): void {
    if (this.known !== undefined) {
      this.known = undefined;
      this.answers = [];
      this.taken = new Map();
    }
    this.settings = settings;
    this.given = given;
    this.picker = picker;
    if (this.carried?.stage !== this.runtime().stage || picker || given !== NONE) return;
    this.answers = [...this.carried.answers];
    this.known = mapOf(this.answers);
    for (const { source } of this.answers) this.taken.set(source, (this.taken.get(source) ?? 0) + 1);
  }

  /** The answers so far are values of this stage's state, and the step from it uses them up, read or not. */
  carry(): void {
    this.carried = { stage: this.runtime().stage, answers: [...this.answers] };
  }

  get isCarrying(): boolean {
    return this.carried?.stage === this.runtime().stage;
  }

  answer(symbol: FunctionName, args: readonly Value[]): Value {
    const location = this.runtime().state.table(symbol.name).at(args);
    const { table, first, rest } = location;
    this.known ??= mapOf(this.given);
    const { known } = this;
    let answer = known.get(table, first, rest);
    if (answer === undefined) {
      const source = this.settings.oracles.get(symbol.name) ?? ASK;
      answer = known.set(table, first, rest, {
        ...location,
        source,
        value: this.consult(source, symbol, args, location),
      });
      this.answers.push(answer);
    }
    return answer.value;
  }

  explain(symbol: FunctionName, args: readonly Value[]): void {
    const source = this.settings.oracles.get(symbol.name);
    const traced = (term: Term, parameters: readonly Variable[]): CompiledTerm => {
      const evaluate =
        this.tracedTerms.get(term) ?? compileTerm(term, this.runtime(), { parameters, internal: true, traced: true });
      this.tracedTerms.set(term, evaluate);
      return evaluate;
    };
    if (symbol.answers) traced(symbol.answers, [])();
    if (source?.kind === "term") traced(source.term, source.parameters)(...args);
  }

  /** Does some work that puts questions of its own, and then goes on with this step's. */
  aside<T>(work: () => T): T {
    const { answers, known, given, picker, settings, taken } = this;
    this.known = new LocationMap();
    try {
      return work();
    } finally {
      Object.assign(this, { answers, known, given, picker, settings, taken });
    }
  }

  /** Whether a later stage could give another answer to a question of this one, though the state stays the same. */
  get mayVary(): boolean {
    const hasMore = (source: OracleSource & { kind: "answers" }): boolean =>
      source.used.length + (this.taken.get(source) ?? 0) < source.values.length;
    return this.answers.some(({ source }) =>
      source.kind === "answers" ? hasMore(source) : source.kind !== "term" || source.timed,
    );
  }

  /** Those that were given beforehand, and those of this step. */
  get all(): readonly Answer[] {
    return [...this.given, ...this.answers];
  }

  logged(stage: number): readonly Answer[] | undefined {
    return this.log.size === 0 ? undefined : this.log.get(stage);
  }

  /** The step from `stage` was made, so its answers are used up. */
  commit(stage: number): void {
    this.pending.stage = -1;
    this.carried = undefined;
    if (this.answers.length === 0) return;
    const kept = this.answers.filter(({ source }) => source.kind === "ask" || source.kind === "answers");
    if (kept.length > 0) this.log.set(stage, kept);
    for (const answer of kept) {
      if (answer.source.kind === "answers") answer.source.used.push(stage);
      else this.typed.push(answer);
    }
  }

  /** The steps from `stage` on are dropped, and their listed answers are there to be had again. */
  truncate(stage: number): void {
    const dropped = new Set<Answer>();
    for (const [at, answers] of this.log) {
      if (at < stage) continue;
      this.log.delete(at);
      for (const { source } of answers) if (source.kind === "answers") source.used.pop();
      for (const answer of answers) dropped.add(answer);
    }
    this.typed = this.typed.filter((answer) => !dropped.has(answer));
  }

  /** After a step failed, it may have been for a typed answer. */
  forgetTyped(): void {
    this.pending.stage = -1;
    this.carried = undefined;
  }

  private consult(source: OracleSource, symbol: FunctionName, args: readonly Value[], location: Location): Value {
    const options = this.optionsOf(symbol);
    const check = (value: Value): Value => {
      if (source.kind !== "term") refuseReserve(value, this.runtime().state.imported);
      return checked(value, symbol, location, options);
    };

    if (this.settings.silent === "past" && (source.kind === "ask" || source.kind === "answers"))
      return this.unknown(location, options);
    if (source.kind === "broken") throw source.fault;
    if (source.kind === "term" && !(source.timed && this.picker && !this.settings.initial))
      return check(source.evaluate(...args));
    if (source.kind === "answers" && !this.picker) return this.listed(source, location, options, check);
    if (source.kind === "ask" && !this.picker) return this.asked(location, options, check);
    if (!options || options.size === 0) throw unanswerable(symbol, source, options);
    if (this.picker) return this.picker(options, location);
    const seed = seedOfLocation(seedOfName(this.settings, symbol), location);
    return new Random(seed).start(seed, this.settings.initial ? -1 : this.runtime().stage).choose(options);
  }

  private unknown(location: Location, options: Range | undefined): Value {
    const { guess } = this.settings;
    return guess ? guess(options, location) : location.table.blank;
  }

  /** The possible answers in the present state, if they are declared. */
  optionsOf({ answers, relation }: FunctionName): Range | undefined {
    if (!answers) return relation ? BOOLEANS : undefined;
    const runtime = this.runtime();
    let evaluate = this.ranges.get(answers);
    if (!evaluate) this.ranges.set(answers, (evaluate = compileTerm(answers, runtime, { internal: true })));
    return runtime.range(evaluate(), answers.span, true);
  }

  private listed(
    source: OracleSource & { kind: "answers" },
    location: Location,
    options: Range | undefined,
    check: (value: Value) => Value,
  ): Value {
    const taken = this.taken.get(source) ?? 0;
    const index = countBelow(source.used, this.runtime().stage) + taken;
    if (index >= source.values.length) {
      if (this.settings.silent) return this.unknown(location, options);
      const message = `The oracle has no answer left for ${locationText(location)}: its list of ${counted(source.values.length, "answer")} has run out`;
      throw new Fault(
        "RunError",
        message,
        undefined,
        `Give more with %oracle ${location.table.name} answers …, and step on.`,
      );
    }
    this.taken.set(source, taken + 1);
    return check(source.values[index]);
  }

  private asked(location: Location, options: Range | undefined, check: (value: Value) => void): Value {
    const { stage } = this.runtime();
    if (this.pending.stage !== stage) this.pending = { stage, answers: new LocationMap() };
    const { table, first, rest } = location;
    const { answers } = this.pending;
    if (this.settings.silent && !answers.get(table, first, rest)) return this.unknown(location, options);
    const answer =
      answers.get(table, first, rest) ??
      answers.set(table, first, rest, {
        ...location,
        source: ASK,
        value: this.askUser(locationText(location), options, check),
      });
    return answer.value;
  }
}

/** A random answer is drawn by a seed of its own, which is made of the run's, the function's name and the arguments. */
export const seedOfName = ({ seed }: OracleSettings, { name }: FunctionName): number => mix(seed, hashOf(name));
export const seedOfLocation = (nameSeed: number, { first, rest }: Location): number =>
  mix(mix(nameSeed, seedOf(first)), seedOf(rest));

function unanswerable(
  { name, arity, locations }: FunctionName,
  source: OracleSource,
  options: Range | undefined,
): Fault {
  const others = arity > 1 ? ", …" : "";
  const form = arity === 0 ? name : `${name}(x${others})`;
  const signature = arity > 0 ? `${name}/${arity}` : name;
  const declaration = locations ? `external ${form} in {1..3} when …` : `external function ${signature} in {1..3}`;
  const lack = source.kind === "term" ? "has no range, and its term depends on Stage" : "has no range of answers";
  const hint = `Declare its possible answers, as in ${declaration}, or give it a term: %oracle ${form} = t.`;
  return new Unanswerable(
    "RunError",
    `The external function ${name} ${options ? "has an empty range of answers" : lack}`,
    undefined,
    hint,
  );
}

/** No function outputs an element of the reserve (§3.2.1). */
export function refuseReserve(value: Value, imported: number, at?: Span): void {
  hasElement(value, (element) => {
    if (element.code <= imported) return false;
    const hint = `This run has imported ${counted(imported, "element")} so far.`;
    throw new Fault("RunError", `${format(element)} is still in the reserve, so nothing can name it`, at, hint);
  });
}

function mapOf(answers: readonly Answer[]): LocationMap<Answer> {
  const map = new LocationMap<Answer>();
  for (const answer of answers) map.set(answer.table, answer.first, answer.rest, answer);
  return map;
}

function checked(value: Value, symbol: FunctionName, location: Location, options: Range | undefined): Value {
  if (options?.has(value) !== false && (!symbol.relation || typeof value === "boolean")) return value;
  const allowed = symbol.answers && !options?.has(value) ? `in ${textOf(symbol.answers.span, 60)}` : "true or false";
  throw new Fault("RunError", `The answer for ${locationText(location)} must be ${allowed}, not ${format(value)}`);
}
