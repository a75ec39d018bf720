// The models of sets, texts, records and maps, in the collections that JavaScript has for them.

/** @param {number} steps */
export function words(steps) {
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

/** Takes any one item out of a list. @template T @param {T[]} items */
function takeAny(items) {
  const index = Math.floor(Math.random() * items.length);
  const item = items[index];
  items[index] = items[items.length - 1];
  items.pop();
  return item;
}

/** Two letters can be equal, and the post is a set, so their texts are kept beside the list that is drawn from. @param {number} bound */
export function gossip(bound) {
  const n = 200;
  const heard = Array.from({ length: n }, () => new Set());
  const post = heard.map((_, peer) => [peer, peer, peer]);
  const posted = new Set(post.map((letter) => letter.join()));
  let steps = 0;
  for (; post.length > 0 && steps < bound; steps++) {
    const letter = takeAny(post);
    posted.delete(letter.join());
    const [, peer, story] = letter;
    if (heard[peer].has(story)) continue;
    heard[peer].add(story);
    for (const hearer of [(peer + 1) % n, (7 * peer + 3) % n]) {
      const told = [peer, hearer, story];
      const text = told.join();
      if (!posted.has(text)) post.push(told);
      posted.add(text);
    }
  }
  return [steps, heard.reduce((sum, stories) => sum + stories.size, 0)];
}

/** @typedef {{ kind: string, id: number, payer: number, payee: number, amount: number }} Message */

/**
 * Each message has an id of its own, so a list will do for the network.
 * @param {number} bound @param {any} net @param {(net: any) => Message} take
 */
export function payments(bound, net = [], take = takeAny) {
  const n = 100;
  const orders = 200000;
  const window = 1000;
  const balances = Array.from({ length: n }, () => 0);
  const unsettled = Array.from({ length: n }, () => new Set());
  let issued = 0;
  let steps = 0;
  for (; (issued < orders || net.length > 0) && steps < bound; steps++) {
    const canIssue = issued < orders && net.length < window;
    if (canIssue && (net.length === 0 || Math.random() < 0.5)) {
      net.push({ kind: "pay", id: issued, payer: issued % n, payee: (7 * issued + 3) % n, amount: 1 + (issued % 8) });
      unsettled[issued % n].add(issued);
      issued++;
      continue;
    }
    const message = take(net);
    if (message.kind === "pay") {
      balances[message.payee] += message.amount;
      net.push({ ...message, kind: "receipt" });
    } else {
      balances[message.payer] -= message.amount;
      unsettled[message.payer].delete(message.id);
    }
  }
  const squares = balances.reduce((sum, balance) => sum + balance * balance, 0);
  return [steps, squares, unsettled.reduce((sum, ids) => sum + ids.size, 0)];
}

/** @type {{ code: (string | number)[], into?: string, next: number, otherwise?: number }[]} */
const SCRIPT = [
  { code: ["start"], into: "x", next: 1 },
  { code: ["x", 1, ">"], next: 2, otherwise: 6 },
  { code: ["x", 2, "%"], next: 3, otherwise: 4 },
  { code: ["x", 3, "*", 1, "+"], into: "x", next: 5 },
  { code: ["x", 2, "/"], into: "x", next: 5 },
  { code: ["count", 1, "+"], into: "count", next: 1 },
  { code: ["start", 1, "+"], into: "start", next: 0 },
];

/** @type {Map<string | number, (a: number, b: number) => number>} */
const OPERATORS = new Map([
  ["+", (a, b) => a + b],
  ["*", (a, b) => a * b],
  ["/", (a, b) => Math.floor(a / b)],
  ["%", (a, b) => a % b],
  [">", (a, b) => (a > b ? 1 : 0)],
]);

/** @param {(string | number)[]} code @param {Map<string | number, number>} store */
function evaluate(code, store) {
  /** @type {number[]} */
  const stack = [];
  for (const token of code) {
    const operator = OPERATORS.get(token);
    if (operator) {
      const right = Number(stack.pop());
      stack.push(operator(Number(stack.pop()), right));
    } else {
      stack.push(store.get(token) ?? Number(token));
    }
  }
  return stack[0];
}

/** @param {number} steps */
export function interpreter(steps) {
  const store = new Map(Object.entries({ start: 1, x: 0, count: 0 }));
  let line = 0;
  for (let step = 0; step < steps; step++) {
    const { code, into, next, otherwise = next } = SCRIPT[line];
    const value = evaluate(code, store);
    if (into !== undefined) store.set(into, value);
    line = value !== 0 ? next : otherwise;
  }
  return [steps, line, store.get("start"), store.get("x"), store.get("count")];
}
