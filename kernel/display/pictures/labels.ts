/** Slides each edge's label along its edge, to where it hides least. */
import { trail } from "./arrows.js";
import type { LayoutEdge, Route } from "./placement.js";
import type { Box, Point } from "./svg.js";

/** Parts of an edge's length, best first. */
const PARTS = [0.5, 0.42, 0.58, 0.34, 0.66, 0.26, 0.74, 0.18, 0.82, 0.1, 0.9];

/** The side of the squares into which the edges' points are sorted, so that a label looks only at those near it. */
const SQUARE = 32;

const squareOf = (coordinate: number): number => Math.floor(coordinate / SQUARE);

/** Gives the points of `trails` that may lie in a box, each with the number of its trail. */
function pointsNear(trails: readonly (readonly Point[])[]): (box: Box) => [Point, number][] {
  const squares = new Map<number, [Point, number][]>();
  const keyOf = (column: number, row: number): number => column * 0x4000 + row;
  trails.forEach((points, index) => {
    for (const point of points) {
      const key = keyOf(squareOf(point.x), squareOf(point.y));
      if (!squares.has(key)) squares.set(key, []);
      squares.get(key)?.push([point, index]);
    }
  });
  return ({ x, y, width, height }) => {
    const found: [Point, number][] = [];
    for (let column = squareOf(x - width / 2); column <= squareOf(x + width / 2); column++) {
      for (let row = squareOf(y - height / 2); row <= squareOf(y + height / 2); row++)
        for (const entry of squares.get(keyOf(column, row)) ?? []) found.push(entry);
    }
    return found;
  };
}

export function labelled(
  routes: readonly Route[],
  edges: readonly LayoutEdge[],
  obstacles: readonly Box[],
): Required<Route>[] {
  const trails = routes.map(({ points }) => trail(points));
  const near = pointsNear(trails);
  const taken = [
    ...obstacles,
    ...routes.flatMap(({ label }, at) => (label && edges[at].label ? [{ ...label, ...edges[at].label }] : [])),
  ];
  return routes.map(({ points, label: fixed }, index) => {
    const size = edges[index].label;
    if (fixed || !size) return { points, label: fixed ?? points[0] };
    const covers = (centre: Point, { x, y }: Point, width: number, height: number): boolean =>
      Math.abs(x - centre.x) < (size.width + width) / 2 && Math.abs(y - centre.y) < (size.height + height) / 2;
    const choices = PARTS.map((part, rank) => {
      const centre = trails[index][Math.floor(part * trails[index].length)];
      const boxes = taken.filter((box) => covers(centre, box, box.width + 6, box.height + 6)).length;
      const lines = new Set<number>();
      for (const [point, at] of near({ x: centre.x, y: centre.y, width: size.width + 6, height: size.height + 6 }))
        if (at !== index && covers(centre, point, 6, 6)) lines.add(at);
      return { centre, cost: 100 * boxes + 20 * lines.size + rank };
    });
    const { centre } = choices.reduce((best, next) => (next.cost < best.cost ? next : best));
    taken.push({ ...centre, ...size });
    return { points, label: centre };
  });
}
