// What can be relied on about a value at run time, given its type.

import { expandedMembers } from "../../../types/algebra/union.js";
import { NEVER, TypeKind } from "../../../types/base.js";
import { derivesFrom, hasClassFlag, nominalFallback } from "../../../types/hierarchy.js";
import { ClassFlags, type Instance, type PyClass } from "../../../types/kinds/classes.js";
import { KnownClass, knownClass, libraryName } from "../../../types/known-classes.js";
import type { Type } from "../../../types/model.js";
import { classDecorators } from "../../declared/classes/header.js";
import { metaclassInstanceOf } from "../../declared/classes/metaclass.js";
import { mroClasses } from "../../declared/classes/mro.js";
import { DataclassFlags } from "../../machinery/dataclass-model.js";
import { abstractMethodsOf } from "../classes/abstract.js";
import { bearingParts } from "../members/lookup.js";
import { bindsInBody, isLibraryClass } from "../special/class-body.js";
import { decoratorOptions } from "../special/dataclasses/options.js";

function classOfMember(member: Type): Instance | null {
  if (member.kind === TypeKind.Intersection) {
    const parts = bearingParts(member);
    return parts.length === 1 ? classOfMember(parts[0]) : null;
  }
  const instance = nominalFallback(member);
  if (instance === null || instance.cls.known === KnownClass.Object) return null;
  const { cls } = instance;
  if (hasClassFlag(cls, ClassFlags.Protocol | ClassFlags.DynamicBase)) return null;
  // The members of a memberless enum are those of its subclasses, which mix in other classes.
  if (hasClassFlag(cls, ClassFlags.Enum) && !hasClassFlag(cls, ClassFlags.Final)) return null;
  return abstractMethodsOf(cls).size === 0 ? instance : null;
}

/**
 * Whether each member of a union passes `test`. It is given the member's class, and a member fails whose class says
 * little about its values: `object`, a protocol, an abstract class, a type variable, anything gradual.
 */
export function isCertainly(type: Type, test: (instance: Instance, member: Type) => boolean): boolean {
  if (type.kind === TypeKind.Dynamic || type === NEVER) return false;
  return expandedMembers(type).every((member) => {
    const instance = classOfMember(member);
    return instance !== null && test(instance, member);
  });
}

export function derivesFromOneOf(cls: PyClass, bases: readonly KnownClass[]): boolean {
  return bases.some((base) => derivesFrom(cls, knownClass(base)));
}

/** Whether the class was made by the standard library's machinery alone, so that it has just what its body says. */
export function isPlainlyBuilt(cls: PyClass): boolean {
  if (hasClassFlag(cls, ClassFlags.DynamicBase)) return false;
  const metaclass = metaclassInstanceOf(cls);
  if (metaclass.kind !== TypeKind.Instance || !isLibraryClass(metaclass.cls)) return false;
  return mroClasses(cls).every((each) => {
    if (isLibraryClass(each)) return true;
    if (each.identity.file.isStub || bindsInBody(each, "__init_subclass__")) return false;
    return classDecorators(each).every((decorator) =>
      decorator.kind === TypeKind.Function && libraryName(decorator.identity) !== null
        ? true
        : ((decoratorOptions(decorator)?.flags ?? 0) & DataclassFlags.Standard) !== 0,
    );
  });
}
