// Telling whether two mentions are of one symbol. Symbols are keyed by text, so that they match across programs.

import { type Identity, IdentityKind, moduleIdentity } from "../../binder/identity.js";
import { type Definition, DefinitionKind, type Place, PlaceFlags, ScopeKind } from "../../binder/model.js";
import { nameOfDefinition } from "../../binder/units.js";
import {
  injectorOf,
  isPrivateName,
  methodReceiving,
  mroClasses,
  ownMemberDefinitions,
  receiverOfMethod,
} from "../../infer/index.js";
import { isLibrary } from "../../project/files/source-file.js";
import type { PythonModule, SourceFile } from "../../project/model.js";
import { NodeKind } from "../../syntax/ast.js";
import { classWithIdentity, type PyClass } from "../../types/kinds/classes.js";
import { type Mention, placeOwning } from "../cursor/mentions.js";
import { importedName, importSource, isImportDefinition, sourceDefinitions } from "../cursor/origins.js";

/** A symbol, or one that has to keep the same name. */
export interface SymbolKey {
  readonly key: string;
  readonly file: SourceFile;
  /** The class that it is a member of, or whose method it is a parameter of. */
  readonly cls: PyClass | null;
  /** The name of that method. */
  readonly method: string | null;
}

/** A stub and the source beside it define the same symbols. Namesakes share a key unless `withOrdinals`. */
function pathOf(identity: Identity, withOrdinals: boolean): string {
  const { parent, name, ordinal, file } = identity;
  if (parent === null) return file.path.replace(/\.pyi$/, ".py");
  return `${pathOf(parent, withOrdinals)}/${name}${withOrdinals ? `#${ordinal}` : ""}`;
}

function keyIn(owner: Identity, name: string, withOrdinals = false): SymbolKey {
  const isInMethod = owner.kind === IdentityKind.Function && owner.parent?.kind === IdentityKind.Class && !withOrdinals;
  const holder = isInMethod ? owner.parent : owner;
  return {
    key: `${pathOf(owner, withOrdinals)}:${name}`,
    file: owner.file,
    cls: holder.kind === IdentityKind.Class ? classWithIdentity(holder) : null,
    method: isInMethod ? owner.name : null,
  };
}

/** The classes above one, itself included, whose member of this name it has to agree with. */
function classesSharing(owner: Identity, name: string): readonly PyClass[] {
  const cls = classWithIdentity(owner);
  if (name === "__init__" || name === "__new__" || isPrivateName(name)) return [cls];
  return mroClasses(cls).filter((each) => each === cls || ownMemberDefinitions(each, name).length > 0);
}

function memberKeys(owner: Identity, name: string): SymbolKey[] {
  return classesSharing(owner, name).map(({ identity }) => keyIn(identity, name));
}

/** Overloads share their parameters, and so do a method and its overrides. */
function parameterKeys(fn: Identity, name: string, isReceiver: boolean): SymbolKey[] {
  const owner = fn.parent;
  if (owner?.kind !== IdentityKind.Class) return [keyIn(fn, name)];
  if (isReceiver) return [keyIn(fn, name, true)];
  const inherited = classesSharing(owner, fn.name)
    .flatMap((cls) => ownMemberDefinitions(cls, fn.name))
    .filter((each) => each.kind === DefinitionKind.Function)
    .filter(({ node }) => node.parameters.some((each) => each.name.name === name));
  return [keyIn(fn, name), ...inherited.map(({ detail }) => keyIn(detail, name))];
}

function keysOfPlace({ scope, name, definitions }: Place): SymbolKey[] {
  const [first] = definitions;
  if (scope.kind === ScopeKind.Class) return memberKeys(scope.identity, name);
  if (first?.kind === DefinitionKind.Parameter)
    return parameterKeys(scope.identity, name, first.detail === 0 && receiverOfMethod(scope.identity) !== null);
  const own = keyIn(scope.identity, name, scope.kind !== ScopeKind.Module);
  return [scope.kind === ScopeKind.TypeParameters ? { ...own, key: `[${own.key}]`, cls: null } : own];
}

function keyOfModule({ name, file }: PythonModule, importer: SourceFile): SymbolKey {
  return { key: `module ${name}`, file: file ?? importer, cls: null, method: null };
}

function collectKeys(definition: Definition, name: string, keys: SymbolKey[], seen: Set<Definition>): void {
  if (seen.has(definition)) return;
  seen.add(definition);
  const { target, scope } = definition;
  if (target.kind === NodeKind.Attribute) {
    const owner = target.value.kind === NodeKind.Name ? methodReceiving(scope, target.value.name)?.parent : null;
    if (owner) keys.push(...memberKeys(owner, name));
    return;
  }
  const isOwn = definition.place !== null && (definition.place.flags & PlaceFlags.Local) !== 0;
  const place = isOwn ? definition.place : placeOwning(scope, name);
  keys.push(...(place === null ? [keyIn(moduleIdentity(scope.unit.file), name)] : keysOfPlace(place)));
  // A stub need not declare a name in the module whose source defines it.
  if (!isLibrary(scope.unit.file.origin) && !isImportDefinition(definition))
    for (const each of sourceDefinitions(definition))
      if (nameOfDefinition(each) === name) collectKeys(each, name, keys, seen);
  const injector = place?.definitions[0] && injectorOf(place.definitions[0]);
  if (injector) collectKeys(injector, name, keys, seen);
  // An alias is a symbol of its own.
  if (!isImportDefinition(definition) || importedName(definition, name) !== name) return;
  if (definition.kind === DefinitionKind.Import && definition.detail.asName !== null) return;
  const source = importSource(definition, name);
  if (source.module !== null) keys.push(keyOfModule(source.module, scope.unit.file));
  for (const each of source.definitions) collectKeys(each, name, keys, seen);
}

/** The symbols that a mention is of, with those that they re-export or override. */
export function keysOfMention({ definitions, name, module, site }: Mention): SymbolKey[] {
  const keys = module === null ? [] : [keyOfModule(module, site.file)];
  const seen = new Set<Definition>();
  for (const each of definitions) collectKeys(each, name, keys, seen);
  return keys;
}

/** Whether only the mention's own file can refer to it. */
export function isFileLocal({ definitions }: Mention): boolean {
  const isLocal = (definition: Definition) => {
    const place =
      definition.target.kind === NodeKind.Attribute
        ? null
        : placeOwning(definition.scope, nameOfDefinition(definition));
    if (place === null || isImportDefinition(definition) || place.definitions[0]?.kind === DefinitionKind.Parameter)
      return false;
    return place.scope.kind !== ScopeKind.Module && place.scope.kind !== ScopeKind.Class;
  };
  return definitions.length > 0 && definitions.every(isLocal);
}
