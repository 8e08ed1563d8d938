// The imports of a stub: those of its source that it needs or passes on, and those that inferred types add.

import type { Definition } from "../../binder/model.js";
import { DefinitionKind } from "../../binder/model.js";
import { moduleUnit } from "../../binder/units.js";
import { dunderAll, isDefinitionReachable, isInTypeCheckingBlock, moduleImportedFrom } from "../../infer/index.js";
import { MAX_REEXPORTS } from "../../limits.js";
import type { SourceFile } from "../../project/model.js";
import { topLevelOf } from "../../project/modules/names.js";
import { groupBy } from "../../project/words.js";
import { importedName, importSource, isImportDefinition } from "../cursor/origins.js";
import type { ImportRequest } from "../imports/insertion.js";

/** In a stub an import is private unless it says otherwise, so a package has to pass on what its users import from it. */
function isPassedOn(definition: Definition, name: string): boolean {
  const { file } = definition.scope.unit;
  if (dunderAll(file)?.has(name)) return true;
  if (definition.kind !== DefinitionKind.ImportFrom || definition.detail.name.name !== name) return false;
  const source = moduleImportedFrom(file, definition.node)?.name ?? "";
  return (
    definition.detail.asName !== null ||
    (file.isPackage && topLevelOf(source) === topLevelOf(file.moduleName()) && !isInTypeCheckingBlock(definition))
  );
}

function aliased(imported: string, name: string, isExported: boolean): string {
  return imported === name && !isExported ? imported : `${imported} as ${name}`;
}

/** A statement that binds `name` as the definition does. It skips the modules that merely import the thing themselves. */
function importLineFor(definition: Definition, name: string, isExported: boolean, hops = 0): string | null {
  const { file } = definition.scope.unit;
  if (definition.kind === DefinitionKind.Import) {
    const { name: dotted, asName } = definition.detail;
    if (file.program.resolveModule(dotted.name, file) === null) return null;
    return asName === null && topLevelOf(dotted.name) === name
      ? `import ${dotted.name}`
      : `import ${asName === null ? topLevelOf(dotted.name) : dotted.name} as ${name}`;
  }
  if (definition.kind !== DefinitionKind.ImportFrom && definition.kind !== DefinitionKind.StarImport) return null;
  const imported = importedName(definition, name);
  const from = moduleImportedFrom(file, definition.node);
  const source = importSource(definition, imported);
  if (from === null || (source.module === null && source.definitions.length === 0)) return null;
  const next = source.definitions.find(isImportDefinition);
  const isDetour =
    next !== undefined &&
    source.definitions.every(isImportDefinition) &&
    !next.scope.unit.file.isStub &&
    topLevelOf(from.name) === topLevelOf(file.moduleName()) &&
    !isPassedOn(next, imported);
  if (isDetour && hops < MAX_REEXPORTS && next.kind !== DefinitionKind.StarImport)
    return importLineFor(next, name, isExported, hops + 1);
  return `from ${from.name} import ${aliased(imported, name, isExported)}`;
}

export interface StubImports {
  readonly lines: readonly string[];
  /** The names whose imports lead nowhere. */
  readonly unresolved: readonly string[];
}

/** `used` are the words of the stub's text, and `defined` the names that it defines. */
export function stubImports(
  file: SourceFile,
  used: ReadonlySet<string>,
  defined: ReadonlySet<string>,
  requests: readonly ImportRequest[],
): StubImports {
  const { root } = moduleUnit(file);
  const lines = new Set<string>();
  const unresolved: string[] = [];
  for (const star of root.definitions) {
    const from =
      star.kind === DefinitionKind.StarImport && isDefinitionReachable(star)
        ? moduleImportedFrom(file, star.node)
        : null;
    if (from !== null) lines.add(`from ${from.name} import *`);
  }
  for (const [name, { definitions }] of root.symbols) {
    const imports = definitions.filter(
      (each) =>
        (each.kind === DefinitionKind.Import || each.kind === DefinitionKind.ImportFrom) && isDefinitionReachable(each),
    );
    const isExported = imports.some((each) => isPassedOn(each, name));
    if (defined.has(name) || imports.length === 0 || !(isExported || used.has(name))) continue;
    const own = imports.flatMap((each) => importLineFor(each, name, isExported) ?? []);
    if (own.length === 0) unresolved.push(name);
    // `import a.b` and `import a.c` add up. Of other imports of one name, the later ones are fallbacks.
    for (const line of own.filter(
      (each, index) => index === 0 || [each, own[0]].every((text) => /^import \S+$/.test(text)),
    ))
      lines.add(line);
  }
  for (const { module, name } of requests)
    lines.add(module === null ? `import ${name}` : `from ${module} import ${name}`);
  const merged = [...groupBy([...lines].sort(), (line) => /^from \S+ import (?!\*)/.exec(line)?.[0] ?? line)].map(
    ([start, own]) => start + own.map((line) => line.slice(start.length)).join(", "),
  );
  return {
    lines: [...merged.filter((line) => line.startsWith("import")), ...merged.filter((line) => line.startsWith("from"))],
    unresolved,
  };
}
