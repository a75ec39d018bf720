/** Steps of programs and agents (§3.3, §6.2 to §6.4), and a naive search of all their runs. */
import { family } from "./rules.js";
import { importedIn, isConsistent, isTrivial, locationKey, read, results, textUpToNaming } from "./states.js";
import { TooLarge, compare, key, number } from "./values.js";

/** `Prog(a)`, if `a` is an active agent. */
export function programOf(model, state, agent) {
  const [module, active] = ["Mod", "Active"].map(
    (name) => !model.functions[name] || read(model, state, { name, args: [agent] }),
  );
  return active ? model.modules[module?.name] : undefined;
}

function agentsOf(model, state) {
  const candidates = [...state.facts.values()].filter(({ name }) => name === "Mod").map(({ args }) => args[0]);
  return candidates.filter((agent) => programOf(model, state, agent)).sort(compare);
}

export const moves = (model, state, self, options) =>
  family(model, state, programOf(model, state, self), { self, ...options });

class Question extends Error {}

/** The results of `work` under every oracle. A generated external function answers 0 or 1, or else a Boolean. */
function underAllOracles(model, work, known = new Map()) {
  if (known.size > 5) throw new TooLarge();
  const oracle = (location) => {
    if (known.has(locationKey(location))) return known.get(locationKey(location));
    throw Object.assign(new Question(), { location });
  };
  try {
    return work(oracle);
  } catch (error) {
    if (!(error instanceof Question)) throw error;
    const answers = model.functions[error.location.name].relation ? [false, true] : [number(0), number(1)];
    return answers.flatMap((answer) =>
      underAllOracles(model, work, new Map(known).set(locationKey(error.location), answer)),
    );
  }
}

/** The families of all agents at once. A move that is not enabled takes no part. */
function jointFamily(model, state, oracle) {
  const join = (members, agent) => {
    if (members.length > 200) throw new TooLarge();
    return members.flatMap((so) =>
      moves(model, state, agent, { oracle, imported: so.imported }).map((move) =>
        move.end || isTrivial(model, state, move.updates) ? so : { ...move, updates: [...so.updates, ...move.updates] },
      ),
    );
  };
  return agentsOf(model, state).reduce(join, [{ updates: [], imported: state.imported }]);
}

/** Every step from a state, as its `mover`, whether it is a `clash` that fires nothing, and the `next` state. */
export function steps(model, state, schedule?) {
  const members = underAllOracles(model, (oracle) => {
    if (model.program) return family(model, state, model.program, { oracle });
    if (schedule === "all") return jointFamily(model, state, oracle);
    return agentsOf(model, state).flatMap((agent) =>
      moves(model, state, agent, { oracle }).map((move) => ({ ...move, agent })),
    );
  });
  return members.flatMap((member) => {
    const clash = !member.end && model.clash === "skip" && !isConsistent(member.updates);
    return results(model, state, member).map((next) => ({ mover: key(member.agent), clash, next }));
  });
}

/** The facts that some term could read. Members of universes can be ranged over. */
function reachableFacts(model, { facts }) {
  const isRoot = ({ name, args }) => args.length === 1 && model.functions[name].relation;
  for (let kept = []; ;) {
    const reached = importedIn(kept.flatMap(({ args, value }) => [...args, value]));
    const more = [...facts.values()].filter(
      (fact) => isRoot(fact) || importedIn(fact.args).every((one) => reached.includes(one)),
    );
    if (more.length === kept.length) return kept;
    kept = more;
  }
}

/** Equal exactly for facts that differ only in the naming of imported elements. */
export function isomorphismClass(facts) {
  if (new Set(importedIn([...facts].flatMap(({ args, value }) => [...args, value]))).size > 4) throw new TooLarge();
  return textUpToNaming(facts);
}

export const classOf = (model, state) => isomorphismClass(reachableFacts(model, state));

/** Breadth first. Gives, by class, each `state` with its `depth`, its `edges` to other states, and whether it can `clash`. */
export function search(model, start, schedule) {
  const nodes = new Map([[classOf(model, start), { state: start, depth: 0 }]]);
  for (const node of nodes.values()) {
    const all = steps(model, node.state, schedule);
    if (nodes.size > 60 || all.length > 60) throw new TooLarge();
    node.clash = all.some(({ clash }) => clash);
    node.edges = all
      .filter(({ next }) => next !== node.state)
      .map(({ mover, next }) => {
        const target = classOf(model, next);
        if (!nodes.has(target)) nodes.set(target, { state: next, depth: node.depth + 1 });
        return { mover, target };
      });
  }
  return nodes;
}
