/** `%review`: likely mistakes in a model, from its text and from the states that it can reach. */
import { counted, grouped } from "../../../grammar/problem.js";
import { type Span, excerptOf, lineOf, textOf } from "../../../grammar/source.js";
import { format } from "../../algebra/format.js";
import { locationText } from "../../algebra/table.js";
import { equal } from "../../algebra/values.js";
import { branchesOf, optional, walk } from "../../rules/tree.js";
import { usageOf } from "../../rules/usage.js";
import type { Search } from "../../runs/explore/search.js";
import { Unanswerable } from "../../runs/oracles.js";
import type { Command } from "../command.js";
import { invariantsOf } from "../invariants.js";
import { type Observed, observeRun, observeSearch } from "../observation.js";
import type { ReviewOutput } from "../outputs.js";
import { cut } from "../views/cut.js";
import type { Workspace } from "../workspace.js";
import { COUNTER } from "./examples.js";
import { wayTo } from "./explore.js";

const DEFAULT_STATES = 100_000;
/** A model with large steps is reviewed over fewer states: the search stops after this many reads and updates. */
const MOST_EVENTS = 20_000_000;

interface Finding {
  readonly kind: ReviewOutput["findings"]["items"][number]["kind"];
  readonly message: string;
  readonly span: Span;
  /** The number of a state in which it happens. */
  readonly from?: number;
}

export const REVIEW: Command = {
  name: "review",
  syntax: "%review [N]",
  help: "Looks for likely mistakes over the states reachable from stage 0, at most N (100,000 by default): clashes, branches that never fire, updates that never change anything, names never read or never written, and locations read while `undef`.",
  example: `${COUNTER}\n%review`,
  check(args) {
    const count = args.count(1);
    return (workspace) => [workspace.watch.quietly(() => review(workspace, count?.(workspace) ?? DEFAULT_STATES))];
  },
};

function review(workspace: Workspace, states: number): ReviewOutput {
  const { run } = workspace;
  const plan = workspace.plan();
  const seen = new Sightings(workspace);
  const report = (over: string, complete: boolean, search?: Search): ReviewOutput => ({
    kind: "review",
    over,
    complete,
    findings: cut([...seen.findings(), ...unusedNames(workspace)], workspace.rows, ({ kind, message, span, from }) => ({
      kind,
      message: search || from === undefined ? message : `${message}, in stage ${grouped(from)}`,
      excerpt: excerptOf(span),
      ...(search && from !== undefined ? { witness: wayTo(workspace, search, from) } : {}),
    })),
  });
  try {
    return run.excursion(() => {
      run.travel(0);
      const { search, ending } = observeSearch(
        workspace,
        { plan, observers: [], states },
        (step) => seen.add(step),
        () => seen.events > MOST_EVENTS,
      );
      if (ending.why === "error") throw ending.fault;
      const complete = ending.why === "complete";
      const all = search.states === 1 ? "the only reachable state" : `all ${grouped(search.states)} reachable states`;
      return report(
        complete ? all : `the first ${counted(ending.why === "stopped" ? search.expanded : search.states, "state")}`,
        complete,
        search,
      );
    });
  } catch (error) {
    if (!(error instanceof Unanswerable)) throw error;
    // With no way to try every answer, the steps that were made are all there is to go on.
    const steps = Math.min(run.stage, states);
    seen.clear(steps);
    observeRun(workspace, steps, (step) => step.plan.mover.kind !== "environment" && seen.add(step));
    return report(
      `${counted(steps, "step")} of the run, since no search is possible (${error.message.replace(/^./, (letter) => letter.toLowerCase())})`,
      false,
    );
  }
}

class Sightings {
  events = 0;
  private isBlind = false;
  private readonly reached = new Set<Span>();
  /** For each update that was made, whether it ever changed anything. */
  private readonly changing = new Map<Span, boolean>();
  private readonly clashes = new Map<Span, Finding>();
  private readonly undefReads = new Map<Span, Finding>();

  constructor(private readonly workspace: Workspace) {}

  /** Starts again, for steps that may be none at all. */
  clear(steps: number): void {
    this.isBlind = steps === 0;
    for (const collection of [this.reached, this.changing, this.clashes, this.undefReads]) collection.clear();
  }

  add({ draft, moves, from }: Observed): void {
    for (const { move, trace } of moves) {
      this.events += 1 + trace.reads.length + move.to - move.from;
      if (move.routine.unit) this.reached.add(move.routine.unit.span);
      for (const word of draft.failed ? [] : trace.branches) this.reached.add(word);
      for (const read of trace.reads) {
        if (read.value !== undefined || read.tested || this.undefReads.has(read.span)) continue;
        this.undefReads.set(read.span, {
          kind: "undefRead",
          message: `${locationText(read, 60)} is read while it is undef`,
          span: read.span,
          from,
        });
      }
    }
    for (const { span, trivial } of draft.failed ? [] : draft.updates.list())
      if (!this.changing.get(span)) this.changing.set(span, !trivial);
    const groups =
      draft.outcome === "clash"
        ? draft.updates
            .clashes(this.workspace.stepper.runtime.tick)
            .map((updates) => updates.map((update) => ({ update, value: update.value })))
        : draft.resolutions.map(({ candidates }) => candidates);
    for (const [first, ...others] of groups) {
      const { update, value } = others.find((other) => !equal(other.value, first.value)) ?? first;
      const message = `${locationText(update, 60)} can get both ${format(first.value, 60)}, on line ${lineOf(first.update.span)}, and ${format(value, 60)}`;
      if (!this.clashes.has(update.span))
        this.clashes.set(update.span, { kind: "clash", message, span: update.span, from });
    }
  }

  findings(): Finding[] {
    if (this.isBlind) return [];
    const trivial = [...this.changing]
      .filter(([, changes]) => !changes)
      .map(([span]): Finding => ({ kind: "trivial", message: `${textOf(span, 60)} never changes anything`, span }));
    return [...this.clashes.values(), ...this.unreached(), ...trivial, ...this.undefReads.values()];
  }

  /** Only the outermost: a branch inside one that never fires is no news. */
  private unreached(): Finding[] {
    return this.workspace.model.list("program", "module", "rule").flatMap(({ rule, span, title }): Finding[] => {
      if (!this.reached.has(span))
        return [
          { kind: "neverFires", message: `${title} never fires`, span: { ...span, end: span.start + title.length } },
        ];
      const [findings, hidden] = [[] as Finding[], new Set<Span>()];
      for (const root of optional(rule)) {
        walk(root, (node) => {
          for (const { word, body } of branchesOf(node)) {
            if (this.reached.has(word) || hidden.has(word)) continue;
            findings.push({ kind: "neverFires", message: "This branch never fires", span: word });
            walk(body, (inner) => branchesOf(inner).forEach((branch) => hidden.add(branch.word)));
          }
        });
      }
      return findings.sort((a, b) => a.span.start - b.span.start);
    });
  }
}

function unusedNames(workspace: Workspace): Finding[] {
  const { model, programs } = workspace;
  const rules = model.list("program", "module", "rule").flatMap(({ rule }) => optional(rule));
  const { read, written } = usageOf([
    ...rules,
    ...invariantsOf(workspace).map(({ guard }) => guard),
    ...optional(programs.activity?.term),
  ]);
  const readInitially = usageOf(
    model.list("state", "function", "relation", "universe").flatMap(({ rule }) => optional(rule)),
  ).read;
  return model.functions().flatMap(({ name, mark, span }): Finding[] => {
    if (!span || name === "Mod") return [];
    const isRead = read.has(name) || readInitially.has(name);
    if (!isRead && mark === undefined && !written.has(name))
      return [{ kind: "neverRead", message: `${name} is never read and never updated`, span }];
    return [
      ...(isRead
        ? []
        : [{ kind: "neverRead" as const, message: `${name} is never read by a rule or an invariant`, span }]),
      ...(mark !== undefined || written.has(name)
        ? []
        : [{ kind: "neverWritten" as const, message: `${name} is dynamic, but no rule updates it`, span }]),
    ];
  });
}
