// A Lezer tree that follows a text through its edits, reusing what they left alone.

import { type Tree, TreeFragment } from "@lezer/common";
import { parser } from "@lezer/python";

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
      this.tree = parser.parse(text, this.fragments);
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
