// A name as seen by code that may run at any time: functions, and annotations that are evaluated late.

import type { FlowNode } from "../../../binder/flow.js";
import type { Identity } from "../../../binder/identity.js";
import {
  type Definition,
  DefinitionKind,
  type Place,
  PlaceFlags,
  Placement,
  type Scope,
  ScopeKind,
} from "../../../binder/model.js";
import { definitionWithIdentity, moduleScope } from "../../../binder/units.js";
import { isSharedWith, placeOfName, Track, valueAt } from "../../../binder/values.js";
import { sameItems } from "../../../db/equality.js";
import { Query, TableQuery } from "../../../db/query.js";
import { isLibrary } from "../../../project/files/source-file.js";
import type { SourceFile } from "../../../project/model.js";
import { asPossible, provenanceAt, traced } from "../../../types/algebra/provenance.js";
import { union2 } from "../../../types/algebra/union.js";
import { NEVER, NO_TYPES, TypeKind, UNKNOWN } from "../../../types/base.js";
import { membersOf, Provenance } from "../../../types/kinds/sets.js";
import { found, type Lookup, orElse } from "../../../types/lookup.js";
import type { Type } from "../../../types/model.js";
import { GROWING_LOOKUP, GROWING_TYPE } from "../../../types/transform/widen.js";
import { declaredBy } from "../../declared/annotations/declarations.js";
import { overloadsOf } from "../../declared/functions/definition.js";
import { isLenient, unionOfSeen } from "../../machinery/evidence.js";
import { typeAssignedBy, typeOfBindings, typeOfValue } from "../flow/evaluate.js";
import { isDefinitionReachable } from "../flow/reachability.js";
import { isAlwaysUnset, isBinding, sourcesOf } from "../flow/sources.js";
import { definitionType } from "../statements/definitions.js";
import { outlasts } from "./closures.js";
import { combineDeclarations, isDeclaration } from "./declarations.js";
import { exportedSymbol, Presence, starPresence } from "./exports.js";
import { withoutIgnoredRebindings } from "./ignored-rebindings.js";
import { builtinProvider, implicitGlobalOf } from "./library.js";
import { isReboundFunction } from "./rebound-functions.js";
import { bindingsAtEnd, isImport } from "./symbols.js";

/** An overload is not a value of its own: the `def` that ends its series stands for it. */
function isSupersededOverload(definition: Definition, later: readonly Definition[]): boolean {
  if (definition.kind !== DefinitionKind.Function || definition.node.decorators.length === 0) return false;
  const next = later.find((each) => each.kind === DefinitionKind.Function);
  return next !== undefined && overloadsOf(next.detail).overloads.includes(definition.detail);
}

/** The definitions of a place that can run, with the star imports that bind its name. */
export function reachableDefinitions(place: Place): readonly Definition[] {
  let all: readonly Definition[] = place.definitions;
  if (place.scope.stars.length > 0) {
    const stars = place.scope.stars.flatMap(({ definition: star }) =>
      star !== null && isDefinitionReachable(star) && starPresence(star, place.name) !== Presence.Never ? [star] : [],
    );
    if (stars.length > 0) all = [...all, ...stars].sort((a, b) => a.before.id - b.before.id);
  }
  if (all.length === 1 && (all[0].placement & Placement.Conditional) === 0) return all;
  const reachable = all.filter(isDefinitionReachable);
  if (reachable.length < 2) return reachable;
  // Where a submodule shares its name with something that the package defines, it is the latter that is meant.
  return reachable.filter(
    (each, index) => each.kind !== DefinitionKind.Submodule && !isSupersededOverload(each, reachable.slice(index + 1)),
  );
}

function sharersOf(place: Place): readonly FlowNode[] {
  return place.flags & PlaceFlags.Shared ? place.writes.filter((each) => isSharedWith(place, each)) : NO_TYPES;
}

/** Which of several bindings came last is not known, so they are only evidence. */
function typeAtAnyTime(bindings: readonly Definition[], place: Place, noneIsRisk: boolean): Type {
  return unionOfSeen(
    bindings.map((each) => typeOfBindings([each], place)),
    place.scope.unit.file,
    noneIsRisk,
  );
}

/** `union` is that of all the bindings. Its members that only the bindings which are not seen give need not fit. */
function withDoubtful(
  union: Type,
  bindings: readonly Definition[],
  place: Place,
  isSeen: (binding: Definition) => boolean,
): Type {
  const parts = bindings.map((each) => typeOfBindings([each], place));
  const seen = bindings.map(isSeen);
  return traced(union, parts, (part, member) => (seen[part] ? provenanceAt(parts[part], member) : Provenance.Possible));
}

/** The union of every binding that can run; null if there is none. */
export function anyBoundType(place: Place, bindings = reachableDefinitions(place).filter(isBinding)): Type | null {
  const shared = place.flags & PlaceFlags.Shared ? typeAssignedBy(sharersOf(place), place.name) : null;
  if (bindings.length === 0) return shared;
  const own = typeAtAnyTime(bindings, place, shared !== null);
  if (shared === null) return own;
  const { file } = place.scope.unit;
  const all = unionOfSeen([own, shared], file, true);
  // Beside a value that is not known, as of a module that is imported late, `None` is only a placeholder.
  return isLenient(file) && membersOf(all).includes(UNKNOWN) ? asPossible(all) : all;
}

/** The declared types, and the types of those bindings that no declaration governs. */
export function anyTimeLookup(place: Place): Lookup | null {
  const definitions = withoutIgnoredRebindings(reachableDefinitions(place));
  const declarations = definitions.filter(isDeclaration);
  // A function that is replaced before its scope ends is not what later code finds.
  const atEnd = isReboundFunction(declarations, definitions) ? bindingsAtEnd(place).definitions : NO_TYPES;
  if (atEnd.length > 0) return found(anyBoundType(place, atEnd.filter(isBinding)) ?? UNKNOWN);
  const declared = combineDeclarations(declarations, true);
  if (declared === null || !declared.isDeclared) {
    const type = anyBoundType(place, definitions.filter(isBinding));
    return type === null ? declared : found(type, definitions.length > 0);
  }
  const isCertain = declarations.some((each) => (each.placement & Placement.Conditional) === 0);
  const others = definitions.filter((each) => {
    if (each.kind === DefinitionKind.Annotated) return declaredBy(each).type === null && isBinding(each);
    if (isDeclaration(each)) return false;
    if (isImport(each))
      return !declarations.some(
        (other) => other.kind === DefinitionKind.Annotated || (isCertain && other.before.id > each.before.id),
      );
    return !isCertain && valueAt(place, each.before, Track.Declarations).mayBeUnset;
  });
  return found(others.length === 0 ? declared.type : union2(declared.type, typeOfBindings(others, place)));
}

/** A function's variable, for a nested function defined at `entry`: what it is there, and what it may become later. */
export function capturedLookup(place: Place, entry: FlowNode, unset: Type): Lookup | null {
  if (place.flags & PlaceFlags.Shared && sharersOf(place).length > 0) return anyTimeLookup(place);
  const value = valueAt(place, entry);
  const isLater = (each: Definition) => isBinding(each) && each.before.id >= entry.id;
  const later: readonly Definition[] = place.definitions.some(isLater)
    ? reachableDefinitions(place).filter(isLater)
    : NO_TYPES;
  if (later.length === 0 && !isAlwaysUnset(value)) return found(typeOfValue(value, unset));
  // If no assignment can run, it is taken that the nested function cannot either.
  if (later.length === 0) return anyTimeLookup(place) ?? (place.definitions.some(isBinding) ? found(NEVER) : null);
  const earlier = sourcesOf(value).definitions.filter(
    (each) => !later.includes(each) && !isSupersededOverload(each, later),
  );
  const all = withoutIgnoredRebindings([...earlier, ...later]);
  const type = typeOfBindings(all, place);
  if (type.kind !== TypeKind.Union || earlier.length === 0 || place.scope.unit.file.settings().strictInferredTypes)
    return found(type);
  // A later value counts for certain only if the function is still in use by then.
  const isSeen = (each: Definition) => earlier.includes(each) || outlasts(place, entry, each);
  return found(withDoubtful(type, all, place, isSeen));
}

/** What lies beyond a module's own names. */
export function beyondModule(file: SourceFile, name: string): Lookup | null {
  const implicit = implicitGlobalOf(file, name);
  if (implicit !== null) return implicit;
  const provider = builtinProvider(file, name);
  return provider && exportedSymbol(provider, name);
}

const globals = new TableQuery(
  "globalSymbol",
  (file: SourceFile, name: string): Lookup | null => {
    const place = placeOfName(moduleScope(file), name);
    const own = place && anyTimeLookup(place);
    if (own?.isDefinite) return own;
    const all = orElse(own, beyondModule(file, name));
    // What only another platform or version defines is read by functions that run only there.
    if (all === null && !file.isStub && place?.definitions.some(isBinding)) return found(NEVER);
    return own === null || all === null ? all : found(all.type);
  },
  GROWING_LOOKUP,
);

/** A global or a builtin. Function bodies read the module only through this, so they outlive its edits. */
export function globalSymbol(file: SourceFile, name: string): Lookup | null {
  return globals.get(file, name);
}

/** A skimmed file has not shown all of its scopes. */
const typeParameterUse = new Query(
  "usesTypeParameters",
  (file: SourceFile) =>
    isLibrary(file.origin) || moduleScope(file).unit.scopes.some(({ kind }) => kind === ScopeKind.TypeParameters),
);

const enclosingTypeParameters = new Query(
  "enclosingTypeParameters",
  (fn: Identity): readonly Identity[] => {
    const parameters: Identity[] = [];
    const definition = definitionWithIdentity(fn);
    if (definition?.kind !== DefinitionKind.Function) return parameters;
    const { scope: home, node } = definition;
    for (let scope: Scope | null = home.unit.typeParameterScopeOf(node) ?? home; scope !== null; scope = scope.parent)
      for (const each of scope.kind === ScopeKind.TypeParameters ? scope.definitions : [])
        if (each.kind === DefinitionKind.TypeParameter) parameters.push(each.detail);
    return parameters;
  },
  { equals: sameItems },
);

const typeParameterValues = new Query(
  "typeParameterValue",
  (parameter: Identity): Type => {
    const definition = definitionWithIdentity(parameter);
    return definition === null ? UNKNOWN : definitionType(definition);
  },
  GROWING_TYPE,
);

/** The type parameter, of an outermost function or of a class around it, that its body sees under a name. */
export function typeParameterNamed(fn: Identity, name: string): Identity | null {
  if (!typeParameterUse.get(fn.file)) return null;
  const parameters = enclosingTypeParameters.get(fn);
  return parameters.length === 0 ? null : (parameters.find((each) => each.name === name) ?? null);
}

/** A name that the body of an outermost function does not define. */
export function beyondBody(fn: Identity, name: string): Lookup | null {
  const parameter = typeParameterNamed(fn, name);
  return parameter === null ? globalSymbol(fn.file, name) : found(typeParameterValues.get(parameter));
}
