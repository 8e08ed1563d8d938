// A Lezer tree that follows a text through its edits, reusing what they left alone.
//
// This folder gives folding and selection ranges from a Lezer tree. It runs on the protocol thread, and so infers
// nothing.

import { type Tree, TreeFragment } from "@lezer/common";
import { parser } from "@lezer/python";
import { MAX_NESTING } from "../../limits.js";
import { Scanner } from "../../syntax/scanner/scanner.js";
import { Token } from "../../syntax/scanner/token.js";

function mayNestTooDeep(text: string): boolean {
  let depth = 0;
  for (const [bracket] of text.matchAll(/[()[\]{}]/g)) {
    depth = "([{".includes(bracket) ? depth + 1 : Math.max(0, depth - 1);
    if (depth > MAX_NESTING) return true;
  }
  return false;
}

/** Lezer takes seconds over absurd nesting, on the thread that reads messages. So its text ends where that begins. */
function parsableLength(text: string): number {
  if (!mayNestTooDeep(text)) return text.length;
  const scanner = new Scanner(text, 0, null);
  do scanner.advance();
  while (scanner.token !== Token.EndOfFile && scanner.depth <= MAX_NESTING);
  return scanner.start;
}

export class IncrementalTree {
  private tree: Tree | null = null;
  private fragments: readonly TreeFragment[] = [];

  /** The text from `start` to `end` has been replaced by one of this length. */
  edit(start: number, end: number, length: number): void {
    this.tree = null;
    this.fragments = TreeFragment.applyChanges(this.fragments, [
      { fromA: start, toA: end, fromB: start, toB: start + length },
    ]);
  }

  parse(text: string): Tree {
    if (this.tree === null) {
      this.tree = parser.parse(text, this.fragments, [{ from: 0, to: parsableLength(text) }]);
      this.fragments = TreeFragment.addTree(this.tree);
    }
    return this.tree;
  }
}

/** Lezer's blocks take in the line breaks after them. */
export function trimmedEnd(text: string, start: number, end: number): number {
  let trimmed = end;
  while (trimmed > start && text.charCodeAt(trimmed - 1) <= 32) trimmed--;
  return trimmed;
}
