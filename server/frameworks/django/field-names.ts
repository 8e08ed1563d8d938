// The names by which a query or a constructor reaches a model's fields, through relations and on to lookups.

import {
  bodyNames,
  lineageOf,
  memberDefinitions,
  metaclassInstanceOf,
  type Namespace,
  type Referent,
} from "../../infer/index.js";
import { NO_TYPES, TypeKind } from "../../types/base.js";
import { hasClassFlag, unknownInstance } from "../../types/hierarchy.js";
import type { PyClass } from "../../types/kinds/classes.js";
import { ClassFlags } from "../../types/kinds/classes.js";
import { definitionsOf, isMentioned, isNearMiss } from "../library.js";
import { isAbstractModel, metaOption } from "./apps.js";
import {
  entryForField,
  isDjangoClass,
  type ModelFieldDeclaration,
  modelFieldsOf,
  Relation,
  relatedModel,
} from "./fields.js";
import { concreteParents, reverseRelations } from "./reverse.js";
import { isToOne } from "./values.js";

const LOOKUPS =
  `exact iexact contains icontains in gt gte lt lte startswith istartswith endswith iendswith range isnull regex
  iregex date year iso_year month day week week_day iso_week_day quarter time hour minute second`.split(/\s+/);

/** `annotate(Count("books"))` makes `books__count`. The rest come with `django.contrib.postgres`. */
const OTHER_SUFFIXES = "count sum avg min max stddev variance search unaccent trigram_similar len".split(" ");

/** A project may register lookups of its own, so only a near miss is a mistake. */
const LOOKUP_NAMES: Namespace = {
  lacks: "Django has no lookup",
  find: (name) => (LOOKUPS.includes(name) || OTHER_SUFFIXES.includes(name) ? { inner: () => LOOKUP_NAMES } : null),
  list: () => LOOKUPS,
  isMistake: (name) => isNearMiss(name, LOOKUPS) && !isMentioned(name),
};

/** Any name after one of these is a key, an index or a lookup of their own. */
const STRUCTURED = new Map(
  ["JSONField", "HStoreField", "ArrayField", "RangeField", "BaseSpatialField"].map((name) => [name, true]),
);

export enum Purpose {
  /** A constructor, `create` or `update`: the model's own columns. */
  Writing,
  Querying,
}

function afterField(cls: PyClass, field: ModelFieldDeclaration): Namespace | null {
  const { fieldClass, relation } = field;
  if (relation !== Relation.None) return afterRelation(relatedModel(cls, field));
  return fieldClass !== null && isDjangoClass(fieldClass) && !entryForField(STRUCTURED, fieldClass)
    ? LOOKUP_NAMES
    : null;
}

function afterRelation(model: PyClass | null): Namespace | null {
  if (model === null) return null;
  const fields = fieldNames(model, Purpose.Querying);
  return {
    ...fields,
    find: (name) => fields.find(name) ?? LOOKUP_NAMES.find(name),
    list: () => [...fields.list(), ...LOOKUPS],
  };
}

/** Whether the class's text shows all of its fields. A metaclass or a call in its body may add others. */
function isFullyKnown(cls: PyClass): boolean {
  const metaclass = metaclassInstanceOf(cls);
  return (
    !isAbstractModel(cls) &&
    !hasClassFlag(cls, ClassFlags.DynamicBase) &&
    metaclass.kind === TypeKind.Instance &&
    isDjangoClass(metaclass.cls) &&
    modelFieldsOf(cls).every(({ fieldClass }) => fieldClass !== null && isDjangoClass(fieldClass))
  );
}

function ownNames(cls: PyClass): Map<string, Referent> {
  const key: Referent = { inner: () => LOOKUP_NAMES };
  const names = new Map<string, Referent>([["pk", {}]]);
  if (!modelFieldsOf(cls).some((field) => field.isPrimaryKey)) names.set("id", key);
  for (const parent of concreteParents(cls)) {
    const link = `${parent.name.toLowerCase()}_ptr`;
    names.set(link, { inner: () => afterRelation(parent) }).set(`${link}_id`, key);
  }
  if (metaOption(cls, "order_with_respect_to") !== null) names.set("_order", key);
  for (const field of modelFieldsOf(cls)) {
    const named = { definitions: () => definitionsOf(field.origin), inner: () => afterField(cls, field) };
    names.set(field.name, named);
    if (isToOne(field) || field.fieldClass === null) names.set(`${field.name}_id`, named);
  }
  return names;
}

export function fieldNames(cls: PyClass, purpose: Purpose): Namespace {
  const own = ownNames(cls);
  const reverse = () => (purpose === Purpose.Querying ? reverseRelations(cls) : NO_TYPES);
  const list = () => [...own.keys(), ...reverse().flatMap((each) => (each.target === null ? [] : each.queryName))];
  return {
    lacks: `The model \`${cls.name}\` has no field`,
    list,
    find(name) {
      const named = own.get(name);
      if (named !== undefined) return named;
      const relation = reverse().find((each) => each.queryName === name);
      if (relation !== undefined)
        return {
          definitions: () => definitionsOf(relation.origin),
          inner: () => (relation.target ? afterRelation(relation.source) : null),
        };
      // A constructor also sets properties.
      const isProperty =
        purpose === Purpose.Writing &&
        lineageOf(cls).some((base) => !isDjangoClass(base.cls) && bodyNames(base.cls).has(name));
      return isProperty ? { definitions: () => memberDefinitions(unknownInstance(cls), name) } : null;
    },
    // A relation from a model that cannot be found is at least mentioned, in its `related_name`.
    isMistake: (name) =>
      isNearMiss(name, list()) || (isFullyKnown(cls) && (purpose === Purpose.Writing || !isMentioned(name))),
  };
}
