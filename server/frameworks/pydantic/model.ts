// Where a Pydantic model differs from a dataclass: its constructor, its frozen fields, and the arguments that it drops.

import { DefinitionKind, type Scope } from "../../binder/model.js";
import { definitionWithIdentity } from "../../binder/units.js";
import { sameFields, sameItems } from "../../db/equality.js";
import { Query, TableQuery } from "../../db/query.js";
import {
  bindsInBody,
  bodyScopeOf,
  type DataclassField,
  dataclassFields,
  hasUnpackedArguments,
  Inference,
  inferExpression,
  isCertainly,
  isLibraryClass,
  keywordValue,
  lineageOf,
} from "../../infer/index.js";
import { type Call, type Decorator, type Expression, NodeKind, ParameterKind } from "../../syntax/ast.js";
import { ANY, UNKNOWN } from "../../types/base.js";
import { quoted } from "../../types/display/display.js";
import { hasClassFlag } from "../../types/hierarchy.js";
import { makeParameter, type SignatureParameter } from "../../types/kinds/callables.js";
import { ClassFlags, type PyClass } from "../../types/kinds/classes.js";
import { boolValueOf, strValueOf } from "../../types/kinds/literals.js";
import { isNone, KnownClass } from "../../types/known-classes.js";
import type { Type } from "../../types/model.js";
import { isAssignable } from "../../types/relations/relate.js";
import { calleeIn, lastName } from "../library.js";
import { derivesFromPydantic, modelConfig } from "./config.js";
import { laxInput, rejectsText } from "./lax.js";
import { hasEarlyMetadata, metadataCalls } from "./metadata.js";

/** What `Field(...)` and the validators say about a field, beyond what any specifier does. */
interface ModelField {
  /** Null if an alias is set that cannot be told. */
  readonly alias: string | null;
  readonly hasDefault: boolean;
  readonly isStrict: boolean | null;
  readonly isFrozen: boolean;
  /** Whether a validator sees the input before its type is checked. */
  readonly takesAnything: boolean;
}

function hasEarlyValidator(scope: Scope, field: string): boolean {
  const isEarly = ({ value }: Decorator) => {
    if (value.kind !== NodeKind.Call || !lastName(value.callee).endsWith("validator")) return false;
    const mode = keywordValue(value, "mode");
    if (mode?.kind === NodeKind.Str ? mode.value === "after" : keywordValue(value, "pre") === null) return false;
    const names = (each: Expression) => each.kind !== NodeKind.Str || each.value === field || each.value === "*";
    return value.args.length === 0 || value.args.some(names);
  };
  return scope.definitions.some((each) => each.kind === DefinitionKind.Function && each.node.decorators.some(isEarly));
}

function isFieldCall(scope: Scope, { callee }: Call): boolean {
  if (lastName(callee) === "Field") return true;
  return calleeIn(inferExpression(Inference.silent(scope), callee), "pydantic")?.name === "Field";
}

function readModelField(field: DataclassField, cls: PyClass): ModelField {
  const definition = definitionWithIdentity(field.origin);
  const isAnnotated = definition?.kind === DefinitionKind.Annotated;
  const metadata = isAnnotated ? metadataCalls(definition.scope, definition.node.annotation) : [];
  const value = isAnnotated ? definition.node.value : null;
  const calls =
    isAnnotated && value?.kind === NodeKind.Call ? [...metadata, [definition.scope, value] as const] : metadata;
  const specifiers = calls.filter(([scope, call]) => isFieldCall(scope, call));
  const argument = (name: string): Type | null => {
    const given = specifiers.findLast(([, call]) => keywordValue(call, name) !== null);
    const node = given && keywordValue(given[1], name);
    return given && node ? inferExpression(Inference.silent(given[0]), node) : null;
  };
  const givesDefault = ([, call]: readonly [Scope, Call]) => {
    const node = call.args.at(0) ?? keywordValue(call, "default") ?? keywordValue(call, "default_factory");
    return node === null ? hasUnpackedArguments(call) : node.kind !== NodeKind.Ellipsis;
  };
  const isPlainDefault =
    field.hasDefault && !specifiers.some(([, call]) => call === value) && value?.kind !== NodeKind.Ellipsis;
  const alias = argument("validation_alias") ?? argument("alias");
  const scopes = lineageOf(cls).flatMap((base) => (isLibraryClass(base.cls) ? [] : (bodyScopeOf(base.cls) ?? [])));
  return {
    alias: alias === null || isNone(alias) ? field.name : strValueOf(alias),
    hasDefault: isPlainDefault || specifiers.some(givesDefault),
    isStrict:
      metadata.some(([, call]) => lastName(call.callee) === "Strict") || boolValueOf(argument("strict") ?? UNKNOWN),
    isFrozen: boolValueOf(argument("frozen") ?? UNKNOWN) === true,
    takesAnything:
      (isAnnotated && hasEarlyMetadata(definition.scope, definition.node.annotation)) ||
      scopes.some((scope) => hasEarlyValidator(scope, field.name)),
  };
}

function publicFields(cls: PyClass): readonly DataclassField[] {
  return dataclassFields(cls).filter(({ name }) => !name.startsWith("_") && name !== "model_config");
}

const modelFields = new TableQuery(
  "pydanticField",
  (cls: PyClass, name: string): ModelField | null => {
    const field = publicFields(cls).find((each) => each.name === name);
    return field === undefined ? null : readModelField(field, cls);
  },
  { initial: () => null, equals: (a, b) => (a === null || b === null ? a === b : sameFields(a, b)) },
);

function parametersForField(cls: PyClass, field: DataclassField): readonly SignatureParameter[] {
  const config = modelConfig(cls);
  const details = modelFields.get(cls, field.name);
  if (details === null) return [];
  const { name, origin, defaultType } = field;
  const names = new Set([config.takesAliases ? (details.alias ?? name) : name]);
  if (config.takesNames) names.add(name);
  const isStrict = details.isStrict ?? config.isStrict;
  const type = details.takesAnything ? ANY : isStrict ? field.type : laxInput(field.type, config.takesNumbersAsText);
  // Settings may come from the environment, and a field with several names may be given by any of them.
  const hasDefault =
    details.hasDefault ||
    names.size > 1 ||
    details.alias === null ||
    config.generatesAliases ||
    derivesFromPydantic(cls, "pydantic_settings.main", "BaseSettings");
  return [...names].map((each) =>
    makeParameter(ParameterKind.KeywordOnly, each, type, { hasDefault, defaultType, origin }),
  );
}

function hasUnknownNames(cls: PyClass): boolean {
  return (
    modelConfig(cls).generatesAliases ||
    derivesFromPydantic(cls, "pydantic_settings.main", "BaseSettings") ||
    publicFields(cls).some((field) => modelFields.get(cls, field.name)?.alias === null)
  );
}

/** The parameters of a model's `__init__`, after `self`. */
export function modelParameters(cls: PyClass): readonly SignatureParameter[] {
  const parameters = publicFields(cls).flatMap((field) => parametersForField(cls, field));
  const others = makeParameter(ParameterKind.KeywordVariadic, "extra", ANY);
  if (derivesFromPydantic(cls, "pydantic.root_model", "RootModel"))
    return [
      ...parameters.map((each) => ({ ...each, kind: ParameterKind.PositionalOrKeyword, hasDefault: true })),
      others,
    ];
  return modelConfig(cls).extra === "forbid" && !hasUnknownNames(cls) ? parameters : [...parameters, others];
}

export function isFrozenModelField(cls: PyClass, name: string): boolean {
  const field = modelFields.get(cls, name);
  return field !== null && (field.isFrozen || modelConfig(cls).isFrozen);
}

/** Whether anything but the fields may look at the arguments. */
function interceptsArguments(cls: PyClass): boolean {
  return lineageOf(cls).some(({ cls: base }) => {
    const scope =
      isLibraryClass(base) || base.identity.file.moduleName() === "pydantic.main" ? null : bodyScopeOf(base);
    return scope !== null && (bindsInBody(base, "__init__") || hasEarlyValidator(scope, ""));
  });
}

const keptArguments = new Query(
  "pydanticKeptArguments",
  (cls: PyClass): readonly string[] | null =>
    modelConfig(cls).extra !== "ignore" || hasUnknownNames(cls) || interceptsArguments(cls)
      ? null
      : modelParameters(cls).flatMap((each) => (each.kind === ParameterKind.KeywordOnly ? (each.name ?? []) : [])),
  { initial: () => null, equals: (a, b) => (a === null || b === null ? a === b : sameItems(a, b)) },
);

export function checkDiscardedArguments(cx: Inference, node: Call, cls: PyClass): void {
  const kept = keptArguments.get(cls);
  if (kept === null || hasClassFlag(cls, ClassFlags.DynamicBase)) return;
  for (const keyword of node.keywords) {
    const name = keyword.name?.name;
    if (name === undefined || kept.includes(name)) continue;
    const message = `\`${cls.name}\` has no field \`${name}\`, so Pydantic drops this argument`;
    cx.report("pydantic-discarded-extra-argument", keyword, message).help(
      'Remove it, or set `extra="allow"` on the model',
    );
  }
}

/** For a call that fits the constructor, to which a string is an iterable like any other. */
export function checkTextForCollections(cx: Inference, node: Call, cls: PyClass): void {
  for (const { name, value } of node.keywords) {
    const given = cx.typeOfPart(value);
    if (name === null || !isCertainly(given, (each) => each.cls.known === KnownClass.Str)) continue;
    const field = publicFields(cls).find((each) => each.name === name.name);
    if (
      !field ||
      !rejectsText(field.type) ||
      modelFields.get(cls, field.name)?.takesAnything ||
      interceptsArguments(cls)
    )
      continue;
    // Otherwise the signature has rejected it already.
    if (modelConfig(cls).isStrict || !isAssignable(given, laxInput(field.type))) continue;
    cx.report(
      "invalid-argument-type",
      value,
      () =>
        `The parameter \`${field.name}\` of \`${cls.name}\` takes ${quoted(field.type)}, but is given ${quoted(given)}`,
    ).help("Pydantic does not split a string into a collection");
  }
}
