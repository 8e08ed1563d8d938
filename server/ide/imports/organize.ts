// Sorting and merging a module's imports.

import { Origin, type SourceFile } from "../../project/model.js";
import { topLevelOf } from "../../project/modules/names.js";
import { type Import, type ImportAlias, type ImportFrom, NodeKind } from "../../syntax/ast.js";
import { cellAt } from "../../syntax/notebook.js";
import { endOfLine, hasOwnLines, indentUnitOf, lineBreakOf, touches } from "../cursor/text.js";
import type { TextEdit } from "../model.js";
import { isImportStatement } from "./insertion.js";

const LINE_LENGTH = 88;

enum Group {
  Future,
  Standard,
  Installed,
  Project,
  Relative,
}

interface Line {
  readonly group: Group;
  readonly isFrom: boolean;
  readonly module: string;
  readonly names: Set<string>;
  /** A statement with comments is moved as it is. */
  readonly verbatim: string | null;
}

function groupOf(file: SourceFile, module: string): Group {
  if (module === "__future__") return Group.Future;
  if (module.startsWith(".")) return Group.Relative;
  const resolved = file.program.resolveModule(module, file);
  const origin = resolved?.file?.origin;
  if (origin === Origin.StandardLibrary) return Group.Standard;
  return origin === Origin.FirstParty ? Group.Project : Group.Installed;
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

function compareText(a: string, b: string): number {
  return a < b ? -1 : a > b ? 1 : 0;
}

/** Constants, then classes, then the rest. */
function nameOrder(name: string): string {
  const rank = /^[A-Z][A-Z\d_]+\b/.test(name) ? 0 : /^[A-Z]/.test(name) ? 1 : 2;
  return `${rank}${name.toLowerCase()}`;
}

function moduleOrder({ group, isFrom, module }: Line): string {
  const dots = /^\.*/.exec(module)?.[0].length ?? 0;
  return `${group}${Number(isFrom)}${99 - dots}${module.toLowerCase()}`;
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
  lines.sort((a, b) => compareText(moduleOrder(a), moduleOrder(b)));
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

/** Nothing moves across other code, a star import, a cell's border, or an import that binds the same name anew. */
export function organizeImports(file: SourceFile): TextEdit[] {
  const { text, module, errors } = file.parsed();
  const notebook = file.notebook();
  const runs: (Import | ImportFrom)[][] = [[]];
  const bound = new Map<string, string>();
  for (const node of module.statements) {
    const isMovable =
      isImportStatement(node) &&
      !node.isLazy &&
      node.names[0]?.name.name !== "*" &&
      hasOwnLines(text, node) &&
      !errors.some((error) => touches(error, node));
    const bindings = isMovable ? bindingsOf(node) : [];
    const previous = runs[runs.length - 1].at(-1);
    const isInNewCell =
      notebook !== null && previous !== undefined && cellAt(notebook, previous.start) !== cellAt(notebook, node.start);
    if (!isMovable || isInNewCell || bindings.some(([name, meaning]) => (bound.get(name) ?? meaning) !== meaning)) {
      runs.push([]);
      bound.clear();
    }
    if (isMovable) runs[runs.length - 1].push(node);
    for (const [name, meaning] of bindings) bound.set(name, meaning);
  }
  return runs.flatMap((run) => (run.length === 0 ? [] : organizeRun(file, run)));
}
