/** `%why`: the step that last wrote a location and what led to it, or else what keeps each update from writing it. */
import { Fault, counted } from "../../../grammar/problem.js";
import { placeOf, textOf } from "../../../grammar/source.js";
import { format } from "../../algebra/format.js";
import { type Location, locationText } from "../../algebra/table.js";
import { sameLocation } from "../../algebra/update-set.js";
import { subjectOf } from "../../rules/check/validate.js";
import { type Link, linksOf } from "../../rules/trace.js";
import { usageOf } from "../../rules/usage.js";
import { type Draft, isAgentMove } from "../../runs/draft.js";
import type { Routine } from "../../runs/programs.js";
import type { Command } from "../command.js";
import type { Reason, WhyOutput } from "../outputs.js";
import { candidatesFor, locator } from "../views/candidates.js";
import { readTexts, reasonOf } from "../views/reasons.js";
import type { Workspace } from "../workspace.js";
import { COUNTER } from "./examples.js";

/** Of a longer chain of guards and calls, the last ones are shown. */
const MOST_REASONS = 30;

export const WHY: Command = {
  name: "why",
  syntax: "%why f(t)",
  help: "Shows the stage, agent and line that last wrote the location, with the guards and bindings that led there. If no step has, it shows the updates that could, and the guard that stops each now.",
  example: `${COUNTER}\n%step 2\n%why x`,
  check(args) {
    const term = args.term("a location");
    const symbol = subjectOf(term);
    if (!symbol)
      throw new Fault(
        "CheckError",
        `${textOf(term.span, 60)} is not a location`,
        term.span,
        "Name one location of a function or relation: %why f(t).",
      );
    const isExternal = (name: string): Fault =>
      new Fault(
        "RunError",
        `${name} is external, so no step writes it`,
        term.span,
        "%trace shows the answers that steps got.",
      );
    if (symbol.mark === "external") throw isExternal(symbol.name);
    return (workspace) => {
      const location = locator(workspace, term, [])();
      const { table, first, rest } = location;
      const { locations } = symbol;
      const external = locations && workspace.observer(locations.body, { parameters: locations.parameters });
      if (external && !locations.facts.self && external(...table.argsOf(first, rest)))
        throw isExternal(locationText(location));
      const written = workspace.replaying(workspace.run.stage, () => lastWrite(workspace, location));
      const reason = written ? { written } : { candidates: candidatesFor(workspace, location) };
      return [{ kind: "why", location: locationText(location), value: format(table.get(first, rest)), ...reason }];
    };
  },
};

/** Looks backwards, a checkpoint's worth of steps at a time, and passes over rules that cannot write the table. */
function lastWrite(workspace: Workspace, location: Location): WhyOutput["written"] {
  const { run } = workspace;
  const able = new Map<Routine, boolean>();
  const canWrite = (routine: Routine): boolean =>
    able.get(routine) ??
    (able
      .set(routine, routine.uses("duplicate") || usageOf([routine.rule]).written.has(location.table.name))
      .get(routine) as boolean);
  const writes = ({ outcome, updates }: Draft): boolean => {
    for (let index = 0; index < updates.size; index++)
      if (sameLocation(updates.updates[index], location)) return outcome === "consistent";
    return false;
  };
  for (const { from, to, plan } of run.plans().reverse()) {
    if (!(plan.mover.kind === "environment" ? [plan.mover.routine] : plan.programs.routines).some(canWrite)) continue;
    for (let end = to; end > from; end = Math.max(from, run.checkpointBefore(end))) {
      let [found, written] = [-1, undefined as WhyOutput["written"]];
      run.travel(Math.max(from, run.checkpointBefore(end)));
      run.replay(end, { before: (draft) => (found = writes(draft) ? run.stage : found) });
      if (found < 0) continue;
      run.travel(found);
      run.replay(found + 1, { before: (draft) => (written = describe(workspace, draft, location)) });
      return written;
    }
  }
  return undefined;
}

function reasonsOf(links: readonly Link[]): Reason[] {
  const [reasons, more] = [links.slice(-MOST_REASONS).map(reasonOf), links.length - MOST_REASONS];
  if (more <= 0) return reasons;
  return [
    {
      kind: "call",
      text: `… ${counted(more, "earlier guard or call", "earlier guards and calls")}`,
      place: placeOf(links[0].span),
      reads: [],
    },
    ...reasons,
  ];
}

function describe({ run, stepper }: Workspace, draft: Draft, location: Location): WhyOutput["written"] {
  for (const { update, index, move } of draft.entries()) {
    if (!sameLocation(update, location)) continue;
    const origin = stepper.trace(move).origins.get(index - move.from);
    return {
      stage: run.stage + 1,
      ...(isAgentMove(move) ? { by: format(move.agent) } : move.routine.unit ? {} : { by: "the environment" }),
      old: format(location.table.get(location.first, location.rest)),
      update: textOf(update.span),
      place: placeOf(update.span),
      reads: readTexts(origin?.reads ?? []),
      reasons: reasonsOf(linksOf(origin?.trail)),
    };
  }
  return undefined;
}
