/** `%poset`: checks a declared partially ordered run (§6.5), or derives one from the recorded run. */
import { Fault, counted, didYouMean, grouped } from "../../../grammar/problem.js";
import type { Span } from "../../../grammar/source.js";
import { format } from "../../algebra/format.js";
import { overLimit } from "../../algebra/limits.js";
import { locationText } from "../../algebra/table.js";
import { type Value, compare } from "../../algebra/values.js";
import type { Unit } from "../../rules/check/declarations.js";
import { functionsOf } from "../../rules/tree.js";
import { type CheckOptions, type Failure, PosetCheck, type Verdict } from "../../runs/poset/check.js";
import { derivePoset } from "../../runs/poset/derive.js";
import type { PosetMove } from "../../runs/poset/moves.js";
import { Order, cycleIn } from "../../runs/poset/order.js";
import type { Command } from "../command.js";
import { invariantsOf } from "../invariants.js";
import type { Output, PosetOutput } from "../outputs.js";
import { cut } from "../views/cut.js";
import { changeable, stateView } from "../views/state.js";
import { changeText, pendingChanges } from "../views/updates.js";
import type { Workspace } from "../workspace.js";
import { AGENTS } from "./examples.js";
import { stateTest } from "./explore.js";

const MOST_MOVES = 2000;
const DIAGRAM = { moves: 60, lanes: 16, notes: 4 };
const MOST_LISTED = 24;

export const POSET: Command = {
  name: "poset",
  syntax: "%poset [Name]",
  help: "Checks conditions 1 to 4 of a partially ordered run over every initial segment of the declared poset, from stage 0. With no name, it derives the poset of the run so far. It counts the linearizations and checks the invariants.",
  example: `${AGENTS}\n%run\n%poset`,
  check(args) {
    if (args.done) return derived;
    const { text, span } = args.name("the name of a poset");
    const unit = args.model.unit(`poset ${text}`);
    if (unit) return (workspace) => declared(workspace, unit, text);
    const names = args.model.list("poset").map(({ title }) => title.slice("poset ".length));
    throw new Fault(
      "CheckError",
      `Unknown poset "${text}"`,
      span,
      didYouMean(text, names) ?? `Declare it: poset ${text} m1 by an agent … endposet.`,
    );
  },
};

function* derived(workspace: Workspace): Iterable<Output> {
  const { run } = workspace;
  const { moves, stages } = workspace.replaying(run.stage, () => derivePoset(run, MOST_MOVES));
  if (moves.length > 2 * MOST_MOVES) throw overLimit("A poset can have at most # moves", 2 * MOST_MOVES);
  if (stages < run.stage) {
    const message = `This is the poset of the first ${counted(stages, "step")}. The other ${grouped(run.stage - stages)} are left unchecked.`;
    yield { kind: "notice", tone: "warning", message };
  }
  yield* checked(workspace, moves, []);
}

function* declared(workspace: Workspace, unit: Unit, name: string): Iterable<Output> {
  const plan = workspace.plan();
  const spans = unit.moves.map((move) => move.name.span);
  if (!plan.programs.mod)
    throw new Fault("RunError", "A partially ordered run is made by agents, and this model has no modules");
  if (unit.moves.length > MOST_MOVES) throw overLimit("A poset can have at most # moves", MOST_MOVES);
  const cycle = cycleIn(unit.moves.map(({ after }) => after));
  if (cycle) {
    const chain = listed(
      [...cycle, cycle[0]].map((move) => unit.moves[move].name.text),
      " after ",
    );
    throw new Fault(
      "PosetError",
      `${name} breaks condition 1: its order has a cycle`,
      spans[cycle[0]],
      "No move can come after itself.",
      [chain],
    );
  }
  const moves = unit.moves.map(({ name: { text }, after }): PosetMove => ({
    name: text,
    after,
    plan,
    agent: undefined,
    decisions: new Map(),
    answers: [],
    imports: new Map(),
  }));
  const agents = unit.moves.map(({ agent }) => ({
    evaluate: workspace.observer(agent, { once: true }),
    isFixed: [...functionsOf([agent])].every(({ mark }) => mark === "static"),
  }));
  yield* checked(workspace, moves, spans, name, agents);
}

function* checked(
  workspace: Workspace,
  moves: readonly PosetMove[],
  spans: readonly Span[],
  name?: string,
  agents?: readonly { evaluate: () => Value; isFixed: boolean }[],
): Iterable<Output> {
  const { run, stepper, watch } = workspace;
  const order = new Order(moves.map(({ after }) => after));
  const invariants = invariantsOf(workspace);
  const tests = invariants.map(({ guard }) => stateTest(workspace, guard));
  const notes: string[] = [];
  let done = 0;
  const options: CheckOptions = {
    segments: workspace.preferences.segments,
    violated: () => tests.flatMap((holds, index) => (holds() ? [] : [index])),
    agentOf: (move) => (agents && !agents[move].isFixed ? agents[move].evaluate : undefined),
    seen: (move) => (notes[move] = noteOf(workspace)),
    progress: (segments) => (done = segments),
  };
  const { verdict, final } = watch.track(
    () => ({ activity: "Checking", done, unit: "segment" }),
    () =>
      run.excursion(() => {
        run.travel(0);
        agents?.forEach(({ evaluate }, index) => (moves[index].agent = evaluate()));
        const result = new PosetCheck(stepper, moves, order, options).run();
        return {
          verdict: result,
          final:
            result.linearizations === undefined
              ? {}
              : {
                  final: {
                    kind: "state" as const,
                    blocks: stateView(workspace, {
                      names: changeable(
                        workspace,
                        moves.flatMap(({ routine, plan }) => (routine ? [routine] : plan.programs.routines)),
                      ),
                    }).blocks,
                  },
                },
        };
      }),
  );
  const { failure, segments, linearizations, checkedUpTo, violations } = verdict;
  const choices = failure
    ? []
    : moves.flatMap((move) =>
        [...move.decisions.values()].map(({ label, value }) => `${move.name}: ${label} = ${format(value, 60)}`),
      );
  yield {
    kind: "poset",
    ...(name === undefined ? {} : { name }),
    size: moves.length,
    ...diagramOf(moves, order, notes, failure),
    verdict: failure ? "failed" : linearizations === undefined ? "partial" : "run",
    segments,
    ...(failure ? {} : linearizations === undefined ? { checkedUpTo } : { linearizations: String(linearizations) }),
    choices: cut(choices, MOST_LISTED),
    invariants: (failure ? [] : invariants).map((invariant, index) => {
      const segment = violations.get(index);
      return { name: invariant.name, ...(segment ? { failsAt: segment.map((move) => moves[move].name) } : {}) };
    }),
    ...final,
  };
  if (failure) throw faultOf(name ?? "The poset", moves, spans, failure, verdict);
}

function noteOf({ stepper: { draft } }: Workspace): string {
  if (draft.outcome !== "consistent") return draft.outcome === "clash" ? "a clash" : "nothing to choose";
  const { items, more } = cut(pendingChanges(draft), DIAGRAM.notes, changeText);
  return [...items, ...(more > 0 ? ["…"] : [])].join(", ") || "no change";
}

function laneOf({ routine, agent }: PosetMove): string {
  return routine ? (routine.unit ? "program" : "environment") : format(agent, 60);
}

function diagramOf(
  moves: readonly PosetMove[],
  order: Order,
  notes: readonly string[],
  failure?: Failure,
): Pick<PosetOutput, "diagram"> {
  const lanes = [...new Set(moves.toSorted((a, b) => compare(a.agent, b.agent)).map(laneOf))];
  if (moves.length === 0 || moves.length > DIAGRAM.moves || lanes.length > DIAGRAM.lanes) return {};
  const marked = failure ? culprits(failure) : [];
  const shown = order.linear.map((move) => ({
    name: moves[move].name,
    lane: lanes.indexOf(laneOf(moves[move])),
    after: order.covers[move].map((earlier) => order.linear.indexOf(earlier)),
    note: notes.at(move) ?? "",
    marked: marked.includes(move),
  }));
  return { diagram: { lanes, moves: shown } };
}

function culprits(failure: Failure): readonly number[] {
  if (failure.condition === 2) return failure.moves;
  return "move" in failure
    ? [failure.move]
    : [failure.order[failure.order.length - 1], failure.other[failure.other.length - 1]];
}

/** Of a long list, the end, where a failure is. */
function listed(items: readonly string[], separator = ", "): string {
  return [...(items.length > MOST_LISTED ? ["…"] : []), ...items.slice(-MOST_LISTED)].join(separator);
}

function faultOf(
  name: string,
  moves: readonly PosetMove[],
  spans: readonly Span[],
  failure: Failure,
  { attempts }: Verdict,
): Fault {
  const namesOf = (order: readonly number[]): string => listed(order.map((move) => moves[move].name));
  const [a, b = a] = culprits(failure).toSorted((x, y) => x - y);
  const [span, ordering] = [spans.at(b), `Put one of ${moves[a].name} and ${moves[b].name} after the other.`];
  if (failure.condition === 2) {
    return new Fault(
      "PosetError",
      `${name} breaks condition 2: ${moves[a].name} and ${moves[b].name} are both moves of ${laneOf(moves[a])}, and neither is after the other`,
      span,
      ordering,
    );
  }
  const tried =
    attempts > 1
      ? [`No fixed set of choices works (4*); ${grouped(attempts)} were tried, and this is how the first fails.`]
      : [];
  const segment = (order: readonly number[]): string => `{${namesOf(order.toSorted((x, y) => x - y))}}`;
  if ("move" in failure) {
    const message = `${name} breaks condition 4: ${moves[a].name} cannot be performed after the segment ${segment(failure.order)}`;
    return new Fault("PosetError", message, span, undefined, [`That is because ${failure.because}.`, ...tried]);
  }
  const { items, more } = cut(
    failure.differences,
    10,
    (change) =>
      `${locationText(change)} is ${format(change.before)} after the first, and ${format(change.after)} after the second`,
  );
  const details = [
    `first order: ${namesOf(failure.order)}`,
    `second order: ${namesOf(failure.other)}`,
    ...items,
    ...(more > 0 ? [`and ${counted(more, "more location")}`] : []),
    ...tried,
  ];
  return new Fault(
    "PosetError",
    `${name} breaks condition 4: two orders of the segment ${segment(failure.order)} end in different states`,
    span,
    ordering,
    details,
  );
}
