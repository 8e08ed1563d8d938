// The checks on protocol classes.

import type { ClassDefinition } from "../../binder/model.js";
import {
  AssignedOn,
  assigningMethods,
  bodyNames,
  classOfObject,
  classTypeParameters,
  declaredVariance,
  definitionsAtEnd,
  explicitBases,
  formOfBase,
  type Inference,
  implicitDefinitions,
  isDeclaration,
  mroClasses,
  protocolMembers,
  varianceOfUse,
} from "../../infer/index.js";
import { Variance } from "../../types/base.js";
import { hasClassFlag } from "../../types/hierarchy.js";
import { ClassFlags, classWithIdentity, type PyClass } from "../../types/kinds/classes.js";
import { VariableKind } from "../../types/kinds/variables.js";
import { KnownClass } from "../../types/known-classes.js";
import type { Type } from "../../types/model.js";
import { SpecialForm } from "../../types/special-forms.js";

const VARIANCE_NAMES = ["covariant", "covariant", "contravariant", "invariant"];

function checkBases(cx: Inference, definition: ClassDefinition, bases: readonly Type[]): void {
  for (const [index, value] of bases.entries()) {
    const base = classOfObject(value);
    if (base === null || base.known === KnownClass.Object || hasClassFlag(base, ClassFlags.Protocol)) continue;
    const message = `A protocol can derive only from protocols, and \`${base.name}\` is none`;
    cx.report("invalid-protocol", definition.node.bases[index] ?? definition.node.header, message);
  }
}

function checkDeclaredVariance(cx: Inference, definition: ClassDefinition, cls: PyClass, bases: readonly Type[]): void {
  const listsVariables = bases.some((base) => formOfBase(base) === SpecialForm.Generic);
  for (const variable of classTypeParameters(cls)) {
    const declared = variable.variableKind === VariableKind.TypeVar ? declaredVariance(variable) : null;
    if (declared === null) continue;
    const used = varianceOfUse(cls, variable);
    if ((used || Variance.Covariant) === declared || (used === Variance.Bivariant && listsVariables)) continue;
    const message = `\`${variable.name}\` is declared ${VARIANCE_NAMES[declared]}, but the protocol \`${cls.name}\` is ${VARIANCE_NAMES[used]} in it`;
    cx.report("invalid-protocol", definition.node.header, message);
  }
}

function isInherited(cls: PyClass, name: string): boolean {
  return mroClasses(cls).some((base) => base !== cls && bodyNames(base).has(name));
}

function checkUndeclaredMembers(cx: Inference, definition: ClassDefinition, cls: PyClass): void {
  const scope = cx.scope.unit.scopeOf(definition.node);
  if (!scope) return;
  for (const { name } of protocolMembers(cls)) {
    if (!scope.symbols.has(name) || isInherited(cls, name)) continue;
    const { declarations, bindings } = definitionsAtEnd(scope, name);
    if (bindings.length === 0 || [...declarations, ...bindings].some(isDeclaration)) continue;
    const message = `\`${name}\` is assigned in the protocol \`${cls.name}\` but not declared`;
    cx.report("ambiguous-protocol-member", bindings[0].target, message).help("Add an annotation");
  }
}

/** An attribute that only methods assign is no member, so nothing asks it of implementers. */
function checkAssignedAttributes(cx: Inference, cls: PyClass): void {
  for (const name of assigningMethods(cls).keys()) {
    if (bodyNames(cls).has(name) || isInherited(cls, name)) continue;
    for (const { target } of [AssignedOn.Instance, AssignedOn.Class].flatMap((on) =>
      implicitDefinitions(cls, name, on),
    )) {
      const message = `\`${name}\` is assigned in a method, but is no member of the protocol \`${cls.name}\``;
      cx.report("ambiguous-protocol-member", target, message).help("Declare it in the body of the class");
    }
  }
}

export function checkProtocolClass(cx: Inference, definition: ClassDefinition): void {
  const cls = classWithIdentity(definition.detail);
  if (!hasClassFlag(cls, ClassFlags.Protocol)) return;
  const bases = explicitBases(cls);
  // The standard library exempts some of its own classes, such as `Iterable`.
  if (!cx.file.isStub) checkBases(cx, definition, bases);
  checkUndeclaredMembers(cx, definition, cls);
  checkAssignedAttributes(cx, cls);
  checkDeclaredVariance(cx, definition, cls, bases);
}
