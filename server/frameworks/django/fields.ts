// The fields of a model, as its class body and those of its bases declare them.

import type { Identity } from "../../binder/identity.js";
import { type Definition, DefinitionKind, type Scope } from "../../binder/model.js";
import { identityOfDefinition } from "../../binder/units.js";
import { sameFields, sameItemsBy } from "../../db/equality.js";
import { Query, TableQuery } from "../../db/query.js";
import {
  assignedExpression,
  bodyNames,
  bodyScopeOf,
  classOfObject,
  hasUnpackedArguments,
  hasValue,
  Inference,
  inferExpression,
  keywordValue,
  lineageOf,
} from "../../infer/index.js";
import { type Call, NodeKind } from "../../syntax/ast.js";
import { TypeKind } from "../../types/base.js";
import { hasClassFlag } from "../../types/hierarchy.js";
import { ClassFlags, classWithIdentity, type PyClass } from "../../types/kinds/classes.js";
import { strValueOf } from "../../types/kinds/literals.js";
import type { Type } from "../../types/model.js";
import { ancestorNamed, isDefinedIn, isWrittenTrue, lastName, writtenString } from "../library.js";
import { isAbstractModel, isModel, modelLabelled, userModelLabel } from "./apps.js";

export enum Relation {
  None,
  ManyToOne,
  OneToOne,
  ManyToMany,
  /** A `GenericRelation`, which gives the other model no attribute. */
  Generic,
}

export interface ModelFieldDeclaration {
  readonly name: string;
  readonly origin: Identity;
  /** Null for the result of a call that cannot be followed, which may or may not be a field. */
  readonly fieldClass: PyClass | null;
  readonly relation: Relation;
  /** The model on the other side, or its label; null if that cannot be told. */
  readonly target: PyClass | string | null;
  readonly relatedName: string | null;
  readonly relatedQueryName: string | null;
  readonly isNullable: boolean;
  readonly isPrimaryKey: boolean;
  readonly hasChoices: boolean;
  /** An annotation outranks what the field's class implies. */
  readonly isAnnotated: boolean;
}

const RELATIONS: ReadonlyMap<string, Relation> = new Map([
  ["OneToOneField", Relation.OneToOne],
  ["ForeignKey", Relation.ManyToOne],
  ["GenericRelation", Relation.Generic],
  ["ForeignObject", Relation.ManyToOne],
  ["ManyToManyField", Relation.ManyToMany],
]);

export function isDjangoClass(cls: PyClass): boolean {
  return isDefinedIn(cls.identity, "django");
}

/** What a table says about the nearest of Django's own classes above a field's class. */
export function entryForField<V>(table: ReadonlyMap<string, V>, fieldClass: PyClass): V | undefined {
  const base = lineageOf(fieldClass).find(({ cls }) => table.has(cls.name) && isDjangoClass(cls));
  return base && table.get(base.cls.name);
}

function isFieldClass(cls: PyClass): boolean {
  return (
    ancestorNamed(cls, "django.db.models.fields", "Field") !== null ||
    ancestorNamed(cls, "django.contrib.contenttypes.fields", "GenericForeignKey") !== null
  );
}

/** In `title: str = CharField()`, the annotation describes the value, and not the field. */
export function isAnnotatedField(cx: Inference, node: Call, made: Type): boolean {
  const { definition } = cx;
  if (definition?.kind !== DefinitionKind.Annotated || definition.node.value !== node) return false;
  return made.kind === TypeKind.Instance && isFieldClass(made.cls) && isModel(classWithIdentity(cx.scope.identity));
}

function targetOfCall(scope: Scope, call: Call): PyClass | string | null {
  const node = call.args.at(0) ?? keywordValue(call, "to");
  if (node === null) return null;
  const namesUser = lastName(node.kind === NodeKind.Call ? node.callee : node);
  if (namesUser === "AUTH_USER_MODEL" || namesUser === "get_user_model") return userModelLabel(scope.unit.file.program);
  const value = inferExpression(Inference.silent(scope), node);
  return classOfObject(value) ?? strValueOf(value);
}

function declarationOf(definition: Definition, name: string): ModelFieldDeclaration | null {
  const call = assignedExpression(definition);
  if (call?.kind !== NodeKind.Call) return null;
  const { scope } = definition;
  const callee = inferExpression(Inference.silent(scope), call.callee);
  const made = classOfObject(callee);
  const fieldClass = made !== null && isFieldClass(made) ? made : null;
  const isOpaque =
    made === null
      ? callee.kind === TypeKind.Dynamic || callee.kind === TypeKind.Function
      : hasClassFlag(made, ClassFlags.DynamicBase);
  if (fieldClass === null && !isOpaque) return null;
  const relation = (fieldClass && entryForField(RELATIONS, fieldClass)) ?? Relation.None;
  const relatedName = keywordValue(call, "related_name");
  return {
    name,
    origin: identityOfDefinition(definition),
    fieldClass,
    relation,
    target: relation === Relation.None ? null : targetOfCall(scope, call),
    relatedName: relatedName && strValueOf(inferExpression(Inference.silent(scope), relatedName)),
    relatedQueryName: writtenString(keywordValue(call, "related_query_name")),
    isNullable: isWrittenTrue(keywordValue(call, "null")),
    isPrimaryKey: isWrittenTrue(keywordValue(call, "primary_key")),
    hasChoices:
      keywordValue(call, "choices") !== null ||
      hasUnpackedArguments(call) ||
      fieldClass === null ||
      !isDjangoClass(fieldClass),
    isAnnotated: definition.kind === DefinitionKind.Annotated,
  };
}

const FIELD_LIST = {
  initial: (): readonly ModelFieldDeclaration[] => [],
  equals: (a: readonly ModelFieldDeclaration[], b: readonly ModelFieldDeclaration[]) => sameItemsBy(a, b, sameFields),
};

const declaredFields = new Query(
  "djangoOwnFields",
  (cls: PyClass): readonly ModelFieldDeclaration[] => {
    const scope = isModel(cls) ? bodyScopeOf(cls) : null;
    return [...(scope?.symbols ?? [])].flatMap(([name, { definitions }]) => {
      const definition = definitions.findLast(hasValue);
      return (definition && declarationOf(definition, name)) ?? [];
    });
  },
  FIELD_LIST,
);

export function ownModelFields(cls: PyClass): readonly ModelFieldDeclaration[] {
  return declaredFields.get(cls);
}

const inheritedFields = new Query(
  "djangoFields",
  (cls: PyClass): readonly ModelFieldDeclaration[] => {
    const hidden = new Set<string>();
    return lineageOf(cls).flatMap((base) => {
      const fields = declaredFields.get(base.cls).filter(({ name }) => !hidden.has(name));
      for (const name of bodyNames(base.cls)) hidden.add(name);
      return fields;
    });
  },
  FIELD_LIST,
);

export function modelFieldsOf(cls: PyClass): readonly ModelFieldDeclaration[] {
  return inheritedFields.get(cls);
}

/** The class whose table has the field: the one that declares it, or the first concrete one below an abstract model. */
export function holderOf(cls: PyClass, { origin }: ModelFieldDeclaration): PyClass {
  const holds = (base: PyClass) =>
    isModel(base) && !isAbstractModel(base) && lineageOf(base).some((each) => each.cls.identity === origin.parent);
  return lineageOf(cls).findLast((base) => holds(base.cls))?.cls ?? cls;
}

const labelledModels = new TableQuery(
  "djangoModelLabelled",
  (owner: PyClass, label: string) => modelLabelled(owner, label),
  { initial: () => null },
);

/** The model on the other side of a relation of `cls`. */
export function relatedModel(cls: PyClass, field: ModelFieldDeclaration): PyClass | null {
  const { target } = field;
  return typeof target === "string" ? labelledModels.get(holderOf(cls, field), target) : target;
}
