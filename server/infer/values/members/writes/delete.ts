// `del` of an attribute.

import type { Attribute } from "../../../../syntax/ast.js";
import { NO_TYPES, TypeKind, UNKNOWN } from "../../../../types/base.js";
import { quoted } from "../../../../types/display/display.js";
import { resolveAlias } from "../../../../types/hierarchy.js";
import { strLiteral } from "../../../../types/kinds/literals.js";
import { membersOf } from "../../../../types/kinds/sets.js";
import { Qualifiers } from "../../../../types/lookup.js";
import type { Type } from "../../../../types/model.js";
import type { Inference } from "../../../machinery/context.js";
import { callWithTypes } from "../../calls/call.js";
import { CallStatus } from "../../calls/outcome.js";
import { specialWrite } from "../../special/hooks.js";
import { descriptorClass } from "../descriptors.js";
import { classHit, customMethod } from "../inherited.js";
import { locateMember } from "../listing.js";
import { bearingParts, lookupMember } from "../lookup.js";
import { alternativesOf, reportAbsence } from "../missing.js";
import { customHook, neverReturns, refusesName } from "./write-plan.js";

function obstacleInCall(callee: Type, args: readonly Type[], role: string): string | null {
  if (neverReturns(callee)) return `${role} never returns`;
  return callWithTypes(callee, args).status === CallStatus.Ok ? null : `${role} does not accept the call`;
}

function obstacleInDescriptor(attribute: Type, receiver: Type): string | null {
  if (attribute.kind === TypeKind.Property) {
    if (attribute.deleter === null) return "it is a property without a deleter";
    return obstacleInCall(attribute.deleter, [receiver], "its deleter");
  }
  const cls = descriptorClass(attribute);
  const method = cls && customMethod(cls, "__delete__");
  return method && obstacleInCall(method.type, [attribute, receiver], "the `__delete__` of its descriptor");
}

/** Why the attribute cannot be deleted from a value of this type, if it cannot. */
function obstacleTo(receiver: Type, name: string): string | null {
  if (receiver.kind === TypeKind.Intersection)
    return (
      bearingParts(receiver)
        .map((part) => obstacleTo(part, name))
        .find((obstacle) => obstacle !== null) ?? null
    );
  const qualifiers = lookupMember(receiver, name)?.qualifiers ?? Qualifiers.None;
  if ((qualifiers & Qualifiers.Final) !== 0) return "it is `Final`";
  const cls = descriptorClass(receiver);
  if (cls === null) return null;
  const hook = customHook(cls, receiver, "__delattr__");
  if (hook !== null && refusesName(hook, name, NO_TYPES)) return "`__delattr__` never returns";
  const rejection = hook && obstacleInCall(hook, [strLiteral(name)], "`__delattr__`");
  // A written hook may delete anything. That of a frozen base hands the other names on.
  if (rejection !== null || hook?.kind === TypeKind.BoundMethod) return rejection;
  const special = specialWrite(cls, name);
  if (special !== null && "readOnlyBecause" in special) return special.readOnlyBecause;
  const hit = classHit(cls, name);
  if (hit === null || hit.isSlot) return null;
  const obstacles = membersOf(resolveAlias(hit.lookup.type)).map((each) => obstacleInDescriptor(each, receiver));
  return obstacles.find((obstacle) => obstacle !== null) ?? null;
}

export function deleteAttribute(cx: Inference, node: Attribute, receiver: Type): void {
  const { name } = node.attribute;
  if (name === "") return;
  const lookup = lookupMember(receiver, name);
  cx.record(node, lookup?.type ?? UNKNOWN);
  if (lookup === null || !lookup.isDefinite) reportAbsence(cx, node, receiver, lookup);
  if (lookup === null) return;
  for (const alternative of alternativesOf(receiver)) {
    const obstacle = obstacleTo(alternative, name);
    if (obstacle === null) continue;
    cx.report(
      "invalid-assignment",
      node,
      () => `Cannot delete \`${name}\` from ${quoted(alternative)}: ${obstacle}`,
    ).related(() => locateMember(alternative, name), "The attribute");
    return;
  }
}
