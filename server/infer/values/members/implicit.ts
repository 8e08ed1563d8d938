// Attributes that are known from assignments to `self` or `cls` in methods.

import { type Identity, IdentityKind } from "../../../binder/identity.js";
import { type Definition, DefinitionKind, type Scope } from "../../../binder/model.js";
import { attributesAssignedIn, definitionWithIdentity, scopeWithIdentity } from "../../../binder/units.js";
import { sameEntries, sameItems } from "../../../db/equality.js";
import { flatMapped } from "../../../db/flat-map.js";
import { Attachment, Query, TableQuery } from "../../../db/query.js";
import { MAX_FUNCTIONS_IN_ATTRIBUTE } from "../../../limits.js";
import { type BinaryOperator, NodeKind } from "../../../syntax/ast.js";
import { filledName } from "../../../syntax/filling.js";
import { union2, unionOf } from "../../../types/algebra/union.js";
import { DIVERGENT, NEVER, NO_TYPES, TypeKind, UNKNOWN } from "../../../types/base.js";
import { ownInstance, typeArguments } from "../../../types/hierarchy.js";
import { callableOf, FunctionFlags, gradualSignature } from "../../../types/kinds/callables.js";
import { homogeneousTuple, type PyClass } from "../../../types/kinds/classes.js";
import { membersOf } from "../../../types/kinds/sets.js";
import { found, isSameLookup, type Lookup, Qualifiers } from "../../../types/lookup.js";
import type { Type } from "../../../types/model.js";
import { promote } from "../../../types/transform/promote.js";
import { GROWING_TYPE, widenLookup } from "../../../types/transform/widen.js";
import { declaredBy } from "../../declared/annotations/declarations.js";
import { methodReceiving } from "../../declared/classes/body.js";
import { mroClasses } from "../../declared/classes/mro.js";
import { functionFlags } from "../../declared/functions/definition.js";
import { unionOfSeen } from "../../machinery/evidence.js";
import { LookupPolicy } from "../../machinery/lookup-policy.js";
import { ask } from "../../machinery/questions.js";
import { standaloneType } from "../../machinery/standalone.js";
import { inPlaceResult } from "../operators/binary.js";
import { ancestorsWith } from "./ancestors.js";
import { readThrough } from "./descriptors.js";
import { classHit, searchMro, storedAttribute } from "./inherited.js";
import { widenAttribute } from "./own.js";
import { withClassSelf } from "./self.js";

export enum AssignedOn {
  Instance,
  Class,
}

type Assigners = ReadonlyMap<string, readonly Identity[]>;

const NO_ASSIGNERS: Assigners = new Map();

const assigners = new Query(
  "assigningMethods",
  (cls: PyClass): Assigners => {
    const { identity } = cls;
    const scope = identity.kind === IdentityKind.Class && !identity.file.isStub ? scopeWithIdentity(identity) : null;
    if (scope === null) return NO_ASSIGNERS;
    const methods = new Map<string, Identity[]>();
    for (const definition of scope.definitions) {
      if (definition.kind !== DefinitionKind.Function) continue;
      for (const name of attributesAssignedIn(definition.detail)) {
        const known = methods.get(name);
        if (known === undefined) methods.set(name, [definition.detail]);
        else known.push(definition.detail);
      }
    }
    return methods;
  },
  { equals: (before, after) => sameEntries(before, after, sameItems) },
);

/** For each attribute name, the methods that assign to it on their first parameter. */
export function assigningMethods(cls: PyClass): Assigners {
  return assigners.get(cls);
}

const storesByName = new Attachment((method: Scope) => {
  const stores = new Map<string, Definition[]>();
  for (const scope of method.unit.scopes) {
    if (scope.node.start < method.node.start || scope.node.end > method.node.end) continue;
    for (const definition of scope.definitions) {
      const { target } = definition;
      if (target.kind !== NodeKind.Attribute || target.value.kind !== NodeKind.Name) continue;
      if (methodReceiving(scope, target.value.name) !== method.identity) continue;
      stores.set(target.attribute.name, [...(stores.get(target.attribute.name) ?? NO_TYPES), definition]);
    }
  }
  return stores;
});

/** What a method's first parameter is; null if it is just an argument. */
export function receiverOfMethod(method: Identity): AssignedOn | null {
  const flags = functionFlags(method);
  if ((flags & FunctionFlags.ClassMethod) !== 0 || method.name === "__new__") return AssignedOn.Class;
  return (flags & FunctionFlags.StaticMethod) === 0 ? AssignedOn.Instance : null;
}

/** The definitions in methods, in source order. They belong to other units: keep none of them in a query's result. */
export function implicitDefinitions(cls: PyClass, name: string, on: AssignedOn): readonly Definition[] {
  return flatMapped(assigners.get(cls).get(name) ?? NO_TYPES, (method): readonly Definition[] => {
    const definition = receiverOfMethod(method) === on ? definitionWithIdentity(method) : null;
    const scope = definition !== null && ask.isDefinitionReachable(definition) ? scopeWithIdentity(method) : null;
    return (scope && storesByName.get(scope).get(name)) ?? NO_TYPES;
  });
}

/** What can be told about an attribute without inferring any value. */
export interface ImplicitAttribute {
  /** From the first annotation, if there is one. */
  readonly declared: Lookup | null;
  /** It is only ever updated, so its first value has to come from elsewhere. */
  readonly isOnlyAugmented: boolean;
}

function declarationAmong(cls: PyClass, definitions: readonly Definition[]): Lookup | null {
  const declaration = definitions.find((each) => each.kind === DefinitionKind.Annotated);
  if (declaration === undefined) return null;
  const { type, qualifiers } = declaredBy(declaration);
  const valued = declaration.node.value === null ? null : declaration;
  const declared =
    type ??
    (valued === null
      ? widenAttribute(assignedTypes(definitions.filter(hasValue)), cls.identity.file)
      : ask.assignedValueType(valued));
  return found(withClassSelf(declared, cls), true, true, (qualifiers & Qualifiers.Final) | Qualifiers.Implicit);
}

function hasValue(definition: Definition): boolean {
  return definition.kind !== DefinitionKind.Annotated || definition.node.value !== null;
}

function assignedTypes(definitions: readonly Definition[]): Type {
  return definitions.length === 0 ? UNKNOWN : unionOf(definitions.map(ask.assignedValueType));
}

function attributeQuery(on: AssignedOn): TableQuery<PyClass, string, ImplicitAttribute | null> {
  return new TableQuery(
    "implicitAttribute",
    (cls: PyClass, name: string): ImplicitAttribute | null => {
      const definitions = implicitDefinitions(cls, name, on);
      if (definitions.length === 0) return null;
      const isOnlyAugmented = definitions.every((each) => each.kind === DefinitionKind.Augmented);
      return { declared: declarationAmong(cls, definitions), isOnlyAugmented };
    },
    {
      initial: () => (on === AssignedOn.Instance ? { declared: found(DIVERGENT), isOnlyAugmented: false } : null),
      equals: (a, b) =>
        a === null || b === null
          ? a === b
          : a.isOnlyAugmented === b.isOnlyAugmented && isSameLookup(a.declared, b.declared),
      widen: (before, after, round) =>
        after && { ...after, declared: widenLookup(before?.declared ?? null, after.declared, round) },
    },
  );
}

/** What the attribute holds before the class's methods update it, apart from what they assign. */
function startingValue(cls: PyClass, name: string, on: AssignedOn): Type {
  if (on === AssignedOn.Class) return searchMro(ownInstance(cls), 1, name, LookupPolicy.Default)?.lookup.type ?? NEVER;
  const inherited = ancestorsWith(ownInstance(cls), name, 1).map((entry) =>
    entry.kind === TypeKind.Instance ? storedAttribute(entry, name) : null,
  );
  const held = classHit(ownInstance(cls), name)?.lookup;
  const read = held && readThrough(held, ownInstance(cls), null, ownInstance(cls)).lookup;
  return unionOf([read, ...inherited].map((lookup) => lookup?.type ?? NEVER));
}

function updatedValue(value: Type, operator: BinaryOperator, operand: Type): Type {
  const result = (value === NEVER ? null : inPlaceResult(value, operator, operand, null)) ?? NEVER;
  // A tuple that grows once may grow any number of times.
  return result.kind === TypeKind.Instance && result.tuple !== null
    ? homogeneousTuple(typeArguments(result)[0])
    : result;
}

/** Every reader would bind each method of a state machine anew. */
function withFewFunctions(types: readonly Type[]): readonly Type[] {
  const isFunction = ({ kind }: Type) => kind === TypeKind.Function || kind === TypeKind.BoundMethod;
  if (
    types.length <= MAX_FUNCTIONS_IN_ATTRIBUTE ||
    new Set(types.filter(isFunction)).size <= MAX_FUNCTIONS_IN_ATTRIBUTE
  )
    return types;
  const anyFunction = callableOf([gradualSignature(UNKNOWN)]);
  return [...new Set(types.map((each) => (isFunction(each) ? anyFunction : each)))];
}

/** An update such as `+=` is applied once, to the other values. Applying it to its own result need never end. */
function valuesOf(cls: PyClass, name: string, on: AssignedOn): Type {
  const definitions = implicitDefinitions(cls, name, on);
  const updates = definitions.filter((each) => each.kind === DefinitionKind.Augmented);
  const { file } = cls.identity;
  const fillers = [...new Set([name, filledName(name)].flatMap((each) => assigners.get(cls).get(each) ?? NO_TYPES))];
  const assigned = unionOfSeen(
    withFewFunctions(
      definitions
        .filter((each) => each.kind !== DefinitionKind.Augmented)
        .map((each) => ask.filledAttribute(each, ask.assignedValueType(each), fillers)),
    ),
    file,
  );
  if (updates.length === 0) return assigned;
  const before = membersOf(promote(union2(assigned, startingValue(cls, name, on))));
  const updated = updates.flatMap(({ scope, node }) => {
    const operand = standaloneType(scope, node.value);
    return before.map((value) => updatedValue(value, node.operator, operand));
  });
  return unionOfSeen([assigned, ...updated], file);
}

function valueQuery(on: AssignedOn): TableQuery<PyClass, string, Type> {
  return new TableQuery(
    "implicitAttributeValue",
    (cls: PyClass, name: string) => withClassSelf(widenAttribute(valuesOf(cls, name, on), cls.identity.file), cls),
    GROWING_TYPE,
  );
}

const attributes = [attributeQuery(AssignedOn.Instance), attributeQuery(AssignedOn.Class)];
const values = [valueQuery(AssignedOn.Instance), valueQuery(AssignedOn.Class)];

export function implicitAttribute(cls: PyClass, name: string, on: AssignedOn): ImplicitAttribute | null {
  return assigners.get(cls).has(name) ? attributes[on].get(cls, name) : null;
}

/** The declared type, or else the widened union of all the values assigned. */
export function implicitLookup(cls: PyClass, name: string, on: AssignedOn): Lookup | null {
  const attribute = implicitAttribute(cls, name, on);
  if (attribute === null) return null;
  return attribute.declared ?? found(values[on].get(cls, name), !attribute.isOnlyAugmented, false, Qualifiers.Implicit);
}

/** Whether a method of the class or of a base gives the attribute a value, and does not merely annotate it. */
export function isAssignedInMethods(cls: PyClass, name: string): boolean {
  return mroClasses(cls).some((each) => implicitDefinitions(each, name, AssignedOn.Instance).some(hasValue));
}
