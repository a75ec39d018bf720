/** A run is the same however it is made or revisited, and each of its steps is one of the reference's. */
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { thrown } from "../reference/dice.js";
import { modelOf, models, programsOf } from "../reference/generate-models.js";
import { block } from "../reference/generate-rules.js";
import { apply } from "../reference/generate-terms.js";
import { printPrograms, printRule } from "../reference/print.js";
import { load, randomOracles, stateText } from "../reference/product.js";
import { forAll } from "../reference/property.js";
import { steps } from "../reference/runs.js";
import { textUpToNaming } from "../reference/states.js";

const SCHEDULES = ["random", "roundrobin", "all"];

/** Makes the program, or one module, flip a relation at every step, so that the run does not end at once. */
function restless(model) {
  model.functions.odd = { name: "odd", arity: 0, sorts: [], sort: "boolean", relation: true };
  const flip = { kind: "update", subject: apply("odd"), value: { kind: "not", operand: apply("odd") } };
  (model.program ?? model.modules.left).rules.unshift(flip);
  return model;
}

async function start(model, schedule, seed) {
  const product = await load(model);
  await product.run([`%seed ${seed}`, randomOracles(model), model.modules ? `%schedule ${schedule}` : ""].join("\n"));
  return product;
}

describe("each step is one that the reference allows", () => {
  const KINDS = {
    programs: { finite: true, imports: true, externals: true },
    agents: { finite: true, imports: true, agents: true, depth: 1 },
  };

  test.each(Object.keys(KINDS))("for %s", (kind) => {
    const examples = fc.tuple(models(KINDS[kind]), fc.constantFrom(...SCHEDULES), fc.nat(99));
    return forAll(examples, { runs: 40, reaches: ["changed", "unchanged"] }, async ([model, schedule, seed], saw) => {
      const product = await start(model, schedule, seed);
      for (let stage = 0; stage < 4; stage++) {
        const before = product.state();
        const text = ({ facts, imported }) => `${textUpToNaming(facts.values(), before.imported, 3)}; ${imported}`;
        const all = steps(model, before, schedule);
        const enabled = all.filter(({ next, clash }) => clash || next !== before);
        // Under local nondeterminism a clash is enabled too, and may leave the old value.
        const mustMove = model.modules && schedule !== "all" && model.clash === "skip" && enabled.length > 0;
        const allowed = [...(mustMove ? enabled : all), ...(all.length === 0 ? [{ next: before }] : [])];
        await product.run("%step");
        expect(allowed.map(({ next }) => text(next))).toContain(text(product.state()));
        saw(product.text() === stateText(before) ? "unchanged" : "changed");
      }
    });
  });
});

describe("many steps at once are as many single steps", () => {
  const STEPS = 24;

  test.each([["a program", "random"], ...SCHEDULES.map((schedule) => ["agents", schedule])])(
    "%s, %s",
    (kind, schedule) => {
      const profile = { finite: true, direct: true, agents: kind === "agents", depth: kind === "agents" ? 1 : 2 };
      const reaches = ["bound", ...(schedule === "all" ? [] : ["direct code"])];
      return forAll(
        fc.tuple(models(profile, { ...profile, wide: true, depth: 1 }).map(restless), fc.nat(99)),
        { runs: 15, reaches },
        async ([model, seed], saw) => {
          const product = await start(model, schedule, seed);
          const texts = [product.text()];
          while (texts.length <= STEPS) texts.push((await product.run("%step"), product.text()));

          await product.run(`%reset\n%step ${STEPS}`);
          expect([product.stage(), product.text()]).toEqual([STEPS, texts[STEPS]]);

          const { stop } = (await product.run(`%reset\n%run ${STEPS}`)).output("run");
          const stage = product.stage();
          expect(product.text()).toBe(texts[stage]);
          saw(
            stop.why,
            stage === STEPS && product.workspace.programs.routines.some(({ direct }) => direct) && "direct code",
          );
          if (stop.why === "bound") expect(stage).toBe(STEPS);
          else expect(texts[stage + 1], "the step that ends a run changes nothing").toBe(texts[stage]);
          if (stop.why === "final" || stop.why === "blocked") {
            const state = product.state();
            expect(steps(model, state, schedule).filter(({ next, clash }) => clash || next !== state)).toEqual([]);
          }
        },
      );
    },
  );
});

/** Commands that must leave the run as they find it. */
const LOOKS = ["%updates", "%trace", "%why n", "%diff 0 1", "%explore 9", "%review 9", "%coverage", "%poset", "In"];

/** A model, and what a user does to it: `{ steps }`, `{ back }`, `{ look }`, or a `{ cell }`. */
const histories = thrown((dice) => {
  const profile = {
    finite: true,
    depth: 1,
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

describe("%goto gives the state that was there", () => {
  test("across edits, seeds, oracles, bare rules and going back", () =>
    forAll(
      histories,
      { runs: 25, reaches: ["dropped stages", "a long run"] },
      async ({ model, actions, visits }, saw) => {
        // One session makes every step alone, and the other as many at once as it can, with many checkpoints.
        const [slow, quick] = [await start(model, "random", 0), await start(model, "random", 0)];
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
      },
    ));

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
      let [heard, stage] = [[], 0];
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

  test("after the checkpoints have been thinned", async () => {
    const product = await load(`
      vocabulary function walk = 0, Last/1 endvocabulary
      program choose d in {-1, 1} walk := walk + d, Last(walk mod 5) := walk endchoose endprogram`);
    const { checkpoints } = product.workspace.run;
    const [texts, spacing] = [new Map(), checkpoints.spacing];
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
