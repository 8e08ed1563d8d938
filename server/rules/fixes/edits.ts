// Changes to a file's text, as plain data.

import type { Span } from "../../syntax/ast.js";

export interface Edit extends Span {
  readonly text: string;
}

export interface Fix {
  /** An instruction, such as "Remove the comment". */
  readonly title: string;
  /** Only fixes that keep the program's behaviour and its comments are applied without asking. */
  readonly isSafe: boolean;
  /** In order, and apart from one another. */
  readonly edits: readonly Edit[];
}

export function insertion(offset: number, text: string): Edit {
  return { start: offset, end: offset, text };
}

export function deletion(start: number, end: number): Edit {
  return { start, end, text: "" };
}

/** The edits must be in order. */
export function applyEdits(text: string, edits: readonly Edit[]): string {
  let result = "";
  let copied = 0;
  for (const edit of edits) {
    result += text.slice(copied, edit.start) + edit.text;
    copied = edit.end;
  }
  return result + text.slice(copied);
}

export function extentOf({ edits }: Fix): Span {
  return { start: edits[0].start, end: edits[edits.length - 1].end };
}

/** As many of the fixes as can be applied together, in order. The others have to wait for the next round. */
export function compatibleFixes(fixes: readonly Fix[]): Fix[] {
  const chosen: Fix[] = [];
  let reached = -1;
  for (const fix of fixes.toSorted((a, b) => extentOf(a).start - extentOf(b).start)) {
    const { start, end } = extentOf(fix);
    if (start <= reached) continue;
    chosen.push(fix);
    reached = end;
  }
  return chosen;
}
