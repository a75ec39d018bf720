// Two models again, with some of the work that their quickest twins avoid and ours cannot. Neither keeps a history.
import { payments } from "./collections.js";

/** @typedef {import("./collections.js").Message} Message */

/** By the fields in the order of their names. A message's id and kind determine the rest. @param {Message} a @param {Message} b */
const order = (a, b) => a.amount - b.amount || a.id - b.id || Number(a.kind > b.kind) - Number(a.kind < b.kind);

/**
 * The first index whose item is not below the message.
 * @template T @param {T[]} items @param {(item: T) => Message} messageOf @param {Message} message
 */
function placeIn(items, messageOf, message) {
  let low = 0;
  for (let high = items.length; low < high;) {
    const middle = (low + high) >> 1;
    if (order(messageOf(items[middle]), message) < 0) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Short sorted lists, which are changed in place. One long list would be slower. */
class SortedNetwork {
  length = 0;
  /** @type {Message[][]} */
  blocks = [];

  /** @param {Message} message */
  push(message) {
    const { blocks } = this;
    if (this.length++ === 0) {
      blocks.push([message]);
      return;
    }
    const index = Math.max(0, placeIn(blocks, (block) => block[0], message) - 1);
    const block = blocks[index];
    const place = placeIn(block, (other) => other, message);
    for (let at = block.length; at > place; at--) block[at] = block[at - 1];
    block[place] = message;
    if (block.length > 48) blocks.splice(index + 1, 0, block.splice(24));
  }

  take() {
    const { blocks } = this;
    let rank = Math.floor(Math.random() * this.length--);
    let index = 0;
    while (rank >= blocks[index].length) rank -= blocks[index++].length;
    const block = blocks[index];
    const message = block[rank];
    for (let at = rank + 1; at < block.length; at++) block[at - 1] = block[at];
    block.pop();
    if (block.length === 0) blocks.splice(index, 1);
    return message;
  }
}

/** A seed has to give the same run however a set was built, so a draw goes by rank. @param {number} bound */
export const paymentsInOrder = (bound) => payments(bound, new SortedNetwork(), (net) => net.take());

/** The towns are made as the model runs, and are values that anything can point to. @param {number} bound */
export function roadsAsObjects(bound) {
  const n = 100000;
  /** @type {{ lane: any, highway: any, toll: number, distance: number, next: number }[]} */
  const towns = Array.from({ length: n }, () => ({ lane: null, highway: null, toll: 0, distance: 0, next: 0 }));
  for (const [i, town] of towns.entries()) {
    town.lane = towns[(i + 1) % n];
    town.highway = towns[(7919 * i + 13) % n];
    town.toll = 1 + (i % 20);
    town.distance = i === 0 ? 0 : 1000000;
  }
  const relax = () => {
    let changed = false;
    for (const town of towns) {
      town.next = Math.min(town.distance, town.lane.distance + 3, town.highway.distance + town.toll);
      if (town.next !== town.distance) changed = true;
    }
    for (const town of towns) town.distance = town.next;
    return changed;
  };
  let steps = 2;
  while (steps < bound && relax()) steps++;
  return [steps, towns.reduce((sum, { distance }) => sum + distance, 0)];
}
