// One run of one workload by one tool. Each checks its result, and gives `{ seconds, startup, work, megabytes }`: the
// whole time, the part of it that is start-up, the number of steps or states, and the peak memory.
import { copyFileSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { peer } from "./peers.js";
import { check, here, scratch, timed } from "./process.js";

export const CLI = here("../../dist/kernel/cli/main.js");

export const modelText = (name) => readFileSync(here(`models/${name}.ea`), "utf8");

function ealgebraRun(code) {
  const file = join(scratch, "model.ea");
  writeFileSync(file, code);
  return timed(process.execPath, [CLI, "run", file]);
}

/** `term` is a tuple that starts with `Stage`. Start-up is the same file without its `%run`. */
export function simulation({ model, steps, term, expected }) {
  const idle = ealgebraRun(`${model}\n${term}\n`);
  const { seconds, output, megabytes } = ealgebraRun(`${model}\n%run ${steps}\n${term}\n`);
  check(output.trimEnd().split("\n").at(-1), `(${expected.join(", ")})`);
  return { seconds, startup: idle.seconds, work: expected[0], megabytes };
}

export function exploration({ model, states, deadlocks }) {
  const idle = ealgebraRun(model);
  const { seconds, output, megabytes } = ealgebraRun(`${model}\n%explore ${2 * states}\n`);
  const count = (noun) => new RegExp(`(\\d[\\d,]*) ${noun}`).exec(output)?.[1].replaceAll(",", "");
  check([count("state"), count("deadlock")], [states, deadlocks]);
  return { seconds, startup: idle.seconds, work: states, megabytes };
}

/** These times are too short to survive a subtraction, so the process times itself. */
export function byHand({ name, steps, expected }) {
  const { output, megabytes } = timed(process.execPath, [here("by-hand/run.js"), name, String(steps)]);
  const { seconds, result } = JSON.parse(output);
  check(result, expected);
  return { seconds, startup: 0, work: result[0], megabytes };
}

/** Quint fails unless it comes to a state where `goal` holds, which only the right last state does. */
export function quint({ name, steps, goal }) {
  const flags = ["--backend=typescript", "--max-samples=1", "--seed=1", "--verbosity=1"];
  const run = (bound, observation) =>
    timed(peer("Quint"), [
      "run",
      here(`models/${name}.qnt`),
      ...flags,
      `--max-steps=${bound}`,
      `--observation=${observation}`,
    ]);
  const idle = run(0, `true or (${goal})`);
  const { seconds, megabytes } = run(steps, goal);
  return { seconds, startup: idle.seconds, work: steps, megabytes };
}

/** Generates the verifier, compiles it and searches, with no reduction, so that it visits the states that we do. */
export function spin({ name, states }) {
  copyFileSync(here(`models/${name}.pml`), join(scratch, "model.pml"));
  const phases = [
    [peer("SPIN"), ["-a", "model.pml"]],
    [peer("gcc"), ["-O2", "-DNOREDUCE", "-DSAFETY", "-DNOFAIR", "-o", "pan", "pan.c"]],
    [join(scratch, "pan"), ["-E", "-n", "-m2000000", "-w22"]],
  ].map(([command, args]) => timed(command, args));
  const { output } = phases.at(-1);
  check(/(\d+) states, stored/.exec(output)?.[1], states);
  const megabytes = (Number(/([\d.]+)\s+total actual memory usage/.exec(output)?.[1]) * 2 ** 20) / 1e6;
  return { seconds: phases.reduce((sum, { seconds }) => sum + seconds, 0), startup: 0, work: states, megabytes };
}
