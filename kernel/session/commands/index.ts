/** All the commands, by name, in the groups and order of the help. */
import type { Command } from "../command.js";
import { FILE_COMMANDS } from "../files/commands.js";
import { helpCommand } from "../help/help.js";
import { PICTURE_COMMANDS } from "../pictures/commands.js";
import { COVERAGE } from "./coverage.js";
import { EXPLORE } from "./explore.js";
import { LOAD } from "./load.js";
import { LOOKING } from "./looking.js";
import { MOVING } from "./moving.js";
import { ORACLE } from "./oracle.js";
import { POSET } from "./poset.js";
import { REVIEW } from "./review.js";
import { SETTINGS } from "./settings.js";
import { LATEX, NORMALIZE } from "./texts.js";
import { TRACE } from "./trace.js";
import { UPDATES } from "./updates.js";
import { WHY } from "./why.js";

export const COMMAND_GROUPS: ReadonlyMap<string, readonly Command[]> = new Map([
  ["Running", MOVING],
  ["Looking", [...LOOKING, UPDATES, TRACE, WHY]],
  ["Checking", [EXPLORE, POSET, COVERAGE, REVIEW, NORMALIZE]],
  ["Pictures", [...PICTURE_COMMANDS, LATEX]],
  ["Files", [LOAD, ...FILE_COMMANDS]],
  ["Session", [ORACLE, ...SETTINGS, helpCommand(() => COMMAND_GROUPS)]],
]);

export const COMMANDS: ReadonlyMap<string, Command> = new Map(
  [...COMMAND_GROUPS.values()].flat().map((command) => [command.name, command]),
);
