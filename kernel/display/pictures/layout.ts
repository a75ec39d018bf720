/** Where a graph's nodes and edges go. Dagre ranks most graphs; a ring, which it would flatten, goes on a circle. */
import { type Shape, beside, between, distance } from "./arrows.js";
import { type Point, largest } from "./svg.js";

export interface Size {
  readonly width: number;
  readonly height: number;
}

export interface LayoutNode extends Size {
  readonly radius: number;
  /** Room to keep beside the node for the names that point at it. */
  readonly tag?: Size;
}

export interface LayoutEdge {
  readonly from: number;
  readonly to: number;
  readonly label?: Size;
  readonly undirected?: boolean;
}

export interface Layout extends Size {
  /** `side` is a unit vector, to the side of the node that is free for its tag. */
  readonly nodes: readonly (Shape & { readonly side: Point })[];
  readonly edges: readonly { readonly bends: readonly Point[]; readonly label: Point }[];
}

/** The length of the arrow from a tag to its node. */
export const TAG_GAP = 20;

const LOOP = 26;

/** The room that a notebook's output usually has. A larger picture is scaled down or scrolled. */
const PAGE: Size = { width: 860, height: 560 };

export async function layOut(nodes: readonly LayoutNode[], edges: readonly LayoutEdge[]): Promise<Layout> {
  const ring = ringOrder(nodes.length, edges);
  if (ring) return finished(nodes, edges, onCircle(nodes, edges, ring));
  const down = finished(nodes, edges, await ranked(nodes, edges, isUpwardForest(edges) ? "BT" : "TB"));
  if (down.height <= down.width && down.width <= PAGE.width) return down;
  const across = finished(nodes, edges, await ranked(nodes, edges, "LR"));
  const excess = ({ width, height }: Size): number => Math.max((width / PAGE.width) ** 2, height / PAGE.height);
  const slim = down.height > 1.6 * down.width && across.width <= PAGE.width;
  return slim || (excess(down) > 1 && excess(across) < excess(down)) ? across : down;
}

/** The centre of a node's tag. */
export function tagCentre(node: Layout["nodes"][number], tag: Size): Point {
  const { x, y } = node.side;
  const reach = extent(node, node.side) + TAG_GAP + extent(tag, node.side);
  return { x: node.x + x * reach, y: node.y + y * reach };
}

/** From a box's centre to its edge, in a direction. */
function extent({ width, height }: Size, { x, y }: Point): number {
  return Math.min(width / 2 / Math.abs(x), height / 2 / Math.abs(y));
}

type Placement = { nodes: Layout["nodes"]; edges: (Layout["edges"][number] | undefined)[] };

/** Edges that lead from children to parents, which are best drawn with the root on top. */
function isUpwardForest(edges: readonly LayoutEdge[]): boolean {
  const links = edges.filter(({ from, to, undirected }) => from !== to && !undirected);
  const count = (end: "from" | "to"): number => new Set(links.map((edge) => edge[end])).size;
  return count("to") < count("from") && links.length < 1.5 * count("from");
}

async function ranked(
  nodes: readonly LayoutNode[],
  edges: readonly LayoutEdge[],
  rankdir: "TB" | "BT" | "LR",
): Promise<Placement> {
  const { Graph, layout } = await import("@dagrejs/dagre");
  const graph = new Graph({ multigraph: true });
  const across = rankdir === "LR";
  const labelled = edges.some(({ label }) => label);
  graph.setGraph({ rankdir, nodesep: 22, edgesep: 16, ranksep: labelled ? 36 : 42 });
  const breadth = across ? "height" : "width";
  nodes.forEach((node, index) => {
    const loops = edges.filter(({ from, to }) => from === index && to === index);
    const loopRoom = loops.reduce((sum, { label }) => sum + LOOP + (label?.[breadth] ?? 0), 0);
    const room = Math.max(node.tag ? node.tag[breadth] + TAG_GAP - 8 : 0, loopRoom);
    const width = across ? Math.max(node.width, (node.tag?.width ?? 0) - 30) : node.width;
    graph.setNode(`n${index}`, { width, height: node.height, [breadth]: node[breadth] + 2 * room });
  });
  edges.forEach(({ from, to, label }, index) => {
    if (from !== to) graph.setEdge(`n${from}`, `n${to}`, { ...label, labelpos: "c" }, `e${index}`);
  });
  layout(graph);
  const side = across ? { x: 0, y: -1 } : { x: -1, y: 0 };
  return {
    nodes: nodes.map((node, index) => {
      const { x, y } = graph.node(`n${index}`) as Point;
      return { ...node, x, y, side };
    }),
    edges: edges.map(({ from, to }, index) => {
      if (from === to) return undefined;
      const { points, x, y } = graph.edge(`n${from}`, `n${to}`, `e${index}`) as Partial<Point> & { points: Point[] };
      const bends = points.slice(1, -1);
      const at = x === undefined || y === undefined ? bends[0] : { x, y };
      const nearest = bends.reduce((best, bend, k) => (distance(bend, at) < distance(bends[best], at) ? k : best), 0);
      // A spline passes near its control points and not through them, so the label moves in towards the curve.
      const [before, after] = [points[nearest], points[nearest + 2]];
      const held = between(between(before, after, 0.5), bends[nearest], bends.length === 1 ? 1.5 : 1);
      return bends.length === 1
        ? { bends: [held], label: between(between(before, after, 0.5), held, 0.55) }
        : { bends, label: between(between(before, after, 0.5), at, 0.75) };
    }),
  };
}

/** The nodes in order around the graph, if it is one cycle that its edges can be followed around. */
function ringOrder(size: number, edges: readonly LayoutEdge[]): number[] | undefined {
  if (size < 3) return undefined;
  const neighbours = Array.from({ length: size }, () => new Set<number>());
  const arcs = new Set<string>();
  for (const { from, to, undirected } of edges) {
    if (from === to) continue;
    neighbours[from].add(to);
    neighbours[to].add(from);
    arcs.add(`${from} ${to}`);
    if (undirected) arcs.add(`${to} ${from}`);
  }
  if (neighbours.some((set) => set.size !== 2)) return undefined;
  for (const second of neighbours[0]) {
    const order = [0];
    for (let next = second; next !== 0;) {
      const previous = order[order.length - 1];
      order.push(next);
      next = [...neighbours[next]].find((other) => other !== previous) as number;
    }
    if (order.length === size && order.every((node, at) => arcs.has(`${node} ${order[(at + 1) % size]}`))) return order;
  }
  return undefined;
}

function onCircle(nodes: readonly LayoutNode[], edges: readonly LayoutEdge[], order: readonly number[]): Placement {
  const widest = largest(nodes.map(({ width, height }) => Math.max(width, height)));
  const chord = widest + 36 + largest(edges.map(({ label }) => label?.width ?? 0));
  const radius = chord / 2 / Math.sin(Math.PI / order.length);
  const placed = nodes.map((node, index) => {
    const angle = (2 * Math.PI * order.indexOf(index)) / order.length;
    const side = { x: Math.sin(angle), y: -Math.cos(angle) };
    return { ...node, x: radius * side.x, y: radius * side.y, side };
  });
  const pairOf = ({ from, to }: LayoutEdge): string => `${Math.min(from, to)} ${Math.max(from, to)}`;
  return {
    nodes: placed,
    edges: edges.map((edge) => {
      if (edge.from === edge.to) return undefined;
      const parallel = edges.filter((other) => pairOf(other) === pairOf(edge));
      const spread = 14 + largest(parallel.map(({ label }) => label?.width ?? 0));
      const offset = spread * (parallel.indexOf(edge) - (parallel.length - 1) / 2);
      const [low, high] = [placed[Math.min(edge.from, edge.to)], placed[Math.max(edge.from, edge.to)]];
      return { bends: offset === 0 ? [] : [beside(low, high, 2 * offset)], label: beside(low, high, offset) };
    }),
  };
}

/** Adds the loops, opposite the tags, and moves everything so that its bounds start at the origin. */
function finished(nodes: readonly LayoutNode[], edges: readonly LayoutEdge[], placement: Placement): Layout {
  const used = nodes.map(() => 0);
  const routes = edges.map(({ from, label }, index) => {
    const route = placement.edges[index];
    if (route) return route;
    const node = placement.nodes[from];
    const out = { x: -node.side.x, y: -node.side.y };
    const reach = extent(node, out) + used[from] + LOOP - 4;
    const room = label ? extent(label, out) : 0;
    used[from] += label ? LOOP + 2 * room : LOOP / 2;
    const at = (along: number, aside: number): Point => ({
      x: node.x + out.x * along - out.y * aside,
      y: node.y + out.y * along + out.x * aside,
    });
    return { bends: [at(reach, -16), at(reach, 16)], label: at(reach + 2 + room, 0) };
  });
  const boxes = [
    ...placement.nodes,
    ...nodes.flatMap(({ tag }, index) => (tag ? [{ ...tag, ...tagCentre(placement.nodes[index], tag) }] : [])),
    ...routes.flatMap(({ bends }) => bends.map((bend) => ({ ...bend, width: 0, height: 0 }))),
    ...edges.flatMap(({ label }, index) => (label ? [{ ...label, ...routes[index].label }] : [])),
  ];
  const bound = (edge: (box: Point & Size) => number): number => largest(boxes.map(edge), -Infinity);
  const [left, top] = [-bound(({ x, width }) => width / 2 - x), -bound(({ y, height }) => height / 2 - y)];
  const moved = <T extends Point>(point: T): T => ({ ...point, x: point.x - left, y: point.y - top });
  return {
    width: bound(({ x, width }) => x + width / 2) - left,
    height: bound(({ y, height }) => y + height / 2) - top,
    nodes: placement.nodes.map(moved),
    edges: routes.map(({ bends, label }) => ({ bends: bends.map(moved), label: moved(label) })),
  };
}
