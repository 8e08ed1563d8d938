// Uses of names that their module or class does not offer.

import { type Identity, IdentityKind } from "../../../binder/identity.js";
import { type Definition, DefinitionKind, type Scope } from "../../../binder/model.js";
import { moduleScope } from "../../../binder/units.js";
import {
  definitionType,
  dunderAll,
  Finding,
  memberDefinitions,
  moduleImportedFrom,
  mroClasses,
  recordedType,
} from "../../../infer/index.js";
import { isLibrary } from "../../../project/files/source-file.js";
import type { SourceFile } from "../../../project/model.js";
import type { Identifier } from "../../../syntax/ast.js";
import { TypeKind } from "../../../types/base.js";
import { classWithIdentity } from "../../../types/kinds/classes.js";

/** Each name that a scope takes from another module's source, by an import or as an attribute. */
function takenFromModules(scope: Scope): (readonly [SourceFile, Identifier])[] {
  const { unit } = scope;
  const imported = scope.definitions.flatMap((each) =>
    each.kind === DefinitionKind.ImportFrom
      ? [[moduleImportedFrom(unit.file, each.node)?.file, each.detail.name] as const]
      : [],
  );
  const read = scope.attributes.map(({ value, attribute }) => {
    const owner = recordedType(unit, value);
    return [owner?.kind === TypeKind.Module ? owner.module.file : null, attribute] as const;
  });
  return [...imported, ...read].flatMap(([file, name]) =>
    file && file !== unit.file && !file.isStub ? [[file, name] as const] : [],
  );
}

function isMerelyImported(definition: Definition, file: SourceFile, name: string): boolean {
  if (definition.kind !== DefinitionKind.Import && definition.kind !== DefinitionKind.ImportFrom) return false;
  const type = definitionType(definition);
  const isSubmodule = type.kind === TypeKind.Module && type.module.name === `${file.moduleName()}.${name}`;
  return !isSubmodule && definition.detail.asName?.name !== definition.detail.name.name;
}

export function implicitReexports(scope: Scope): Finding[] {
  return takenFromModules(scope).flatMap(([file, identifier]) => {
    const { name } = identifier;
    if (isLibrary(file.origin) || file.settings().implicitReexports) return [];
    const definitions = moduleScope(file).symbols.get(name)?.definitions ?? [];
    if (definitions.length === 0 || !definitions.every((each) => isMerelyImported(each, file, name))) return [];
    if (dunderAll(file)?.has(name) || file.program.resolveModule(`${file.moduleName()}.${name}`, file) !== null)
      return [];
    return new Finding(
      "implicit-reexport",
      identifier,
      `\`${file.moduleName()}\` imports \`${name}\`, but does not export it`,
    );
  });
}

function isPrivate(name: string): boolean {
  return /^_+[^_]/.test(name) && !name.endsWith("_");
}

function classesAround(identity: Identity | null): Identity[] {
  if (identity === null) return [];
  return [...(identity.kind === IdentityKind.Class ? [identity] : []), ...classesAround(identity.parent)];
}

function privateMembers(scope: Scope): Finding[] {
  return scope.attributes.flatMap(({ value, attribute }) => {
    const receiver = isPrivate(attribute.name) ? recordedType(scope.unit, value) : undefined;
    if (receiver === undefined || receiver.kind === TypeKind.Module || receiver.kind === TypeKind.Dynamic) return [];
    const owners = memberDefinitions(receiver, attribute.name).map((each) => classesAround(each.scope.identity)[0]);
    if (owners.length === 0 || owners.some((owner) => owner === undefined || owner.file.isStub)) return [];
    const inside = classesAround(scope.identity).flatMap((each) => mroClasses(classWithIdentity(each)));
    if (inside.some(({ identity }) => owners.includes(identity))) return [];
    return new Finding("private-name-usage", attribute, `\`${attribute.name}\` is private to \`${owners[0].name}\``);
  });
}

export function privateUses(scope: Scope): Finding[] {
  const ofModules = takenFromModules(scope)
    .filter(([file, { name }]) => isPrivate(name) && moduleScope(file).symbols.has(name) && !dunderAll(file)?.has(name))
    .filter(([file, { name }]) => file.program.resolveModule(`${file.moduleName()}.${name}`, file) === null)
    .map(
      ([file, name]) =>
        new Finding("private-name-usage", name, `\`${name.name}\` is private to \`${file.moduleName()}\``),
    );
  return [...ofModules, ...privateMembers(scope)];
}
