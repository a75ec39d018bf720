import type { Cut } from "../outputs.js";

/** The first `most` items, each as `show` makes it, with the count of the rest. */
export function cut<T, Shown = T>(items: readonly T[], most: number, show?: (item: T) => Shown): Cut<Shown> {
  const first = items.slice(0, most);
  return {
    items: show ? first.map((item) => show(item)) : (first as unknown as Shown[]),
    more: items.length - first.length,
  };
}
