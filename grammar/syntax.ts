/** The syntax tree. Names are unresolved, and every node knows its span. */
import type { Span } from "./source.js";

export interface Name {
  readonly text: string;
  readonly span: Span;
}

/** `v, w in U`. */
export interface Binder {
  readonly names: readonly Name[];
  readonly range: Term;
}

export interface Apply {
  readonly kind: "apply";
  readonly span: Span;
  readonly name: Name;
  readonly args: readonly Term[];
}

/** Chains lean left, but for `^`; the checker gives `implies` and comparisons their own reading. */
export interface Binary {
  readonly kind: "binary";
  readonly span: Span;
  readonly operator: Name;
  readonly left: Term;
  readonly right: Term;
}

export type Term =
  | Apply
  | Binary
  | ({ readonly span: Span } & (
      | { readonly kind: "number"; readonly digits: string }
      | { readonly kind: "string"; readonly value: string }
      | { readonly kind: "constant"; readonly value: boolean | undefined }
      | { readonly kind: "group" | "not" | "negate"; readonly operand: Term }
      | { readonly kind: "exists" | "forall"; readonly binders: readonly Binder[]; readonly body: Term }
      | { readonly kind: "conditional"; readonly clauses: readonly Clause<Term>[]; readonly otherwise: Term }
      | { readonly kind: "tuple" | "list" | "set"; readonly items: readonly Term[] }
      | { readonly kind: "range"; readonly from: Term; readonly to: Term }
      | { readonly kind: "table"; readonly entries: readonly { readonly key: Term; readonly value: Term }[] }
      | {
          readonly kind: "comprehension";
          readonly collection: "list" | "set";
          readonly item: Term;
          readonly binders: readonly Binder[];
          readonly guard?: Term;
        }
    ));

export interface Clause<Body> {
  /** The word that opens the clause. */
  readonly word: Span;
  readonly guard: Term;
  readonly body: Body;
}

export type Block = readonly Rule[];

/** An `else` or `ifnone` part. */
export interface Fallback {
  readonly word: Span;
  readonly body: Block;
}

export type Rule = { readonly span: Span } & (
  | { readonly kind: "update"; readonly subject: Apply; readonly value: Term }
  | { readonly kind: "call"; readonly call: Apply }
  | { readonly kind: "skip" }
  | { readonly kind: "if"; readonly clauses: readonly Clause<Block>[]; readonly otherwise?: Fallback }
  | {
      readonly kind: "case";
      readonly subject: Term;
      readonly arms: readonly { readonly word: Span; readonly labels: readonly Term[]; readonly body: Block }[];
      readonly otherwise?: Fallback;
    }
  | {
      readonly kind: "let";
      readonly bindings: readonly { readonly name: Name; readonly value: Term }[];
      readonly body: Block;
    }
  /** With a universe, `extend`. */
  | { readonly kind: "import"; readonly universe?: Name; readonly names: readonly Name[]; readonly body: Block }
  | {
      readonly kind: "choose" | "forall";
      readonly head: Span;
      readonly binders: readonly Binder[];
      readonly guard?: Term;
      readonly body: Block;
      readonly otherwise?: Fallback;
    }
  | { readonly kind: "duplicate"; readonly original: Term; readonly name: Name; readonly body: Block }
  /** One `Var` line. Its body is the rest of the block. */
  | { readonly kind: "var"; readonly binder: Binder }
);

export type Entry = { readonly span: Span; readonly name: Name } & (
  | {
      readonly kind: "function" | "relation" | "universe";
      readonly mark?: "static" | "external";
      readonly arity?: Name;
      readonly first?: Term;
      readonly range?: Term;
    }
  | { readonly kind: "element" }
  /** For `derived x + y`, the name is the operator. */
  | { readonly kind: "derived"; readonly parameters: readonly Name[]; readonly body: Term }
  | { readonly kind: "locations"; readonly parameters: readonly Name[]; readonly guard: Term; readonly range?: Term }
);

export interface Move {
  readonly name: Name;
  readonly agent: Term;
  readonly after: readonly Name[];
}

export type Declaration = { readonly span: Span } & (
  | { readonly kind: "vocabulary"; readonly entries: readonly Entry[] }
  | { readonly kind: "state"; readonly name?: Name; readonly body: Block }
  | { readonly kind: "program"; readonly body: Block }
  | { readonly kind: "rule"; readonly name: Name; readonly parameters: readonly Name[]; readonly body: Block }
  | { readonly kind: "module"; readonly name: Name; readonly body: Block }
  | { readonly kind: "invariant"; readonly name: Name; readonly guard: Term }
  | { readonly kind: "poset"; readonly name: Name; readonly moves: readonly Move[] }
);

/** A bare `Name(t)` is a term here; only the checker can tell whether it calls a rule. */
export type Item =
  | { readonly kind: "declaration"; readonly declaration: Declaration }
  | { readonly kind: "rule"; readonly rule: Rule }
  | { readonly kind: "term"; readonly term: Term };
