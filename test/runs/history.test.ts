/** History is checkpoints and replay, and neither may show: a stage is the same whenever it is visited. */
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { thrown } from "../reference/dice.js";
import { modelOf, programsOf } from "../reference/generate-models.js";
import { block } from "../reference/generate-rules.js";
import { printPrograms, printRule } from "../reference/print.js";
import { load } from "../reference/product.js";
import { forAll } from "../reference/property.js";
import { SCHEDULES, restless, start } from "./sessions.js";

/** Commands that must leave the run as they find it. */
const LOOKS = ["%updates", "%trace", "%why n", "%diff 0 1", "%explore 9", "%review 9", "%coverage", "%poset", "In"];

/** A model, and what a user does to it: `{ steps }`, `{ back }`, `{ look }`, or a `{ cell }`. */
const histories = thrown((dice) => {
  const profile = {
    finite: true,
    depth: 1,
    starts: dice.chance(30),
    agents: dice.chance(50),
    ...dice.pick([{ direct: true }, { externals: true }, { imports: true }]),
  };
  const { model, scope } = modelOf(dice, profile);
  restless(model);
  const oracle = () => {
    const answers = dice.many(1, 40, () => dice.below(2)).join(", ");
    const term = `${model.functions.In.arity > 0 ? "(x)" : ""} = if odd then Stage mod 2 else 1 endif`;
    return `%oracle In${dice.pick([" random", ` answers ${answers}`, term])}`;
  };
  const cell = (weight, make) => [weight, () => ({ cell: make() })];
  const action = () =>
    dice.oneOf(
      [8, () => ({ steps: dice.pick([1, 2, 3, 20]) })],
      [5, () => ({ back: dice.below(100) })],
      [4, () => ({ look: dice.pick(LOOKS) })],
      cell(2, () => `%seed ${dice.below(9)}`),
      cell(1, () => `%set clash ${dice.pick(["skip", "choose"])}`),
      cell(2, () => printPrograms(restless({ functions: {}, ...programsOf(scope) }))),
      cell(1, () => printRule(block({ ...scope, self: false, model: { ...model, derived: {}, rules: {} } }))),
      cell(profile.agents && 2, () => `%schedule ${dice.pick(SCHEDULES)}`),
      cell(profile.agents && 1, () => `%step by ${dice.pick(["0", "1", "2, 0"])}`),
      cell(profile.externals && 3, oracle),
    );
  return { model, actions: dice.many(4, 10, action), visits: dice.many(6, 6, () => dice.below(100)) };
});

/** A module that stirs its agent and its choice into a sum, in which any difference between two runs stays visible. */
const stirring = (factor) =>
  `module M choose d in {0, 1} sum := (${factor} * sum + 2 * Me + d) mod 1000003 endchoose endmodule`;
const STIRRED = `
  vocabulary function sum = 1 endvocabulary
  state forall a in {0..4} do Mod(a) := M endforall endstate
  ${stirring(31)}
  %schedule roundrobin`;

const journeys = thrown((dice) => {
  const cells = [
    "%schedule random",
    "%schedule roundrobin",
    "%step by 3",
    "sum := sum + 1",
    "%seed 1",
    "%seed 2",
    stirring(37),
    stirring(41),
  ];
  const action = () =>
    dice.oneOf(
      [3, () => ({ steps: dice.pick([1, 2, 5, 20]) })],
      [2, () => ({ back: dice.below(100) })],
      [2, () => ({ cell: dice.pick(cells) })],
    );
  return { actions: dice.many(12, 20, action), visits: dice.many(12, 12, () => dice.below(100)) };
});

async function revisits(open, { actions, visits }, saw) {
  // One session makes every step alone, and the other as many at once as it can, with many checkpoints.
  const slow = await open();
  const quick = await open();
  Object.assign(quick.workspace.run.checkpoints, { spacing: 1, due: 0, wanted: () => quick.stage() % 8 === 5 });
  await quick.run("%set segments 50");
  const texts = [slow.text()];
  const record = async (cell) => {
    const stage = slow.stage();
    const { problem } = await slow.attempt(cell);
    expect([undefined, "RunError"]).toContain(problem?.code);
    if (slow.stage() > stage && texts.splice(stage + 1, Infinity, slow.text()).length > 0) saw("dropped stages");
  };
  const visit = async (percent) => {
    const stage = Math.floor((texts.length * percent) / 100);
    for (const product of [slow, quick]) {
      await product.run(`%goto ${stage}`);
      expect(product.text(), `stage ${stage}`).toBe(texts[stage]);
    }
  };
  for (const { steps: count = 1, back, look, cell } of actions) {
    if (back !== undefined) await visit(back);
    else if (look) expect((await quick.attempt(look)).problem?.code).not.toBe("InternalError");
    else {
      for (let step = 0; step < count; step++) await record(cell ?? "%step");
      await quick.attempt(cell ?? `%step ${count}`);
      expect([quick.stage(), quick.text()]).toEqual([slow.stage(), slow.text()]);
    }
  }
  for (const percent of visits) await visit(percent);
  if (texts.length > 30) saw("a long run");
}

describe("%goto gives the state that was there", () => {
  const reaches = ["dropped stages", "a long run"];

  test("in any model, across edits, seeds, oracles, bare rules and looks", () =>
    forAll(histories, { runs: 25, reaches }, (history, saw) =>
      revisits(() => start(history.model, "random", 0), history, saw),
    ));

  test("when the run goes back and branches off, again and again", () =>
    forAll(journeys, { runs: 30, reaches }, (journey, saw) => revisits(() => load(STIRRED), journey, saw)));

  test("with listed answers had again after going back, and typed ones asked for again", () =>
    forAll(fc.array(fc.integer({ min: -3, max: 4 }), { minLength: 6 }), { runs: 15 }, async (amounts) => {
      let asked = 0;
      const answers = Array.from({ length: 200 }, (_, index) => index);
      const product = await load(
        `vocabulary function heard = [] external function Listed, Typed endvocabulary
        program heard := append(heard, (Listed, Typed)) endprogram
        %oracle Listed answers ${answers.join(", ")}`,
        { ask: () => String(++asked) },
      );
      let heard = [];
      let stage = 0;
      for (const amount of amounts) {
        if (amount > 0)
          heard = [
            ...heard.slice(0, stage),
            ...answers.slice(0, amount).map((at) => `(${stage + at}, ${asked + at + 1})`),
          ];
        stage = Math.max(0, stage + amount);
        await product.run(amount > 0 ? `%step ${amount}` : `%goto 0\n%goto ${stage}`);
        expect(product.session.evaluate("heard").text).toBe(`[${heard.slice(0, stage).join(", ")}]`);
      }
    }));

  test("with a large set, whose versions neither fill the memory nor lie far apart", async () => {
    const product = await load(`
      vocabulary function pool = {(i, i) | i in {1..300000}}, n = 0 endvocabulary
      program pool += {(-n, 0)}, pool -= {(1 - n, 0)}, n += 1 endprogram
      %step 300000`);
    const { run } = product.workspace;
    expect(run.checkpoints.list.length).toBeLessThan(12);
    expect(run.stage - run.checkpointBefore(run.stage)).toBeLessThan(100_000);
    await product.run("%goto 123456");
    expect(product.session.evaluate("(size(pool), pick(pool))").text).toBe("(300001, (-123455, 0))");
  });

  test("after the checkpoints have been thinned", async () => {
    const product = await load(`
      vocabulary function walk = 0, Last/1 endvocabulary
      program choose d in {-1, 1} walk := walk + d, Last(walk mod 5) := walk endchoose endprogram`);
    const { checkpoints } = product.workspace.run;
    Object.assign(checkpoints, { spacing: 512, due: 0 });
    const texts = new Map();
    const spacing = checkpoints.spacing;
    for (let piece = 0; piece < 12; piece++) {
      await product.run(`%seed ${piece}\n%step ${200_001 + piece}`);
      texts.set(product.stage(), product.text());
    }
    expect(checkpoints.spacing).toBeGreaterThan(spacing);
    for (const [stage, text] of [...texts].reverse()) {
      await product.run(`%goto ${stage}`);
      expect(product.text()).toBe(text);
    }
  });
});
