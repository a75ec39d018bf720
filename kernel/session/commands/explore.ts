/** `%explore`: searches all runs from this stage, and moves the run to what it finds. */
import { Fault } from "../../../grammar/problem.js";
import { textOf } from "../../../grammar/source.js";
import { format } from "../../algebra/format.js";
import { compareLocations } from "../../algebra/state.js";
import { type Location, locationText } from "../../algebra/table.js";
import { ListedSet, Tuple, type Value, equal, isImported } from "../../algebra/values.js";
import { factsOf } from "../../rules/check/facts.js";
import { compileTerm } from "../../rules/compile/index.js";
import { type Term, find } from "../../rules/tree.js";
import type { Plan, Script } from "../../runs/draft.js";
import { type Ending, Search } from "../../runs/explore/search.js";
import { Space } from "../../runs/explore/space.js";
import { Unanswerable } from "../../runs/oracles.js";
import type { Command } from "../command.js";
import { type Invariant, invariantsOf, violation } from "../invariants.js";
import type { Clash, ExploreOutput, Output, Way } from "../outputs.js";
import { cut } from "../views/cut.js";
import { clashesOf, wayStep } from "../views/updates.js";
import type { Workspace } from "../workspace.js";
import { AGENTS } from "./examples.js";

const DEFAULT_STATES = 1_000_000;
const GRAPH = { nodes: 40, edges: 120, lines: 8 };

export const EXPLORE: Command = {
  name: "explore",
  syntax: "%explore [N] [until g]",
  help: "Searches breadth first through every choice, agent's move and possible answer from this stage, up to N states (1,000,000 by default). If an invariant fails or `g` holds, the run moves there by a shortest way.",
  example: `${AGENTS}\n%explore`,
  words: ["until"],
  check(args) {
    const count = args.count(1, "until");
    const until = args.accept("until") ? args.guard() : undefined;
    const unfit =
      until && find(until, (node) => node.kind === "stage" || (node.kind === "constant" && isImported(node.value)));
    if (unfit) {
      const hint =
        "A search meets each state once, by whatever way and whatever its imported elements are called. Describe the state itself.";
      throw new Fault("CheckError", `${textOf(unfit.span)} has no meaning in a search`, unfit.span, hint);
    }
    return (workspace) => explore(workspace, count?.(workspace) ?? DEFAULT_STATES, until);
  },
};

/** A guard as a test of the state alone. It can read an external function only if a term gives its value. */
export function stateTest({ stepper, settings }: Workspace, guard: Term): () => unknown {
  const evaluate = compileTerm(guard, stepper.runtime, { guard: true });
  if (!factsOf(guard).asks) return evaluate;
  const refuse = (): never => {
    const hint = "Store the answer in an internal function, and speak of that.";
    throw new Unanswerable(
      "RunError",
      "This is a property of a state, so here it cannot read an external function",
      undefined,
      hint,
    );
  };
  return () => (stepper.begin(settings, undefined, refuse), evaluate());
}

function* explore(workspace: Workspace, states: number, until: Term | undefined): Iterable<Output> {
  const { run, stepper, watch } = workspace;
  const [plan, from, start] = [workspace.plan(), run.stage, workspace.state.save()];
  const invariants = invariantsOf(workspace).map((invariant) => ({
    invariant,
    holds: stateTest(workspace, invariant.guard),
  }));
  const goal = until && stateTest(workspace, until);
  const observers = [...invariants.map(({ invariant }) => invariant.guard), ...(until ? [until] : [])];
  const seen: { violated?: Invariant } = {};
  const stops = (): boolean => {
    for (const { invariant, holds } of invariants) if (!holds()) return ((seen.violated = invariant), true);
    return goal?.() === true;
  };
  const { ending, found, path, expanded } = run.excursion(() => {
    const options = { states, bytes: watch.megabytes * 2 ** 20, stops: observers.length > 0 ? stops : undefined };
    const search = new Search(new Space(stepper, plan, observers), options);
    const progress = (): { activity: string; done: number; unit: string } => ({
      activity: "Exploring",
      done: search.states,
      unit: "state",
    });
    const result = watch.track(progress, () => search.run());
    const steps =
      "at" in result
        ? search.space.follow(search.pathTo(result.at), (draft) => ({
            script: stepper.script(draft),
            ...wayStep(workspace, draft),
          }))
        : [];
    return { ending: result, found: findings(workspace, search, result), path: steps, expanded: search.expanded };
  });
  follow(
    workspace,
    plan,
    path.map(({ script }) => script),
  );
  workspace.exploration = { start, plan, observers, states: found.states, expanded };
  const way = cut(path, 2 * workspace.rows, ({ label, changes }) => ({ label, changes }));
  const sought = until ? { until: textOf(until.span) } : {};
  const end = endOf(ending, {
    states,
    megabytes: watch.megabytes,
    stage: run.stage,
    way,
    name: seen.violated?.name,
    ...sought,
  });
  yield {
    kind: "explore",
    from,
    ...found,
    end,
    invariants: invariants.map(({ invariant }) => invariant.name),
    ...sought,
  };
  yield* termOracleNotices(workspace, plan);
  if (seen.violated) throw violation(workspace, seen.violated);
  if ("fault" in ending) throw ending.fault;
}

/** A search that tried less than a declared range must not read as if it had tried all of it. */
function termOracleNotices({ model }: Workspace, { settings }: Plan): Output[] {
  return [...settings.oracles].flatMap(([name, source]): Output[] => {
    const symbol = model.lookUp(name);
    if (source.kind !== "term" || source.timed || symbol?.kind !== "function" || !(symbol.answers ?? symbol.relation))
      return [];
    return [
      {
        kind: "notice",
        tone: "info",
        message: `${name} took only the values of its oracle's term. After %oracle ${name} ask, a search tries its whole range.`,
      },
    ];
  });
}

function follow({ run, stepper }: Workspace, plan: Plan, scripts: readonly Script[]): void {
  for (const mover of scripts) {
    const scripted = { ...plan, mover };
    stepper.runtime.tick();
    stepper.next(scripted);
    run.commit(scripted);
  }
}

interface EndFacts {
  readonly states: number;
  readonly megabytes: number;
  readonly stage: number;
  readonly way: Way;
  /** The violated invariant. */
  readonly name?: string;
  readonly until?: string;
}

function endOf({ why }: Ending, { states, megabytes, stage, way, name, until = "" }: EndFacts): ExploreOutput["end"] {
  if (why === "states") return { why, bound: states };
  if (why === "memory") return { why, megabytes };
  if (why === "complete" || why === "interrupt") return { why };
  return { why: why === "error" ? why : name === undefined ? "until" : "invariant", name: name ?? until, stage, way };
}

type Findings = Omit<ExploreOutput, "kind" | "from" | "end" | "invariants" | "until">;

function findings(workspace: Workspace, search: Search, { why }: Ending): Findings {
  const { states, transitions, depth, deadlocks, clashes, firstDeadlock, firstClash } = search;
  const counts = { states, transitions, depth, deadlocks, clashes };
  if (why === "interrupt" || why === "memory") return counts;
  return {
    ...counts,
    ...(firstDeadlock === undefined ? {} : { firstDeadlock: wayTo(workspace, search, firstDeadlock) }),
    ...(firstClash === undefined
      ? {}
      : { firstClash: { way: wayTo(workspace, search, firstClash), clash: clashHere(workspace, search) } }),
    ...(why === "complete" && states <= GRAPH.nodes && transitions <= GRAPH.edges
      ? { graph: graphOf(workspace, search) }
      : {}),
  };
}

/** Leaves the state at the way's end. */
export function wayTo(workspace: Workspace, search: Search, state: number): Way {
  const [most, path] = [2 * workspace.rows, search.pathTo(state)];
  let taken = 0;
  const steps = search.space.follow(path, (draft) => (taken++ < most ? [wayStep(workspace, draft)] : [])).flat();
  return { items: steps, more: path.length - 1 - steps.length };
}

function clashHere(workspace: Workspace, { space }: Search): Clash {
  const clashes: Clash[] = [];
  workspace.stepper.forEach(
    space.plan,
    (draft) => draft.outcome !== "clash" || clashes.push(...clashesOf(workspace, draft, 1).items) === 0,
  );
  return clashes[0];
}

function graphOf(workspace: Workspace, { space, states }: Search): ExploreOutput["graph"] {
  const touched = space.packer.varying();
  const values = Array.from(
    { length: states },
    (_, id) => (space.load(id), touched.map(({ table, first, rest }) => table.get(first, rest))),
  );
  const varying = touched
    .filter((_, index) => values.some((row) => !equal(row[index], values[0][index])))
    .sort(compareLocations);
  const labels = new Map<string, { from: number; to: number; labels: Set<string> }>();
  const nodes = Array.from({ length: states }, (_, from) => {
    let [deadlock, clash] = [true, false];
    space.load(from);
    workspace.stepper.forEach(space.plan, (draft) => {
      clash ||= draft.outcome === "clash";
      if (!draft.changes) return;
      const to = space.successor(draft.updates, false);
      const edge = labels.get(`${from} ${to}`) ?? { from, to, labels: new Set() };
      labels.set(`${from} ${to}`, edge);
      if (edge.labels.size < 4) edge.labels.add(wayStep(workspace, draft).label);
      deadlock = false;
    });
    const { items, more } = cut(linesOf(varying), GRAPH.lines);
    return { lines: [...items, ...(more > 0 ? [`and ${more} more`] : [])], deadlock, clash };
  });
  const edges = [...labels.values()].map(({ from, to, labels: all }) => ({
    from,
    to,
    label: [...all].map((label, index) => (index < 3 ? label : "…")).join(" or "),
  }));
  return { nodes, edges };
}

/** The present values of some locations. A relation's are one line: the tuples that are in it. */
function linesOf(locations: readonly Location[]): string[] {
  const valueOf = ({ table, first, rest }: Location): Value => table.get(first, rest);
  return [...new Set(locations.map(({ table }) => table))].flatMap((table) => {
    const shown = locations.filter(
      (location) => location.table === table && (table.arity === 0 || valueOf(location) !== table.blank),
    );
    if (!table.relation || table.arity === 0)
      return shown.map((location) => `${locationText(location, 30)} = ${format(valueOf(location), 30)}`);
    const members = shown.map(({ first, rest }) => (table.arity === 1 ? first : new Tuple(table.argsOf(first, rest))));
    const isWhole = members.length === table.size;
    return [
      `${table.name} = ${format(ListedSet.of(members), 40).replace(/}$/, isWhole ? "}" : `${members.length > 0 ? ", " : ""}…}`)}`,
    ];
  });
}
