// The types of the values that flow through a scope.
//
// This folder follows the binder's flow graph from a use back to its bindings, leaving out the paths that types rule
// out.

import { FlowKind, type FlowNode } from "../../../binder/flow.js";
import type { Identity } from "../../../binder/identity.js";
import { type Definition, DefinitionKind, type Place, PlaceFlags, type Scope } from "../../../binder/model.js";
import { rootOf } from "../../../binder/place-of.js";
import { scopeWithIdentity } from "../../../binder/units.js";
import { type Value, ValueKind, withoutNarrowing } from "../../../binder/values.js";
import { Query, TableQuery } from "../../../db/query.js";
import { provenanceAt, traced } from "../../../types/algebra/provenance.js";
import { mapUnion, union2, unionOf } from "../../../types/algebra/union.js";
import { withoutCombinations } from "../../../types/algebra/widening.js";
import { Contains, DIVERGENT, NEVER, TypeKind, UNKNOWN } from "../../../types/base.js";
import { LiteralKind, literalFallback } from "../../../types/kinds/literals.js";
import { Provenance } from "../../../types/kinds/sets.js";
import type { Type } from "../../../types/model.js";
import { promote } from "../../../types/transform/promote.js";
import { GROWING_TYPE, widenInCycle } from "../../../types/transform/widen.js";
import { isLenient } from "../../machinery/evidence.js";
import { Presence, starPresence, starredSymbol } from "../names/exports.js";
import { narrowByPredicate } from "../narrowing/narrow.js";
import { definitionType, narrowedByStore } from "../statements/definitions.js";
import { operandsOf } from "./operands.js";
import { isDefinitionReachable } from "./reachability.js";
import { isBinding } from "./sources.js";
import { freshType, isVolatile } from "./stale.js";

/** What a comprehension leaves behind stands for any number of rounds, so it is no literal. */
function bindingType(definition: Definition, readIn: Scope): Type {
  const type = definitionType(definition);
  return definition.kind === DefinitionKind.Named && definition.detail !== readIn ? promote(type) : type;
}

function definedType({ node, place }: Value, unset: Type): Type {
  const definition = node?.definition;
  if (!definition) return unset;
  if (place.parent !== null) return narrowedByStore(definition) ?? unset;
  if (definition.kind === DefinitionKind.LambdaParameter && unset !== NEVER) return unset;
  return bindingType(definition, place.scope);
}

function starredType(value: Value, parent: Value, unset: Type): Type {
  const star = value.node?.definition;
  const { name } = rootOf(value.place);
  const presence = star ? starPresence(star, name) : Presence.Never;
  if (!star || presence === Presence.Never) return typeOfValue(parent, unset);
  const imported = value.place.parent === null ? (starredSymbol(star, name)?.type ?? UNKNOWN) : unset;
  return presence === Presence.Always ? imported : union2(typeOfValue(parent, unset), imported);
}

function isAccumulated(value: Value): boolean {
  return withoutNarrowing(value).node?.definition?.kind === DefinitionKind.Augmented;
}

function withoutLiterals(type: Type): Type {
  return mapUnion(type, (member) =>
    member.kind === TypeKind.Literal && member.literalKind !== LiteralKind.Enum ? literalFallback(member) : member,
  );
}

/** `count += 1` in a loop makes new literals for ever, and saying so at once saves the cycle several rounds. */
function carriedType(operand: Value, unset: Type): Type {
  const type = typeOfValue(operand, unset);
  return type.contains & Contains.Promotable && isAccumulated(operand) ? withoutLiterals(type) : type;
}

function compute(value: Value, unset: Type): Type {
  const { kind, parent, predicate, node } = value;
  if (kind === ValueKind.Loop) return unionOf(operandsOf(value).map((each) => carriedType(each, unset)));
  if (parent === null) return withoutCombinations(unionOf(operandsOf(value).map((each) => typeOfValue(each, unset))));
  if (predicate === null || node === null) return starredType(value, parent, unset);
  const before = typeOfValue(parent, unset);
  const narrowed = narrowByPredicate(predicate, node.flag, value.place, before);
  if (narrowed !== NEVER || before === NEVER || !isVolatile(value.place)) return narrowed;
  // A test that contradicts a stale fact wins.
  return freshType(value, unset, node, 0);
}

const localTypes = new Query("valueType", (value: Value) => compute(value, NEVER), GROWING_TYPE);
const dependentTypes = new TableQuery<Value, Type, Type>("dependentValueType", compute, GROWING_TYPE);

function remembered(value: Value, unset: Type): Type {
  return unset === NEVER ? localTypes.get(value) : dependentTypes.get(value, unset);
}

/**
 * `unset` is the type on the paths where the scope has not set the place: what an outer scope gives to a name, or an
 * object's class to a member. For a lambda's parameter it is the type of the argument, if that is known.
 */
export function typeOfValue(value: Value, unset: Type): Type {
  const { kind, parent } = value;
  if (kind === ValueKind.Defined) return definedType(value, unset);
  if (kind === ValueKind.Unset) return unset;
  if (parent === null || (kind !== ValueKind.Loop && kind !== ValueKind.Shared)) return remembered(value, unset);
  const before = typeOfValue(parent, unset);
  const added = kind === ValueKind.Loop ? remembered(value, unset) : sharedType(value);
  if (added === null) return before;
  const union = union2(before, added);
  if (kind === ValueKind.Loop || union.kind !== TypeKind.Union || !isLenient(value.place.scope.unit.file)) return union;
  // A nested function may not have run since the assignment.
  const parts = [before, added];
  return traced(union, parts, (part, member) => (part === 0 ? provenanceAt(before, member) : Provenance.Possible));
}

function assignedUnder(writer: Identity, name: string, isGlobal: boolean): Type | null {
  const place = scopeWithIdentity(writer)?.symbols.get(name);
  if (place === undefined) return null;
  const types: Type[] = [];
  if (place.flags & (isGlobal ? PlaceFlags.Global : PlaceFlags.Nonlocal)) {
    for (const definition of place.definitions) {
      if (!isBinding(definition) || !isDefinitionReachable(definition)) continue;
      const type = bindingType(definition, place.scope);
      types.push(definition.kind === DefinitionKind.Augmented ? withoutLiterals(type) : type);
    }
  }
  const deeper = typeAssignedBy(
    place.writes.filter((each) => each.kind === FlowKind.Share && each.flag === isGlobal),
    name,
  );
  if (deeper !== null) types.push(deeper);
  return types.length === 0 ? null : unionOf(types);
}

const ASSIGNED_TYPE = {
  initial: (): Type | null => DIVERGENT,
  widen: (before: Type | null, after: Type | null, round: number) =>
    before === null || after === null ? (after ?? before) : widenInCycle(before, after, round),
};

const globalWrites = new TableQuery(
  "globalWrites",
  (writer: Identity, name: string) => assignedUnder(writer, name, true),
  ASSIGNED_TYPE,
);
const nonlocalWrites = new TableQuery(
  "nonlocalWrites",
  (writer: Identity, name: string) => assignedUnder(writer, name, false),
  ASSIGNED_TYPE,
);

/** What the nested scopes of some `Share` nodes assign to a name; null if they never do. */
export function typeAssignedBy(sharers: readonly FlowNode[], name: string): Type | null {
  const types = sharers.flatMap(
    ({ writer, flag }) => (writer && (flag ? globalWrites : nonlocalWrites).get(writer, name)) ?? [],
  );
  return types.length === 0 ? null : unionOf(types);
}

export function sharedType(value: Value): Type | null {
  return typeAssignedBy(value.sharers, value.place.name);
}

/** The union of what some bindings give, without any narrowing. */
export function typeOfBindings(bindings: readonly Definition[], place: Place): Type {
  const typeOf = (each: Definition) =>
    each.kind === DefinitionKind.StarImport
      ? (starredSymbol(each, place.name)?.type ?? UNKNOWN)
      : bindingType(each, place.scope);
  return bindings.length === 1 ? typeOf(bindings[0]) : unionOf(bindings.map(typeOf));
}
