// The items of TypedDicts.

import type { Identity } from "../../../../binder/identity.js";
import type { ClassDefinition, Scope } from "../../../../binder/model.js";
import { identityOfDefinition } from "../../../../binder/units.js";
import { sameEntries, sameFields } from "../../../../db/equality.js";
import { Attachment, Query } from "../../../../db/query.js";
import { LAST_ROUND_OF_TYPED_DICT } from "../../../../limits.js";
import { type Call, type ClassDef, type Expression, NodeKind } from "../../../../syntax/ast.js";
import { intersectionOf } from "../../../../types/algebra/intersection.js";
import { unionOf } from "../../../../types/algebra/union.js";
import { NEVER, TypeKind, UNKNOWN } from "../../../../types/base.js";
import { hasClassFlag, resolveAlias, specializedMro, specializeFor } from "../../../../types/hierarchy.js";
import { ClassFlags, type Instance, type PyClass } from "../../../../types/kinds/classes.js";
import type { Item, StructureType, TypedDictShape } from "../../../../types/kinds/structures.js";
import { objectType } from "../../../../types/known-classes.js";
import { Qualifiers } from "../../../../types/lookup.js";
import type { Type } from "../../../../types/model.js";
import { type Declared, declaredBy, inferAnnotation } from "../../../declared/annotations/declarations.js";
import { classDefinitionOf } from "../../../declared/classes/header.js";
import { Inference } from "../../../machinery/context.js";
import { annotationsByName, bodyScopeOf } from "../class-body.js";
import { Factory, factoryOfClass, keywordValue, siteOf } from "../factories.js";
import { shapeOfTypedDictCall } from "./functional.js";

export const EMPTY_SHAPE: TypedDictShape = { items: new Map(), extra: null };

export function isSameShape(a: TypedDictShape, b: TypedDictShape): boolean {
  const isSameExtra = a.extra === null || b.extra === null ? a.extra === b.extra : sameFields(a.extra, b.extra);
  return isSameExtra && sameEntries(a.items, b.items, sameFields);
}

const SHAPE_QUERY = {
  initial: () => EMPTY_SHAPE,
  equals: isSameShape,
  widen: (before: TypedDictShape, after: TypedDictShape, round: number) =>
    round > LAST_ROUND_OF_TYPED_DICT ? before : after,
};

export function declaredItem(name: string, declared: Declared, isTotal: boolean, origin: Identity): Item {
  const { type, qualifiers } = declared;
  const isRequired = (qualifiers & Qualifiers.Required) !== 0 || (isTotal && !(qualifiers & Qualifiers.NotRequired));
  return { name, type: type ?? UNKNOWN, isRequired, isReadOnly: (qualifiers & Qualifiers.ReadOnly) !== 0, origin };
}

/** The value of an option that has to be written as `True` or `False`. */
export function literalOption(node: Call | ClassDef, name: string): boolean | null {
  const value = keywordValue(node, name);
  return value?.kind === NodeKind.Bool ? value.value : null;
}

const QUALIFIER_NAMES: ReadonlyMap<Qualifiers, string> = new Map([
  [Qualifiers.ClassVar, "ClassVar"],
  [Qualifiers.Final, "Final"],
  [Qualifiers.InitVar, "InitVar"],
  [Qualifiers.Required, "Required"],
  [Qualifiers.NotRequired, "NotRequired"],
]);

/** An annotation that is written as an argument. */
export function inferItemAnnotation(cx: Inference, node: Expression, allowed: Qualifiers, place: string): Declared {
  const declared = inferAnnotation(cx.file.isStub ? cx.with({ isDeferred: true }) : cx, node);
  for (const [qualifier, name] of QUALIFIER_NAMES)
    if (declared.qualifiers & qualifier & ~allowed)
      cx.report("invalid-type-form", node, `\`${name}\` cannot be used ${place}`);
  return declared;
}

/** What `closed` and `extra_items` say, in a class header or a call. */
export function inferExtraItems(cx: Inference, node: Call | ClassDef, origin: Identity): Item | null {
  const annotation = keywordValue(node, "extra_items");
  if (annotation === null) {
    const isClosed = literalOption(node, "closed") === true;
    return isClosed ? { name: "", type: NEVER, isRequired: false, isReadOnly: false, origin } : null;
  }
  const { type, qualifiers } = inferItemAnnotation(cx, annotation, Qualifiers.None, "in `extra_items`");
  const isNever = type !== null && resolveAlias(type) === NEVER;
  const isReadOnly = !isNever && (qualifiers & Qualifiers.ReadOnly) !== 0;
  return { name: "", type: isNever ? NEVER : (type ?? UNKNOWN), isRequired: false, isReadOnly, origin };
}

/** The scope in which a class's bases and keywords are evaluated. */
export function headerScopeOf({ scope, node }: ClassDefinition): Scope {
  return scope.unit.typeParameterScopeOf(node) ?? scope;
}

export function headerExtraItems(cx: Inference, definition: ClassDefinition): Item | null {
  const header = cx.with({ scope: headerScopeOf(definition), variableOwner: definition.detail });
  return inferExtraItems(header, definition.node, definition.detail);
}

const ownShapes = new Query(
  "ownTypedDictShape",
  (cls: PyClass): TypedDictShape => {
    const site = factoryOfClass(cls) === Factory.TypedDict ? siteOf(cls) : null;
    if (site !== null) return shapeOfTypedDictCall(site);
    const definition = classDefinitionOf(cls);
    const scope = bodyScopeOf(cls);
    if (definition === null || scope === null) return EMPTY_SHAPE;
    const isTotal = literalOption(definition.node, "total") !== false;
    const items = new Map<string, Item>();
    for (const [name, each] of annotationsByName(scope))
      items.set(name, declaredItem(name, declaredBy(each), isTotal, identityOfDefinition(each)));
    return { items, extra: headerExtraItems(Inference.silent(definition.scope), definition) };
  },
  SHAPE_QUERY,
);

function specializeItem(item: Item, instance: Instance): Item {
  const type = specializeFor(item.type, instance);
  return type === item.type ? item : { ...item, type };
}

const instanceShapes = new Query(
  "typedDictShape",
  (instance: Instance): TypedDictShape => {
    const items = new Map<string, Item>();
    let extra: Item | null = null;
    for (const base of specializedMro(instance).toReversed()) {
      if (base.kind !== TypeKind.Instance || !hasClassFlag(base.cls, ClassFlags.TypedDict)) continue;
      const own = ownShapes.get(base.cls);
      for (const item of own.items.values()) items.set(item.name, specializeItem(item, base));
      if (own.extra !== null) extra = specializeItem(own.extra, base);
    }
    return { items, extra };
  },
  SHAPE_QUERY,
);

const structureShapes = new Attachment(
  ({ items, extra }: StructureType): TypedDictShape => ({
    items: new Map(items.map((item) => [item.name, item])),
    extra,
  }),
);

/** Null for a type that is not a TypedDict. */
export function typedDictShape(type: Type): TypedDictShape | null {
  if (type.kind === TypeKind.Instance)
    return hasClassFlag(type.cls, ClassFlags.TypedDict) ? instanceShapes.get(type) : null;
  if (type.kind === TypeKind.Structure) return type.isTypedDict ? structureShapes.get(type) : null;
  return type.kind === TypeKind.Alias ? typedDictShape(resolveAlias(type)) : null;
}

export function isClosed({ extra }: TypedDictShape): boolean {
  return extra?.type === NEVER;
}

/** The item that undeclared keys have, if the TypedDict says that there may be some. */
export function extraItemOf({ extra }: TypedDictShape): Item | null {
  return extra?.type === NEVER ? null : extra;
}

export function itemForKey(shape: TypedDictShape, key: string): Item | null {
  return shape.items.get(key) ?? extraItemOf(shape);
}

/** Every item that an arbitrary key may refer to; null if that is not known. */
export function everyItemOf(shape: TypedDictShape): readonly Item[] | null {
  if (shape.extra === null) return null;
  return isClosed(shape) ? [...shape.items.values()] : [...shape.items.values(), shape.extra];
}

/** The type of the value under an arbitrary key. */
export function anyValueOf(shape: TypedDictShape): Type {
  const items = everyItemOf(shape);
  return items === null ? objectType() : unionOf(items.map((item) => item.type));
}

export function isRemovable(item: Item): boolean {
  return !item.isRequired && !item.isReadOnly;
}

export function allowsAnyRemoval(shape: TypedDictShape): boolean {
  return everyItemOf(shape)?.every(isRemovable) ?? false;
}

/** What can be stored under an arbitrary key; null if nothing can. */
export function anyKeyAccepts(shape: TypedDictShape): Type | null {
  const items = extraItemOf(shape) && everyItemOf(shape);
  return items?.every((item) => !item.isReadOnly) ? intersectionOf(items.map((item) => item.type)) : null;
}
