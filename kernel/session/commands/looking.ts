/** The commands that look at states. */
import { Fault, placed } from "../../../grammar/problem.js";
import { textOf } from "../../../grammar/source.js";
import { format } from "../../algebra/format.js";
import { locationText } from "../../algebra/table.js";
import { type Derived, type Term, functionsOf, walkThrough } from "../../rules/tree.js";
import { notAnAgent } from "../../runs/stepper.js";
import { countOf, existingStage } from "../arguments.js";
import type { Command } from "../command.js";
import { cut } from "../views/cut.js";
import { partsOf } from "../views/parts.js";
import { internalNames, stateView } from "../views/state.js";
import { AGENTS, COUNTER } from "./examples.js";

const STATE: Command = {
  name: "state",
  syntax: "%state [names]",
  help: "Shows the state, or only the named functions. What the last step changed is marked.",
  example: `${COUNTER}\n%step\n%state`,
  check(args) {
    const [names, derived] = [new Set<string>(), [] as { name: string; term: Term }[]];
    for (; !args.done; args.accept(",")) {
      const meaning = args.model.lookUp(args.peek()?.text ?? "");
      if (meaning?.kind === "derived" && meaning.parameters.length === 0 && !meaning.facts.self) {
        derived.push({
          name: meaning.name,
          term: { kind: "derived", span: args.name().span, definition: meaning, args: [] },
        });
        continue;
      }
      const { name, mark } = args.symbol();
      if (mark === "external")
        throw new Fault(
          "CheckError",
          `${name} is external, so the state has no table for it`,
          args.span,
          "%trace shows the answers that steps got.",
        );
      names.add(name);
    }
    return (workspace) => {
      const extra = derived.map(({ name, term }) => ({ name, value: workspace.evaluate(term) }));
      const all = names.size + derived.length === 0;
      return [
        stateView(workspace, { names: all ? undefined : [...names], extra, changes: workspace.run.lastChanges() }),
      ];
    };
  },
};

const VIEW: Command = {
  name: "view",
  syntax: "%view A",
  help: "Shows the agent's view of the state: the names that its module uses, with `Self` and the abbreviations that hide it.",
  example: `${AGENTS}\n%view 1`,
  check(args) {
    const term = args.term("an agent");
    return (workspace) => {
      const [agent, { programs }] = [workspace.evaluate(term), workspace];
      const routine = programs.moduleOf(agent);
      if (!routine) throw placed(notAnAgent(programs, agent), term.span);
      const used = new Set([...functionsOf([routine.rule])].map(({ name }) => name));
      const abbreviations = new Set<Derived>();
      walkThrough(
        [routine.rule],
        (node) =>
          node.kind === "derived" &&
          node.args.length === 0 &&
          node.definition.facts.self &&
          abbreviations.add(node.definition),
      );
      const extra = [...abbreviations].map(({ name, body }) => {
        const evaluate = workspace.observer(body, { once: true, past: true });
        workspace.stepper.runtime.self = agent;
        return { name, value: evaluate() };
      });
      const names = internalNames(workspace).filter((name) => used.has(name));
      const state = stateView(workspace, {
        names,
        extra: [{ name: "Self", value: agent }, ...extra],
        changes: workspace.run.lastChanges(),
      });
      return [{ ...state, view: { agent: format(agent), module: routine.unit?.key ?? "" } }];
    };
  },
};

const DIFF: Command = {
  name: "diff",
  syntax: "%diff M N",
  help: "Shows the locations that differ between two stages. With one stage, it is compared with the present one; with none, the previous one is.",
  example: `${COUNTER}\n%run\n%diff 1 4`,
  check(args) {
    const stages = args.terms().map((term) => countOf(term, 0));
    if (stages.length > 2) throw args.expected("two stages at most");
    return (workspace) => {
      const { run, state, rows } = workspace;
      const [from = Math.max(0, run.stage - 1), to = run.stage] = stages.map((stage) =>
        existingStage(workspace, stage(workspace)),
      );
      const changes = workspace.replaying(Math.max(from, to), () => {
        run.travel(from);
        const before = state.save();
        run.travel(to);
        return state.changesSince(before, run.stepper.runtime.tick);
      });
      const shown = cut(changes, rows, (change) => ({
        location: locationText(change),
        before: format(change.before),
        after: format(change.after),
      }));
      return [{ kind: "diff", from, to, rows: shown }];
    };
  },
};

const ASSERT: Command = {
  name: "assert",
  syntax: "%assert g",
  help: "An error, with the values of the parts of `g`, unless `g` holds now. `Stage` is the number of the present stage.",
  example: `${COUNTER}\n%run\n%assert x = 5 and Stage = 5`,
  check(args) {
    const guard = args.guard("An assertion");
    return (workspace) => {
      if (workspace.observer(guard, { once: true, guard: true })())
        return [{ kind: "notice", tone: "ok", message: textOf(guard.span) }];
      throw new Fault("AssertionError", "The assertion fails", guard.span, undefined, partsOf(workspace, guard));
    };
  },
};

export const LOOKING = [STATE, VIEW, DIFF, ASSERT];
