// The checks on protocol classes.

import { type ClassDefinition, type Definition, DefinitionKind } from "../../binder/model.js";
import { declaredVariance } from "../../infer/annotations/type-variables.js";
import { classTypeParameters } from "../../infer/classes/hierarchy.js";
import { mroOf } from "../../infer/classes/mro.js";
import type { Inference } from "../../infer/context.js";
import { protocolMembers } from "../../infer/structural/protocol-members.js";
import { varianceOfUse } from "../../infer/structural/variance.js";
import { TypeKind, Variance } from "../../types/base.js";
import { hasClassFlag } from "../../types/hierarchy.js";
import { ClassFlags, classWithIdentity, type PyClass } from "../../types/kinds/classes.js";
import { VariableKind } from "../../types/kinds/variables.js";

const VARIANCE_NAMES = ["covariant", "covariant", "contravariant", "invariant"];

function checkDeclaredVariance(cx: Inference, definition: ClassDefinition, cls: PyClass): void {
  for (const variable of classTypeParameters(cls)) {
    const declared = variable.variableKind === VariableKind.TypeVar ? declaredVariance(variable) : null;
    if (declared === null) continue;
    const used = varianceOfUse(cls, variable) || Variance.Covariant;
    if (used === declared) continue;
    const message = `\`${variable.name}\` is declared ${VARIANCE_NAMES[declared]}, but the protocol \`${cls.name}\` is ${VARIANCE_NAMES[used]} in it`;
    cx.report("invalid-protocol", definition.node.header, message);
  }
}

function checkUndeclaredMembers(cx: Inference, definition: ClassDefinition, cls: PyClass): void {
  const scope = cx.scope.unit.scopeOf(definition.node);
  const isDeclaration = (each: Definition) =>
    each.kind === DefinitionKind.Annotated ||
    each.kind === DefinitionKind.Function ||
    each.kind === DefinitionKind.Class;
  const inherited = mroOf(cls)
    .slice(1)
    .flatMap((base) =>
      base.kind === TypeKind.Instance && hasClassFlag(base.cls, ClassFlags.Protocol) ? protocolMembers(base.cls) : [],
    );
  for (const { name } of protocolMembers(cls)) {
    const definitions = scope?.symbols.get(name)?.definitions ?? [];
    if (definitions.length === 0 || definitions.some(isDeclaration) || inherited.some((member) => member.name === name))
      continue;
    cx.report(
      "ambiguous-protocol-member",
      definitions[0].target,
      `\`${name}\` is assigned in the protocol \`${cls.name}\` but not declared`,
    ).help("Add an annotation");
  }
}

export function checkProtocolClass(cx: Inference, definition: ClassDefinition): void {
  const cls = classWithIdentity(definition.detail);
  if (!hasClassFlag(cls, ClassFlags.Protocol)) return;
  checkUndeclaredMembers(cx, definition, cls);
  checkDeclaredVariance(cx, definition, cls);
}
