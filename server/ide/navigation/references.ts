// References and highlights.

import { DefinitionKind } from "../../binder/model.js";
import { checkCancelled } from "../../db/runtime.js";
import { withProgram } from "../../project/current.js";
import { isLibrary } from "../../project/files/source-file.js";
import type { SourceFile } from "../../project/model.js";
import { Access, NodeKind } from "../../syntax/ast.js";
import { type Mention, mentionAt, mentionOf, mentionsIn } from "../cursor/mentions.js";
import { isImportDefinition, originsOfMention } from "../cursor/origins.js";
import { definitionAtSite } from "../cursor/site.js";
import type { Reference, Workspace } from "../model.js";
import { isFileLocal, keysOfMention, type SymbolKey } from "./symbols.js";
import { distinctTargets, targetOfDefinition } from "./targets.js";

export interface KeyedMention {
  readonly mention: Mention;
  readonly keys: readonly SymbolKey[];
}

/** Every mention of a name in some files, whatever it is of. */
export function mentionsNamed(files: readonly SourceFile[], name: string): KeyedMention[] {
  return files.flatMap((file) => {
    checkCancelled();
    if (!file.text().includes(name)) return [];
    return withProgram(file.program, () =>
      mentionsIn(file, name).map((mention) => ({ mention, keys: keysOfMention(mention) })),
    );
  });
}

/** The files that may mention the same symbol. */
export function filesToSearch(workspace: Workspace, mention: Mention): readonly SourceFile[] {
  const { file } = mention.site;
  return isFileLocal(mention) ? [file] : [file, ...workspace.files().filter(({ path }) => path !== file.path)];
}

/** Overriding a library's method does not make every other override of it the same symbol. */
function searchedKeys(mention: Mention): Set<string> {
  const keys = keysOfMention(mention);
  const hasOwnMember = keys.some(({ cls, file }) => cls !== null && !isLibrary(file.origin));
  return new Set(keys.filter(({ file }) => !hasOwnMember || !isLibrary(file.origin)).map(({ key }) => key));
}

function aliasOf({ site }: Mention): Mention | null {
  const { node, parent } = site;
  if (parent?.node.kind !== NodeKind.ImportAlias || parent.node.asName === null || node !== parent.node.name)
    return null;
  return mentionOf(parent.child(parent.node.asName));
}

/** The mentions of a symbol, also under the names that it is imported as. */
export function mentionsOfSymbol(start: Mention, files: readonly SourceFile[]): Mention[] {
  const wanted = searchedKeys(start);
  const names = new Set(wanted.size === 0 ? [] : [start.name]);
  const found: Mention[] = [];
  for (const name of names) {
    for (const { mention, keys } of mentionsNamed(files, name)) {
      if (!keys.some(({ key }) => wanted.has(key))) continue;
      found.push(mention);
      withProgram(mention.site.file.program, () => {
        const alias = mention.span.end === mention.site.node.end ? aliasOf(mention) : null;
        if (alias === null || alias.name === name) return;
        names.add(alias.name);
        for (const { key } of keysOfMention(alias)) wanted.add(key);
      });
    }
  }
  return found;
}

function referenceOf({ site, span, definitions }: Mention): Reference {
  const { node, parent } = site;
  const target = parent?.node.kind === NodeKind.Attribute && node === parent.node.attribute ? parent : site;
  const own = definitionAtSite(target);
  const isWrite = own !== null || ("access" in target.node && target.node.access !== Access.Load);
  const isDeclared = own !== null && own.kind !== DefinitionKind.Augmented && !isImportDefinition(own);
  const isFirst = target === site ? own?.place?.definitions[0] === own : definitions[0] === own;
  const isDeclaration =
    isDeclared && (isFirst || own.kind === DefinitionKind.Function || own.kind === DefinitionKind.Class);
  return { file: site.file, span, isWrite, isDeclaration };
}

export function referencesAt(workspace: Workspace, file: SourceFile, offset: number): Reference[] {
  const start = mentionAt(file, offset);
  if (start === null) return [];
  const references = mentionsOfSymbol(start, filesToSearch(workspace, start)).map(referenceOf);
  const inLibraries = originsOfMention(start)
    .definitions.filter(({ scope }) => isLibrary(scope.unit.file.origin))
    .map((each) => ({ ...targetOfDefinition(each), isWrite: true, isDeclaration: true }));
  return distinctTargets([...references, ...inLibraries]);
}

export function highlightsAt(file: SourceFile, offset: number): Reference[] {
  const start = mentionAt(file, offset);
  return start === null ? [] : mentionsOfSymbol(start, [file]).map(referenceOf);
}
