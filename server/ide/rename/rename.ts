// Renaming a symbol, with all that has to keep the same name.
//
// This folder finds what a rename has to change, what it may have to, and what forbids it.

import type { Definition } from "../../binder/model.js";
import { DefinitionKind } from "../../binder/model.js";
import { definitionWithIdentity, nameOfDefinition } from "../../binder/units.js";
import { isDunder, isPrivateName, namesDerivedFrom } from "../../infer/index.js";
import { withProgram } from "../../project/current.js";
import { isLibrary } from "../../project/files/source-file.js";
import type { SourceFile } from "../../project/model.js";
import type { Span } from "../../syntax/ast.js";
import { NodeKind } from "../../syntax/ast.js";
import { isIdentifier } from "../../syntax/identifier.js";
import { KEYWORDS } from "../../syntax/scanner/token.js";
import { manglerAt } from "../behaviour/uses.js";
import type { Mention } from "../cursor/mentions.js";
import { mentionAt } from "../cursor/mentions.js";
import { isImportDefinition, originsOfMention } from "../cursor/origins.js";
import { occurrencesOf } from "../cursor/text.js";
import type { Change, Refusal, Workspace } from "../model.js";
import { mentionsNamed } from "../navigation/references.js";
import type { SymbolKey } from "../navigation/symbols.js";
import { keysOfMention } from "../navigation/symbols.js";
import { dottedName } from "../navigation/targets.js";
import { collisionOf } from "./collisions.js";
import { doubtsAbout, isUnprovenAttribute, warningAbout } from "./doubts.js";
import { EditSet } from "./edit-set.js";
import type { Family } from "./family.js";
import { definitionsOfFamily, editableFiles, familyOf } from "./family.js";

function refusalFor(name: string, keys: readonly SymbolKey[]): Refusal | null {
  if (keys.length === 0) return { refusal: `The definition of \`${name}\` cannot be found` };
  const foreign = keys.find(({ file }) => isLibrary(file.origin));
  if (foreign !== undefined)
    return {
      refusal: `\`${name}\` belongs to the library module \`${foreign.file.moduleName()}\`, or overrides something there`,
    };
  if (keys.some(({ key }) => key.startsWith("module ")))
    return { refusal: `\`${name}\` is a module: rename its file, and the imports will follow` };
  return isDunder(name) ? { refusal: `Python itself looks for the name \`${name}\`` } : null;
}

/** Whether a framework has made the name up from that of a definition, as `author_id` from `author`. */
function originalOf({ name, definitions, site }: Mention): Definition | undefined {
  const isMadeUp = (each: Definition) => !isImportDefinition(each) && nameOfDefinition(each) !== name;
  return definitions.find(
    (each) => isMadeUp(each) && each.kind !== DefinitionKind.Function && site.node.kind !== NodeKind.Name,
  );
}

function refusalAt(mention: Mention): Refusal | null {
  const { name, definitions } = mention;
  const isUnaliased = (each: Definition) => isImportDefinition(each) && each.detail.asName === null;
  const isUnresolved = definitions.some(isUnaliased) && originsOfMention(mention).definitions.some(isImportDefinition);
  const refusal = refusalFor(name, isUnresolved ? [] : keysOfMention(mention));
  const original = originalOf(mention);
  if (refusal !== null || original === undefined) return refusal;
  return {
    refusal: `\`${name}\` comes from \`${dottedName(original.scope.identity)}.${nameOfDefinition(original)}\`: change it there`,
  };
}

export function renameableAt(file: SourceFile, offset: number): Span | Refusal | null {
  const mention = mentionAt(file, offset);
  return mention && (refusalAt(mention) ?? mention.span);
}

/** The edits for the names that Python or a framework makes out of the renamed one. */
function renameDerived(
  files: readonly SourceFile[],
  family: Family,
  [name, newName]: readonly [string, string],
  edits: EditSet,
): void {
  for (const definition of definitionsOfFamily(family)) {
    const derived = withProgram(definition.scope.unit.file.program, () => namesDerivedFrom(definition));
    for (const { spell, origin } of derived) {
      if (spell(name) === name) continue;
      for (const { mention } of mentionsNamed(files, spell(name))) {
        const isOwn = mention.definitions.some((each) => each === definitionWithIdentity(origin));
        if (isOwn) edits.add(mention.site.file, mention.span, spell(newName));
        else if (
          spell(name).includes("_") &&
          withProgram(mention.site.file.program, () => isUnprovenAttribute(mention))
        )
          edits.add(mention.site.file, mention.span, spell(newName), "An attribute of a value whose type is not known");
      }
    }
  }
  const manglers = isPrivateName(name) ? new Set(family.mentions.flatMap(({ site }) => manglerAt(site) ?? [])) : [];
  for (const mangler of manglers)
    for (const file of files)
      for (const start of occurrencesOf(file.text(), `_${mangler}${name}`))
        edits.add(
          file,
          { start, end: start + 1 + mangler.length + name.length },
          isPrivateName(newName) ? `_${mangler}${newName}` : newName,
        );
}

export function renameAt(workspace: Workspace, file: SourceFile, offset: number, newName: string): Change | Refusal {
  const start = mentionAt(file, offset);
  if (start === null) return { refusal: "There is no name here to rename" };
  if (!isIdentifier(newName)) return { refusal: `\`${newName}\` is not a valid name` };
  if (KEYWORDS.has(newName)) return { refusal: `\`${newName}\` is a keyword` };
  const { name } = start;
  const refused = refusalAt(start);
  if (refused !== null || newName === name) return refused ?? { files: [] };
  const files = editableFiles(workspace, start);
  const family = familyOf(start, files);
  const keys = [...family.keys.values()];
  const tiedRefusal = refusalFor(name, keys);
  if (tiedRefusal !== null) return tiedRefusal;
  const outside = keys.find((each) => !files.some(({ path }) => path === each.file.path));
  if (outside !== undefined)
    return { refusal: `\`${name}\` is defined outside the project, in \`${outside.file.path}\`` };
  const collision = collisionOf(family, newName);
  if (collision !== null) return { refusal: collision };

  const edits = new EditSet();
  for (const { site, span } of family.mentions) edits.add(site.file, span, newName);
  renameDerived(files, family, [name, newName], edits);
  for (const doubt of doubtsAbout(workspace, files, family, name))
    edits.add(doubt.file, doubt.span, newName, doubt.what);
  return { files: edits.files(), warning: warningAbout(files, family, name) };
}
