// The models as one would write them for speed: the same computations, in typed arrays and local variables, with no
// history. Each takes a bound of steps, and returns the number of steps made and then what the benchmark checks.

function counter(steps) {
  let count = 0;
  let total = 0;
  while (count < steps) total = (total + count++) % 1000003;
  return [steps, count, total];
}

function life(steps) {
  let board = new Uint8Array(4096);
  let next = new Uint8Array(4096);
  for (const at of [30 * 64 + 31, 30 * 64 + 32, 31 * 64 + 30, 31 * 64 + 31, 32 * 64 + 31]) board[at] = 1;
  for (let step = 0; step < steps; step++) {
    generation(board, next);
    [board, next] = [next, board];
  }
  return [steps, board.reduce((sum, cell) => sum + cell, 0)];
}

function generation(board, next) {
  for (let row = 0; row < 4096; row += 64) {
    const north = (row - 64) & 4095;
    const south = (row + 64) & 4095;
    for (let col = 0; col < 64; col++) {
      const west = (col - 1) & 63;
      const east = (col + 1) & 63;
      const above = board[north + west] + board[north + col] + board[north + east];
      const below = board[south + west] + board[south + col] + board[south + east];
      const crowd = above + board[row + west] + board[row + east] + below;
      next[row + col] = crowd === 3 ? 1 : crowd === 2 ? board[row + col] : 0;
    }
  }
}

function philosophers(steps) {
  const dining = new Uint8Array(5);
  const held = new Uint8Array(5);
  let dice = 1;
  let moves = 0;
  while (moves < steps) {
    dice ^= dice << 13;
    dice ^= dice >>> 17;
    dice ^= dice << 5;
    const me = (dice >>> 2) % 5;
    const next = me === 4 ? 0 : me + 1;
    if (!dining[me] && (held[me] || held[next])) continue;
    held[me] = held[next] = dining[me] ^= 1;
    moves++;
  }
  return [moves, dining.every((eats, seat) => held[(seat + 1) % 5] === eats + dining[(seat + 1) % 5])];
}

function beaver(bound) {
  // Indexed by twice the control state plus the symbol seen. State 5 stops.
  const print = Uint8Array.of(1, 1, 1, 1, 1, 0, 1, 1, 1, 0);
  const shift = Int8Array.of(1, -1, 1, 1, 1, -1, -1, -1, 1, -1);
  const goto = Uint8Array.of(1, 2, 2, 1, 3, 4, 0, 3, 5, 0);
  const origin = 1 << 15;
  const tape = new Uint8Array(2 * origin);
  let cell = origin;
  let steps = 0;
  for (let control = 0; control !== 5 && steps < bound; steps++) {
    const entry = 2 * control + tape[cell];
    tape[cell] = print[entry];
    cell += shift[entry];
    control = goto[entry];
  }
  return [steps, tape.reduce((sum, mark) => sum + mark, 0), cell - origin];
}

function roads(bound) {
  const n = 100000;
  const lane = new Int32Array(n);
  const highway = new Int32Array(n);
  const toll = new Int32Array(n);
  for (let town = 0; town < n; town++) {
    lane[town] = (town + 1) % n;
    highway[town] = (7919 * town + 13) % n;
    toll[town] = 1 + (town % 20);
  }
  let distance = new Int32Array(n).fill(1000000, 1);
  let next = new Int32Array(n);
  let steps = 2;
  for (; steps < bound && relax(distance, next, lane, highway, toll); steps++) [distance, next] = [next, distance];
  return [steps, distance.reduce((sum, length) => sum + length, 0)];
}

function relax(distance, next, lane, highway, toll) {
  let changed = false;
  for (let town = 0; town < distance.length; town++) {
    next[town] = Math.min(distance[town], distance[lane[town]] + 3, distance[highway[town]] + toll[town]);
    if (next[town] !== distance[town]) changed = true;
  }
  return changed;
}

function words(steps) {
  const syllables = ["ba", "do", "fi", "ku", "le", "mo", "ni", "su"];
  const shelves = Array.from({ length: 32 }, () => new Set());
  let dice = 1;
  let shared = 0;
  for (let step = 0; step < steps; step++) {
    const shelf = shelves[dice & 31];
    const neighbour = shelves[(dice + 1) & 31];
    const word = syllables[(dice >> 5) & 7] + syllables[(dice >> 8) & 7] + (dice % 3);
    for (const other of shelf) if (neighbour.has(other)) shared++;
    if (!shelf.delete(word)) shelf.add(word);
    dice = (dice * 16807) % 2147483647;
  }
  return [steps, shared, shelves.reduce((sum, shelf) => sum + shelf.size, 0)];
}

export default { counter, life, philosophers, beaver, roads, words };
