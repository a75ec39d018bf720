/** Short ways to start a session and to pick from its outputs. */
import { expect } from "vitest";
import { notebook } from "./notebook.js";

/** A session that has run the cells. A host, if it needs one, comes first. */
export async function started(...cells) {
  const session = notebook(typeof cells[0] === "object" ? cells.shift() : {});
  for (const cell of cells) await session.run(cell);
  return {
    ...session,
    /** The last output of a cell that must not fail. */
    shown: async (code) => (await session.run(code)).outputs.at(-1),
    /** The problem of a cell that must fail. */
    async refusal(code) {
      const { problem } = await session.attempt(code);
      expect(problem, `${code.slice(0, 200)} should fail`).toBeDefined();
      return problem;
    },
    /** The values of a term at stage 0 and on, up to the present one. */
    async history(term) {
      const { rows } = (await session.run(`%set rows 500\n%trace ${term}`)).outputs.at(-1);
      return rows.map(({ cells: [cell] }) => cell.text);
    },
  };
}

export const last = (outputs, kind) => outputs.findLast((output) => output.kind === kind);

export const notices = ({ outputs }) => outputs.filter(({ kind }) => kind === "notice");

export const containing = (text) => expect.stringContaining(text);

/** The text under an excerpt's carets. */
export const underlined = ({ excerpt: { text, offset, length } }) => text.slice(offset, offset + length);
