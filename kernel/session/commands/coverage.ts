/** `%coverage`: the rules, with how often each branch fired. */
import { Fault, counted } from "../../../grammar/problem.js";
import { type Span, lineOf } from "../../../grammar/source.js";
import { type Unit, wordsOf } from "../../rules/check/declarations.js";
import type { Model } from "../../rules/model.js";
import { branchesOf, walk, walkThrough } from "../../rules/tree.js";
import type { Routine } from "../../runs/programs.js";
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
      const counts = new BranchCounts(workspace.model);
      workspace.plan();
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
function branchWords({ rule, span }: Pick<Unit, "rule" | "span">): Span[] {
  const words = [span];
  if (rule) walk(rule, (node) => branchesOf(node).forEach(({ word }) => words.push(word)));
  return words.sort((a, b) => a.start - b.start);
}

/** Counts for the present rules. Steps that were made by an earlier, identical declaration count too. */
class BranchCounts {
  private readonly counts = new Map<Span, number>();
  private readonly present = new Map<Span, Span>();
  private readonly known = new WeakSet<Routine>();

  constructor(private readonly model: Model) {}

  of(word: Span): number {
    return this.counts.get(word) ?? 0;
  }

  add({ draft, moves }: Observed): void {
    if (draft.outcome !== "consistent") return;
    for (const { move, trace } of moves) {
      if (!this.known.has(move.routine)) this.learn(move.routine);
      if (move.routine.unit) this.count(move.routine.unit.span);
      for (const word of trace.branches) this.count(word);
    }
  }

  private count(word: Span): void {
    const now = this.present.get(word);
    if (now) this.counts.set(now, this.of(now) + 1);
  }

  private learn(routine: Routine): void {
    const declarations = new Map(
      routine.unit ? [[routine.unit.span, { key: routine.unit.key, rule: routine.rule }]] : [],
    );
    this.known.add(routine);
    walkThrough([routine.rule], (node) => {
      if (node.kind === "call")
        declarations.set(node.definition.span, { key: node.definition.name, rule: node.definition.body });
    });
    for (const [span, { key, rule }] of declarations) {
      const unit = this.model.unit(key);
      if (!unit || this.present.has(span) || (unit.span !== span && wordsOf(unit.span) !== wordsOf(span))) continue;
      const words = branchWords(unit);
      branchWords({ rule, span }).forEach((word, index) => this.present.set(word, words[index]));
    }
  }
}

function coverageOf({ model, rows }: Workspace, counts: BranchCounts, over: string): CoverageOutput {
  const units = model.list("program", "module", "rule");
  const all = units.flatMap(branchWords);
  const declarations = cut(units, 2 * rows, (unit) => {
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
