// Assignments. Each gives the type that its target has afterwards, or null for a member that is not narrowed.

import { IdentityKind } from "../../../binder/identity.js";
import {
  type AnnotatedDefinition,
  type AssignmentDefinition,
  type AssignTarget,
  type AugmentedDefinition,
  type Definition,
  DefinitionKind,
  isSoleTarget,
  PlaceFlags,
  type Scope,
  ScopeKind,
} from "../../../binder/model.js";
import { sameFields } from "../../../db/equality.js";
import { type Expression, type Name, NodeKind, type Span } from "../../../syntax/ast.js";
import { asDeclared } from "../../../types/algebra/records.js";
import { Contains, TypeKind, UNKNOWN } from "../../../types/base.js";
import { quoted } from "../../../types/display/display.js";
import { classWithIdentity } from "../../../types/kinds/classes.js";
import { boolLiteral } from "../../../types/kinds/literals.js";
import { isInstanceOf, KnownClass, knownInstance } from "../../../types/known-classes.js";
import type { Type } from "../../../types/model.js";
import { isFullyStatic } from "../../../types/properties.js";
import { explainNotAssignable, isAssignable, isSubtype } from "../../../types/relations/relate.js";
import { GROWING_TYPE, widenInCycle } from "../../../types/transform/widen.js";
import { inferExplicitAlias } from "../../declared/annotations/aliases.js";
import { declaredBy } from "../../declared/annotations/declarations.js";
import { Inference, wasExplainedSince } from "../../machinery/context.js";
import type { Location } from "../../machinery/findings.js";
import { Region } from "../../machinery/region.js";
import { inferStandalone, standaloneType } from "../../machinery/standalone.js";
import { adviceOnMismatch } from "../../values/expected/advice.js";
import { inferPart, isContextSensitive } from "../../values/expected/attempts.js";
import type { ValueSource } from "../../values/members/attribute.js";
import { receiverOfMethod } from "../../values/members/implicit.js";
import { storeAttribute } from "../../values/members/writes/store.js";
import { inferAugmentedValue } from "../../values/operators/binary.js";
import { transformedClassOf } from "../../values/special/dataclasses/calls.js";
import { synthesizedMember } from "../../values/special/hooks.js";
import { inferVariableValue } from "../collections/variables.js";
import { inferExpression } from "../expressions/expression.js";
import { declarationFor } from "../names/declarations.js";
import { loadName } from "../names/load.js";
import { keyTypeOf } from "../subscripts/load.js";
import { storeSubscript } from "../subscripts/store.js";
import { shareOf } from "./targets.js";

/** Whether a value is assignable only thanks to a dynamic part, to a type that has none. */
export function isUnsound(value: Type, declared: Type): boolean {
  return (
    (value.contains & (Contains.Dynamic | Contains.Lazy)) !== 0 &&
    !isSubtype(value, declared) &&
    isFullyStatic(declared)
  );
}

function locateDeclaration(definition: Definition): Location | null {
  const declarations =
    definition.place?.definitions.filter(
      (each) => each.kind === DefinitionKind.Annotated || each.kind === DefinitionKind.Parameter,
    ) ?? [];
  const declaration =
    definition.kind === DefinitionKind.Annotated ? definition : declarations.length === 1 ? declarations[0] : undefined;
  if (declaration === undefined) return null;
  return {
    file: definition.scope.unit.file,
    span: declaration.kind === DefinitionKind.Annotated ? declaration.node.annotation : declaration.target,
  };
}

/** A statement's value with the parentheses around it, which may open on an earlier line. */
function spanWithParentheses(cx: Inference, statement: Span, before: Span, value: Span): Span {
  if (statement.end === value.end) return value;
  const { file } = cx;
  return {
    get start() {
      const text = file.text();
      const opening = text.indexOf("(", text.indexOf("=", before.end));
      return opening < 0 ? value.start : Math.min(opening, value.start);
    },
    get end() {
      return statement.end;
    },
  };
}

/** Reports a value that does not fit its target's declaration. */
function fitsDeclaration(cx: Inference, definition: Definition, blamed: Span, value: Type, declared: Type): boolean {
  if (!isAssignable(value, declared)) {
    cx.report(
      "invalid-assignment",
      blamed,
      () => `A value of type ${quoted(value, declared)} cannot be assigned to ${quoted(declared, value)}`,
    )
      .related(() => locateDeclaration(definition), "The declared type")
      .info(() => explainNotAssignable(value, declared))
      .help(() => adviceOnMismatch(value, declared));
    return false;
  }
  if (isUnsound(value, declared) && !cx.file.isStub && !isInDataclassBody(cx.scope)) {
    cx.report(
      "unsound-assignment",
      blamed,
      () => `A value of type ${quoted(value, declared)} is not certain to be a ${quoted(declared, value)}`,
    ).related(() => locateDeclaration(definition), "The declared type");
  }
  return true;
}

/** Field specifiers there return anything, by convention. */
function isInDataclassBody(scope: Scope): boolean {
  return (
    scope.kind === ScopeKind.Class &&
    synthesizedMember(classWithIdentity(scope.identity), "__dataclass_fields__") !== null
  );
}

/** A dict that has been told why it is no TypedDict needs no second finding. */
function reporterOfMisfit(cx: Inference, value: Type, findingsBefore: number): Inference {
  return isInstanceOf(value, KnownClass.Dict) && wasExplainedSince(cx, findingsBefore) ? cx.trial() : cx;
}

/** Binds a plain name. After a value that does not fit, the name has its declared type. */
export function bindName(cx: Inference, definition: Definition, blamed: Span, value: ValueSource): Type {
  const declared = declarationFor(cx, definition);
  if (declared === null) return value(cx, null);
  const before = cx.findings.length;
  const type = value(cx, declared.type);
  // `C = dataclass(C)` gives the very class, though it is modelled as another.
  if (
    type.kind === TypeKind.ClassLiteral &&
    declared.type.kind === TypeKind.ClassLiteral &&
    transformedClassOf(type.cls) === declared.type.cls
  )
    return type;
  const reporter = reporterOfMisfit(cx, type, before);
  return fitsDeclaration(reporter, definition, blamed, type, declared.type) ? asDeclared(type) : declared.type;
}

export function store(
  cx: Inference,
  definition: Definition & { readonly target: AssignTarget },
  blamed: Span,
  value: ValueSource,
): Type | null {
  const target: AssignTarget = definition.target;
  if (target.kind === NodeKind.Name) return bindName(cx, definition, blamed, value);
  const receiver = inferExpression(cx, target.value);
  const { assigned, narrowsTo } =
    target.kind === NodeKind.Attribute
      ? storeAttribute(cx, target, receiver, value)
      : storeSubscript(cx, target, receiver, inferExpression(cx, target.index, keyTypeOf(receiver)), value);
  cx.record(target, assigned);
  return narrowsTo;
}

/** The value of a store to a member. Implicit attributes and collections read it too, so it is shared where it can be. */
function sharedValue(node: Expression): ValueSource {
  return (cx, expected) => {
    if (cx.file.isStub && node.kind === NodeKind.Ellipsis) return UNKNOWN;
    const needsContext = expected !== null && (isContextSensitive(node) || expected.kind !== TypeKind.Instance);
    if (!needsContext || expected.kind === TypeKind.Dynamic) return inferStandalone(cx, node);
    if (node.kind === NodeKind.Call) {
      const plain = standaloneType(cx.scope, node);
      if (plain.depth === 0 && plain.kind !== TypeKind.Dynamic && isAssignable(plain, expected))
        return inferStandalone(cx, node);
    }
    return inferPart(cx, node, expected);
  };
}

/** By convention the name is true for checkers, whatever it is when the program runs. */
function typeCheckingConstant(cx: Inference, target: Name, value: Expression | null, declared: Type | null): Type {
  const isFalse =
    value === null ||
    (value.kind === NodeKind.Bool && !value.value) ||
    (value.kind === NodeKind.Ellipsis && cx.file.isStub);
  if (!isFalse || (declared !== null && !isAssignable(knownInstance(KnownClass.Bool), declared))) {
    cx.report(
      "invalid-type-checking-constant",
      target,
      "`TYPE_CHECKING` can only be assigned `False`, and only declared as a type that takes any `bool`",
    );
  }
  return boolLiteral(true);
}

export function inferAssignment(cx: Inference, definition: AssignmentDefinition): Type | null {
  const { node, target } = definition;
  if (!isSoleTarget(definition)) {
    const shared = shareOf(cx.scope, node, false, target);
    const isWhole = definition.detail === target;
    return store(cx, definition, isWhole ? node.value : target, (_cx, expected) =>
      isWhole && expected !== null && isContextSensitive(node.value)
        ? inferExpression(Inference.silent(cx.scope), node.value, expected)
        : shared,
    );
  }
  if (target.kind !== NodeKind.Name) return store(cx, definition, node.value, sharedValue(node.value));
  if (target.name === "TYPE_CHECKING") return typeCheckingConstant(cx, target, node.value, null);
  return bindName(cx, definition, spanWithParentheses(cx, node, target, node.value), (_cx, expected) => {
    if (node.value.kind === NodeKind.Ellipsis && cx.file.isStub) return UNKNOWN;
    return expected === null
      ? inferVariableValue(cx, definition, target.name)
      : inferExpression(cx, node.value, expected);
  });
}

/** Whether the target is an attribute of a method's first parameter, seen from a function inside the method. */
export function isAttributeOfOuterReceiver(scope: Scope, target: AssignTarget): boolean {
  const { parent } = scope;
  if (parent === null || target.kind !== NodeKind.Attribute || target.value.kind !== NodeKind.Name) return false;
  if (((scope.symbols.get(target.value.name)?.flags ?? 0) & (PlaceFlags.Local | PlaceFlags.Global)) !== 0) return false;
  return declaresInstanceAttribute(parent, target)
    ? receiverOfMethod(parent.identity) !== null
    : isAttributeOfOuterReceiver(parent, target);
}

/** Whether the target is an attribute of the enclosing method's first parameter, which an annotation may declare. */
export function declaresInstanceAttribute(scope: Scope, target: AssignTarget): boolean {
  if (target.kind !== NodeKind.Attribute || target.value.kind !== NodeKind.Name) return false;
  const body = scope.node;
  return (
    body.kind === NodeKind.FunctionBody &&
    scope.identity.parent?.kind === IdentityKind.Class &&
    body.parameterNames[0]?.name === target.value.name
  );
}

export function inferAnnotatedAssignment(cx: Inference, definition: AnnotatedDefinition): Type | null {
  const { target, node } = definition;
  const value = node.value;
  if (target.kind !== NodeKind.Name && !declaresInstanceAttribute(cx.scope, target)) {
    const declares = isAttributeOfOuterReceiver(cx.scope, target);
    if (value !== null && !declares) return store(cx, definition, value, sharedValue(value));
    if (value !== null) inferExpression(cx, value, declaredBy(definition).type);
    inferExpression(cx, target.value);
    if (target.kind === NodeKind.Subscript) inferExpression(cx, target.index);
    return null;
  }
  const { type: declared, isTypeAlias } = declaredBy(definition);
  if (target.kind !== NodeKind.Name) inferExpression(cx, target.value);
  else if (target.name === "TYPE_CHECKING") return typeCheckingConstant(cx, target, value, declared);
  if (value === null) return declared ?? UNKNOWN;
  if (isTypeAlias) return inferExplicitAlias(cx, definition, value);
  if (value.kind === NodeKind.Ellipsis && cx.file.isStub) return declared ?? UNKNOWN;
  const before = cx.findings.length;
  const type =
    declared === null && target.kind !== NodeKind.Name
      ? inferStandalone(cx, value)
      : inferExpression(cx, value, declared);
  if (target.kind !== NodeKind.Name) cx.record(target, declared ?? type);
  if (declared === null) return type;
  const reporter = reporterOfMisfit(cx, type, before);
  if (!fitsDeclaration(reporter, definition, spanWithParentheses(cx, node, node.annotation, value), type, declared))
    return declared;
  // A value that differs from the declaration only in how gradual it is narrows nothing. Special objects stay known.
  return type.kind !== TypeKind.KnownValue && isAssignable(declared, type) ? declared : asDeclared(type);
}

interface Augmented {
  readonly type: Type;
  readonly isValid: boolean;
}

/** Reads the target and applies the operator. It is apart from the store, which implicit attributes must not depend on. */
const augmentedValues = new Region<AugmentedDefinition, Augmented>(
  "augmentedValue",
  (cx, { node, target }) => {
    const old = target.kind === NodeKind.Name ? loadName(cx, target) : inferExpression(cx, target);
    const wasRead =
      target.kind === NodeKind.Name || cx.findings.every((finding) => finding.span.start !== target.start);
    const { type, isValid } = inferAugmentedValue(cx, node, old);
    return { type, isValid: isValid && wasRead };
  },
  {
    initial: () => ({ type: GROWING_TYPE.initial(), isValid: true }),
    equals: sameFields,
    widen: (before, after, round) => ({ type: widenInCycle(before.type, after.type, round), isValid: after.isValid }),
  },
);

export function augmentedValueOf(definition: AugmentedDefinition): Type {
  return augmentedValues.get(definition).type;
}

export function inferAugmentedAssignment(cx: Inference, definition: AugmentedDefinition): Type | null {
  const { target, node } = definition;
  const { type, isValid } = augmentedValues.check(cx, definition);
  if (target.kind === NodeKind.Name) return bindName(isValid ? cx : cx.trial(), definition, node, () => type);
  if (!isValid) return null;
  // Reading the target has reported on its parts already.
  const silent = Inference.silent(cx.scope);
  const receiver = inferExpression(silent, target.value);
  if (target.kind === NodeKind.Attribute) return storeAttribute(cx, target, receiver, () => type).narrowsTo;
  return storeSubscript(cx, target, receiver, inferExpression(silent, target.index), () => type).narrowsTo;
}
