/** What direct code returns. */

export const CHANGED = 1;
export const UNCHANGED = 0;
/** A `choose` had nothing to choose. Nothing was written. */
export const FAILED = -1;
/** A clash, a `print`, or a limit that is near. Nothing was written. */
export const UNUSUAL = -2;
export type DirectResult = typeof CHANGED | typeof UNCHANGED | typeof FAILED | typeof UNUSUAL;
