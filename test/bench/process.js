// Runs programs for the benchmark: their time, their peak memory, and a scratch folder for their files.
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";

export const TIME_LIMIT = 120;

export const scratch = mkdtempSync(join(tmpdir(), "ealgebra-bench-"));
process.on("exit", () => rmSync(scratch, { recursive: true, force: true }));

export const here = (path) => fileURLToPath(new URL(path, import.meta.url));

/** Gives `{ seconds, output, megabytes }`, the last only for Node programs. Throws if the program fails. */
export function timed(command, args, options = {}) {
  const log = join(scratch, "peaks");
  writeFileSync(log, "");
  const preload = `${process.env.NODE_OPTIONS ?? ""} --require ${JSON.stringify(here("peak.cjs"))}`;
  const start = performance.now();
  const { status, error, stdout, stderr } = spawnSync(command, args, {
    cwd: scratch,
    env: { ...process.env, NODE_OPTIONS: preload, EALGEBRA_PEAKS: log },
    encoding: "utf8",
    timeout: TIME_LIMIT * 1000,
    killSignal: "SIGKILL",
    maxBuffer: 1 << 28,
    ...options,
  });
  const seconds = (performance.now() - start) / 1000;
  if (error?.code === "ETIMEDOUT") throw new Error(`no result in ${TIME_LIMIT} s`);
  if (error || status !== 0) {
    const reason = error?.message ?? (stderr.trim() || stdout.trim()).split("\n")[0];
    throw new Error(`${basename(command)} failed: ${reason}`);
  }
  const peaks = readFileSync(log, "utf8").split("\n").filter(Boolean).map(Number);
  const bytes = peaks.reduce((sum, peak) => sum + peak, 0);
  return { seconds, output: stdout, megabytes: bytes > 0 ? bytes / 1e6 : undefined };
}

export function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

export function check(actual, expected) {
  if (String(actual) !== String(expected)) throw new Error(`wrong result: ${actual}, not ${expected}`);
}
