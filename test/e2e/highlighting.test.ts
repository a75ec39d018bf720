import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { command, startLab } from "./lab.js";
import { lacks, notebookText } from "./tools.js";

const MODEL = `vocabulary
  function state = "idle", Queue   # "state" is a name here
endvocabulary
program
  if size(Queue) > 12 then state := undef endif
endprogram
%run until state = undef`;

/** The name of the theme's colour in which each line's token `text` is drawn, or "plain". */
function coloursOf(editor, text) {
  return editor.evaluate((element, wanted) => {
    const probe = element.parentElement.appendChild(document.createElement("span"));
    const names = new Map();
    for (const name of ["operator", "number", "builtin", "def", "string", "comment", "keyword"]) {
      probe.style.color = `var(--jp-mirror-editor-${name}-color)`;
      const colour = getComputedStyle(probe).color;
      names.set(colour, [...(names.get(colour) ?? []), name]);
    }
    probe.remove();
    return [...element.querySelectorAll(".cm-line")]
      .filter((line) => line.textContent.includes(wanted))
      .map((line) => [...line.querySelectorAll("span")].findLast((span) => span.textContent === wanted))
      .map((span) => (span && names.get(getComputedStyle(span).color)?.join(" ")) ?? "plain");
  }, text);
}

async function expectHighlighted(editor) {
  const colours = (text) => expect.poll(() => coloursOf(editor, text), { timeout: 30_000 });
  const named = (name) => expect.stringContaining(name);
  await colours("endprogram").toEqual([named("keyword")]);
  await colours("state").toEqual([named("def"), "plain", "plain"]);
  await colours('"idle"').toEqual([named("string")]);
  await colours('# "state" is a name here').toEqual([named("comment")]);
  await colours("size").toEqual([named("builtin")]);
  await colours("12").toEqual([named("number")]);
  await colours("%run").toEqual([named("operator")]);
}

const linesOf = (editor) => editor.locator(".cm-line").allTextContents();

describe.skipIf(lacks("python", "chromium"))("highlighting", () => {
  let lab;
  beforeAll(async () => {
    const notebook = notebookText([MODEL, ""]);
    lab = await startLab({ "lab.ipynb": notebook, "notebook.ipynb": notebook, "files.ipynb": notebook, "m.ea": MODEL });
  });
  afterAll(() => lab?.stop());

  test.each([
    ["JupyterLab", "lab", false],
    ["Notebook 7, dark", "notebook", true],
  ])("%s colours tokens, indents and toggles comments", async (_, app, dark) => {
    const page = await lab.open(`${app}.ipynb`, { app, dark });
    const editors = page.locator(".jp-Notebook .cm-content");
    await expectHighlighted(editors.first());

    await editors.nth(1).click();
    await page.keyboard.type("program\nif a then\nx' := f(1)\nelse\nelsewhere := 2\nendif\nendprogram", { delay: 10 });
    const typed = [
      "program",
      "    if a then",
      "        x' := f(1)",
      "    else",
      "        elsewhere := 2",
      "    endif",
      "endprogram",
    ];
    expect(await linesOf(editors.nth(1))).toEqual(typed);

    await page.keyboard.press("ControlOrMeta+/");
    await expect.poll(() => linesOf(editors.nth(1))).toEqual(typed.with(-1, "# endprogram"));
    await page.keyboard.press("ControlOrMeta+/");
    await expect.poll(() => linesOf(editors.nth(1))).toEqual(typed);
    await page.close();
  });

  test("a .ea file is coloured in the editor", async () => {
    const page = await lab.open("files.ipynb");
    await command(page, "docmanager:open", { path: "m.ea" });
    await expectHighlighted(page.locator(".jp-FileEditor .cm-content"));
    await page.close();
  });
});
