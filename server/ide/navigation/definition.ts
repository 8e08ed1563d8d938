// Go to definition, declaration and type definition.
//
// This folder finds definitions, references and hierarchies, in closed files too.

import { type Definition, DefinitionKind } from "../../binder/model.js";
import { definitionWithIdentity } from "../../binder/units.js";
import { definitionType, injectorOf, lookupMember, overloadsOf } from "../../infer/index.js";
import type { SourceFile } from "../../project/model.js";
import { Access, NodeKind, type Span } from "../../syntax/ast.js";
import { isExpression } from "../../syntax/visit.js";
import { unionOf } from "../../types/algebra/union.js";
import { UNKNOWN } from "../../types/base.js";
import type { Signature } from "../../types/kinds/callables.js";
import { moduleType } from "../../types/kinds/values.js";
import type { Type } from "../../types/model.js";
import { callOfCallee, signaturesOfCall } from "../cursor/calls.js";
import { parametersNamed } from "../cursor/keywords.js";
import { type Mention, mentionOf, placeOwning } from "../cursor/mentions.js";
import { operatorAt } from "../cursor/operators.js";
import { originsOf, originsOfMention, sourceDefinitions, sourceFileOf } from "../cursor/origins.js";
import { definitionAtSite, siteAt } from "../cursor/site.js";
import { spanOf } from "../cursor/text.js";
import { bestTypeAt, typeAt } from "../cursor/types.js";
import type { Navigation, Target } from "../model.js";
import { distinctTargets, targetOfDefinition, targetOfFile, targetsOfType } from "./targets.js";

export function definitionsOfSignatures(signatures: readonly Signature[]): Definition[] {
  return signatures.flatMap(({ origin }) => (origin && definitionWithIdentity(origin)) ?? []);
}

/** Of an overloaded function: the overload that a call chooses, or else all of them. */
function overloadsFor(definition: Definition, { site }: Mention): readonly Definition[] {
  if (definition.kind !== DefinitionKind.Function || definition.target === site.node) return [definition];
  const { overloads } = overloadsOf(definition.detail);
  if (overloads.length === 0) return [definition];
  const call = callOfCallee(site);
  const resolved = call && signaturesOfCall(call, call.node);
  const chosen = resolved?.isMatched ? resolved.signatures[resolved.active]?.origin : null;
  return (chosen && overloads.includes(chosen) ? [chosen] : overloads).flatMap(
    (each) => definitionWithIdentity(each) ?? [],
  );
}

function isImplementation(definition: Definition): boolean {
  return (
    definition.kind === DefinitionKind.Function && overloadsOf(definition.detail).implementation === definition.detail
  );
}

function inSource(definition: Definition): readonly Definition[] {
  const source = sourceDefinitions(definition);
  return source.length > 0 ? source : [definition];
}

function declarationsOf(definition: Definition): readonly Definition[] {
  const { place, kind } = definition;
  if (kind === DefinitionKind.Function || kind === DefinitionKind.Class || place === null) return [definition];
  const owner = place.parent === null ? (placeOwning(definition.scope, place.name) ?? place) : place;
  const declarations = owner.definitions.filter(
    (each) => each.kind === DefinitionKind.Annotated || each.kind === DefinitionKind.Parameter,
  );
  return declarations.length > 0 ? declarations : [definition];
}

function navigation(origin: Span, targets: readonly Target[]): Navigation | null {
  return targets.length === 0 ? null : { origin: spanOf(origin), targets: distinctTargets(targets) };
}

function targetsOfMention(mention: Mention, prefersSource: boolean): Target[] {
  const { definitions, modules } = originsOfMention(mention);
  const chosen = definitions.flatMap((each) => {
    const injector = each.target.start === mention.span.start ? injectorOf(each) : null;
    if (injector !== null) return [injector];
    if (!prefersSource) return declarationsOf(each).flatMap((declared) => overloadsFor(declared, mention));
    return inSource(each).flatMap((source) => (isImplementation(source) ? [source] : overloadsFor(source, mention)));
  });
  const files = modules.flatMap(({ file }) => (file === null ? [] : [(prefersSource && sourceFileOf(file)) || file]));
  return [...files.map(targetOfFile), ...chosen.map(targetOfDefinition)];
}

function navigate(file: SourceFile, offset: number, prefersSource: boolean): Navigation | null {
  const site = siteAt(file, offset);
  const mention = mentionOf(site, offset);
  if (mention !== null) return navigation(mention.span, targetsOfMention(mention, prefersSource));
  const { node } = site;
  const operator = operatorAt(site, offset);
  const call = node.kind === NodeKind.Call && offset <= node.callee.end + 1 ? signaturesOfCall(site, node) : null;
  const methods = definitionsOfSignatures(
    operator?.signatures ?? call?.signatures.slice(call.active, call.active + 1) ?? [],
  );
  return navigation(
    operator?.span ?? node,
    (prefersSource ? methods.flatMap(inSource) : methods).map(targetOfDefinition),
  );
}

export function definitionAt(file: SourceFile, offset: number): Navigation | null {
  return navigate(file, offset, true);
}

export function declarationAt(file: SourceFile, offset: number): Navigation | null {
  return navigate(file, offset, false);
}

/** The type of what a word names. */
export function typeOfMention({ site, name, module, definitions }: Mention): Type {
  const { node, parent } = site;
  if (module !== null) return moduleType(module, site.file);
  if (parent?.node.kind === NodeKind.Attribute && node === parent.node.attribute) {
    const stored =
      parent.node.access === Access.Store ? lookupMember(bestTypeAt(parent.child(parent.node.value)), name) : null;
    return stored?.type ?? bestTypeAt(parent);
  }
  if (
    parent?.node.kind === NodeKind.Keyword &&
    node === parent.node.name &&
    parent.parent !== null &&
    name === node.name
  )
    return parametersNamed(parent.parent, name)[0]?.type ?? typeAt(parent.child(parent.node.value));
  if (node.kind === NodeKind.Name || definitionAtSite(site) !== null) return bestTypeAt(site);
  return definitions.length === 0 ? UNKNOWN : unionOf(originsOf(definitions, name).definitions.map(definitionType));
}

export function typeDefinitionAt(file: SourceFile, offset: number): Navigation | null {
  const site = siteAt(file, offset);
  const mention = mentionOf(site, offset);
  if (mention !== null) return navigation(mention.span, targetsOfType(typeOfMention(mention)));
  return isExpression(site.node) ? navigation(site.node, targetsOfType(bestTypeAt(site))) : null;
}
