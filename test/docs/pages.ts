/** The manual's pages, as text. */
import { existsSync, readFileSync, readdirSync } from "node:fs";
import { fileURLToPath } from "node:url";

export const pathOf = (name) => fileURLToPath(new URL(`../../${name}`, import.meta.url));

export const textOf = (name) => readFileSync(pathOf(name), "utf8").replaceAll("\r\n", "\n");

export const PAGES = [
  "README.md",
  "notebooks/README.md",
  ...readdirSync(pathOf("docs")).map((name) => `docs/${name}`),
].filter((name) => name.endsWith(".md") && existsSync(pathOf(name)));

/** The body rows of a page's tables, as lists of cells. */
export function rowsOf(page) {
  const lines = textOf(page).split("\n");
  return lines
    .filter(
      (line, index) => line.startsWith("|") && !line.startsWith("| ---") && !lines[index + 1]?.startsWith("| ---"),
    )
    .map((line) =>
      line
        .split(/(?<!\\)\|/)
        .slice(1, -1)
        .map((cell) => cell.trim()),
    );
}
