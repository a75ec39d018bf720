/**
 * The places in a rule's code where an update is made, and what can be proved of them before it runs: which two can
 * never meet in one step, and which in a loop updates another location at each turn.
 */
import type { Branch } from "../tree.js";
import type { Atom } from "./atom.js";
import { type Change, isPartial } from "./change.js";

export interface Site extends Change {
  /** The branch that it stands in, of each conditional around it, with how many of `turns` are around that conditional. */
  readonly path: ReadonlyMap<object, { readonly branch: Branch; readonly loops: number }>;
  /** The variables of the loops around it, outermost first. */
  readonly turns: readonly Atom[];
  /** The elements that were imported in this very turn. */
  readonly fresh: readonly Atom[];
  readonly isInEither: boolean;
  /**
   * For the outcome of a sequence. `merged`: it is a whole update in place of partial ones, and so must meet no other.
   * `hidden`: it stands for any updates of its name, which are in the update set.
   */
  readonly outcome?: "whole" | "merged" | "hidden";
}

/**
 * Where a site keeps its updates until they fire. `locals`: it makes at most one, which is compared with those that it
 * could meet. `apart`: in the loop buffer, and none can meet any other. `shared`: in the loop buffer, which finds
 * their clashes. `set`: in the update set.
 */
export type Keeping = "locals" | "apart" | "shared" | "set";

export const MOST_IN_LOCALS = 64;

/** For each of its loops' variables, which argument it is, or -1. */
const placesOf = ({ turns, args }: Site): number[] => turns.map((atom) => args.indexOf(atom));

/** Two branches of one conditional are taken in different turns of the loops around it, if at all. */
export function mayMeet(a: Site, b: Site): boolean {
  if (a.symbol !== b.symbol) return false;
  const inA = placesOf(a);
  const inB = placesOf(b);
  return !forksOf(a, b).some((loops) =>
    inA.slice(0, loops).every((place, index) => place >= 0 && place === inB[index]),
  );
}

/** For each conditional that has the two in different branches, how many loops are around it. */
function forksOf(a: Site, b: Site): number[] {
  return [...a.path].flatMap(([owner, { branch, loops }]) =>
    (b.path.get(owner)?.branch ?? branch) === branch ? [] : [loops],
  );
}

export function keepingOf(sites: readonly Site[]): Map<Site, Keeping> {
  const keeping = new Map<Site, Keeping>();
  let room = MOST_IN_LOCALS;
  for (const site of sites) {
    if (keeping.has(site)) continue;
    const group = new Set([site]);
    for (const member of group) for (const other of sites) if (mayMeet(member, other)) group.add(other);
    const way = keepingOfGroup([...group], room);
    if (way === "locals") room -= group.size;
    for (const member of group) keeping.set(member, way);
  }
  // Shared updates fire first, and could move a window that another update is to be written in.
  const shared = sites.filter((site) => keeping.get(site) === "shared");
  const isDisturbed = (site: Site): boolean =>
    shared.some((other) => other.symbol === site.symbol && !forksOf(site, other).includes(0));
  for (const site of sites) if (keeping.get(site) === "apart" && isDisturbed(site)) keeping.set(site, "shared");
  return keeping;
}

/** No site of the group can meet one outside it. */
function keepingOfGroup(group: readonly Site[], room: number): Keeping {
  const [first] = group;
  const isInLoop = group.some(({ turns }) => turns.length > 0);
  const mayRepeat = isInLoop || group.length > 1;
  if (group.some(({ outcome }) => outcome === "hidden" || (outcome === "merged" && mayRepeat))) return "set";
  if (!isInLoop && group.length <= room) return "locals";
  if (isInLoop && group.length === 1 && isApart(first)) return "apart";
  const isLikeFirst = ({ steps, operator }: Site): boolean =>
    steps.length === first.steps.length && (operator === ":=") === (first.operator === ":=");
  return group.every(isLikeFirst) ? "shared" : "set";
}

/** Whether no two of its own updates can meet, and none is ever taken back. */
export function isApart(site: Site): boolean {
  const differsByTurn = !placesOf(site).includes(-1) || site.fresh.some((atom) => site.args.includes(atom));
  return differsByTurn && !isPartial(site) && !site.isInEither;
}
