// What a file defines, and every way in which it may refer to what any file defines.
//
// This folder finds dead definitions. A use is matched by name, since one through a value of unknown type counts too.

import type { Definition, Scope } from "../../binder/model.js";
import { DefinitionKind, isSoleTarget, ScopeKind } from "../../binder/model.js";
import { scopeWithIdentity } from "../../binder/units.js";
import { dunderAll, importedModuleName, isDunder } from "../../infer/index.js";
import type { SourceFile } from "../../project/model.js";
import type { Import, ImportFrom, Node, Span } from "../../syntax/ast.js";
import { Access, NodeKind } from "../../syntax/ast.js";
import { forEachChild } from "../../syntax/visit.js";
import type { ExportedName } from "../coverage/interface.js";
import { exportedNames, isPublicModule } from "../coverage/interface.js";
import { kindOfDefinition } from "../cursor/kinds.js";
import { wholeFileSite } from "../cursor/site.js";
import { filesLoadedBy, isMainGuard } from "../imports/loading.js";
import { dottedName, targetOfDefinition } from "../navigation/targets.js";
import { wordsOfText } from "./unreferenced.js";

export interface UnusedCandidate {
  readonly kind: "function" | "method" | "property" | "class" | "constant";
  readonly name: string;
  /** The dotted name of the module or class that holds it. */
  readonly container: string;
  readonly span: Span;
  readonly isMember: boolean;
  /** Whether neither its name nor that of a class around it starts with an underscore. */
  readonly isPublic: boolean;
  /** The name at the top level that it is, or is inside. */
  readonly topName: string;
}

export interface FileUsage {
  readonly isPublicModule: boolean;
  /** Whether it has a `__main__` block, so that it is run although nothing imports it. */
  readonly isScript: boolean;
  readonly candidates: readonly UnusedCandidate[];
  /** The plain names that it reads. */
  readonly names: ReadonlySet<string>;
  /** Attributes, imported names and the words of strings: these can mean something in any file. */
  readonly words: ReadonlySet<string>;
  /** Strings such as `"visit_"` and `"_handler"`, from which names may be put together. */
  readonly affixes: ReadonlySet<string>;
  /** The files that it imports, and of those, the ones that it takes whole: by `*`, or as a value. */
  readonly imports: ReadonlySet<string>;
  readonly takesWhole: ReadonlySet<string>;
  /** The top-level names that it offers explicitly, wherever they are defined. */
  readonly exported: readonly ExportedName[];
}

function candidateKind(definition: Definition, name: string): UnusedCandidate["kind"] | null {
  const isMember = definition.scope.kind === ScopeKind.Class;
  if (definition.kind === DefinitionKind.Class) return "class";
  if (definition.kind === DefinitionKind.Function)
    return !isMember ? "function" : kindOfDefinition(definition) === "property" ? "property" : "method";
  const isAssigned =
    definition.kind === DefinitionKind.Annotated ||
    (definition.kind === DefinitionKind.Assignment && isSoleTarget(definition));
  return isAssigned && !isMember && /^_*[A-Z][A-Z\d_]+$/.test(name) ? "constant" : null;
}

function candidatesIn(scope: Scope, outer: UnusedCandidate | null): UnusedCandidate[] {
  return [...scope.symbols].flatMap(([name, { definitions }]) => {
    const [first] = definitions;
    const kind = first === undefined || isDunder(name) || name === "_" ? null : candidateKind(first, name);
    if (kind === null) return [];
    const isPublic = !name.startsWith("_") && outer?.isPublic !== false;
    const own = {
      kind,
      name,
      container: dottedName(scope.identity),
      span: targetOfDefinition(first).span,
      isMember: outer !== null,
      isPublic,
      topName: outer?.topName ?? name,
    };
    const body = first.kind === DefinitionKind.Class ? scopeWithIdentity(first.detail) : null;
    return [own, ...(body === null ? [] : candidatesIn(body, own))];
  });
}

class UsageReader {
  readonly names = new Set<string>();
  readonly words = new Set<string>();
  readonly affixes = new Set<string>();
  readonly imports = new Set<string>();
  readonly takesWhole = new Set<string>();
  isScript = false;
  /** The names that imports give to the project's modules, and where they are read other than before a dot. */
  private readonly modules = new Map<string, string>();
  private readonly values = new Set<string>();

  constructor(private readonly file: SourceFile) {}

  /** `within` is the top-level function or class around the node, whose mentions of itself keep nothing alive. */
  read(node: Node, parent: Node | null, within: string | null): void {
    const isValue = parent?.kind !== NodeKind.Attribute;
    switch (node.kind) {
      case NodeKind.Name:
        if (node.access === Access.Load && node.name !== within) this.names.add(node.name);
        if (isValue) this.values.add(node.name);
        break;
      case NodeKind.Attribute:
        // The decorator of a setter names its own property.
        if (/^(?:setter|deleter)$/.test(node.attribute.name) && node.value.kind === NodeKind.Name) return;
        this.words.add(node.attribute.name);
        if (isValue) this.values.add(node.attribute.name);
        break;
      case NodeKind.KeywordPattern:
        this.words.add(node.name.name);
        break;
      case NodeKind.Str:
        // A docstring only talks about things, but its examples may be run.
        if (parent?.kind !== NodeKind.ExpressionStatement || node.value.includes(">>>")) this.text(node.value);
        break;
      case NodeKind.FString:
        for (const part of node.parts) if (typeof part === "string") this.text(part);
        break;
      case NodeKind.Import:
      case NodeKind.ImportFrom:
        this.import(node);
        break;
      default:
        this.isScript ||= isMainGuard(node);
    }
    const isTop =
      parent?.kind === NodeKind.Module && (node.kind === NodeKind.FunctionDef || node.kind === NodeKind.ClassDef);
    forEachChild(node, (child) => this.read(child, node, isTop ? node.name.name : within));
  }

  finish(): void {
    for (const [name, path] of this.modules) if (this.values.has(name)) this.takesWhole.add(path);
    if (
      ["globals", "locals", "vars"].some((name) => this.names.has(name)) ||
      /\bmodules\[__name__\]/.test(this.file.text())
    )
      this.takesWhole.add(this.file.path);
  }

  private text(text: string): void {
    for (const word of wordsOfText(text)) this.words.add(word);
    // As in `"visit_" + kind`, `"do_%s"` and `"{}_handler"`.
    const parts = text.split(/%s|\{\w*\}/);
    if (parts.every((part) => /^\w*$/.test(part)))
      for (const part of parts) if (/^_.*[^_]|[^_].*_$/.test(part)) this.affixes.add(part);
  }

  private import(node: Import | ImportFrom): void {
    const { file } = this;
    for (const { path } of filesLoadedBy(node, file)) this.imports.add(path);
    const from = node.kind === NodeKind.ImportFrom ? importedModuleName(file, node) : null;
    for (const { name, asName } of node.names) {
      const dotted = typeof from !== "string" ? name.name : name.name === "*" ? from : `${from}.${name.name}`;
      const path = file.program.resolveSourceModule(dotted, file)?.file?.path;
      if (node.kind === NodeKind.ImportFrom) this.words.add(name.name);
      if (path !== undefined && name.name === "*") this.takesWhole.add(path);
      else if (path !== undefined) this.modules.set(asName?.name ?? dotted.slice(dotted.lastIndexOf(".") + 1), path);
    }
  }
}

export function usageOfFile(file: SourceFile): FileUsage {
  const { node, scope } = wholeFileSite(file);
  const reader = new UsageReader(file);
  reader.read(node, null, null);
  reader.finish();
  const { names, words, affixes, imports, takesWhole, isScript } = reader;
  const isExplicit = dunderAll(file) !== null || file.isPackage;
  return {
    isPublicModule: isPublicModule(file),
    isScript,
    candidates: file.isStub || file.isNotebook ? [] : candidatesIn(scope, null),
    names,
    words,
    affixes,
    imports,
    takesWhole,
    exported: isExplicit ? exportedNames(file) : [],
  };
}
