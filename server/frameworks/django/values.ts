// What a field gives when it is read from an instance, and what it takes.

import { definitionWithIdentity } from "../../binder/units.js";
import { assignedExpression, bodyNames, keywordValue, lineageOf, type SpecialWrite } from "../../infer/index.js";
import { MAX_KEY_HOPS } from "../../limits.js";
import { NodeKind } from "../../syntax/ast.js";
import { union2, unionOf } from "../../types/algebra/union.js";
import { UNKNOWN } from "../../types/base.js";
import { hasClassFlag, unknownInstance } from "../../types/hierarchy.js";
import { ClassFlags, type PyClass } from "../../types/kinds/classes.js";
import { KnownClass, knownInstance, noneType } from "../../types/known-classes.js";
import type { Type } from "../../types/model.js";
import { instanceNamed } from "../library.js";
import { isAbstractModel } from "./apps.js";
import {
  entryForField,
  isDjangoClass,
  type ModelFieldDeclaration,
  modelFieldsOf,
  Relation,
  relatedModel,
} from "./fields.js";
import { relatedManager } from "./managers.js";

/** The class of a field's value, and then those that Django converts to it. */
const VALUES: ReadonlyMap<string, readonly string[]> = new Map([
  ["BooleanField", ["builtins.bool", "builtins.int"]],
  ["CharField", ["builtins.str", "builtins.int"]],
  ["TextField", ["builtins.str"]],
  ["FilePathField", ["builtins.str"]],
  ["GenericIPAddressField", ["builtins.str", "ipaddress.IPv4Address", "ipaddress.IPv6Address"]],
  ["IntegerField", ["builtins.int", "builtins.float", "decimal.Decimal", "builtins.str"]],
  ["FloatField", ["builtins.float", "builtins.int", "decimal.Decimal", "builtins.str"]],
  ["DecimalField", ["decimal.Decimal", "builtins.int", "builtins.float", "builtins.str"]],
  ["DateTimeField", ["datetime.datetime", "datetime.date", "builtins.str"]],
  ["DateField", ["datetime.date", "builtins.str"]],
  ["TimeField", ["datetime.time", "datetime.datetime", "builtins.str"]],
  ["DurationField", ["datetime.timedelta"]],
  ["UUIDField", ["uuid.UUID", "builtins.str", "builtins.int"]],
  ["BinaryField", ["builtins.bytes", "builtins.bytearray", "builtins.memoryview"]],
  ["ArrayField", ["builtins.list", "builtins.tuple"]],
]);

const FILES: ReadonlyMap<string, string> = new Map([
  ["ImageField", "django.db.models.fields.files.ImageFieldFile"],
  ["FileField", "django.db.models.fields.files.FieldFile"],
]);

/** A subclass with one of these may turn the stored value into anything. */
const CONVERSIONS: readonly string[] = [
  "from_db_value",
  "to_python",
  "descriptor_class",
  "attr_class",
  "contribute_to_class",
];

function convertsValues(fieldClass: PyClass): boolean {
  return lineageOf(fieldClass).some(
    ({ cls }) => !isDjangoClass(cls) && CONVERSIONS.some((name) => bodyNames(cls).has(name)),
  );
}

function orNone(type: Type, isNullable: boolean): Type {
  return isNullable && type !== UNKNOWN ? union2(type, noneType()) : type;
}

export function modelInstance(cls: PyClass | null): Type {
  return cls === null ? UNKNOWN : unknownInstance(cls);
}

export function isToOne({ relation }: ModelFieldDeclaration): boolean {
  return relation === Relation.ManyToOne || relation === Relation.OneToOne;
}

export function fieldValue(cls: PyClass, field: ModelFieldDeclaration): Type {
  const { fieldClass, relation, isNullable } = field;
  if (fieldClass === null) return UNKNOWN;
  if (isToOne(field)) return orNone(modelInstance(relatedModel(cls, field)), isNullable);
  if (convertsValues(fieldClass)) return UNKNOWN;
  if (relation !== Relation.None) return relatedManager(relatedModel(cls, field), relation === Relation.ManyToMany);
  // An empty file field still gives a file object.
  const file = entryForField(FILES, fieldClass);
  if (file !== undefined) return instanceNamed(file);
  const value = entryForField(VALUES, fieldClass)?.[0];
  return value === undefined ? UNKNOWN : orNone(instanceNamed(value), isNullable);
}

export function primaryKeyValue(cls: PyClass | null, hops = 0): Type {
  if (cls === null || hops > MAX_KEY_HOPS) return UNKNOWN;
  const key = modelFieldsOf(cls).find((field) => field.isPrimaryKey);
  if (key !== undefined) return isToOne(key) ? primaryKeyValue(relatedModel(cls, key), hops + 1) : fieldValue(cls, key);
  const isOpen = isAbstractModel(cls) || hasClassFlag(cls, ClassFlags.DynamicBase) || bodyNames(cls).has("pk");
  return isOpen ? UNKNOWN : knownInstance(KnownClass.Int);
}

/** The value of `author_id`, for the field `author`. */
export function foreignKeyValue(cls: PyClass, field: ModelFieldDeclaration): Type {
  const definition = definitionWithIdentity(field.origin);
  const call = assignedExpression(definition ?? undefined);
  if (call?.kind === NodeKind.Call && keywordValue(call, "to_field") !== null) return UNKNOWN;
  return orNone(primaryKeyValue(relatedModel(cls, field)), field.isNullable);
}

export function fieldWrite(cls: PyClass, field: ModelFieldDeclaration): SpecialWrite {
  const { fieldClass, relation } = field;
  const value = fieldValue(cls, field);
  if (fieldClass === null || value === UNKNOWN) return { accepts: UNKNOWN };
  if (relation === Relation.ManyToMany && isDjangoClass(fieldClass))
    return { readOnlyBecause: "it is a many-to-many relation, which is changed with its `set` method" };
  if (isToOne(field)) return { accepts: value, narrows: true };
  const inputs = entryForField(VALUES, fieldClass);
  if (inputs === undefined) return { accepts: UNKNOWN };
  const deferred = ["django.db.models.expressions.Combinable", "django.utils.functional.Promise"];
  const accepts = unionOf([...inputs, ...deferred].map((name) => instanceNamed(name)));
  // Clearing the key is how a row is copied.
  return { accepts: orNone(accepts, field.isNullable || field.isPrimaryKey), narrows: true };
}
