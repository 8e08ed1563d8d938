// Folding ranges: blocks, brackets, long strings, runs of imports and of comments, and marked regions.

import type { SyntaxNode, Tree } from "@lezer/common";
import type { Span } from "../../syntax/ast.js";
import { LineIndex } from "../../syntax/line-index.js";
import { trimmedEnd } from "./tree.js";

export interface Fold extends Span {
  readonly kind: "comment" | "imports" | "region" | null;
  /** Whether a closing bracket comes right after it. */
  readonly isBracketed: boolean;
}

const CLOSERS = new Map([
  ["(", ")"],
  ["[", "]"],
  ["{", "}"],
]);

class FoldFinder {
  readonly folds: Fold[] = [];
  private readonly lines: LineIndex;
  private readonly regionStarts: number[] = [];
  /** The run of neighbouring lines that is being gathered, for each kind of run. */
  private readonly runs = new Map<"comment" | "imports", { start: number; end: number }>();

  constructor(private readonly text: string) {
    this.lines = new LineIndex(text);
  }

  visit(node: SyntaxNode): void {
    switch (node.name) {
      case "Body":
      case "MatchBody":
        this.block(node);
        break;
      case "String":
      case "FormatString":
        this.add(node.from, node.to, isDocstring(node) ? "comment" : null);
        break;
      case "ImportStatement":
        this.extendRun("imports", node);
        break;
      case "Comment":
        this.comment(node);
        break;
      default:
        if (CLOSERS.has(node.name)) this.brackets(node);
    }
  }

  finish(): Fold[] {
    for (const [kind, { start, end }] of this.runs) this.add(start, end, kind);
    return this.folds.sort((a, b) => a.start - b.start || b.end - a.end);
  }

  private add(start: number, end: number, kind: Fold["kind"], isBracketed = false): void {
    if (this.lines.lineOf(start) < this.lines.lineOf(end)) this.folds.push({ start, end, kind, isBracketed });
  }

  private block(body: SyntaxNode): void {
    const header = this.lines.lineOf(body.parent?.from ?? body.from);
    const depth = this.indentation(header);
    let end = trimmedEnd(this.text, body.from, body.to);
    // Comments before the next statement belong to that one.
    for (
      let line = this.lines.lineOf(end);
      line > header && this.isComment(line) && this.indentation(line) <= depth;
    ) {
      end = trimmedEnd(this.text, body.from, this.lines.startOf(line));
      line = this.lines.lineOf(end);
    }
    this.add(body.from + 1, end, null);
  }

  private brackets(opener: SyntaxNode): void {
    let closer = opener.nextSibling;
    while (closer !== null && closer.name !== CLOSERS.get(opener.name)) closer = closer.nextSibling;
    if (closer !== null) this.add(opener.to, closer.from, null, true);
  }

  private comment(node: SyntaxNode): void {
    const line = this.lines.lineOf(node.from);
    if (!this.isComment(line)) return;
    const marker = /^#\s*(end)?region\b/.exec(this.text.slice(node.from, node.to));
    if (marker === null) this.extendRun("comment", node);
    else if (marker[1] === undefined) this.regionStarts.push(node.from);
    else this.add(this.regionStarts.pop() ?? node.to, node.to, "region");
  }

  private extendRun(kind: "comment" | "imports", { from, to }: SyntaxNode): void {
    const run = this.runs.get(kind);
    if (run !== undefined && this.lines.lineOf(from) <= this.lines.lineOf(run.end) + 1) {
      run.end = to;
      return;
    }
    if (run !== undefined) this.add(run.start, run.end, kind);
    this.runs.set(kind, { start: from, end: to });
  }

  private indentation(line: number): number {
    const start = this.lines.startOf(line);
    let offset = start;
    while (this.text[offset] === " " || this.text[offset] === "\t") offset++;
    return offset - start;
  }

  private isComment(line: number): boolean {
    return this.text[this.lines.startOf(line) + this.indentation(line)] === "#";
  }
}

function isDocstring({ parent }: SyntaxNode): boolean {
  if (parent?.name !== "ExpressionStatement") return false;
  let before = parent.prevSibling;
  while (before?.name === "Comment") before = before.prevSibling;
  return before === null || before.name === ":";
}

export function foldingRanges(tree: Tree, text: string): Fold[] {
  const finder = new FoldFinder(text);
  const cursor = tree.cursor();
  do finder.visit(cursor.node);
  while (cursor.next());
  return finder.finish();
}
