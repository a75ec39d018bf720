/**
 * Documents as HTML that Jupyter's sanitizer leaves as it is. Styles are inline, the text colour is never set, and
 * backgrounds are translucent, so one form suits every theme. Whatever a style shows, an element or a word shows too.
 */
import {
  type Block,
  type Blocks,
  type Inline,
  type Row,
  type Style,
  type Table,
  flatten,
  numericColumns,
  visible,
  wordsOf,
} from "./document.js";

const ENTITIES: Readonly<Record<string, string>> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };

/** Text as the content of an element or a quoted attribute, in HTML or SVG. */
export function escape(text: string): string {
  return visible(text).replace(/[&<>"]/g, (sign) => ENTITIES[sign]);
}

const BARS = { good: "#2e9e5b", warning: "#e69f00", bad: "#e0483e", none: "rgba(128,128,128,0.3)" };

const TINTS = { good: "rgba(46,158,91,0.2)", warning: "rgba(255,179,0,0.25)", bad: "rgba(224,72,62,0.2)" };

const ELEMENTS: Readonly<Record<Style, readonly [name: string, style?: string]>> = {
  code: ["samp"],
  strong: ["b"],
  quiet: ["span", "opacity:0.65"],
  changed: ["b", `background:${TINTS.warning};padding:0 2px`],
  removed: ["del"],
  good: ["b", `background:${TINTS.good};padding:0 3px`],
  bad: ["b", `background:${TINTS.bad};padding:0 3px`],
  italic: ["i"],
  superscript: ["sup", "line-height:0"],
  subscript: ["sub", "line-height:0"],
};

const PAGE_WIDTH = 1000;
const BOOK_FACE =
  "font-family:'Latin Modern Roman','CMU Serif',Cambria,'Times New Roman',serif;font-size:1.2em;line-height:1.45";

export async function html(blocks: Blocks): Promise<string> {
  // The margin sets an output of several parts off from the next one in its cell.
  return element("div", flatten(blocks).length > 1 ? "margin:4px 0 12px" : "", await blocksHtml(blocks));
}

export function progressHtml(content: Inline, done: number, total: number | undefined): string {
  const amount = total === undefined ? "" : ` value="${done}" max="${total}"`;
  return `<div><progress${amount}></progress> ${inlineHtml(content)}</div>`;
}

function element(name: string, style: string | undefined, content: string, attributes = ""): string {
  return `<${name}${attributes}${style ? ` style="${style}"` : ""}>${content}</${name}>`;
}

function inlineHtml(inline: Inline): string {
  // MathJax reads `$…$` and `\(…\)` in any output, but never across the edge of an element.
  if (typeof inline === "string") return escape(inline).replace(/[$\\]/g, "<span>$&</span>");
  if (!("style" in inline)) return inline.map(inlineHtml).join("");
  const [name, style] = ELEMENTS[inline.style];
  const spaced = inline.style === "code" && /^ | {2}/.test(wordsOf(inline));
  const content = inlineHtml(inline.content);
  return content && element(name, spaced ? "white-space:pre-wrap" : style, content);
}

async function blocksHtml(blocks: Blocks): Promise<string> {
  return (await Promise.all(flatten(blocks).map(blockHtml))).join("\n");
}

async function blockHtml(block: Block): Promise<string> {
  switch (block.kind) {
    case "paragraph":
      return element("div", "", inlineHtml(block.content));
    case "table":
      return tableHtml(block);
    case "code":
      return element("pre", "margin:2px 0;background:transparent", block.lines.map(escape).join("\n"));
    case "aside": {
      const style = `border-left:3px solid ${BARS[block.tone ?? "none"]};padding-left:8px;margin:4px 0`;
      return element("div", style, await blocksHtml(block.blocks));
    }
    case "columns": {
      const columns = await Promise.all(block.columns.map(blocksHtml));
      if (columns.length < 2) return columns.join("");
      const style = "display:inline-block;vertical-align:top;margin-right:28px";
      return element("div", "", columns.map((column) => element("div", style, column)).join("\n"));
    }
    case "details": {
      const summary = element("summary", "cursor:pointer;opacity:0.65", inlineHtml(block.summary));
      return element("details", "", summary + (await blocksHtml(block.blocks))).replace(
        "<details",
        block.open ? "<details open" : "$&",
      );
    }
    case "picture": {
      const { svg, width, height } = await block.draw();
      const bytes = latin1(new TextEncoder().encode(svg));
      const source = `data:image/svg+xml;base64,${btoa(bytes)}`;
      const image = `<img alt="${escape(block.alt)}" width="${width}" height="${height}" src="${source}">`;
      if (width <= PAGE_WIDTH) return element("div", "margin:4px 0", image);
      // A notebook shrinks a picture to fit. Beyond the point where its text could still be read, it scrolls instead.
      return element(
        "div",
        "margin:4px 0;overflow-x:auto",
        element("div", `min-width:${Math.round(0.75 * width)}px`, image),
      );
    }
    case "typeset": {
      const lines = block.lines.map(({ indent, content }) => "\u2003".repeat(indent) + inlineHtml(content));
      return element("div", `${BOOK_FACE};margin:4px 0`, lines.join("<br>\n"));
    }
  }
}

/** JupyterLab's style sheet aligns every cell to the right, and only an inline style overrides it. */
function tableHtml(table: Table): string {
  const { head, rows, keys = 0, form } = table;
  const right = numericColumns(table);
  const lengths = head.map((title, column) =>
    rows.reduce(
      (most, row) => Math.max(most, row.across ? 0 : wordsOf(row.cells[column]).length),
      wordsOf(title).length,
    ),
  );
  // In a table that may be wider than the page, only the long columns should wrap.
  const crowded = lengths.reduce((sum, length) => sum + length, 0) > 90;
  const cellStyle = (column: number, cell: Inline): string => {
    if (form === "matrix") return "text-align:center;padding:3px 7px";
    const whole = crowded && lengths[column] <= 20 && wordsOf(cell).includes(" ");
    return `${right[column] ? "" : "text-align:left;"}${whole ? "white-space:nowrap;" : ""}padding:${form === "listing" ? 1 : 3}px 8px`;
  };
  const cellsHtml = (cells: readonly Inline[], headers: number): string =>
    cells
      .map((cell, column) => element(column < headers ? "th" : "td", cellStyle(column, cell), inlineHtml(cell)))
      .join("");
  const rowHtml = ({ cells, tone, across }: Row): string => {
    const style = tone === "quiet" ? "opacity:0.6" : tone ? `background:${TINTS[tone]}` : "";
    if (!across) return element("tr", style, cellsHtml(cells, keys));
    const wide = element("td", "text-align:left;padding:3px 8px", inlineHtml(cells), ` colspan="${head.length}"`);
    return element("tr", style, wide);
  };
  const headless = head.every((cell) => wordsOf(cell) === "");
  const top = headless ? "" : `<thead><tr>${cellsHtml(head, head.length)}</tr></thead>`;
  return element("table", "margin:2px 0 6px", `${top}<tbody>\n${rows.map(rowHtml).join("\n")}\n</tbody>`);
}

function latin1(bytes: Uint8Array): string {
  const CHUNK = 8192;
  let text = "";
  for (let start = 0; start < bytes.length; start += CHUNK)
    text += String.fromCharCode(...bytes.subarray(start, start + CHUNK));
  return text;
}
