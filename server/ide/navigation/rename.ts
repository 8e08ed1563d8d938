// Renaming a symbol, with all that has to keep the same name.

import { IdentityKind } from "../../binder/identity.js";
import { type Definition, ScopeKind } from "../../binder/model.js";
import { isDunder, memberDefinitions } from "../../infer/index.js";
import { withProgram } from "../../project/current.js";
import { isLibrary } from "../../project/files/source-file.js";
import type { SourceFile } from "../../project/model.js";
import { NodeKind, type Span } from "../../syntax/ast.js";
import { isIdentifier } from "../../syntax/identifier.js";
import { KEYWORDS } from "../../syntax/scanner/token.js";
import { hasClassFlag, ownInstance, unknownInstance } from "../../types/hierarchy.js";
import { ClassFlags, classWithIdentity } from "../../types/kinds/classes.js";
import { isAssignable } from "../../types/relations/relate.js";
import { type Mention, mentionAt, placeOwning } from "../cursor/mentions.js";
import { isImportDefinition, originsOfMention } from "../cursor/origins.js";
import { definitionAtSite, siteAt } from "../cursor/site.js";
import { covers, occurrencesOf } from "../cursor/text.js";
import type { FileEdits, Refusal, TextEdit, Workspace } from "../model.js";
import { filesToSearch, type KeyedMention, mentionsNamed } from "./references.js";
import { keysOfMention, type SymbolKey } from "./symbols.js";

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

function refusalAt(mention: Mention): Refusal | null {
  const { name, definitions } = mention;
  const isUnaliased = (each: Definition) => isImportDefinition(each) && each.detail.asName === null;
  const isUnresolved = definitions.some(isUnaliased) && originsOfMention(mention).definitions.some(isImportDefinition);
  return refusalFor(name, isUnresolved ? [] : keysOfMention(mention));
}

export function renameableAt(file: SourceFile, offset: number): Span | Refusal | null {
  const mention = mentionAt(file, offset);
  return mention && (refusalAt(mention) ?? mention.span);
}

/** A class has to go on matching the protocols that it matches without naming them. */
function structuralLinks(all: readonly KeyedMention[]): SymbolKey[][] {
  const members = [...new Map(all.flatMap(({ keys }) => keys).map((each) => [each.key, each])).values()];
  return members.flatMap((wanted) => {
    const protocol = wanted.cls;
    if (protocol === null) return [];
    const { program } = wanted.file;
    return withProgram(program, () => {
      if (!hasClassFlag(protocol, ClassFlags.Protocol)) return [];
      const matches = ({ cls, file, method }: SymbolKey) =>
        cls !== null &&
        method === wanted.method &&
        !isLibrary(file.origin) &&
        file.program === program &&
        isAssignable(unknownInstance(cls), unknownInstance(protocol));
      return [[wanted, ...members.filter(matches)]];
    });
  });
}

/** A mention that is of two symbols ties them together, so this grows until nothing more is tied. */
function tiedKeys(start: readonly SymbolKey[], groups: readonly (readonly SymbolKey[])[]): Map<string, SymbolKey> {
  const tied = new Map(start.map((each) => [each.key, each]));
  for (let size = -1; size !== tied.size; ) {
    size = tied.size;
    for (const keys of groups)
      if (keys.some(({ key }) => tied.has(key))) for (const each of keys) tied.set(each.key, each);
  }
  return tied;
}

/** Whether the new name already means something where a mention stands, so that one of the two would be hidden. */
function collides({ site, definitions }: Mention, newName: string): boolean {
  const { node, parent, file } = site;
  const own = definitionAtSite(site);
  if (own?.scope.kind === ScopeKind.Class || (own === null && node.kind !== NodeKind.Name)) {
    const owner = definitions[0]?.scope.identity;
    const cls =
      owner?.kind === IdentityKind.Class ? owner : parent?.node.kind === NodeKind.Attribute ? owner?.parent : null;
    return (
      cls?.kind === IdentityKind.Class && memberDefinitions(ownInstance(classWithIdentity(cls)), newName).length > 0
    );
  }
  const scope = own?.scope ?? site.scope;
  const home = definitions[0]?.scope ?? scope;
  const other = placeOwning(scope, newName);
  if (other !== null && other.scope.unit.file === file && covers(home.node, other.scope.node)) return true;
  // An outer or builtin name would be hidden from the code that uses it.
  return (
    own !== null &&
    occurrencesOf(file.text(), newName).some((offset) => {
      const use = siteAt(file, offset);
      return (
        use.node.kind === NodeKind.Name && covers(home.node, use.node) && placeOwning(use.scope, newName) === other
      );
    })
  );
}

export function renameAt(
  workspace: Workspace,
  file: SourceFile,
  offset: number,
  newName: string,
): FileEdits[] | Refusal {
  const start = mentionAt(file, offset);
  if (start === null) return { refusal: "There is no name here to rename" };
  if (!isIdentifier(newName)) return { refusal: `\`${newName}\` is not a valid name` };
  if (KEYWORDS.has(newName)) return { refusal: `\`${newName}\` is a keyword` };
  const refused = refusalAt(start);
  if (refused !== null || newName === start.name) return refused ?? [];
  const files = filesToSearch(workspace, start);
  const all = mentionsNamed(files, start.name);
  const tied = tiedKeys(keysOfMention(start), [...all.map(({ keys }) => keys), ...structuralLinks(all)]);
  const tiedRefusal = refusalFor(start.name, [...tied.values()]);
  if (tiedRefusal !== null) return tiedRefusal;
  const outside = [...tied.values()].find((each) => !files.some(({ path }) => path === each.file.path));
  if (outside !== undefined)
    return { refusal: `\`${start.name}\` is defined outside the project, in \`${outside.file.path}\`` };
  const edits = new Map<SourceFile, TextEdit[]>();
  for (const { mention, keys } of all) {
    if (!keys.some(({ key }) => tied.has(key))) continue;
    const home = mention.site.file;
    if (withProgram(home.program, () => collides(mention, newName)))
      return { refusal: `The name \`${newName}\` is already in use in \`${home.moduleName()}\`` };
    edits.set(home, [...(edits.get(home) ?? []), { ...mention.span, text: newName }]);
  }
  return [...edits].map(([each, list]) => ({ file: each, edits: list }));
}
