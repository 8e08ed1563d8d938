// What a member promises to those who read and write it, and whether an override keeps that promise.

import {
  AssignedOn,
  asCallable,
  bindSelf,
  bodyMember,
  DemandKind,
  declaredClassMember,
  derivedComparison,
  expectationOf,
  hasInferredResult,
  hasRoomFor,
  implicitAttribute,
  isDescriptor,
  isKeywordOnlyMarker,
  MemberForm,
  type RuleName,
  readThrough,
  setterDemand,
  specialWrite,
  type Text,
} from "../../../infer/index.js";
import { Origin } from "../../../project/model.js";
import { NO_TYPES, TypeKind, UNKNOWN } from "../../../types/base.js";
import { quoted } from "../../../types/display/display.js";
import { ownInstance, specializeFor } from "../../../types/hierarchy.js";
import { callableOf } from "../../../types/kinds/callables.js";
import type { Instance, PyClass } from "../../../types/kinds/classes.js";
import { membersOf } from "../../../types/kinds/sets.js";
import { isNone, KnownClass } from "../../../types/known-classes.js";
import { type Lookup, Qualifiers, withType } from "../../../types/lookup.js";
import type { Type } from "../../../types/model.js";
import { explainNotAssignable, isAssignable } from "../../../types/relations/relate.js";
import { asPromised, compareMethods, isMethodType } from "./signatures.js";

/** A member as one class of an MRO defines it, specialized for the class being checked. */
export interface Contract {
  readonly owner: PyClass;
  readonly lookup: Lookup;
  readonly form: MemberForm;
}

export function contractOf(entry: Instance, name: string): Contract | null {
  const owner = entry.cls;
  const written = bodyMember(owner, name);
  // Neither is an attribute: they only shape a dataclass's constructor.
  if (
    written !== null &&
    ((written.lookup.qualifiers & Qualifiers.InitVar) !== 0 || isKeywordOnlyMarker(written.lookup.type))
  )
    return null;
  const held = declaredClassMember(owner, name);
  const annotated = written?.form === MemberForm.Variable && !(held && isDescriptor(held.type)) ? written.lookup : null;
  const inMethod = held?.isDeclared ? null : implicitAttribute(owner, name, AssignedOn.Instance)?.declared;
  const lookup = annotated ?? inMethod ?? held ?? derivedComparison(owner, name);
  if (lookup === null) return null;
  const form = lookup === inMethod ? MemberForm.Variable : (written?.form ?? MemberForm.Method);
  return { owner, lookup: withType(lookup, specializeFor(lookup.type, entry)), form };
}

export interface Breach {
  readonly rule: RuleName;
  readonly reason: Text;
  explain(): readonly string[];
}

function breach(rule: RuleName, reason: Text, explain = (): readonly string[] => NO_TYPES): Breach {
  return { rule, reason, explain };
}

function isProperty({ lookup }: Contract): boolean {
  return lookup.type.kind === TypeKind.Property;
}

function isClassVariable({ lookup }: Contract): boolean {
  return (lookup.qualifiers & Qualifiers.ClassVar) !== 0;
}

function isInstanceVariable(contract: Contract): boolean {
  const { form, lookup } = contract;
  if ((lookup.qualifiers & (Qualifiers.ClassVar | Qualifiers.Final)) !== 0) return false;
  return (
    form === MemberForm.Variable || isProperty(contract) || (form === MemberForm.Value && !isDescriptor(lookup.type))
  );
}

function isStoredOnInstance({ lookup }: Contract): boolean {
  return (lookup.qualifiers & Qualifiers.Implicit) !== 0;
}

function readType(contract: Contract, instance: Instance): Type {
  const { lookup } = contract;
  if (isStoredOnInstance(contract)) return bindSelf(lookup.type, instance);
  const getter = lookup.type.kind === TypeKind.Property ? lookup.type.getter : null;
  if (getter?.kind === TypeKind.Function && hasInferredResult(getter.identity)) return UNKNOWN;
  const { type } = readThrough(lookup, instance, null, instance).lookup;
  const callable = type.kind === TypeKind.BoundMethod || isMethodType(type) ? asCallable(type) : null;
  return callable?.kind === TypeKind.Callable ? callableOf(callable.signatures.map(asPromised)) : type;
}

/** What can be assigned to the member; null if nothing can. */
function writeType(contract: Contract, name: string, instance: Instance): Type | null {
  const { lookup, form, owner } = contract;
  const special = specialWrite(ownInstance(owner), name);
  if ((lookup.qualifiers & Qualifiers.Final) !== 0 || (special !== null && "readOnlyBecause" in special)) return null;
  const type = bindSelf(lookup.type, instance);
  const setter = isStoredOnInstance(contract) ? null : setterDemand(type, instance);
  if (setter !== null) return setter.kind === DemandKind.Call ? (expectationOf(setter) ?? UNKNOWN) : null;
  if (form === MemberForm.Variable) return hasRoomFor(owner, name) || isClassVariable(contract) ? type : null;
  // A descriptor that only reads gives way to whatever the instance stores.
  return isMethodType(type) || form === MemberForm.Definition ? null : UNKNOWN;
}

function compareAttributes(own: Contract, base: Contract, name: string, instance: Instance): Breach | null {
  const involvesProperty = isProperty(own) || isProperty(base);
  const rule = involvesProperty ? "incompatible-property-override" : "incompatible-attribute-override";
  // A library's bare value does not say which of the two it is meant as, and the user cannot add that.
  const isUnstated = base.form === MemberForm.Value && base.owner.identity.file.origin === Origin.SitePackages;
  if (isClassVariable(own) && isInstanceVariable(base) && !isProperty(base) && !isUnstated)
    return breach(rule, "a class variable cannot replace an instance variable");
  if (isInstanceVariable(own) && isClassVariable(base))
    return breach(rule, "an instance variable cannot replace a class variable");
  if (base.form === MemberForm.Value || (own.form === MemberForm.Definition && base.form === MemberForm.Definition))
    return null;
  const read = readType(own, instance);
  const promised = readType(base, instance);
  if (!isAssignable(read, promised)) {
    const reason = () => `it gives ${quoted(read, promised)} where ${quoted(promised, read)} is promised`;
    return breach(rule, reason, () => explainNotAssignable(read, promised));
  }
  // Nobody assigns to `__class__` or `__doc__` through a reference of type `object`.
  if (base.owner.known === KnownClass.Object) return null;
  const isReplaceable = own.form === MemberForm.Variable || isProperty(own);
  const allowed =
    isReplaceable && (base.form === MemberForm.Variable || isProperty(base)) && writeType(base, name, instance);
  if (!allowed) return null;
  const taken = writeType(own, name, instance);
  if (taken === null) return breach(rule, "it is read-only, and the inherited one can be assigned");
  if (isAssignable(allowed, taken)) return null;
  return breach(
    involvesProperty ? rule : "incompatible-mutable-override",
    () => `it takes only ${quoted(taken, allowed)}, and any ${quoted(allowed, taken)} may be assigned through the base`,
  );
}

/** Null if `own` can stand in for `base` on an instance of the class. */
export function compareContracts(own: Contract, base: Contract, name: string, instance: Instance): Breach | null {
  const isMethod = (each: Contract) =>
    each.form !== MemberForm.Variable && membersOf(each.lookup.type).every(isMethodType);
  if (isMethod(own) && isMethod(base)) {
    // A method that is defined on several paths may be any of its definitions.
    const mismatches = membersOf(own.lookup.type).flatMap((method) =>
      membersOf(base.lookup.type).flatMap((inherited) => compareMethods(method, inherited, instance) ?? []),
    );
    const mismatch = mismatches.at(0) ?? null;
    // A decorator's `Callable[[A, B], R]` has no names to keep, though the function behind it does.
    if (mismatch?.rule === "lost-keyword-for-regular-parameter" && own.lookup.type.kind === TypeKind.Callable)
      return null;
    const reason =
      mismatch?.rule === "lost-keyword-for-regular-parameter"
        ? "an argument can no longer be passed by its keyword"
        : "the signatures do not agree";
    return mismatch && breach(mismatch.rule, reason, mismatch.explain);
  }
  // `None` is how a class gives up hashing.
  return own.form === MemberForm.Value || (name === "__hash__" && isNone(own.lookup.type))
    ? null
    : compareAttributes(own, base, name, instance);
}
