// Relations by members: protocols and TypedDicts.

import { TableQuery } from "../../db/query.js";
import { unionOf } from "../algebra/union.js";
import { Contains, NEVER, TypeKind } from "../base.js";
import { quoted } from "../display/display.js";
import { derivesFrom, hasClassFlag, instancesOf, specializeFor } from "../hierarchy.js";
import { CallableKind, callableOf, FunctionFlags } from "../kinds/callables.js";
import { ClassFlags, type Instance } from "../kinds/classes.js";
import { literalFallback } from "../kinds/literals.js";
import type { Item, StructureType, TypedDictShape } from "../kinds/structures.js";
import { isSameVariable, VariableKind } from "../kinds/variables.js";
import { KnownClass, knownInstance, objectType } from "../known-classes.js";
import { Qualifiers } from "../lookup.js";
import type { Type } from "../model.js";
import { type ProtocolMember, semantics } from "../semantics.js";
import { replaceParts, signaturesOf, somePart } from "../transform/map.js";
import { isAssignable } from "./relate.js";
import { Mode, Relation } from "./relation.js";

export function asProtocol(type: Type): Instance | StructureType | null {
  if (type.kind === TypeKind.Structure) return type.isTypedDict ? null : type;
  return type.kind === TypeKind.Instance && hasClassFlag(type.cls, ClassFlags.Protocol) ? type : null;
}

/** The members with the protocol's arguments still to be applied. */
export function membersOfProtocol(protocol: Instance | StructureType): readonly ProtocolMember[] {
  if (protocol.kind === TypeKind.Instance) return semantics.protocolMembers(protocol.cls);
  return protocol.items.map(({ name, type, isReadOnly }) => ({
    name,
    type,
    accepts: isReadOnly ? null : type,
    isMethod: false,
    isClassVar: false,
  }));
}

/** What a member's type is in this protocol, for this implementer. */
export function memberTypeFor(type: Type, protocol: Instance | StructureType, implementer: Type): Type {
  const specialized = protocol.kind === TypeKind.Instance ? specializeFor(type, protocol) : type;
  const isOwnSelf = (part: Type) =>
    part.kind === TypeKind.TypeVar &&
    part.variableKind === VariableKind.Self &&
    somePart(type, Contains.Self, (own) => own.kind === TypeKind.TypeVar && isSameVariable(own, part));
  return replaceParts(specialized, Contains.Self, (part) => (isOwnSelf(part) ? implementer : null));
}

function wantedMethod(member: ProtocolMember, protocol: Instance | StructureType, source: Type): Type {
  const method = protocol.kind === TypeKind.Instance ? specializeFor(member.type, protocol) : member.type;
  if (method.kind !== TypeKind.Function && method.kind !== TypeKind.Callable) return method;
  const signatures = method.kind === TypeKind.Function ? signaturesOf(method) : method.signatures;
  const isStatic =
    method.kind === TypeKind.Function
      ? (semantics.functionFlags(method.identity) & FunctionFlags.StaticMethod) !== 0
      : method.callableKind === CallableKind.StaticMethodLike;
  const self = source.kind === TypeKind.Literal ? literalFallback(source) : source;
  return callableOf(
    isStatic ? signatures : signatures.map((signature) => semantics.bindSignature(signature, self, self)),
  );
}

function relateMember(
  relation: Relation,
  source: Type,
  protocol: Instance | StructureType,
  member: ProtocolMember,
): boolean {
  const { name } = member;
  if (name === "__call__" && member.isMethod) return relation.holds(source, wantedMethod(member, protocol, source));
  const offered = semantics.member(source, name);
  if (offered === null) return false;
  if (member.isMethod) return relation.holds(offered.type, wantedMethod(member, protocol, source));
  const isClassObject = instancesOf(source) !== null;
  const isOnClass = !isClassObject && (offered.qualifiers & Qualifiers.ClassVar) !== 0;
  if (member.accepts !== null && member.isClassVar !== isOnClass && offered.type.kind !== TypeKind.Dynamic)
    return false;
  if (!relation.holds(offered.type, memberTypeFor(member.type, protocol, source))) return false;
  if (member.accepts === null) return true;
  const accepted = semantics.acceptedByMember(source, name, offered);
  return accepted !== null && relation.holds(memberTypeFor(member.accepts, protocol, source), accepted);
}

function relateMembers(relation: Relation, source: Type, protocol: Instance | StructureType): boolean {
  const members = membersOfProtocol(protocol);
  // Most candidates lack a member altogether, which is cheaper to see than a mismatch.
  for (const { name } of members) {
    if (name !== "__call__" && !semantics.member(source, name)?.isDefinite)
      return relation.fail(() => `${quoted(source)} lacks the member \`${name}\` of ${quoted(protocol)}`);
  }
  return members.every(
    (member) =>
      relateMember(relation, source, protocol, member) ||
      relation.fail(() => `The member \`${member.name}\` does not fit that of ${quoted(protocol)}`),
  );
}

function conformanceQuery(mode: Mode) {
  const compute = (protocol: Instance | StructureType, source: Type): boolean => {
    const relation = new Relation(mode, null);
    return relation.unfolding(source, protocol, () => relateMembers(relation, source, protocol));
  };
  return new TableQuery("conformsToProtocol", compute, {
    initial: () => true,
    widen: (before, after) => before && after,
  });
}

let conformance: ReturnType<typeof conformanceQuery>[] | null = null;

export function relateToProtocol(relation: Relation, source: Type, protocol: Instance | StructureType): boolean {
  const isSolved = relation.solving !== null && ((source.contains | protocol.contains) & Contains.TypeVar) !== 0;
  // Inside an unfolding, the answer for generic types rests on that unfolding's assumptions.
  if (isSolved || relation.reasons !== null || (relation.isNested && source.depth + protocol.depth > 0)) {
    return relation.unfolding(source, protocol, () => relateMembers(relation, source, protocol));
  }
  conformance ??= [Mode.Subtype, Mode.Assignable, Mode.Redundant].map(conformanceQuery);
  return conformance[relation.mode].get(protocol, source);
}

function relateItem(relation: Relation, source: Item | null, target: Item): boolean {
  // An open TypedDict may hold anything under the keys that it does not name.
  if (source === null) return target.isReadOnly && !target.isRequired && relation.holds(objectType(), target.type);
  if (target.isRequired && !source.isRequired) return false;
  if (target.isReadOnly) return relation.holds(source.type, target.type);
  return (
    !source.isReadOnly && source.isRequired === target.isRequired && relation.holdsBothWays(source.type, target.type)
  );
}

function relateShapes(relation: Relation, source: TypedDictShape, target: TypedDictShape): boolean {
  for (const [key, item] of target.items) {
    if (!relateItem(relation, source.items.get(key) ?? source.extra, item)) {
      return relation.fail(() =>
        source.items.has(key) ? `The key "${key}" does not fit` : `The key "${key}" is missing`,
      );
    }
  }
  const { extra } = target;
  if (extra === null) return true;
  const limit = extra.type === NEVER ? { ...extra, isReadOnly: true } : extra;
  const others = [...source.items.values()].filter((item) => !target.items.has(item.name));
  return (
    [...others, source.extra].every((item) => relateItem(relation, item, limit)) ||
    relation.fail(() => "The other keys do not fit")
  );
}

/** The type of every value in a TypedDict. */
export function valuesOfShape(shape: TypedDictShape): Type {
  return shape.extra === null
    ? objectType()
    : unionOf([...[...shape.items.values()].map((item) => item.type), shape.extra.type]);
}

/** At least one of the two is a TypedDict. */
export function relateTypedDict(relation: Relation, source: Type, target: Instance | StructureType): boolean {
  const [from, to] = [semantics.typedDictShape(source), semantics.typedDictShape(target)];
  if (from === null)
    return (
      source.kind === TypeKind.Instance &&
      relation.mode === Mode.Assignable &&
      hasClassFlag(source.cls, ClassFlags.DynamicBase)
    );
  if (to !== null) {
    const isInherited =
      source.kind === TypeKind.Instance &&
      target.kind === TypeKind.Instance &&
      target.args.length === 0 &&
      derivesFrom(source.cls, target.cls);
    return isInherited || relation.unfolding(source, target, () => relateShapes(relation, from, to));
  }
  const { extra } = from;
  const isLikeDict =
    extra !== null &&
    extra.type !== NEVER &&
    [...from.items.values(), extra].every(
      (item) =>
        !item.isRequired &&
        !item.isReadOnly &&
        isAssignable(item.type, extra.type) &&
        isAssignable(extra.type, item.type),
    );
  const mapping = knownInstance(isLikeDict ? KnownClass.Dict : KnownClass.Mapping, [
    knownInstance(KnownClass.Str),
    valuesOfShape(from),
  ]);
  if (target.kind === TypeKind.Instance && derivesFrom(mapping.cls, target.cls)) return relation.holds(mapping, target);
  if (target.kind === TypeKind.Instance && target.cls.known === KnownClass.TypedDictFallback) return true;
  return (
    asProtocol(target) !== null &&
    (relation.attempt(() => relation.holds(mapping, target)) || relateToProtocol(relation, source, target))
  );
}
