// What the values among a class's bases put into its MRO.

import { Query } from "../../../db/query.js";
import { Origin } from "../../../project/model.js";
import { ANY, TypeKind, UNKNOWN } from "../../../types/base.js";
import { defaultInstance, hasClassFlag, resolveAlias } from "../../../types/hierarchy.js";
import { ClassFlags, type PyClass } from "../../../types/kinds/classes.js";
import { specialForm } from "../../../types/kinds/values.js";
import { isInstanceOf, KnownClass, knownInstance } from "../../../types/known-classes.js";
import type { Type } from "../../../types/model.js";
import { isAssignable } from "../../../types/relations/relate.js";
import { SpecialForm } from "../../../types/special-forms.js";
import { ask } from "../../machinery/questions.js";
import { denotedType } from "../annotations/denotation.js";
import { genericBaseOf } from "../annotations/type-variables.js";
import { unionValueMembers } from "../annotations/union-values.js";
import { explicitBases } from "./header.js";

/** The class of an exact class object. */
export function classOfObject(value: Type): PyClass | null {
  if (value.kind === TypeKind.ClassLiteral) return value.cls;
  if (value.kind === TypeKind.GenericAlias) return value.instance.cls;
  if (value.kind !== TypeKind.Intersection) return null;
  return value.positive.map(classOfObject).find((cls) => cls !== null) ?? null;
}

/** The special form that a base is, with or without type arguments. */
export function formOfBase(value: Type): SpecialForm | null {
  if (value.kind === TypeKind.SpecialForm) return value.form;
  return value.kind === TypeKind.KnownValue ? (genericBaseOf(value)?.form ?? null) : null;
}

function entryForDenoted(value: Type): Type | null {
  const denoted = denotedType(value);
  switch (denoted?.kind) {
    case TypeKind.Instance:
    case TypeKind.Dynamic:
      return denoted;
    case TypeKind.SubclassOf:
      return knownInstance(KnownClass.Type);
    case TypeKind.Callable:
      return UNKNOWN;
    default:
      return null;
  }
}

function entryForForm(form: SpecialForm, value: Type, cls: PyClass): Type | null {
  switch (form) {
    case SpecialForm.Generic:
    case SpecialForm.Protocol:
    case SpecialForm.TypedDict:
      return specialForm(form);
    case SpecialForm.NamedTuple:
      return ask.namedTupleBase(cls);
    case SpecialForm.Any:
      return ANY;
    default:
      return entryForDenoted(value);
  }
}

/** An instance, a dynamic type or a special form; null for a value that gives no one class. */
export function mroEntryFor(written: Type, cls: PyClass): Type | null {
  const value = resolveAlias(written);
  const form = formOfBase(value);
  if (form !== null) return entryForForm(form, value, cls);
  switch (value.kind) {
    case TypeKind.ClassLiteral:
      return defaultInstance(value.cls);
    case TypeKind.GenericAlias:
      return value.instance;
    case TypeKind.Dynamic:
      return value === ANY ? ANY : UNKNOWN;
    case TypeKind.Never:
      return UNKNOWN;
    case TypeKind.SubclassOf:
      return value.instance.kind === TypeKind.Dynamic ? value.instance : null;
    case TypeKind.Instance:
      return hasClassFlag(value.cls, ClassFlags.DynamicBase) ? UNKNOWN : null;
    case TypeKind.KnownValue:
      return value.identity === null && unionValueMembers(value) === null ? entryForDenoted(value) : null;
    case TypeKind.Union: {
      const entries = value.members.map((member) => mroEntryFor(member, cls));
      if (entries.every((entry) => entry === entries[0])) return entries[0];
      const dynamic = value.members.find((member) => member.kind === TypeKind.Dynamic);
      const type = knownInstance(KnownClass.Type);
      return dynamic !== undefined && isAssignable(value, type) ? dynamic : null;
    }
    case TypeKind.Intersection: {
      if (value.negative.some((part) => isInstanceOf(part, KnownClass.Type))) return null;
      const entries = value.positive.map((part) => mroEntryFor(part, cls)).filter((entry) => entry !== null);
      return entries.find((entry) => entry.kind !== TypeKind.Dynamic) ?? entries[0] ?? null;
    }
    default:
      return null;
  }
}

export enum BaseCycle {
  None,
  /** An ancestor derives from itself. */
  Inherited,
  Own,
}

function findCycle(start: PyClass): BaseCycle {
  const path = new Set<PyClass>();
  const finished = new Set<PyClass>();
  let worst = BaseCycle.None;
  const visit = (cls: PyClass): void => {
    if (path.has(cls)) worst = Math.max(worst, cls === start ? BaseCycle.Own : BaseCycle.Inherited);
    else if (!finished.has(cls) && cls.identity.file.origin !== Origin.StandardLibrary) {
      path.add(cls);
      for (const base of explicitBases(cls)) {
        const parent = classOfObject(base);
        if (parent !== null) visit(parent);
      }
      path.delete(cls);
      finished.add(cls);
    }
  };
  visit(start);
  return worst;
}

const cycles = new Query("baseCycle", findCycle, { initial: () => BaseCycle.None });

export function baseCycleOf(cls: PyClass): BaseCycle {
  return cycles.get(cls);
}

export function hasCyclicBases(cls: PyClass): boolean {
  return cycles.get(cls) !== BaseCycle.None;
}
