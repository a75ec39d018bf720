/** Recognises the graphs that readers expect to see drawn in one way: lists, rings and trees. */

export interface Arc {
  readonly from: number;
  readonly to: number;
  readonly undirected?: boolean;
}

const withoutLoops = (arcs: readonly Arc[]): Arc[] => arcs.filter(({ from, to }) => from !== to);

export function hasOneParentEach(arcs: readonly Arc[]): boolean {
  const links = withoutLoops(arcs);
  return new Set(links.map(({ to }) => to)).size === links.length;
}

/** The arcs lead from children to parents, but for a few, such as those that the last step removed. */
export function isUpwardForest(arcs: readonly Arc[]): boolean {
  const links = withoutLoops(arcs).filter(({ undirected }) => !undirected);
  const count = (end: "from" | "to"): number => new Set(links.map((arc) => arc[end])).size;
  return count("to") < count("from") && links.length < 1.5 * count("from");
}

function neighboursOf(size: number, arcs: readonly Arc[]): Set<number>[] {
  const neighbours = Array.from({ length: size }, () => new Set<number>());
  for (const { from, to } of withoutLoops(arcs)) {
    neighbours[from].add(to);
    neighbours[to].add(from);
  }
  return neighbours;
}

/** Goes on from `order` for as long as there is a node not yet visited. */
function walk(neighbours: readonly Set<number>[], order: number[]): number[] {
  for (;;) {
    const next = [...neighbours[order[order.length - 1]]].find((node) => !order.includes(node));
    if (next === undefined) return order;
    order.push(next);
  }
}

/** The nodes from one end to the other, if the graph is one line, and not a root with two branches. */
export function pathOrder(size: number, arcs: readonly Arc[]): number[] | undefined {
  const neighbours = neighboursOf(size, arcs);
  const end = neighbours.findIndex((set) => set.size === 1);
  if (end < 0 || (neighbours[0].size !== 1 && !isOneWay(arcs)) || neighbours.some((set) => set.size > 2))
    return undefined;
  const order = walk(neighbours, [end]);
  if (order.length < size) return undefined;
  const against = withoutLoops(arcs).every(({ from, to }) => order.indexOf(from) > order.indexOf(to));
  return against && end !== 0 ? order.toReversed() : order;
}

function isOneWay(arcs: readonly Arc[]): boolean {
  return hasOneParentEach(arcs) && hasOneParentEach(arcs.map(({ from, to }) => ({ from: to, to: from })));
}

/** The nodes in order around the graph, if it is one cycle that its arcs can be followed around. */
export function ringOrder(size: number, arcs: readonly Arc[]): number[] | undefined {
  const neighbours = neighboursOf(size, arcs);
  if (size < 3 || neighbours.some((set) => set.size !== 2)) return undefined;
  const leads = (a: number, b: number): boolean =>
    arcs.some(({ from, to, undirected }) => (from === a && to === b) || (undirected && from === b && to === a));
  return Array.from(neighbours[0], (second) => walk(neighbours, [0, second])).find(
    (order) => order.length === size && order.every((node, at) => leads(node, order[(at + 1) % size])),
  );
}

/** The nodes by their distance from the first along the arcs, and then likewise for those that it does not reach. */
export function breadthFirstOrder(size: number, arcs: readonly Arc[]): number[] {
  const order = new Set<number>();
  for (let root = 0; root < size; root++) {
    order.add(root);
    for (const node of order) {
      for (const { from, to, undirected } of arcs) {
        if (from === node) order.add(to);
        else if (undirected && to === node) order.add(from);
      }
    }
  }
  return [...order];
}

/** Some node has three neighbours or the first has two, and there are too few pairs of neighbours to need a cycle. */
export function isBranchingTree(size: number, arcs: readonly Arc[]): boolean {
  const degrees = neighboursOf(size, arcs).map((set) => set.size);
  return degrees.some((degree, node) => degree > (node === 0 ? 1 : 2)) && degrees.reduce((a, b) => a + b) < 2 * size;
}

export function isNearlyComplete(size: number, arcs: readonly Arc[]): boolean {
  return size > 3 && neighboursOf(size, arcs).every((set) => set.size >= 0.8 * (size - 1));
}

/** How many ranks the arcs pass over in all, if every node is ranked below its neighbours that precede it in `order`. */
export function ranksCrossed(arcs: readonly Arc[], order: readonly number[]): number {
  const neighbours = neighboursOf(order.length, arcs);
  const ranks = order.map(() => -1);
  for (const node of order) ranks[node] = 1 + Math.max(-1, ...Array.from(neighbours[node], (other) => ranks[other]));
  return withoutLoops(arcs).reduce((sum, { from, to }) => sum + Math.abs(ranks[from] - ranks[to]) - 1, 0);
}
