import { readFileSync } from "node:fs";
import { join } from "node:path";
import { onTestFinished } from "vitest";
import { ealgebra, remove, scratch } from "../e2e/tools.js";

export const COUNTER = "vocabulary function x = 0 endvocabulary\nprogram x := x + 1 endprogram";
export const ORACLE =
  "vocabulary\n external function Input\n function x = 0\nendvocabulary\nprogram x := x + Input endprogram";

/** A scratch folder for one test, with `ealgebra` to call in it. */
export function workspace(files = {}) {
  const folder = scratch(files);
  onTestFinished(() => remove(folder));
  return {
    folder,
    ealgebra: (args, options) => ealgebra(args, { cwd: folder, ...options }),
    read: (name) => readFileSync(join(folder, name), "utf8"),
  };
}

export function raising(source) {
  return { source, metadata: { tags: ["raises-exception"] } };
}
