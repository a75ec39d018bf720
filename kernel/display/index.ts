/** Outputs as MIME bundles. */
import { type Problem, counted } from "../../grammar/problem.js";
import type { Output, Progress } from "../session/outputs.js";

export type Bundle = { "text/plain": string; "text/html"?: string; [mime: string]: string | undefined };

export async function render(output: Output): Promise<Bundle> {
  return { "text/plain": await plainText(output) };
}

export async function plainText(output: Output): Promise<string> {
  return output.kind === "value" ? output.text : JSON.stringify(output);
}

export function renderProgress({ activity, done, unit }: Progress): Bundle {
  return { "text/plain": `${activity}: ${counted(done, unit)}` };
}

export function problemLines({ message, excerpt, details = [], hint }: Problem): string[] {
  const place = excerpt ? ` at ${excerpt.line}:${excerpt.column}` : "";
  return [message + place, ...details, ...(hint ? [hint] : [])];
}
