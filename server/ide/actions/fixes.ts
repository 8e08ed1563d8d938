// Quick fixes for diagnostics.

import { MAX_IMPORT_FIXES } from "../../limits.js";
import { Origin, type SourceFile } from "../../project/model.js";
import { isRule } from "../../rules/registry/rules.js";
import { type IgnoreComment, ignoreComments } from "../../rules/suppressions/comments.js";
import { NodeKind, type Span } from "../../syntax/ast.js";
import type { ParsedFile } from "../../syntax/parsed.js";
import { TokenKind, tokenize } from "../../syntax/tokens.js";
import { nodePath } from "../../syntax/visit.js";
import { siteAt } from "../cursor/site.js";
import { commentAt, covers, endOfLine, isFirstOnLine, startOfLine, startOfNextLine } from "../cursor/text.js";
import { publicNames } from "../imports/exports.js";
import { ImportBlock, importedModulesIn } from "../imports/insertion.js";
import { buildSymbolIndex, findImportable, type Importable, moduleDistance } from "../imports/symbol-index.js";
import type { CodeAction, Problem, TextEdit, Workspace } from "../model.js";
import { definitionFromUse, parameterFromUse } from "./create.js";

function fix(title: string, edits: readonly TextEdit[], fixes: Problem, isPreferred = false): CodeAction {
  return { title, kind: "quickfix", edits, fixes, isPreferred };
}

function importFixes(workspace: Workspace, file: SourceFile, problem: Problem): CodeAction[] {
  const { node, scope } = siteAt(file, problem.end);
  if (node.kind !== NodeKind.Name) return [];
  const { name } = node;
  const block = new ImportBlock(file, node.start);
  buildSymbolIndex(file.program, workspace);
  const rank = ({ origin, module, isDeprecated }: Importable) =>
    (isDeprecated ? 10_000 : 0) +
    (module === null ? 0 : moduleDistance(module) * 10 + Number(module === "typing_extensions")) +
    (origin === Origin.FirstParty ? -1000 : origin === Origin.StandardLibrary ? 0 : 2);
  const imports = findImportable(workspace, file, name, (each) => each === name)
    .sort((a, b) => rank(a) - rank(b))
    .slice(0, MAX_IMPORT_FIXES)
    .map(({ module }, index) =>
      fix(
        `Add \`${module === null ? "" : `from ${module} `}import ${name}\``,
        block.edits([{ module, name }]),
        problem,
        index === 0,
      ),
    );
  const qualified = [...importedModulesIn(scope)].flatMap(([module, { spelling }]) => {
    const source = file.program.resolveModule(module, file)?.file;
    if (!source || !publicNames(source).has(name)) return [];
    return [
      fix(`Write \`${spelling}.${name}\``, [{ start: node.start, end: node.start, text: `${spelling}.` }], problem),
    ];
  });
  return [...imports, ...qualified];
}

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

function suppression(file: SourceFile, problem: Problem): CodeAction {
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

function unusedSuppressionFixes(file: SourceFile, problem: Problem): CodeAction[] {
  const parsed = file.parsed();
  const comment = ignoreComments(parsed).find((each) => covers(each, problem));
  return comment === undefined
    ? []
    : [fix("Remove the unused suppression", [{ ...removalOf(parsed, comment, problem), text: "" }], problem, true)];
}

function creationFixes(file: SourceFile, problem: Problem): CodeAction[] {
  const { code } = problem;
  const isUndefined = code === "unresolved-reference";
  const made = isUndefined || code === "missing-attribute" ? definitionFromUse(file, problem.end) : null;
  const wanted = isUndefined || code === "unknown-argument" ? parameterFromUse(file, problem.start) : null;
  const fixes: CodeAction[] = [];
  if (made?.file === file) fixes.push(fix(made.title, made.edits, problem));
  else if (made !== null) fixes.push({ ...fix(made.title, [], problem), request: { kind: "createDefinition" } });
  if (wanted === null) return fixes;
  const title = `Add the parameter \`${wanted.name}\` to \`${wanted.fn.detail.name}\``;
  return [...fixes, { ...fix(title, [], problem), request: { kind: "createParameter" } }];
}

export function quickFixes(workspace: Workspace, file: SourceFile, problem: Problem): CodeAction[] {
  const { code } = problem;
  if (code === "unused-ignore-comment" || code === "unused-type-ignore-comment")
    return unusedSuppressionFixes(file, problem);
  const imports =
    code === "unresolved-reference" || code === "undefined-reveal" ? importFixes(workspace, file, problem) : [];
  return [...imports, ...creationFixes(file, problem), ...(isRule(code) ? [suppression(file, problem)] : [])];
}
