// Reading attributes, with the findings. Writing and deleting have files of their own.

import type { Attribute } from "../../../syntax/ast.js";
import { ANY, TypeKind, UNKNOWN } from "../../../types/base.js";
import { quoted } from "../../../types/display/display.js";
import { ownInstance } from "../../../types/hierarchy.js";
import { indexOfVariable } from "../../../types/kinds/variables.js";
import { KnownClass, knownInstance } from "../../../types/known-classes.js";
import { Qualifiers } from "../../../types/lookup.js";
import type { Type } from "../../../types/model.js";
import { collectVariables } from "../../../types/transform/map.js";
import { isDefinitelyAssigned, narrowMember } from "../../code/names/members.js";
import { moduleGetattrCall } from "../../code/names/modules.js";
import { classOfObject } from "../../declared/classes/bases.js";
import { classTypeParameters } from "../../declared/classes/hierarchy.js";
import { checkDeprecated } from "../../declared/functions/deprecation.js";
import type { Inference } from "../../machinery/context.js";
import { undeclaredAttribute } from "../../machinery/framework-hooks.js";
import { CallStatus } from "../calls/outcome.js";
import { descriptorClass, isDescriptor } from "./descriptors.js";
import { classHit } from "./inherited.js";
import { locateMember } from "./listing.js";
import { lookupMember } from "./lookup.js";
import { alternativesOf, reportAbsence } from "./missing.js";
import { instanceVariable } from "./own.js";
import { DEPRECATED_GETTER, FailedCall } from "./policy.js";

/** Gives the value's type under an expected type. It may be called more than once, with trials. */
export type ValueSource = (cx: Inference, expected: Type | null) => Type;

/** Whether the name is an instance variable whose type needs type arguments, which a class object does not keep. */
export function isGenericInstanceVariable(receiver: Type, name: string): boolean {
  const isExactClass = receiver.kind === TypeKind.ClassLiteral || receiver.kind === TypeKind.GenericAlias;
  const cls = isExactClass ? classOfObject(receiver) : null;
  if (cls === null || classTypeParameters(cls).length === 0) return false;
  const hit = classHit(ownInstance(cls), name);
  if (!hit?.owner || instanceVariable(hit.owner, name) === null) return false;
  const { type, qualifiers } = hit.lookup;
  if ((qualifiers & Qualifiers.ClassVar) !== 0 || isDescriptor(type)) return false;
  return collectVariables(type).some((variable) => indexOfVariable(classTypeParameters(cls), variable) >= 0);
}

function genericVariableMessage(receiver: Type, name: string): string {
  return `\`${name}\` depends on the type arguments of an instance, so it cannot be used through ${quoted(receiver)}`;
}

function reportFailedCall(cx: Inference, node: Attribute, receiver: Type, qualifiers: number): void {
  const isHook = (qualifiers & (FailedCall.Getattribute | FailedCall.Getattr)) !== 0;
  if (!isHook && isDefinitelyAssigned(cx, node)) return;
  const { name } = node.attribute;
  const hook = (qualifiers & FailedCall.Getattribute) === 0 ? "__getattr__" : "__getattribute__";
  const callee = isHook ? `\`${hook}\`` : "the `__get__` of its descriptor";
  cx.report(
    "invalid-attribute-access",
    node,
    () => `Reading \`${name}\` from ${quoted(receiver)} calls ${callee} with arguments that it does not accept`,
  ).related(() => locateMember(receiver, isHook ? hook : name), "Defined here");
}

function reportDeprecatedGetter(cx: Inference, { attribute }: Attribute, receiver: Type): void {
  for (const alternative of alternativesOf(receiver)) {
    const cls = descriptorClass(alternative);
    const held = cls && classHit(cls, attribute.name)?.lookup.type;
    if (held?.kind === TypeKind.Property && held.getter !== null) checkDeprecated(cx, attribute, held.getter);
  }
}

const ANY_FAILURE = FailedCall.Get | FailedCall.Getattr | FailedCall.Getattribute;

/** Narrowing included. */
export function loadAttribute(cx: Inference, node: Attribute, receiver: Type): Type {
  const { name } = node.attribute;
  // The parser has reported a missing name.
  if (name === "") return UNKNOWN;
  // A bare `type` stands for any class.
  if (receiver === knownInstance(KnownClass.Type) && lookupMember(receiver, name) === null)
    return narrowMember(cx, node, ANY);
  const lookup = lookupMember(receiver, name);
  if (lookup === null || !lookup.isDefinite) {
    const conventional = undeclaredAttribute(cx, node, receiver);
    if (conventional !== null) return conventional;
    reportAbsence(cx, node, receiver, lookup);
  }
  if (lookup === null) return narrowMember(cx, node, UNKNOWN);
  if ((lookup.qualifiers & DEPRECATED_GETTER) !== 0) reportDeprecatedGetter(cx, node, receiver);
  if (receiver.kind === TypeKind.Module && (lookup.qualifiers & Qualifiers.FromGetattr) !== 0) {
    const status = moduleGetattrCall(receiver.module, name)?.status ?? CallStatus.Ok;
    if (status !== CallStatus.Ok) reportFailedCall(cx, node, receiver, FailedCall.Getattr);
  } else if ((lookup.qualifiers & ANY_FAILURE) !== 0) reportFailedCall(cx, node, receiver, lookup.qualifiers);
  else if (isGenericInstanceVariable(receiver, name))
    cx.report("invalid-attribute-access", node, () => genericVariableMessage(receiver, name));
  return narrowMember(cx, node, lookup.type);
}
