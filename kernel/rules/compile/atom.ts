/** The values that generated code passes around. */

/** JavaScript that names a value and has no effects: a local, a constant or a literal. */
export type Atom = string;

/** Whether it is a literal or a constant, which no line can overwrite. */
export const isFixed = (atom: Atom): boolean => /^(\(|k\d|K\[|true$|false$|undefined$)/.test(atom);
