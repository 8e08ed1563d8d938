// Rewriting the import statements that a file has.

import { importedModuleName } from "../../infer/index.js";
import type { SourceFile } from "../../project/model.js";
import { topLevelOf } from "../../project/modules/names.js";
import { groupBy } from "../../project/words.js";
import { deletion, insertion } from "../../rules/fixes/edits.js";
import type { Import, ImportAlias, ImportFrom, Span } from "../../syntax/ast.js";
import { NodeKind } from "../../syntax/ast.js";
import type { ParsedFile } from "../../syntax/parsed.js";
import { keptApart } from "../../syntax/substitution.js";
import { isExpression } from "../../syntax/visit.js";
import { linesBefore } from "../actions/writing.js";
import { rootSite, type Site, siteAt, walk } from "../cursor/site.js";
import {
  endOfLine,
  hasOwnLines,
  indentationAt,
  isFirstOnLine,
  lineBreakOf,
  occurrencesOf,
  sourceOf,
  spanOf,
  startOfLine,
  startOfNextLine,
} from "../cursor/text.js";
import type { TextEdit } from "../model.js";
import { isImportStatement, sortedEdits } from "./insertion.js";
import { textOfAlias, writtenModule } from "./organize.js";

export function parentOf(module: string): string {
  return module.slice(0, Math.max(module.lastIndexOf("."), 0));
}

export function lastPartOf(module: string): string {
  return module.slice(module.lastIndexOf(".") + 1);
}

/** The package that a file's relative imports start from. */
export function packageOf(file: SourceFile): string {
  return file.isPackage ? file.moduleName() : parentOf(file.moduleName());
}

/** A module's name as seen from a package: with dots, if they are in one top-level package. */
export function relativeName(module: string, home: string): string {
  if (home === "" || topLevelOf(module) !== topLevelOf(home)) return module;
  let [base, dots] = [home, "."];
  while (module !== base && !module.startsWith(`${base}.`)) [base, dots] = [parentOf(base), `${dots}.`];
  return dots + module.slice(base.length + 1);
}

/** The dots and the name after `from`. */
export function moduleSpan(text: string, node: ImportFrom): Span {
  const start = node.level === 0 && node.module !== null ? node.module.start : text.indexOf(".", node.start);
  return { start, end: node.module?.end ?? start + (/^[.\s]*\./.exec(text.slice(start, node.end))?.[0].length ?? 0) };
}

export function importsIn(file: SourceFile): Site<Import | ImportFrom>[] {
  const statements = occurrencesOf(file.text(), "import").flatMap((offset) => {
    const { node, parent } = siteAt(file, offset + 1);
    return parent !== null && isImportStatement(node) ? [parent.child(node)] : [];
  });
  return [...new Map(statements.map((site) => [site.node, site])).values()];
}

/** Takes some of its names, but not all, out of an import. One that has a line to itself takes its comment along. */
export function removalOfAliases(
  parsed: ParsedFile,
  { names, end }: Import | ImportFrom,
  removed: readonly ImportAlias[],
): { edits: TextEdit[]; comments: Map<ImportAlias, string> } {
  const { text } = parsed;
  const comments = new Map<ImportAlias, string>();
  const lastKept = names.findLastIndex((each) => !removed.includes(each));
  const edits = removed.map((alias) => {
    const index = names.indexOf(alias);
    const lineEnd = endOfLine(text, alias.end);
    const rest = /^\s*,?\s*(#.*)?$/.exec(text.slice(alias.end, lineEnd));
    if (
      isFirstOnLine(text, alias.start) &&
      rest !== null &&
      lineEnd < end &&
      !text.slice(0, startOfLine(text, alias.start)).trimEnd().endsWith("\\")
    ) {
      if (rest[1] !== undefined) comments.set(alias, rest[1]);
      return deletion(startOfLine(text, alias.start), startOfNextLine(text, alias.end));
    }
    const before = index > lastKept ? text.slice(names[index - 1].end, alias.start) : "#";
    const isLastOfAll = !/[#\r\n]/.test(before) || before.includes("\\");
    return isLastOfAll
      ? deletion(names[index - 1].end, alias.end)
      : deletion(alias.start, alias.end + (/^[ \t]*,?[ \t]*/.exec(text.slice(alias.end, lineEnd))?.[0].length ?? 0));
  });
  return { edits, comments };
}

/** Puts simple statements before or after one, on lines of their own if it has its own. */
export function beside(text: string, node: Span, statements: readonly string[], isAfter = false): TextEdit {
  if (!hasOwnLines(text, node)) {
    const joined = statements.map((each) => each.replace(/ +#.*/, "")).join("; ");
    return isAfter ? insertion(node.end, `; ${joined}`) : insertion(node.start, `${joined}; `);
  }
  const margin = lineBreakOf(text) + indentationAt(text, node.start);
  return isAfter
    ? insertion(endOfLine(text, node.end), margin + statements.join(margin))
    : linesBefore(text, node, statements);
}

/** Makes some names of a `from` import come from elsewhere. `from` is as it is to be written, and empty for a plain `import`. */
export function redirected(
  { node, file }: Site<ImportFrom>,
  targets: ReadonlyMap<ImportAlias, { readonly from: string; readonly text: string }>,
): TextEdit[] {
  const parsed = file.parsed();
  const { text } = parsed;
  const targetOf = (alias: ImportAlias) =>
    targets.get(alias) ?? { from: writtenModule(node), text: textOfAlias(alias) };
  const groups = groupBy(node.names, (alias) => targetOf(alias).from);
  const kept = groups.has(writtenModule(node))
    ? writtenModule(node)
    : [...groups.keys()].findLast((each) => each !== "");
  const leaving = node.names.filter((alias) => targetOf(alias).from !== kept);
  const { edits, comments } =
    kept === undefined
      ? { edits: [], comments: new Map<ImportAlias, string>() }
      : removalOfAliases(parsed, node, leaving);
  const statements = [...groups].flatMap(([from, aliases]) => {
    const remarks = aliases.flatMap((each) => comments.get(each) ?? []).map((each) => `  ${each}`);
    return from === kept
      ? []
      : [
          `${from === "" ? "" : `from ${from} `}import ${aliases.map((each) => targetOf(each).text).join(", ")}${remarks.join("")}`,
        ];
  });
  if (kept === undefined) {
    const inner = (sourceOf(text, node).match(/#.*/g) ?? []).map((each) => `  ${each}`);
    return [{ ...spanOf(node), text: statements[0] + (hasOwnLines(text, node) ? inner.join("") : "") }];
  }
  if (statements.length > 0) edits.push(beside(text, node, statements));
  if (kept !== writtenModule(node))
    edits.push({ ...moduleSpan(text, node), text: keptApart(text, moduleSpan(text, node), kept) });
  for (const alias of groups.get(kept) ?? [])
    if (targetOf(alias).text !== textOfAlias(alias)) edits.push({ ...spanOf(alias), text: targetOf(alias).text });
  return sortedEdits(edits);
}

/** The `from` imports that a selection touches, written the other way. */
export function convertedImports(file: SourceFile, selection: Span, toRelative: boolean): TextEdit[] {
  const edits: TextEdit[] = [];
  const visit = ({ node }: Site) => {
    if (node.kind !== NodeKind.ImportFrom || node.level > 0 === toRelative) return !isExpression(node);
    const name = importedModuleName(file, node);
    const written = typeof name !== "string" ? null : toRelative ? relativeName(name, packageOf(file)) : name;
    const span = moduleSpan(file.text(), node);
    if (written !== null && written !== writtenModule(node))
      edits.push({ ...span, text: keptApart(file.text(), span, written) });
    return false;
  };
  // A file that is run as a script has no package.
  const mayBeScript = /__name__ == ["']__main__/.test(file.text()) && !/^\s*from \./m.test(file.text());
  if (!(toRelative && (mayBeScript || !isInRegularPackage(file)))) walk(rootSite(file), visit, selection);
  return edits;
}

function isInRegularPackage(file: SourceFile): boolean {
  const parts = packageOf(file).split(".");
  return (
    parts[0] !== "" &&
    parts.every((_, index) => file.program.resolveModule(parts.slice(0, index + 1).join("."), file)?.file)
  );
}
