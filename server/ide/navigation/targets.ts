// Where definitions, modules and types are written.

import { type Identity, moduleIdentity } from "../../binder/identity.js";
import { type Definition, DefinitionKind } from "../../binder/model.js";
import { definitionWithIdentity, locateIdentity, nameOfDefinition } from "../../binder/units.js";
import { bearingParts } from "../../infer/index.js";
import { currentProgram } from "../../project/current.js";
import type { SourceFile } from "../../project/model.js";
import { NodeKind } from "../../syntax/ast.js";
import { ANY, TypeKind } from "../../types/base.js";
import { nominalFallback } from "../../types/hierarchy.js";
import type { Type } from "../../types/model.js";
import { SpecialForm } from "../../types/special-forms.js";
import { kindOfDefinition } from "../cursor/kinds.js";
import { exportedDefinitions, originsOf } from "../cursor/origins.js";
import { isStatement, siteAt } from "../cursor/site.js";
import { covers, spanOf } from "../cursor/text.js";
import type { FileSpan, NamedTarget, Target } from "../model.js";

const FILE_START = { start: 0, end: 0 };

export function targetOfFile(file: SourceFile): Target {
  return { file, span: FILE_START, whole: FILE_START };
}

export function targetOfDefinition(definition: Definition): Target {
  const { target, node, scope } = definition;
  const span = spanOf(target.kind === NodeKind.Attribute ? target.attribute : target);
  const isParameter =
    definition.kind === DefinitionKind.Parameter || definition.kind === DefinitionKind.LambdaParameter;
  return { file: scope.unit.file, span, whole: !isParameter && covers(node, span) ? spanOf(node) : span };
}

function targetOfIdentity(identity: Identity): Target | null {
  const definition = definitionWithIdentity(identity);
  if (definition !== null) return targetOfDefinition(definition);
  const location = locateIdentity(identity);
  if (location === null) return null;
  // What `T = TypeVar("T")` makes is best shown by its name.
  const statement = siteAt(location.file, location.span.start).closest(({ node }) => isStatement(node))?.node;
  const isNamed = statement?.kind === NodeKind.Assign && statement.value === location.span;
  return {
    file: location.file,
    span: spanOf(isNamed ? statement.targets[0] : location.span),
    whole: spanOf(isNamed ? statement : location.span),
  };
}

export function namedTarget(definition: Definition): NamedTarget {
  return {
    ...targetOfDefinition(definition),
    name: nameOfDefinition(definition),
    kind: kindOfDefinition(definition),
    container: dottedName(definition.scope.identity),
  };
}

export function dottedName({ parent, name, file }: Identity): string {
  return parent === null ? file.moduleName() : `${dottedName(parent)}.${name}`;
}

export function distinctTargets<T extends FileSpan>(targets: readonly T[]): T[] {
  return [...new Map(targets.map((each) => [`${each.span.start} ${each.file.path}`, each])).values()];
}

/** What has declared a type that is written as a name. */
export function identityOfType(type: Type): Identity | null {
  switch (type.kind) {
    case TypeKind.Instance:
    case TypeKind.ClassLiteral:
      return type.cls.identity;
    case TypeKind.Property:
      return type.nominal.cls.identity;
    case TypeKind.GenericAlias:
    case TypeKind.SubclassOf:
      return identityOfType(type.instance);
    case TypeKind.Function:
    case TypeKind.Alias:
    case TypeKind.NewType:
      return type.identity;
    case TypeKind.BoundMethod:
      return type.method.identity;
    case TypeKind.TypeVar:
      return type.declaration;
    case TypeKind.Module:
      return type.module.file && moduleIdentity(type.module.file);
    case TypeKind.KnownValue:
      return type.identity ?? identityOfType(type.behaviour.fallback(type));
    default:
      return nominalFallback(type)?.cls.identity ?? null;
  }
}

/** The module and the name of a special form. */
export function splitForm(form: SpecialForm): readonly [module: string, name: string] {
  const dot = form.lastIndexOf(".");
  return [form.slice(0, dot), form.slice(dot + 1)];
}

function targetsOfForm(form: SpecialForm): Target[] {
  const [moduleName, name] = splitForm(form);
  const definitions = [moduleName, "typing_extensions"].flatMap((each) => {
    const module = currentProgram().standardModule(each);
    return module === null ? [] : originsOf(exportedDefinitions(module, name), name).definitions;
  });
  return definitions.slice(0, 1).map(targetOfDefinition);
}

export function targetsOfType(type: Type): Target[] {
  if (type.kind === TypeKind.Union) return type.members.flatMap(targetsOfType);
  if (type.kind === TypeKind.Intersection) return bearingParts(type).flatMap(targetsOfType);
  if (type.kind === TypeKind.SpecialForm) return targetsOfForm(type.form);
  if (type.kind === TypeKind.Dynamic) return type === ANY ? targetsOfForm(SpecialForm.Any) : [];
  const identity = identityOfType(type);
  const target = identity && targetOfIdentity(identity);
  return target === null ? [] : [target];
}
