// Whether a value has the members that a protocol asks for.

import { TableQuery } from "../../db/query.js";
import { ParameterKind } from "../../syntax/ast.js";
import { Contains, TypeKind } from "../base.js";
import { quoted } from "../display/display.js";
import { hasClassFlag, instancesOf, metaType, specializeFor, upperBoundOf } from "../hierarchy.js";
import { CallableKind, callableOf, FunctionFlags, type Signature } from "../kinds/callables.js";
import { ClassFlags, type Instance, instanceOf, Materialization } from "../kinds/classes.js";
import { literalFallback } from "../kinds/literals.js";
import type { StructureType } from "../kinds/structures.js";
import { indexOfVariable, isSameVariable, VariableKind } from "../kinds/variables.js";
import { isObject, objectType } from "../known-classes.js";
import { type Lookup, Qualifiers } from "../lookup.js";
import type { Type } from "../model.js";
import { RecursionGuard } from "../recursion.js";
import { type ProtocolMember, semantics } from "../semantics.js";
import { replaceParts, signaturesOf, someChild, somePart } from "../transform/map.js";
import { materialize, opposite } from "../transform/materialize.js";
import { isAssignable } from "./relate.js";
import { headOf, Mode, Relation } from "./relation.js";

export type Protocol = Instance | StructureType;

export function asProtocol(type: Type): Protocol | null {
  if (type.kind === TypeKind.Structure) return type.isTypedDict ? null : type;
  return type.kind === TypeKind.Instance && hasClassFlag(type.cls, ClassFlags.Protocol) ? type : null;
}

/** The members with the protocol's arguments still to be applied. */
export function membersOfProtocol(protocol: Protocol): readonly ProtocolMember[] {
  if (protocol.kind === TypeKind.Instance) return semantics.protocolMembers(protocol.cls);
  return protocol.items.map(({ name, type, isReadOnly }) => ({
    name,
    type,
    accepts: isReadOnly ? null : type,
    isMethod: false,
    isClassVar: false,
  }));
}

function endOf(protocol: Protocol): Materialization {
  return protocol.kind === TypeKind.Instance ? protocol.materialization : Materialization.None;
}

/** Leaves the materialization, which applies to the whole of a member, to the caller. */
function withArguments(type: Type, protocol: Protocol): Type {
  if (protocol.kind !== TypeKind.Instance) return type;
  return specializeFor(
    type,
    endOf(protocol) === Materialization.None ? protocol : instanceOf(protocol.cls, protocol.args),
  );
}

/** What a member's type is in this protocol, for this implementer. */
export function memberTypeFor(type: Type, protocol: Protocol, implementer: Type, isWritten = false): Type {
  const end = isWritten ? opposite(endOf(protocol)) : endOf(protocol);
  const specialized = materialize(withArguments(type, protocol), end);
  const isOwnSelf = (part: Type) =>
    part.kind === TypeKind.TypeVar &&
    part.variableKind === VariableKind.Self &&
    somePart(type, Contains.Self, (own) => own.kind === TypeKind.TypeVar && isSameVariable(own, part));
  return replaceParts(specialized, Contains.Self, (part) => (isOwnSelf(part) ? implementer : null));
}

function methodFlags(method: Type): FunctionFlags {
  if (method.kind === TypeKind.Function) return semantics.functionFlags(method.identity);
  if (method.kind !== TypeKind.Callable) return FunctionFlags.None;
  if (method.callableKind === CallableKind.StaticMethodLike) return FunctionFlags.StaticMethod;
  return method.callableKind === CallableKind.ClassMethodLike ? FunctionFlags.ClassMethod : FunctionFlags.None;
}

/** What reading a protocol's method from this implementer has to give. */
export function wantedMethod(member: ProtocolMember, protocol: Protocol, source: Type): Type {
  const method = withArguments(member.type, protocol);
  if (method.kind !== TypeKind.Function && method.kind !== TypeKind.Callable) return method;
  const signatures = method.kind === TypeKind.Function ? signaturesOf(method) : method.signatures;
  const isStatic = (methodFlags(method) & FunctionFlags.StaticMethod) !== 0;
  const self = source.kind === TypeKind.Literal ? literalFallback(source) : source;
  const bound = isStatic ? signatures : signatures.map((signature) => semantics.bindSignature(signature, self, self));
  return materialize(callableOf(bound), endOf(protocol));
}

/** False only where the annotation of `self` plainly rules the receiver out. */
function takesReceiver({ parameters: [first], typeParameters }: Signature, receiver: Type): boolean {
  if (first === undefined || !first.isAnnotated || first.kind > ParameterKind.PositionalOrKeyword) return true;
  const { type } = first;
  if (type.kind === TypeKind.TypeVar && type.variableKind === VariableKind.Self) return true;
  const isOwn = type.kind === TypeKind.TypeVar && indexOfVariable(typeParameters, type) >= 0;
  const wanted = isOwn ? upperBoundOf(type) : type;
  const isOpen = ((wanted.contains | receiver.contains) & Contains.TypeVar) !== 0;
  return isOpen || asProtocol(wanted) !== null || isAssignable(receiver, wanted);
}

function relateMethod(
  relation: Relation,
  source: Type,
  protocol: Protocol,
  member: ProtocolMember,
  offered: Type,
): boolean {
  if (offered.kind === TypeKind.BoundMethod) {
    const { method, receiver } = offered;
    if (!signaturesOf(method).some((signature) => takesReceiver(signature, receiver))) return false;
  }
  const wanted = wantedMethod(member, protocol, source);
  if (!relation.holds(offered, wanted)) return false;
  const servesClass = (methodFlags(member.type) & (FunctionFlags.StaticMethod | FunctionFlags.ClassMethod)) !== 0;
  if (!servesClass || source.kind !== TypeKind.Instance) return true;
  const onClass = semantics.member(metaType(source), member.name);
  return onClass === null || relation.holds(onClass.type, wanted);
}

/** Whether the attribute belongs to the class or to its instances, as the protocol has it. */
export function isStoredAlike(member: ProtocolMember, source: Type, offered: Lookup): boolean {
  if (offered.type.kind === TypeKind.Dynamic) return true;
  const isClassVar = (offered.qualifiers & Qualifiers.ClassVar) !== 0;
  if (member.accepts === null) return !member.isClassVar || isClassVar || semantics.isHeldByClass(source, member.name);
  return member.isClassVar === (isClassVar && instancesOf(source) === null);
}

function relateAttribute(
  relation: Relation,
  source: Type,
  protocol: Protocol,
  member: ProtocolMember,
  offered: Lookup,
): boolean {
  if (!isStoredAlike(member, source, offered)) return false;
  if (!relation.holds(offered.type, memberTypeFor(member.type, protocol, source))) return false;
  if (member.accepts === null) return true;
  const accepted = semantics.acceptedByMember(source, member.name, offered);
  return accepted !== null && relation.holds(memberTypeFor(member.accepts, protocol, source, true), accepted);
}

/** `object` has `__hash__`, but any class may give it up. */
function mayBeUnhashable(relation: Relation, source: Type, hash: Type): boolean {
  if (isObject(source)) return relation.mode !== Mode.Assignable;
  // `Sequence[int] | Hashable` has to keep both members, or it would not take a list.
  const isInherited = hash.kind === TypeKind.BoundMethod && hash.method.identity.parent === objectType().cls.identity;
  if (
    relation.mode === Mode.Redundant &&
    isInherited &&
    source.kind === TypeKind.Instance &&
    !hasClassFlag(source.cls, ClassFlags.Final)
  )
    return true;
  const protocol = source.kind === TypeKind.Instance ? asProtocol(source) : null;
  return protocol !== null && !membersOfProtocol(protocol).some((member) => member.name === "__hash__");
}

function relateMember(relation: Relation, source: Type, protocol: Protocol, member: ProtocolMember): boolean {
  const { name } = member;
  if (name === "__call__" && member.isMethod) return relation.holds(source, wantedMethod(member, protocol, source));
  const offered = semantics.member(source, name);
  if (offered === null || (name === "__hash__" && mayBeUnhashable(relation, source, offered.type))) return false;
  return member.isMethod
    ? relateMethod(relation, source, protocol, member, offered.type)
    : relateAttribute(relation, source, protocol, member, offered);
}

function relateMembers(
  relation: Relation,
  source: Type,
  protocol: Protocol,
  members: readonly ProtocolMember[],
): boolean {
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

interface Match {
  readonly source: Type;
  readonly protocol: Protocol;
}

/** The matches under way. No one relation can keep them, as fitting a generic method starts another. */
const matches = new RecursionGuard<Match>();

/** A type whose arguments shrink comes to an end by itself. */
function comesRound(outer: Type, inner: Type): boolean {
  return headOf(outer) === headOf(inner) && outer.depth <= inner.depth;
}

function leadsBack({ type }: ProtocolMember): boolean {
  const mentionsOpen = (part: Type): boolean =>
    (part.kind === TypeKind.Instance && matches.open().some(({ protocol }) => headOf(protocol) === part.cls)) ||
    someChild(part, mentionsOpen);
  return mentionsOpen(type.kind === TypeKind.Function ? callableOf(signaturesOf(type)) : type);
}

/**
 * Each recursive member of a generic protocol asks for all the members again, with other arguments. So the second
 * round leaves those out, and there is no third: the rest is taken to be assignable, and no subtype.
 */
function match(relation: Relation, source: Type, protocol: Protocol): boolean {
  const rounds = matches
    .open()
    .filter((outer) => comesRound(outer.source, source) && comesRound(outer.protocol, protocol));
  if (rounds.some((outer) => outer.source === source && outer.protocol === protocol)) return true;
  const isLenient = relation.mode === Mode.Assignable;
  if (rounds.length > 1) return isLenient;
  const all = membersOfProtocol(protocol);
  const members = isLenient && rounds.length > 0 ? all.filter((member) => !leadsBack(member)) : all;
  const test = () => matches.within({ source, protocol }, () => relateMembers(relation, source, protocol, members));
  return members === all ? relation.once(source, protocol, test) : test();
}

function conformanceQuery(mode: Mode) {
  const compute = (protocol: Protocol, source: Type): boolean => match(new Relation(mode, null), source, protocol);
  return new TableQuery("conformsToProtocol", compute, {
    initial: () => true,
    widen: (before, after) => before && after,
  });
}

let conformance: ReturnType<typeof conformanceQuery>[] | null = null;

export function relateToProtocol(relation: Relation, source: Type, protocol: Protocol): boolean {
  const isSolved = relation.solving !== null && ((source.contains | protocol.contains) & Contains.TypeVar) !== 0;
  // Inside another match, the answer for generic types rests on what that one assumes.
  const isNested = (relation.isNested || matches.open().length > 0) && source.depth + protocol.depth > 0;
  if (isSolved || isNested || relation.reasons !== null) return match(relation, source, protocol);
  conformance ??= [Mode.Subtype, Mode.Assignable, Mode.Redundant].map(conformanceQuery);
  return conformance[relation.mode].get(protocol, source);
}
