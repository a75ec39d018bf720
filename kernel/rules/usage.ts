/** Which basic functions some rules and terms can read, and which they can update, by their text alone. */
import { updatedArguments } from "./check/facts.js";
import { subjectOf } from "./check/validate.js";
import { type Node, type Term, childrenOf, definitionOf } from "./tree.js";

export interface Usage {
  readonly read: ReadonlySet<string>;
  readonly written: ReadonlySet<string>;
}

export function usageOf(roots: readonly Node[]): Usage {
  const [read, written, pending] = [new Set<string>(), new Set<string>(), new Set(roots)];
  const write = (subject: Term): void => {
    const symbol = subjectOf(subject);
    if (symbol) written.add(symbol.name);
    childrenOf(subject).forEach(visit);
    if (symbol && subject.kind === "derived") write(subject.definition.body);
  };
  const visit = (node: Node): void => {
    if (node.kind === "update") return (write(node.subject), visit(node.value));
    if (node.kind === "read" || node.kind === "members") read.add(node.symbol.name);
    if (node.kind === "read" && node.symbol.answers) pending.add(node.symbol.answers);
    if (node.kind === "call") updatedArguments(node).forEach(write);
    const definition = definitionOf(node);
    if (definition) pending.add(definition.body);
    childrenOf(node).forEach(visit);
  };
  for (const root of pending) visit(root);
  return { read, written };
}
