// Which function, class or alias a type variable belongs to where it is used; and `Self`.

import { type Identity, IdentityKind } from "../../../../binder/identity.js";
import { DefinitionKind, ScopeKind } from "../../../../binder/model.js";
import { definitionWithIdentity } from "../../../../binder/units.js";
import { ParameterKind, type Span } from "../../../../syntax/ast.js";
import { NO_TYPES, TypeKind, UNKNOWN } from "../../../../types/base.js";
import { hasClassFlag, subclassOf } from "../../../../types/hierarchy.js";
import { FunctionFlags } from "../../../../types/kinds/callables.js";
import { ClassFlags, classWithIdentity, type PyClass } from "../../../../types/kinds/classes.js";
import {
  type TypeVarType,
  typeVariable,
  typeVariableWith,
  VariableKind,
  VariablePart,
} from "../../../../types/kinds/variables.js";
import type { Type } from "../../../../types/model.js";
import { Inference } from "../../../machinery/context.js";
import { classTypeParameters } from "../../classes/hierarchy.js";
import { functionFlags, takesClass } from "../../functions/definition.js";
import { functionVariables } from "../../functions/signature.js";
import { isTrusted } from "../setting.js";
import { inferTypeExpression, reportInvalidForm } from "../type-expression.js";
import { variableOfObject } from "./objects.js";

/** The variables that a function or a class is generic in. */
export function variablesOwnedBy(owner: Identity): readonly TypeVarType[] {
  if (owner.kind === IdentityKind.Class) return classTypeParameters(classWithIdentity(owner));
  return owner.kind === IdentityKind.Function ? functionVariables(owner) : NO_TYPES;
}

/** The scopes around a position that may bind variables, innermost first. A class does not cover the classes inside it. */
function findBinding(cx: Inference, declaration: Identity): TypeVarType | null {
  let isInsideClass = false;
  const { scope } = cx;
  const start = scope.kind === ScopeKind.TypeParameters ? scope.identity.parent : scope.identity;
  for (let owner = start; owner !== null && owner.kind !== IdentityKind.Module; owner = owner.parent) {
    if (owner.kind === IdentityKind.Class && isInsideClass) continue;
    isInsideClass ||= owner.kind === IdentityKind.Class;
    for (const variable of variablesOwnedBy(owner)) if (variable.declaration === declaration) return variable;
  }
  return null;
}

/** Whether a class's type parameter is used inside another class within it. */
function isHiddenByClass(cx: Inference, owner: Identity | null): boolean {
  if (owner?.kind !== IdentityKind.Class || cx.scope.kind !== ScopeKind.Class) return false;
  return cx.scope.identity !== owner && cx.scope.identity.parent === owner && cx.variableOwner === null;
}

function reportUnbound(cx: Inference, node: Span, { name }: TypeVarType): Type {
  cx.report("unbound-type-variable", node, `No function or class around here is generic in \`${name}\``);
  return UNKNOWN;
}

/** A declared variable, as it is bound at this position; `Unknown`, after a finding, if nothing binds it. */
export function bindVariable(cx: Inference, node: Span, variable: TypeVarType): Type {
  if (variable.owner !== null)
    return isHiddenByClass(cx, variable.owner) ? reportUnbound(cx, node, variable) : variable;
  const { variableOwner: owner } = cx;
  // A class takes every variable in its bases for its own.
  const outer = owner?.kind === IdentityKind.Class ? null : findBinding(cx, variable.declaration);
  if (outer !== null) return outer;
  if (owner === null) return reportUnbound(cx, node, variable);
  if (owner.kind === IdentityKind.Module) return variable;
  if (owner.kind !== IdentityKind.Alias) return typeVariable(variable.declaration, variable.variableKind, owner);
  cx.report("unbound-type-variable", node, `\`${variable.name}\` is not a type parameter of this alias`).help(
    `Declare it in brackets: \`type ${owner.name}[${variable.name}] = ...\``,
  );
  return UNKNOWN;
}

/** `P.args` or `P.kwargs`, if `value` is a `ParamSpec`. */
export function paramSpecPart(cx: Inference, value: Type, name: "args" | "kwargs"): Type | null {
  const declared = variableOfObject(value);
  if (declared?.variableKind !== VariableKind.ParamSpec) return null;
  const owner = declared.owner ?? findBinding(cx, declared.declaration)?.owner ?? cx.variableOwner;
  return typeVariableWith(declared, { owner, part: name === "args" ? VariablePart.Args : VariablePart.Kwargs });
}

/** `Self` of `cls`, as bound by a method; with `cls.identity` as the owner, as it stands in attribute annotations. */
export function selfVariable(cls: PyClass, owner: Identity): TypeVarType {
  return typeVariable(cls.identity, VariableKind.Self, owner);
}

/** Whether the method's first parameter is annotated as something other than `Self`, elsewhere than at `node`. */
function hasOtherReceiver(cx: Inference, node: Span, method: Identity, self: TypeVarType): boolean {
  const definition = cx.variableOwner === method ? definitionWithIdentity(method) : null;
  const first = definition?.kind === DefinitionKind.Function ? definition.node.parameters[0] : undefined;
  if (!first?.annotation || first.parameterKind > ParameterKind.PositionalOrKeyword || node.start < first.end)
    return false;
  const header = Inference.silent(cx.scope).with({ isDeferred: cx.isDeferred, variableOwner: method });
  const receiver = inferTypeExpression(header, first.annotation);
  return receiver.kind !== TypeKind.Dynamic && receiver !== (takesClass(method) ? subclassOf(self) : self);
}

function problemWithSelf(cls: PyClass, method: Identity | null): string | null {
  if (method !== null && method.name !== "__new__" && functionFlags(method) & FunctionFlags.StaticMethod)
    return "in a static method";
  return hasClassFlag(cls, ClassFlags.Metaclass) ? "in a metaclass" : null;
}

/** `Self` belongs to the method directly inside the nearest class, or else to that class's body. */
export function selfType(cx: Inference, node: Span): Type {
  const header = cx.variableOwner;
  let owner: Identity | null = header?.kind === IdentityKind.Function ? header : cx.scope.identity;
  if (cx.scope.kind === ScopeKind.TypeParameters && owner.kind === IdentityKind.Class) owner = owner.parent;
  while (
    owner !== null &&
    owner.kind !== IdentityKind.Class &&
    !(owner.kind === IdentityKind.Function && owner.parent?.kind === IdentityKind.Class)
  )
    owner = owner.parent;
  if (owner === null) return reportInvalidForm(cx, node, "`Self` is allowed only inside a class");
  const cls = classWithIdentity(owner.kind === IdentityKind.Class ? owner : (owner.parent ?? owner));
  const self = selfVariable(cls, owner);
  if (isTrusted(cx)) return self;
  const method = owner.kind === IdentityKind.Function ? owner : null;
  const problem = problemWithSelf(cls, method);
  if (problem !== null) return reportInvalidForm(cx, node, `\`Self\` is not allowed ${problem}`);
  if (method !== null && hasOtherReceiver(cx, node, method, self))
    reportInvalidForm(cx, node, "`Self` is not allowed where the first parameter has another annotation");
  return self;
}
