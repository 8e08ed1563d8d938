// Aliases made by assignment that refer to themselves. They are found by their syntax, so no inference is re-entered.

import { type Definition, DefinitionKind, type Scope } from "../../../binder/model.js";
import { placeText } from "../../../binder/place-of.js";
import { identityOfDefinition } from "../../../binder/units.js";
import { Attachment } from "../../../db/query.js";
import { type Expression, type Name, type Node, NodeKind } from "../../../syntax/ast.js";
import { parseAnnotation } from "../../../syntax/parse.js";
import { forEachChild } from "../../../syntax/visit.js";
import { knownValue } from "../../../types/kinds/values.js";
import { objectType } from "../../../types/known-classes.js";
import type { Type } from "../../../types/model.js";
import type { Inference } from "../../machinery/context.js";
import { ALIAS_OBJECT } from "./values.js";

/** The value of a definition that has the shape of an alias. */
function aliasValueNode(definition: Definition): Expression | null {
  if (definition.kind !== DefinitionKind.Assignment && definition.kind !== DefinitionKind.Annotated) return null;
  const { value } = definition.node;
  if (value === null || definition.target.kind !== NodeKind.Name) return null;
  if (value.kind === NodeKind.Str) return definition.kind === DefinitionKind.Annotated ? value : null;
  return value.kind === NodeKind.Subscript || value.kind === NodeKind.Binary || value.kind === NodeKind.Name
    ? value
    : null;
}

function aliasNamed(from: Scope, name: string): Definition | null {
  for (let scope: Scope | null = from; scope !== null; scope = scope.parent) {
    const definitions = scope.symbols.get(name)?.definitions;
    if (definitions?.length)
      return definitions.findLast((each) => aliasValueNode(each) !== null && !each.before.isDead) ?? null;
  }
  return null;
}

const mentionedAliases = new Attachment((definition: Definition): readonly Definition[] => {
  const names = new Set<string>();
  const visit = (node: Node): void => {
    if (node.kind === NodeKind.Name) names.add(node.name);
    else if (node.kind === NodeKind.Str) visit(parseAnnotation(node.value, 0, true).expression);
    else if (node.kind !== NodeKind.Subscript || !placeText(node.value)?.endsWith("Literal")) forEachChild(node, visit);
  };
  const value = aliasValueNode(definition);
  if (value !== null) visit(value);
  return [...names].flatMap((name) => aliasNamed(definition.scope, name) ?? []);
});

const reachedAliases = new Attachment((definition: Definition): ReadonlySet<Definition> => {
  const reached = new Set(mentionedAliases.get(definition));
  for (const each of reached) for (const next of mentionedAliases.get(each)) reached.add(next);
  return reached;
});

const cycleSearches = new Attachment((_definition: Definition) => ({ isStarted: false, leadsToCycle: true }));

/** Linear over a whole chain of aliases, where gathering what each one reaches is quadratic. */
function leadsToCycle(definition: Definition): boolean {
  const search = cycleSearches.get(definition);
  if (!search.isStarted) {
    search.isStarted = true;
    search.leadsToCycle = mentionedAliases.get(definition).some(leadsToCycle);
  }
  return search.leadsToCycle;
}

export function isRecursiveAlias(definition: Definition): boolean {
  return (
    aliasValueNode(definition) !== null && leadsToCycle(definition) && reachedAliases.get(definition).has(definition)
  );
}

/** A lazy stand-in for a forward reference that leads back to the alias being defined. */
export function recursiveReference(cx: Inference, node: Name): Type | null {
  const { definition } = cx;
  if (definition === null || (cx.quotedIn === null && !cx.file.isStub) || aliasValueNode(definition) === null)
    return null;
  const target = aliasNamed(cx.scope, node.name);
  if (target === null || !reachedAliases.get(target).has(definition)) return null;
  return knownValue(ALIAS_OBJECT, [objectType()], identityOfDefinition(target));
}
