// The binder's queries: the current unit, scope and definition for a file or an identity.
//
// This folder gives each unit its scopes, places, definitions and flow graph. It is purely syntactic, and assumes only
// a tree, which may have errors.

import { sameItems } from "../db/equality.js";
import { flatMapped } from "../db/flat-map.js";
import { Query } from "../db/query.js";
import { recordRead } from "../db/runtime.js";
import type { SourceFile } from "../project/model.js";
import { type FunctionBody, NodeKind, type Span } from "../syntax/ast.js";
import { bodyIn, hollowOut, isHollow } from "../syntax/hollow.js";
import { LateBody, parseLateBody } from "../syntax/parser/late-bodies.js";
import { bindBody, bindModule } from "./build/unit.js";
import { callWithIdentity } from "./call-sites.js";
import { type Identity, IdentityKind } from "./identity.js";
import { UNFILLED } from "./lists.js";
import { type Definition, DefinitionKind, type Scope, type Unit } from "./model.js";
import type { StatementKeyword } from "./parts.js";
import { bodyPart, framePart, isTraced, namePart, noteOutline } from "./parts.js";
import { globalsDeclaredByBodies } from "./summaries.js";
import { Value } from "./values.js";

export { type CallSite, callWithIdentity, identityOfCall } from "./call-sites.js";

// A reparse keeps the node of each unit whose text is unchanged, so these two stop an edit from spreading.
const moduleNodes = new Query("moduleNode", (file: SourceFile) => file.parsed().module, { tracedAs: framePart });
const bodyNodes = new Query(
  "bodyNode",
  (fn: Identity): FunctionBody | null => {
    fn.file.parsed();
    const definition = definitionWithIdentity(fn);
    if (definition?.kind !== DefinitionKind.Function) return null;
    const { node } = definition;
    if (!isHollow(node.body)) return node.body;
    const { file } = fn;
    return parseLateBody(file.text(), node) ?? new LateBody(bodyIn(file.parsedInFull().module, node.body), null);
  },
  { tracedAs: bodyPart },
);

const moduleUnits = new Query("moduleUnit", (file: SourceFile) =>
  bindModule(file, moduleNodes.get(file), globalsDeclaredByBodies(file)),
);

const bodyUnits = new Query(
  "bodyUnit",
  (fn: Identity): Unit | null => {
    const body = bodyNodes.get(fn);
    return body === null ? null : bindBody(fn, body);
  },
  { tracedAs: bodyPart },
);

/** For whoever goes through all of a module. */
export function moduleUnit(file: SourceFile): Unit {
  noteOutline(file);
  return moduleUnits.get(file);
}

/** For looking up names, and no more: the cache then takes the reader to depend on those names alone. */
export function moduleScope(file: SourceFile): Scope {
  return moduleUnits.get(file).root;
}

/** A module's definitions, for a reader that picks out those which one kind of statement makes. */
export function definitionsBy(file: SourceFile, keyword: StatementKeyword): readonly Definition[] {
  if (isTraced(file)) recordRead(namePart(file, keyword));
  return moduleScope(file).definitions;
}

/** The function whose body's unit holds the scope with this identity; null for the module's unit. */
function outermostFunctionOf(identity: Identity): Identity | null {
  let outermost: Identity | null = null;
  for (let each: Identity | null = identity; each !== null; each = each.parent)
    if (each.kind === IdentityKind.Function) outermost = each;
  return outermost;
}

/** The tree of an outermost function's body, parsed now if it was left out. */
export function bodyNode(fn: Identity): FunctionBody | null {
  return bodyNodes.get(fn);
}

/** The unit of an outermost function. The same object for as long as the function's text is the same. */
export function bodyUnit(fn: Identity): Unit | null {
  return outermostFunctionOf(fn) === fn ? bodyUnits.get(fn) : null;
}

/** Frees a body's tree and unit, and with them all that was inferred inside. They are made again if asked for. */
export function releaseBody(fn: Identity): void {
  const definition = definitionWithIdentity(fn);
  if (definition?.kind === DefinitionKind.Function) hollowOut(definition.node);
  bodyNodes.evict(fn);
  bodyUnits.evict(fn);
}

/** Frees a body's unit but keeps its tree, which a later edit may reuse. */
export function releaseBodyUnit(fn: Identity): void {
  bodyUnits.evict(fn);
}

function unitOfKey(key: object): unknown {
  const holder = key instanceof Value ? key.place : key;
  const scope = "scope" in holder ? holder.scope : holder;
  return typeof scope === "object" && scope !== null && "unit" in scope ? scope.unit : key;
}

/** Tells the results that go with the units of these functions from those that outlast them. */
export function insideBodies(functions: readonly Identity[]): (key: object, query: string) => boolean {
  const owners = new Set<unknown>(functions);
  const units = new Set<unknown>(functions.map(bodyUnit));
  return (key, query) => (query === "bodyUnit" ? owners.has(key) : units.has(unitOfKey(key)));
}

const functionLists = new Query(
  "outermostFunctions",
  (file: SourceFile): readonly Identity[] =>
    flatMapped(moduleUnit(file).scopes, (scope) =>
      scope.definitions.filter((each) => each.kind === DefinitionKind.Function),
    )
      .sort((a, b) => a.node.start - b.node.start)
      .map((each) => each.detail),
  { equals: sameItems },
);

/** The outermost functions of a file, in source order. */
export function outermostFunctions(file: SourceFile): readonly Identity[] {
  return functionLists.get(file);
}

/** Null once an edit has removed it. */
export function scopeWithIdentity(identity: Identity): Scope | null {
  if (identity.kind === IdentityKind.Module) return moduleScope(identity.file);
  const fn = outermostFunctionOf(identity);
  return (fn === null ? moduleUnits.get(identity.file) : bodyUnits.get(fn))?.scopeNamed(identity) ?? null;
}

function ownIdentity(definition: Definition): Identity | null {
  switch (definition.kind) {
    case DefinitionKind.Function:
    case DefinitionKind.Class:
    case DefinitionKind.TypeAlias:
    case DefinitionKind.TypeParameter:
      return definition.detail;
    default:
      return null;
  }
}

/** An attribute's definition is named after the attribute, whatever its receiver is. */
export function nameOfDefinition({ place, target }: Definition): string {
  return target.kind === NodeKind.Attribute ? target.attribute.name : (place?.name ?? "");
}

/** Those of the plain name first, so that finding one of them takes no search of the scope. */
function variablesNamed(scope: Scope, name: string, withMembers: boolean): readonly Definition[] {
  const place = scope.symbols.get(name);
  const plain = place?.definitions.filter((each) => ownIdentity(each) === null) ?? [];
  if (!withMembers) return plain;
  return [...plain, ...scope.definitions.filter((each) => each.place !== place && nameOfDefinition(each) === name)];
}

/** Changes whenever the unit that holds it does; other units should read it through a query with a stable result. */
export function definitionWithIdentity(identity: Identity): Definition | null {
  const { parent, kind, name, ordinal } = identity;
  if (parent === null || kind === IdentityKind.Call || kind === IdentityKind.Anonymous) return null;
  const scope = kind === IdentityKind.TypeParameter ? typeParameterScopeOf(parent) : scopeWithIdentity(parent);
  if (scope === null) return null;
  if (kind === IdentityKind.Variable)
    return variablesNamed(scope, name, false)[ordinal] ?? variablesNamed(scope, name, true)[ordinal] ?? null;
  const definitions = scope.symbols.get(name)?.definitions ?? UNFILLED;
  for (let index = 0; index < definitions.length; index++)
    if (definitions[index].detail === identity) return definitions[index];
  return null;
}

export function typeParameterScopeOf(owner: Identity): Scope | null {
  const definition = definitionWithIdentity(owner);
  const node = definition?.node;
  const isGeneric =
    node?.kind === NodeKind.FunctionDef || node?.kind === NodeKind.ClassDef || node?.kind === NodeKind.TypeAlias;
  return definition !== null && isGeneric ? definition.scope.unit.typeParameterScopeOf(node) : null;
}

export function identityOfDefinition(definition: Definition): Identity {
  const own = ownIdentity(definition);
  if (own !== null) return own;
  const { scope, place } = definition;
  const name = nameOfDefinition(definition);
  const ordinal = variablesNamed(scope, name, place === null || place.parent !== null).indexOf(definition);
  return scope.identity.child(IdentityKind.Variable, name, ordinal);
}

/** The name of a definition, or the call. For secondary spans and navigation. */
export function locateIdentity(identity: Identity): { readonly file: SourceFile; readonly span: Span } | null {
  const { file, kind } = identity;
  let span: Span | undefined;
  if (kind === IdentityKind.Module) span = { start: 0, end: 0 };
  else if (kind === IdentityKind.Call) span = callWithIdentity(identity)?.node;
  else if (kind === IdentityKind.Anonymous) span = scopeWithIdentity(identity)?.node;
  else span = definitionWithIdentity(identity)?.target;
  return span === undefined ? null : { file, span };
}

const assignedAttributes = new Query(
  "attributesAssignedIn",
  (method: Identity): readonly string[] => {
    method.file.parsed();
    const definition = definitionWithIdentity(method);
    return definition?.kind === DefinitionKind.Function ? definition.node.body.assignedAttributes : [];
  },
  {
    equals: sameItems,
    tracedAs: bodyPart,
  },
);

/** The names `x` in the `first_parameter.x` targets of a method, nested eager scopes included. Does not bind it. */
export function attributesAssignedIn(method: Identity): readonly string[] {
  if (!method.file.program.isBatch || outermostFunctionOf(method) !== method) return assignedAttributes.get(method);
  // No edit has to be kept from spreading, and the outline holds these names.
  const definition = definitionWithIdentity(method);
  return definition?.kind === DefinitionKind.Function ? definition.node.body.assignedAttributes : [];
}
