// Writing a definition, with the imports that it needs, into the module that it moves to.

import { dirname, resolve } from "node:path";
import { MISSING } from "../../project/files/disk.js";
import { isLibrary } from "../../project/files/source-file.js";
import type { SourceFile } from "../../project/model.js";
import { groupBy } from "../../project/words.js";
import { insertion } from "../../rules/fixes/edits.js";
import { definitionBefore } from "../actions/writing.js";
import { variableUses } from "../behaviour/uses.js";
import { rootSite, type Site } from "../cursor/site.js";
import { indentUnitOf, lineBreakOf, sourceOf } from "../cursor/text.js";
import { isEvaluatedLate } from "../imports/annotations.js";
import type { ImportRequest } from "../imports/insertion.js";
import { ImportBlock, importLines, isImportStatement, lineFor } from "../imports/insertion.js";
import { compareText } from "../imports/sorting.js";
import { parentOf } from "../imports/statements.js";
import type { Refusal, TextEdit } from "../model.js";
import { Need, needAt } from "./needs.js";
import { importRootOf, nameFrom } from "./relocation.js";

export interface Destination {
  /** It has no text if it is yet to be created. */
  readonly file: SourceFile;
  readonly name: string;
  readonly isNew: boolean;
  /** The package that its relative imports start from. */
  readonly home: string;
}

export function destinationAt(source: SourceFile, to: string): Destination | Refusal {
  const path = resolve(dirname(source.path), to);
  const file = source.program.file(path);
  const isNew = file.readProblem() === MISSING;
  const name = isNew ? nameFrom(importRootOf(source, source.moduleName()), path) : (file.module()?.name ?? null);
  if (!path.endsWith(".py") || name === null) return { refusal: `\`${to}\` is not a module that can be imported` };
  if (file === source) return { refusal: `It is already in \`${name}\`` };
  if (isLibrary(file.origin)) return { refusal: `\`${name}\` belongs to a library` };
  if (isNew && source.program.resolveModule(name, source) !== null)
    return { refusal: `There is already a module named \`${name}\`` };
  if (!isNew && (file.readProblem() !== null || file.parsed().errors.length > 0))
    return { refusal: `\`${name}\` cannot be read, or has a syntax error` };
  return { file, name, isNew, home: file.isPackage ? name : parentOf(name) };
}

export function textOfNewModule(source: SourceFile, imports: readonly ImportRequest[], definition: string): string {
  const text = source.text();
  const lineBreak = lineBreakOf(text);
  const guarded = importLines(imports.filter(({ isForCheckers }) => isForCheckers)).map((each) => each.text);
  const lines = importLines([
    ...(hasLateAnnotations(source) ? [{ module: "__future__", name: "annotations" }] : []),
    ...(guarded.length > 0 ? [{ module: "typing", name: "TYPE_CHECKING" }] : []),
    ...imports.filter(({ isForCheckers }) => !isForCheckers),
  ]).map((each) => ({ ...each, ...lineFor(source, each.isFrom, each.module) }));
  const groups = groupBy(
    lines.sort((a, b) => compareText(a.order, b.order)),
    ({ group }) => group,
  );
  const blocks = [...groups.values()].map((each) => each.map((line) => line.text).join(lineBreak));
  if (guarded.length > 0) blocks.push(["if TYPE_CHECKING:", ...guarded].join(lineBreak + indentUnitOf(text)));
  return (blocks.length === 0 ? "" : blocks.join(lineBreak.repeat(2)) + lineBreak.repeat(3)) + definition + lineBreak;
}

function hasLateAnnotations(file: SourceFile): boolean {
  return file.program.pythonVersion < 14 && isEvaluatedLate(file);
}

/** The definition goes last, or before the first statement that needs it as the module loads. */
export function placeIn(file: SourceFile, name: string): Site | null {
  const root = rootSite(file);
  const needsIt = (statement: Site) =>
    sourceOf(file.text(), statement.node).startsWith("if __name__") ||
    (!isImportStatement(statement.node) &&
      variableUses([statement]).some((use) => use.name === name && use.reads && needAt(use.site) === Need.AtLoad));
  return (
    file
      .parsed()
      .module.statements.map((each) => root.child(each))
      .find(needsIt) ?? null
  );
}

export function editsOfDestination(
  file: SourceFile,
  before: Site | null,
  imports: readonly ImportRequest[],
  definition: string,
): TextEdit[] {
  const text = file.text();
  const lineBreak = lineBreakOf(text);
  const source = definition.replace(/\r\n|\r|\n/g, lineBreak);
  const importEdits = new ImportBlock(file, before?.node.start ?? text.length).edits(imports);
  if (before !== null) return [...importEdits, definitionBefore(before, source)];
  const blank = text.slice(text.trimEnd().length).split(lineBreak).length - 1;
  const gap = text.trim() === "" && imports.length === 0 ? 0 : Math.max(0, 3 - blank - Number(text.trim() === ""));
  return [...importEdits, insertion(text.length, lineBreak.repeat(gap) + source + lineBreak)];
}
