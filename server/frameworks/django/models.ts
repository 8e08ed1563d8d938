// The attributes of a model and of its instances.

import {
  bodyNames,
  type ClassRules,
  lineageOf,
  lookupClassMember,
  type SpecialWrite,
  storedAttribute,
} from "../../infer/index.js";
import { TypeKind, UNKNOWN } from "../../types/base.js";
import { derivesFrom, ownInstance, subclassOf, unknownInstance } from "../../types/hierarchy.js";
import { callableOf, gradualSignature, makeSignature } from "../../types/kinds/callables.js";
import type { Instance, PyClass } from "../../types/kinds/classes.js";
import { KnownClass, knownInstance } from "../../types/known-classes.js";
import type { Lookup } from "../../types/lookup.js";
import type { Type } from "../../types/model.js";
import { ancestorNamed, instanceNamed } from "../library.js";
import { isAbstractModel } from "./apps.js";
import { isDjangoClass, type ModelFieldDeclaration, modelFieldsOf, Relation } from "./fields.js";
import { managerNamed } from "./managers.js";
import { concreteParents, type ReverseRelation, reverseRelations, reverseValue } from "./reverse.js";
import { fieldValue, fieldWrite, foreignKeyValue, isToOne, modelInstance, primaryKeyValue } from "./values.js";

function fieldNamed(cls: PyClass, name: string): ModelFieldDeclaration | undefined {
  return modelFieldsOf(cls).find((field) => field.name === name);
}

/** A field's own class or annotation may say better what it gives. */
function isTypedByTable(cls: PyClass, { name, fieldClass, isAnnotated }: ModelFieldDeclaration): boolean {
  if (fieldClass === null) return false;
  if (lineageOf(fieldClass).some((base) => !isDjangoClass(base.cls) && bodyNames(base.cls).has("__get__")))
    return false;
  if (!isAnnotated) return true;
  const declared = lookupClassMember(ownInstance(cls), name)?.type;
  // `name: CharField = CharField()` says nothing about the value.
  return (
    declared?.kind === TypeKind.Instance &&
    derivesFrom(fieldClass, declared.cls) &&
    declared.args.every((each) => each === UNKNOWN)
  );
}

/** The names that a field adds beside its own. */
export function companionsOf(field: ModelFieldDeclaration): readonly string[] {
  const { name, fieldClass } = field;
  const isDate = fieldClass !== null && ancestorNamed(fieldClass, "django.db.models.fields", "DateField") !== null;
  return [
    ...(isToOne(field) || fieldClass === null ? [`${name}_id`] : []),
    ...(field.hasChoices ? [`get_${name}_display`] : []),
    ...(isDate && !field.isNullable ? [`get_next_by_${name}`, `get_previous_by_${name}`] : []),
  ];
}

function fieldBehind(cls: PyClass, name: string): ModelFieldDeclaration | undefined {
  return modelFieldsOf(cls).find((field) => name.includes(field.name) && companionsOf(field).includes(name));
}

function companionValue(instance: Instance, field: ModelFieldDeclaration, name: string): Type {
  if (name === `${field.name}_id`) return foreignKeyValue(instance.cls, field);
  const isDisplay = name === `get_${field.name}_display`;
  return callableOf([isDisplay ? makeSignature([], knownInstance(KnownClass.Str)) : gradualSignature(instance)]);
}

function hasAutomaticKey(cls: PyClass): boolean {
  return !modelFieldsOf(cls).some((field) => field.isPrimaryKey);
}

function parentLink(cls: PyClass, name: string): Type | null {
  const linked = /^(.+)_ptr(_id)?$/.exec(name);
  const parent = linked && concreteParents(cls).find((each) => each.name.toLowerCase() === linked[1]);
  if (!linked || !parent) return null;
  return linked[2] === undefined ? modelInstance(parent) : primaryKeyValue(parent);
}

/** What `order_with_respect_to` adds on both sides, and Django's own bookkeeping. */
const UNTYPED = /^(?:_order|_prefetched_objects_cache|get_(?:next|previous)_in_order|[gs]et_\w+_order)$/;
const EXCEPTIONS: ReadonlyMap<string, string> = new Map([
  ["DoesNotExist", "django.core.exceptions.ObjectDoesNotExist"],
  ["MultipleObjectsReturned", "django.core.exceptions.MultipleObjectsReturned"],
  ["NotUpdated", "django.core.exceptions.ObjectNotUpdated"],
]);

/** What both the class and its instances have. */
function sharedMember(name: string): Type | null {
  const exception = EXCEPTIONS.get(name);
  if (exception !== undefined) return subclassOf(instanceNamed(exception));
  if (name === "_meta") return instanceNamed("django.db.models.options.Options");
  return UNTYPED.test(name) ? UNKNOWN : null;
}

function reverseNamed(cls: PyClass, name: string): ReverseRelation | undefined {
  return name.startsWith("__") ? undefined : reverseRelations(cls).find((each) => each.name === name);
}

/** An attribute that no class body mentions. */
function addedMember(instance: Instance, name: string): Type | null {
  const { cls } = instance;
  if (name === "id" && hasAutomaticKey(cls)) return primaryKeyValue(cls);
  const field = fieldBehind(cls, name);
  return field ? companionValue(instance, field, name) : (sharedMember(name) ?? parentLink(cls, name));
}

function isWritten(cls: PyClass, name: string): boolean {
  return lineageOf(cls).some((base) => bodyNames(base.cls).has(name));
}

function modelInstanceMember(instance: Instance, name: string, ordinary: Lookup | null): Type | null {
  const { cls } = instance;
  if (name.startsWith("__")) return null;
  if (name === "pk") return primaryKeyValue(cls);
  const field = fieldNamed(cls, name);
  if (field !== undefined) return isTypedByTable(cls, field) ? fieldValue(cls, field) : null;
  // A method's `self.owner_id = ...` does not outrank the field.
  const added = isWritten(cls, name) ? null : addedMember(instance, name);
  if (added !== null || ordinary !== null) return added;
  const reverse = reverseNamed(cls, name);
  if (reverse !== undefined) return reverseValue(reverse);
  // An abstract model's methods may rely on what only its subclasses have, and those may be in another project.
  return isAbstractModel(cls) && !isDjangoClass(cls) ? UNKNOWN : null;
}

/** Through the class, a field gives one of several descriptors that have little in common. */
function modelClassMember(cls: PyClass, self: Type, name: string, ordinary: Lookup | null): Type | null {
  if (name.startsWith("__")) return null;
  if (fieldNamed(cls, name)?.fieldClass) return UNKNOWN;
  const manager = managerNamed(cls, self, name);
  if (manager !== null || ordinary !== null) return manager;
  const isAdded = addedMember(unknownInstance(cls), name) !== null || reverseNamed(cls, name) !== undefined;
  return sharedMember(name) ?? (isAdded ? UNKNOWN : null);
}

function modelWrite(instance: Instance, name: string): SpecialWrite | null {
  const { cls } = instance;
  const field = fieldNamed(cls, name);
  if (field !== undefined) return isTypedByTable(cls, field) ? fieldWrite(cls, field) : null;
  if (name === "pk") return { accepts: UNKNOWN };
  if (isWritten(cls, name)) return null;
  // A key is often given as the text of a URL or a form.
  if (addedMember(instance, name) !== null) return { accepts: UNKNOWN, narrows: true };
  const reverse = storedAttribute(instance, name) === null ? reverseNamed(cls, name) : undefined;
  if (reverse === undefined) return null;
  const value = reverseValue(reverse);
  const isPlain = modelFieldsOf(reverse.source).some(
    (each) => each.origin === reverse.origin && each.fieldClass && isDjangoClass(each.fieldClass),
  );
  if (reverse.relation === Relation.OneToOne || value === UNKNOWN || !isPlain) return { accepts: UNKNOWN };
  return { readOnlyBecause: "it is the reverse side of a relation, which is changed with its `set` method" };
}

function addedNames(cls: PyClass): readonly string[] {
  return [
    "id",
    "objects",
    "DoesNotExist",
    "MultipleObjectsReturned",
    ...modelFieldsOf(cls).flatMap((field) => (field.fieldClass === null ? [] : companionsOf(field))),
    ...reverseRelations(cls).flatMap((each) => (each.target === null ? [] : each.name)),
  ];
}

export const MODEL_RULES: ClassRules = {
  instanceMember: modelInstanceMember,
  classMember: modelClassMember,
  write: modelWrite,
  memberNames: addedNames,
  memberOrigin: (cls, name) => (fieldBehind(cls, name) ?? reverseNamed(cls, name))?.origin ?? null,
};
