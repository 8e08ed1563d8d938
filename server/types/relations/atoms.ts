// Relations between types that are neither sets nor variables.

import { unionOf } from "../algebra/union.js";
import { Contains, Truthiness, TypeKind, UNKNOWN } from "../base.js";
import {
  defaultInstance,
  derivesFrom,
  derivesFromAny,
  hasClassFlag,
  nominalFallback,
  subclassOf,
  unknownInstance,
  upperBoundOf,
} from "../hierarchy.js";
import { CallableKind, type CallableType, type Signature, Tail } from "../kinds/callables.js";
import {
  ClassFlags,
  type ClassLiteralType,
  type GenericAliasType,
  type Instance,
  instanceOf,
  type PyClass,
  type SubclassOfType,
} from "../kinds/classes.js";
import {
  intLiteral,
  isSameLiteral,
  LiteralKind,
  type LiteralType,
  literalFallback,
  strLiteral,
} from "../kinds/literals.js";
import type { KnownValue, PropertyType, TypeFormType } from "../kinds/values.js";
import { isInstanceOf, isNone, isObject, KnownClass, knownClass, knownInstance, objectType } from "../known-classes.js";
import type { Type } from "../model.js";
import { semantics } from "../semantics.js";
import { signaturesOf } from "../transform/map.js";
import { relateToProtocol } from "./protocols.js";
import { Mode, type Relation } from "./relation.js";
import { relateOverloads } from "./signatures.js";
import { relateTypedDict } from "./typed-dicts.js";

function isClassObject(type: Type): type is ClassLiteralType | GenericAliasType | SubclassOfType {
  return (
    type.kind === TypeKind.ClassLiteral || type.kind === TypeKind.GenericAlias || type.kind === TypeKind.SubclassOf
  );
}

export function isLiteralInside(source: LiteralType, target: LiteralType): boolean {
  return (
    isSameLiteral(source, target) ||
    (target.literalKind === LiteralKind.LiteralString && source.literalKind === LiteralKind.Str)
  );
}

function relateToLiteral(source: Type, target: LiteralType): boolean {
  if (source.kind === TypeKind.Literal) return isLiteralInside(source, target);
  return (
    source.kind === TypeKind.Instance &&
    source.cls === target.enumClass &&
    semantics.enumNames(source.cls)?.length === 1
  );
}

function hasExplicitDefaults(cls: PyClass): boolean {
  return (defaultInstance(cls).contains & Contains.Dynamic) === 0;
}

/** A generic class that has not been given arguments may be given any, unless all of them have defaults. */
function instanceOfClassObject(relation: Relation, type: ClassLiteralType | GenericAliasType | SubclassOfType): Type {
  if (type.kind !== TypeKind.ClassLiteral) return type.instance;
  const isOpen = relation.mode === Mode.Assignable && relation.solving === null && !hasExplicitDefaults(type.cls);
  return isOpen ? unknownInstance(type.cls) : defaultInstance(type.cls);
}

function relateToSubclassOf(relation: Relation, source: Type, target: SubclassOfType): boolean {
  if (isClassObject(source)) {
    const instance = instanceOfClassObject(relation, source);
    if (
      target.instance.kind === TypeKind.Instance &&
      instance.kind === TypeKind.Instance &&
      hasClassFlag(target.instance.cls, ClassFlags.Protocol)
    ) {
      // Whoever asks for a protocol's class may call it, which the protocol itself does not allow.
      if (
        source.kind !== TypeKind.SubclassOf &&
        hasClassFlag(instance.cls, ClassFlags.Protocol) &&
        relation.solving === null
      )
        return false;
    }
    return relation.holds(instance, target.instance);
  }
  if (source.kind === TypeKind.KnownValue || source.kind === TypeKind.SpecialForm) {
    const denoted = semantics.denotedType(source);
    const isClassLike =
      denoted?.kind === TypeKind.Instance ||
      (denoted?.kind === TypeKind.Dynamic && source.kind === TypeKind.SpecialForm);
    if (
      denoted !== null &&
      isClassLike &&
      (source.kind === TypeKind.SpecialForm ||
        (relation.solving !== null && !isInstanceOf(source.behaviour.fallback(source), KnownClass.SpecialForm)))
    )
      return relation.mode === Mode.Assignable && relation.holds(denoted, target.instance);
  }
  const instance = nominalFallback(source);
  if (instance === null || relation.mode !== Mode.Assignable) return false;
  if (hasClassFlag(instance.cls, ClassFlags.DynamicBase)) return relation.holds(UNKNOWN, target.instance);
  if (!hasClassFlag(instance.cls, ClassFlags.Metaclass)) return false;
  // A bare `type` means `type[Any]`.
  return instance === knownInstance(KnownClass.Type) || target.instance.kind !== TypeKind.Instance
    ? relation.holds(UNKNOWN, target.instance)
    : false;
}

function relateToClassObject(relation: Relation, source: Type, target: ClassLiteralType | GenericAliasType): boolean {
  const cls = target.kind === TypeKind.ClassLiteral ? target.cls : target.instance.cls;
  if (source.kind === TypeKind.SubclassOf && source.instance.kind === TypeKind.TypeVar)
    return relation.holds(subclassOf(upperBoundOf(source.instance)), target);
  if (
    relation.mode === Mode.Assignable &&
    (isInstanceOf(source, KnownClass.Type) ||
      (source.kind === TypeKind.SubclassOf && source.instance.kind === TypeKind.Dynamic))
  )
    return true;
  if (source.kind === TypeKind.ClassLiteral)
    return (
      source.cls === cls &&
      (target.kind === TypeKind.ClassLiteral ||
        relation.holds(instanceOfClassObject(relation, source), target.instance))
    );
  if (source.kind !== TypeKind.GenericAlias || source.instance.cls !== cls) return false;
  return target.kind === TypeKind.GenericAlias
    ? relation.holds(source.instance, target.instance)
    : relation.mode === Mode.Assignable;
}

function takesAnyFunction({ tail, parameters, returns }: Signature): boolean {
  const isOpen = tail === Tail.Gradual && parameters.length === 2;
  return isOpen && (returns.kind === TypeKind.Dynamic || isObject(returns));
}

function relateToCallable(relation: Relation, source: Type, target: CallableType): boolean {
  if (source.kind === TypeKind.Callable) {
    const losesBinding =
      target.callableKind === CallableKind.FunctionLike &&
      source.callableKind !== CallableKind.FunctionLike &&
      relation.mode !== Mode.Assignable;
    return !losesBinding && relateOverloads(relation, source.signatures, target.signatures);
  }
  if (target.callableKind === CallableKind.Parameters) return false;
  if (
    target.callableKind === CallableKind.FunctionLike &&
    source.kind !== TypeKind.Function &&
    relation.mode !== Mode.Assignable
  )
    return false;
  if (
    source.kind === TypeKind.Instance &&
    relation.mode === Mode.Assignable &&
    hasClassFlag(source.cls, ClassFlags.DynamicBase) &&
    semantics.member(source, "__call__")?.type.kind === TypeKind.Dynamic
  ) {
    return relation.holds(UNKNOWN, target);
  }
  // A subclass's constructor may take anything.
  if (
    source.kind === TypeKind.SubclassOf &&
    relation.mode !== Mode.Assignable &&
    target.signatures[0].tail !== Tail.Top
  )
    return false;
  // Decorators mostly ask for no more than this, which spares inferring what the function returns.
  if (
    source.kind === TypeKind.Function &&
    relation.mode === Mode.Assignable &&
    target.signatures.every(takesAnyFunction)
  )
    return true;
  const callable = semantics.asCallable(source);
  if (callable === null) return false;
  if (callable.kind !== TypeKind.Callable) return relation.holds(callable, target);
  return relation.unfolding(source, target, () => relateOverloads(relation, callable.signatures, target.signatures));
}

function relateToTypeForm(relation: Relation, source: Type, target: TypeFormType): boolean {
  if (source.kind === TypeKind.TypeForm) return relation.holds(source.denoted, target.denoted);
  if (isInstanceOf(source, KnownClass.Type)) return relation.holds(objectType(), target.denoted);
  if (isNone(source) && relation.mode !== Mode.Assignable) return false;
  const denoted = source.kind === TypeKind.SubclassOf ? source.instance : semantics.denotedType(source);
  return denoted !== null && relation.holds(denoted, target.denoted);
}

/** `"ab"` is a sequence of `"a"` and `"b"`, and `b"a"` one of 97. */
function fitsByElements(relation: Relation, source: LiteralType, target: Instance): boolean {
  if (source.literalKind !== LiteralKind.Str && source.literalKind !== LiteralKind.Bytes) return false;
  if (target.args.length !== 1 || relation.solving !== null) return false;
  const sequence = knownClass(KnownClass.Sequence);
  if (!derivesFrom(sequence, target.cls)) return false;
  const characters = [...new Set(source.value)];
  const elements = characters.map((each) =>
    source.literalKind === LiteralKind.Str ? strLiteral(each) : intLiteral(each.charCodeAt(0)),
  );
  return relation.attempt(() => relation.holds(instanceOf(sequence, [unionOf(elements)]), target));
}

function relateToInstance(relation: Relation, source: Type, target: Instance): boolean {
  if (source.kind === TypeKind.Structure && source.isTypedDict) return relateTypedDict(relation, source, target);
  if (source.kind === TypeKind.NewType) return relation.holds(semantics.newTypeBase(source.identity), target);
  if (source.kind === TypeKind.GenericAlias && target.cls.known === KnownClass.GenericAlias)
    return relation.mode === Mode.Assignable;
  if (
    source.kind === TypeKind.SubclassOf &&
    source.instance.kind === TypeKind.Dynamic &&
    hasClassFlag(target.cls, ClassFlags.Metaclass)
  ) {
    return target.cls.known === KnownClass.Type || relation.mode === Mode.Assignable;
  }
  const fallback = source.kind === TypeKind.KnownValue ? source.behaviour.fallback(source) : nominalFallback(source);
  if (source.kind === TypeKind.Literal)
    return relation.holds(literalFallback(source), target) || fitsByElements(relation, source, target);
  if (!hasClassFlag(target.cls, ClassFlags.Protocol)) return fallback !== null && relation.holds(fallback, target);
  // The object may have more members than its class says, as a module or a class object does.
  const isDerived =
    fallback?.kind === TypeKind.Instance && derivesFrom(fallback.cls, target.cls) && !isClassObject(source);
  return isDerived ? relation.holds(fallback, target) : relateToProtocol(relation, source, target);
}

function relateProperties(relation: Relation, source: PropertyType, target: PropertyType): boolean {
  const fits = (a: Type | null, b: Type | null) => (a === null || b === null ? a === b : relation.holds(a, b));
  return (
    relation.holds(source.nominal, target.nominal) &&
    fits(source.getter, target.getter) &&
    fits(source.setter, target.setter) &&
    fits(source.deleter, target.deleter)
  );
}

/** A property's `__get__` or `__set__` is related as the property is. */
function relateWrappers(relation: Relation, source: KnownValue, target: KnownValue): boolean {
  if (source.behaviour !== target.behaviour || source.data !== target.data || source.types.length !== 1) return false;
  const [a, b] = [source.types[0], target.types[0]];
  return a.kind === TypeKind.Property && b?.kind === TypeKind.Property && relateProperties(relation, a, b);
}

export function relateAtoms(relation: Relation, source: Type, target: Type): boolean {
  if (source.kind === TypeKind.NewType && target.kind !== TypeKind.Instance)
    return source === target || relation.holds(semantics.newTypeBase(source.identity), target);
  switch (target.kind) {
    case TypeKind.Instance:
      return relateToInstance(relation, source, target);
    case TypeKind.Literal:
      return relateToLiteral(source, target) || (relation.mode === Mode.Assignable && derivesFromAny(source));
    case TypeKind.Truthiness:
      return semantics.truthiness(source) === (target.isTruthy ? Truthiness.AlwaysTrue : Truthiness.AlwaysFalse);
    case TypeKind.SubclassOf:
      return relateToSubclassOf(relation, source, target);
    case TypeKind.ClassLiteral:
    case TypeKind.GenericAlias:
      return relateToClassObject(relation, source, target);
    case TypeKind.Callable:
      return relateToCallable(relation, source, target);
    case TypeKind.Structure:
      return target.isTypedDict
        ? relateTypedDict(relation, source, target)
        : relateToProtocol(relation, source, target);
    case TypeKind.TypeForm:
      return relateToTypeForm(relation, source, target);
    case TypeKind.Guard:
      if (source.kind !== TypeKind.Guard || source.isTypeIs !== target.isTypeIs) return false;
      return target.isTypeIs
        ? relation.holdsBothWays(source.guarded, target.guarded)
        : relation.holds(source.guarded, target.guarded);
    case TypeKind.Function:
      if (source.kind !== TypeKind.Function || source.identity !== target.identity) return false;
      return source === target || relateOverloads(relation, signaturesOf(source), signaturesOf(target));
    case TypeKind.BoundMethod:
      return (
        source.kind === TypeKind.BoundMethod &&
        source.method.identity === target.method.identity &&
        (source === target || relation.holds(source.receiver, target.receiver))
      );
    case TypeKind.Super:
      return (
        source.kind === TypeKind.Super &&
        source.pivot === target.pivot &&
        relation.holdsBothWays(source.owner, target.owner)
      );
    case TypeKind.Module:
      // Each importer sees the submodules that it has imported itself, so a union keeps both views.
      return (
        source.kind === TypeKind.Module &&
        source.module === target.module &&
        (relation.mode !== Mode.Redundant || source === target)
      );
    case TypeKind.KnownValue:
      if (target.behaviour.isRefinement && relation.mode === Mode.Assignable)
        return relation.holds(source, target.behaviour.fallback(target));
      return source === target || (source.kind === TypeKind.KnownValue && relateWrappers(relation, source, target));
    case TypeKind.Property:
      return source.kind === TypeKind.Property && relateProperties(relation, source, target);
    default:
      return source === target && target.kind !== TypeKind.Never;
  }
}
