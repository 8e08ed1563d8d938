// Sorting and merging a module's imports.

import type { SourceFile } from "../../project/model.js";
import { topLevelOf } from "../../project/modules/names.js";
import { type Import, type ImportAlias, type ImportFrom, NodeKind } from "../../syntax/ast.js";
import { cellAt } from "../../syntax/notebook.js";
import { endOfLine, hasOwnLines, indentUnitOf, lineBreakOf, occurrencesOf, touches } from "../cursor/text.js";
import type { TextEdit } from "../model.js";
import { isImportStatement } from "./insertion.js";
import { actsAtLoad, filesLoadedBy, importsAtLoad, loadedWith } from "./loading.js";
import { compareText, Group, groupOf, moduleOrder, nameOrder, SortingDirectives } from "./sorting.js";

const LINE_LENGTH = 88;

interface Line {
  readonly group: Group;
  readonly isFrom: boolean;
  readonly module: string;
  readonly names: Set<string>;
  /** A statement with comments is moved as it is. */
  readonly verbatim: string | null;
}

export function textOfAlias({ name, asName }: ImportAlias): string {
  return asName === null ? name.name : `${name.name} as ${asName.name}`;
}

export function writtenModule({ level, module }: ImportFrom): string {
  return ".".repeat(level) + (module?.name ?? "");
}

function linesOf(file: SourceFile, node: Import | ImportFrom, source: string): Line[] {
  const verbatim = source.includes("#") ? source : null;
  if (node.kind === NodeKind.ImportFrom) {
    const module = writtenModule(node);
    return [
      { group: groupOf(file, module), isFrom: true, module, names: new Set(node.names.map(textOfAlias)), verbatim },
    ];
  }
  return node.names.slice(0, verbatim === null ? undefined : 1).map((alias) => ({
    group: groupOf(file, alias.name.name),
    isFrom: false,
    module: textOfAlias(alias),
    names: new Set<string>(),
    verbatim,
  }));
}

function render({ isFrom, module, names, verbatim }: Line, text: string): string {
  if (verbatim !== null || !isFrom) return verbatim ?? `import ${module}`;
  const sorted = [...names].sort((a, b) => compareText(nameOrder(a), nameOrder(b)));
  const flat = `from ${module} import ${sorted.join(", ")}`;
  if (flat.length <= LINE_LENGTH) return flat;
  return [`from ${module} import (`, ...sorted.map((name) => `${indentUnitOf(text)}${name},`), ")"].join(
    lineBreakOf(text),
  );
}

function organizeRun(file: SourceFile, run: readonly (Import | ImportFrom)[]): TextEdit[] {
  const text = file.text();
  const lines: Line[] = [];
  let end = run[0].start;
  for (const node of run) {
    const start = end;
    end = endOfLine(text, node.end);
    for (const line of linesOf(file, node, text.slice(start, end).trim())) {
      const same = lines.find(
        (each) => each.module === line.module && each.isFrom === line.isFrom && each.verbatim === null,
      );
      if (same === undefined || line.verbatim !== null) lines.push(line);
      else for (const name of line.names) same.names.add(name);
    }
  }
  lines.sort((a, b) => compareText(moduleOrder(a.group, a.isFrom, a.module), moduleOrder(b.group, b.isFrom, b.module)));
  const organized = lines
    .flatMap((line, index) => [...(index > 0 && lines[index - 1].group !== line.group ? [""] : []), render(line, text)])
    .join(lineBreakOf(text));
  return organized === text.slice(run[0].start, end) ? [] : [{ start: run[0].start, end, text: organized }];
}

/** What each name that a statement binds stands for. */
function bindingsOf(node: Import | ImportFrom): [name: string, meaning: string][] {
  return node.names.map(({ name, asName }) => {
    if (node.kind === NodeKind.ImportFrom) return [(asName ?? name).name, `${writtenModule(node)}:${name.name}`];
    return asName === null ? [topLevelOf(name.name), topLevelOf(name.name)] : [asName.name, name.name];
  });
}

/** Whether it matters when an import runs: it is there for what the module does, or it is part of a cycle. */
function dependsOnOrder(file: SourceFile, node: Import | ImportFrom): boolean {
  const own = filesLoadedBy(node, file);
  if (own.some(actsAtLoad)) return true;
  const loaded = loadedWith(own.flatMap(importsAtLoad));
  if (own.length > 0) return loaded.has(file) || own.some((each) => loaded.has(each) && !each.isPackage);
  const isOnlyRun = ({ name, asName }: ImportAlias) =>
    groupOf(file, name.name) === Group.Installed &&
    occurrencesOf(file.text(), asName?.name ?? topLevelOf(name.name)).length === 1;
  return node.kind === NodeKind.Import && node.names.some(isOnlyRun);
}

/** The imports are followed only where sorting would move something. */
function organizeSafely(file: SourceFile, run: readonly (Import | ImportFrom)[]): TextEdit[] {
  const edits = run.length === 0 ? [] : organizeRun(file, run);
  const fixed = edits.length === 0 || run.length === 1 ? -1 : run.findIndex((node) => dependsOnOrder(file, node));
  if (fixed < 0) return edits;
  return [run.slice(0, fixed), [run[fixed]], run.slice(fixed + 1)].flatMap((each) => organizeSafely(file, each));
}

/** Nothing moves across other code, a star import, a cell's border, or an import that binds the same name anew. */
export function organizeImports(file: SourceFile): TextEdit[] {
  const { text, module, errors } = file.parsed();
  const notebook = file.notebook();
  const directives = new SortingDirectives(file.parsed());
  const runs: (Import | ImportFrom)[][] = [[]];
  const bound = new Map<string, string>();
  for (const node of module.statements) {
    const isMovable =
      isImportStatement(node) &&
      !node.isLazy &&
      !directives.pins(node) &&
      node.names[0]?.name.name !== "*" &&
      hasOwnLines(text, node) &&
      !errors.some((error) => touches(error, node));
    const bindings = isMovable ? bindingsOf(node) : [];
    const previous = runs[runs.length - 1].at(-1);
    const isInNewCell =
      notebook !== null && previous !== undefined && cellAt(notebook, previous.start) !== cellAt(notebook, node.start);
    const isDivided = previous !== undefined && directives.divides(previous.end, node.start);
    if (
      !isMovable ||
      isInNewCell ||
      isDivided ||
      bindings.some(([name, meaning]) => (bound.get(name) ?? meaning) !== meaning)
    ) {
      runs.push([]);
      bound.clear();
    }
    if (isMovable) runs[runs.length - 1].push(node);
    for (const [name, meaning] of bindings) bound.set(name, meaning);
  }
  return runs.flatMap((run) => organizeSafely(file, run));
}
