// Annotations as their authors wrote them, where they name aliases that would otherwise be spelled out.

import { IdentityKind } from "../../binder/identity.js";
import type { Definition } from "../../binder/model.js";
import { DefinitionKind } from "../../binder/model.js";
import {
  declaredBy,
  declaredReturnType,
  declaredSignature,
  definitionType,
  functionDefinitionOf,
  variableOfObject,
} from "../../infer/index.js";
import { NodeKind } from "../../syntax/ast.js";
import { Contains } from "../../types/base.js";
import type { DisplayOptions } from "../../types/display/display.js";
import type { Signature } from "../../types/kinds/callables.js";
import type { Type } from "../../types/model.js";
import { definitionOfParameter } from "./keywords.js";
import { mentionOf } from "./mentions.js";
import { originsOfMention } from "./origins.js";
import { type Site, siteOfDefinition, walk } from "./site.js";
import { sourceOf } from "./text.js";

function isAlias(site: Site): boolean {
  const { node } = site;
  const mention = mentionOf(node.kind === NodeKind.Attribute ? site.child(node.attribute) : site);
  const [definition] = mention === null ? [] : originsOfMention(mention).definitions;
  if (definition === undefined || /^typing/.test(definition.scope.unit.file.moduleName())) return false;
  const kinds = [DefinitionKind.Assignment, DefinitionKind.Annotated, DefinitionKind.TypeAlias];
  return kinds.includes(definition.kind) && variableOfObject(definitionType(definition)) === null;
}

/** The text of an annotation, on one line, if it names an alias. */
function textWithAliases(annotation: Site): string | null {
  let hasAlias = false;
  walk(annotation, (site) => {
    hasAlias ||= (site.node.kind === NodeKind.Name || site.node.kind === NodeKind.Attribute) && isAlias(site);
    return !hasAlias && site.node.kind !== NodeKind.Attribute;
  });
  const { node, file } = annotation;
  const text = node.kind === NodeKind.Str ? node.value : sourceOf(file.text(), node);
  return hasAlias && !text.includes("#") ? text.replace(/(?<=[[(])\s+|,?\s+(?=[\])])/g, "").replace(/\s+/g, " ") : null;
}

/** For a variable, a field or a parameter that is seen with just the type that it declares. */
export function declaredText(definition: Definition | null | undefined, type: Type): string | null {
  if (!definition || (definition.kind !== DefinitionKind.Annotated && definition.kind !== DefinitionKind.Parameter))
    return null;
  const owner =
    definition.kind === DefinitionKind.Parameter ? functionDefinitionOf(definition.scope.identity) : definition;
  const statement = owner && siteOfDefinition(owner);
  if (statement === null || type.contains & Contains.TypeVar) return null;
  if (definition.kind === DefinitionKind.Annotated)
    return declaredBy(definition).type === type ? textWithAliases(statement.child(definition.node.annotation)) : null;
  const parameter =
    statement.node.kind === NodeKind.FunctionDef ? statement.node.parameters[definition.detail] : undefined;
  const declared = declaredSignature(definition.scope.identity).parameters.find(
    ({ name }) => name === parameter?.name.name,
  );
  return parameter?.annotation && declared?.type === type && !declared.isUnpacked
    ? textWithAliases(statement.child(parameter).child(parameter.annotation))
    : null;
}

/** The option of the printer that keeps the aliases of a signature. */
export function aliasesOf({ origin, returns }: Signature): DisplayOptions["written"] {
  return (parameter) => {
    if (parameter !== null) return declaredText(definitionOfParameter(parameter), parameter.type);
    const definition = origin?.kind === IdentityKind.Function ? functionDefinitionOf(origin) : null;
    const annotation = definition?.node.returns;
    const site =
      definition && annotation && declaredReturnType(definition.detail) === returns
        ? siteOfDefinition(definition)
        : null;
    return site && annotation ? textWithAliases(site.child(annotation)) : null;
  };
}
