// Whether a new name would come to mean something else, or hide something.

import type { Definition } from "../../binder/model.js";
import { ScopeKind } from "../../binder/model.js";
import { isPrivateName, memberDefinitions, someDescendant } from "../../infer/index.js";
import { withProgram } from "../../project/current.js";
import { NodeKind } from "../../syntax/ast.js";
import { ownInstance } from "../../types/hierarchy.js";
import type { PyClass } from "../../types/kinds/classes.js";
import { manglerAt } from "../behaviour/uses.js";
import type { Mention } from "../cursor/mentions.js";
import { listNameOf, placeOwning } from "../cursor/mentions.js";
import { definitionAtSite, rootSite, siteAt } from "../cursor/site.js";
import { covers, occurrencesOf } from "../cursor/text.js";
import { dottedName, targetOfDefinition } from "../navigation/targets.js";
import type { Family } from "./family.js";
import { placeOfMention } from "./family.js";

function usedBy(name: string, mention: Pick<Mention, "site" | "span">): string {
  return `The name \`${name}\` is already in use in ${placeOfMention(mention)}`;
}

function usedByDefinition(name: string, definition: Definition): string {
  const { file, span } = targetOfDefinition(definition);
  return `${usedBy(name, { site: rootSite(file), span })}, by \`${dottedName(definition.scope.identity)}.${name}\``;
}

/** In the class itself, a base, a subclass, or a class that a subclass mixes it with. */
function memberCollision(cls: PyClass, name: string): string | null {
  let [found] = memberDefinitions(ownInstance(cls), name);
  if (found === undefined && !isPrivateName(name))
    someDescendant(cls, (heir) => {
      [found] = memberDefinitions(ownInstance(heir), name);
      return found !== undefined;
    });
  return found === undefined ? null : usedByDefinition(name, found);
}

function variableCollision(mention: Mention, name: string): string | null {
  const { site } = mention;
  const { node, parent, file } = site;
  const call = parent?.node.kind === NodeKind.Keyword && parent.node.name === node ? parent.parent?.node : undefined;
  if (call?.kind === NodeKind.Call)
    return call.keywords.some((each) => each.name?.name === name) ? usedBy(name, mention) : null;
  const isAliased =
    parent?.node.kind === NodeKind.ImportAlias && parent.node.asName !== null && parent.node.name === node;
  const own = definitionAtSite(parent?.node.kind === NodeKind.ImportAlias && !isAliased ? parent : site);
  if (isAliased || (own === null && node.kind !== NodeKind.Name)) return null;
  const scope = own?.scope ?? site.scope;
  const home = placeOwning(scope, mention.name)?.scope ?? scope;
  const other = placeOwning(scope, name);
  const [rival] = other?.definitions ?? [];
  if (
    rival !== undefined &&
    other?.scope.unit.file === file &&
    (other.scope === home || covers(home.node, other.scope.node))
  )
    return usedByDefinition(name, rival);
  if (
    home.kind === ScopeKind.Module &&
    file.isPackage &&
    file.program.resolveModule(`${file.moduleName()}.${name}`, file)
  )
    return `The package \`${file.moduleName()}\` has a module named \`${name}\``;
  // An outer or builtin name would be hidden from the code that uses it.
  for (const offset of own === null && home.kind !== ScopeKind.Module ? [] : occurrencesOf(file.text(), name)) {
    const use = siteAt(file, offset);
    const isInReach = home.kind === ScopeKind.Class ? use.scope === home : covers(home.node, use.node);
    if (use.node.kind === NodeKind.Name && isInReach && placeOwning(use.scope, name) === other)
      return usedBy(name, { site: use, span: use.node });
  }
  return null;
}

/** Python changes a private name in each class, but not in a string or a keyword. */
function manglingCollision({ mentions }: Family, name: string): string | null {
  const manglerOf = ({ site }: Mention) => {
    const isKeyword = site.parent?.node.kind === NodeKind.Keyword && site.parent.node.name === site.node;
    const isText = site.node.kind === NodeKind.Str && listNameOf(site) !== "__slots__";
    return isKeyword || isText ? null : manglerAt(site);
  };
  const [first] = mentions.filter(({ site }) => definitionAtSite(site) !== null).concat(mentions);
  const stranger = isPrivateName(name) ? mentions.find((each) => manglerOf(each) !== manglerOf(first)) : undefined;
  return stranger === undefined
    ? null
    : `Inside a class Python rewrites \`${name}\`, so the use in ${placeOfMention(stranger)} would not find it`;
}

/** Why the family cannot take the name, if it cannot. */
export function collisionOf(family: Family, name: string): string | null {
  for (const { cls, method, file } of family.keys.values()) {
    const found = cls === null || method !== null ? null : withProgram(file.program, () => memberCollision(cls, name));
    if (found !== null) return found;
  }
  for (const mention of family.mentions) {
    const { file } = mention.site;
    const mayCollide = file.isPackage || file.text().includes(name) || file.text().includes("import *");
    const found = mayCollide ? withProgram(file.program, () => variableCollision(mention, name)) : null;
    if (found !== null) return found;
  }
  return manglingCollision(family, name);
}
