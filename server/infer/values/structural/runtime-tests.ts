// Tests at run time against protocols.

import type { Call } from "../../../syntax/ast.js";
import { TypeKind } from "../../../types/base.js";
import { quoted } from "../../../types/display/display.js";
import { derivesFrom, hasClassFlag, instancesOf, resolveAlias, unknownInstance } from "../../../types/hierarchy.js";
import type { PyClass } from "../../../types/kinds/classes.js";
import { ClassFlags } from "../../../types/kinds/classes.js";
import { membersOf } from "../../../types/kinds/sets.js";
import { isNone, isObject } from "../../../types/known-classes.js";
import type { Type } from "../../../types/model.js";
import { isAssignable } from "../../../types/relations/relate.js";
import type { Inference } from "../../machinery/context.js";
import { offeredMember } from "./offered-members.js";
import { protocolMembers } from "./protocol-members.js";

/** The test looks at names alone, so it passes for a value whose members have the wrong types. */
function overlapsUnsafely(value: Type, protocol: PyClass): boolean {
  if (value.kind !== TypeKind.Instance || isObject(value) || derivesFrom(value.cls, protocol)) return false;
  // An implementer of another protocol may well fit both.
  if (hasClassFlag(value.cls, ClassFlags.Protocol)) return false;
  const hasEveryName = protocolMembers(protocol).every(({ name }) => {
    const offered = offeredMember(value, name);
    return offered?.isDefinite === true && !isNone(offered.type);
  });
  return hasEveryName && !isAssignable(value, unknownInstance(protocol));
}

/** For `isinstance(subject, protocol)` and `issubclass(subject, protocol)`, where the protocol is runtime-checkable. */
export function checkUnsafeOverlap(cx: Inference, node: Call, subject: Type, protocol: PyClass, test: string): void {
  const values = test === "issubclass" ? instancesOf(subject) : subject;
  const culprit = values && membersOf(resolveAlias(values)).find((each) => overlapsUnsafely(each, protocol));
  if (!culprit) return;
  cx.report(
    "isinstance-against-protocol",
    node,
    () =>
      `\`${test}\` passes for ${quoted(culprit)}, which has the members of \`${protocol.name}\` but with other types`,
  );
}
