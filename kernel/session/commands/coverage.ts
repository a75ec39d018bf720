/** `%coverage`: the rules, with how often each branch fired. */
import { Fault, counted } from "../../../grammar/problem.js";
import { type Span, lineOf } from "../../../grammar/source.js";
import type { Unit } from "../../rules/check/declarations.js";
import { branchesOf, walk } from "../../rules/tree.js";
import type { Programs } from "../../runs/programs.js";
import type { Command } from "../command.js";
import { type Observed, observeRun, observeSearch } from "../observation.js";
import type { CoverageOutput } from "../outputs.js";
import { cut } from "../views/cut.js";
import type { Workspace } from "../workspace.js";
import { COUNTER } from "./examples.js";

export const COVERAGE: Command = {
  name: "coverage",
  syntax: "%coverage [run | explore]",
  help: "Shows the rules with a count beside each branch: over the last exploration if nothing has stepped since, and otherwise over the run so far.",
  example: `${COUNTER}\n%run\n%coverage`,
  words: ["run", "explore"],
  check(args) {
    const over = args.done ? undefined : args.oneOf(["run", "explore"]);
    return (workspace) => {
      const { run, exploration, state } = workspace;
      const counts = new BranchCounts(workspace.plan().programs);
      if (over === "explore" && !exploration)
        throw new Fault(
          "RunError",
          "There is no exploration of these rules and this run",
          args.span,
          "Run %explore first.",
        );
      if (over === "run" || !exploration) {
        observeRun(workspace, run.stage, (step) => counts.add(step));
        return [coverageOf(workspace, counts, `${counted(run.stage, "step")} of the run`)];
      }
      run.excursion(() => {
        state.load(exploration.start);
        observeSearch(
          workspace,
          exploration,
          (step) => counts.add(step),
          (expanded) => expanded >= exploration.expanded,
        );
      });
      return [coverageOf(workspace, counts, `the last exploration, of ${counted(exploration.states, "state")}`)];
    };
  },
};

/** A declaration's branches in the order of the text, starting with the whole of it. */
export function branchWords({ rule, span }: Unit): Span[] {
  const words = [span];
  if (rule) walk(rule, (node) => branchesOf(node).forEach(({ word }) => words.push(word)));
  return words.sort((a, b) => a.start - b.start);
}

/** Counts for the present rules. Steps that were made by an earlier, identical declaration count too. */
export class BranchCounts {
  private readonly counts = new Map<Span, number>();
  private readonly present = new Map<Span, Span>();
  private readonly known = new Set<Programs>();

  constructor(private readonly programs: Programs) {}

  of(word: Span): number {
    return this.counts.get(word) ?? 0;
  }

  add({ draft, plan, moves }: Observed): void {
    if (draft.outcome !== "consistent") return;
    if (!this.known.has(plan.programs)) this.learn(plan.programs);
    for (const { move, trace } of moves) {
      if (move.routine.unit) this.count(move.routine.unit.span);
      for (const word of trace.branches) this.count(word);
    }
  }

  private count(word: Span): void {
    const now = this.present.get(word);
    if (now) this.counts.set(now, this.of(now) + 1);
  }

  private learn(programs: Programs): void {
    const byKey = new Map(this.programs.units.map((unit) => [unit.key, unit]));
    this.known.add(programs);
    for (const old of programs.units) {
      const unit = byKey.get(old.key);
      if (!unit || this.present.has(old.span) || (unit.syntax !== old.syntax && unit.fingerprint !== old.fingerprint))
        continue;
      const words = branchWords(unit);
      branchWords(old).forEach((word, index) => this.present.set(word, words[index]));
    }
  }
}

function coverageOf({ programs, rows }: Workspace, counts: BranchCounts, over: string): CoverageOutput {
  const all = programs.units.flatMap(branchWords);
  const declarations = cut(programs.units, 2 * rows, (unit) => {
    const { source, start, end } = unit.span;
    const byLine = new Map<number, number[]>();
    for (const word of branchWords(unit))
      byLine.set(lineOf(word), [...(byLine.get(lineOf(word)) ?? []), counts.of(word)]);
    const lines = source.text
      .slice(start, end)
      .split("\n")
      .map((text, index) => ({ line: lineOf(unit.span) + index, text }));
    return {
      title: unit.title,
      lines: cut(lines, 10 * rows, ({ line, text }) => ({
        line,
        text: text.length > 200 ? `${text.slice(0, 200)}…` : text,
        counts: byLine.get(line) ?? [],
      })),
    };
  });
  return {
    kind: "coverage",
    over,
    branches: all.length,
    fired: all.filter((word) => counts.of(word) > 0).length,
    declarations,
  };
}
