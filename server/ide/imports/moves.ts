// Keeping imports right when files and packages move.

import { dirname } from "node:path";
import type { Definition } from "../../binder/model.js";
import { nameOfDefinition } from "../../binder/units.js";
import { checkCancelled } from "../../db/runtime.js";
import { importedModuleName } from "../../infer/index.js";
import { withProgram } from "../../project/current.js";
import { isWithin } from "../../project/files/paths.js";
import type { SourceFile } from "../../project/model.js";
import { nameUnder, topLevelOf } from "../../project/modules/names.js";
import { type Import, type ImportAlias, type ImportFrom, type Node, NodeKind, type Span } from "../../syntax/ast.js";
import { isIdentifier } from "../../syntax/identifier.js";
import { mentionsIn } from "../cursor/mentions.js";
import { importSource } from "../cursor/origins.js";
import { type Site, siteAt } from "../cursor/site.js";
import { contentSpan } from "../cursor/strings.js";
import { commentAt, hasOwnLines, indentationAt, lineBreakOf, occurrencesOf, sourceOf, spanOf } from "../cursor/text.js";
import type { FileEdits, Move, TextEdit, Workspace } from "../model.js";
import { sortedEdits } from "./insertion.js";
import { textOfAlias, writtenModule } from "./organize.js";

function parentOf(module: string): string {
  return module.slice(0, Math.max(module.lastIndexOf("."), 0));
}

function lastPartOf(module: string): string {
  return module.slice(module.lastIndexOf(".") + 1);
}

/** The folder that a file's dotted name starts from. */
function importRootOf(file: SourceFile): string {
  let root = file.isPackage ? dirname(file.path) : file.path;
  for (const _part of file.moduleName().split(".")) root = dirname(root);
  return root;
}

/** The new name of each module that moves, and of each folder without an `__init__` that moves with them. */
function renamedModules(files: readonly SourceFile[], moves: readonly Move[]): Map<string, string> {
  const renamed = new Map<string, string>();
  const importable = files.filter((file) => file.module() !== null);
  const roots = [...new Set(importable.map(importRootOf))].sort((a, b) => b.length - a.length);
  for (const file of importable) {
    const move = moves.find(({ from }) => isWithin(from, file.path));
    if (move === undefined) continue;
    const path = move.to + file.path.slice(move.from.length);
    const root = [importRootOf(file), ...roots].find((each) => isWithin(each, path));
    let [before, after] = [
      file.moduleName(),
      root === undefined ? null : nameUnder({ path: root, mappedName: null }, path),
    ];
    if (after === null || !after.split(".").every(isIdentifier)) continue;
    let place = file.isPackage ? dirname(file.path) : file.path;
    for (; before !== "" && after !== "" && isWithin(move.from, place); place = dirname(place)) {
      if (before !== after) renamed.set(before, after);
      [before, after] = [parentOf(before), parentOf(after)];
    }
  }
  return renamed;
}

class Rewriter {
  readonly edits: TextEdit[] = [];
  private readonly text: string;
  /** The package that relative imports start from once the file has moved. */
  private readonly home: string;

  constructor(
    private readonly file: SourceFile,
    private readonly renamed: ReadonlyMap<string, string>,
  ) {
    this.text = file.text();
    const name = this.after(file.moduleName());
    this.home = file.isPackage ? name : parentOf(name);
  }

  private after(module: string): string {
    return this.renamed.get(module) ?? module;
  }

  private replace(span: Span, text: string): void {
    if (!this.edits.some((edit) => edit.start < span.end && span.start < edit.end))
      this.edits.push({ ...spanOf(span), text });
  }

  /** A relative import stays relative for as long as it stays within one top-level package. */
  private spelled(module: string, isRelative: boolean): string {
    if (!isRelative || this.home === "" || topLevelOf(module) !== topLevelOf(this.home)) return module;
    let [base, dots] = [this.home, "."];
    while (module !== base && !module.startsWith(`${base}.`)) [base, dots] = [parentOf(base), `${dots}.`];
    return dots + module.slice(base.length + 1);
  }

  private usesOf(definition: Definition | null): Site[] {
    if (definition === null) return [];
    return mentionsIn(this.file, nameOfDefinition(definition)).flatMap(({ site, definitions }) =>
      definitions.includes(definition) && site.node.kind !== NodeKind.Identifier ? [site] : [],
    );
  }

  import(site: Site, node: Import): void {
    for (const alias of node.names) {
      const before = alias.name.name;
      if (!this.renamed.has(before)) continue;
      this.replace(alias.name, this.after(before));
      for (const use of alias.asName === null ? this.usesOf(site.scope.unit.definitionAt(alias)) : [])
        this.rewriteDotted(use);
    }
  }

  /** Replaces the longest part of a dotted name that is a module that moves. */
  private rewriteDotted(root: Site): void {
    let longest: Node | null = null;
    for (
      let site: Site | null = root;
      site !== null && (site === root || site.node.kind === NodeKind.Attribute);
      site = site.parent
    )
      if (this.renamed.has(sourceOf(this.text, site.node))) longest = site.node;
    if (longest !== null) this.replace(longest, this.after(sourceOf(this.text, longest)));
  }

  /** The uses of a submodule take its new name, unless that name is taken or the old one is passed on. */
  private renamedAlias(site: Site, alias: ImportAlias, name: string): string {
    const { name: before, asName } = alias;
    if (asName !== null) return `${name} as ${asName.name}`;
    if (name === before.name) return name;
    if (this.file.isPackage || occurrencesOf(this.text, name).length > 0) return `${name} as ${before.name}`;
    for (const { node } of this.usesOf(site.scope.unit.definitionAt(alias)))
      this.replace(node.kind === NodeKind.Str ? (contentSpan(node) ?? node) : node, name);
    return name;
  }

  importFrom(site: Site, node: ImportFrom): void {
    const source = importedModuleName(this.file, node);
    if (typeof source !== "string" || node.names.length === 0) return;
    const groups = new Map<string, string[]>();
    for (const alias of node.names) {
      const definition = site.scope.unit.definitionAt(alias);
      const module = definition && importSource(definition, alias.name.name).module;
      const moved = module?.name === `${source}.${alias.name.name}` ? this.after(module.name) : null;
      const from = moved === null ? this.after(source) : parentOf(moved);
      const text = moved === null ? textOfAlias(alias) : this.renamedAlias(site, alias, lastPartOf(moved));
      groups.set(from, [...(groups.get(from) ?? []), text]);
    }
    const [[only, names]] = groups;
    if (groups.size > 1 || only === "") {
      const statements = [...groups].map(
        ([from, each]) =>
          `${from === "" ? "" : `from ${this.spelled(from, node.level > 0)} `}import ${each.join(", ")}`,
      );
      this.replace(
        node,
        statements.join(
          hasOwnLines(this.text, node) ? lineBreakOf(this.text) + indentationAt(this.text, node.start) : "; ",
        ),
      );
      return;
    }
    const spelled = this.spelled(only, node.level > 0);
    const hasChanged = only !== source || this.renamed.has(this.file.moduleName());
    if (hasChanged && spelled !== writtenModule(node)) this.replace(this.moduleSpan(node), spelled);
    for (const [index, alias] of node.names.entries())
      if (names[index] !== textOfAlias(alias)) this.replace(alias, names[index]);
  }

  private moduleSpan(node: ImportFrom): Span {
    const start = node.level === 0 && node.module !== null ? node.module.start : this.text.indexOf(".", node.start);
    return { start, end: node.module?.end ?? this.text.lastIndexOf(".", node.names[0].start) + 1 };
  }
}

function rewriteImports(file: SourceFile, renamed: ReadonlyMap<string, string>): TextEdit[] {
  const rewriter = new Rewriter(file, renamed);
  for (const offset of occurrencesOf(file.text(), "import")) {
    const site = siteAt(file, offset + 1);
    if (commentAt(file.parsed(), offset) !== null) continue;
    if (site.node.kind === NodeKind.Import) rewriter.import(site, site.node);
    else if (site.node.kind === NodeKind.ImportFrom) rewriter.importFrom(site, site.node);
  }
  return sortedEdits(rewriter.edits);
}

/** The edits are for the files as they are before the move. */
export function editsForMoves(workspace: Workspace, moves: readonly Move[]): FileEdits[] {
  const files = workspace.files();
  const renamed = renamedModules(files, moves);
  const words = [...new Set([...renamed.keys()].map(lastPartOf))];
  return files.flatMap((file) => {
    checkCancelled();
    if (!renamed.has(file.moduleName()) && !words.some((word) => file.text().includes(word))) return [];
    const edits = withProgram(file.program, () => rewriteImports(file, renamed));
    return edits.length === 0 ? [] : [{ file, edits }];
  });
}
