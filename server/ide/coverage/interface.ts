// What a library exports.

import type { Definition } from "../../binder/model.js";
import { DefinitionKind } from "../../binder/model.js";
import { moduleUnit, nameOfDefinition } from "../../binder/units.js";
import { classDefinitionOf, dunderAll, isDunder, mroClasses } from "../../infer/index.js";
import { isLibrary } from "../../project/files/source-file.js";
import type { SourceFile } from "../../project/model.js";
import { classWithIdentity } from "../../types/kinds/classes.js";
import { finalDefinitions, originsOf } from "../cursor/origins.js";
import { publicNames } from "../imports/exports.js";

/** A name at the top level of the file that defines it. */
export interface ExportedName {
  readonly path: string;
  readonly name: string;
}

export function isPublicName(name: string): boolean {
  return !name.startsWith("_") || isDunder(name);
}

export function isPublicModule(file: SourceFile): boolean {
  const isHidden = (part: string) => part.startsWith("_") || /^(?:tests?|conftest|setup|test_.*|.*_test)$/.test(part);
  return !file.isNotebook && !file.moduleName().split(".").some(isHidden);
}

/** What a module offers, wherever that is defined, with the classes that those inherit members from. */
export function exportedNames(file: SourceFile): ExportedName[] {
  if (!isPublicModule(file)) return [];
  const { root } = moduleUnit(file);
  const isPassedOn = (name: string) =>
    finalDefinitions(root, name).some((each) => file.isPackage && each.kind === DefinitionKind.ImportFrom);
  const passedOn = [...root.symbols.keys()].filter((name) => !name.startsWith("_") && isPassedOn(name));
  const names = dunderAll(file) ?? new Set([...publicNames(file).keys(), ...passedOn]);
  return [...names]
    .flatMap((name) => originsOf(finalDefinitions(root, name), name).definitions)
    .flatMap((each): readonly Definition[] =>
      each.kind === DefinitionKind.Class
        ? mroClasses(classWithIdentity(each.detail)).flatMap((cls) => classDefinitionOf(cls) ?? [])
        : [each],
    )
    .filter(({ scope }) => !isLibrary(scope.unit.file.origin))
    .map((each) => ({ path: each.scope.unit.file.path, name: nameOfDefinition(each) }));
}
