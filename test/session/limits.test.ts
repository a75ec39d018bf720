/** A runaway model gets a refusal, and the session stays as it was. */
import { describe, expect, test } from "vitest";
import { started } from "./support.js";

const MODEL = `vocabulary
  function x = 2, f/1
  universe U = {1}
  derived Endless(n) = Endless(n + 1)
endvocabulary
rule Again Again endrule`;

test.each([
  ["a huge number", "x := 2^2^40"],
  ["a huge fraction", "x := (2/3)^(10^5)"],
  ["a loop over a huge range", "forall v in {1..10^12} do x := 1 endforall"],
  ["a huge comprehension", "x := {v | v in {1..10^12}}"],
  ["a huge union", "x := union({1..10^12}, {0})"],
  ["a huge universe", "state U := {1..10^12} endstate"],
  ["100,000 brackets", `x := ${"(".repeat(100_000)}1${")".repeat(100_000)}`],
  ["deep rules", `${"if true then ".repeat(10_000)} skip ${"endif ".repeat(10_000)}`],
  ["a long run of signs", `x := ${"- ".repeat(100_000)}1`],
  ["an endless term", "x := Endless(0)"],
  ["an endless rule", "Again"],
  ["a huge cell", `# ${"x".repeat(5_000_000)}`],
  ["a huge setting", "%set rows 10^9"],
])("%s is refused", async (_, code) => {
  const { refusal, value } = await started(MODEL, "f(1) := 7");
  expect((await refusal(code)).code).toBe("LimitError");
  expect(await value("x := x + 1\n(Stage, x, f(1), U)")).toBe("(2, 3, 7, {1})");
});

describe("a value that grows with each step stops the run at a whole stage", () => {
  test.each(["x := x * x", "x := [x, x]", "x := [x]", "x := concat(str(x), str(x))"])("%s", async (rule) => {
    const { refusal, value } = await started(
      MODEL,
      `program ${rule}, f(0) := size(U) U(size(U) + 1) := true endprogram`,
    );
    expect((await refusal("%run")).code).toBe("LimitError");
    expect(await value("f(0) = Stage and Stage > 10")).toBe("true");
    expect(await value("%goto 0\nx")).toBe("2");
  });
});

test("over the bound on memory a run stops, and goes on once there is room", async () => {
  let used = 0;
  const { refusal, value } = await started(
    { memory: () => used },
    MODEL,
    "program x := x + 1 endprogram\n%set memory 50",
  );
  used = 51 * 2 ** 20;
  expect((await refusal("%step 10^15")).message).toContain("50 MB");
  used = 0;
  expect(await value("%step\nx - Stage")).toBe("2");
});

test("a huge range can be measured, tested and chosen from", async () => {
  const { value } = await started(MODEL, "choose v in {1..10^30} satisfying v mod 7 = 3 x := v endchoose");
  expect(await value("(x mod 7, x > 10^20, x in {1..10^30}, 0.5 in {0..10^30})")).toBe("(3, true, true, false)");
  expect(await value("(size({1..10^12}), max({1..10^12}))")).toBe("(1000000000000, 1000000000000)");
});

test.each([
  ["a block", Array.from({ length: 5000 }, (_, index) => `f(${index}) := ${index}`).join("\n") + "\nf(4999)", "4999"],
  ["a sum", Array(5000).fill("1").join(" + "), "5000"],
  ["a chain of elseif", `if x = 0 then skip ${"elseif x = 1 then skip ".repeat(3000)} else x := 9 endif\nx`, "9"],
])("%s of thousands of parts is within the limits", async (_, code, expected) => {
  expect(await (await started(MODEL)).value(code)).toBe(expected);
});
