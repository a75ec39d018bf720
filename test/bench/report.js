// The benchmark's report, in Markdown. `results` maps a workload and a contender to its figures, or to `{ error }`.
import { cpus, totalmem, type } from "node:os";
import { CELLS } from "./kernels.js";
import { Missing, sought } from "./peers.js";
import { TARGETS, duration, rounded } from "./targets.js";
import { LARGE, OURS, SMALL } from "./workloads.js";

class Unmeasured extends Error {}

function table(header, rows) {
  const line = (cells) => `| ${cells.map((cell) => cell.replaceAll("|", "\\|")).join(" | ")} |`;
  return rows.length === 0 ? undefined : [header, header.map(() => "---"), ...rows].map(line).join("\n");
}

/** A phrase, and true, false or `undefined` for a part that could not be judged. */
function judged({ workload, judge }, results) {
  try {
    return judge((contender) => {
      const figures = results[workload]?.[contender];
      if (figures === undefined) throw new Unmeasured(`${workload} was not run`);
      if (figures.error instanceof Missing) throw new Unmeasured(figures.error.message);
      if (figures.error) throw new Unmeasured(`${workload} failed for ${contender}`);
      return figures;
    });
  } catch (error) {
    if (error instanceof Unmeasured) return [error.message, undefined];
    throw error;
  }
}

function targetRows(results) {
  return TARGETS.filter(([, , ...parts]) => parts.some(({ workload }) => workload in results)).map(
    ([name, target, ...parts]) => {
      const outcomes = parts.map((part) => judged(part, results));
      const holds = outcomes.map(([, held]) => held);
      const verdict = holds.includes(false) ? "**missed**" : holds.includes(undefined) ? "not judged" : "met";
      return [name, target, [...new Set(outcomes.map(([phrase]) => phrase))].join("; "), verdict];
    },
  );
}

function figureRows(results) {
  return Object.entries(results).flatMap(([workload, contenders]) =>
    Object.entries(contenders).flatMap(([contender, { error, work, net, startup, rate, megabytes }]) => {
      if (error) return [[workload, contender, "", error.message, "", "", "", ""]];
      if (work === undefined) return [];
      const ours = contenders[OURS]?.rate;
      return [
        [
          workload,
          [SMALL, LARGE].includes(contender) ? `${OURS}, ${contender}` : contender,
          work.toLocaleString("en-US"),
          duration(net),
          startup > 0 ? duration(startup) : "",
          rounded(rate),
          contender === OURS || ours === undefined ? "" : `${rounded(ours / rate)}×`,
          rounded(megabytes),
        ],
      ];
    }),
  );
}

function method(runs, load) {
  const peers = [...sought.values()];
  const found = peers.filter(({ command }) => command).map(({ name, version }) => `, ${name} ${version}`);
  return [
    `- Machine: ${cpus().length} cores of ${cpus()[0]?.model.trim()}, ${Math.round(totalmem() / 2 ** 30)} GiB, ${type()}, ` +
      `with a load of ${load.toFixed(1)} before the run. Node ${process.versions.node}${found.join("")}.`,
    `- ${runs === 1 ? "Each figure is from one run" : `Figures are medians of ${runs} runs`}, with the tools taking ` +
      "turns. Every result is checked. Memory is the peak resident size; for SPIN, what its search reports.",
    "- Ours is `ealgebra run`, with history on. Start-up, which is subtracted, is the same file without its `%run` or " +
      "`%explore`; for Quint, a run of no steps. Hand-written code times itself from cold. SPIN's time is whole: " +
      "generating, compiling and searching.",
    "- Quint uses its TypeScript back end, makes shorter runs, and tests for the last state at each step. It counts a " +
      "waiting philosopher's turn as a move, and we do not.",
    `- Start-up to \`kernel_info\`, the round trip (the median of ${CELLS} cells) and \`%goto\` (the slowest of 20 stages ` +
      "all over the run, each the median of three visits) are timed at a real kernel's sockets.",
    ...peers.filter(({ command }) => !command).map(({ name, install }) => `- **${name} is missing**: ${install}.`),
  ].join("\n");
}

export function report(results, runs, load) {
  const header = ["workload", "tool", "steps or states", "net time", "start-up", "a second", "our speed", "peak MB"];
  return [
    table(["workload", "target", "measured", "verdict"], targetRows(results)),
    table(header, figureRows(results)),
    method(runs, load),
  ]
    .filter(Boolean)
    .join("\n\n");
}
