/** An interrupt at any poll leaves a whole stage, and a run that goes on as if it had not come. */
import { describe, expect, test } from "vitest";
import { interrupter } from "./hosts.js";
import { last, started } from "./support.js";

/** In every whole stage, all the cells hold the same number as `n`. */
const MODEL = `vocabulary function n = 0, noise = 0, Cell/1  universe Made endvocabulary
state forall i in {1..200} do Cell(i) := 0 endforall  Mod(1) := M endstate
module M
  n := n + 1
  forall i in {1..200} do Cell(i) := Cell(i) + 1 endforall
  choose v in {1..3} noise := (noise * 3 + v) mod 1009 endchoose
  extend Made with m skip endextend
endmodule`;
const WHOLE = "%assert n = Stage and size(Made) = n and (forall i in {1..200}) Cell(i) = n";

async function interrupted(session, stop, polls, code) {
  stop.after(polls);
  const result = await session.attempt(code);
  stop.lift();
  return result;
}

test("a run that is interrupted again and again is the run that was not", async () => {
  const stop = interrupter();
  const session = await started(stop, MODEL);
  for (let polls = 1; polls <= 100; polls += 3) {
    expect((await interrupted(session, stop, polls, "%run")).problem.code).toBe("Interrupted");
    await session.run(WHOLE);
  }
  const stage = await session.value("Stage");
  expect(Number(stage)).toBeGreaterThan(20);
  expect(await session.value("noise")).toBe(await (await started(MODEL, `%step ${stage}`)).value("noise"));
});

describe("a command that only looks leaves the run where it was", () => {
  const commands = [
    "%trace",
    "%why Cell(0)",
    "%diff 1 39",
    "%coverage",
    "%review 40",
    "%explore 40",
    "%poset",
    "%updates",
  ];
  test.each(commands)("%s", async (command) => {
    const stop = interrupter();
    const session = await started(stop, MODEL, "%step 60\n%goto 40");
    const before = await session.value("(Stage, noise)");
    const codes = [];
    for (const polls of [2, 3, 5, 8, 13, 21, 34, 55]) {
      codes.push((await interrupted(session, stop, polls, command)).problem?.code);
      expect(await session.value(`${WHOLE}\n(Stage, noise)`)).toBe(before);
    }
    expect(new Set(codes.filter(Boolean))).toEqual(new Set(["Interrupted"]));
    await session.run(`%goto 60\n%step\n${WHOLE}`);
  });
});

test.each(["%goto 33", "%reset", MODEL])("%j ends at a whole stage", async (code) => {
  const stop = interrupter();
  const session = await started(stop, MODEL);
  for (let polls = 1; polls < 20; polls++) {
    await session.run("%reset\n%step 40");
    await interrupted(session, stop, polls, code);
    expect((await session.attempt(WHOLE)).error).toBeUndefined();
  }
});

test.each([
  ["a quantifier", "(exists a, b in {1..10^6}) a + b < 0"],
  ["one huge step", "forall a, b in {1..10^6} do if a + b < 0 then x := 1 endif endforall"],
  ["a choose", "choose a, b in {1..10^6} satisfying a + b < 0 x := 1 endchoose"],
  ["a recursive term", "Fibonacci(90)"],
  ["a recursive rule", "Branch(90)"],
  ["a state", "state forall a, b in {1..10^6} do if a + b < 0 then x := 1 endif endforall endstate"],
  ["idle steps", "%step 10^15"],
])("%s that would never end is stopped", async (_, code) => {
  const stop = interrupter();
  const session = await started(
    stop,
    `vocabulary
      function x = 0
      derived Fibonacci(k) = if k < 2 then k else Fibonacci(k - 1) + Fibonacci(k - 2) endif
    endvocabulary
    rule Branch(k) let j = k - 1 in if j > 0 then Branch(j) Branch(j) endif endlet endrule
    program skip endprogram`,
    "x := 5",
  );
  expect((await interrupted(session, stop, 50, code)).problem.code).toBe("Interrupted");
  expect(await session.value("%step\nx")).toBe("5");
});

test("an interrupted search does not read as a proof", async () => {
  const stop = interrupter();
  const session = await started(stop, MODEL, "invariant Fine: n >= 0");
  const { outputs, problem } = await interrupted(session, stop, 500, "%explore");
  expect([last(outputs, "explore").end.why, problem.code]).toEqual(["interrupt", "Interrupted"]);
});

test("an interrupted question is an interrupt, and the step can be made again", async () => {
  const stop = interrupter();
  const replies = [() => void stop.after(0), () => "4"];
  const { refusal, value } = await started(
    { ...stop, ask: () => replies.shift()() },
    "vocabulary external function Input  function x endvocabulary program x := Input endprogram",
  );
  expect((await refusal("%step")).code).toBe("Interrupted");
  stop.lift();
  expect(await value("%step\n(Stage, x)")).toBe("(1, 4)");
});
