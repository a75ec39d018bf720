/** Where a graph's nodes and edges go. Dagre ranks most graphs; a ring, which it would flatten, goes on a circle. */
import { type Shape, beside, between, contains, distance } from "./arrows.js";
import { type Arc, breadthFirstOrder, hasOneParentEach, isUpwardForest, pathOrder, ringOrder } from "./shapes.js";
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

export interface LayoutEdge extends Arc {
  readonly label?: Size;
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

/** With `outward`, nodes are ranked by their distance from the first, which keeps a graph with many cycles short. */
export async function layOut(
  nodes: readonly LayoutNode[],
  edges: readonly LayoutEdge[],
  outward: boolean,
): Promise<Layout> {
  const ring = ringOrder(nodes.length, edges);
  if (ring) return finished(nodes, edges, onCircle(nodes, edges, ring));
  const path = pathOrder(nodes.length, edges);
  const order = path ?? (outward ? breadthFirstOrder(nodes.length, edges) : undefined);
  const upward = isUpwardForest(edges);
  const backward = ({ from, to }: LayoutEdge): boolean => (order ? order.indexOf(from) > order.indexOf(to) : upward);
  const down = finished(nodes, edges, await ranked(nodes, edges, "TB", backward));
  if (down.height <= down.width && down.width <= PAGE.width) return down;
  const across = finished(nodes, edges, await ranked(nodes, edges, "LR", backward));
  const excess = ({ width, height }: Size): number => Math.max((width / PAGE.width) ** 2, height / PAGE.height);
  const branching = !path && (upward || hasOneParentEach(edges));
  const slim = !branching && down.height > 1.6 * down.width && across.width <= PAGE.width;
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

/** `backward` edges are ranked from their head to their tail. */
async function ranked(
  nodes: readonly LayoutNode[],
  edges: readonly LayoutEdge[],
  rankdir: "TB" | "LR",
  backward: (edge: LayoutEdge) => boolean,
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
  const arcs = edges.map((edge) => (backward(edge) ? { from: edge.to, to: edge.from } : edge));
  arcs.forEach(({ from, to }, index) => {
    if (from !== to) graph.setEdge(`n${from}`, `n${to}`, { ...edges[index].label, labelpos: "c" }, `e${index}`);
  });
  // A forest has no crossings to remove, and trying would shuffle its children.
  layout(graph, { disableOptimalOrderHeuristic: hasOneParentEach(arcs) });
  const side = across ? { x: 0, y: -1 } : { x: -1, y: 0 };
  const placed = nodes.map((node, index) => {
    const { x, y } = graph.node(`n${index}`) as Point;
    return { ...node, x, y, side };
  });
  const tags = placed.flatMap((node) => (node.tag ? [{ ...node.tag, ...tagCentre(node, node.tag), radius: 0 }] : []));
  const routes = edges.map((edge, index) => {
    if (edge.from === edge.to) return undefined;
    const { from, to } = arcs[index];
    const { points, x, y } = graph.edge(`n${from}`, `n${to}`, `e${index}`) as Partial<Point> & { points: Point[] };
    const route = curveThrough(
      backward(edge) ? points.toReversed() : points,
      x === undefined || y === undefined ? undefined : { x, y },
    );
    const alone = edges.every((other) => other === edge || pairOf(other) !== pairOf(edge));
    const obstacles = [...placed.filter((_, at) => at !== from && at !== to), ...tags];
    const straight = alone && !labelled && points.length === 3 && isClear(placed[from], placed[to], obstacles);
    return straight ? { ...route, bends: [] } : route;
  });
  return { nodes: placed, edges: routes };
}

/** A spline passes near its control points and not through them, so the label moves in towards the curve. */
function curveThrough(points: readonly Point[], label = points[1]): Layout["edges"][number] {
  const bends = points.slice(1, -1);
  const nearest = bends.reduce(
    (best, bend, at) => (distance(bend, label) < distance(bends[best], label) ? at : best),
    0,
  );
  const chord = between(points[nearest], points[nearest + 2], 0.5);
  if (bends.length > 1) return { bends, label: between(chord, label, 0.75) };
  return { bends: [between(chord, bends[0], 1.3)], label: between(chord, bends[0], 0.7) };
}

function isClear(from: Point, to: Point, obstacles: readonly Shape[]): boolean {
  const samples = Array.from({ length: 30 }, (_, at) => between(from, to, at / 30));
  return obstacles.every((shape) => samples.every((point) => !contains(shape, point, 5)));
}

function pairOf({ from, to }: LayoutEdge): string {
  return `${Math.min(from, to)} ${Math.max(from, to)}`;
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
