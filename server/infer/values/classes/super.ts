// Calls of `super`, and the attributes of what they give.

import { IdentityKind } from "../../../binder/identity.js";
import { DefinitionKind, type Scope, ScopeKind } from "../../../binder/model.js";
import { type Call, NodeKind, ParameterKind } from "../../../syntax/ast.js";
import { unionOf } from "../../../types/algebra/union.js";
import { TypeKind, UNKNOWN } from "../../../types/base.js";
import { quoted } from "../../../types/display/display.js";
import {
  derivesFrom,
  hasClassFlag,
  instancesOf,
  nominalFallback,
  resolveAlias,
  upperBoundOf,
} from "../../../types/hierarchy.js";
import { callableOf, makeParameter, makeSignature } from "../../../types/kinds/callables.js";
import {
  ClassFlags,
  classLiteral,
  classObjectOf,
  classWithIdentity,
  type Instance,
  type PyClass,
} from "../../../types/kinds/classes.js";
import { strLiteral } from "../../../types/kinds/literals.js";
import type { TypedDictShape } from "../../../types/kinds/structures.js";
import { type SuperType, specialForm, superType } from "../../../types/kinds/values.js";
import { KnownClass, knownInstance, objectType } from "../../../types/known-classes.js";
import { found, type Lookup } from "../../../types/lookup.js";
import type { Type } from "../../../types/model.js";
import { isAssignable } from "../../../types/relations/relate.js";
import { SpecialForm } from "../../../types/special-forms.js";
import { formOfBase } from "../../declared/classes/bases.js";
import { metaclassInstanceOf } from "../../declared/classes/metaclass.js";
import { mroOf } from "../../declared/classes/mro.js";
import type { Inference } from "../../machinery/context.js";
import { LookupPolicy } from "../../machinery/lookup-policy.js";
import { ask } from "../../machinery/questions.js";
import { readThrough } from "../members/descriptors.js";
import { searchMro } from "../members/inherited.js";
import { lookupMember } from "../members/lookup.js";
import { typedDictShape } from "../special/typed-dicts/shape.js";

/** Where a `super` object looks: an MRO, and whether its owner is an instance of that MRO's class or the class itself. */
interface SuperView {
  readonly instance: Instance;
  readonly isOnClass: boolean;
}

function nominalOf(type: Type): Instance | null {
  if (type.kind === TypeKind.Instance) return type;
  if (type.kind === TypeKind.TypeVar) return nominalOf(resolveAlias(upperBoundOf(type)));
  return type.kind === TypeKind.Union ? null : nominalFallback(type);
}

function mayDeriveFrom(instance: Instance, pivot: PyClass | null): boolean {
  return pivot === null || derivesFrom(instance.cls, pivot) || hasClassFlag(instance.cls, ClassFlags.DynamicBase);
}

/** Null if the owner is neither an instance nor a subclass of the pivot. */
function viewOf(pivot: PyClass | null, owner: Type): SuperView | null {
  const isClass = owner.kind === TypeKind.ClassLiteral || owner.kind === TypeKind.GenericAlias;
  const made = isClass || owner.kind === TypeKind.SubclassOf ? instancesOf(owner) : null;
  const instance = nominalOf(made ?? owner);
  if (instance === null) return null;
  if (mayDeriveFrom(instance, pivot)) return { instance, isOnClass: made !== null };
  const metaclass = made === null ? null : metaclassInstanceOf(instance.cls);
  if (metaclass?.kind !== TypeKind.Instance || !mayDeriveFrom(metaclass, pivot)) return null;
  return { instance: metaclass, isOnClass: false };
}

function pivotClass(pivot: Type): PyClass | null {
  return pivot.kind === TypeKind.ClassLiteral ? pivot.cls : null;
}

function allBound(pivot: Type, owners: readonly Type[]): Type | null {
  const bound = owners.map((owner) => bindSuper(pivot, owner));
  return bound.every((each) => each !== null) ? unionOf(bound) : null;
}

function typedDictAsDict(shape: TypedDictShape): Type {
  const items = [...shape.items.values()];
  const keys = unionOf(items.map((item) => strLiteral(item.name)));
  return knownInstance(KnownClass.Dict, [keys, unionOf(items.map((item) => item.type))]);
}

/** The `super` object for an owner, which is reduced to what matters for the lookup. Null if there can be none. */
function bindSuper(pivot: Type, written: Type): Type | null {
  const owner = resolveAlias(written);
  const checked = (kept: Type) => (viewOf(pivotClass(pivot), kept) === null ? null : superType(pivot, kept));
  switch (owner.kind) {
    case TypeKind.Dynamic:
      return superType(pivot, owner);
    case TypeKind.Never:
      return superType(pivot, UNKNOWN);
    case TypeKind.Union:
      return allBound(pivot, owner.members);
    case TypeKind.Intersection:
      return owner.positive.map((part) => bindSuper(pivot, part)).find((bound) => bound !== null) ?? null;
    case TypeKind.TypeVar: {
      const bound = resolveAlias(upperBoundOf(owner));
      return bound.kind === TypeKind.Instance ? checked(owner) : bindSuper(pivot, bound);
    }
    case TypeKind.SubclassOf: {
      const { instance } = owner;
      if (instance.kind === TypeKind.Dynamic) return superType(pivot, instance);
      if (instance.kind === TypeKind.Instance) return checked(classObjectOf(instance));
      return resolveAlias(upperBoundOf(instance)).kind === TypeKind.Instance
        ? checked(owner)
        : superType(pivot, UNKNOWN);
    }
    case TypeKind.ClassLiteral:
      return checked(owner);
    case TypeKind.GenericAlias:
      return checked(pivotClass(pivot)?.known === KnownClass.Object ? knownInstance(KnownClass.GenericAlias) : owner);
    case TypeKind.Instance: {
      const shape = typedDictShape(owner);
      if (shape !== null) return checked(typedDictAsDict(shape));
      // An instance of a metaclass is some class, which may derive from the pivot.
      return checked(owner) ?? (hasClassFlag(owner.cls, ClassFlags.Metaclass) ? superType(pivot, UNKNOWN) : null);
    }
    case TypeKind.Callable:
    case TypeKind.Structure:
      return null;
    default:
      return checked(nominalFallback(owner) ?? objectType());
  }
}

/** The pivot as a class or a dynamic type; null if it is no class. */
function normalizePivot(written: Type): Type | null {
  const pivot = resolveAlias(written);
  if (pivot.kind === TypeKind.ClassLiteral || pivot.kind === TypeKind.Dynamic) return pivot;
  if (pivot.kind === TypeKind.GenericAlias) return null;
  if (pivot.kind !== TypeKind.SubclassOf)
    return formOfBase(pivot) !== null || isAssignable(pivot, knownInstance(KnownClass.Type)) ? UNKNOWN : null;
  const instance = pivot.instance.kind === TypeKind.Dynamic ? null : nominalOf(pivot.instance);
  return instance === null ? UNKNOWN : classLiteral(instance.cls);
}

function checkedSuper(cx: Inference, node: Call, written: Type, owner: Type): Type {
  if (written.kind === TypeKind.Union && written.members.every((member) => member.kind === TypeKind.ClassLiteral)) {
    const before = cx.findings.length;
    return unionOf(
      written.members.map((member) => (cx.findings.length > before ? UNKNOWN : checkedSuper(cx, node, member, owner))),
    );
  }
  const pivot = normalizePivot(written);
  const bound = pivot && bindSuper(pivot, owner);
  if (bound !== null) return bound;
  cx.report("invalid-super-argument", node, () =>
    pivot === null
      ? `The first argument of \`super\` must be a class, not ${quoted(written)}`
      : `\`super\` needs an instance or a subclass of ${quoted(pivot, owner)}, and ${quoted(owner, pivot)} is neither`,
  );
  return UNKNOWN;
}

function firstArgument(scope: Scope): Type | null {
  if (scope.kind === ScopeKind.Comprehension) {
    // Only a generator expression runs in a frame of its own.
    const isInlined = scope.node.kind !== NodeKind.Generator && scope.parent !== null;
    return isInlined ? firstArgument(scope.parent) : null;
  }
  const first = scope.definitions.find(
    (each) => each.kind === DefinitionKind.Parameter || each.kind === DefinitionKind.LambdaParameter,
  );
  return first === undefined ? null : ask.definitionType(first);
}

function inferImplicitSuper(cx: Inference, node: Call): Type {
  let enclosing = cx.scope.identity.parent;
  while (enclosing !== null && enclosing.kind !== IdentityKind.Class) enclosing = enclosing.parent;
  const owner = firstArgument(cx.scope);
  if (enclosing === null || owner === null) {
    cx.report(
      "unavailable-implicit-super-arguments",
      node,
      "`super()` without arguments works only in a function that lies in a class and has a first parameter",
    );
    return UNKNOWN;
  }
  const cls = classWithIdentity(enclosing);
  if (hasClassFlag(cls, ClassFlags.NamedTuple)) reportSuperInNamedTuple(cx, node, cls);
  return checkedSuper(cx, node, classLiteral(cls), owner);
}

function reportSuperInNamedTuple(cx: Inference, node: Call, cls: PyClass): void {
  cx.report(
    "super-call-in-named-tuple-method",
    node,
    `\`super()\` fails at runtime in a method of the named tuple \`${cls.name}\``,
  );
}

/** Null for the unbound form, and for arguments that the ordinary call has to judge. */
export function inferSuperCall(cx: Inference, node: Call): Type | null {
  if (node.keywords.length > 0 || node.args.some((argument) => argument.kind === NodeKind.Starred)) return null;
  if (node.args.length === 0) return inferImplicitSuper(cx, node);
  if (node.args.length !== 2) return null;
  const [pivot, owner] = node.args.map((argument) => ask.inferExpression(cx, argument));
  const enclosing = cx.scope.identity.parent;
  if (enclosing?.kind === IdentityKind.Class && hasClassFlag(classWithIdentity(enclosing), ClassFlags.NamedTuple))
    reportSuperInNamedTuple(cx, node, classWithIdentity(enclosing));
  return checkedSuper(cx, node, pivot, owner);
}

/** `Generic` has no stub of its own to give this. */
function genericClassGetitem(owner: Type): Lookup {
  const item = makeParameter(ParameterKind.PositionalOnly, "item", UNKNOWN);
  return found(callableOf([makeSignature([item], owner)]));
}

export function superMember({ pivot, owner }: SuperType, name: string): Lookup | null {
  if (owner.kind === TypeKind.Dynamic) return found(owner);
  const cls = pivotClass(pivot);
  const view = cls && viewOf(cls, owner);
  if (view === null) return found(UNKNOWN);
  const mro = mroOf(view.instance.cls);
  const at = mro.findIndex((entry) => entry.kind === TypeKind.Instance && entry.cls === cls);
  if (at < 0) return found(UNKNOWN);
  const hit = searchMro(view.instance, at + 1, name, LookupPolicy.Default);
  if (hit === null) {
    const isGeneric = name === "__class_getitem__" && mro.includes(specialForm(SpecialForm.Generic));
    return isGeneric ? genericClassGetitem(owner) : null;
  }
  if (hit.isSlot) return lookupMember(view.instance, name);
  if (!view.isOnClass) return readThrough(hit.lookup, owner, null, owner).lookup;
  return readThrough(hit.lookup, null, owner, instancesOf(owner) ?? view.instance).lookup;
}
