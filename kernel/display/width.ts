/** How many columns text takes in a terminal or a monospaced font. */
import stringWidth from "string-width";

export function widthOf(text: string): number {
  // Most text has only narrow characters, and segmenting it is slow.
  return /^[ -~·…→↓✓]*$/.test(text) ? text.length : stringWidth(text);
}
