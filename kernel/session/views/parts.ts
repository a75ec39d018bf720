/** The values of a failed guard's parts, for `%assert` and invariants. */
import { Fault } from "../../../grammar/problem.js";
import { textOf } from "../../../grammar/source.js";
import { format } from "../../algebra/format.js";
import { List, type Value } from "../../algebra/values.js";
import { type Of, type Term, type Variable, childrenOf, find } from "../../rules/tree.js";
import type { Workspace } from "../workspace.js";

const MOST_LINES = 14;
const MOST_EVALUATIONS = 300;

type Bindings = ReadonlyMap<Variable, Value>;

export function partsOf(workspace: Workspace, guard: Term): string[] {
  const lines = new Set<string>();
  let evaluations = 0;
  /** A part that the guard never reached may have no value. */
  const valueOf = (term: Term, bindings: Bindings): { value: Value } | undefined => {
    if (lines.size >= MOST_LINES || ++evaluations > MOST_EVALUATIONS) return undefined;
    try {
      return {
        value: workspace.observer(term, { once: true, past: true, parameters: [...bindings.keys()] })(
          ...bindings.values(),
        ),
      };
    } catch (error) {
      if (error instanceof Fault && error.code !== "Interrupted") return undefined;
      throw error;
    }
  };
  const explain = (term: Term, bindings: Bindings, say: boolean): void => {
    if (isLiteral(term) || term.kind === "variable") return;
    const known = valueOf(term, bindings);
    if (!known) return;
    const [text, shown] = [textOf(term.span, 80), format(known.value, 120)];
    if (say && text !== shown) lines.add(`${text} is ${shown}`);
    if (term.kind === "exists" || term.kind === "every") return witness(term, bindings, known.value);
    if (term.kind === "comprehension" || term.kind === "conditional") return;
    let parts = childrenOf(term) as readonly Term[];
    if (term.kind === "logic" && term.operators[0] === "and" && known.value === false) {
      parts = parts.filter((part) => valueOf(part, bindings)?.value === false);
    }
    for (const part of parts)
      explain(part, bindings, term.kind !== "not" || !["comparison", "logic"].includes(part.kind));
  };
  const witness = ({ kind, span, binders, body }: Of<"exists" | "every">, bindings: Bindings, value: Value): void => {
    if (value !== (kind === "exists")) return;
    const variables = binders.map(({ variable }) => variable);
    const item: Term = {
      kind: "list",
      span,
      args: variables.map((variable) => ({ kind: "variable", span, variable })),
    };
    const guard: Term = kind === "exists" ? body : { kind: "not", span, args: [body] };
    const all = valueOf({ kind: "comprehension", span, collection: "list", binders, guard, item }, bindings)?.value;
    const first = all instanceof List ? all.at(0) : undefined;
    if (!(first instanceof List)) return;
    lines.add(
      `it ${kind === "exists" ? "holds" : "fails"} for ${variables.map(({ name }, index) => `${name} = ${format(first.at(index), 60)}`).join(", ")}`,
    );
    explain(
      body,
      new Map([...bindings, ...variables.map((variable, index) => [variable, first.at(index)] as const)]),
      false,
    );
  };
  workspace.watch.muted = true;
  try {
    explain(guard, new Map(), guard.kind === "read" || guard.kind === "derived");
  } finally {
    workspace.watch.muted = false;
  }
  return [...lines];
}

function isLiteral(term: Term): boolean {
  return !find(term, ({ kind }) => !["constant", "element", "tuple", "list", "set", "range"].includes(kind));
}
