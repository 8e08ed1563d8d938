// A word in the source that names something, and the definitions that it stands for.

import { type Definition, DefinitionKind, type Place, PlaceFlags, type Scope, ScopeKind } from "../../binder/model.js";
import { definitionWithIdentity, moduleUnit } from "../../binder/units.js";
import { placeOfName } from "../../binder/values.js";
import { checkCancelled } from "../../db/runtime.js";
import {
  builtinProvider,
  definitionsAtEnd,
  definitionsReaching,
  injectorNamedBy,
  lookupMember,
  memberDefinitions,
  reachableDefinitions,
  seesClass,
  typeParameterNamed,
} from "../../infer/index.js";
import type { PythonModule, SourceFile } from "../../project/model.js";
import { Access, type Identifier, type Name, NodeKind, type Span, type Str } from "../../syntax/ast.js";
import { isIdentifier } from "../../syntax/identifier.js";
import { NO_TYPES, TypeKind, UNKNOWN } from "../../types/base.js";
import { instancesOf, ownInstance, resolveAlias } from "../../types/hierarchy.js";
import { classWithIdentity } from "../../types/kinds/classes.js";
import { membersOf } from "../../types/kinds/sets.js";
import type { Type } from "../../types/model.js";
import { expectedTypeAt } from "./expected.js";
import { nameUseAt } from "./framework-names.js";
import { itemDefinitions, keywordDefinitions } from "./keywords.js";
import { exportedDefinitions, importSource, submoduleNamed } from "./origins.js";
import { definitionAtSite, finalName, isStatement, type Site, siteAt } from "./site.js";
import { contentSpan } from "./strings.js";
import { occurrencesOf, spanOf, wordStart } from "./text.js";
import { bestTypeAt, inferenceAt, receiverTypeAt, typeAt } from "./types.js";

export interface Mention {
  readonly site: Site;
  readonly name: string;
  readonly span: Span;
  /** As the name's own scope sees them: imports are not followed. */
  readonly definitions: readonly Definition[];
  /** Set where the word names a module directly. */
  readonly module: PythonModule | null;
}

function mention(
  site: Site,
  name: string,
  span: Span,
  definitions: readonly Definition[],
  module: PythonModule | null = null,
): Mention {
  return { site, name, span: spanOf(span), definitions, module };
}

/** The scope that a name belongs to, for code in `scope`; null for a builtin or an undefined name. */
export function placeOwning(scope: Scope, name: string): Place | null {
  const { unit } = scope;
  let isClassVisible = true;
  for (let each: Scope | null = scope; each !== null; each = each.parent) {
    const place = each.kind === ScopeKind.Class && !isClassVisible ? null : placeOfName(each, name);
    if (place !== null && place.flags & PlaceFlags.Global) break;
    if (place !== null && place.flags & PlaceFlags.Local) return place;
    isClassVisible &&= seesClass(each);
  }
  const parameter = unit.root.kind === ScopeKind.Function ? typeParameterNamed(unit.root.identity, name) : null;
  if (parameter !== null) return definitionWithIdentity(parameter)?.place ?? null;
  const global = placeOfName(moduleUnit(unit.file).root, name);
  return global !== null && (global.definitions.length > 0 || reachableDefinitions(global).length > 0) ? global : null;
}

/** All that may define a name for code in `scope`, wherever control stands. */
export function visibleDefinitions(scope: Scope, name: string): readonly Definition[] {
  const place = placeOwning(scope, name);
  if (place !== null) {
    const reachable = reachableDefinitions(place);
    return reachable.length > 0 ? reachable : place.definitions;
  }
  const provider = builtinProvider(scope.unit.file, name);
  return provider === null ? NO_TYPES : definitionsAtEnd(moduleUnit(provider).root, name).bindings;
}

function nameMention(site: Site, node: Name): Mention {
  const own = definitionAtSite(site);
  const isRead = own === null || own.kind === DefinitionKind.Augmented;
  const reaching = isRead ? definitionsReaching(inferenceAt(site), node) : [own];
  return mention(site, node.name, node, reaching.length > 0 ? reaching : visibleDefinitions(site.scope, node.name));
}

function accessorRole(definition: Definition): string | null {
  if (definition.kind !== DefinitionKind.Function) return null;
  const { decorators, name } = definition.node;
  const accessor = decorators.find(
    ({ value }) => value.kind === NodeKind.Attribute && finalName(value.value) === name.name,
  );
  return accessor === undefined ? null : finalName(accessor.value);
}

/** Of a property's functions, the one that an access runs. */
function accessorFor(definition: Definition, access: Access): Definition {
  if (accessorRole(definition) === null) return definition;
  const role = access === Access.Load ? null : access === Access.Store ? "setter" : "deleter";
  const functions = definition.place?.definitions.filter((each) => each.kind === DefinitionKind.Function) ?? [];
  return functions.find((each) => accessorRole(each) === role) ?? definition;
}

function memberMention(site: Site, name: string, span: Span, receiver: Type, access = Access.Load): Mention {
  const modules = membersOf(resolveAlias(receiver)).filter((each) => each.kind === TypeKind.Module);
  const member = modules.length === 1 ? lookupMember(modules[0], name)?.type : undefined;
  if (member?.kind === TypeKind.Module && member.module.name === `${modules[0].module.name}.${name}`)
    return mention(site, name, span, NO_TYPES, member.module);
  const definitions =
    modules.length === 1 ? exportedDefinitions(modules[0].module, name) : memberDefinitions(receiver, name);
  return mention(
    site,
    name,
    span,
    definitions.map((each) => accessorFor(each, access)),
    modules.length === 1 && definitions.length === 0 ? submoduleNamed(modules[0].module, name, site.file) : null,
  );
}

/** The part of a dotted module name that holds the cursor. */
function moduleMention(site: Site, node: Identifier, level: number, offset: number): Mention {
  const { file } = site;
  const text = file.parsed().text;
  const count = text.slice(node.start, Math.min(offset, node.end)).split(".").length;
  const parts = node.name.split(".").slice(0, count);
  const name = parts[parts.length - 1];
  const absolute = file.program.absoluteModuleName(file, level, parts.join("."));
  const start = wordStart(text, offset);
  const module = typeof absolute === "string" ? file.program.resolveModule(absolute, file) : null;
  return mention(site, name, { start, end: start + name.length }, NO_TYPES, module);
}

function identifierMention(site: Site, node: Identifier, parent: Site, offset: number): Mention {
  const { name } = node;
  const outer = parent.node;
  const statement = parent.parent;
  switch (outer.kind) {
    case NodeKind.Attribute:
      return memberMention(site, name, node, receiverTypeAt(parent.child(outer.value)), outer.access);
    case NodeKind.Keyword:
      return mention(site, name, node, statement === null ? NO_TYPES : keywordDefinitions(statement, name));
    case NodeKind.KeywordPattern: {
      const cls =
        statement?.node.kind === NodeKind.ClassPattern ? typeAt(statement.child(statement.node.cls)) : UNKNOWN;
      return memberMention(site, name, node, instancesOf(cls) ?? UNKNOWN);
    }
    case NodeKind.Global:
    case NodeKind.Nonlocal:
      return mention(site, name, node, visibleDefinitions(site.scope, name));
    case NodeKind.ImportFrom:
      return moduleMention(site, node, outer.level, offset);
    case NodeKind.ImportAlias: {
      if (node === outer.name && statement?.node.kind === NodeKind.Import) return moduleMention(site, node, 0, offset);
      const own = site.scope.unit.definitionAt(outer);
      if (own === null || node !== outer.name || outer.asName === null)
        return mention(site, name, node, own ? [own] : []);
      const { definitions, module } = importSource(own, name);
      return mention(site, name, node, definitions, module);
    }
    default: {
      const own = definitionAtSite(site);
      return mention(site, name, node, own === null ? NO_TYPES : [own]);
    }
  }
}

const ATTRIBUTE_FUNCTIONS = new Set(["getattr", "setattr", "hasattr", "delattr"]);
const KEY_METHODS = new Set(["get", "pop", "setdefault"]);
const NAMED_FACTORIES =
  /^(?:TypeVar|TypeVarTuple|ParamSpec|NewType|TypeAliasType|NamedTuple|namedtuple|TypedDict|\w*Enum|\w*Flag)$/;

/** The name of the list that a string is put in, by assignment or by a method such as `append`. */
export function listNameOf(element: Site): string | null {
  const statement = element.closest(({ node }) => isStatement(node))?.node;
  if (statement?.kind === NodeKind.Assign) return finalName(statement.targets[0]);
  if (statement?.kind === NodeKind.AugmentedAssign || statement?.kind === NodeKind.AnnotatedAssign)
    return finalName(statement.target);
  const call = statement?.kind === NodeKind.ExpressionStatement ? statement.value : null;
  return call?.kind === NodeKind.Call && call.callee.kind === NodeKind.Attribute ? finalName(call.callee.value) : null;
}

/** The value of which the string at a site is a key, if it is written as one. */
export function keyedValueOf({ node, parent }: Site): Type | null {
  const outer = parent?.node;
  if (parent === null || outer === undefined) return null;
  if (outer.kind === NodeKind.Subscript && outer.index === node) return bestTypeAt(parent.child(outer.value));
  if (outer.kind === NodeKind.DictItem && outer.key === node && parent.parent !== null)
    return expectedTypeAt(parent.parent);
  const pattern =
    outer.kind === NodeKind.MappingPattern && parent.parent?.node.kind === NodeKind.MatchCase
      ? parent.parent.parent
      : null;
  if (pattern?.node.kind === NodeKind.Match) return bestTypeAt(pattern.child(pattern.node.subject));
  if (outer.kind === NodeKind.Compare && outer.left === node && outer.operators[0].endsWith("in"))
    return bestTypeAt(parent.child(outer.comparators[0]));
  if (outer.kind !== NodeKind.Call || outer.args[0] !== node || outer.callee.kind !== NodeKind.Attribute) return null;
  return KEY_METHODS.has(outer.callee.attribute.name)
    ? bestTypeAt(parent.child(outer.callee).child(outer.callee.value))
    : null;
}

function stringMention(site: Site, node: Str, parent: Site): Mention | null {
  const span = contentSpan(node);
  const name = node.value;
  if (span === null || !isIdentifier(name)) return null;
  const { scope } = site;
  const outer = parent.node;
  const list = listNameOf(site);
  if (list === "__all__" && scope.kind === ScopeKind.Module) {
    const own = site.file.module();
    const definitions = placeOwning(scope, name) === null ? NO_TYPES : visibleDefinitions(scope, name);
    return mention(
      site,
      name,
      span,
      definitions,
      own && definitions.length === 0 ? submoduleNamed(own, name, site.file) : null,
    );
  }
  if ((list === "__slots__" || list === "__match_args__") && scope.kind === ScopeKind.Class)
    return memberMention(site, name, span, ownInstance(classWithIdentity(scope.identity)));
  if (outer.kind === NodeKind.Call) {
    const callee = finalName(outer.callee) ?? "";
    if (outer.args[1] === node && ATTRIBUTE_FUNCTIONS.has(callee))
      return memberMention(site, name, span, bestTypeAt(parent.child(outer.args[0])));
    if (outer.args[0] === node && list === name && NAMED_FACTORIES.test(callee))
      return mention(site, name, span, visibleDefinitions(scope, name));
  }
  const call = outer.kind === NodeKind.Keyword ? parent.parent?.node : outer;
  const injector = call?.kind === NodeKind.Call ? injectorNamedBy(scope, call, node) : null;
  if (injector !== null) return mention(site, name, span, [injector]);
  const keyed = keyedValueOf(site);
  const items = keyed === null ? NO_TYPES : itemDefinitions(keyed, name);
  return items.length === 0 ? null : mention(site, name, span, items);
}

export function mentionOf(site: Site, offset = site.node.start): Mention | null {
  const { node, parent } = site;
  if (parent === null) return null;
  const use = nameUseAt(site, offset);
  if (use?.named && (use.named.definitions || use.named.module))
    return mention(site, use.name, use.span, use.named.definitions?.() ?? NO_TYPES, use.named.module);
  if (node.kind === NodeKind.Str) return stringMention(site, node, parent);
  if (node.kind === NodeKind.Name) return node.name === "" ? null : nameMention(site, node);
  if (node.kind !== NodeKind.Identifier || node.name === "" || node.name === "*") return null;
  return identifierMention(site, node, parent, offset);
}

export function mentionAt(file: SourceFile, offset: number): Mention | null {
  return mentionOf(siteAt(file, offset), offset);
}

/** Where a name is joined to another by two underscores, as in `author__name`. */
function occurrencesInPaths(text: string, name: string): readonly number[] {
  if (!/^\w+$/.test(name) || !(text.includes(`${name}__`) || text.includes(`__${name}`))) return NO_TYPES;
  const joined = new RegExp(`(?<=\\w__)${name}(?=__|\\b)|\\b${name}(?=__\\w)`, "g");
  return Array.from(text.matchAll(joined), ({ index }) => index);
}

/** Every mention of a name in a file. Only the functions that have the word in them are looked into. */
export function mentionsIn(file: SourceFile, name: string): Mention[] {
  return [...occurrencesOf(file.text(), name), ...occurrencesInPaths(file.text(), name)]
    .sort((a, b) => a - b)
    .flatMap((offset) => {
      checkCancelled();
      const found = mentionAt(file, offset);
      return found?.name === name && found.span.start === offset ? [found] : [];
    });
}
