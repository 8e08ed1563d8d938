// Which attributes a value has, and where each is defined: for completion, navigation and suggestions.

import type { Definition, Scope } from "../../../binder/model.js";
import { moduleScope, moduleUnit, scopeWithIdentity } from "../../../binder/units.js";
import { NO_TYPES, TypeKind, UNKNOWN } from "../../../types/base.js";
import { hasClassFlag, instancesOf, nominalFallback, resolveAlias } from "../../../types/hierarchy.js";
import { ClassFlags, type PyClass } from "../../../types/kinds/classes.js";
import { membersOf } from "../../../types/kinds/sets.js";
import { KnownClass, knownClass, knownInstance, objectType } from "../../../types/known-classes.js";
import type { Type } from "../../../types/model.js";
import { classOfObject } from "../../declared/classes/bases.js";
import { bodyNames } from "../../declared/classes/body.js";
import { metaclassInstanceOf } from "../../declared/classes/metaclass.js";
import { mroClasses } from "../../declared/classes/mro.js";
import type { Location } from "../../machinery/findings.js";
import { frameworkMemberDefinitions, frameworkMemberNames } from "../../machinery/framework-hooks.js";
import { LookupPolicy } from "../../machinery/lookup-policy.js";
import { ask } from "../../machinery/questions.js";
import { AssignedOn, implicitDefinitions } from "./implicit.js";
import { bearingParts, lookupMember, valueBoundOf } from "./lookup.js";
import { ownMemberNames } from "./own.js";

/** The classes whose members a value shows, in the order of lookup. */
function classesBehind(type: Type): readonly PyClass[] {
  switch (type.kind) {
    case TypeKind.Instance: {
      const isTypedDict = hasClassFlag(type.cls, ClassFlags.TypedDict);
      return mroClasses(isTypedDict ? knownClass(KnownClass.TypedDictFallback) : type.cls);
    }
    case TypeKind.ClassLiteral:
    case TypeKind.GenericAlias:
    case TypeKind.SubclassOf: {
      const made = instancesOf(type) ?? UNKNOWN;
      const own = classesBehind(made);
      const metaclass = own.length === 0 ? knownInstance(KnownClass.Type) : metaclassInstanceOf(own[0]);
      return [...own, ...classesBehind(metaclass)];
    }
    case TypeKind.TypeVar:
      return classesBehind(valueBoundOf(type));
    case TypeKind.Alias:
      return classesBehind(resolveAlias(type));
    case TypeKind.Union:
      return type.members.flatMap(classesBehind);
    case TypeKind.Intersection:
      return bearingParts(type).flatMap(classesBehind);
    case TypeKind.Super: {
      const classes = classesBehind(type.owner);
      const pivot = classOfObject(type.pivot);
      return pivot === null ? classes : classes.slice(classes.indexOf(pivot) + 1);
    }
    case TypeKind.BoundMethod:
      return [...mroClasses(knownClass(KnownClass.MethodType)), knownClass(KnownClass.FunctionType)];
    case TypeKind.Dynamic:
    case TypeKind.Never:
      return NO_TYPES;
    default:
      return classesBehind(nominalFallback(type) ?? objectType());
  }
}

function ownNames(type: Type): readonly string[] {
  if (type.kind === TypeKind.Structure) return type.items.map((item) => item.name);
  if (type.kind === TypeKind.Intersection) return type.positive.flatMap(ownNames);
  if (type.kind === TypeKind.Union) return type.members.flatMap(ownNames);
  const file = type.kind === TypeKind.Module ? type.module.file : null;
  return file === null ? NO_TYPES : [...moduleUnit(file).root.symbols.keys()];
}

/** The names that a value may have, found without inferring any of them. Some are there more than once. */
export function candidateMemberNames(receiver: Type): readonly string[] {
  const type = resolveAlias(receiver);
  const classes = classesBehind(type);
  return ownNames(type).concat(
    ...[...new Set(classes)].map(ownMemberNames),
    classes.slice(0, 1).flatMap(frameworkMemberNames),
  );
}

/** Every attribute name that a value of this type has. */
export function memberNames(receiver: Type): readonly string[] {
  const alternatives = membersOf(resolveAlias(receiver));
  return [...new Set(candidateMemberNames(receiver))].filter((name) =>
    alternatives.every((each) => lookupMember(each, name, LookupPolicy.NoGetattr) !== null),
  );
}

function definitionsInScope(scope: Scope | null, name: string): readonly Definition[] {
  if (scope === null || !scope.symbols.has(name)) return NO_TYPES;
  const { declarations, bindings } = ask.definitionsAtEnd(scope, name);
  return [...new Set([...declarations, ...bindings])];
}

/** The definitions of a member in one class: those in its body, or else those in its methods. */
export function ownMemberDefinitions(cls: PyClass, name: string): readonly Definition[] {
  const inBody = bodyNames(cls).has(name) ? definitionsInScope(scopeWithIdentity(cls.identity), name) : NO_TYPES;
  if (inBody.length > 0) return inBody;
  return [...implicitDefinitions(cls, name, AssignedOn.Instance), ...implicitDefinitions(cls, name, AssignedOn.Class)];
}

/** The definitions that `receiver.name` comes from, for each member of a union. */
export function memberDefinitions(receiver: Type, name: string): readonly Definition[] {
  const type = resolveAlias(receiver);
  if (type.kind === TypeKind.Union || type.kind === TypeKind.Intersection) {
    const parts = type.kind === TypeKind.Union ? type.members : bearingParts(type);
    return [...new Set(parts.flatMap((part) => memberDefinitions(part, name)))];
  }
  if (type.kind === TypeKind.TypeVar) return memberDefinitions(valueBoundOf(type), name);
  const file = type.kind === TypeKind.Module ? type.module.file : null;
  const inModule = definitionsInScope(file && moduleScope(file), name);
  if (inModule.length > 0) return inModule;
  for (const cls of classesBehind(type)) {
    const definitions = ownMemberDefinitions(cls, name);
    if (definitions.length > 0) return definitions;
  }
  return classesBehind(type)
    .slice(0, 1)
    .flatMap((cls) => frameworkMemberDefinitions(cls, name));
}

function locateDefinition(definition: Definition | undefined): Location | null {
  return definition === undefined ? null : { file: definition.scope.unit.file, span: definition.target };
}

export function locateOwnMember(cls: PyClass, name: string): Location | null {
  return locateDefinition(ownMemberDefinitions(cls, name)[0]);
}

export function locateMember(receiver: Type, name: string): Location | null {
  return locateDefinition(memberDefinitions(receiver, name)[0]);
}
