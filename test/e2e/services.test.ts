/** @jupyterlab/services as the client of a real Jupyter server. */
import { KernelManager, KernelSpecManager, ServerConnection } from "@jupyterlab/services";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { COUNTER, ORACLE } from "../cli/support.js";
import { startLab } from "./lab.js";
import { lacks } from "./tools.js";

describe.skipIf(lacks("python"))("through a Jupyter server", () => {
  let lab, serverSettings, manager, kernel;
  beforeAll(async () => {
    lab = await startLab();
    serverSettings = ServerConnection.makeSettings({ baseUrl: lab.url, token: lab.token, appendToken: true });
    manager = new KernelManager({ serverSettings });
    kernel = await manager.startNew({ name: "ealgebra" });
    await kernel.info;
  });
  afterAll(async () => {
    await kernel?.shutdown();
    manager?.dispose();
    await lab?.stop();
  });

  async function execute(code, { onOutput, onStdin } = {}) {
    const future = kernel.requestExecute({ code, stop_on_error: true });
    const outputs = [];
    future.onStdin = onStdin;
    future.onIOPub = ({ header, content }) => {
      if (["status", "execute_input"].includes(header.msg_type)) return;
      outputs.push(content);
      onOutput?.();
    };
    const { content } = await future.done;
    return { ...content, outputs, text: outputs.map(({ data, text }) => data?.["text/plain"] ?? text).join("\n") };
  }

  test("the kernelspec is listed, with its logo", async () => {
    const specs = new KernelSpecManager({ serverSettings });
    await specs.ready;
    const { resources, language } = specs.specs.kernelspecs.ealgebra;
    specs.dispose();
    const logo = await fetch(new URL(`${resources["logo-64x64"]}?token=${lab.token}`, lab.url));
    expect([language, logo.headers.get("content-type")]).toEqual(["ealgebra", "image/png"]);
  });

  test("a step is a table, and its names are completed and inspected", async () => {
    const { outputs } = await execute("vocabulary function tally = 41 endvocabulary\ntally := tally + 1");
    expect(outputs.at(-1).data["text/html"]).toMatch(/<table.*42/s);
    const completed = await kernel.requestComplete({ code: '"𝒜" = tal', cursor_pos: 9 });
    expect(completed.content).toMatchObject({ matches: ["tally"], cursor_start: 6, cursor_end: 9 });
    const inspected = await kernel.requestInspect({ code: "tally", cursor_pos: 2, detail_level: 0 });
    expect(inspected.content.data["text/plain"]).toContain("42");
    expect((await kernel.requestIsComplete({ code: "program" })).content.status).toBe("incomplete");
  });

  test("an error stops the cells that were sent with it", async () => {
    // The first cell waits for input until the others have surely arrived.
    const onStdin = ({ header }) => {
      void kernel.requestKernelInfo().then(() => kernel.sendInputReply({ status: "ok", value: "1" }, header));
    };
    const cells = [`%clear\n${ORACLE}\n%step`, "nowhere", "2", "3"];
    const replies = await Promise.all(cells.map((code) => execute(code, { onStdin })));
    expect(replies.map(({ status }) => status)).toEqual(["ok", "error", "aborted", "aborted"]);
  });

  test("10,000 outputs of a cell pass the server's rate limits", async () => {
    const numbers = Array.from({ length: 10_000 }, (_, i) => i).join("\n");
    expect((await execute(numbers)).text).toBe(numbers);
  });

  test("an oracle is answered", async () => {
    const onStdin = ({ header }) => kernel.sendInputReply({ status: "ok", value: "42" }, header);
    expect((await execute(`%clear\n${ORACLE}\n%step\nx`, { onStdin })).text).toMatch(/^42$/m);
  });

  test("an interrupt keeps the session, and a restart does not", async () => {
    await execute(`%clear\n${COUNTER}`);
    let interrupting;
    const stopped = await execute("%step 10^12", { onOutput: () => (interrupting ??= kernel.interrupt()) });
    await interrupting;
    expect(stopped.ename).toBe("Interrupted");
    expect((await execute("x = Stage and x > 0")).text).toBe("true");
    await kernel.restart();
    expect(await execute("x")).toMatchObject({ ename: "CheckError", execution_count: 1 });
  });
});
