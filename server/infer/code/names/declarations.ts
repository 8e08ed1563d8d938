// How declarations and bindings of one name bear on each other.

import { type Identity, moduleIdentity } from "../../../binder/identity.js";
import {
  type AnnotatedDefinition,
  type Definition,
  DefinitionKind,
  type Place,
  PlaceFlags,
  ScopeKind,
} from "../../../binder/model.js";
import { ownerOfNonlocal } from "../../../binder/owners.js";
import { moduleScope } from "../../../binder/units.js";
import { valueAt } from "../../../binder/values.js";
import { flatMapped } from "../../../db/flat-map.js";
import { TableQuery } from "../../../db/query.js";
import { Origin } from "../../../project/model.js";
import { unionOf } from "../../../types/algebra/union.js";
import { NEVER, NO_TYPES, UNKNOWN } from "../../../types/base.js";
import { quoted } from "../../../types/display/display.js";
import { classWithIdentity } from "../../../types/kinds/classes.js";
import { found, type Lookup, Qualifiers } from "../../../types/lookup.js";
import type { Type } from "../../../types/model.js";
import { isAssignable, isEquivalent } from "../../../types/relations/relate.js";
import { GROWING_LOOKUP } from "../../../types/transform/widen.js";
import { declaredBy } from "../../declared/annotations/declarations.js";
import { specialFormDefinedBy } from "../../declared/annotations/type-values.js";
import { parameterDeclaration } from "../../declared/functions/signature.js";
import type { Inference } from "../../machinery/context.js";
import { inheritedDeclaration } from "../../values/members/own.js";
import { typeOfValue } from "../flow/evaluate.js";
import { declarationsAt, isBinding, sourcesOf } from "../flow/sources.js";
import { definitionType } from "../statements/definitions.js";
import { importedQualifiers } from "./imports.js";
import { reachableDefinitions } from "./lazy.js";
import { moduleTypeAttribute } from "./library.js";
import { withoutFunctions } from "./rebound-functions.js";

/** The type of the bindings that reach a declaration, if they do not fit it. */
function conflictingBinding({ place, before }: Definition, declared: Type): Type | null {
  if (place === null || place.parent !== null || (place.definitions.length === 1 && place.writes.length === 0))
    return null;
  const bound = typeOfValue(valueAt(place, before), NEVER);
  return isAssignable(bound, declared) ? null : bound;
}

/** The type of the module's own attribute of that name, if a declaration does not fit it. */
export function conflictingImplicitGlobal({ scope, place }: Definition, declared: Type): Type | null {
  if (scope.kind !== ScopeKind.Module || place === null) return null;
  const implicit = moduleTypeAttribute(place.name);
  return implicit === null || isAssignable(declared, implicit) ? null : implicit;
}

/** A name whose annotation says less about it than the checker knows. */
function isKnownBetter(definition: AnnotatedDefinition): boolean {
  if (definition.place?.name === "TYPE_CHECKING") return true;
  return definition.scope.unit.file.origin === Origin.StandardLibrary && specialFormDefinedBy(definition) !== null;
}

/** What one declaration says. `isDeclared` is false where it has qualifiers only; the type is then `Unknown`. */
function declarationOf(definition: Definition): Lookup | null {
  if (definition.kind === DefinitionKind.Parameter) {
    const type = parameterDeclaration(definition);
    return type && found(type, true, true);
  }
  if (definition.kind !== DefinitionKind.Annotated || isKnownBetter(definition))
    return found(definitionType(definition), true, true);
  const { type, qualifiers, isTypeAlias } = declaredBy(definition);
  if (isTypeAlias) return found(definitionType(definition), true, true, qualifiers);
  if (type === null) return found(UNKNOWN, true, false, qualifiers);
  const isInvalid =
    !isBinding(definition) && (conflictingBinding(definition, type) ?? conflictingImplicitGlobal(definition, type));
  return found(isInvalid ? UNKNOWN : type, true, true, qualifiers);
}

/** What several declarations say together; see `declarationOf`. */
export function combineDeclarations(declarations: readonly Definition[], isDefinite: boolean): Lookup | null {
  if (declarations.length === 1 && isDefinite) return declarationOf(declarations[0]);
  const all = flatMapped(declarations, (each) => declarationOf(each) ?? []);
  if (all.length === 0) return null;
  const types = flatMapped(all, (each) => (each.isDeclared ? [each.type] : []));
  return found(
    types.length === 0 ? UNKNOWN : unionOf(types),
    isDefinite && all.length === declarations.length && (types.length === 0 || types.length === all.length),
    types.length > 0,
    all.reduce((qualifiers, each) => qualifiers | each.qualifiers, Qualifiers.None),
  );
}

export function isDeclaration({ kind }: Definition): boolean {
  return (
    kind === DefinitionKind.Annotated ||
    kind === DefinitionKind.Function ||
    kind === DefinitionKind.Class ||
    kind === DefinitionKind.TypeAlias ||
    kind === DefinitionKind.TypeParameter ||
    kind === DefinitionKind.Parameter
  );
}

/** What a nested scope's assignments to the name have to fit. */
function declaredAtEnd(place: Place | undefined): Lookup | null {
  if (!place?.scope.end) return null;
  const { definitions } = declarationsAt(place, place.scope.end);
  const declarations = definitions.length > 0 ? definitions : reachableDefinitions(place).filter(isDeclaration);
  return combineDeclarations(withoutFunctions(declarations), true);
}

const globalDeclarations = new TableQuery(
  "globalDeclaration",
  (module: Identity, name: string) => declaredAtEnd(moduleScope(module.file).symbols.get(name)),
  GROWING_LOOKUP,
);

function reportConflict(cx: Inference, binding: Definition, name: string, declarations: readonly Definition[]): void {
  const types = declarations.flatMap((each) => {
    const declared = declarationOf(each);
    return declared?.isDeclared ? [declared.type] : [];
  });
  if (types.every((type) => isEquivalent(type, types[0]))) return;
  const finding = cx.report(
    "conflicting-declarations",
    binding.target,
    () => `\`${name}\` is declared with different types: ${[...new Set(types)].map((type) => quoted(type)).join(", ")}`,
  );
  for (const each of declarations) finding.related(() => ({ file: cx.file, span: each.target }), "Declared here");
}

function localDeclaration(cx: Inference, binding: Definition, place: Place): Lookup | null {
  if ((place.flags & PlaceFlags.Declared) === 0) return null;
  // A declaration further down a loop does not hold for the next round.
  const declarations = withoutFunctions(declarationsAt(place, binding.before).definitions).filter(
    (each) => each.before.id < binding.before.id,
  );
  if (declarations.length > 1) reportConflict(cx, binding, place.name, declarations);
  return combineDeclarations(declarations, true);
}

function replacesImportedFinal(binding: Definition, place: Place): boolean {
  const hasImport =
    place.scope.stars.length > 0 || place.definitions.some((each) => each.kind === DefinitionKind.ImportFrom);
  return hasImport && bindingsBefore(binding).some((each) => importedQualifiers(each, place.name) & Qualifiers.Final);
}

function reportFinal(cx: Inference, binding: Definition, place: Place): void {
  const finding = cx.report(
    "invalid-assignment",
    binding.target,
    `\`${place.name}\` is \`Final\`, so it cannot be assigned again`,
  );
  const declaration = place.definitions.find((each) => each.kind === DefinitionKind.Annotated);
  if (declaration !== undefined)
    finding.related(() => ({ file: cx.file, span: declaration.node.annotation }), "Declared `Final` here");
}

/** What the declarations that reach a binding of a name allow, `global` and `nonlocal` followed. Reports conflicts. */
export function declarationFor(cx: Inference, binding: Definition): Lookup | null {
  const { place, scope } = binding;
  if (place === null) return null;
  const isGlobal = (place.flags & PlaceFlags.Global) !== 0;
  const isLocal = (place.flags & (PlaceFlags.Global | PlaceFlags.Nonlocal)) === 0;
  let declared: Lookup | null;
  if (isLocal) declared = localDeclaration(cx, binding, place);
  else if (isGlobal) declared = globalDeclarations.get(moduleIdentity(cx.file), place.name);
  else declared = declaredAtEnd(ownerOfNonlocal(place));
  if (declared === null) {
    if (isLocal && replacesImportedFinal(binding, place)) reportFinal(cx, binding, place);
    if (isLocal && scope.kind === ScopeKind.Class && binding.kind === DefinitionKind.Assignment)
      return inheritedDeclaration(classWithIdentity(scope.identity), place.name);
    const implicit = isGlobal || scope.kind === ScopeKind.Module ? moduleTypeAttribute(place.name) : null;
    return implicit && found(implicit, true, true);
  }
  if (declared.qualifiers & Qualifiers.Final && (!isLocal || bindingsBefore(binding).length > 0)) {
    reportFinal(cx, binding, place);
    return null;
  }
  return declared.isDeclared ? declared : null;
}

/** Reports a declaration that the bindings before it do not fit. */
export function checkDeclaration(cx: Inference, declaration: Definition, declared: Type): void {
  const bound = isBinding(declaration) ? null : conflictingBinding(declaration, declared);
  if (bound === null) return;
  cx.report(
    "invalid-declaration",
    declaration.target,
    () =>
      `\`${declaration.place?.name}\` cannot be declared as ${quoted(declared, bound)}: it already holds ${quoted(bound, declared)}`,
  );
}

/** The reachable definitions of the same place whose values may still be there when this one runs. */
function bindingsBefore({ place, before }: Definition): readonly Definition[] {
  return place === null ? NO_TYPES : sourcesOf(valueAt(place, before)).definitions;
}
