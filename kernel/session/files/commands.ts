/** The commands that read data into a model and write its run out. */
import type { Command } from "../command.js";
import { EXPORT } from "./export.js";
import { READ } from "./read.js";

export const FILE_COMMANDS: readonly Command[] = [READ, EXPORT];
