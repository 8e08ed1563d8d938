// A submodule that a file does not import is there all the same, if what the file imports has loaded it.

import { moduleUnit } from "../../../binder/units.js";
import { sameItems } from "../../../db/equality.js";
import { Query, TableQuery } from "../../../db/query.js";
import { importedModuleName } from "../../../infer/index.js";
import { MAX_MODULES_FOLLOWED } from "../../../limits.js";
import { isLibrary } from "../../../project/files/source-file.js";
import type { SourceFile } from "../../../project/model.js";
import { topLevelOf } from "../../../project/modules/names.js";
import { NodeKind, type Statement } from "../../../syntax/ast.js";
import { TypeKind } from "../../../types/base.js";
import type { FindingSite } from "./site.js";

function withParents(name: string): string[] {
  return name.split(".").map((_, index, parts) => parts.slice(0, index + 1).join("."));
}

function importedBy(file: SourceFile, node: Statement): readonly string[] {
  if (node.kind === NodeKind.Import) return node.names.map(({ name }) => name.name);
  const from = node.kind === NodeKind.ImportFrom ? importedModuleName(file, node) : null;
  return node.kind === NodeKind.ImportFrom && typeof from === "string"
    ? node.names.map(({ name }) => `${from}.${name.name}`)
    : [];
}

/** Dotted names, not all of them modules. An import under a condition or in a function may never run. */
const certainImports = new Query(
  "certainImports",
  (file: SourceFile): readonly string[] => {
    const { node } = moduleUnit(file);
    const names = node.statements.flatMap((each) => importedBy(file, each));
    return [...new Set([file.moduleName(), ...names].flatMap(withParents))];
  },
  { equals: sameItems },
);

const loads = new TableQuery("loadsSubmodule", (start: SourceFile, wanted: string): boolean => {
  const files = new Set([start]);
  for (const file of files) {
    const names = certainImports.get(file);
    if (names.includes(wanted)) return true;
    for (const name of files.size < MAX_MODULES_FOLLOWED ? names : []) {
      const next = file.program.resolveSourceModule(name, file)?.file;
      // What one library happens to load of another is nothing to rely on.
      if (next && (!isLibrary(next.origin) || topLevelOf(name) === topLevelOf(wanted))) files.add(next);
    }
  }
  return false;
});

export function isSubmoduleLoaded(site: FindingSite): boolean {
  const node = site.expression;
  const receiver = node?.kind === NodeKind.Attribute ? site.typeOf(node.value) : null;
  return (
    node?.kind === NodeKind.Attribute &&
    receiver?.kind === TypeKind.Module &&
    loads.get(site.unit.file, `${receiver.module.name}.${node.attribute.name}`)
  );
}
