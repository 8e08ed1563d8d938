// The checks on enum classes.

import { type ClassDefinition, DefinitionKind, type Scope } from "../../../binder/model.js";
import { locateIdentity, nameOfDefinition } from "../../../binder/units.js";
import {
  assignedToMember,
  CallStatus,
  callWithTypes,
  classTypeParameters,
  convertedValue,
  declaredBy,
  derivesFromKnown,
  enumConstruction,
  type Inference,
  memberDefinitionsIn,
} from "../../../infer/index.js";
import type { Span } from "../../../syntax/ast.js";
import { TypeKind } from "../../../types/base.js";
import { quoted } from "../../../types/display/display.js";
import { ownInstance, tupleShapeOf } from "../../../types/hierarchy.js";
import { classLiteral, type PyClass } from "../../../types/kinds/classes.js";
import { KnownClass } from "../../../types/known-classes.js";
import type { Type } from "../../../types/model.js";
import { isAssignable } from "../../../types/relations/relate.js";

/** A tuple is spread over the method's parameters. */
function checkAgainstMethod(cx: Inference, node: Span, method: Type, receiver: Type, value: Type, cls: PyClass): void {
  const shape = derivesFromKnown(cls, KnownClass.Tuple) ? null : tupleShapeOf(value);
  if (method.kind !== TypeKind.Function || value.kind === TypeKind.Dynamic || shape?.variadic) return;
  if (callWithTypes(method, [receiver, ...(shape?.prefix ?? [value])]).status === CallStatus.Ok) return;
  cx.report(
    "invalid-assignment",
    node,
    () => `The member's value is passed to \`${method.identity.name}\`, which does not take ${quoted(value)}`,
  ).related(() => locateIdentity(method.identity), "The method");
}

function checkValue(cx: Inference, node: Span, cls: PyClass, value: Type): void {
  const construction = enumConstruction(cls);
  const { creator, initializer, declaredValue, isRewritten, dataType } = construction;
  if (isRewritten) return;
  const before = cx.findings.length;
  if (creator !== null) checkAgainstMethod(cx, node, creator, classLiteral(cls), value, cls);
  if (initializer !== null && cx.findings.length === before)
    checkAgainstMethod(cx, node, initializer, ownInstance(cls), value, cls);
  if (creator !== null || initializer !== null || declaredValue === null) return;
  if (isAssignable(value, declaredValue)) return;
  if (dataType !== null && isAssignable(convertedValue(construction, value), declaredValue)) return;
  cx.report(
    "invalid-assignment",
    node,
    () => `\`_value_\` is declared as ${quoted(declaredValue, value)}, and this is ${quoted(value, declaredValue)}`,
  );
}

export function checkEnumClass(cx: Inference, definition: ClassDefinition, cls: PyClass, body: Scope): void {
  if (classTypeParameters(cls).length > 0)
    cx.report("invalid-generic-enum", definition.node.header, `The enum \`${cls.name}\` cannot be generic`);
  for (const [member, value] of memberDefinitionsIn(body)) {
    if (member.kind === DefinitionKind.Annotated && declaredBy(member).type !== null) {
      const name = nameOfDefinition(member);
      cx.report(
        "invalid-enum-member-annotation",
        member.node.annotation,
        `The enum member \`${name}\` should have no annotation`,
      ).info(`Its type is \`${cls.name}\`, whatever its value is`);
    }
    const assigned = assignedToMember(value);
    if (assigned !== null) checkValue(cx, member.target, cls, assigned);
  }
}
