# The grammar. Every input has at most one parse: `lexer.ts` has already settled what depends on lines and context.
# Lists are left-recursive chains, unrolled only at their closing token, which keeps parsing linear.
@preprocessor typescript
@{%
import * as b from "./build.js";
const lexer: any = { has: () => true };
%}
@lexer lexer

items -> item {% b.first %} | items item {% b.next %} | items "," item {% b.nextAfterComma %}

item -> declaration {% ([declaration]) => ({ kind: "declaration", declaration }) %}
  | rule {% ([rule], _, reject) => (b.readsAsTerm(rule) ? reject : { kind: "rule", rule }) %}
  | term {% ([term]) => ({ kind: "term", term }) %}

# Declarations

declaration -> %vocabulary entries %endvocabulary {% b.vocabulary %}
  | %state %label:? block %endstate {% b.state %}
  | %program block %endprogram {% b.program %}
  | %rule %name parameters block %endrule {% b.namedRule %}
  | %module %name block %endmodule {% b.module %}
  | %poset %name moves %endposet {% b.poset %}
  | "invariant" %name ":" term {% b.invariant %}

entries -> null {% b.none %} | entries entry {% b.next %}

entry -> mark:? sort signatures {% b.signatures %}
  | "element" names {% b.elements %}
  | "derived" abbreviations {% b.abbreviations %}
  | "external" %name parameters answers:? "when" term {% b.locations %}

mark -> "static" {% id %} | "external" {% id %}
sort -> "function" {% id %} | "relation" {% id %} | "universe" {% id %}
signatures -> signature {% b.first %} | signatures "," signature {% b.nextAfterComma %}
signature -> %name arity:? {% b.signature %} | %name arity:? "=" term {% b.signature %} | %name arity:? "in" sum {% b.signature %}
answers -> "in" sum {% b.second %}
arity -> "/" %number {% b.second %}
abbreviations -> abbreviation {% b.first %} | abbreviations "," abbreviation {% b.nextAfterComma %}
abbreviation -> %name parameters "=" term {% b.abbreviation %}
  | %name redefinable %name "=" term {% b.operator %}
redefinable -> "+" {% id %} | %minus {% id %} | "*" {% id %}
parameters -> null {% b.none %} | %call ")" {% b.none %} | %call names ")" {% b.second %}
names -> %name {% b.first %} | names "," %name {% b.nextAfterComma %}

moves -> null {% b.none %} | moves move {% b.next %} | moves move "," {% b.next %}
move -> %name "by" term predecessors:? {% b.move %}
predecessors -> "after" names {% b.second %}

# Rules

block -> null {% b.none %} | rules {% id %}
rules -> rule {% b.first %} | rules rule {% b.next %} | rules "," rule {% b.nextAfterComma %}

rule -> apply ":=" term {% b.update %}
  | apply {% b.call %}
  | "skip" {% b.skip %}
  | clauses otherwise:? "endif" {% b.conditionalRule %}
  | "case" term arms otherwise:? "endcase" {% b.caseRule %}
  | "let" bindings "in" block "endlet" {% b.letRule %}
  | "import" names block "endimport" {% b.importRule %}
  | "extend" %name "with" names block "endextend" {% b.extendRule %}
  | "choose" binders qualifier:? block ifnone:? "endchoose" {% b.chooseRule %}
  | "forall" binders qualifier:? "do" block "endforall" {% b.forallRule %}
  | "duplicate" term "as" %name block "endduplicate" {% b.duplicateRule %}
  | "Var" names ranges "over" sum {% b.varRule %}

clauses -> "if" term "then" block {% b.firstClause %} | clauses "elseif" term "then" block {% b.nextClause %}
otherwise -> "else" block
ifnone -> "ifnone" block
arms -> arm {% b.first %} | arms arm {% b.next %}
arm -> "when" terms "then" block
bindings -> binding {% b.first %} | bindings "," binding {% b.nextAfterComma %}
binding -> %name "=" term
binders -> binder {% b.first %} | binders "," binder {% b.nextAfterComma %}
binder -> names "in" sum {% b.binder %}
qualifier -> "satisfying" term {% b.second %}
ranges -> "ranges" | "range"

# Terms, from loosest to tightest

term -> implication {% id %} | term "iff" implication {% b.binary %}
implication -> disjunction {% id %} | implication "implies" disjunction {% b.binary %}
disjunction -> conjunction {% id %}
  | disjunction "or" conjunction {% b.binary %}
  | disjunction "xor" conjunction {% b.binary %}
conjunction -> prefixed {% id %} | conjunction "and" prefixed {% b.binary %}
prefixed -> comparison {% id %}
  | "not" prefixed {% b.not %}
  | %quantifier binders ")" prefixed {% b.quantified %}
comparison -> sum {% id %} | comparison comparator sum {% b.binary %}
comparator -> %comparator {% id %} | "in" {% id %}
sum -> product {% id %} | sum "+" product {% b.binary %} | sum %minus product {% b.binary %}
product -> signed {% id %} | product %multiplier signed {% b.binary %}
signed -> power {% id %} | %negate signed {% b.negate %}
power -> primary {% id %} | primary "^" signed {% b.binary %}

primary -> apply {% id %}
  | %literal {% b.literal %}
  | %number {% b.literal %}
  | %open terms ")" {% b.parenthesized %}
  | "[" terms:? "]" {% b.list %}
  | "{" terms:? "}" {% b.set %}
  | "{" term ".." term "}" {% b.range %}
  | "{" maplets "}" {% b.table %}
  | "[" term "|" binders qualifier:? "]" {% b.comprehension %}
  | "{" term "|" binders qualifier:? "}" {% b.comprehension %}
  | termClauses "else" term "endif" {% b.conditionalTerm %}

apply -> %name {% b.apply %} | %name %call terms:? ")" {% b.apply %}
terms -> term {% b.first %} | terms "," term {% b.nextAfterComma %}
maplets -> maplet {% b.first %} | maplets "," maplet {% b.nextAfterComma %}
maplet -> term "->" term {% ([key, , value]) => ({ key, value }) %}
termClauses -> "if" term "then" term {% b.firstClause %} | termClauses "elseif" term "then" term {% b.nextClause %}

# A command's terms, with or without commas

arguments -> term {% b.first %} | arguments term {% b.next %} | arguments "," term {% b.nextAfterComma %}
