/** The commands that draw: `%graph`, `%grid`, `%plot` and `%animate`. */

export const PICTURE_COMMANDS = [];
