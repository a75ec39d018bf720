/** `%updates`: the family of update sets of the program or of a rule (§4.1.2), not fired. */
import { join } from "../../../grammar/source.js";
import { format } from "../../algebra/format.js";
import type { Value } from "../../algebra/values.js";
import type { Draft, Plan } from "../../runs/draft.js";
import { Routine } from "../../runs/programs.js";
import { MOST_ALTERNATIVES } from "../../runs/stepper.js";
import type { Command } from "../command.js";
import type { FamilyOutput, UpdateSetView } from "../outputs.js";
import { checkRules } from "../scope.js";
import { setKey, updateSetView } from "../views/updates.js";
import type { Workspace } from "../workspace.js";
import { activeAgent } from "./moving.js";

export const UPDATES: Command = {
  name: "updates",
  syntax: "%updates [R] [by A]",
  help: "Shows the update set of the program, or of the rule `R`, without firing it. If there are choices it shows the whole family, in which equal sets count once. With modules it shows each active agent's; `by` names one.",
  example: "vocabulary function x endvocabulary\n%updates choose v in {1..3} x := v endchoose",
  words: ["by"],
  check(args) {
    const syntax = args.rulesSyntax("by");
    const by = args.accept("by") ? args.term("an agent") : undefined;
    const [first] = syntax;
    const module =
      syntax.length === 1 && first.kind === "call" && args.model.unit(first.call.name.text)?.syntax.kind === "module"
        ? first.call.name.text
        : undefined;
    const rule =
      first && module === undefined
        ? checkRules(args.model, syntax, join(first.span, syntax[syntax.length - 1].span), { self: by !== undefined })
        : undefined;
    return (workspace) => {
      const { stepper } = workspace;
      const routine = rule && new Routine(rule, stepper.runtime);
      const plan = routine ? workspace.plan({ kind: "environment", routine }) : workspace.plan();
      if (routine) return [familyOf(workspace, plan, [by && workspace.evaluate(by)])];
      if (by) return [familyOf(workspace, plan, [activeAgent(workspace, plan, by)])];
      const { programs } = plan;
      const agents = programs
        .agents()
        .filter((one) => module === undefined || programs.moduleOf(one)?.unit?.key === module);
      return [familyOf(workspace, plan, agents)];
    };
  },
};

function familyOf(workspace: Workspace, plan: Plan, agents: readonly Value[]): FamilyOutput {
  const { stepper, rows, run } = workspace;
  const [keys, sets] = [new Set<string>(), [] as UpdateSetView[]];
  let [tried, failed] = [0, undefined as UpdateSetView["failed"]];
  const visit = (draft: Draft): boolean => {
    if (draft.failed) failed ??= updateSetView(workspace, draft).failed;
    else {
      const isOnly = agents.length <= 1 && draft.moves[0].decisions === 0 && draft.resolutions.length === 0;
      const key = isOnly ? "" : `${format(draft.moves[0].agent, Infinity)}\n${setKey(draft)}`;
      if (keys.size < keys.add(key).size && sets.length < rows) sets.push(updateSetView(workspace, draft));
    }
    return ++tried <= MOST_ALTERNATIVES;
  };
  const complete = stepper.forEach(plan, visit, { agents, idle: true, live: true });
  return {
    kind: "family",
    stage: run.stage,
    sets: { items: sets, more: keys.size - sets.length },
    complete,
    ...(failed ? { failed } : {}),
  };
}
