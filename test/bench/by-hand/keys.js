// A set that doubles, as far as a state may, in JavaScript's own `Set`. It is a yardstick, and no lower bound.
// A collection is a key by its address here, so unlike ours it is never hashed or compared by its content.

/** @param {(number: number) => unknown} keyOf @returns {(steps: number) => unknown[]} */
const doubling = (keyOf) => (steps) => {
  const keys = new Set();
  for (let step = 0, n = 1; step < steps; step++, n *= 2) for (let i = n; i < 2 * n; i++) keys.add(keyOf(i));
  return [steps, keys.size];
};

export default {
  integers: doubling((i) => i),
  "scattered integers": doubling((i) => i * 1000003),
  fractions: doubling((i) => ({ top: 2 * i + 1, bottom: 2 })),
  elements: doubling((i) => ({ number: i })),
  texts: doubling(String),
  tuples: doubling((i) => [i, i]),
  lists: doubling((i) => [i]),
  sets: doubling((i) => [i]),
  records: doubling((i) => ({ id: i })),
  maps: doubling((i) => [i, 0]),
};
