/**
 * Checked terms and rules. Names are resolved to symbols and variables to objects, so a tree is closed: it keeps its
 * meaning when the user declares something anew, and old stages can be replayed with the rules that made them.
 */
import type { Fault } from "../../grammar/problem.js";
import type { Span } from "../../grammar/source.js";
import type { BuiltinName } from "../../grammar/tokens.js";
import type { ArithmeticOperator } from "../algebra/numbers.js";
import type { Value } from "../algebra/values.js";

export interface Variable {
  readonly name: string;
  readonly span: Span;
}

/** A basic function's name (§2.2). */
export interface FunctionName {
  readonly kind: "function";
  readonly name: string;
  readonly span?: Span;
  readonly arity: number;
  readonly relation: boolean;
  readonly mark?: "static" | "external";
  /** The possible answers, of an external function or of external locations. */
  answers?: Term;
  /** Which of its locations are external (§3.3.2). */
  locations?: Derived;
}

export interface ElementName {
  readonly kind: "element";
  readonly name: string;
}

/** `yes` for a Boolean term in the Guide's sense, `maybe` where only the run can tell. */
export type Booleanness = "yes" | "maybe" | "no";

/** What a body does, itself or through the definitions that it uses. */
export interface Facts {
  self: boolean;
  /** It reads an external function; `asks` also counts external locations. */
  external: boolean;
  asks: boolean;
  /** Why it, or something that it uses, no longer checks. */
  broken?: Fault;
  boolean: Booleanness;
  /** Nodes with every definition written out, up to a cap that recursion always reaches. */
  size: number;
  /** Parameters that are the subject of an update, and those that end up in an external function's arguments. */
  readonly updated: Set<Variable>;
  readonly asked: Set<Variable>;
}

interface Defined<Kind, Body> {
  readonly kind: Kind;
  readonly name: string;
  readonly span: Span;
  readonly parameters: readonly Variable[];
  /** Set after all the names of a cell exist, since they may refer to one another. */
  body: Body;
  readonly facts: Facts;
}

export type Derived = Defined<"derived", Term>;
export type NamedRule = Defined<"rule", Rule>;
export type Definition = Derived | NamedRule;
export type Meaning = FunctionName | ElementName | Definition;

/** In `v, w in U` both binders have the same `range` object, which is evaluated once. */
export interface Binder {
  readonly variable: Variable;
  readonly range: Term;
}

export type Connective = "and" | "or" | "xor" | "implies" | "iff";
export type Comparator = "=" | "!=" | "<" | "<=" | ">" | ">=" | "in" | "notin";

/** `operators[i]` stands between `operands[i]` and `operands[i + 1]`. Chains are flat, so that length is not depth. */
interface Chain<Kind, Operator> {
  readonly kind: Kind;
  readonly operands: readonly Term[];
  readonly operators: readonly Operator[];
}

export type Term = { readonly span: Span } & (
  | { readonly kind: "constant"; readonly value: Value }
  | { readonly kind: "element"; readonly name: string }
  | { readonly kind: "variable"; readonly variable: Variable }
  | { readonly kind: "self" | "stage" }
  | { readonly kind: "read"; readonly symbol: FunctionName; readonly args: readonly Term[] }
  /** A relation as the set of its members. From arity 2 on, only after `in`. */
  | { readonly kind: "members"; readonly symbol: FunctionName }
  | { readonly kind: "derived"; readonly definition: Derived; readonly args: readonly Term[] }
  | { readonly kind: "builtin"; readonly name: BuiltinName; readonly args: readonly Term[] }
  | { readonly kind: "tuple" | "list" | "set" | "range" | "not" | "negate"; readonly args: readonly Term[] }
  | Chain<"logic", Connective>
  | Chain<"comparison", Comparator>
  | Chain<"arithmetic", ArithmeticOperator>
  | { readonly kind: "exists" | "every"; readonly binders: readonly Binder[]; readonly body: Term }
  | {
      readonly kind: "conditional";
      readonly clauses: readonly { readonly guard: Term; readonly value: Term }[];
      readonly otherwise: Term;
    }
  | {
      readonly kind: "comprehension";
      readonly collection: "list" | "set";
      readonly binders: readonly Binder[];
      readonly guard?: Term;
      readonly item: Term;
    }
);

/** A part of a rule that may or may not be reached. `word` marks it in the text, and identifies it. */
export interface Branch {
  readonly word: Span;
  readonly body: Rule;
}

export type Rule = { readonly span: Span } &
  /** The subject is a `read`, an abbreviation of one, or a rule's parameter. */
  (
    | { readonly kind: "update"; readonly subject: Term; readonly value: Term }
    /** The rules of a `sequence`, which only a state has, fire one after another. */
    | { readonly kind: "block" | "sequence"; readonly rules: readonly Rule[] }
    | {
        readonly kind: "if";
        readonly clauses: readonly (Branch & { readonly guard: Term })[];
        readonly otherwise?: Branch;
      }
    | {
        readonly kind: "case";
        readonly subject: Term;
        readonly arms: readonly (Branch & { readonly labels: readonly Term[] })[];
        readonly otherwise?: Branch;
      }
    | {
        readonly kind: "let";
        readonly bindings: readonly { readonly variable: Variable; readonly value: Term }[];
        readonly body: Rule;
      }
    /** `extend` is an import whose body starts with the updates of the universe; its name labels the elements. */
    | {
        readonly kind: "import";
        readonly variables: readonly Variable[];
        readonly universe: string;
        readonly body: Rule;
      }
    | {
        readonly kind: "choose" | "forall";
        readonly head: Span;
        readonly binders: readonly Binder[];
        readonly guard?: Term;
        readonly branch: Branch;
        readonly otherwise?: Branch;
      }
    | { readonly kind: "duplicate"; readonly original: Term; readonly variable: Variable; readonly body: Rule }
    | { readonly kind: "call"; readonly definition: NamedRule; readonly args: readonly Term[] }
    /** A call of a rule that is not declared yet. */
    | { readonly kind: "missing"; readonly name: string }
    /** A whole table: a relation's `members`, or else `entries`. */
    | {
        readonly kind: "fill";
        readonly symbol: FunctionName;
        readonly members?: Term;
        readonly entries: readonly { readonly key: Term; readonly value: Term }[];
      }
  );

export type Node = Term | Rule;
export type Of<Kind extends Node["kind"]> = Node & { readonly kind: Kind };

/** A node's parts, in the order of evaluation. The body of a definition that it uses is not among them. */
export function childrenOf(node: Node): readonly Node[] {
  switch (node.kind) {
    case "constant":
    case "element":
    case "variable":
    case "self":
    case "stage":
    case "members":
    case "missing":
      return [];
    case "logic":
    case "comparison":
    case "arithmetic":
      return node.operands;
    case "exists":
    case "every":
      return [...rangesOf(node.binders), node.body];
    case "conditional":
      return [...node.clauses.flatMap(({ guard, value }) => [guard, value]), node.otherwise];
    case "comprehension":
      return [...rangesOf(node.binders), ...optional(node.guard), node.item];
    case "update":
      return [node.subject, node.value];
    case "block":
    case "sequence":
      return node.rules;
    case "if":
      return [...node.clauses.flatMap(({ guard, body }) => [guard, body]), ...optional(node.otherwise?.body)];
    case "case":
      return [
        node.subject,
        ...node.arms.flatMap(({ labels, body }) => [...labels, body]),
        ...optional(node.otherwise?.body),
      ];
    case "let":
      return [...node.bindings.map(({ value }) => value), node.body];
    case "import":
      return [node.body];
    case "choose":
    case "forall":
      return [...rangesOf(node.binders), ...optional(node.guard), node.branch.body, ...optional(node.otherwise?.body)];
    case "duplicate":
      return [node.original, node.body];
    case "fill":
      return [...optional(node.members), ...node.entries.flatMap(({ key, value }) => [key, value])];
    default:
      return node.args;
  }
}

export function branchesOf(node: Node): readonly Branch[] {
  if (node.kind === "if") return [...node.clauses, ...optional(node.otherwise)];
  if (node.kind === "case") return [...node.arms, ...optional(node.otherwise)];
  return node.kind === "choose" || node.kind === "forall" ? [node.branch, ...optional(node.otherwise)] : [];
}

/** Visits a node and all below it. */
export function walk(node: Node, visit: (node: Node) => void): void {
  visit(node);
  for (const child of childrenOf(node)) walk(child, visit);
}

/** The first node, this one or one below it, that passes the test. */
export function find(node: Node, test: (node: Node) => boolean): Node | undefined {
  if (test(node)) return node;
  for (const child of childrenOf(node)) {
    const found = find(child, test);
    if (found) return found;
  }
  return undefined;
}

/** The definition whose body runs when this node does. */
export function definitionOf(node: Node): Definition | undefined {
  if (node.kind === "derived" || node.kind === "call") return node.definition;
  return node.kind === "read" ? node.symbol.locations : undefined;
}

/** Like `walk`, and also through the body of each definition that is used, once. */
export function walkThrough(roots: readonly Node[], visit: (node: Node) => void): void {
  const bodies = new Set(roots);
  for (const body of bodies) {
    walk(body, (node) => {
      visit(node);
      const definition = definitionOf(node);
      if (definition) bodies.add(definition.body);
    });
  }
}

/** The basic functions that some rules or terms mention: the Guide's `Fun`. */
export function functionsOf(roots: readonly Node[]): Set<FunctionName> {
  const symbols = new Set<FunctionName>();
  walkThrough(roots, (node) => "symbol" in node && symbols.add(node.symbol));
  return symbols;
}

export function mentions(node: Node, variables: readonly Variable[]): boolean {
  return find(node, (part) => part.kind === "variable" && variables.includes(part.variable)) !== undefined;
}

function rangesOf(binders: readonly Binder[]): Term[] {
  return [...new Set(binders.map(({ range }) => range))];
}

export function optional<T>(item: T | undefined): T[] {
  return item === undefined ? [] : [item];
}
