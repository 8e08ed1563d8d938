// The text that an ignore comment covers.

import { type Node, NodeKind, type Span, StringFlags } from "../../syntax/ast.js";
import { LineIndex } from "../../syntax/line-index.js";
import type { ParsedFile } from "../../syntax/parsed.js";
import { nodePath } from "../../syntax/visit.js";
import type { IgnoreComment } from "./comments.js";

export class Reach {
  readonly lines: LineIndex;
  private readonly commentEnds = new Map<number, number>();
  private readonly commentStarts = new Map<number, number>();

  constructor(private readonly parsed: ParsedFile) {
    this.lines = new LineIndex(parsed.text);
    for (let index = 0; index < parsed.comments.length; index += 2) {
      this.commentEnds.set(parsed.comments[index], parsed.comments[index + 1]);
      this.commentStarts.set(parsed.comments[index + 1], parsed.comments[index]);
    }
  }

  of(comment: IgnoreComment): Span {
    const { text } = this.parsed;
    if (this.nextCode(0) > comment.start) return { start: 0, end: text.length };
    const line = this.lines.lineOf(comment.start);
    const isAlone = text.slice(this.lines.startOf(line), comment.commentStart).trim() === "";
    if (!isAlone || comment.isShared) return { start: this.joinedLineStart(line), end: this.lines.endOf(line) };
    return { start: comment.commentStart, end: this.endOfFollowingLine(this.nextCode(comment.commentStart)) };
  }

  /** The first and the last character of the code in a comment's reach; none if that is the whole file, or has no code. */
  codeEnds(comment: IgnoreComment): readonly number[] {
    const { start, end } = this.of(comment);
    const first = this.nextCode(start);
    return first >= end || this.nextCode(0) > comment.start ? [] : [first, this.previousCode(end)];
  }

  /** A comment suppresses a finding if it covers either end of this. */
  targetOf(rule: string, span: Span): Span {
    return rule === "invalid-assignment" ? this.parenthesized(span) : span;
  }

  /** The span with the parentheses that stand directly around it. */
  private parenthesized(span: Span): Span {
    const { text } = this.parsed;
    let { start, end } = span;
    for (;;) {
      const [before, after] = [this.previousCode(start), this.nextCode(end)];
      if (text[before] !== "(" || text[after] !== ")") return { start, end };
      [start, end] = [before, after + 1];
    }
  }

  private nextCode(offset: number): number {
    const { text } = this.parsed;
    let at = offset;
    while (at < text.length && (/\s/.test(text[at]) || this.commentEnds.has(at)))
      at = this.commentEnds.get(at) ?? at + 1;
    return at;
  }

  private previousCode(offset: number): number {
    let at = offset;
    while (at > 0 && (this.commentStarts.has(at) || /\s/.test(this.parsed.text[at - 1])))
      at = this.commentStarts.get(at) ?? at - 1;
    return at - 1;
  }

  /** A line that continues a string, or follows a backslash, could not have had a comment before it. */
  joinedLineStart(line: number): number {
    const start = this.lines.startOf(line);
    if (line === 0) return start;
    const previousEnd = this.lines.endOf(line - 1);
    if (this.parsed.text[previousEnd - 1] === "\\" && !this.commentStarts.has(previousEnd))
      return this.joinedLineStart(line - 1);
    const inner = nodePath(this.parsed.module, previousEnd).findLast(
      (node) => node.start < previousEnd && start < node.end,
    );
    const isInString =
      inner?.kind === NodeKind.Str ||
      inner?.kind === NodeKind.Bytes ||
      inner?.kind === NodeKind.FString ||
      inner?.kind === NodeKind.TString;
    if (
      !isInString ||
      this.commentStarts.has(previousEnd) ||
      (inner.kind === NodeKind.Str && (inner.flags & StringFlags.TripleQuoted) === 0)
    )
      return start;
    const lastField =
      inner.kind === NodeKind.FString
        ? inner.parts.findLast(
            (part) =>
              typeof part !== "string" &&
              this.lines.lineOf(part.start) < this.lines.lineOf(part.end) &&
              part.end <= start,
          )
        : undefined;
    return typeof lastField === "object" ? lastField.end : this.joinedLineStart(this.lines.lineOf(inner.start));
  }

  /** A whole statement, or a compound statement's header; within a statement, one line. */
  private endOfFollowingLine(offset: number): number {
    const endOfLineAt = (at: number) => this.lines.endOf(this.lines.lineOf(at));
    const statement = nodePath(this.parsed.module, offset).findLast(
      (node) => node.start === offset && isLineStarter(node),
    );
    if (statement === undefined) return endOfLineAt(offset);
    if (statement.kind === NodeKind.FunctionDef) return endOfLineAt(statement.body.start);
    const first = firstNestedStatement(statement);
    return endOfLineAt(first === undefined ? statement.end : this.previousCode(first.start));
  }
}

/** A simple statement, or a compound one's header with its decorators. */
export function headOf(statement: Node): Span {
  const first = statement.kind === NodeKind.FunctionDef ? statement.body : firstNestedStatement(statement);
  return { start: statement.start, end: first?.start ?? statement.end };
}

export function isLineStarter(node: Node): boolean {
  const isStatement = node.kind >= NodeKind.ExpressionStatement && node.kind <= NodeKind.Continue;
  return (
    isStatement ||
    node.kind === NodeKind.IfClause ||
    node.kind === NodeKind.ExceptHandler ||
    node.kind === NodeKind.MatchCase ||
    node.kind === NodeKind.Decorator
  );
}

function firstNestedStatement(node: Node): Span | undefined {
  if (node.kind === NodeKind.Match) return node.cases[0];
  return "body" in node && Array.isArray(node.body) ? node.body[0] : undefined;
}
