// npm run bench [-- --runs N] [names…]
// Prints a Markdown report on standard output, and progress on standard error. Exits 1 if a run failed or gave a wrong
// result. A missed target is not a failure: timings belong to the machine as much as to the code.
import { loadavg } from "node:os";
import { parseArgs } from "node:util";
import { Missing } from "./peers.js";
import { median } from "./process.js";
import { report } from "./report.js";
import { WORKLOADS } from "./workloads.js";

function usage(reason) {
  console.error(`${reason}\nUsage: npm run bench -- [--runs N] [${Object.keys(WORKLOADS).join("] [")}]`);
  process.exit(2);
}

function options() {
  try {
    const { values, positionals } = parseArgs({ options: { runs: { type: "string" } }, allowPositionals: true });
    return { runs: Number(values.runs ?? 3), names: positionals.length > 0 ? positionals : Object.keys(WORKLOADS) };
  } catch (error) {
    return usage(error.message);
  }
}

/** The median of each figure. A net time that start-up's own jitter could account for is no figure. */
function summary(samples) {
  const figures = Object.fromEntries(
    Object.keys(samples[0]).map((key) => [key, median(samples.map((run) => run[key]))]),
  );
  if (figures.work === undefined) return figures;
  const net = figures.seconds - figures.startup;
  if (net < figures.startup / 10) return { error: new Error("too short to tell from start-up") };
  return { ...figures, net, rate: figures.work / net };
}

/** The contenders take turns, so that a change in the machine's speed falls on all of them. */
async function measure(name, runs) {
  const contenders = Object.entries(WORKLOADS[name]()).map(([label, run]) => ({ label, run, samples: [] }));
  for (let round = 1; round <= runs; round++) {
    for (const contender of contenders.filter(({ error }) => !error)) {
      console.error(`${name}: ${contender.label}, run ${round} of ${runs}`);
      try {
        contender.samples.push(await contender.run());
      } catch (error) {
        contender.error = error;
      }
    }
  }
  return Object.fromEntries(
    contenders.map(({ label, samples, error }) => [label, error ? { error } : summary(samples)]),
  );
}

const { runs, names } = options();
const unknown = names.find((name) => !Object.hasOwn(WORKLOADS, name));
if (unknown !== undefined) usage(`There is no workload "${unknown}".`);
if (!Number.isInteger(runs) || runs < 1) usage("--runs takes a whole number above 0.");

const [load] = loadavg();
const results = {};
for (const name of names) results[name] = await measure(name, runs);
console.log(report(results, runs, load));

const errors = Object.values(results).flatMap((contenders) => Object.values(contenders).map(({ error }) => error));
process.exitCode = errors.some((error) => error && !(error instanceof Missing)) ? 1 : 0;
