// The models as one would write them in JavaScript: the same computations, with no history.
import * as alike from "./alike.js";
import * as collections from "./collections.js";
import keys from "./keys.js";
import * as numbers from "./numbers.js";

/**
 * Each takes a bound of steps, and returns the number of steps made and then what the benchmark checks.
 * @type {Record<string, (steps: number) => unknown[]>}
 */
export default { ...numbers, ...collections, ...alike, ...keys };
