// The rules for declaring type variables, and for lists of them.

import { callWithIdentity } from "../../../../binder/call-sites.js";
import { type Identity, IdentityKind } from "../../../../binder/identity.js";
import {
  type AliasDefinition,
  type ClassDefinition,
  type Definition,
  DefinitionKind,
  type FunctionDefinition,
} from "../../../../binder/model.js";
import { owningPlace } from "../../../../binder/owners.js";
import { locateIdentity } from "../../../../binder/units.js";
import type { Span } from "../../../../syntax/ast.js";
import { TypeKind } from "../../../../types/base.js";
import { quoted } from "../../../../types/display/display.js";
import { resolveAlias } from "../../../../types/hierarchy.js";
import { type TypeVarType, VariableKind } from "../../../../types/kinds/variables.js";
import { objectType } from "../../../../types/known-classes.js";
import type { Type } from "../../../../types/model.js";
import { isAssignable, isEquivalent } from "../../../../types/relations/relate.js";
import type { VariableBounds } from "../../../../types/semantics.js";
import { collectVariables, isTypeVarTuple } from "../../../../types/transform/map.js";
import type { Inference } from "../../../machinery/context.js";
import { ask } from "../../../machinery/questions.js";
import { checkAliasCall } from "../aliases.js";
import { NEW_TYPE, readNewTypeBase } from "../new-types.js";
import { reportInvalidForm } from "../type-expression.js";
import { ALIAS_OBJECT, isValueOf } from "../values.js";
import { variablesOwnedBy } from "./binding.js";
import { boundsOf, defaultOf, hasWrittenDefault, readBounds, readDefault, syntaxOf } from "./limits.js";
import { variableOfObject, writtenTypeParameters } from "./objects.js";

function limitsOf(type: Type): readonly Type[] {
  if (type.kind !== TypeKind.TypeVar) return [type];
  const { bound, constraints } = boundsOf(type);
  return constraints.length > 0 ? constraints : [bound ?? objectType()];
}

function defaultProblem({ bound, constraints }: VariableBounds, fallback: Type): string | null {
  if (resolveAlias(fallback).kind === TypeKind.Dynamic) return null;
  if (bound !== null)
    return limitsOf(fallback).every((each) => isAssignable(each, bound)) ? null : "does not fit the bound";
  if (constraints.length === 0) return null;
  if (fallback.kind === TypeKind.TypeVar && boundsOf(fallback).constraints.length === 0)
    return "has no constraints of its own";
  const isListed = (type: Type) =>
    constraints.some((each) => each.kind === TypeKind.Dynamic || isEquivalent(type, each));
  return limitsOf(fallback).every(isListed) ? null : "is not one of the constraints";
}

function checkVariable(cx: Inference, variable: TypeVarType): void {
  const syntax = syntaxOf(variable.declaration);
  if (syntax === null) return;
  const bounds = variable.variableKind === VariableKind.TypeVar ? readBounds(cx, syntax) : null;
  const fallback = readDefault(cx, syntax, variable.variableKind);
  const problem = bounds && fallback && defaultProblem(bounds, fallback);
  if (problem && fallback)
    cx.report(
      "invalid-type-variable-default",
      syntax.defaultValue ?? syntax.node,
      () => `The default ${quoted(fallback)} of \`${variable.name}\` ${problem}`,
    );
}

/** What is wrong with `variable` coming after `earlier`, as far as defaults go. */
export function defaultOrderProblem(earlier: readonly TypeVarType[], variable: TypeVarType): string | null {
  if (hasWrittenDefault(variable)) {
    const isAmbiguous = variable.variableKind === VariableKind.TypeVar && earlier.some(isTypeVarTuple);
    return isAmbiguous ? `\`${variable.name}\` has a default, so it cannot follow a \`TypeVarTuple\`` : null;
  }
  const defaulted = isTypeVarTuple(variable) ? undefined : earlier.find(hasWrittenDefault);
  return defaulted === undefined
    ? null
    : `\`${variable.name}\` has no default, so it cannot follow \`${defaulted.name}\`, which has one`;
}

/** A variable that the default of `variables[index]` mentions, and that is not among those before it. */
export function misplacedInDefault(variables: readonly TypeVarType[], index: number): TypeVarType | null {
  const fallback = defaultOf(variables[index]);
  const isEarlier = ({ declaration }: TypeVarType) =>
    variables.slice(0, index + 1).some((each) => each.declaration === declaration);
  return (
    (fallback &&
      collectVariables(fallback).find((each) => each.variableKind !== VariableKind.Self && !isEarlier(each))) ??
    null
  );
}

/** The variable of an enclosing function or class that a new one of the same name would hide. */
export function shadowedBy(variable: TypeVarType, owner: Identity): TypeVarType | null {
  for (let outer = owner.parent; outer !== null; outer = outer.parent) {
    const hidden = variablesOwnedBy(outer).find((each) =>
      variable.declaration.kind === IdentityKind.Call && each.declaration.kind === IdentityKind.Call
        ? each.declaration === variable.declaration
        : each.name === variable.name,
    );
    if (hidden !== undefined) return hidden;
  }
  return null;
}

export function reportShadowed(cx: Inference, span: Span, hidden: TypeVarType): void {
  cx.report(
    "shadowed-type-variable",
    span,
    `\`${hidden.name}\` is already a type variable of \`${hidden.owner?.name}\``,
  ).related(() => hidden.owner && locateIdentity(hidden.owner), "It is bound here");
}

/** The lazy parts (bounds and defaults) and the order of a `[T, ...]` list. */
export function checkTypeParameters(
  cx: Inference,
  owner: FunctionDefinition | ClassDefinition | AliasDefinition,
): void {
  const variables = writtenTypeParameters(owner);
  let isOrderReported = false;
  variables.forEach((variable, index) => {
    const node = owner.node.typeParameters[index];
    const definition = cx.scope.unit.definitionAt(node.name);
    if (definition !== null) ask.checkDefinition(cx, definition);
    checkVariable(cx, variable);
    const hidden = shadowedBy(variable, owner.detail);
    if (hidden !== null) reportShadowed(cx, node, hidden);
    const earlier = variables.slice(0, index);
    if (owner.kind !== DefinitionKind.Function && isTypeVarTuple(variable) && earlier.some(isTypeVarTuple))
      reportInvalidForm(cx, node, "Only one type parameter can be a `TypeVarTuple`");
    // The other order of defaults is a syntax error.
    const problem = isOrderReported || !hasWrittenDefault(variable) ? null : defaultOrderProblem(earlier, variable);
    if (problem !== null) cx.report("invalid-type-variable-default", node, problem);
    isOrderReported ||= problem !== null;
    const misplaced = misplacedInDefault(variables, index);
    if (misplaced === null) return;
    const isLaterInClass = owner.kind === DefinitionKind.Class && misplaced.owner === owner.detail;
    cx.report(
      isLaterInClass ? "invalid-generic-class" : "invalid-type-variable-default",
      node,
      `The default of \`${variable.name}\` mentions \`${misplaced.name}\`, which does not come before it in the list`,
    );
  });
}

function checkFirstDefinition(cx: Inference, definition: Definition, variable: TypeVarType): void {
  const earlier = (definition.place && owningPlace(definition.place))?.definitions.find(
    (each) => each.target.start < definition.target.start && ask.isDefinitionReachable(each),
  );
  if (earlier === undefined || variable.variableKind !== VariableKind.TypeVar) return;
  cx.report(
    "invalid-legacy-type-variable",
    definition.target,
    `\`${definition.place?.name}\` is already defined, so it cannot become a type variable`,
  ).related(() => ({ file: cx.file, span: earlier.target }), "The earlier definition");
}

/** The lazy parts of whatever `inferTypingCall` made, when it is the value of this definition. */
export function checkTypingDeclaration(cx: Inference, definition: Definition, value: Type): void {
  const identity = value.kind === TypeKind.KnownValue ? value.identity : null;
  const site = identity?.file === cx.file ? callWithIdentity(identity) : null;
  if (identity === null || site === null || site.definition !== definition) return;
  const variable = variableOfObject(value);
  if (variable !== null) {
    checkVariable(cx, variable);
    checkFirstDefinition(cx, definition, variable);
  } else if (isValueOf(value, NEW_TYPE)) readNewTypeBase(cx, site.node);
  else if (isValueOf(value, ALIAS_OBJECT)) checkAliasCall(cx, identity, site.node);
}
