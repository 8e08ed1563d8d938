// Mapped classes: their columns, as the class and as an instance has them.

import { DefinitionKind } from "../../binder/model.js";
import {
  bodyNames,
  bodyScopeOf,
  type ClassRules,
  candidateMemberNames,
  classHit,
  classKeywords,
  classOfObject,
  dataclassFields,
  Inference,
  inferExpression,
  isLibraryClass,
  lineageOf,
  storedAttribute,
} from "../../infer/index.js";
import { slipsOf } from "../../project/vocabulary/slips.js";
import { NodeKind, ParameterKind } from "../../syntax/ast.js";
import { UNKNOWN } from "../../types/base.js";
import type { PyClass } from "../../types/kinds/classes.js";
import { boolValueOf } from "../../types/kinds/literals.js";
import type { Type } from "../../types/model.js";
import { ancestorNamed, instanceNamed, isDefinedIn, isMentioned, isNearMiss } from "../library.js";
import { PYDANTIC_RULES } from "../pydantic/pydantic.js";

const COLUMN_ATTRIBUTE = "sqlalchemy.orm.attributes.InstrumentedAttribute";

export function isDeclarative(cls: PyClass): boolean {
  return ["DeclarativeBase", "DeclarativeBaseNoMeta"].some(
    (name) => ancestorNamed(cls, "sqlalchemy.orm.decl_api", name) !== null,
  );
}

export function isSqlModel(cls: PyClass): boolean {
  return ancestorNamed(cls, "sqlmodel.main", "SQLModel") !== null;
}

export function isTable(cls: PyClass): boolean {
  return (
    isSqlModel(cls) &&
    lineageOf(cls).some((base) => boolValueOf(classKeywords(base.cls).get("table") ?? UNKNOWN) === true)
  );
}

/** The classes that the project has written, among a class's ancestors. */
export function ownLineage(cls: PyClass): readonly PyClass[] {
  const isOfLibrary = (each: PyClass) =>
    isLibraryClass(each) || ["sqlalchemy", "sqlmodel", "pydantic"].some((name) => isDefinedIn(each.identity, name));
  return lineageOf(cls).flatMap((base) => (isOfLibrary(base.cls) ? [] : base.cls));
}

/** Columns, relationships, properties and what a mixin's `declared_attr` gives. A constructor takes any of them. */
export function attributeNames(cls: PyClass): readonly string[] {
  return ownLineage(cls).flatMap((each) => [...bodyNames(each)].filter((name) => !name.startsWith("__")));
}

/** A `backref` adds an attribute from another class, and so does code that assigns to the class. Either writes the name out. */
export function isMisspelled(cls: PyClass, name: string): boolean {
  return isNearMiss(name, attributeNames(cls)) && !isMentioned(name);
}

/** Whether the class body assigns a plain `Column(...)`, which the mapper replaces. */
function isBareColumn(cls: PyClass, name: string): boolean {
  const owner = ownLineage(cls).find((each) => bodyNames(each).has(name));
  const scope = owner && bodyScopeOf(owner);
  const definition = scope?.symbols.get(name)?.definitions.at(-1);
  const value = definition?.kind === DefinitionKind.Assignment ? definition.node.value : null;
  if (!scope || value?.kind !== NodeKind.Call) return false;
  const made = classOfObject(inferExpression(Inference.silent(scope), value.callee));
  return made !== null && ancestorNamed(made, "sqlalchemy.sql.schema", "Column") !== null;
}

function addedAtRunTime(cls: PyClass, name: string): Type | null {
  return name.startsWith("__") || isMisspelled(cls, name) ? null : UNKNOWN;
}

export const DECLARATIVE_RULES: ClassRules = {
  instanceMember: ({ cls }, name, ordinary) =>
    ordinary === null ? addedAtRunTime(cls, name) : isBareColumn(cls, name) ? UNKNOWN : null,
  classMember: (cls, _self, name, ordinary) =>
    ordinary === null ? addedAtRunTime(cls, name) : isBareColumn(cls, name) ? instanceNamed(COLUMN_ATTRIBUTE) : null,
  write(instance, name) {
    const isNew = classHit(instance, name) === null && storedAttribute(instance, name) === null;
    const takesAny = isNew ? !isNearMiss(name, attributeNames(instance.cls)) : isBareColumn(instance.cls, name);
    return takesAny ? { accepts: UNKNOWN } : null;
  },
};

/** On a `table=True` class a field is a column, and the constructor validates nothing, so it demands nothing. */
export const TABLE_RULES: ClassRules = {
  ...PYDANTIC_RULES,
  checkConstruction: undefined,
  initializer: (cls) =>
    PYDANTIC_RULES.initializer?.(cls)?.map((each) => ({
      ...each,
      hasDefault: each.kind !== ParameterKind.KeywordVariadic,
    })) ?? null,
  classMember(cls, _self, name) {
    const field = dataclassFields(cls).find((each) => each.name === name);
    return field === undefined ? null : instanceNamed(COLUMN_ATTRIBUTE, [field.type]);
  },
};

/** A column passes unknown names on to its type's comparator, so only a near miss of its own methods is wrong. */
export const COLUMN_RULES: ClassRules = {
  rejects: (instance, { attribute: { name } }) => {
    const members = new Set(candidateMemberNames(instance));
    return slipsOf(name).some((each) => members.has(each)) && !isMentioned(name);
  },
};
