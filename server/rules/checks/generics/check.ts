// The checks on generic classes and functions as a whole.

import { IdentityKind } from "../../../binder/identity.js";
import { type ClassDefinition, type FunctionDefinition, ScopeKind } from "../../../binder/model.js";
import {
  checkTypeArgumentsGiven,
  classTypeParameters,
  declaredVariance,
  defaultOrderProblem,
  genericBaseOf,
  hasReceiver,
  hasWrittenDefault,
  type Inference,
  isDunder,
  isLenient,
  misplacedInDefault,
  overloadsOf,
  reportShadowed,
  shadowedBy,
  type Text,
  writtenBases,
} from "../../../infer/index.js";
import type { Expression, Span } from "../../../syntax/ast.js";
import { composeVariance, NO_TYPES, TypeKind, Variance } from "../../../types/base.js";
import { hasClassFlag } from "../../../types/hierarchy.js";
import type { Signature } from "../../../types/kinds/callables.js";
import { ClassFlags, classLiteral, classWithIdentity } from "../../../types/kinds/classes.js";
import { specialForm } from "../../../types/kinds/values.js";
import { type TypeVarType, VariableKind } from "../../../types/kinds/variables.js";
import type { Type } from "../../../types/model.js";
import { varianceIn } from "../../../types/properties.js";
import { SpecialForm } from "../../../types/special-forms.js";
import { collectVariables } from "../../../types/transform/map.js";

interface Base {
  readonly value: Type;
  readonly node: Expression;
}

function reportClass(cx: Inference, span: Span, problem: Text): void {
  cx.report("invalid-generic-class", span, problem);
}

function variablesIn({ value }: Base): readonly TypeVarType[] {
  const isSubscripted = value.kind === TypeKind.GenericAlias || value.kind === TypeKind.KnownValue;
  return isSubscripted ? collectVariables(value).filter((each) => each.variableKind !== VariableKind.Self) : NO_TYPES;
}

/** With a `[T, ...]` list, the bases may not declare variables in the older ways. */
function checkBasesBesideList(cx: Inference, { detail, node }: ClassDefinition, bases: readonly Base[]): void {
  for (const base of bases) {
    const legacy = variablesIn(base).find(
      (each) => each.owner === detail && each.declaration.kind === IdentityKind.Call,
    );
    if (genericBaseOf(base.value) !== null || base.value === specialForm(SpecialForm.Generic))
      reportClass(
        cx,
        base.node,
        `\`${node.name.name}\` has a list of type parameters, so its bases cannot list them again`,
      );
    else if (legacy !== undefined)
      reportClass(cx, base.node, `\`${legacy.name}\` is not in the list of type parameters of \`${node.name.name}\``);
  }
}

function checkListedVariables(cx: Inference, { detail, node }: ClassDefinition, bases: readonly Base[]): void {
  const variables = classTypeParameters(classWithIdentity(detail));
  const lists = bases.filter((base) => genericBaseOf(base.value) !== null);
  if (lists.length > 1 && new Set(lists.map((base) => genericBaseOf(base.value)?.form)).size > 1)
    reportClass(
      cx,
      (lists.find((base) => genericBaseOf(base.value)?.form === SpecialForm.Protocol) ?? lists[1]).node,
      "Type variables can be listed in `Generic` or in `Protocol`, not in both",
    );
  const unlisted = bases.flatMap(variablesIn).find((each) => each.owner === detail && !variables.includes(each));
  if (unlisted !== undefined && lists.length > 0)
    reportClass(cx, lists[0].node, `\`${unlisted.name}\` is used in another base, so it has to be listed here`);
  const order = variables
    .map((each, index) => defaultOrderProblem(variables.slice(0, index), each))
    .find((each) => each !== null);
  if (order !== undefined) reportClass(cx, lists[0]?.node ?? node.header, order);
  variables.forEach((variable, index) => {
    const misplaced = misplacedInDefault(variables, index);
    if (misplaced !== null)
      reportClass(
        cx,
        lists[0]?.node ?? node.header,
        `The default of \`${variable.name}\` mentions \`${misplaced.name}\`, which does not come before it`,
      );
  });
}

function checkShadowing(cx: Inference, { detail, node }: ClassDefinition, bases: readonly Base[]): void {
  if (detail.parent?.kind === IdentityKind.Module) return;
  for (const variable of new Set(bases.flatMap(variablesIn))) {
    if (variable.owner === detail && variable.declaration.kind === IdentityKind.TypeParameter) continue;
    const hidden = variable.owner === detail ? shadowedBy(variable, detail) : variable;
    if (hidden !== null) reportShadowed(cx, node.header, hidden);
  }
}

/** A variable declared covariant or contravariant has to stand where that holds in each base. */
function checkVariance(cx: Inference, base: Base): void {
  if (base.value.kind !== TypeKind.GenericAlias) return;
  for (const variable of variablesIn(base)) {
    const declared = declaredVariance(variable);
    if (declared === null || declared === Variance.Invariant) continue;
    const required = varianceIn(base.value.instance, variable);
    if ((required | declared) !== declared)
      reportClass(
        cx,
        base.node,
        `\`${variable.name}\` is declared ${Variance[declared].toLowerCase()}, but this base is ${Variance[required].toLowerCase()} in it`,
      );
  }
}

export function checkGenericClass(cx: Inference, definition: ClassDefinition): void {
  const bases = writtenBases(definition);
  for (const base of bases) {
    if (base.value !== classLiteral(classWithIdentity(definition.detail)))
      checkTypeArgumentsGiven(cx, base.node, base.value);
    checkVariance(cx, base);
  }
  if (definition.node.typeParameters.length > 0) checkBasesBesideList(cx, definition, bases);
  else checkListedVariables(cx, definition, bases);
  checkShadowing(cx, definition, bases);
}

/** A method has to use its class's variables as their declared variance allows. Protocols have a rule of their own. */
function checkMethodVariance(
  cx: Inference,
  definition: FunctionDefinition,
  { parameters, returns, typeParameters }: Signature,
): void {
  const { scope, node, detail } = definition;
  // A variable of the method's own may stand in for the class's, which makes the use harmless.
  if (typeParameters.some((each) => each.variableKind !== VariableKind.Self)) return;
  if (scope.kind !== ScopeKind.Class || detail.name === "__init__" || detail.name === "__new__") return;
  // Variance is a promise to the users of a class, and they do not call its private methods.
  if (detail.name.startsWith("_") && !isDunder(detail.name)) return;
  const cls = classWithIdentity(scope.identity);
  for (const variable of classTypeParameters(cls)) {
    const declared = declaredVariance(variable);
    if (declared === null || declared === Variance.Invariant || hasClassFlag(cls, ClassFlags.Protocol)) continue;
    // A fresh `list[T_co]` is unsound only in theory, so a use within an invariant type is let pass.
    const breaks = (type: Type, position: Variance) =>
      (!isLenient(cx.file) || varianceIn(type, variable) !== Variance.Invariant) &&
      (composeVariance(position, varianceIn(type, variable)) | declared) !== declared;
    const first = hasReceiver(definition) ? 1 : 0;
    // An annotated receiver may pin the variable down.
    if (first === 1 && parameters[0].isAnnotated && collectVariables(parameters[0].type).includes(variable)) continue;
    const at = parameters.findIndex(({ type }, index) => index >= first && breaks(type, Variance.Contravariant));
    const span = at >= 0 ? node.parameters[at].annotation : breaks(returns, Variance.Covariant) && node.returns;
    // One overload alone does not say how the whole function varies.
    if (span && overloadsOf(detail).overloads.length === 0)
      reportClass(
        cx,
        span,
        `\`${variable.name}\` is declared ${Variance[declared].toLowerCase()}, which does not allow this use in \`${detail.name}\``,
      );
  }
}

export function checkGenericFunction(cx: Inference, definition: FunctionDefinition, signature: Signature): void {
  const { node } = definition;
  checkMethodVariance(cx, definition, signature);
  const legacy = signature.typeParameters.filter((each) => each.declaration.kind === IdentityKind.Call);
  if (legacy.length === 0) return;
  if (node.typeParameters.length > 0) {
    cx.report(
      "unbound-type-variable",
      node.name,
      `\`${legacy[0].name}\` is not in the list of type parameters of \`${node.name.name}\``,
    );
    return;
  }
  const problems = legacy.flatMap((variable, index) => {
    const misplaced = misplacedInDefault(legacy, index);
    if (misplaced !== null)
      return `The default of \`${variable.name}\` mentions \`${misplaced.name}\`, which does not come before it in this signature`;
    return hasWrittenDefault(variable) ? [] : (defaultOrderProblem(legacy.slice(0, index), variable) ?? []);
  });
  if (problems.length > 0) cx.report("invalid-type-variable-default", node.name, problems[0]);
}
