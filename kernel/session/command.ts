/** A command is one entry: its name, its help, and how it is checked. Help and completion are read from the entries. */
import type { Source } from "../../grammar/source.js";
import type { Arguments } from "./arguments.js";
import type { Host } from "./host.js";
import type { Output } from "./outputs.js";
import type { Workspace } from "./workspace.js";

/** What a checked part of a cell does. It yields its outputs as it goes, and throws a `Fault` to end the cell. */
export type Action = (workspace: Workspace) => Iterable<Output> | void;

export interface Command {
  /** Without the `%`. */
  readonly name: string;
  /** Its forms, one to a line. */
  readonly syntax: string;
  readonly help: string;
  /** A cell that runs in a new session. */
  readonly example: string;
  /** Words that completion offers after it, beside names. */
  readonly words?: readonly string[];
  /** Reads the arguments, before anything in the cell takes effect. Any that it leaves are an error. */
  check(args: Arguments, cell: CellContext): Action;
}

/** The cell that is being checked. */
export interface CellContext {
  readonly host: Host;
  /** The resolved names of the files that are being loaded, outermost first. The last holds this command. */
  readonly loading: readonly string[];
  /** Checks a cell of the file `resolved` as if it stood here. A cell that `mayFail` is left out if it does not check. */
  include(source: Source, resolved: string, mayFail: boolean): Action;
  /** From here on, the model is empty. */
  clear(): Action;
}
