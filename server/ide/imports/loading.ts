// Which of the project's modules run when a module is imported, and whether the order of that can matter.

import { moduleUnit } from "../../binder/units.js";
import { sameItems } from "../../db/equality.js";
import { Query } from "../../db/query.js";
import { checkCancelled } from "../../db/runtime.js";
import { importedModuleName, isUnderTypeChecking } from "../../infer/index.js";
import { isLibrary } from "../../project/files/source-file.js";
import type { SourceFile } from "../../project/model.js";
import type { Expression, Import, ImportFrom, Node, Statement } from "../../syntax/ast.js";
import { NodeKind } from "../../syntax/ast.js";
import { forEachChild } from "../../syntax/visit.js";
import { isImportDefinition } from "../cursor/origins.js";
import { finalName, isCompound, isStatement } from "../cursor/site.js";
import { isImportStatement } from "./insertion.js";

/** The statements that run as a module loads, those in its classes and blocks included. */
export function statementsAtLoad(file: SourceFile): Statement[] {
  const unit = moduleUnit(file);
  const statements: Statement[] = [];
  const visit = (node: Node): void => {
    if (isStatement(node)) statements.push(node);
    if (node.kind === NodeKind.Module || (isCompound(node) && node.kind !== NodeKind.FunctionDef))
      forEachChild(node, visit);
  };
  visit(unit.node);
  return statements;
}

/** The files that importing a dotted name runs, without the packages that the importer itself is in. */
export function filesLoadedFor(name: string, importer: SourceFile): SourceFile[] {
  const parts = name.split(".");
  const own = `${importer.moduleName()}.`;
  return parts.flatMap((_, index) => {
    const prefix = parts.slice(0, index + 1).join(".");
    const file =
      index < parts.length - 1 && own.startsWith(`${prefix}.`)
        ? null
        : importer.program.resolveSourceModule(prefix, importer)?.file;
    return file && !isLibrary(file.origin) && file !== importer ? [file] : [];
  });
}

export function filesLoadedBy(node: Import | ImportFrom, importer: SourceFile): SourceFile[] {
  if (node.kind === NodeKind.Import) return node.names.flatMap(({ name }) => filesLoadedFor(name.name, importer));
  const source = importedModuleName(importer, node);
  if (typeof source !== "string") return [];
  const isSubmodule = (name: string) => importer.program.resolveModule(`${source}.${name}`, importer) !== null;
  return node.names.flatMap(({ name }) =>
    filesLoadedFor(isSubmodule(name.name) ? `${source}.${name.name}` : source, importer),
  );
}

const directImports = new Query(
  "importsAtLoad",
  (file: SourceFile): readonly SourceFile[] => {
    const running = statementsAtLoad(file)
      .filter(isImportStatement)
      .filter((node) => !isUnderTypeChecking(moduleUnit(file), node));
    return [...new Set(running.flatMap((node) => filesLoadedBy(node, file)))];
  },
  { equals: sameItems },
);

export function importsAtLoad(file: SourceFile): readonly SourceFile[] {
  return directImports.get(file);
}

/** Some files, and all that they import as they load. */
export function loadedWith(start: readonly SourceFile[], importsOf = importsAtLoad): ReadonlySet<SourceFile> {
  const loaded = new Set(start);
  for (const file of loaded) {
    checkCancelled();
    for (const each of importsOf(file)) loaded.add(each);
  }
  return loaded;
}

/** Whether a module does something as it loads, beyond defining its own names. */
export function actsAtLoad(file: SourceFile): boolean {
  const isOwn = (node: Expression): boolean => {
    if (node.kind === NodeKind.Attribute || node.kind === NodeKind.Subscript) return isOwn(node.value);
    const definitions =
      node.kind === NodeKind.Name ? (moduleUnit(file).root.symbols.get(node.name)?.definitions ?? []) : [];
    return definitions.length > 0 && !definitions.some(isImportDefinition);
  };
  const isOutside = (node: Expression) =>
    (node.kind === NodeKind.Attribute || node.kind === NodeKind.Subscript) && !isOwn(node);
  return statementsAtLoad(file).some((node) => {
    if (node.kind === NodeKind.Assign) return node.targets.some(isOutside);
    if (node.kind === NodeKind.AugmentedAssign) return isOutside(node.target);
    const callee =
      node.kind === NodeKind.ExpressionStatement && node.value.kind === NodeKind.Call ? node.value.callee : null;
    return callee !== null && (callee.kind === NodeKind.Name || !isOwn(callee));
  });
}

/** The clause `if __name__ == "__main__":`. */
export function isMainGuard(node: Node): boolean {
  const test = node.kind === NodeKind.IfClause ? node.test : null;
  return test?.kind === NodeKind.Compare && test.operators[0] === "==" && finalName(test.left) === "__name__";
}
