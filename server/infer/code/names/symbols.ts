// What a scope's names are to the code outside it.

import type { Identity } from "../../../binder/identity.js";
import { type Definition, DefinitionKind, type Place, PlaceFlags, type Scope } from "../../../binder/model.js";
import { scopeWithIdentity } from "../../../binder/units.js";
import { placeOfName, valueAt } from "../../../binder/values.js";
import { TableQuery } from "../../../db/query.js";
import { asPossible } from "../../../types/algebra/provenance.js";
import { union2 } from "../../../types/algebra/union.js";
import { NEVER, TypeKind } from "../../../types/base.js";
import { found, type Lookup, Qualifiers } from "../../../types/lookup.js";
import type { Type } from "../../../types/model.js";
import { isAssignable } from "../../../types/relations/relate.js";
import { GROWING_LOOKUP } from "../../../types/transform/widen.js";
import { isLenient } from "../../machinery/evidence.js";
import type { DefinitionsAtEnd, Sources } from "../../machinery/questions.js";
import { typeOfValue } from "../flow/evaluate.js";
import { declarationsAt, NO_SOURCES, sourcesOf } from "../flow/sources.js";
import { combineDeclarations } from "./declarations.js";
import { importedQualifiers } from "./imports.js";
import { configuredConstant } from "./library.js";
import { isReboundFunction } from "./rebound-functions.js";

export function isImport({ kind }: Definition): boolean {
  return kind === DefinitionKind.Import || kind === DefinitionKind.ImportFrom || kind === DefinitionKind.StarImport;
}

export function bindingsAtEnd(place: Place | null): Sources {
  return place?.scope.end ? sourcesOf(valueAt(place, place.scope.end)) : NO_SOURCES;
}

function declarationsAtEnd(place: Place | null): Sources {
  if (!place?.scope.end) return NO_SOURCES;
  const declarations = declarationsAt(place, place.scope.end);
  const { definitions } = declarations;
  if (place.definitions.length > 1 && isReboundFunction(definitions, place.definitions)) return NO_SOURCES;
  if (definitions.length === 0 || (place.scope.stars.length === 0 && !place.definitions.some(isImport)))
    return declarations;
  // An import may replace a function or a class, as when a faster version is at hand.
  const bindings = bindingsAtEnd(place).definitions;
  if (!bindings.some(isImport) || definitions.some((each) => each.kind === DefinitionKind.Annotated))
    return declarations;
  return { definitions: definitions.filter((each) => bindings.includes(each)), mayBeUnset: true, isShared: false };
}

function boundAtEnd(place: Place | null): Lookup | null {
  if (!place?.scope.end) return null;
  const value = valueAt(place, place.scope.end);
  const { definitions, mayBeUnset, isShared } = sourcesOf(value);
  if (definitions.length === 0 && !isShared) return null;
  const qualifiers = definitions.length === 1 ? importedQualifiers(definitions[0], place.name) : Qualifiers.None;
  const type = typeOfValue(value, NEVER);
  // By the time another module reads it, any function that assigns it may have run.
  return found(isShared && isLenient(place.scope.unit.file) ? asPossible(type) : type, !mayBeUnset, false, qualifiers);
}

/** The definitions that reach the end of a scope. Their types are not inferred. */
export function definitionsAtEnd(scope: Scope, name: string): DefinitionsAtEnd {
  const place = placeOfName(scope, name);
  const { definitions: bindings, mayBeUnset } = bindingsAtEnd(place);
  return {
    declarations: declarationsAtEnd(place).definitions,
    bindings,
    isDefinitelyBound: bindings.length > 0 && !mayBeUnset,
  };
}

function unionWithDeclared(bound: Type, declared: Type): Type {
  return isAssignable(bound, declared) &&
    isAssignable(declared, bound) &&
    declared.kind !== TypeKind.Dynamic &&
    bound.kind !== TypeKind.Dynamic
    ? declared
    : union2(bound, declared);
}

/** The declared type if there is one, else the bound one. */
export function publicLookup(place: Place | null): Lookup | null {
  if (place === null || place.flags & (PlaceFlags.Global | PlaceFlags.Nonlocal)) return null;
  const { definitions, mayBeUnset } = declarationsAtEnd(place);
  const declared = combineDeclarations(definitions, !mayBeUnset);
  if (declared?.isDefinite && declared.isDeclared) return declared;
  const bound = boundAtEnd(place);
  if (declared === null) return bound;
  if (bound === null) return found(declared.type, true, declared.isDeclared, declared.qualifiers);
  const type = declared.isDeclared ? unionWithDeclared(bound.type, declared.type) : bound.type;
  return found(type, bound.isDefinite, declared.isDeclared, declared.qualifiers);
}

const publicSymbols = new TableQuery(
  "publicSymbol",
  (identity: Identity, name: string) => {
    const scope = scopeWithIdentity(identity);
    return scope && (configuredConstant(identity, name) ?? publicLookup(placeOfName(scope, name)));
  },
  GROWING_LOOKUP,
);

/** The declared type if there is one, else the bound one; not promoted. `scope` is a module's or a class's identity. */
export function publicSymbol(scope: Identity, name: string): Lookup | null {
  return publicSymbols.get(scope, name);
}
