// Finds PEP 723 metadata: the comment block from `# /// script` to `# ///`.

import type { Extent } from "./toml-spans.js";

const OPENER = "# /// script";
const BLOCK = /^# \/\/\/ script(?:\r\n?|\n)(?:#(?: .*)?(?:\r\n?|\n))*# \/\/\/$/m;

export function findScriptBlock(text: string): Extent | null {
  const match = text.includes(OPENER) ? BLOCK.exec(text) : null;
  return match === null ? null : { start: match.index, end: match.index + match[0].length };
}

/** The block's TOML with all else blanked, so that its offsets are those of the script. */
export function scriptToml(text: string, block: Extent): string {
  const start = block.start + OPENER.length;
  const content = text.slice(start, block.end - "# ///".length).replace(/^#/gm, " ");
  return " ".repeat(start) + content.replace(/\r(?!\n)/g, "\n");
}
