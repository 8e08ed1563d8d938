// The attributes that a model gets from the relations of other models, in any app.

import type { Identity } from "../../binder/identity.js";
import { sameFields, sameItemsBy } from "../../db/equality.js";
import { Query } from "../../db/query.js";
import { lineageOf } from "../../infer/index.js";
import { UNKNOWN } from "../../types/base.js";
import { derivesFrom } from "../../types/hierarchy.js";
import type { PyClass } from "../../types/kinds/classes.js";
import type { Type } from "../../types/model.js";
import { isWrittenTrue, writtenString } from "../library.js";
import { appLabelOf, candidateModels, isAbstractModel, isModel, metaOption } from "./apps.js";
import {
  holderOf,
  isDjangoClass,
  type ModelFieldDeclaration,
  modelFieldsOf,
  Relation,
  relatedModel,
} from "./fields.js";
import { relatedManager } from "./managers.js";
import { modelInstance } from "./values.js";

export interface ReverseRelation {
  readonly name: string;
  /** What a query calls it. */
  readonly queryName: string;
  readonly source: PyClass;
  /** Null where the field's target cannot be told, so that any model may have the attribute. */
  readonly target: PyClass | null;
  readonly relation: Relation;
  readonly origin: Identity;
}

function accessorName(source: PyClass, { relatedName, relation }: ModelFieldDeclaration): string {
  const model = source.name.toLowerCase();
  const inherited = lineageOf(source).flatMap(
    ({ cls }) => writtenString(metaOption(cls, "default_related_name")) ?? [],
  );
  const pattern = relatedName ?? inherited.at(0) ?? (relation === Relation.OneToOne ? model : `${model}_set`);
  return filledIn(pattern, source);
}

function filledIn(pattern: string, source: PyClass): string {
  if (!pattern.includes("%")) return pattern;
  return pattern
    .replace(/%\((?:class|model_name)\)s/g, source.name.toLowerCase())
    .replaceAll("%(app_label)s", appLabelOf(source).toLowerCase());
}

/** The concrete models that a model extends, each through an implicit one-to-one field. */
export function concreteParents(cls: PyClass): readonly PyClass[] {
  return lineageOf(cls).flatMap((base) =>
    base.cls !== cls && isModel(base.cls) && !isAbstractModel(base.cls) ? base.cls : [],
  );
}

function readRelations(source: PyClass): readonly ReverseRelation[] {
  if (!isModel(source)) return [];
  const declared = modelFieldsOf(source).flatMap((field) => {
    const { relation, origin, fieldClass, relatedName } = field;
    const mayRelate =
      fieldClass === null ? relatedName !== null : relation !== Relation.None && relation !== Relation.Generic;
    if (!mayRelate || holderOf(source, field) !== source) return [];
    const name = accessorName(source, field);
    const usual = relatedName === null ? name.replace(/_set$/, "") : name;
    const queryName = filledIn(field.relatedQueryName ?? usual, source);
    return queryName.endsWith("+")
      ? []
      : { name, queryName, source, target: relatedModel(source, field), relation, origin };
  });
  const isChild = !isAbstractModel(source) && !isWrittenTrue(metaOption(source, "proxy"));
  const links = (isChild ? concreteParents(source) : []).map((target) => ({
    name: source.name.toLowerCase(),
    queryName: source.name.toLowerCase(),
    source,
    target,
    relation: Relation.OneToOne,
    origin: source.identity,
  }));
  return [...declared, ...links];
}

const RELATION_LIST = {
  initial: (): readonly ReverseRelation[] => [],
  equals: (a: readonly ReverseRelation[], b: readonly ReverseRelation[]) => sameItemsBy(a, b, sameFields),
};

const relationsFrom = new Query("djangoRelationsFrom", readRelations, RELATION_LIST);

function findReverseRelations(cls: PyClass): readonly ReverseRelation[] {
  // The methods of an abstract model run on the concrete ones below it. A proxy shares its parent's relations.
  const reaches = (target: PyClass) =>
    derivesFrom(cls, target) ||
    (derivesFrom(target, cls) &&
      (isAbstractModel(cls) ? !isDjangoClass(cls) : isWrittenTrue(metaOption(target, "proxy"))));
  const rank = ({ source, target }: ReverseRelation) => (target === null ? 2 : isAbstractModel(source) ? 1 : 0);
  return candidateModels(cls.identity.file)
    .flatMap((source) => relationsFrom.get(source))
    .filter(({ target }) => target === null || reaches(target))
    .sort((a, b) => rank(a) - rank(b));
}

const relationsTo = new Query("djangoRelationsTo", findReverseRelations, RELATION_LIST);

/** The most certain come first. Only a name that is found nowhere else makes this read the other apps. */
export function reverseRelations(cls: PyClass): readonly ReverseRelation[] {
  return relationsTo.get(cls);
}

export function reverseValue({ source, target, relation }: ReverseRelation): Type {
  if (target === null || isAbstractModel(source)) return UNKNOWN;
  return relation === Relation.OneToOne
    ? modelInstance(source)
    : relatedManager(source, relation === Relation.ManyToMany);
}
