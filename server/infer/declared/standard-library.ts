// Finding a class or a value of the standard library by its name.

import { moduleIdentity } from "../../binder/identity.js";
import { DefinitionKind } from "../../binder/model.js";
import { moduleScope } from "../../binder/units.js";
import { MAX_REEXPORTS } from "../../limits.js";
import { currentProgram } from "../../project/current.js";
import type { SourceFile } from "../../project/model.js";
import { NodeKind } from "../../syntax/ast.js";
import { classWithIdentity, type PyClass } from "../../types/kinds/classes.js";
import type { Type } from "../../types/model.js";
import { ask } from "../machinery/questions.js";
import { moduleImportedFrom } from "./imported-modules.js";

/** A name as imported from a module of the standard library. */
export function librarySymbol(module: string, name: string): Type | null {
  const file = currentProgram().standardModule(module)?.file;
  return (file && ask.publicSymbol(moduleIdentity(file), name)?.type) ?? null;
}

function findClassIn(file: SourceFile | null | undefined, name: string, depth: number): PyClass | null {
  if (!file || depth > MAX_REEXPORTS) return null;
  const scope = moduleScope(file);
  const definitions = scope.symbols.get(name)?.definitions ?? [];
  const cls = definitions.findLast((each) => each.kind === DefinitionKind.Class);
  if (cls !== undefined) return classWithIdentity(cls.detail);
  const last = definitions.at(-1);
  if (last?.kind === DefinitionKind.ImportFrom)
    return findClassIn(moduleImportedFrom(file, last.node)?.file, last.detail.name.name, depth + 1);
  if (last?.kind === DefinitionKind.Assignment && last.node.value.kind === NodeKind.Name)
    return findClassIn(file, last.node.value.name, depth + 1);
  for (const { definition: star } of last === undefined ? scope.stars : []) {
    if (star?.kind !== DefinitionKind.StarImport) continue;
    const starred = findClassIn(moduleImportedFrom(file, star.node)?.file, name, depth + 1);
    if (starred !== null) return starred;
  }
  return null;
}

/** Follows re-exports without running inference. */
export function findLibraryClass(module: string, name: string): PyClass | null {
  return findClassIn(currentProgram().standardModule(module)?.file, name, 0);
}
