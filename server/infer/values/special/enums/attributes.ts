// The attributes of enum classes and of their members.

import type { Call } from "../../../../syntax/ast.js";
import { intersectionOf } from "../../../../types/algebra/intersection.js";
import { unionOf } from "../../../../types/algebra/union.js";
import { TypeKind, UNKNOWN } from "../../../../types/base.js";
import { defaultInstance, hasClassFlag, resolveAlias, upperBoundOf } from "../../../../types/hierarchy.js";
import { ClassFlags, type Instance, type PyClass } from "../../../../types/kinds/classes.js";
import { LiteralKind, strLiteral } from "../../../../types/kinds/literals.js";
import { type IntersectionType, membersOf } from "../../../../types/kinds/sets.js";
import { KnownClass, knownInstance } from "../../../../types/known-classes.js";
import { found, type Lookup, withType } from "../../../../types/lookup.js";
import type { Type } from "../../../../types/model.js";
import { isAssignable } from "../../../../types/relations/relate.js";
import { classOfObject } from "../../../declared/classes/bases.js";
import { metaclassOf } from "../../../declared/classes/metaclass.js";
import type { Inference } from "../../../machinery/context.js";
import { ask } from "../../../machinery/questions.js";
import { lookupMember } from "../../members/lookup.js";
import { ownClassMember } from "../../members/own.js";
import { bindsInBody, isLibraryClass, lineageOf } from "../class-body.js";
import { Factory, factoryOfClass, inferAllArguments, keywordValue } from "../factories.js";
import { derivesFromKnown, enumConstruction, isEnumClass } from "./construction.js";
import { hasUnknownMembers } from "./functional.js";
import { enumMemberNamed, enumMembers } from "./members.js";

export function adjustEnumMember(cls: PyClass, name: string, written: Lookup): Lookup {
  const member = enumMemberNamed(cls, name);
  if (member !== null) return found(member, written.isDefinite, true, written.qualifiers);
  const { type } = written;
  const isWrapped = type.kind === TypeKind.Instance && type.cls.known === KnownClass.EnumNonMember;
  return isWrapped ? withType(written, type.args[0]) : written;
}

export function functionalEnumMember(cls: PyClass, name: string): Lookup | null {
  if (factoryOfClass(cls) !== Factory.Enum) return null;
  const member = enumMemberNamed(cls, name);
  if (member !== null) return found(member, true, true);
  const mayBeMember = !name.startsWith("_") && name !== "name" && name !== "value" && hasUnknownMembers(cls);
  return mayBeMember ? found(UNKNOWN) : null;
}

/** Whether the attribute is the standard library's. A member that has its name does not replace it. */
function isStandardAttribute(cls: PyClass, name: string): boolean {
  if (name.startsWith("_")) return true;
  if (!derivesFromKnown(cls, KnownClass.Enum)) return false;
  return !lineageOf(cls).some(
    ({ cls: base }) =>
      !isLibraryClass(base) && ownClassMember(base, name) !== null && enumMemberNamed(base, name) === null,
  );
}

function attributeOfMembers(cls: PyClass, names: readonly string[] | null, name: string): Lookup | null {
  const members = enumMembers(cls);
  if (members === null || !isStandardAttribute(cls, name)) return null;
  const isName = name === "name" || name === "_name_";
  if (names === null && !members.isExhaustive) return found(knownInstance(isName ? KnownClass.Str : KnownClass.Int));
  // For an `IntEnum` as a whole, the inherited annotation says enough.
  if (names === null && !isName && derivesFromKnown(cls, KnownClass.IntEnum) && members.values.size > 1)
    return found(enumConstruction(cls).declaredValue ?? knownInstance(KnownClass.Int));
  const chosen = names ?? [...members.values.keys()];
  return found(unionOf(chosen.map((each) => (isName ? strLiteral(each) : (members.values.get(each) ?? UNKNOWN)))));
}

function attributeOfIntersection(receiver: IntersectionType, name: string): Lookup | null {
  const instance = receiver.positive.find((part) => part.kind === TypeKind.Instance && isEnumClass(part.cls));
  const members = instance?.kind === TypeKind.Instance ? enumMembers(instance.cls) : null;
  if (instance?.kind !== TypeKind.Instance || !members?.isExhaustive) return null;
  const excluded = receiver.negative.flatMap((part) =>
    part.kind === TypeKind.Literal && part.enumClass === instance.cls ? [part.value] : [],
  );
  const remaining = [...members.values.keys()].filter((each) => !excluded.includes(each));
  const own = excluded.length === 0 ? null : attributeOfMembers(instance.cls, remaining, name);
  if (own === null) return null;
  const others = receiver.positive.flatMap((part) =>
    part === instance || part.kind === TypeKind.Dynamic ? [] : (lookupMember(part, name)?.type ?? []),
  );
  return withType(own, intersectionOf([own.type, ...others]));
}

/** The `name` and `value` of a member, or of whichever member an instance is. */
export function enumAttribute(receiver: Type, name: string): Lookup | null {
  if (name !== "name" && name !== "value" && name !== "_name_" && name !== "_value_") return null;
  switch (receiver.kind) {
    case TypeKind.Literal:
      return receiver.literalKind === LiteralKind.Enum
        ? attributeOfMembers(receiver.enumClass, [receiver.value], name)
        : null;
    case TypeKind.Instance:
      return hasClassFlag(receiver.cls, ClassFlags.Enum) ? attributeOfMembers(receiver.cls, null, name) : null;
    case TypeKind.TypeVar: {
      const answers = membersOf(resolveAlias(upperBoundOf(receiver))).map((each) => enumAttribute(each, name)?.type);
      return answers.every((each) => each !== undefined) ? found(unionOf(answers)) : null;
    }
    case TypeKind.Intersection:
      return attributeOfIntersection(receiver, name);
    default:
      return null;
  }
}

/** Calling an enum looks a member up by its value, which may be given as several arguments. */
export function inferEnumLookup(cx: Inference, node: Call, callee: Type, cls: PyClass): Type | null {
  const metaclass = classOfObject(metaclassOf(cls));
  const isCustom = (base: Instance) => !isLibraryClass(base.cls) && bindsInBody(base.cls, "__call__");
  if (callee.kind !== TypeKind.ClassLiteral || metaclass === null || lineageOf(metaclass).some(isCustom)) return null;
  const mayMakeClass = enumMembers(cls) === null && (node.args.length > 1 || keywordValue(node, "names") !== null);
  const first = node.args.at(0);
  if (mayMakeClass && (!first || isAssignable(ask.inferExpression(cx.trial(), first), knownInstance(KnownClass.Str))))
    return null;
  if (enumMembers(cls) !== null && node.args.length + node.keywords.length === 0) return null;
  inferAllArguments(cx, node);
  return defaultInstance(cls);
}
