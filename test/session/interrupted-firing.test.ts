/** An interrupt in the middle of firing a large update set leaves a whole stage. */
import { expect, test } from "vitest";
import { notebook } from "./notebook.js";

const MODEL = `vocabulary function f/1, n = 0 endvocabulary
  program n := n + 1  forall i in {1..9000} do f(str(i)) := n + 1 endforall endprogram`;

test.each(["%step", "%goto 1", "%diff 0 1"])("%s", async (command) => {
  let polls = Infinity;
  const { session, run, attempt, value } = notebook({ interrupted: () => polls-- <= 0 });
  const WHOLE = "(Stage, {f(str(i)) | i in {1..9000}} = {n} and n = Stage)";
  await run(MODEL);
  // With no checkpoint at stage 1, its step has to be fired again.
  session.workspace.run.checkpoints.due = Infinity;
  await run("%step 2");
  const { state } = session.workspace;
  const table = state.table("f");
  const put = table.put.bind(table);
  let writes = 0;
  table.put = (...args) => {
    if (++writes === 100) polls = 0;
    return put(...args);
  };
  expect((await attempt(command)).problem?.code).toBe("Interrupted");
  expect(writes).toBeLessThan(9000);
  polls = Infinity;
  expect(await value(WHOLE)).toBe("(2, true)");
  await run("%step");
  expect(await value(WHOLE)).toBe("(3, true)");
});
