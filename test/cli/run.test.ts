import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { cli, notebookText } from "../e2e/tools.js";
import { COUNTER, ORACLE, raising, workspace } from "./support.js";

describe("a .ea file", () => {
  test("prints its outputs", async () => {
    const result = await workspace({ "a.ea": "1 + 1\n# %% [markdown]\n# prose\n# %%\n2 * 3" }).ealgebra([
      "run",
      "a.ea",
    ]);
    expect(result).toEqual({ status: 0, stdout: "2\n6\n", stderr: "" });
  });

  test("stops at the first error, which has the file's name and line, unless told to go on", async () => {
    const { ealgebra } = workspace({ "m/a.ea": "1\n# %%\n\n  nowhere\n# %%\n3" });
    const stderr = expect.stringMatching(/m\/a\.ea.*4:3/);
    expect(await ealgebra(["run", "m/a.ea"])).toEqual({ status: 1, stdout: "1\n", stderr });
    expect(await ealgebra(["run", "m/a.ea", "--keep-going"])).toEqual({ status: 1, stdout: "1\n3\n", stderr });
  });

  test("goes on after a cell that is meant to fail", async () => {
    const { ealgebra } = workspace({ "a.ea": '# %% tags=["raises-exception"]\nnowhere\n# %%\n3' });
    expect(await ealgebra(["run", "a.ea"])).toEqual({
      status: 0,
      stdout: expect.stringMatching(/nowhere.*\n3\n$/s),
      stderr: "",
    });
  });

  test("loads files from its own folder", async () => {
    const { ealgebra } = workspace({
      "m/a.ea": '%load "lib/b.ea"',
      "m/lib/b.ea": '%load "c.ea"',
      "m/lib/c.ea": "40 + 2",
    });
    expect(await ealgebra(["run", "m/a.ea"])).toMatchObject({ status: 0, stdout: expect.stringMatching(/^42$/m) });
  });

  test("takes an oracle's answers from standard input, until that ends", async () => {
    const { ealgebra } = workspace({ "a.ea": `${ORACLE}\n%step 2\n%assert x = 42` });
    const answered = await ealgebra(["run", "a.ea"], { input: "40\r\n1 +\n2" });
    expect(answered).toMatchObject({ status: 0, stdout: expect.stringContaining("%oracle Input answers 40, 2") });
    expect(await ealgebra(["run", "a.ea"], { input: "40\n" })).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("Input"),
    });
  });

  test("ends although standard input stays open", async () => {
    const { folder } = workspace({ "a.ea": `${ORACLE}\n%step` });
    const child = spawn(process.execPath, [cli, "run", "a.ea"], { cwd: folder, stdio: ["pipe", "ignore", "ignore"] });
    child.stdin.write("1\n");
    expect(await once(child, "exit")).toEqual([0, null]);
  });
});

describe.each([
  ["a.ea", (code) => code],
  ["a.ipynb", (code) => notebookText([code])],
])("%s as Windows saves it", (name, wrap) => {
  const text = wrap('"café"\n2');
  test.each([
    ["a byte-order mark and CRLF", Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}`)],
    ["UTF-16", Buffer.from(`\ufeff${text}`, "utf16le")],
    ["Windows-1252", Buffer.from(text, "latin1")],
  ])("%s", async (_, bytes) => {
    expect(await workspace({ [name]: bytes }).ealgebra(["run", name])).toEqual({
      status: 0,
      stdout: '"café"\n2\n',
      stderr: "",
    });
  });
});

describe("a notebook", () => {
  const prose = {
    cell_type: "markdown",
    source: "![](attachment:a.png)",
    attachments: { "a.png": { "image/png": "AAAA" } },
  };

  test("names the failing cell on standard error only", async () => {
    const { ealgebra, read } = workspace({ "a.ipynb": notebookText([prose, "1", "\nnowhere"]) });
    const result = await ealgebra(["run", "a.ipynb", "--output", "b.ipynb"]);
    expect(result).toEqual({
      status: 1,
      stdout: "1\n",
      stderr: expect.stringMatching(/^In cell 3 of a.ipynb:\n.*2:1/),
    });
    expect(read("b.ipynb")).not.toContain("a.ipynb");
  });

  test("--output keeps ids, metadata and attachments, and replaces outputs and counts", async () => {
    const stale = { execution_count: 9, outputs: [{ output_type: "stream", name: "stdout", text: "old" }] };
    const skipped = { source: "nowhere", metadata: { tags: ["skip-execution"] }, ...stale };
    const cells = [
      prose,
      { source: ["1 +\n", "1"], metadata: { mine: 1 }, ...stale },
      { source: " ", ...stale },
      raising("nowhere"),
      skipped,
      "3",
    ];
    const before = JSON.parse(notebookText(cells));
    before.metadata.authors = [{ name: "é" }];
    const { ealgebra, read, folder } = workspace({ "a.ipynb": JSON.stringify(before) });
    expect((await ealgebra(["run", "a.ipynb", "--output", "a.ipynb"])).status).toBe(0);

    const after = JSON.parse(read("a.ipynb"));
    const kept = ({ outputs: _outputs, execution_count: _count, ...rest }) => rest;
    expect(after.cells.map(kept)).toEqual(before.cells.map(kept));
    expect(after.metadata).toMatchObject({ ...before.metadata, language_info: { name: "ealgebra" } });
    expect(
      after.cells.map((cell) => [cell.execution_count, cell.outputs?.map((output) => output.output_type)]),
    ).toEqual([
      [undefined, undefined],
      [1, ["execute_result"]],
      [null, []],
      [2, ["error"]],
      [9, ["stream"]],
      [3, ["execute_result"]],
    ]);
    expect(after.cells[1].outputs[0].data["text/plain"]).toEqual(["2"]);
    expect(readdirSync(folder)).toEqual(["a.ipynb"]);
  });

  test("--output gives the same bytes in another folder, locale and time zone", async () => {
    const text = notebookText([COUNTER, "%step 12345\n%trace x", raising('%load "none.ea"'), '{"z", "ä", "I", "i"}']);
    const written = [];
    for (const [LC_ALL, TZ] of [
      ["C", "UTC"],
      ["tr_TR.UTF-8", "Asia/Kathmandu"],
      ["sv_SE.UTF-8", "UTC"],
    ]) {
      const { ealgebra, read } = workspace({ "a.ipynb": text });
      expect(
        (await ealgebra(["run", "a.ipynb", "-o", "b.ipynb"], { env: { ...process.env, LC_ALL, TZ } })).status,
      ).toBe(0);
      written.push(read("b.ipynb"));
    }
    expect(new Set(written).size).toBe(1);
  });

  test.skipIf(process.platform === "win32")("Ctrl-C ends the run, and writes nothing", async () => {
    const { folder } = workspace({ "a.ipynb": notebookText([COUNTER, raising("%step 10^12"), "1"]) });
    const child = spawn(process.execPath, [cli, "run", "a.ipynb", "-o", "b.ipynb", "--keep-going"], { cwd: folder });
    await once(child.stdout, "data");
    child.kill("SIGINT");
    expect(await once(child, "close")).toEqual([130, null]);
    expect(readdirSync(folder)).toEqual(["a.ipynb"]);
  });
});
