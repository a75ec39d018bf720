/** Several rendered outputs as one. */
import type { Bundle } from "../display/index.js";

function htmlOf(bundle: Bundle): string {
  const escaped = (text: string): string => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;");
  return bundle["text/html"] ?? `<pre>${escaped(bundle["text/plain"])}</pre>`;
}

export function joinBundles(bundles: readonly Bundle[]): Bundle {
  if (bundles.length === 1) return bundles[0];
  const text = bundles.map((bundle) => bundle["text/plain"]).join("\n");
  if (bundles.every((bundle) => bundle["text/html"] === undefined)) return { "text/plain": text };
  return { "text/plain": text, "text/html": bundles.map(htmlOf).join("\n") };
}
