/** The commands that read data into a model and write its run out. */

export const FILE_COMMANDS = [];
