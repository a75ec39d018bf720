/** Slides each edge's label along its edge, to where it hides least. */
import { trail } from "./arrows.js";
import type { LayoutEdge, Route } from "./placement.js";
import type { Box, Point } from "./svg.js";

/** Parts of an edge's length, best first. */
const PARTS = [0.5, 0.42, 0.58, 0.34, 0.66, 0.26, 0.74, 0.18, 0.82, 0.1, 0.9];

export function labelled(
  routes: readonly Route[],
  edges: readonly LayoutEdge[],
  obstacles: readonly Box[],
): Required<Route>[] {
  const trails = routes.map(({ points }) => trail(points));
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
      const lines = trails.filter(
        (other, at) => at !== index && other.some((point) => covers(centre, point, 6, 6)),
      ).length;
      return { centre, cost: 100 * boxes + 20 * lines + rank };
    });
    const { centre } = choices.reduce((best, next) => (next.cost < best.cost ? next : best));
    taken.push({ ...centre, ...size });
    return { points, label: centre };
  });
}
