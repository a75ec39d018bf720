/** The part of direct code that keeps each site's updates where `sites.ts` says, and fires them all at the end. */
import { LIMITS } from "../../algebra/limits.js";
import { partialsClash } from "../../algebra/partial-updates.js";
import type { Runtime } from "../runtime.js";
import type { Atom } from "./atom.js";
import { type Change, isPartial, keptIn, partialCode, writeApplied } from "./change.js";
import { UNCHANGED, UNUSUAL } from "./direct-result.js";
import type { Emitter } from "./emitter.js";
import { type Locations, locationCode } from "./locations.js";
import { type Keeping, type Site, isApart, keepingOf, mayMeet } from "./sites.js";

/** A site, and the room that its code has left for what is decided once all sites are known. */
interface Pending {
  readonly site: Site;
  readonly line: number;
  /** The name of a constant that tells whether it is kept apart, if it could be. */
  readonly isApart: Atom | undefined;
}

/** An update that waits in locals. */
interface Local {
  readonly site: Site;
  readonly change: Change;
  readonly made: Atom;
  /** What its location gets, and what that held. */
  readonly after: Atom;
  readonly before: Atom;
}

/** An `either`: the line before it, the one after each try that is left out, and the sites inside. */
interface Tries {
  readonly start: number;
  readonly leftOut: number;
  readonly sites: readonly Site[];
}

/** Whether the update set can be fired with no more ado. */
export function isOrdinary({ updates, state, tick }: Runtime, others: number): boolean {
  const count = updates.size + others;
  return (
    count <= LIMITS.updates &&
    state.tally.locations + count <= LIMITS.locations &&
    updates.prints.length === 0 &&
    (updates.size === 0 || updates.isConsistent(tick))
  );
}

export class Firing {
  readonly sites: Site[] = [];
  /** The code uses the update set, whatever its sites do. */
  hasSet = false;
  private readonly pending: Pending[] = [];
  private readonly tries: Tries[] = [];
  private readonly start: number;
  private readonly variables: string[] = ["changed = false"];
  /** For a table, the variable that tells whether the buffer has values to replace in it. */
  private readonly replaced = new Map<Atom, Atom>();

  /** It is made at the start of the code. */
  constructor(
    private readonly out: Emitter,
    private readonly locations: Locations,
  ) {
    this.start = out.line("");
  }

  add(site: Site): void {
    const { out } = this;
    const flag = site.turns.length > 0 && isApart(site) ? out.name("is") : undefined;
    if (flag) out.block(`if (${flag})`, () => this.keepApart(site));
    this.sites.push(site);
    this.pending.push({ site, line: out.line(""), isApart: flag });
  }

  /** `write` writes an `either`, and calls its argument where an outcome has been left out. */
  trying(write: (leftOut: () => void) => void): void {
    const { out, sites } = this;
    const first = sites.length;
    const start = out.line("");
    let leftOut = -1;
    write(() => (leftOut = out.line("")));
    this.tries.push({ start, leftOut, sites: sites.slice(first) });
  }

  /** Writes the end of the code. */
  finish(): ReadonlyMap<Site, Keeping> {
    const { out } = this;
    const keeping = keepingOf(this.sites);
    const ways = new Set(keeping.values());
    const hasSet = this.hasSet || ways.has("set");
    const hasBuffer = ways.has("apart") || ways.has("shared");
    const locals = this.pending.flatMap((pending) => this.keep(pending, keeping.get(pending.site)));
    for (const tries of this.tries) this.takeBack(tries, locals, hasBuffer);
    const clear = `${hasSet || hasBuffer ? "rt.updates.clear();" : ""} ${hasBuffer ? "rt.buffer.clear();" : ""}`;
    const resets = [...this.replaced.values()].map((flag) => `${flag} = false;`);
    out.amend(this.start, `var ${this.variables.join(", ")}; ${resets.join(" ")} ${clear}`);

    const others = `${locals.length}${hasBuffer ? " + rt.buffer.count" : ""}`;
    if (hasSet || hasBuffer) out.line(`if (!${out.constant(isOrdinary)}(rt, ${others})) return ${UNUSUAL};`);
    for (const [index, later] of locals.entries()) {
      const rivals = locals.slice(0, index).filter(({ site }) => mayMeet(site, later.site));
      out.block(`if (${later.made})`, () => this.settle(later, rivals));
    }
    for (const [table, flag] of this.replaced) out.line(`if (${flag}) ${table}.touch();`);
    if (hasBuffer) out.line(`if ((changed = rt.buffer.fire()) === undefined) return ${UNUSUAL};`);
    for (const local of locals) out.block(`if (${local.made})`, () => this.fire(local));
    if (hasSet) out.line("if (rt.updates.size > 0 && rt.updates.fire()) changed = true;");
    // Collections are slow to compare, so that is left for when nothing else has changed.
    for (const { change, made, before, after } of locals)
      if (!change.symbol.relation) out.line(`if (!changed && ${made}) changed = !equal(${before}, ${after});`);
    out.line(`if (!changed) return ${UNCHANGED};`);
    if (hasSet) out.line("rt.state.imported += rt.updates.imported;");
    return keeping;
  }

  /** Only an update that changes something is kept. */
  private keepApart(site: Site): void {
    const { out, locations } = this;
    const { table, value } = site;
    const flag = this.replaced.get(table) ?? out.global();
    this.replaced.set(table, flag);
    const old = out.local();
    locations.stored(old, site);
    out.line("rt.buffer.count++;");
    const put = `rt.buffer.put(${locationCode(site)}, ${value});`;
    out.block(`if (!(${out.equal(old, value)}))`, () =>
      out.line(locations.replacing(site, value, `${flag} = true; rt.buffer.replace(r.window, i, ${value});`, put)),
    );
  }

  /** To an `either`, an update that is not in the set counts as a `skip` does. */
  private keep({ site, line, isApart: flag }: Pending, way: Keeping | undefined): Local[] {
    const { out } = this;
    const location = locationCode(site);
    const skip = site.isInEither ? " rt.skips++;" : "";
    if (flag) out.define(flag, way === "apart");
    if (way === "locals") return [this.keepInLocals(site, (code) => out.amend(line, code + skip))];
    if (way === "set" && site.outcome === undefined) {
      const [method, what] = isPartial(site) ? ["addPartial", partialCode(out, site)] : ["add", site.value];
      out.amend(line, `rt.updates.${method}(${location}, ${what}, ${out.span(site.span)});`);
    } else if (way === "shared") {
      const call = isPartial(site)
        ? `addPartial(${location}, ${site.old}, ${partialCode(out, site)})`
        : `add(${location}, ${site.value})`;
      out.amend(line, `rt.buffer.${call};${skip}`);
    }
    return [];
  }

  private keepInLocals(site: Site, write: (code: string) => void): Local {
    const copies: string[] = [];
    const variable = (start = "undefined"): Atom => {
      const name = this.out.name("u");
      this.variables.push(`${name} = ${start}`);
      return name;
    };
    const change = keptIn(site, (atom) => {
      const name = variable();
      copies.push(`${name} = ${atom};`);
      return name;
    });
    const made = variable("false");
    write(`${copies.join(" ")} ${made} = true;`);
    return { site, change, made, after: isPartial(site) ? variable() : change.value, before: variable() };
  }

  private takeBack({ start, leftOut, sites }: Tries, locals: readonly Local[], hasBuffer: boolean): void {
    const { out } = this;
    const resets = locals.filter(({ site }) => sites.includes(site)).map(({ made }) => `${made} = false;`);
    const lists = hasBuffer ? ["wholes", "partials"].map((list) => [out.name("u"), `rt.buffer.${list}`]) : [];
    out.amend(start, lists.map(([mark, list]) => `var ${mark} = ${list}.size;`).join(" "));
    out.amend(leftOut, [...resets, ...lists.map(([mark, list]) => `${list}.truncate(${mark});`)].join(" "));
  }

  /**
   * Leaves at a clash with an earlier update. A partial one then gets its value, on top of that of the last one that it
   * meets, which is no longer fired itself.
   */
  private settle({ change, after }: Local, rivals: readonly Local[]): void {
    const { out } = this;
    for (const { change: earlier, made, after: earlierAfter } of rivals) {
      const same = earlier.args.map((arg, at) => ` && ${out.equal(arg, change.args[at])}`).join("");
      const wasMade = isPartial(earlier) ? `${earlierAfter} !== undefined` : made;
      out.line(`if (${wasMade}${same} && ${this.clashCode(earlier, change)}) return ${UNUSUAL};`);
      if (isPartial(earlier) && isPartial(change))
        out.line(`if (${made}${same}) { ${change.old} = ${earlierAfter}; ${made} = false; }`);
    }
    if (isPartial(change)) out.line(`${after} = ${writeApplied(out, change)};`);
  }

  private clashCode(a: Change, b: Change): string {
    const { out } = this;
    if (isPartial(a) !== isPartial(b)) return "true";
    if (!isPartial(a)) return `!(${out.equal((a as Change).value, b.value)})`;
    return `${out.constant(partialsClash)}(${partialCode(out, a)}, ${partialCode(out, b)}, rt.tick)`;
  }

  private fire({ change, before, after }: Local): void {
    const { out, locations } = this;
    const { relation } = change.symbol;
    locations.stored(before, change);
    out.block(relation ? `if (${after} ? !${before} : ${before})` : `if (${before} !== ${after})`, () => {
      locations.write(change, after);
      out.line(relation ? "changed = true;" : `if (typeof ${before} !== "object") changed = true;`);
    });
  }
}
