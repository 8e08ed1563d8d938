// Where new imports go, and the edits that add them.

import { type Definition, DefinitionKind, type Scope } from "../../binder/model.js";
import { moduleUnit, nameOfDefinition } from "../../binder/units.js";
import { importedModuleName, isImport } from "../../infer/index.js";
import type { SourceFile } from "../../project/model.js";
import { type Import, type ImportFrom, type Node, NodeKind } from "../../syntax/ast.js";
import { isIdentifier } from "../../syntax/identifier.js";
import { cellAt } from "../../syntax/notebook.js";
import { placeOwning } from "../cursor/mentions.js";
import { endOfLine, indentationAt, isFirstOnLine, lineBreakOf, startOfLine, startOfNextLine } from "../cursor/text.js";
import type { TextEdit } from "../model.js";

/** `from module import name`, or with no module, `import name`. */
export interface ImportRequest {
  readonly module: string | null;
  readonly name: string;
}

export function isImportStatement(node: Node): node is Import | ImportFrom {
  return node.kind === NodeKind.Import || node.kind === NodeKind.ImportFrom;
}

/** Comments that are about the whole file, and have to stay at its top. */
const FILE_COMMENT = /^#(?:!|.*coding[:=]| *\/\/\/| *(?:type|ty|tyto|mypy|pyright|ruff|flake8):)/;

/** The imports at the top of a file, or of a notebook's cell, that run before an offset. */
export class ImportBlock {
  private readonly text: string;
  private readonly lineBreak: string;
  private readonly extendable = new Map<string, ImportFrom>();
  private readonly position: number;
  private readonly futurePosition: number;

  constructor(file: SourceFile, offset: number) {
    const { text, module } = file.parsed();
    const notebook = file.notebook();
    const top = (notebook && cellAt(notebook, offset)?.start) ?? 0;
    const statements = module.statements.filter(({ start }) => start >= top);
    this.text = text;
    this.lineBreak = lineBreakOf(text);
    let position = this.aboveComments(Math.min(statements[0]?.start ?? offset, offset), top);
    let futurePosition = position;
    let isLeading = true;
    for (const [index, node] of statements.entries()) {
      if (node.end > offset) break;
      const isDocstring = index === 0 && node.kind === NodeKind.ExpressionStatement && node.value.kind === NodeKind.Str;
      isLeading &&= (isDocstring || isImportStatement(node)) && endOfLine(text, node.end) < offset;
      if (isLeading) position = startOfNextLine(text, node.end);
      if (isLeading && isDocstring) futurePosition = position;
      if (node.kind !== NodeKind.ImportFrom || node.isLazy || !node.names.every(({ name }) => isIdentifier(name.name)))
        continue;
      const source = importedModuleName(file, node);
      if (typeof source === "string" && node.names.length > 0 && !this.extendable.has(source))
        this.extendable.set(source, node);
    }
    this.position = position;
    this.futurePosition = futurePosition;
  }

  /** The comments directly above a statement belong to it. */
  private aboveComments(offset: number, top: number): number {
    let start = startOfLine(this.text, offset);
    while (start > top) {
      const above = startOfLine(this.text, start - (this.text.startsWith("\r\n", start - 2) ? 2 : 1));
      const line = this.text.slice(above, start);
      if (!line.startsWith("#") || FILE_COMMENT.test(line)) break;
      start = above;
    }
    return start;
  }

  private extension(node: ImportFrom, names: readonly string[]): TextEdit {
    const last = node.names[node.names.length - 1];
    if (!isFirstOnLine(this.text, last.start)) return { start: last.end, end: last.end, text: `, ${names.join(", ")}` };
    // A comment after the last name stays with that name.
    const separator = `,${this.lineBreak}${indentationAt(this.text, last.start)}`;
    if (this.text[last.end] !== "," || endOfLine(this.text, last.end) >= node.end)
      return { start: last.end, end: last.end, text: `, ${names.join(", ")}` };
    const end = endOfLine(this.text, last.end);
    return { start: end, end, text: `${separator.slice(1)}${names.join(separator)},` };
  }

  edits(requests: readonly ImportRequest[]): TextEdit[] {
    const edits: TextEdit[] = [];
    const lines = new Map<number, string>();
    const addLine = (position: number, line: string) =>
      lines.set(position, (lines.get(position) ?? "") + line + this.lineBreak);
    for (const module of new Set(requests.map((each) => each.module))) {
      const names = [...new Set(requests.filter((each) => each.module === module).map(({ name }) => name))].sort();
      const existing = module === null ? undefined : this.extendable.get(module);
      if (existing !== undefined) edits.push(this.extension(existing, names));
      else if (module === null) for (const name of names) addLine(this.position, `import ${name}`);
      else
        addLine(
          module === "__future__" ? this.futurePosition : this.position,
          `from ${module} import ${names.join(", ")}`,
        );
    }
    for (const [position, text] of lines) edits.push({ start: position, end: position, text });
    return sortedEdits(edits);
  }
}

export function sortedEdits(edits: readonly TextEdit[]): TextEdit[] {
  return edits.toSorted((a, b) => a.start - b.start || a.end - b.end);
}

/** How code in a scope can write each module that `import` statements have made available to it. */
export function importedModulesIn(
  scope: Scope,
): Map<string, { readonly spelling: string; readonly definition: Definition }> {
  const modules = new Map<string, { spelling: string; definition: Definition }>();
  const scopes = new Set([moduleUnit(scope.unit.file).root, scope.unit.root, scope]);
  for (const definition of [...scopes].flatMap(({ definitions }) => definitions)) {
    if (definition.kind !== DefinitionKind.Import) continue;
    const { name, asName } = definition.detail;
    if (
      placeOwning(scope, nameOfDefinition(definition)) === definition.place &&
      definition.place?.definitions.every(isImport)
    )
      modules.set(name.name, { spelling: (asName ?? name).name, definition });
  }
  return modules;
}
