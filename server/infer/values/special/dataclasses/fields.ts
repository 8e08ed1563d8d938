// The fields of a dataclass, its own and those that it inherits.

import { type Definition, DefinitionKind, type Scope } from "../../../../binder/model.js";
import { identityOfDefinition, nameOfDefinition } from "../../../../binder/units.js";
import { sameFields, sameItemsBy } from "../../../../db/equality.js";
import { Query } from "../../../../db/query.js";
import { TypeKind, UNKNOWN } from "../../../../types/base.js";
import { specializeFor } from "../../../../types/hierarchy.js";
import type { PyClass } from "../../../../types/kinds/classes.js";
import { libraryName } from "../../../../types/known-classes.js";
import { Qualifiers } from "../../../../types/lookup.js";
import type { Type } from "../../../../types/model.js";
import { declaredBy } from "../../../declared/annotations/declarations.js";
import { type DataclassField, DataclassFlags, FieldKind } from "../../../machinery/dataclass-model.js";
import { frameworkRules } from "../../../machinery/framework-hooks.js";
import {
  annotatedType,
  annotationsByName,
  assignedExpression,
  bodyScopeOf,
  lineageOf,
  literalDefault,
  valuesOfName,
} from "../class-body.js";
import { transformedClassOf } from "./calls.js";
import { type DataclassOptions, dataclassOptions } from "./options.js";
import { converterInput, specificationOf } from "./specifiers.js";

export function isKeywordOnlyMarker(type: Type | null): boolean {
  if (type?.kind !== TypeKind.Instance || !type.cls.name.includes("KW_ONLY")) return false;
  return libraryName(type.cls.identity)?.startsWith("dataclasses.") ?? false;
}

function kindOfField(definition: Definition): FieldKind {
  const qualifiers = definition.kind === DefinitionKind.Annotated ? declaredBy(definition).qualifiers : Qualifiers.None;
  if (qualifiers & Qualifiers.ClassVar) return FieldKind.ClassVar;
  return qualifiers & Qualifiers.InitVar ? FieldKind.InitVar : FieldKind.Stored;
}

/** The annotated names, and under a library's decorator also those that are assigned a specifier's call. */
function fieldDefinitions(scope: Scope, options: DataclassOptions): ReadonlyMap<string, Definition> {
  const annotated = annotationsByName(scope);
  if (options.flags & (DataclassFlags.Standard | DataclassFlags.Inherited)) return annotated;
  const isField = (each: Definition) =>
    annotated.get(nameOfDefinition(each)) === each ||
    (each.kind === DefinitionKind.Assignment &&
      !annotated.has(nameOfDefinition(each)) &&
      specificationOf(scope, assignedExpression(each), options) !== null);
  return new Map(scope.definitions.filter(isField).map((each) => [nameOfDefinition(each), each]));
}

function readOwnFields(owner: PyClass): readonly DataclassField[] {
  const options = dataclassOptions(owner);
  const scope = bodyScopeOf(transformedClassOf(owner) ?? owner);
  if (options === null || scope === null) return [];
  const fields: DataclassField[] = [];
  let isKeywordOnly = (options.flags & DataclassFlags.KwOnly) !== 0;
  for (const [name, definition] of fieldDefinitions(scope, options)) {
    const isAnnotated = definition.kind === DefinitionKind.Annotated;
    if (isAnnotated && declaredBy(definition).isTypeAlias) continue;
    const kind = kindOfField(definition);
    const type = isAnnotated && kind !== FieldKind.ClassVar ? annotatedType(definition) : UNKNOWN;
    if (isKeywordOnlyMarker(type)) {
      isKeywordOnly = true;
      continue;
    }
    const binding = valuesOfName(scope, name).at(-1);
    const value = assignedExpression(binding);
    const specified = specificationOf(scope, value, options);
    fields.push({
      name,
      kind,
      type,
      converted: specified?.converter ? converterInput(specified.converter, type) : null,
      alias: specified?.alias ?? name,
      isInInit: specified?.isInInit ?? true,
      isKeywordOnly: specified?.isKeywordOnly ?? isKeywordOnly,
      hasDefault: specified?.hasDefault ?? binding !== undefined,
      defaultType: literalDefault(scope, specified === null ? value : specified.defaultValue),
      owner,
      origin: identityOfDefinition(definition),
    });
  }
  return frameworkRules(owner)?.dataclassFields?.(owner, fields) ?? fields;
}

const FIELDS_QUERY = {
  initial: (): readonly DataclassField[] => [],
  equals: (a: readonly DataclassField[], b: readonly DataclassField[]) => sameItemsBy(a, b, sameFields),
};

const ownFields = new Query("ownDataclassFields", readOwnFields, FIELDS_QUERY);

const allFields = new Query(
  "dataclassFields",
  (cls: PyClass): readonly DataclassField[] => {
    const fields = new Map<string, DataclassField>();
    for (const base of lineageOf(cls).toReversed()) {
      if (dataclassOptions(base.cls) === null) continue;
      for (const field of ownFields.get(base.cls)) {
        const isAsWritten = base.cls === cls || base.args.length === 0;
        const converted = field.converted && specializeFor(field.converted, base);
        fields.set(field.name, isAsWritten ? field : { ...field, type: specializeFor(field.type, base), converted });
      }
    }
    return [...fields.values()].filter((field) => field.kind !== FieldKind.ClassVar);
  },
  FIELDS_QUERY,
);

/** In order, in terms of the class's own type parameters. A plain class has those of the dataclasses above it. */
export function dataclassFields(cls: PyClass): readonly DataclassField[] {
  return allFields.get(cls);
}

const hasConverters = new Query(
  "mayHaveConverters",
  (cls: PyClass) =>
    lineageOf(cls).some((base) => {
      const options = dataclassOptions(base.cls);
      return options !== null && !(options.flags & DataclassFlags.Standard);
    }),
  { initial: () => false },
);

/** What an assignment to a field with a converter has to be. */
export function convertedInput(cls: PyClass, name: string): Type | null {
  if (!hasConverters.get(cls)) return null;
  return dataclassFields(cls).find((field) => field.name === name)?.converted ?? null;
}
