// Attributes that instances are given in ways that define no member: just after `__new__`, by computed names, in
// callbacks, or from outside. None of these has a type.

import type { Scope } from "../../../binder/model.js";
import { type Definition, DefinitionKind, type Place } from "../../../binder/model.js";
import { scopeWithIdentity } from "../../../binder/units.js";
import { sameItems } from "../../../db/equality.js";
import { Query, TableQuery } from "../../../db/query.js";
import { nearestName } from "../../../project/config/suggest.js";
import { isLibrary } from "../../../project/files/source-file.js";
import { Role } from "../../../project/vocabulary/words.js";
import { NodeKind } from "../../../syntax/ast.js";
import { filledName } from "../../../syntax/filling.js";
import { ownInstance } from "../../../types/hierarchy.js";
import type { FunctionType } from "../../../types/kinds/callables.js";
import type { PyClass } from "../../../types/kinds/classes.js";
import { KnownClass } from "../../../types/known-classes.js";
import { mroClasses } from "../../declared/classes/mro.js";
import { isLenient } from "../../machinery/evidence.js";
import { frameworkRules } from "../../machinery/framework-hooks.js";
import { slotsOf } from "../classes/layout.js";
import { AssignedOn, assigningMethods, receiverOfMethod } from "./implicit.js";
import { storedAttribute } from "./inherited.js";
import { candidateMemberNames } from "./listing.js";

function holdsNewInstance({ definitions }: Place): boolean {
  return definitions.some((each) => {
    const value =
      each.kind === DefinitionKind.Assignment || each.kind === DefinitionKind.Annotated ? each.node.value : null;
    const callee = value?.kind === NodeKind.Call ? value.callee : null;
    return callee?.kind === NodeKind.Attribute && callee.attribute.name === "__new__";
  });
}

const namesSetOnCreation = new Query(
  "namesSetOnCreation",
  ({ identity }: PyClass): readonly string[] => {
    if (!isLenient(identity.file)) return [];
    return (scopeWithIdentity(identity)?.definitions ?? []).flatMap((method) => {
      if (method.kind !== DefinitionKind.Function) return [];
      const scope = receiverOfMethod(method.detail) === AssignedOn.Instance ? null : scopeWithIdentity(method.detail);
      return [...(scope?.symbols.values() ?? [])]
        .filter(holdsNewInstance)
        .flatMap(({ members }) =>
          [...(members ?? [])].flatMap(([name, place]) => (place.definitions.length > 0 ? name : [])),
        );
    });
  },
  { equals: sameItems },
);

function isSetOnCreation(cls: PyClass, name: string): boolean {
  return mroClasses(cls).some((each) => namesSetOnCreation.get(each).includes(name));
}

/** Whether a function inside a method assigns the attribute on the method's `self`, as a callback does. */
function isSetInClosure({ identity }: PyClass, name: string): boolean {
  const methods = isLenient(identity.file) ? (scopeWithIdentity(identity)?.definitions ?? []) : [];
  return methods.some((method) => {
    const body = method.kind === DefinitionKind.Function ? scopeWithIdentity(method.detail) : null;
    const self = method.kind === DefinitionKind.Function ? method.node.parameters[0]?.name.name : undefined;
    if (body === null || self === undefined || receiverOfMethod(body.identity) === null) return false;
    const assigns = (scope: Scope) => (scope.symbols.get(self)?.members?.get(name)?.definitions.length ?? 0) > 0;
    return body.unit.scopes.some((scope) => scope !== body && assigns(scope) && capturesFrom(scope, body, self));
  });
}

function capturesFrom(inner: Scope | null, owner: Scope, name: string): boolean {
  if (inner === null || inner === owner) return inner === owner;
  return (inner.symbols.get(name)?.definitions.length ?? 0) === 0 && capturesFrom(inner.parent, owner, name);
}

/** Whether nothing in the class says which attributes it has, or of what type. */
function isUnannotated(cls: PyClass): boolean {
  if (cls.known === KnownClass.Object) return true;
  const scope = isLenient(cls.identity.file) && slotsOf(cls) === null ? scopeWithIdentity(cls.identity) : null;
  const annotates = (each: Definition) =>
    each.kind === DefinitionKind.Annotated ||
    (each.kind === DefinitionKind.Function &&
      (each.node.returns !== null || each.node.parameters.some(({ annotation }) => annotation !== null)));
  return scope !== null && !scope.definitions.some(annotates);
}

/** Whether it is likelier a mistake than a new attribute. */
function isNearMiss(cls: PyClass, name: string): boolean {
  return nearestName(name, candidateMemberNames(ownInstance(cls))) !== null;
}

const givenNames = new TableQuery(
  "isGivenAtRunTime",
  (cls: PyClass, name: string): boolean => {
    // A framework says exactly what its classes are given.
    if (frameworkRules(cls) !== null) return false;
    if (isSetOnCreation(cls, name)) return true;
    const classes = mroClasses(cls);
    const { vocabulary } = cls.identity.file.program;
    const isOpen =
      classes.some((each) => isLenient(each.identity.file) && assigningMethods(each).has(filledName("__dict__"))) ||
      (cls.known !== KnownClass.Object && classes.every(isUnannotated) && vocabulary.has(Role.Stored, name)) ||
      (vocabulary.has(Role.Member, name) &&
        classes.some((each) => !isLibrary(each.identity.file.origin) && isSetInClosure(each, name)));
    return isOpen && !isNearMiss(cls, name);
  },
  { initial: () => true },
);

export function isGivenAtRunTime(cls: PyClass, name: string): boolean {
  return givenNames.get(cls, name);
}

/** A class without annotations is as open as its instances. */
export function isGivenToClass(cls: PyClass, name: string): boolean {
  // What instances have of their own is not on the class.
  return (
    isGivenAtRunTime(cls, name) &&
    !isSetOnCreation(cls, name) &&
    storedAttribute(ownInstance(cls), name) === null &&
    cls.identity.file.program.vocabulary.has(Role.Stored, name)
  );
}

/** Whether the scope that defines the function assigns the attribute to it, as in `memoize.disabled = False`. */
export function isGivenToFunction({ identity }: FunctionType, name: string): boolean {
  const scope = isLenient(identity.file) && identity.parent !== null ? scopeWithIdentity(identity.parent) : null;
  return (scope?.symbols.get(identity.name)?.members?.get(name)?.definitions.length ?? 0) > 0;
}
