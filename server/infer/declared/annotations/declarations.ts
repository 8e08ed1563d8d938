// The annotations of variables.

import { IdentityKind } from "../../../binder/identity.js";
import { type AnnotatedDefinition, ScopeKind } from "../../../binder/model.js";
import { sameFields } from "../../../db/equality.js";
import { type Attribute, type Expression, type Name, NodeKind, type Subscript } from "../../../syntax/ast.js";
import { Contains, DIVERGENT, TypeKind, UNKNOWN } from "../../../types/base.js";
import { hasClassFlag } from "../../../types/hierarchy.js";
import { ClassFlags, classWithIdentity } from "../../../types/kinds/classes.js";
import { VariableKind } from "../../../types/kinds/variables.js";
import { KnownClass } from "../../../types/known-classes.js";
import { Qualifiers } from "../../../types/lookup.js";
import type { Type } from "../../../types/model.js";
import { SpecialForm } from "../../../types/special-forms.js";
import { collectVariables } from "../../../types/transform/map.js";
import { widenInCycle } from "../../../types/transform/widen.js";
import type { Inference } from "../../machinery/context.js";
import { ask } from "../../machinery/questions.js";
import { Region } from "../../machinery/region.js";
import { typeOfReference } from "./denotation.js";
import { defersAnnotations } from "./setting.js";
import { annotatedNode, readSubscript, soleIndex } from "./subscripts/read.js";
import {
  Allowed,
  inferTypeExpression,
  isDottedName,
  parseQuoted,
  readReference,
  reportInvalidForm,
} from "./type-expression.js";

export interface Declared {
  /** Null for a bare `Final`, `ClassVar` or `TypeAlias`. */
  readonly type: Type | null;
  readonly qualifiers: Qualifiers;
  readonly isTypeAlias: boolean;
}

function declared(type: Type | null, qualifiers = Qualifiers.None): Declared {
  return { type, qualifiers, isTypeAlias: false };
}

export function qualifierOf(value: Type): Qualifiers {
  if (value.kind === TypeKind.ClassLiteral)
    return value.cls.known === KnownClass.InitVar ? Qualifiers.InitVar : Qualifiers.None;
  switch (value.kind === TypeKind.SpecialForm ? value.form : null) {
    case SpecialForm.ClassVar:
      return Qualifiers.ClassVar;
    case SpecialForm.Final:
      return Qualifiers.Final;
    case SpecialForm.Required:
      return Qualifiers.Required;
    case SpecialForm.NotRequired:
      return Qualifiers.NotRequired;
    case SpecialForm.ReadOnly:
      return Qualifiers.ReadOnly;
    default:
      return Qualifiers.None;
  }
}

function isForm(value: Type, form: SpecialForm): boolean {
  return value.kind === TypeKind.SpecialForm && value.form === form;
}

function readName(cx: Inference, node: Name | Attribute): Declared {
  const value = readReference(cx, node);
  if (isForm(value, SpecialForm.TypeAlias)) return { type: null, qualifiers: Qualifiers.None, isTypeAlias: true };
  const qualifier = qualifierOf(value);
  if (qualifier === Qualifiers.None) return declared(typeOfReference(cx, node, value, Allowed.Types));
  if (qualifier === Qualifiers.Final || qualifier === Qualifiers.ClassVar) return declared(null, qualifier);
  return declared(reportInvalidForm(cx, node, `\`${Qualifiers[qualifier]}\` takes a type as its argument`), qualifier);
}

const PRESENCE = Qualifiers.Required | Qualifiers.NotRequired;

function readQualified(cx: Inference, node: Subscript, qualifier: Qualifiers): Declared {
  const name = Qualifiers[qualifier];
  const index = soleIndex(cx, node, name);
  const inner = index === null ? declared(UNKNOWN) : inferAnnotation(cx, index);
  if (qualifier & PRESENCE && inner.qualifiers & PRESENCE)
    reportInvalidForm(cx, node, `\`${name}\` cannot contain \`Required\` or \`NotRequired\``);
  if (qualifier === Qualifiers.ClassVar && inner.type !== null && inner.type.contains & Contains.TypeVar) {
    if (
      collectVariables(inner.type).some(
        (each) => each.variableKind !== VariableKind.Self && each.owner?.kind === IdentityKind.Class,
      )
    )
      reportInvalidForm(cx, node, "A `ClassVar` is shared by all specializations, so it cannot have type variables");
  }
  return declared(inner.type, inner.qualifiers | qualifier);
}

/** An annotation that may have qualifiers. Whether they are allowed there is for the caller to say. */
export function inferAnnotation(cx: Inference, node: Expression): Declared {
  if (isDottedName(node)) return readName(cx, node);
  if (node.kind === NodeKind.Str) {
    const quoted = parseQuoted(cx, node);
    return quoted === null ? declared(UNKNOWN) : inferAnnotation(quoted.cx, quoted.node);
  }
  if (node.kind !== NodeKind.Subscript || !isDottedName(node.value)) return declared(inferTypeExpression(cx, node));
  const head = readReference(cx, node.value);
  if (isForm(head, SpecialForm.Annotated)) {
    const inner = annotatedNode(cx, node);
    return inner === null ? declared(UNKNOWN) : inferAnnotation(cx, inner);
  }
  const qualifier = qualifierOf(head);
  if (qualifier !== Qualifiers.None) return readQualified(cx, node, qualifier);
  return declared(cx.record(node, readSubscript(cx, node, head, Allowed.Types)));
}

const annotations = new Region<AnnotatedDefinition, Declared>(
  "declaredBy",
  (cx, definition) =>
    inferAnnotation(defersAnnotations(definition) ? cx.with({ isDeferred: true }) : cx, definition.node.annotation),
  {
    initial: () => declared(DIVERGENT),
    equals: sameFields,
    widen: (before, after, round) =>
      before.type === null || after.type === null
        ? after
        : { ...after, type: widenInCycle(before.type, after.type, round) },
  },
);

/** A region: it reads the annotation alone. */
export function declaredBy(definition: AnnotatedDefinition): Declared {
  return annotations.get(definition);
}

const OF_TYPED_DICTS = Qualifiers.Required | Qualifiers.NotRequired | Qualifiers.ReadOnly;

function checkQualifiers(cx: Inference, { scope, target, node }: AnnotatedDefinition, qualifiers: Qualifiers): void {
  const reject = (problem: string) => reportInvalidForm(cx, node.annotation, problem);
  const cls =
    scope.kind === ScopeKind.Class && target.kind === NodeKind.Name ? classWithIdentity(scope.identity) : null;
  if (cls !== null && hasClassFlag(cls, ClassFlags.TypedDict)) {
    if (qualifiers & ~OF_TYPED_DICTS) reject("The items of a TypedDict cannot be `Final`, `ClassVar` or `InitVar`");
    return;
  }
  const mayBeAnything = cls !== null && hasClassFlag(cls, ClassFlags.DynamicBase);
  const isDataclass = () => cls !== null && ask.synthesizedMember(cls, "__dataclass_fields__") !== null;
  if (qualifiers & OF_TYPED_DICTS && !mayBeAnything)
    reject("`Required`, `NotRequired` and `ReadOnly` are allowed only in a TypedDict");
  else if (qualifiers & Qualifiers.ClassVar && cls === null)
    reject("`ClassVar` is allowed only directly in a class body");
  else if (qualifiers & Qualifiers.InitVar && !mayBeAnything && !isDataclass())
    reject("`InitVar` is allowed only for the fields of a dataclass");
  else if (
    qualifiers & Qualifiers.ClassVar &&
    qualifiers & Qualifiers.Final &&
    !isDataclass() &&
    !(cls !== null && hasClassFlag(cls, ClassFlags.Protocol))
  )
    cx.report(
      "redundant-final-classvar",
      node.annotation,
      "A `Final` attribute with a value is a class variable already, without `ClassVar`",
    );
}

/** Also reports qualifiers that are out of place. */
export function checkAnnotation(cx: Inference, definition: AnnotatedDefinition): Declared {
  const result = annotations.check(cx, definition);
  if (result.qualifiers !== Qualifiers.None) checkQualifiers(cx, definition, result.qualifiers);
  if (result.isTypeAlias && definition.node.value === null)
    reportInvalidForm(cx, definition.node.annotation, "A `TypeAlias` needs a value");
  return result;
}
