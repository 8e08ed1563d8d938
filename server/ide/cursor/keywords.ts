// The parameter, field or key that a keyword argument is for.

import { type Identity, IdentityKind } from "../../binder/identity.js";
import type { Definition } from "../../binder/model.js";
import { DefinitionKind } from "../../binder/model.js";
import { definitionWithIdentity, nameOfDefinition, scopeWithIdentity } from "../../binder/units.js";
import { functionDefinitionOf, memberDefinitions, typedDictShape } from "../../infer/index.js";
import { isLibrary } from "../../project/files/source-file.js";
import type { Call, ClassDef, Keyword, Parameter } from "../../syntax/ast.js";
import { NodeKind, ParameterKind } from "../../syntax/ast.js";
import { NO_TYPES, UNKNOWN } from "../../types/base.js";
import { instancesOf, resolveAlias } from "../../types/hierarchy.js";
import type { SignatureParameter } from "../../types/kinds/callables.js";
import { acceptsKeyword } from "../../types/kinds/callables.js";
import { membersOf } from "../../types/kinds/sets.js";
import type { Type } from "../../types/model.js";
import { signaturesOfCall, signaturesOfValue } from "./calls.js";
import { expectedTypeAt } from "./expected.js";
import { mentionOf } from "./mentions.js";
import { originsOfMention } from "./origins.js";
import { finalName, type Site, siteOfDefinition, walk } from "./site.js";
import { bestTypeAt, typeAt } from "./types.js";

export function definitionOfParameter({ origin, name }: SignatureParameter): Definition | null {
  if (origin === null || name === null) return null;
  if (origin.kind !== IdentityKind.Function && origin.kind !== IdentityKind.Anonymous)
    return definitionWithIdentity(origin);
  return scopeWithIdentity(origin)?.symbols.get(name)?.definitions[0] ?? null;
}

/** The declarations of a TypedDict's key. */
export function itemDefinitions(receiver: Type, key: string): Definition[] {
  return membersOf(resolveAlias(receiver)).flatMap((member) => {
    const origin = typedDictShape(member)?.items.get(key)?.origin;
    return (origin && definitionWithIdentity(origin)) ?? [];
  });
}

/** The parameters that a keyword argument may go to, the likeliest first. */
export function parametersNamed(call: Site, name: string): readonly SignatureParameter[] {
  if (call.node.kind !== NodeKind.Call) return NO_TYPES;
  const { signatures, active } = signaturesOfCall(call, call.node);
  const ordered = signatures.length === 0 ? [] : [signatures[active], ...signatures];
  return ordered.flatMap(({ parameters }) => parameters.filter((each) => each.name === name && acceptsKeyword(each)));
}

function definitionsOfCallee(site: Site): readonly Definition[] {
  const { node } = site;
  const mention = mentionOf(node.kind === NodeKind.Attribute ? site.child(node.attribute) : site);
  return mention === null ? NO_TYPES : originsOfMention(mention).definitions;
}

/** Where a function passes its `**kwargs` on to. */
function forwardedBy(fn: Identity, name: string, seen: Set<Identity>): readonly Definition[] {
  const definition = fn.file.isStub || seen.has(fn) ? null : functionDefinitionOf(fn);
  const rest = definition?.node.parameters.at(-1);
  const body = definition && siteOfDefinition(definition)?.child(definition.node.body);
  if (!body || rest?.parameterKind !== ParameterKind.KeywordVariadic) return NO_TYPES;
  seen.add(fn);
  const found: Definition[] = [];
  walk(body, (site) => {
    const passes = (each: Keyword) =>
      each.name === null && each.value.kind === NodeKind.Name && each.value.name === rest.name.name;
    if (site.node.kind === NodeKind.Call && site.node.keywords.some(passes))
      found.push(...keywordDefinitions(site, name, seen));
  });
  return found;
}

function takenBy(callee: Site, name: string, seen: Set<Identity>): readonly Definition[] {
  const signatures = signaturesOfValue(bestTypeAt(callee));
  const all = signatures.flatMap(({ parameters }) => parameters);
  const named = all.flatMap((each) =>
    each.name === name && acceptsKeyword(each) ? (definitionOfParameter(each) ?? []) : [],
  );
  if (named.length > 0) return named;
  const items = all.flatMap((each) =>
    each.isUnpacked && each.kind === ParameterKind.KeywordVariadic ? itemDefinitions(each.type, name) : [],
  );
  if (items.length > 0) return items;
  // A decorator may have hidden the signature of the function that is written there.
  const written = definitionsOfCallee(callee).flatMap((each) => (each.kind === DefinitionKind.Function ? each : []));
  const hidden = written.flatMap(({ node, detail }) => {
    const isTaken = ({ name: own, parameterKind: kind }: Parameter) =>
      own.name === name && (kind === ParameterKind.PositionalOrKeyword || kind === ParameterKind.KeywordOnly);
    return node.parameters.some(isTaken) ? (scopeWithIdentity(detail)?.symbols.get(name)?.definitions[0] ?? []) : [];
  });
  if (hidden.length > 0) return hidden;
  const cls = instancesOf(bestTypeAt(callee));
  const initializers =
    cls === null
      ? []
      : memberDefinitions(cls, "__init__").flatMap((each) => (each.kind === DefinitionKind.Function ? each : []));
  const functions = [...written, ...initializers].map(({ detail }) => detail);
  return functions.flatMap((each) => (isLibrary(each.file.origin) ? [] : forwardedBy(each, name, seen)));
}

const COPIERS = new Set(["replace", "evolve", "assoc"]);
const BINDERS = new Set(["partial", "partialmethod"]);

/** For the library's functions whose keywords are about their first argument or their receiver. */
function aboutAnother(call: Site, { callee, args }: Call, name: string, seen: Set<Identity>): readonly Definition[] {
  const [origin] = definitionsOfCallee(call.child(callee));
  const called =
    origin === undefined
      ? finalName(callee)
      : isLibrary(origin.scope.unit.file.origin)
        ? nameOfDefinition(origin)
        : null;
  const receiver = callee.kind === NodeKind.Attribute ? bestTypeAt(call.child(callee).child(callee.value)) : UNKNOWN;
  if (called === "_replace" || called === "__replace__") return memberDefinitions(receiver, name);
  if (called === "update") return itemDefinitions(receiver, name);
  if (called === "dict") return itemDefinitions(expectedTypeAt(call) ?? UNKNOWN, name);
  if (called === null || args.length === 0) return NO_TYPES;
  if (BINDERS.has(called)) return takenBy(call.child(args[0]), name, seen);
  if (!COPIERS.has(called)) return NO_TYPES;
  const copied = bestTypeAt(call.child(args[0]));
  const fields = memberDefinitions(copied, name);
  // attrs takes a private field by its name without the underscore.
  return fields.length > 0 || called !== "evolve" ? fields : memberDefinitions(copied, `_${name}`);
}

function takenByBases(site: Site, { bases }: ClassDef, name: string): readonly Definition[] {
  const hooks = bases.flatMap((each) => memberDefinitions(typeAt(site.child(each)), "__init_subclass__"));
  return hooks.flatMap((each) => {
    const [own] =
      (each.kind === DefinitionKind.Function && scopeWithIdentity(each.detail)?.symbols.get(name)?.definitions) || [];
    return own?.kind === DefinitionKind.Parameter ? own : [];
  });
}

/** `seen` holds the functions whose `**kwargs` are being followed. */
export function keywordDefinitions(call: Site, name: string, seen = new Set<Identity>()): readonly Definition[] {
  const { node } = call;
  if (node.kind === NodeKind.ClassDef) return takenByBases(call, node, name);
  if (node.kind !== NodeKind.Call) return NO_TYPES;
  const parameters = parametersNamed(call, name).flatMap((each) => definitionOfParameter(each) ?? []);
  if (parameters.length === 0) {
    const found = [...aboutAnother(call, node, name, seen), ...takenBy(call.child(node.callee), name, seen)];
    return found.length > 0 ? found : itemDefinitions(typeAt(call), name);
  }
  // Overloads of one function count once; the members of a union count each.
  const ownerOf = ({ scope }: Definition) => definitionWithIdentity(scope.identity)?.place;
  return parameters.filter(
    (each, index) => parameters.findIndex((other) => ownerOf(other) === ownerOf(each)) === index,
  );
}
