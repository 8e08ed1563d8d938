// Reading an attribute, with narrowing and findings.

import type { Attribute } from "../../../syntax/ast.js";
import { asPossible, isInferredUnion, usable } from "../../../types/algebra/provenance.js";
import { ANY, TypeKind, UNKNOWN } from "../../../types/base.js";
import { quoted } from "../../../types/display/display.js";
import { KnownClass, knownInstance } from "../../../types/known-classes.js";
import { Qualifiers } from "../../../types/lookup.js";
import type { Type } from "../../../types/model.js";
import { checkDeprecated } from "../../declared/functions/deprecation.js";
import type { Inference } from "../../machinery/context.js";
import { frameworkRules, undeclaredAttribute } from "../../machinery/framework-hooks.js";
import { DEPRECATED_GETTER, FailedCall } from "../../machinery/lookup-policy.js";
import { CallStatus } from "../../values/calls/outcome.js";
import { genericVariableMessage, isGenericInstanceVariable } from "../../values/members/attribute.js";
import { descriptorClass } from "../../values/members/descriptors.js";
import { isFreeAttribute } from "../../values/members/function-attributes.js";
import { classHit } from "../../values/members/inherited.js";
import { locateMember } from "../../values/members/listing.js";
import { lookupMember } from "../../values/members/lookup.js";
import { alternativesOf, reportAbsence, reportMissingAttribute } from "../../values/members/missing.js";
import { isSuppliedElsewhere } from "../../values/members/supplied.js";
import { isDefinitelyAssigned, narrowMember } from "../names/members.js";
import { moduleGetattrCall } from "../names/modules.js";
import { isOpenPipe } from "./circumstances.js";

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

function isLeftToOthers(cx: Inference, receiver: Type, name: string): boolean {
  const lacking = alternativesOf(receiver).filter((member) => lookupMember(member, name) === null);
  return (
    lacking.length > 0 &&
    lacking.every((member) => isSuppliedElsewhere(member, name) || isFreeAttribute(cx, member, name))
  );
}

const ANY_FAILURE = FailedCall.Get | FailedCall.Getattr | FailedCall.Getattribute;

/** Narrowing included. */
export function loadAttribute(cx: Inference, node: Attribute, value: Type): Type {
  const { name } = node.attribute;
  const receiver = isInferredUnion(value) ? usable(value, (member) => lookupMember(member, name) !== null) : value;
  // The parser has reported a missing name.
  if (name === "") return UNKNOWN;
  // A bare `type` stands for any class.
  if (receiver === knownInstance(KnownClass.Type) && lookupMember(receiver, name) === null)
    return narrowMember(cx, node, ANY);
  const lookup = lookupMember(receiver, name);
  if (lookup === null || !lookup.isDefinite) {
    const conventional = undeclaredAttribute(cx, node, receiver);
    if (conventional !== null) return conventional;
    if (isLeftToOthers(cx, receiver, name)) {
      cx.noteBlindUses(1);
      return narrowMember(cx, node, lookup?.type ?? UNKNOWN);
    }
    reportAbsence(cx, node, receiver, lookup);
  }
  if (lookup === null) return narrowMember(cx, node, UNKNOWN);
  if (
    lookup.qualifiers & Qualifiers.FromGetattr &&
    receiver.kind === TypeKind.Instance &&
    frameworkRules(receiver.cls)?.rejects?.(receiver, node, cx.scope)
  )
    reportMissingAttribute(cx, node, receiver);
  if (lookup.type.kind === TypeKind.Dynamic) cx.noteBlindUses(1);
  if ((lookup.qualifiers & DEPRECATED_GETTER) !== 0) reportDeprecatedGetter(cx, node, receiver);
  if (receiver.kind === TypeKind.Module && (lookup.qualifiers & Qualifiers.FromGetattr) !== 0) {
    const status = moduleGetattrCall(receiver.module, name)?.status ?? CallStatus.Ok;
    if (status !== CallStatus.Ok) reportFailedCall(cx, node, receiver, FailedCall.Getattr);
  } else if ((lookup.qualifiers & ANY_FAILURE) !== 0) reportFailedCall(cx, node, receiver, lookup.qualifiers);
  else if (isGenericInstanceVariable(receiver, name))
    cx.report("invalid-attribute-access", node, () => genericVariableMessage(receiver, name));
  return narrowMember(cx, node, isOpenPipe(cx, node, receiver) ? asPossible(lookup.type) : lookup.type);
}
