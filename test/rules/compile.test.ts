/** The compiler against the reference, on random models. */
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { CHANGED, FAILED, UNUSUAL } from "../../kernel/rules/compile/direct-result.js";
import { compileDirect } from "../../kernel/rules/compile/index.js";
import { Random } from "../../kernel/runs/random.js";
import { BUILTINS, OPERATORS } from "../reference/built-ins.js";
import { models } from "../reference/generate-models.js";
import { load, stateText } from "../reference/product.js";
import { forAll } from "../reference/property.js";
import { RULES } from "../reference/rules.js";
import { initialState } from "../reference/runs.js";
import { results } from "../reference/states.js";
import { TERMS } from "../reference/terms.js";
import { isConsistent } from "../reference/updates.js";
import { agrees, noteOutcomes, referenceFamily, setOf, underAllChoices } from "./agreement.js";
import { crowdedCalls, crowdedSites } from "./crowded-sites.js";

describe("compiled rules have the reference's NUpdates", () => {
  const OUTCOMES = ["consistent", "clash", "failed", "several members"];

  test("over the Guide's constructors", () => {
    const forms = ["choose.ifnone", "import.universe", ".recursive", "arity 0", "arity 3", "several imports"];
    return forAll(models({ imports: true, extended: false }), { runs: 40, reaches: [...OUTCOMES, ...forms] }, agrees);
  });

  test("over every constructor and term", () => {
    const constructs = [RULES, TERMS, OPERATORS, BUILTINS].flatMap(Object.keys).filter((kind) => kind !== "self");
    const forms = ["let.open", "record.base", ".default", ".first", "anything", "+=", "-=", "a partial clash"];
    const examples = models({ imports: true, extended: true });
    return forAll(examples, { runs: 150, reaches: [...OUTCOMES, ...constructs, ...forms] }, agrees);
  });

  test("with external functions and locations", () =>
    forAll(models({ externals: true, imports: true }), { runs: 50, reaches: ["several questions", ".when"] }, agrees));

  test("with run-time errors", () =>
    forAll(models({ risky: true, externals: true, imports: true }), { runs: 60, reaches: ["error"] }, agrees));

  test("with a recursive rule in sequences", () => forAll(crowdedCalls, { runs: 120, reaches: OUTCOMES }, agrees));

  test("over large ranges", () => {
    const profile = { wide: true, finite: true, externals: true, imports: true, depth: 1 };
    return forAll(models(profile), { runs: 40, reaches: ["narrowed"] }, agrees);
  });
});

function outcomeOf(direct) {
  try {
    return { [UNUSUAL]: "unusual", [FAILED]: "failed", [CHANGED]: "changed" }[direct()] ?? "unchanged";
  } catch (error) {
    if (!["RunError", "AssertionError"].includes(error.code)) throw error;
    return "error";
  }
}

test("direct code fires what the reference fires, and leaves clashes and failures alone", () =>
  forAll(
    fc.oneof(
      crowdedSites,
      crowdedSites,
      crowdedSites,
      crowdedCalls,
      models({ imports: true, extended: true }),
      models({ direct: true, imports: true }, {}, { wide: true, finite: true, depth: 1 }),
    ),
    { runs: 400, reaches: ["consistent", "clash", "failed"] },
    async (model, saw) => {
      const state = initialState(model);
      const members = referenceFamily(model, state);
      const { workspace, text } = await load(model);
      const { runtime } = workspace.stepper;
      const direct = compileDirect(workspace.programs.program.rule, runtime);

      noteOutcomes(members, state, saw);
      const expected = members.map((member) => {
        if (member.end) return `${member.end}: ${stateText(state)}`;
        if (!isConsistent(member.updates) || member.printed.length > 0) return `unusual: ${stateText(state)}`;
        const [next] = results(model, state, member);
        return `${next === state ? "unchanged" : "changed"}: ${stateText(next)}`;
      });
      const snapshot = workspace.state.save();
      const made = (chooser) => {
        workspace.state.load(snapshot);
        Object.assign(runtime, { chooser, isVoid: false });
        const outcome = outcomeOf(direct);
        return runtime.isVoid ? undefined : `${outcome}: ${text()}`;
      };
      expect(setOf(underAllChoices(made))).toEqual(setOf(expected));
      // Only a random chooser has an `either` take one alternative back and go on to another.
      for (const seed of [1, 2, 3]) expect(expected).toContain(made(new Random(seed)));
    },
  ));

test("a survey never misses a choice that changes the state", () =>
  forAll(models({ imports: true }), { runs: 100, reaches: ["changes", "ruled out"] }, async (model, saw) => {
    const state = initialState(model);
    const changes = referenceFamily(model, state).some(
      (member) => !member.end && isConsistent(member.updates) && results(model, state, member)[0] !== state,
    );
    const { stepper, programs, settings } = (await load(model)).workspace;
    stepper.begin(settings);
    const may = stepper.mayChange(programs, undefined, programs.program, settings);
    saw(changes && "changes", !may && "ruled out");
    expect(may || !changes).toBe(true);
  }));

test("an argument passed by name sees the copy inside a duplicate, and only there", async () => {
  const product = await load(`
    vocabulary universe U = {a} function Seen/2 endvocabulary
    rule Look(k, count)
      Seen(k, 1) := count
      duplicate a as v Seen(k, 2) := count endduplicate
      Seen(k, 3) := count
      if k = 1 then Look(2, count) endif
    endrule
    Look(1, size(U))`);
  expect(product.session.evaluate("[Seen(k, i) | k in {1, 2}, i in {1..3}]").text).toBe("[1, 2, 1, 1, 2, 1]");
});

test("an abbreviation's argument is not evaluated unless its body needs it", async () => {
  const product = await load(`
    vocabulary
      derived Either(g, x, y) = if g then x else y endif
      derived Factorial(k) = Either(k = 0, 1, k * Factorial(k - 1))
      derived OneIf(g, y) = Either(g, 1, y)
      derived Power(k) = OneIf(k = 0, 2 * Power(k - 1))
      derived Bit(b) = Either(b = undef, 0, if b then 1 else 0 endif)
    endvocabulary`);
  const values = ["Factorial(5)", "Power(5)", "Bit(undef)"].map((term) => product.session.evaluate(term).text);
  expect(values).toEqual(["120", "32", "0"]);
});

test("choose looks at no range after an empty one", async () => {
  const product = await load(`
    vocabulary universe Empty function unset, n endvocabulary
    choose x in Empty, y in unset n := y ifnone n := 0 endchoose`);
  expect(product.session.evaluate("n").text).toBe("0");
});

test("a guard behind derived names narrows a loop, with the same result", async () => {
  const product = await load(`
    vocabulary
      static universe Nodes = {1..2000}
      relation Edge/2
      derived Linked(x, y) = Edge(x, y) and x != y
      derived Feeds(y, x) = Linked(x, y)
    endvocabulary
    state forall x in Nodes do Edge(x, x) := true Edge(x, 2 * x) := true endforall endstate`);
  const { runtime } = product.workspace.stepper;
  const before = runtime.work;
  expect(product.session.evaluate("size({x | x in Nodes satisfying (exists y in Nodes) Feeds(y, x)})").text).toBe(
    "1000",
  );
  expect(runtime.work - before).toBeLessThan(100_000);
});

test("a loop that is sure to make too many updates is refused before it starts", async () => {
  const product = await load("vocabulary function F/1, G/1 endvocabulary");
  const { runtime } = product.workspace.stepper;
  const before = runtime.work;
  const problem = await product.session.execute("forall i in {1..1500001} do F(i) := 0 G(i) := 0 endforall");
  expect(problem.message).toBe("A step can make at most 3,000,000 updates");
  expect(runtime.work - before).toBeLessThan(1000);
  expect(
    await product.session.execute("forall i in {1..1500001} do if i = 1 then F(i) := 0 G(i) := 0 endif endforall"),
  ).toBe(undefined);
});
