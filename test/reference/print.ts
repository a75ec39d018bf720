/** The reference's models as source, with no more brackets than the table of precedence needs. */
import { show } from "./values.js";

const LEVELS = [
  ["iff"],
  ["implies"],
  ["or", "xor"],
  ["and"],
  ["not"],
  ["="],
  ["+", "-"],
  ["*", "/", "div", "mod"],
  ["negate"],
  ["^"],
];
const level = (operator) => LEVELS.findIndex((operators) => operators.includes(operator));
const [PREFIX, COMPARISON, SUM, SIGNED] = ["not", "=", "+", "negate"].map(level);

const terms = (items) => items.map((item) => printTerm(item)).join(", ");
const applied = (name, args) => (args.length > 0 ? `${name}(${args.join(", ")})` : name);
const call = ({ name, args }) =>
  applied(
    name,
    args.map((arg) => printTerm(arg)),
  );
const groups = (binders) =>
  binders.map(({ names, range }) => `${names.join(", ")} in ${printTerm(range, SUM)}`).join(", ");
const head = ({ binders, guard }) => groups(binders) + (guard ? ` satisfying ${printTerm(guard)}` : "");

function binary({ operator, left, right, chained }) {
  const own = level(operator);
  const [before, after] = { "^": [own + 1, SIGNED], implies: [own + 1, chained ? own : own + 1] }[operator] ?? [
    own,
    own + 1,
  ];
  return [`${printTerm(left, before)} ${operator} ${printTerm(right, after)}`, own];
}

/** Each gives the text, and how tightly it binds if it is not a primary. */
const TERMS = {
  value({ value }) {
    const text = show(value);
    return value?.kind !== "number" ? [text] : [text, text.includes("/") ? SUM : value.p < 0n ? SIGNED : Infinity];
  },
  self: () => ["Self"],
  variable: ({ name }) => [name],
  universe: ({ name }) => [name],
  apply: (term) => [call(term)],
  member({ relation, args, negated }) {
    const member = args.length > 1 ? `(${terms(args)})` : printTerm(args[0], SUM);
    return [`${member} ${negated ? "notin" : "in"} ${relation}`, COMPARISON];
  },
  not: ({ operand }) => [`not ${printTerm(operand, PREFIX)}`, PREFIX],
  negate: ({ operand }) => [`- ${printTerm(operand, SIGNED)}`, SIGNED],
  arithmetic: binary,
  logic: binary,
  comparison: ({ operands, operators }) => [
    operands.map((operand, at) => (at > 0 ? `${operators[at - 1]} ` : "") + printTerm(operand, SUM)).join(" "),
    COMPARISON,
  ],
  quantifier: ({ word, binders, body }) => [`(${word} ${groups(binders)}) ${printTerm(body, PREFIX)}`, PREFIX],
  conditional({ clauses, otherwise }) {
    const parts = clauses.map(({ guard, body }) => `if ${printTerm(guard)} then ${printTerm(body)}`);
    return [`${parts.join(" else")} else ${printTerm(otherwise)} endif`];
  },
  tuple: ({ items }) => [`(${terms(items)})`],
  list: ({ items }) => [`[${terms(items)}]`],
  set: ({ items }) => [`{${terms(items)}}`],
  range: ({ from, to }) => [`{${printTerm(from)}..${printTerm(to)}}`],
  comprehension(term) {
    const [open, close] = term.collection === "set" ? "{}" : "[]";
    return [`${open}${printTerm(term.item)} | ${head(term)}${close}`];
  },
};

export function printTerm(term, least = 0) {
  const [text, own = Infinity] = TERMS[term.kind](term);
  return own < least ? `(${text})` : text;
}

const indented = (text) => `\n${text.replace(/^/gm, "  ")}\n`;
const body = (rule) => indented(printRule(rule));
const optional = (word, rule) => (rule ? word + body(rule) : "");

const RULES = {
  skip: () => "skip",
  update: ({ subject, value }) => `${printTerm(subject)} := ${printTerm(value)}`,
  block: ({ rules }) => rules.map(printRule).join("\n"),
  if({ clauses, otherwise }) {
    const parts = clauses.map((clause) => `if ${printTerm(clause.guard)} then${body(clause.body)}`);
    return `${parts.join("else")}${optional("else", otherwise)}endif`;
  },
  case({ subject, arms, otherwise }) {
    const parts = arms.map((arm) => `when ${terms(arm.labels)} then${body(arm.body)}`);
    return `case ${printTerm(subject)}\n${parts.join("")}${optional("else", otherwise)}endcase`;
  },
  let: (rule) =>
    `let ${rule.bindings.map(({ name, term }) => `${name} = ${printTerm(term)}`).join(", ")} in${body(rule.body)}endlet`,
  import(rule) {
    const rest = rule.names.join(", ") + body(rule.body);
    return rule.universe ? `extend ${rule.universe} with ${rest}endextend` : `import ${rest}endimport`;
  },
  choose: (rule) => `choose ${head(rule)}${body(rule.body)}${optional("ifnone", rule.ifnone)}endchoose`,
  forall: (rule) => `forall ${head(rule)} do${body(rule.body)}endforall`,
  var(rule) {
    const line = ({ names, range }) =>
      `Var ${names.join(", ")} range${names.length > 1 ? "" : "s"} over ${printTerm(range, SUM)}\n`;
    return rule.binders.map(line).join("") + printRule(rule.body);
  },
  duplicate: (rule) => `duplicate ${printTerm(rule.original)} as ${rule.name}${body(rule.body)}endduplicate`,
  call,
};

export function printRule(rule) {
  return RULES[rule.kind](rule);
}

function signature({ name, arity, relation, mark, answers, when }) {
  const range = answers ? ` in ${printTerm(answers)}` : "";
  const line = `${mark ? `${mark} ` : ""}${relation ? "relation" : "function"} ${name}${arity > 0 ? `/${arity}` : ""}`;
  return when
    ? `${line}\nexternal ${applied(name, when.parameters)}${range} when ${printTerm(when.body)}`
    : line + range;
}

function abbreviation({ name, parameters, body: term }) {
  const left = /\w/.test(name) ? applied(name, parameters) : parameters.join(` ${name} `);
  return `derived ${left} = ${printTerm(term)}`;
}

/** The program, or else the modules. */
export function printPrograms({ program, modules }) {
  if (program) return `program${body(program)}endprogram`;
  return Object.entries(modules)
    .map(([name, rule]) => `module ${name}${body(rule)}endmodule`)
    .join("\n");
}

/** The model's declarations, as one cell. */
export function printModel(model) {
  const entries = [
    `element ${model.elements.join(", ")}`,
    ...Object.values(model.functions)
      .filter(({ name }) => name !== "Mod")
      .map(signature),
    ...Object.values(model.derived).map(abbreviation),
  ];
  return [
    `vocabulary${indented(entries.join("\n"))}endvocabulary`,
    `state${body({ kind: "block", rules: model.state })}endstate`,
    ...Object.values(model.rules).map((rule) => `rule ${applied(rule.name, rule.parameters)}${body(rule.body)}endrule`),
    printPrograms(model),
  ].join("\n");
}
