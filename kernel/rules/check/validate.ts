/** The checker's second pass: the Guide's conditions on guards, subjects, `Self` and external functions. */
import { textOf } from "../../../grammar/source.js";
import { type FunctionName, type Node, type Term, type Variable, definitionOf, find, optional, walk } from "../tree.js";
import { askedArguments, booleanParts, booleanness, factsOf, isExternalRead, updatedArguments } from "./facts.js";
import { checkFault } from "./resolve-terms.js";

/** What the place of a term or rule allows. */
export interface Setting {
  /** `Self` has a value, or the users of this definition answer for that. */
  readonly self?: boolean;
  /** Static names may be set. */
  readonly initial?: boolean;
  /** If external functions may not be read, what the place is called: "a state". */
  readonly noExternals?: string;
  /** The parameters of the rule being declared, which may stand for locations. */
  readonly parameters?: readonly Variable[];
}

export function validate(root: Node, setting: Setting): void {
  const { asked } = factsOf(root);
  walk(root, (node) => {
    guardsOf(node).forEach((guard) => requireBoolean(guard, "A guard"));
    askedArguments(node).forEach(forbidNesting);
    const facts = definitionOf(node)?.facts;
    if (!setting.self && (node.kind === "self" || facts?.self)) {
      const what =
        node.kind === "self" ? `${textOf(node.span)} has` : `${definitionOf(node)?.name} uses Self, which has`;
      throw checkFault(
        `${what} a value only in an agent's move`,
        node.span,
        "Use it in a module, or name the agent instead.",
      );
    }
    if (setting.noExternals && (isExternalRead(node) || facts?.external)) {
      throw checkFault(`An external function cannot be read in ${setting.noExternals}`, node.span);
    }
    if (node.kind === "let")
      node.bindings.forEach(({ variable, value }) => asked.has(variable) && forbidNesting(value));
    if (node.kind === "call") updatedArguments(node).forEach((arg) => checkSubject(arg, setting, node.definition.name));
    if (node.kind === "update") {
      const symbol = checkSubject(node.subject, setting);
      if (symbol?.relation) requireBoolean(node.value, `The value of the relation ${symbol.name}`);
    }
    if (node.kind === "fill") {
      checkUpdatable(node.symbol, node, setting, "");
      if (node.symbol.relation) node.entries.forEach(({ value }) => requireBoolean(value, "The value of a relation"));
    }
  });
}

function guardsOf(node: Node): readonly Term[] {
  switch (node.kind) {
    case "if":
    case "conditional":
      return node.clauses.map(({ guard }) => guard);
    case "choose":
    case "forall":
    case "comprehension":
      return optional(node.guard);
    case "exists":
    case "every":
      return [node.body];
    default:
      return [];
  }
}

export function requireBoolean(term: Term, role: string): void {
  if (booleanness(term) !== "no") return;
  const part = booleanParts(term).find((inner) => booleanness(inner) === "no");
  if (part) return requireBoolean(part, role);
  const text = textOf(term.span, 60);
  if (term.kind !== "read") {
    const hint =
      term.kind === "constant"
        ? "Write true, false or a comparison."
        : `Compare it with something, as in ${text} = ${term.kind === "derived" ? "true" : "1"}.`;
    throw checkFault(`${role} must be a Boolean term, and ${text} is not one`, term.span, hint);
  }
  const { name, arity } = term.symbol;
  const hint = `Declare it as relation ${name}${arity > 0 ? `/${arity}` : ""}, or write ${text} = true.`;
  throw checkFault(`${role} must be a Boolean term, but ${name} is a function`, term.span, hint);
}

function forbidNesting(argument: Term): void {
  const inner = find(argument, (node) => isExternalRead(node) || definitionOf(node)?.facts.external === true);
  if (!inner) return;
  const hint = "Store the first answer in an internal function, and ask the second question in the next step.";
  throw checkFault("An external function cannot be read in the arguments of an external function", inner.span, hint);
}

/** The function that an update of `subject` would change, unless it is a parameter or no location at all. */
export function subjectOf(subject: Term): FunctionName | undefined {
  const seen = new Set<Term>();
  for (; subject.kind === "derived" && !seen.has(subject); subject = subject.definition.body) seen.add(subject);
  return subject.kind === "read" ? subject.symbol : undefined;
}

function checkSubject(subject: Term, setting: Setting, rule?: string): FunctionName | undefined {
  const symbol = subjectOf(subject);
  const because = rule === undefined ? "" : `, as ${rule} would`;
  if (symbol) checkUpdatable(symbol, subject, setting, because);
  if (symbol || (subject.kind === "variable" && setting.parameters?.includes(subject.variable))) return symbol;
  if (subject.kind === "derived" && subject.definition.facts.broken) return undefined;
  const reasons: Partial<Record<Term["kind"], string>> = {
    variable: "is a variable",
    self: "is a logic name",
    element: "is an element",
    builtin: "is built in",
    derived: "does not abbreviate a location",
  };
  const message = `${textOf(subject.span, 60)} ${reasons[subject.kind] ?? "is not a location"}, and cannot be updated${because}`;
  throw checkFault(message, subject.span, "Only a location of a dynamic function or relation can be.");
}

function checkUpdatable({ name, mark }: FunctionName, { span }: Node, setting: Setting, because: string): void {
  if (mark === "external") {
    throw checkFault(
      `${name} is external, and cannot be updated${because}`,
      span,
      `Its values come from an oracle: see %help oracle.`,
    );
  }
  if (mark === "static" && !setting.initial) {
    throw checkFault(
      `${name} is static, and cannot be updated${because}`,
      span,
      "Set it in a state, or declare it without static.",
    );
  }
}
