/** The bridge: loads a reference model into a session, and reads the product's values and states as the reference's. */
import { pairsOf } from "../../kernel/algebra/maps.js";
import { Element, Fraction, List, MapValue, RecordValue, Tuple } from "../../kernel/algebra/values.js";
import { COMMAND_GROUPS } from "../../kernel/commands/index.js";
import { Session } from "../../kernel/session/session.js";
import { printModel } from "./print.js";
import { fire, textOf } from "./states.js";
import { locationKey } from "./updates.js";
import { TooLarge, imported, list, named, number, tuple } from "./values.js";

/** It also refuses a value that is not in its one representation. */
export function fromProduct(value) {
  const require = (holds) => {
    if (!holds) throw new Error(`Not canonical: ${typeof value} ${String(value.numerator ?? value)}`);
  };
  if (typeof value === "number" || typeof value === "bigint") {
    require(Number.isSafeInteger(Number(value)) === (typeof value === "number") && !Object.is(value, -0));
    return number(value);
  }
  if (typeof value !== "object") return value;
  if (value instanceof Element) return value.code > 0 ? imported(value.code, value.label) : named(value.label);
  if (value instanceof Fraction) {
    const reduced = number(value.numerator, value.denominator);
    require(reduced.q === value.denominator && reduced.q > 1n);
    [value.top, value.bottom].forEach(fromProduct);
    return reduced;
  }
  if (value instanceof MapValue)
    return { kind: "map", items: pairsOf(value).map((pair) => tuple(pair.map(fromProduct))) };
  const items = value.members().map(fromProduct);
  if (value instanceof RecordValue)
    return { kind: "record", items: items.map((item, at) => tuple([value.shape.fields[at].name, item])) };
  if (value instanceof Tuple) return tuple(items);
  return value instanceof List ? list(items) : { kind: "set", items };
}

export function factOf({ table, first, rest, value }) {
  return { name: table.name, args: table.argsOf(first, rest).map(fromProduct), value: fromProduct(value) };
}

export function stateOf(state) {
  const facts = new Map();
  for (const table of state.current()) {
    table.forEach((first, rest, value) => {
      const fact = factOf({ table, first, rest, value });
      facts.set(locationKey(fact), fact);
    });
  }
  return { facts, imported: state.imported };
}

/** The product stores the default of a nullary name as its first value, and the reference stores no default. */
function withDefaults(model, state) {
  const symbols = Object.values(model.functions ?? {}).filter(({ arity, blank }) => arity === 0 && blank);
  return fire(
    model,
    state,
    symbols.map(({ name }) => ({ name, args: [], value: state.facts.get(`${name}()`)?.value })),
  );
}

export const stateText = ({ facts, imported: count }) => `${textOf(facts.values())}; ${count} imported`;

/** A session with a model, or some source, in it. */
export async function load(model, host = {}) {
  let outputs = [];
  const session = new Session({ show: (output) => void outputs.push(output), ...host }, COMMAND_GROUPS);
  const attempt = async (code) => {
    outputs = [];
    const problem = await session.execute(code);
    return { problem, outputs, output: (kind) => outputs.findLast((output) => output.kind === kind) };
  };
  const run = async (code) => {
    const result = await attempt(code);
    // A generated run can import until the subsets of a universe are rightly refused.
    if (result.problem?.code === "LimitError" && /too large to list/.test(result.problem.message)) throw new TooLarge();
    if (result.problem) throw new Error(JSON.stringify(result.problem));
    return result;
  };
  await run(typeof model === "string" ? model : `${printModel(model)}\n%set clash ${model.clash}`);
  const { workspace } = session;
  const state = () => withDefaults(model, stateOf(workspace.state));
  return { session, workspace, attempt, run, state, text: () => stateText(state()), stage: () => workspace.run.stage };
}
