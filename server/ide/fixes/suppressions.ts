// Adding and removing the comments that suppress a diagnostic.

import type { SourceFile } from "../../project/model.js";
import { type IgnoreComment, ignoreComments } from "../../rules/suppressions/comments.js";
import { NodeKind, type Span } from "../../syntax/ast.js";
import type { ParsedFile } from "../../syntax/parsed.js";
import { TokenKind, tokenize } from "../../syntax/tokens.js";
import { nodePath } from "../../syntax/visit.js";
import { commentAt, covers, endOfLine, isFirstOnLine, startOfLine, startOfNextLine } from "../cursor/text.js";
import type { CodeAction, Problem } from "../model.js";
import { fix } from "./fix.js";

/** The end of the first line from an offset on after which a comment can stand. */
function commentPosition(file: SourceFile, offset: number): number {
  const parsed = file.parsed();
  const end = endOfLine(parsed.text, offset);
  if (end === parsed.text.length || commentAt(parsed, end - 1) !== null) return end;
  const string = nodePath(parsed.module, end).find(
    ({ kind, start, end: stop }) => kind >= NodeKind.Str && kind <= NodeKind.TString && start < end && end < stop,
  );
  const tokens = string === undefined ? [] : tokenize(parsed.text, string.start, end);
  const isInString = tokens.some(
    (token) =>
      token.start <= end &&
      end < token.end &&
      (token.kind === TokenKind.String || token.kind === TokenKind.FStringText),
  );
  return isInString || parsed.text[end - 1] === "\\" ? commentPosition(file, startOfNextLine(parsed.text, end)) : end;
}

export function suppression(file: SourceFile, problem: Problem): CodeAction {
  const parsed = file.parsed();
  const end = commentPosition(file, problem.start);
  const existing = ignoreComments(parsed).find(
    (each) => !each.isShared && each.codes !== null && endOfLine(parsed.text, each.start) === end,
  );
  const last = existing?.codes?.at(-1);
  const edit =
    last === undefined
      ? {
          start: startOfLine(parsed.text, end) + parsed.text.slice(startOfLine(parsed.text, end), end).trimEnd().length,
          end,
          text: `  # tyto: ignore[${problem.code}]`,
        }
      : { start: last.end, end: last.end, text: `, ${problem.code}` };
  return fix(`Ignore \`${problem.code}\` on this line`, [edit], problem);
}

function removalOf({ text }: ParsedFile, comment: IgnoreComment, problem: Problem): Span {
  const codes = comment.codes ?? [];
  const index = codes.length > 1 ? codes.findIndex(({ start }) => start === problem.start) : -1;
  if (index === 0) return { start: codes[0].start, end: codes[1].start };
  if (index > 0) return { start: codes[index - 1].end, end: codes[index].end };
  const lineEnd = endOfLine(text, comment.end);
  const next = text.slice(comment.end, lineEnd).indexOf("#");
  if (next >= 0) return { start: comment.start, end: comment.end + next };
  const lineStart = startOfLine(text, comment.start);
  if (isFirstOnLine(text, comment.start)) return { start: lineStart, end: startOfNextLine(text, lineEnd) };
  return { start: lineStart + text.slice(lineStart, comment.start).trimEnd().length, end: lineEnd };
}

export function unusedSuppressionFixes(file: SourceFile, problem: Problem): CodeAction[] {
  const parsed = file.parsed();
  const comment = ignoreComments(parsed).find((each) => covers(each, problem));
  return comment === undefined
    ? []
    : [fix("Remove the unused suppression", [{ ...removalOf(parsed, comment, problem), text: "" }], problem, true)];
}
