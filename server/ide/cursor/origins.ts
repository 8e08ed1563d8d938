// Following imports to what they bring in, and stubs to their source.

import type { Identity } from "../../binder/identity.js";
import {
  type Definition,
  DefinitionKind,
  type ImportDefinition,
  type ImportFromDefinition,
  type Scope,
  ScopeKind,
} from "../../binder/model.js";
import { moduleUnit, nameOfDefinition, scopeWithIdentity } from "../../binder/units.js";
import { placeOfName } from "../../binder/values.js";
import { definitionsAtEnd, isImport, memberDefinitions, moduleImportedFrom } from "../../infer/index.js";
import { MAX_STUB_HOPS } from "../../limits.js";
import { Origin, type PythonModule, type SourceFile } from "../../project/model.js";
import { topLevelOf } from "../../project/modules/names.js";
import { NO_TYPES } from "../../types/base.js";
import { ownInstance } from "../../types/hierarchy.js";
import { classWithIdentity } from "../../types/kinds/classes.js";
import type { Mention } from "./mentions.js";

export interface Origins {
  readonly definitions: readonly Definition[];
  readonly modules: readonly PythonModule[];
}

export function submoduleNamed(parent: PythonModule, name: string, importer: SourceFile): PythonModule | null {
  return parent.isPackage ? importer.program.resolveModule(`${parent.name}.${name}`, importer) : null;
}

/** The definitions that give a scope's name its final value or type. */
export function finalDefinitions(scope: Scope, name: string): readonly Definition[] {
  if (placeOfName(scope, name) === null) return NO_TYPES;
  const { declarations, bindings } = definitionsAtEnd(scope, name);
  const annotated = declarations.filter((each) => each.kind === DefinitionKind.Annotated);
  return [...new Set([...annotated, ...bindings])];
}

export function exportedDefinitions({ file }: PythonModule, name: string): readonly Definition[] {
  const declared = file === null ? NO_TYPES : finalDefinitions(moduleUnit(file).root, name);
  // A project's own stub often leaves out private names, which its other modules use all the same.
  const source = declared.length === 0 && file?.origin === Origin.FirstParty ? sourceFileOf(file) : null;
  return source === null ? declared : finalDefinitions(moduleUnit(source).root, name);
}

export function isImportDefinition(definition: Definition): definition is ImportDefinition | ImportFromDefinition {
  return isImport(definition) || definition.kind === DefinitionKind.Submodule;
}

/** The name that an import asks its module for, given the name that it binds. */
export function importedName(definition: Definition, bound: string): string {
  return definition.kind === DefinitionKind.ImportFrom ? definition.detail.name.name : bound;
}

/** One step back along an import. */
export function importSource(
  definition: Definition,
  name: string,
): { readonly definitions: readonly Definition[]; readonly module: PythonModule | null } {
  const { file } = definition.scope.unit;
  if (definition.kind === DefinitionKind.Import) {
    const { name: dotted, asName } = definition.detail;
    return {
      definitions: NO_TYPES,
      module: file.program.resolveModule(asName === null ? topLevelOf(dotted.name) : dotted.name, file),
    };
  }
  if (!isImportDefinition(definition)) return { definitions: NO_TYPES, module: null };
  const isImplicit = definition.kind === DefinitionKind.Submodule;
  const source = isImplicit ? file.module() : moduleImportedFrom(file, definition.node);
  if (source === null) return { definitions: NO_TYPES, module: null };
  const submodule = submoduleNamed(source, name, file);
  const meansSubmodule = isImplicit || (source.name === file.moduleName() && submodule !== null);
  const definitions = meansSubmodule ? NO_TYPES : exportedDefinitions(source, name);
  return { definitions, module: definitions.length === 0 ? submodule : null };
}

/** What some definitions of a name come to once imports are followed. An import that leads nowhere stands for itself. */
export function originsOf(start: readonly Definition[], name: string): Origins {
  if (!start.some(isImportDefinition)) return { definitions: start, modules: NO_TYPES };
  const definitions = new Set<Definition>();
  const modules = new Set<PythonModule>();
  const seen = new Set<Definition>();
  const follow = (definition: Definition, bound: string): void => {
    if (seen.has(definition)) return;
    seen.add(definition);
    const wanted = importedName(definition, bound);
    const source = importSource(definition, wanted);
    if (source.module !== null) modules.add(source.module);
    else if (source.definitions.length === 0) definitions.add(definition);
    for (const each of source.definitions) follow(each, wanted);
  };
  for (const each of start) follow(each, name);
  return { definitions: [...definitions], modules: [...modules] };
}

export function originsOfMention({ definitions, name, module }: Mention): Origins {
  return module === null ? originsOf(definitions, name) : { definitions: NO_TYPES, modules: [module] };
}

export function followImports(definition: Definition): readonly Definition[] {
  return originsOf([definition], nameOfDefinition(definition)).definitions;
}

/** The `.py` file that a stub describes. */
export function sourceFileOf(stub: SourceFile): SourceFile | null {
  const importer = stub.origin === Origin.StandardLibrary ? null : stub;
  const source = stub.isStub ? stub.program.resolveSourceModule(stub.moduleName(), importer)?.file : null;
  return source && !source.isStub ? source : null;
}

/** Follows an import as Python does, past the stubs of the modules on the way. */
function inSource(definition: Definition, name: string, hops: number): readonly Definition[] {
  const isFrom = definition.kind === DefinitionKind.ImportFrom || definition.kind === DefinitionKind.StarImport;
  const stub =
    isFrom && hops < MAX_STUB_HOPS ? moduleImportedFrom(definition.scope.unit.file, definition.node)?.file : null;
  const source = stub && (sourceFileOf(stub) ?? stub);
  const wanted = importedName(definition, name);
  const found = source
    ? finalDefinitions(moduleUnit(source).root, wanted).flatMap((each) => inSource(each, wanted, hops + 1))
    : NO_TYPES;
  return found.length > 0 ? found : originsOf([definition], name).definitions;
}

function sourceNamed(owner: Identity, name: string, hops: number): readonly Definition[] {
  let written: readonly Definition[];
  if (owner.parent === null) {
    const file = sourceFileOf(owner.file);
    written = file === null ? NO_TYPES : finalDefinitions(moduleUnit(file).root, name);
  } else {
    written = sourceNamed(owner.parent, owner.name, hops).flatMap((each) => {
      if (each.kind === DefinitionKind.Class)
        return memberDefinitions(ownInstance(classWithIdentity(each.detail)), name);
      const scope = each.kind === DefinitionKind.Function ? scopeWithIdentity(each.detail) : null;
      return scope?.symbols.get(name)?.definitions.slice(0, 1) ?? [];
    });
  }
  return written
    .flatMap((each) => inSource(each, name, hops))
    .flatMap((each) => {
      if (isImportDefinition(each)) return [];
      if (!each.scope.unit.file.isStub) return [each];
      return hops < MAX_STUB_HOPS ? sourceNamed(each.scope.identity, nameOfDefinition(each), hops + 1) : [];
    });
}

/** The definitions in the source that one in a stub describes; none for a definition that is not in a stub. */
export function sourceDefinitions(definition: Definition): readonly Definition[] {
  const { scope } = definition;
  const isMappable = scope.unit.file.isStub && scope.kind !== ScopeKind.TypeParameters;
  return isMappable ? sourceNamed(scope.identity, nameOfDefinition(definition), 0) : NO_TYPES;
}
