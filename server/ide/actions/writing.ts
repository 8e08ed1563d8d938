// Pieces of text that refactorings write: new names, moved lines, and values in the place of others.

import { applyEdits } from "../../rules/fixes/edits.js";
import type { Expression, Span } from "../../syntax/ast.js";
import { NodeKind } from "../../syntax/ast.js";
import type { ParsedFile } from "../../syntax/parsed.js";
import { keptApart, standalone, substituted } from "../../syntax/substitution.js";
import { TokenKind, tokenize } from "../../syntax/tokens.js";
import type { Site } from "../cursor/site.js";
import {
  commentAt,
  covers,
  endOfLine,
  indentationAt,
  isFirstOnLine,
  lineBreakOf,
  occurrencesOf,
  sourceOf,
  spanOf,
  startOfLine,
  startOfNextLine,
} from "../cursor/text.js";
import { FILE_COMMENT, sortedEdits } from "../imports/insertion.js";
import type { TextEdit } from "../model.js";
import { blockOf, isReadAsText } from "./selection.js";

/** Gives names that occur nowhere in a text, and none twice. */
export class FreshNames {
  private readonly given = new Set<string>();

  constructor(private readonly text: string) {}

  take(stem: string, isTaken: (name: string) => boolean = () => false): string {
    let name = stem;
    for (let number = 2; this.given.has(name) || isTaken(name) || occurrencesOf(this.text, name).length > 0; number++)
      name = `${stem}_${number}`;
    this.given.add(name);
    return name;
  }
}

/** Lines inside a string keep their indentation, which is part of the value. The first line has none of its own. */
export function reindented(source: string, oldMargin: string, margin: string): string {
  const strings = tokenize(source).filter(({ kind }) => kind === TokenKind.String || kind === TokenKind.FStringText);
  return source.replace(/(\r\n|\r|\n)([ \t]*)(?=[^\r\n])/g, (whole, lineBreak: string, blank: string, at: number) =>
    strings.some(({ start, end }) => start <= at && at < end)
      ? whole
      : lineBreak + margin + blank.slice(oldMargin.length),
  );
}

/** A span's text after some edits inside it. */
export function editedSource(text: string, span: Span, edits: readonly TextEdit[]): string {
  const inside = sortedEdits(edits.filter((each) => covers(span, each)));
  return applyEdits(
    sourceOf(text, span),
    inside.map((each) => ({ start: each.start - span.start, end: each.end - span.start, text: each.text })),
  );
}

export function standaloneText({ node, file }: Site<Expression>): string {
  return standalone(node, sourceOf(file.text(), node));
}

/** Puts a name or a call in the place of an expression. */
export function replacedByAtom({ node, parent, file }: Site, atom: string): TextEdit {
  const isSoleArgument =
    node.kind === NodeKind.Generator && parent?.node.kind === NodeKind.Call && parent.node.end === node.end;
  return { ...spanOf(node), text: isSoleArgument ? `(${atom})` : keptApart(file.text(), node, atom) };
}

/** Puts any expression there. Null where an f-string cannot hold it, or the compiler would warn. */
export function replacedByValue(site: Site, value: Expression, source: string): TextEdit | null {
  const { node, parent, file } = site;
  const outer = parent?.node;
  const isInFString = site.closest((each) => each.node.kind === NodeKind.Interpolation) !== null;
  if (outer === undefined || isReadAsText(site) || (isInFString && /["'\\#\r\n]/.test(source))) return null;
  const isLiteral = (value.kind >= NodeKind.Str && value.kind <= NodeKind.Complex) || value.kind === NodeKind.Tuple;
  if (isLiteral && outer.kind === NodeKind.Compare && outer.operators.some((each) => each.startsWith("is")))
    return null;
  return { ...spanOf(node), text: substituted(file.text(), node, outer, value, source) };
}

/** Inserts lines before a statement, at its indentation. */
export function linesBefore(text: string, { start }: Span, lines: readonly string[]): TextEdit {
  const separator = lineBreakOf(text) + indentationAt(text, start);
  return { start, end: start, text: lines.map((line) => line + separator).join("") };
}

/** Where the comments that stand directly above a statement start, or else the statement. */
export function startWithComments(parsed: ParsedFile, { start }: Span): number {
  const { text } = parsed;
  let first = start;
  for (;;) {
    const above = endOfLine(text, Math.max(0, startOfLine(text, first) - 2));
    const comment = above < first ? commentAt(parsed, above - 1) : null;
    const isOwn =
      comment !== null &&
      isFirstOnLine(text, comment.start) &&
      startOfNextLine(text, above) === startOfLine(text, first);
    if (
      !isOwn ||
      FILE_COMMENT.test(sourceOf(text, comment)) ||
      indentationAt(text, comment.start) !== indentationAt(text, start)
    )
      return first;
    first = comment.start;
  }
}

/** Removes a statement that has its own lines. A comment after it stays, and so does a block that it is alone in. */
export function removalOfStatement(statement: Site): TextEdit {
  const { node, file, parent } = statement;
  const parsed = file.parsed();
  if (blockOf(statement).length === 1 && parent?.node.kind !== NodeKind.Module)
    return { ...spanOf(node), text: "pass" };
  const comment = commentAt(parsed, endOfLine(parsed.text, node.end) - 1);
  if (comment !== null && comment.start >= node.end) return { start: node.start, end: comment.start, text: "" };
  return { start: startOfLine(parsed.text, node.start), end: startOfNextLine(parsed.text, node.end), text: "" };
}

/** The assignments that compute some values ahead of their statement, and the edits that use them there. */
export function computedAhead(
  values: readonly Site<Expression>[],
  names: FreshNames,
): { lines: string[]; edits: TextEdit[] } {
  const named = values.map((value) => ({ value, name: names.take("earlier") }));
  return {
    lines: named.map(({ value, name }) => `${name} = ${standaloneText(value)}`),
    edits: named.map(({ value, name }) => replacedByAtom(value, name)),
  };
}

/** Inserts a definition before a statement, and before the other definitions of its name and their comments. */
export function definitionBefore(statement: Site, source: string): TextEdit {
  const parsed = statement.file.parsed();
  const start = startWithComments(parsed, namesakesOf(statement)[0].node);
  const margin = indentationAt(parsed.text, start);
  return { start, end: start, text: source + lineBreakOf(parsed.text).repeat(margin === "" ? 3 : 2) + margin };
}

/** Inserts a definition after a statement, and after the other definitions of its name. */
export function definitionAfter(statement: Site, source: string): TextEdit {
  const text = statement.file.text();
  const end = endOfLine(text, (namesakesOf(statement).at(-1) ?? statement).node.end);
  const margin = indentationAt(text, statement.node.start);
  return { start: end, end, text: lineBreakOf(text).repeat(margin === "" ? 3 : 2) + margin + source };
}

/** Overloads and a property's accessors belong together. */
export function namesakesOf(statement: Site): Site[] {
  const { node } = statement;
  if (node.kind !== NodeKind.FunctionDef) return [statement];
  return blockOf(statement).filter(
    (each) => each.node.kind === NodeKind.FunctionDef && each.node.name.name === node.name.name,
  );
}

/** Removes definitions that follow one another, with their comments and the blank lines after them. */
export function removalOfDefinition(statements: readonly Site[]): TextEdit {
  const [first] = statements;
  const parsed = first.file.parsed();
  const { text } = parsed;
  const start = startWithComments(parsed, first.node);
  const end = endOfLine(text, statements[statements.length - 1].node.end);
  const block = blockOf(first);
  if (block.length === statements.length && first.parent?.node.kind !== NodeKind.Module)
    return { start, end, text: "pass" };
  const rest = text.slice(end).search(/\S/);
  const isLast = rest < 0 || ((block.at(-1)?.node.end ?? 0) <= end && first.parent?.node.kind !== NodeKind.Module);
  return isLast
    ? { start: text.slice(0, start).trimEnd().length, end, text: "" }
    : { start, end: end + rest, text: "" };
}
