// Who calls a function, and what it calls.

import { type ClassDefinition, DefinitionKind, type FunctionDefinition, ScopeKind } from "../../binder/model.js";
import { definitionWithIdentity } from "../../binder/units.js";
import { withProgram } from "../../project/current.js";
import type { SourceFile } from "../../project/model.js";
import { type Node, NodeKind, type Span } from "../../syntax/ast.js";
import { callOfCallee } from "../cursor/calls.js";
import { kindOfDefinition } from "../cursor/kinds.js";
import { type Mention, mentionAt, mentionOf } from "../cursor/mentions.js";
import { originsOfMention } from "../cursor/origins.js";
import { rootSite, type Site, siteAt, walk } from "../cursor/site.js";
import type { CallEdge, NamedTarget, Workspace } from "../model.js";
import { filesToSearch, mentionsOfSymbol } from "./references.js";
import { namedTarget, targetOfFile } from "./targets.js";

function callablesOf(mention: Mention | null): (FunctionDefinition | ClassDefinition)[] {
  const definitions = mention === null ? [] : originsOfMention(mention).definitions;
  return definitions.filter((each) => each.kind === DefinitionKind.Function || each.kind === DefinitionKind.Class);
}

export function callHierarchyAt(file: SourceFile, offset: number): NamedTarget[] {
  return callablesOf(mentionAt(file, offset)).map(namedTarget);
}

/** Applying a decorator is a call too, and so is reading a property. */
function isCalled(mention: Mention): boolean {
  const { site, definitions } = mention;
  const isMember = site.node.kind === NodeKind.Identifier && site.parent?.node.kind === NodeKind.Attribute;
  if (!isMember && site.node.kind !== NodeKind.Name) return false;
  if (callOfCallee(site) !== null || (isMember ? site.parent : site)?.parent?.node.kind === NodeKind.Decorator)
    return true;
  return isMember && definitions.some((each) => kindOfDefinition(each) === "property");
}

function callerOf({ scope, file }: Site): NamedTarget {
  let owner = scope;
  while (owner.parent !== null && owner.kind !== ScopeKind.Function && owner.kind !== ScopeKind.Class)
    owner = owner.parent;
  const definition = definitionWithIdentity(owner.identity);
  if (definition !== null) return namedTarget(definition);
  return { ...targetOfFile(file), name: file.moduleName(), kind: "module", container: "" };
}

function grouped(calls: readonly (readonly [NamedTarget, Span])[]): CallEdge[] {
  const edges = new Map<string, { item: NamedTarget; sites: Span[] }>();
  for (const [item, span] of calls) {
    const key = `${item.span.start} ${item.file.path}`;
    edges.set(key, { item, sites: [...(edges.get(key)?.sites ?? []), span] });
  }
  return [...edges.values()];
}

export function callsInto(workspace: Workspace, file: SourceFile, offset: number): CallEdge[] {
  const start = mentionAt(file, offset);
  const [callable] = callablesOf(start);
  if (start === null || callable === undefined) return [];
  const isConstructor =
    (start.name === "__init__" || start.name === "__new__") && callable.scope.node.kind === NodeKind.ClassDef;
  const cls = isConstructor ? mentionAt(callable.scope.unit.file, callable.scope.node.name.start) : null;
  const mentions = [start, ...(cls === null ? [] : [cls])].flatMap((each) =>
    mentionsOfSymbol(each, filesToSearch(workspace, each)),
  );
  return grouped(
    mentions.flatMap((each) =>
      withProgram(each.site.file.program, () => (isCalled(each) ? [[callerOf(each.site), each.span] as const] : [])),
    ),
  );
}

export function callsOutOf(file: SourceFile, offset: number): CallEdge[] {
  const named = siteAt(file, offset);
  const isDefinition = ({ kind }: Node) => kind === NodeKind.FunctionDef || kind === NodeKind.ClassDef;
  const owner = named.parent !== null && isDefinition(named.parent.node) ? named.parent : rootSite(file);
  const calls: [NamedTarget, Span][] = [];
  walk(owner, (site) => {
    const mention = site.node.kind === NodeKind.Str ? null : mentionOf(site);
    if (mention !== null && isCalled(mention))
      for (const each of callablesOf(mention)) calls.push([namedTarget(each), mention.span]);
    return site === owner || !isDefinition(site.node);
  });
  return grouped(calls);
}
