// What an assignment to an attribute demands of its value, worked out before the value is inferred.

import type { Identity } from "../../../../binder/identity.js";
import { DefinitionKind } from "../../../../binder/model.js";
import { scopeWithIdentity } from "../../../../binder/units.js";
import { sameItems } from "../../../../db/equality.js";
import type { SourceFile } from "../../../../project/model.js";
import { mapUnion, union2, unionOf } from "../../../../types/algebra/union.js";
import { NEVER, NO_TYPES, TypeKind, UNKNOWN } from "../../../../types/base.js";
import { instancesOf, metaType, nominalFallback, resolveAlias } from "../../../../types/hierarchy.js";
import { CallableKind, callableOf, FunctionFlags } from "../../../../types/kinds/callables.js";
import type { Instance, PyClass } from "../../../../types/kinds/classes.js";
import { strLiteral } from "../../../../types/kinds/literals.js";
import { membersOf } from "../../../../types/kinds/sets.js";
import type { ModuleType } from "../../../../types/kinds/values.js";
import { KnownClass, knownInstance, objectType } from "../../../../types/known-classes.js";
import { found, type Lookup, Qualifiers } from "../../../../types/lookup.js";
import type { Type } from "../../../../types/model.js";
import { newTypeBase } from "../../../declared/annotations/new-types.js";
import { metaclassInstanceOf } from "../../../declared/classes/metaclass.js";
import { functionFlags } from "../../../declared/functions/definition.js";
import { takesAnyStore } from "../../../machinery/evidence.js";
import type { RuleName, Text } from "../../../machinery/findings.js";
import { ask } from "../../../machinery/questions.js";
import { callWithTypes } from "../../calls/call.js";
import { asCallable } from "../../calls/callables.js";
import { specialWrite } from "../../special/hooks.js";
import { isGenericInstanceVariable } from "../attribute.js";
import { applyDescriptor, descriptorClass, descriptorMethod, isDescriptor, readThrough } from "../descriptors.js";
import {
  classHit,
  customMethod,
  hasRoomFor,
  lookupClassMember,
  storedAttribute,
  storedDeclaration,
} from "../inherited.js";
import { acrossUnion, valueBoundOf } from "../lookup.js";
import { overridable, widenClasses } from "../objects.js";
import { bodyMember, declaredClassMember, widenAttribute } from "../own.js";
import { bindSelf } from "../self.js";

export enum DemandKind {
  /** The value has to fit a type. */
  Value,
  /** The value is the last argument of an implicit call. */
  Call,
  /** No value will do. */
  Refusal,
  Missing,
  PossiblyMissing,
}

export type Demand =
  | { readonly kind: DemandKind.Value; readonly type: Type; readonly narrows: boolean }
  | { readonly kind: DemandKind.Call; readonly callee: Type; readonly leading: readonly Type[]; readonly role: string }
  | { readonly kind: DemandKind.Refusal; readonly rule: RuleName; readonly reason: Text; readonly isFinal: boolean }
  | { readonly kind: DemandKind.Missing | DemandKind.PossiblyMissing };

export interface WriteSite {
  readonly name: string;
  /** The method whose first parameter is being written to, if one is. */
  readonly method: Identity | null;
  /** The assignment is one of those that the attribute's own type is inferred from, so it cannot be wrong. */
  readonly definesType: boolean;
}

function refusal(reason: Text, rule: RuleName = "invalid-assignment", isFinal = false): Demand {
  return { kind: DemandKind.Refusal, rule, reason, isFinal };
}

function valueDemand(type: Type, narrows = true): Demand {
  return { kind: DemandKind.Value, type, narrows };
}

/** What was only inferred for an attribute is no reason to refuse another value. */
function takesAnything(lookup: Lookup, file: SourceFile): boolean {
  return !lookup.isDeclared && !file.isStub && takesAnyStore(file);
}

function callDemand(callee: Type, leading: readonly Type[], role: string): Demand {
  return { kind: DemandKind.Call, callee, leading, role };
}

function ifIndefinite(lookup: Lookup): readonly Demand[] {
  return lookup.isDefinite ? NO_TYPES : [{ kind: DemandKind.PossiblyMissing }];
}

export function isInitializer(method: Identity): boolean {
  return method.name === "__init__" || method.name === "__post_init__";
}

function finalRefusal(): Demand {
  return refusal(
    "it is `Final`, and gets its one value in the class body or in `__init__`",
    "invalid-assignment",
    true,
  );
}

function mayInitializeFinal(owner: PyClass | null, { name, method }: WriteSite): boolean {
  if (owner === null || method?.parent !== owner.identity || !isInitializer(method)) return false;
  return bodyMember(owner, name)?.isBound !== true || declaredClassMember(owner, name) === null;
}

/** `__setattr__` or `__delattr__`, bound, if a class other than `object` and `type` has it. */
export function customHook(cls: Instance, receiver: Type, name: string): Type | null {
  const method = customMethod(cls, name);
  return method && readThrough(method, receiver, null, receiver).lookup.type;
}

/** Whether `__setattr__` or `__delattr__` raises for this name. */
export function refusesName(hook: Type, name: string, rest: readonly Type[]): boolean {
  return neverReturns(hook) || callWithTypes(hook, [strLiteral(name), ...rest]).returns === NEVER;
}

export function neverReturns(callee: Type): boolean {
  const callable = asCallable(callee);
  return callable?.kind === TypeKind.Callable && callable.signatures.every((each) => each.returns === NEVER);
}

/** The call that a data descriptor turns a write into; null for any other attribute. */
export function setterDemand(attribute: Type, receiver: Type): Demand | null {
  if (attribute.kind === TypeKind.Property) {
    if (attribute.setter === null) return refusal("it is a property without a setter");
    return callDemand(attribute.setter, [receiver], "its setter");
  }
  const cls = descriptorClass(attribute);
  const method = cls && descriptorMethod(cls, "__set__");
  const bound = method && readThrough(method, attribute, null, attribute).lookup.type;
  return bound && callDemand(bound, [receiver], "the `__set__` of its descriptor");
}

/** What may replace a value that the class holds: for a function, any callable that is called in the same way. */
function replacementFor(attribute: Type, receiver: Type | null): Type {
  if (attribute.kind !== TypeKind.Function && attribute.kind !== TypeKind.Callable) {
    // A descriptor that only reads, such as a cache, gives way to a value of the sort that it computes.
    const computed = receiver && isDescriptor(attribute) && applyDescriptor(attribute, receiver, metaType(receiver));
    return computed ? union2(attribute, computed) : attribute;
  }
  const isPlain =
    attribute.kind !== TypeKind.Function ||
    (functionFlags(attribute.identity) & (FunctionFlags.ClassMethod | FunctionFlags.StaticMethod)) === 0;
  if (receiver === null && !isPlain) return attribute;
  const read = receiver === null ? attribute : (applyDescriptor(attribute, receiver, metaType(receiver)) ?? attribute);
  const callable = asCallable(read);
  return callable?.kind === TypeKind.Callable ? callableOf(callable.signatures) : read;
}

function isUnknownDescriptor(type: Type): boolean {
  return (
    type.kind === TypeKind.Dynamic || (type.kind === TypeKind.SubclassOf && type.instance.kind === TypeKind.Dynamic)
  );
}

/** For a write through `receiver` to something that its class holds. */
function demandsOfHeld(held: Type, receiver: Type): readonly Demand[] {
  const attribute = resolveAlias(bindSelf(held, receiver));
  const demands: Demand[] = [];
  const plain: Type[] = [];
  for (const member of membersOf(attribute)) {
    const parts = member.kind === TypeKind.Intersection ? member.positive : [member];
    const setter = parts.map((part) => setterDemand(part, receiver)).find((demand) => demand !== null);
    if (setter === undefined) plain.push(replacementFor(member, receiver));
    else demands.push(setter);
  }
  if (plain.length === 0 && demands.length > 0) return demands;
  const isUnchanged = sameItems(plain, membersOf(attribute));
  return [...demands, valueDemand(isUnchanged ? attribute : unionOf(plain), !isUnknownDescriptor(attribute))];
}

function demandsOfStored(instance: Instance, receiver: Type, site: WriteSite): readonly Demand[] | null {
  const declaration = storedDeclaration(instance, site.name);
  const declared = declaration?.lookup ?? null;
  const isFinal = declared !== null && (declared.qualifiers & Qualifiers.Final) !== 0;
  if (isFinal && !mayInitializeFinal(declaration?.owner ?? null, site)) return [finalRefusal()];
  if (declared === null && site.definesType && hasRoomFor(instance.cls, site.name)) return NO_TYPES;
  const stored = declared ?? storedAttribute(instance, site.name);
  if (stored !== null && takesAnything(stored, instance.cls.identity.file)) return NO_TYPES;
  return stored && [valueDemand(bindSelf(overridable(stored).type, receiver))];
}

function demandsOfHook(cls: Instance, receiver: Type, name: string): readonly Demand[] {
  const hook = customHook(cls, receiver, "__setattr__");
  return [hook === null ? { kind: DemandKind.Missing } : callDemand(hook, [strLiteral(name)], "`__setattr__`")];
}

function demandsOnInstance(instance: Instance, receiver: Type, site: WriteSite): readonly Demand[] {
  const { name } = site;
  const special = specialWrite(instance, name);
  if (special !== null)
    return [
      "accepts" in special ? valueDemand(special.accepts, special.narrows ?? false) : refusal(special.readOnlyBecause),
    ];
  const hook = customHook(instance, receiver, "__setattr__");
  if (hook !== null && refusesName(hook, name, [UNKNOWN])) return [refusal("the class's `__setattr__` never returns")];
  // A frozen base's hook hands the other names on to the next one, which may want less than the attribute does.
  const forwarded =
    hook?.kind === TypeKind.Callable && classHit(instance, name) !== null
      ? demandsOfHook(instance, receiver, name)
      : NO_TYPES;
  return [...forwarded, ...demandsOfAttribute(instance, receiver, site)];
}

function demandsOfAttribute(instance: Instance, receiver: Type, site: WriteSite): readonly Demand[] {
  const { name } = site;
  const hit = classHit(instance, name);
  if (hit === null) return demandsOfStored(instance, receiver, site) ?? demandsOfHook(instance, receiver, name);
  if (hit.isSlot) return demandsOfStored(instance, receiver, site) ?? NO_TYPES;
  const { type, qualifiers, isDefinite } = hit.lookup;
  if ((qualifiers & Qualifiers.ClassVar) !== 0)
    return [refusal("it is a `ClassVar`, which only the class can set", "invalid-attribute-access")];
  if ((qualifiers & Qualifiers.Final) !== 0 && !mayInitializeFinal(hit.owner, site)) return [finalRefusal()];
  const demands = demandsOfHeld(overridable(hit.lookup).type, receiver);
  if (demands.some((demand) => demand.kind !== DemandKind.Value)) return [...demands, ...ifIndefinite(hit.lookup)];
  const isRuntimeClass = hit.owner !== null && !instance.cls.identity.file.isStub && type.kind !== TypeKind.Dynamic;
  if (isRuntimeClass && !hit.owner?.identity.file.isStub && !hasRoomFor(instance.cls, name))
    return [refusal("instances have no slot for it, and no `__dict__`", "missing-slot")];
  // An annotation in a method speaks for instances, where the class only has a default.
  const declared = hit.lookup.isDeclared ? null : storedDeclaration(instance, name)?.lookup;
  if (declared || ((qualifiers & Qualifiers.Implicit) !== 0 && !hit.lookup.isDeclared && site.definesType))
    return demandsOfStored(instance, receiver, site) ?? demands;
  if (hit.owner !== null && takesAnything(hit.lookup, hit.owner.identity.file)) return NO_TYPES;
  if (isDefinite || site.definesType || storedAttribute(instance, name)?.isDefinite) return demands;
  return [...demands, ...ifIndefinite(hit.lookup)];
}

/** An annotation such as `type[Base]` does not show that the value in the body is a data descriptor. */
function hiddenSetter(metaclass: Instance, receiver: Type, name: string): Demand | null {
  const hit = classHit(metaclass, name);
  if (!hit?.owner || hit.owner.identity.file.isStub || isUnknownDescriptor(hit.lookup.type)) return null;
  const body = scopeWithIdentity(hit.owner.identity);
  const value = body && ask.definitionsAtEnd(body, name).bindings.at(-1);
  if (value?.kind !== DefinitionKind.Annotated || setterDemand(hit.lookup.type, receiver) !== null) return null;
  return setterDemand(ask.assignedValueType(value), receiver);
}

function demandsOnClass(instance: Instance, receiver: Type, site: WriteSite): readonly Demand[] {
  const { name } = site;
  if (isGenericInstanceVariable(receiver, name))
    return [refusal("its type depends on the type arguments of an instance", "invalid-attribute-access")];
  const metaclasses = membersOf(metaclassInstanceOf(instance.cls));
  const [metaclass] = metaclasses;
  const above = acrossUnion(metaclasses, (each) =>
    each.kind === TypeKind.Instance ? lookupClassMember(each, name) : found(each),
  );
  const own = classHit(instance, name)?.lookup ?? null;
  if ((((own ?? above)?.qualifiers ?? 0) & Qualifiers.Final) !== 0) return [finalRefusal()];
  const setter = own !== null && metaclass.kind === TypeKind.Instance ? hiddenSetter(metaclass, receiver, name) : null;
  if (setter !== null && own !== null) return [setter, valueDemand(own.type, false)];
  const throughMetaclass = above === null ? NO_TYPES : demandsOfHeld(above.type, receiver);
  const isIntercepted =
    metaclass.kind === TypeKind.Instance &&
    throughMetaclass.some((demand) => demand.kind !== DemandKind.Value || !demand.narrows);
  if (above !== null && (own === null || (isIntercepted && above.isDefinite)))
    return [...throughMetaclass, ...ifIndefinite(above)];
  if (own !== null) {
    if (site.definesType && own.qualifiers === Qualifiers.Implicit && !own.isDeclared) return NO_TYPES;
    if (!isIntercepted && takesAnything(own, instance.cls.identity.file)) return NO_TYPES;
    const held = bindSelf(widenClasses(own.type), instancesOf(receiver) ?? instance);
    const direct = valueDemand(
      mapUnion(held, (member) => replacementFor(member, null)),
      !membersOf(held).some(isDescriptor),
    );
    return isIntercepted ? [...throughMetaclass, direct] : [direct, ...(above === null ? ifIndefinite(own) : NO_TYPES)];
  }
  if (storedAttribute(instance, name) !== null)
    return [refusal("it is an attribute of instances, not of the class", "invalid-attribute-access")];
  return metaclass.kind === TypeKind.Instance ? demandsOfHook(metaclass, receiver, name) : NO_TYPES;
}

function demandsOnModule(module: ModuleType, name: string): readonly Demand[] {
  const member = ask.moduleMember(module, name);
  if (member === null) return [{ kind: DemandKind.Missing }];
  if ((member.qualifiers & Qualifiers.Final) !== 0) return [refusal("it is `Final`", "invalid-assignment", true)];
  const file = module.module.file ?? module.importer;
  if (file !== null && takesAnything(member, file)) return NO_TYPES;
  const held = member.isDeclared || file === null ? member.type : widenAttribute(widenClasses(member.type), file);
  return [valueDemand(mapUnion(held, (each) => replacementFor(each, null)))];
}

/** `type` is no union or intersection. `receiver` is `type`, or what that is the bound of. */
export function writeDemands(type: Type, receiver: Type, site: WriteSite): readonly Demand[] {
  switch (type.kind) {
    case TypeKind.Dynamic:
    case TypeKind.Never:
      return NO_TYPES;
    case TypeKind.Instance:
      if (type.cls.known === KnownClass.Super) break;
      return demandsOnInstance(type, receiver, site);
    case TypeKind.TypeVar:
      return writeDemands(valueBoundOf(type), receiver, site);
    case TypeKind.NewType:
      return writeDemands(resolveAlias(newTypeBase(type.identity)), receiver, site);
    case TypeKind.ClassLiteral:
    case TypeKind.GenericAlias:
    case TypeKind.SubclassOf: {
      const made = instancesOf(type);
      const instance = made?.kind === TypeKind.TypeVar ? valueBoundOf(made) : made;
      return instance?.kind === TypeKind.Instance ? demandsOnClass(instance, receiver, site) : NO_TYPES;
    }
    case TypeKind.Module:
      return demandsOnModule(type, site.name);
    case TypeKind.Super:
      break;
    case TypeKind.Structure: {
      const item = type.isTypedDict ? undefined : type.items.find((each) => each.name === site.name);
      return item === undefined ? [{ kind: DemandKind.Missing }] : [valueDemand(item.type)];
    }
    default: {
      const isFunction = type.kind === TypeKind.Callable && type.callableKind !== CallableKind.Regular;
      const nominal = isFunction ? knownInstance(KnownClass.FunctionType) : nominalFallback(type);
      return demandsOnInstance(nominal ?? objectType(), receiver, site);
    }
  }
  return [refusal("a `super` object takes no assignments")];
}
