// The type of a name where it is read, and the definitions behind it.
//
// This folder gives names their types, across scopes and modules. Another unit is read only through a query keyed by
// identity.

import { IdentityKind } from "../../../binder/identity.js";
import { type Definition, PlaceFlags, type Scope, ScopeKind } from "../../../binder/model.js";
import { definitionWithIdentity, moduleScope } from "../../../binder/units.js";
import { placeOfName, valueAt } from "../../../binder/values.js";
import type { SourceFile } from "../../../project/model.js";
import { type Name, NodeKind } from "../../../syntax/ast.js";
import { NEVER, NO_TYPES, UNKNOWN } from "../../../types/base.js";
import { ownInstance } from "../../../types/hierarchy.js";
import { classWithIdentity } from "../../../types/kinds/classes.js";
import type { Lookup } from "../../../types/lookup.js";
import type { Type } from "../../../types/model.js";
import { librarySymbol } from "../../declared/standard-library.js";
import { isUnderTypeChecking } from "../../declared/type-checking-blocks.js";
import type { Inference } from "../../machinery/context.js";
import { LookupPolicy } from "../../machinery/lookup-policy.js";
import { lookupMember } from "../../values/members/lookup.js";
import { typeOfValue } from "../flow/evaluate.js";
import { isOpenSince } from "../flow/gates.js";
import { isBinding, sourcesOf } from "../flow/sources.js";
import { freshType, isVolatile } from "../flow/stale.js";
import { reachableDefinitions, typeParameterNamed } from "./lazy.js";
import { builtinProvider, isBoundByIPython } from "./library.js";
import { argumentOf, isLazy, Resolution, seesClass } from "./resolve.js";
import { definitionsAtEnd } from "./symbols.js";

function reportUnresolved(cx: Inference, node: Name): Type {
  const { name } = node;
  const { scope, file } = cx;
  if (name === "" || isBoundByIPython(file, name)) return UNKNOWN;
  const reveal =
    name === "reveal_type" &&
    !(scope.kind === ScopeKind.Function && scope.symbols.get(name)?.definitions.length) &&
    librarySymbol("typing_extensions", name);
  if (reveal) {
    if (!file.isStub && !isUnderTypeChecking(scope.unit, node))
      cx.report("undefined-reveal", node, "`reveal_type` is not imported, so this fails when the program runs").help(
        `Import it from \`${file.program.pythonVersion >= 11 ? "typing" : "typing_extensions"}\``,
      );
    return reveal;
  }
  const finding = cx.report("unresolved-reference", node, `The name \`${name}\` is not defined`);
  finding.info(() => explainUnresolvedName(scope, name));
  return UNKNOWN;
}

function explainUnresolvedName(scope: Scope, name: string): readonly string[] {
  if (scope.symbols.get(name)?.definitions.some(isBinding))
    return ["This scope assigns it, but not on any path to here"];
  const { node, identity } = scope;
  if (node.kind !== NodeKind.FunctionBody || identity.parent?.kind !== IdentityKind.Class) return [];
  const receiver = node.parameterNames[0]?.name;
  const member = lookupMember(ownInstance(classWithIdentity(identity.parent)), name, LookupPolicy.NoGetattr);
  return receiver === undefined || member === null ? [] : [`The class has such an attribute: \`${receiver}.${name}\``];
}

/** Honours `isDeferred`, `quotedIn` and `lambdaArguments`, and reports unresolved names. */
export function loadName(cx: Inference, node: Name): Type {
  const { unit } = cx.scope;
  const flow = cx.isDeferred ? null : unit.flowAt(node);
  let lookup: Lookup | null = null;
  if (flow !== null) {
    // Nothing else shows the types in unreachable code, so no other read pays for finding out.
    if (unit.isInspected(node) && (flow.isDead || !isOpenSince(flow, null))) return NEVER;
    const place = flow.scope.symbols.get(node.name);
    const value = place === undefined ? null : valueAt(place, flow);
    if (cx.ignoresStaleFacts && value !== null && isVolatile(value.place)) {
      const outer = new Resolution(cx, node, false).outside(flow.scope, value.place);
      return freshType(value, value.place.flags & PlaceFlags.Local ? NEVER : (outer?.type ?? NEVER), flow, node.start);
    }
    if (value !== null && !value.mayBeUnset) return typeOfValue(value, argumentOf(cx, value.place));
    lookup = new Resolution(cx, node, false).at(flow.scope, flow);
  }
  if (flow === null || (lookup === null && unit.file.isStub))
    lookup = new Resolution(cx, node, true).deferred(cx.scope);
  if (lookup === null) return reportUnresolved(cx, node);
  if (!lookup.isDefinite)
    cx.report("possibly-unresolved-reference", node, `The name \`${node.name}\` may not be defined here`);
  return lookup.type;
}

export function globalDefinitions(file: SourceFile, name: string): readonly Definition[] {
  const place = placeOfName(moduleScope(file), name);
  const own = place === null ? NO_TYPES : reachableDefinitions(place);
  const provider = own.length > 0 ? null : builtinProvider(file, name);
  return provider === null ? own : definitionsAtEnd(moduleScope(provider), name).bindings;
}

/** The definitions that the scope of the read itself may have made. They never lie in another unit. */
export function localDefinitionsReaching(cx: Inference, node: Name): readonly Definition[] {
  const flow = cx.scope.unit.flowAt(node);
  const place = flow?.scope.symbols.get(node.name);
  return flow && place ? sourcesOf(valueAt(place, flow)).definitions : NO_TYPES;
}

/** The definitions that may have given a name its value, through enclosing scopes and builtins but not imports. */
export function definitionsReaching(cx: Inference, node: Name): readonly Definition[] {
  const { name } = node;
  const definitions: Definition[] = [];
  let flow = cx.isDeferred ? null : cx.scope.unit.flowAt(node);
  let isClassVisible = true;
  for (let scope: Scope | null = flow?.scope ?? cx.scope; scope !== null; scope = scope.parent) {
    const place = scope.kind === ScopeKind.Class && !isClassVisible ? null : placeOfName(scope, name);
    if (place !== null) {
      const sources = flow && sourcesOf(valueAt(place, flow));
      const own = sources?.definitions ?? reachableDefinitions(place);
      definitions.push(...own);
      if (sources === null ? own.length > 0 && place.flags & PlaceFlags.Local : !sources.mayBeUnset) return definitions;
      if (place.flags & PlaceFlags.Global) break;
      if (place.flags & PlaceFlags.Local && scope.kind !== ScopeKind.Class) {
        if (definitions.length > 0 || scope.kind !== ScopeKind.Module) return definitions;
      }
    }
    flow = flow === null || isLazy(scope) ? null : scope.entry;
    isClassVisible &&= seesClass(scope);
  }
  const { root, file } = cx.scope.unit;
  const parameter = root.kind === ScopeKind.Function ? typeParameterNamed(root.identity, name) : null;
  const definition = parameter && definitionWithIdentity(parameter);
  return [...new Set([...definitions, ...(definition ? [definition] : globalDefinitions(file, name))])];
}
