#!/usr/bin/env node
/** `node install.js [--user | --sys-prefix | --prefix DIR] [--uninstall]`: `ealgebra install`, built first if need be. */
import { existsSync } from "node:fs";

const ready = new URL(".setup/ready.js", import.meta.url);
if (existsSync(ready)) await import(ready.href);

process.argv.splice(2, 0, "install");
await import("./dist/kernel/cli/main.js");
