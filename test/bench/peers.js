// Finds the programs that we compare ourselves with. None is a dependency, and a missing one is reported as such.
import { spawnSync } from "node:child_process";
import { resolve } from "node:path";
import { pythonIn, pythons } from "../../dist/kernel/cli/python.js";
import { here } from "./process.js";

const named = (variable, fallback) => {
  const value = process.env[variable] || fallback;
  return /[\\/]/.test(value) ? resolve(value) : value;
};

const PEERS = {
  Quint: {
    commands: [named("EALGEBRA_QUINT", "quint")],
    args: ["--version"],
    install:
      'in an empty folder, write `{"overrides": {"antlr4ts": "0.5.0-alpha.4"}}` to package.json, run ' +
      "`npm install @informalsystems/quint`, and set EALGEBRA_QUINT to that folder's node_modules/.bin/quint",
  },
  SPIN: {
    commands: [named("EALGEBRA_SPIN", "spin")],
    args: ["-V"],
    install: "run `apt install spin` or `brew install spin`, or set EALGEBRA_SPIN",
  },
  gcc: { commands: ["gcc"], args: ["--version"], install: "SPIN needs it; run `apt install gcc`" },
  ipykernel: {
    commands: process.env.EALGEBRA_PYTHON ? pythons() : [pythonIn(here("../../.venv")), ...pythons()],
    args: ["-c", "import ipykernel; print(ipykernel.__version__)"],
    install: "run `pip install ipykernel`, or set EALGEBRA_PYTHON to a Python that has it",
  },
};

/** The peers that were asked for so far: `{ name, install }`, with `command` and `version` if found. */
export const sought = new Map();

export class Missing extends Error {}

/** The command that runs a peer. */
export function peer(name) {
  if (!sought.has(name)) sought.set(name, locate(name));
  const { command } = sought.get(name);
  if (command === undefined) throw new Missing(`${name} is missing`);
  return command;
}

function locate(name) {
  const { commands, args, install } = PEERS[name];
  for (const command of commands) {
    const { status, stdout } = spawnSync(command, args, { encoding: "utf8" });
    if (status === 0) return { name, install, command, version: /\d+\.\d+\.\d+/.exec(stdout)?.[0] ?? "" };
  }
  return { name, install };
}
