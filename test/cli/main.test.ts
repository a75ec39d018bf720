import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ealgebra, notebookText, root } from "../e2e/tools.js";
import { workspace } from "./support.js";

test("--version and --help", async () => {
  const { version } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
  expect(await ealgebra(["--version"])).toEqual({ status: 0, stdout: `${version}\n`, stderr: "" });
  for (const args of [["--help"], ["run", "-h"]]) {
    expect(await ealgebra(args)).toMatchObject({ status: 0, stdout: expect.stringContaining("--keep-going") });
  }
});

test.each([
  [[], "Usage"],
  [["rnu"], "Did you mean run?"],
  [["a.ea"], 'Did you mean "ealgebra run a.ea"?'],
  [["run"], "takes one file"],
  [["run", "a.ea", "a.ea"], "takes one file"],
  [["run", "a.ea", "--fast"], "Unknown option '--fast'"],
  [["run", "none.ea"], "Cannot read none.ea: there is no such file"],
  [["run", "."], "it is a folder"],
  [["run", "a.ipynb", "--output"], "argument missing"],
  [["run", "a.ea", "--output", "b.ipynb"], "a.ea is not a .ipynb file"],
  [["run", "a.ipynb", "--output", "a.ea"], "must end in .ipynb"],
  [["run", "a.ipynb", "--output", "none/b.ipynb"], "its folder does not exist"],
  [["check"], "one or more notebooks"],
  [["check", "a.ea"], "takes notebooks"],
  [["check", "none.ipynb"], "there is no such file"],
  [["check", "empty"], "There is no notebook in empty"],
  [["install", "--user", "--prefix", "p"], "only one of"],
  [["install", "p"], "use --prefix"],
  [["lab", "--folder"], "needs a folder"],
])("%j is a wrong call", async (args, message) => {
  const result = await workspace({ "a.ea": "1", "a.ipynb": notebookText(["1"]), "empty/a.txt": "" }).ealgebra(args);
  expect(result).toEqual({ status: 2, stdout: "", stderr: expect.stringContaining(message) });
});
