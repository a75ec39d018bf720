/** How direct code is called, and what it returns. */

export const CHANGED = 1;
export const UNCHANGED = 0;
/** A `choose` had nothing to choose. Nothing was written. */
export const FAILED = -1;
/** A clash, a `print`, or a limit that is near. Nothing was written. */
export const UNUSUAL = -2;
export type DirectResult = typeof CHANGED | typeof UNCHANGED | typeof FAILED | typeof UNUSUAL;

export interface Pace {
  /** Counts the step that was just made. Tells whether to make another, and makes ready for that. */
  next(): boolean;
}

/** It makes one step; or with a pace, goes on while each changes the state. The result is that of the last. */
export type DirectRule = (pace?: Pace) => DirectResult;
