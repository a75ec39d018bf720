/**
 * What a cell shows, as plain data. Values and locations are already text in the language's syntax, and tables are
 * already cut to size; `display/` adds the words and the markup.
 */
import type { Problem } from "../../grammar/problem.js";
import type { Excerpt, Place } from "../../grammar/source.js";
import type { Picture } from "./pictures/outputs.js";

export type { Excerpt, Place, Problem };

export type Output =
  | ValueOutput
  | NoticeOutput
  | DeclaredOutput
  | StateOutput
  | StepOutput
  | RunOutput
  | FamilyOutput
  | TraceOutput
  | DiffOutput
  | PosetOutput
  | ExploreOutput
  | WhyOutput
  | CoverageOutput
  | ReviewOutput
  | CodeOutput
  | LatexOutput
  | HelpOutput
  | Picture;

export interface Progress {
  /** "Running", "Exploring". */
  readonly activity: string;
  readonly done: number;
  readonly total?: number;
  /** Singular: "step", "state". */
  readonly unit: string;
}

/** The first items of a list, and the count of the rest. Unless a field says otherwise, `%set rows N` shows more. */
export interface Cut<T> {
  readonly items: readonly T[];
  readonly more: number;
}

/** A bare term's value. Its plain text is exactly `text`. */
export interface ValueOutput {
  readonly kind: "value";
  readonly text: string;
}

/** A remark. `ok` confirms an assertion; a `warning` is something that the user should look at. */
export interface NoticeOutput {
  readonly kind: "notice";
  readonly tone: "info" | "ok" | "warning";
  /** Whole sentences; but with an excerpt, one line with no full stop, as for a problem. */
  readonly message: string;
  readonly excerpt?: Excerpt;
  readonly hint?: string;
  /** A line to copy into a cell. */
  readonly code?: string;
}

/** One quiet line for a run of adjacent declarations. */
export interface DeclaredOutput {
  readonly kind: "declared";
  /** "Parent/1", "program", "rule Swap". */
  readonly names: Cut<string>;
  /** Why the run is back at stage 0, if it is: "the state is new", "the declaration of n changed". */
  readonly restart?: string;
  /** A state was declared before any step, so nothing was dropped. */
  readonly pristine?: boolean;
}

export interface Cell {
  readonly text: string;
  /** The value before the last step, if that step changed it. */
  readonly was?: string;
  /** The value is the one that locations start with, `undef` or `false`. */
  readonly blank?: boolean;
}

export type StateBlock =
  | { readonly kind: "nullary"; readonly entries: Cut<{ readonly name: string; readonly value: Cell }> }
  | {
      readonly kind: "universe";
      readonly name: string;
      readonly size: number;
      /** With those that the last step removed, which `size` does not count. */
      readonly members: Cut<{ readonly text: string; readonly change?: "added" | "removed" }>;
    }
  /** Functions over the same argument tuples: a column for each argument, then one for each name. */
  | {
      readonly kind: "table";
      readonly arity: number;
      readonly names: readonly string[];
      readonly rows: Cut<{ readonly args: readonly string[]; readonly values: readonly Cell[] }>;
    }
  /** `cells[i][j]` is `name(rows[i], columns[j])`. */
  | {
      readonly kind: "matrix";
      readonly name: string;
      readonly relation: boolean;
      readonly rows: readonly string[];
      readonly columns: readonly string[];
      readonly cells: readonly (readonly Cell[])[];
    }
  /** Names of arity 1 or more with no entries, as "Parent/1". */
  | { readonly kind: "empty"; readonly names: Cut<string> };

export interface StateOutput {
  readonly kind: "state";
  /** Absent for the final state of a partially ordered run. */
  readonly stage?: number;
  /** For `%view`. */
  readonly view?: { readonly agent: string; readonly module: string };
  /** `%state names` shows the blocks that were cut. */
  readonly blocks: Cut<StateBlock>;
}

export interface UpdateRow {
  readonly location: string;
  readonly old: string;
  readonly value: string;
  readonly place: Place;
  readonly agent?: string;
  readonly trivial: boolean;
}

export interface Clash {
  readonly location: string;
  /** Two or more, with different values. */
  readonly updates: readonly { readonly value: string; readonly place: Place; readonly agent?: string }[];
  /** Under `%set clash choose`, the value that was taken. */
  readonly chosen?: string;
}

export interface UpdateSetView {
  /** `clash` and `failed` fire nothing. A `consistent` set has clashes only under `%set clash choose`. */
  readonly outcome: "consistent" | "clash" | "failed";
  /** Who moved; empty for a program or bare rules. */
  readonly agents: Cut<string>;
  readonly updates: Cut<UpdateRow>;
  readonly clashes: Cut<Clash>;
  /** The `choose` with nothing to choose; `text` is its head, "choose v in Empty". */
  readonly failed?: { readonly text: string; readonly place: Place; readonly agent?: string };
  /** "v = 3", "Coin = red": choices made and answers given. */
  readonly choices: Cut<string>;
}

/** Why an agent cannot move, as a phrase: "it is not active", "no guard holds". */
export interface Blocked {
  readonly agent: string;
  readonly reason: string;
  readonly guards: readonly Reason[];
}

/** The step from `stage - 1` to `stage`. */
export interface StepOutput {
  readonly kind: "step";
  readonly stage: number;
  /** Bare rules, fired by the user. */
  readonly environment: boolean;
  readonly set: UpdateSetView;
  /** Present if no agent could move. Empty if there are no agents. */
  readonly blocked?: Cut<Blocked>;
}

export type Stop =
  /** `%step N` made its steps. */
  | { readonly why: "steps" }
  /** `%run` reached its bound of steps. */
  | { readonly why: "bound"; readonly bound: number }
  | { readonly why: "until"; readonly guard: string }
  /** No step can change the state. */
  | { readonly why: "final" }
  /** No agent can move. Empty if there are no agents. */
  | { readonly why: "blocked"; readonly blocked: Cut<Blocked> }
  /** The next step would clash or fail to choose, and was not made. */
  | { readonly why: "clash" | "failed"; readonly set: UpdateSetView }
  /** An error follows this output. */
  | { readonly why: "invariant" | "interrupt" | "error" };

/** The summary of `%step N` or `%run`. */
export interface RunOutput {
  readonly kind: "run";
  readonly from: number;
  readonly to: number;
  readonly stop: Stop;
  /** How many of the steps fired nothing for a clash or a failed `choose`, and how many others changed nothing. */
  readonly clashes: number;
  readonly failures: number;
  readonly idle: number;
  readonly state?: StateOutput;
}

/** `%updates`. Its plain text has "N update sets", where N counts `sets` with those that were cut. */
export interface FamilyOutput {
  readonly kind: "family";
  readonly stage: number;
  readonly sets: Cut<UpdateSetView>;
  /** False if the family was too large to list, so that N is a lower bound. */
  readonly complete: boolean;
  /** A `choose` that failed, for all earlier choices (the family is then empty) or for some. */
  readonly failed?: UpdateSetView["failed"];
}

export interface TraceRow {
  readonly stage: number;
  /** Who made the step into this stage: agents, or "environment". */
  readonly by?: string;
  readonly note?: "clash" | "failed choose";
  /** One for each column. */
  readonly cells: readonly { readonly text: string; readonly changed: boolean }[];
  /** What the step changed that no column shows, as "f(1) := 2". Always empty when the user named the columns. */
  readonly changes: Cut<string>;
  /** Stages left out just before this row. `%trace … from M to N` shows them. */
  readonly skipped: number;
}

export interface TraceOutput {
  readonly kind: "trace";
  readonly columns: readonly string[];
  readonly rows: readonly TraceRow[];
  /** Some rows' changes start with an oracle's answers, as "Coin = 2". */
  readonly answers?: boolean;
  /** The stage that the run is at, which is not the last after `%back`. */
  readonly current: number;
}

export interface DiffOutput {
  readonly kind: "diff";
  readonly from: number;
  readonly to: number;
  readonly rows: Cut<{ readonly location: string; readonly before: string; readonly after: string }>;
}

/** `%poset`. A failed condition is a `PosetError`, which follows this output. */
export interface PosetOutput {
  readonly kind: "poset";
  /** Absent for the poset derived from the run. */
  readonly name?: string;
  readonly size: number;
  /** The Hasse diagram, absent if too large. `moves` is in a linear order; `after` indexes its immediate predecessors. */
  readonly diagram?: {
    readonly lanes: readonly string[];
    readonly moves: readonly {
      readonly name: string;
      readonly lane: number;
      readonly after: readonly number[];
      /** A few of the move's updates or choices, for a tooltip and the text form. */
      readonly note: string;
      /** Part of the failure. */
      readonly marked: boolean;
    }[];
  };
  /** `partial`: the bound of segments (`%set segments N`) came first, and only `segments` of them were checked. */
  readonly verdict: "run" | "partial" | "failed";
  readonly segments: number;
  /** If partial: every segment of at most this many moves was checked. */
  readonly checkedUpTo?: number;
  /** In decimal digits, exact. The plain text has "N linearizations". Absent unless the verdict is `run`. */
  readonly linearizations?: string;
  /** The choices found for nondeterministic moves (4*), as "m1: v = 3". */
  readonly choices: Cut<string>;
  /** `failsAt` lists the moves of a smallest segment where the invariant fails. */
  readonly invariants: readonly { readonly name: string; readonly failsAt?: readonly string[] }[];
  readonly final?: StateOutput;
}

/** A shortest way to a state, a step to a row. */
export type Way = Cut<{
  /** Agents and choices: "0", "move = 2". May be empty. */
  readonly label: string;
  /** "f(1) := 2". */
  readonly changes: Cut<string>;
}>;

/** `%explore`. Its plain text has "N states" and "N deadlocks", before any other such words. */
export interface ExploreOutput {
  readonly kind: "explore";
  readonly from: number;
  readonly states: number;
  readonly transitions: number;
  readonly depth: number;
  readonly deadlocks: number;
  /** How many states have a step that clashes. */
  readonly clashes: number;
  /** Only `complete` proves anything. `until`, `invariant` and `error` have moved the run to `stage` by `way`. */
  readonly end:
    | { readonly why: "complete" | "interrupt" }
    | { readonly why: "states"; readonly bound: number }
    | { readonly why: "memory"; readonly megabytes: number }
    | {
        readonly why: "until" | "invariant" | "error";
        readonly name: string;
        readonly stage: number;
        readonly way: Way;
      };
  /** The invariants that were checked, and the guard that was sought. */
  readonly invariants: readonly string[];
  readonly until?: string;
  readonly firstDeadlock?: Way;
  readonly firstClash?: { readonly way: Way; readonly clash: Clash };
  /** A small, completely explored space. Node 0 is the start; `lines` give the locations that vary, as "x = 1". */
  readonly graph?: {
    readonly nodes: readonly {
      readonly lines: readonly string[];
      readonly deadlock: boolean;
      readonly clash: boolean;
    }[];
    readonly edges: readonly { readonly from: number; readonly to: number; readonly label: string }[];
  };
}

/** A guard or binding on the way to an update. */
export interface Reason {
  readonly kind: "guard" | "case" | "let" | "choose" | "Var" | "import" | "call";
  /** The guard's text, the case's subject, the variable, or the call. */
  readonly text: string;
  /** Absent for a call. */
  readonly value?: string;
  readonly place: Place;
  /** What it read, as "Mode(1) = think". */
  readonly reads: readonly string[];
}

export interface WhyOutput {
  readonly kind: "why";
  readonly location: string;
  readonly value: string;
  /** The step into `stage` wrote it last. */
  readonly written?: {
    readonly stage: number;
    /** An agent, or "the environment"; absent for a program. */
    readonly by?: string;
    readonly old: string;
    readonly update: string;
    readonly place: Place;
    /** What the update's own terms read. */
    readonly reads: readonly string[];
    readonly reasons: readonly Reason[];
  };
  /** If no step wrote it: the updates that could, each with what stops it now, or nothing if it can fire now. */
  readonly candidates?: Cut<{
    readonly update: string;
    readonly place: Place;
    readonly agent?: string;
    /** "x = 1". */
    readonly bindings: readonly string[];
    readonly stoppedBy?: Reason;
    /** Set if, with the present values, the update's arguments name another location, such as "f(2)". */
    readonly elsewhere?: string;
    /** It can fire now, and would give the location the value that it has. */
    readonly trivial?: boolean;
  }>;
}

export interface CoverageOutput {
  readonly kind: "coverage";
  /** "12 steps of the run", "the last exploration, of 82 states". */
  readonly over: string;
  readonly branches: number;
  readonly fired: number;
  readonly declarations: Cut<{
    readonly title: string;
    /** `counts` has one number for each branch that starts on the line, from left to right. */
    readonly lines: Cut<{ readonly line: number; readonly text: string; readonly counts: readonly number[] }>;
  }>;
}

export interface ReviewOutput {
  readonly kind: "review";
  /** "all 82 reachable states", "the first 100,000 states". */
  readonly over: string;
  /** If false, "never" and "always" speak only of what was seen. */
  readonly complete: boolean;
  readonly findings: Cut<{
    readonly kind: "clash" | "neverFires" | "trivial" | "neverRead" | "neverWritten" | "undefRead";
    /** One line with no full stop. */
    readonly message: string;
    readonly excerpt: Excerpt;
    /** From stage 0 to a state where it happens; empty if it happens at stage 0. */
    readonly witness?: Way;
  }>;
}

/** Text in the language. Its plain text is exactly `code`, so that it can be pasted into a cell. */
export interface CodeOutput {
  readonly kind: "code";
  readonly code: string;
}

/** Declarations to typeset, as lines of tokens. `text` is the plain spelling; a string's is its content. */
export interface LatexOutput {
  readonly kind: "latex";
  readonly lines: readonly {
    readonly indent: number;
    readonly tokens: readonly {
      readonly kind: "keyword" | "name" | "number" | "string" | "symbol";
      readonly text: string;
    }[];
  }[];
}

/** A help entry, or with `index` the list of all. Prose marks code with backticks. */
export interface HelpOutput {
  readonly kind: "help";
  readonly title: string;
  readonly syntax?: string;
  readonly text: string;
  readonly example?: string;
  /** A section of the Guide: "§4.1". */
  readonly section?: string;
  readonly index?: readonly { readonly group: string; readonly words: readonly string[] }[];
}
