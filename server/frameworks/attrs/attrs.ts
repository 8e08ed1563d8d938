// attrs: what its classes do beyond `dataclass_transform`, in both the `attrs.define` and the `attr.s` style.

import { type Definition, DefinitionKind, type Scope, ScopeKind } from "../../binder/model.js";
import { definitionWithIdentity, identityOfDefinition } from "../../binder/units.js";
import { Query } from "../../db/query.js";
import {
  assignedExpression,
  bindsInBody,
  bodyScopeOf,
  type ClassRules,
  classDecorators,
  classDefinitionOf,
  type DataclassField,
  DataclassFlags,
  dataclassFields,
  dataclassFlags,
  decoratorOptions,
  denotedType,
  type Framework,
  fieldParameters,
  hasValue,
  Inference,
  inferExpression,
  isLibraryClass,
  keywordValue,
  lineageOf,
  mroOf,
  ORDERING_METHODS,
} from "../../infer/index.js";
import { type Attribute, type Call, type Decorator, type Expression, NodeKind } from "../../syntax/ast.js";
import { TypeKind, UNKNOWN } from "../../types/base.js";
import { derivesFrom } from "../../types/hierarchy.js";
import { callableOf, gradualSignature, makeSignature } from "../../types/kinds/callables.js";
import { classWithIdentity, homogeneousTuple, type PyClass } from "../../types/kinds/classes.js";
import { KnownClass, knownClass, noneType } from "../../types/known-classes.js";
import type { Type } from "../../types/model.js";
import { instanceNamed, isDefinedIn, lastName } from "../library.js";

function isFromAttrs(type: Type): boolean {
  return type.kind === TypeKind.Function && (isDefinedIn(type.identity, "attr") || isDefinedIn(type.identity, "attrs"));
}

/** The decorator that makes the class an attrs class. */
function attrsDecorator(cls: PyClass): Expression | null {
  if (isLibraryClass(cls)) return null;
  const index = classDecorators(cls).findIndex((each) => decoratorOptions(each)?.specifiers.some(isFromAttrs));
  return index < 0 ? null : (classDefinitionOf(cls)?.node.decorators[index].value ?? null);
}

const attrsClasses = new Query("isAttrsClass", (cls: PyClass) => attrsDecorator(cls) !== null, {
  initial: () => false,
});

/** The `field(...)` or `attr.ib(...)` that a definition assigns. */
function specifierCall(definition: Definition | null | undefined): Call | null {
  const call = assignedExpression(definition ?? undefined);
  if (!definition || call?.kind !== NodeKind.Call) return null;
  const callee = inferExpression(Inference.silent(definition.scope), call.callee);
  const isSpecifier =
    callee.kind === TypeKind.Function && (callee.identity.name === "field" || callee.identity.name === "attrib");
  return isSpecifier && isFromAttrs(callee) ? call : null;
}

/** Whether an annotation alone makes a field. */
function collectsAnnotations(scope: Scope, decorator: Expression, fields: readonly DataclassField[]): boolean {
  const stated = decorator.kind === NodeKind.Call ? keywordValue(decorator, "auto_attribs") : null;
  if (stated !== null) return stated.kind !== NodeKind.Bool || stated.value;
  const callee = decorator.kind === NodeKind.Call ? decorator.callee : decorator;
  const value = inferExpression(Inference.silent(scope.parent ?? scope), callee);
  if (value.kind === TypeKind.Function && value.identity.name === "attrs") return lastName(callee) === "dataclass";
  // `define` goes by annotations unless some field has none.
  return fields.every(({ origin }) => definitionWithIdentity(origin)?.kind === DefinitionKind.Annotated);
}

function hasDefaultMethod(scope: Scope, name: string): boolean {
  const isDefault = ({ value }: Decorator) =>
    value.kind === NodeKind.Attribute && value.attribute.name === "default" && lastName(value.value) === name;
  return scope.definitions.some(
    (each) => each.kind === DefinitionKind.Function && each.node.decorators.some(isDefault),
  );
}

function adjustedField(scope: Scope, field: DataclassField, call: Call | null): DataclassField {
  const cx = Inference.silent(scope);
  const stated = call && keywordValue(call, "type");
  const type =
    stated !== null && field.type === UNKNOWN ? (denotedType(inferExpression(cx, stated)) ?? UNKNOWN) : field.type;
  const hasAlias = call !== null && keywordValue(call, "alias") !== null;
  return {
    ...field,
    type,
    // A pipeline, or a converter that also takes the instance, has no one signature to go by.
    converted: field.converted ?? (call !== null && keywordValue(call, "converter") !== null ? UNKNOWN : null),
    alias: hasAlias ? field.alias : field.name.replace(/^_+/, ""),
    hasDefault: field.hasDefault || hasDefaultMethod(scope, field.name),
  };
}

function attrsFields(cls: PyClass, fields: readonly DataclassField[]): readonly DataclassField[] {
  const decorator = attrsDecorator(cls);
  const scope = bodyScopeOf(cls);
  if (decorator === null || scope === null) return fields;
  const byAnnotation = collectsAnnotations(scope, decorator, fields);
  return fields.flatMap((field) => {
    const call = specifierCall(definitionWithIdentity(field.origin));
    return call === null && !byAnnotation ? [] : adjustedField(scope, field, call);
  });
}

function decoratorArgument(cls: PyClass, name: string): Expression | null {
  const decorator = attrsDecorator(cls);
  return decorator?.kind === NodeKind.Call ? keywordValue(decorator, name) : null;
}

/** Frozenness is inherited and never clashes, and comparisons that the class writes are no mistake. */
function attrsFlags(cls: PyClass, stated: DataclassFlags): DataclassFlags {
  const isOff = (name: string) => {
    const value = decoratorArgument(cls, name);
    return value?.kind === NodeKind.Bool && !value.value;
  };
  let flags = stated | DataclassFlags.Root;
  for (const base of lineageOf(cls).slice(1)) flags |= dataclassFlags(base.cls) & DataclassFlags.Frozen;
  if (isOff("eq") || isOff("cmp")) flags &= ~(DataclassFlags.Eq | DataclassFlags.Order);
  return ORDERING_METHODS.some((name) => bindsInBody(cls, name)) ? flags & ~DataclassFlags.Order : flags;
}

/** These options make the fields at run time. */
function hasComputedFields(cls: PyClass): boolean {
  return lineageOf(cls).some((base) =>
    ["these", "field_transformer"].some((name) => decoratorArgument(base.cls, name) !== null),
  );
}

function generatedByAttrs(cls: PyClass, name: string): Type | null {
  if (name === "__attrs_attrs__") return homogeneousTuple(instanceNamed("attr.Attribute"));
  if (name !== "__attrs_init__" && hasComputedFields(cls)) return name.startsWith("__") ? null : UNKNOWN;
  if (name !== "__attrs_init__" || dataclassFlags(cls) === DataclassFlags.None) return null;
  return callableOf([makeSignature(fieldParameters(cls), noneType())]);
}

/** Raising an exception sets these, so attrs leaves them writable even when it is frozen. */
const EXCEPTION_STATE = ["__cause__", "__context__", "__traceback__", "__suppress_context__", "__notes__"];

const ATTRS_RULES: ClassRules = {
  write: ({ cls }, name) =>
    EXCEPTION_STATE.includes(name) && derivesFrom(cls, knownClass(KnownClass.BaseException))
      ? { accepts: UNKNOWN }
      : null,
  dataclassFields: attrsFields,
  dataclassFlags: attrsFlags,
  initializer: (cls) => (hasComputedFields(cls) ? gradualSignature(UNKNOWN).parameters : fieldParameters(cls)),
  instanceMember({ cls }, name, ordinary) {
    if (ordinary === null) return generatedByAttrs(cls, name);
    // A field without an annotation may still state its type as an argument.
    const field = ordinary.isDeclared ? undefined : dataclassFields(cls).find((each) => each.name === name);
    return field === undefined || field.type === UNKNOWN ? null : field.type;
  },
  classMember: (cls, _self, name, ordinary) =>
    ordinary === null && name === "__attrs_attrs__" ? generatedByAttrs(cls, name) : null,
};

/** `@x.validator` and `@x.default`, which give the method back as it is. */
function fieldDecorator(cx: Inference, { value, attribute }: Attribute): Type | null {
  if (value.kind !== NodeKind.Name || (attribute.name !== "validator" && attribute.name !== "default")) return null;
  if (cx.scope.kind !== ScopeKind.Class) return null;
  const definition = cx.scope.symbols.get(value.name)?.definitions.findLast(hasValue);
  return specifierCall(definition) === null ? null : UNKNOWN;
}

export const ATTRS: Framework = {
  rulesFor: (cls) =>
    mroOf(cls).some(
      (base) => base.kind === TypeKind.Instance && !isLibraryClass(base.cls) && attrsClasses.get(base.cls),
    )
      ? ATTRS_RULES
      : null,
  undeclaredAttribute: fieldDecorator,
  derivedNames(definition) {
    const { scope } = definition;
    if (scope.kind !== ScopeKind.Class || !attrsClasses.get(classWithIdentity(scope.identity))) return null;
    return [{ origin: identityOfDefinition(definition), spell: (name) => name.replace(/^_+/, "") }];
  },
};
