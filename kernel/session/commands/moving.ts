/** The commands that move the run: forwards by steps, and among the stages that it has. */
import { Fault, counted, didYouMean, grouped, placed } from "../../../grammar/problem.js";
import { ValueMap } from "../../algebra/value-map.js";
import type { Value } from "../../algebra/values.js";
import type { Term } from "../../rules/tree.js";
import type { Plan } from "../../runs/draft.js";
import { existingStage } from "../arguments.js";
import type { Command } from "../command.js";
import { invariantsOf, requireInvariants } from "../invariants.js";
import type { Output } from "../outputs.js";
import { stepMany, stepOnce } from "../stepping.js";
import { stateView } from "../views/state.js";
import type { Workspace } from "../workspace.js";
import { COUNTER } from "./examples.js";

const DEFAULT_STEPS = 1_000_000;

const STEP: Command = {
  name: "step",
  syntax: "%step [N]\n%step [N] by A, B",
  help: "Makes exactly N steps, 1 by default, also when they change nothing. With `by`, those agents move, enabled or not; several at once make a quasi-sequential step.",
  example: `${COUNTER}\n%step`,
  words: ["by"],
  check(args) {
    const count = args.count(0, "by");
    const agents = args.accept("by") ? args.terms() : undefined;
    if (agents?.length === 0) throw args.expected("an agent");
    return (workspace) => {
      const steps = count?.(workspace) ?? 1;
      const plan = agents ? planFor(workspace, agents) : workspace.plan();
      return steps === 1 ? stepOnce(workspace, plan) : stepMany(workspace, plan, steps);
    };
  },
};

function planFor(workspace: Workspace, terms: readonly Term[]): Plan {
  const plan = workspace.plan();
  const seen = new ValueMap<true>();
  const agents = terms.map((term) => activeAgent(workspace, plan, term)).filter((agent) => !seen.set(agent, true));
  return workspace.plan({ kind: "agents", agents });
}

/** The value of a term after `by`, which must be an agent that may move. */
export function activeAgent(workspace: Workspace, { programs, settings }: Plan, term: Term): Value {
  const agent = workspace.evaluate(term);
  try {
    workspace.stepper.begin(settings);
    workspace.stepper.requireAgent(programs, agent);
  } catch (error) {
    throw placed(error, term.span);
  }
  return agent;
}

const RUN: Command = {
  name: "run",
  syntax: "%run [N] [until g]",
  help: "Steps until `g` holds, no step can change the state, a step would clash or fail to choose, or N steps are made (1,000,000 by default), and says which. A last step that changes nothing is not a stage.",
  example: `${COUNTER}\n%run until x = 3`,
  words: ["until"],
  check(args) {
    const count = args.count(0, "until");
    const until = args.accept("until") ? args.guard() : undefined;
    return (workspace) => stepMany(workspace, workspace.plan(), count?.(workspace) ?? DEFAULT_STEPS, { until });
  },
};

const BACK: Command = {
  name: "back",
  syntax: "%back [N]",
  help: "Goes back N stages, 1 by default. The later stages stay until you step from an earlier one.",
  example: `${COUNTER}\n%step 3\n%back`,
  check(args) {
    const count = args.count(0);
    return (workspace) => {
      const [steps, { stage }] = [count?.(workspace) ?? 1, workspace.run];
      if (steps <= stage) return goto(workspace, stage - steps);
      throw new Fault(
        "RunError",
        `The run is at stage ${grouped(stage)}, so it cannot go back ${counted(steps, "stage")}`,
        args.span,
        "%goto 0 goes to the start.",
      );
    };
  },
};

const GOTO: Command = {
  name: "goto",
  syntax: "%goto N",
  help: "Goes to a stage that the run has had, earlier or later than this one.",
  example: `${COUNTER}\n%run\n%goto 2`,
  check(args) {
    const stage = args.count(0);
    if (!stage) throw args.expected("a stage");
    return (workspace) => goto(workspace, existingStage(workspace, stage(workspace)));
  },
};

function* goto(workspace: Workspace, stage: number): Iterable<Output> {
  const { run } = workspace;
  workspace.watch.track(
    () => ({ activity: "Replaying", done: run.stage, total: stage, unit: "step" }),
    () => run.goto(stage),
  );
  yield stateView(workspace, { changes: run.lastChanges() });
}

const RESET: Command = {
  name: "reset",
  syntax: "%reset [Name]",
  help: "Drops the run and starts again at stage 0: from the state of that name, or else from the one in use.",
  example: `${COUNTER}\nstate Late\n  x := 4\nendstate\n%run\n%reset Late`,
  check(args) {
    const name = args.done ? undefined : args.name("the name of a state");
    const key = name && `state ${name.text}`;
    const unit = key === undefined ? undefined : args.model.unit(key);
    if (name && !unit) {
      const names = args.model.list("state").map(({ title }) => title.slice("state ".length));
      const hint =
        didYouMean(name.text, names) ?? "A state's name stands alone after the word state, on its first line.";
      throw new Fault("CheckError", `Unknown state "${name.text}"`, name.span, hint);
    }
    if (unit?.fault) throw unit.fault;
    return function* (workspace) {
      const { layers } = workspace;
      const others = layers.some((layer) => "state" in layer) ? layers : [...layers, { state: "" }];
      workspace.restart(
        key === undefined ? layers : others.map((layer) => ("state" in layer ? { state: key } : layer)),
      );
      yield stateView(workspace);
      if (workspace.layers.length > 0) requireInvariants(workspace, invariantsOf(workspace));
    };
  },
};

export const MOVING = [STEP, RUN, BACK, GOTO, RESET];
