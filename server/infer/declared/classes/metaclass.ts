// The metaclass of a class: the most derived of its own and its bases'.

import { sameItems } from "../../../db/equality.js";
import { Query } from "../../../db/query.js";
import { Origin } from "../../../project/model.js";
import { NO_TYPES, TypeKind, UNKNOWN } from "../../../types/base.js";
import { derivesFrom, hasClassFlag, instancesOf, metaType } from "../../../types/hierarchy.js";
import { ClassFlags, classLiteral, type PyClass, rawSubclassOf } from "../../../types/kinds/classes.js";
import { KnownClass, knownClass, knownInstance } from "../../../types/known-classes.js";
import type { Type } from "../../../types/model.js";
import { SpecialForm } from "../../../types/special-forms.js";
import { ask } from "../../machinery/questions.js";
import { classOfObject, formOfBase, hasCyclicBases } from "./bases.js";
import { classKeywords, explicitBases } from "./header.js";

interface Metaclass {
  readonly type: Type;
  /** Only the stubs' use of `Protocol` suggests it. It gives attributes, but binds no subclass. */
  readonly isAssumed: boolean;
  /** Two metaclasses of which neither derives from the other. */
  readonly conflict: readonly Type[];
}

function certain(type: Type): Metaclass {
  return { type, isAssumed: false, conflict: NO_TYPES };
}

function unknownMetaclass(): Metaclass {
  return certain(rawSubclassOf(UNKNOWN));
}

function plainMetaclass(): Metaclass {
  return certain(classLiteral(knownClass(KnownClass.Type)));
}

function metaclassOfBase(value: Type, cls: PyClass): Metaclass | null {
  const parent = classOfObject(value);
  if (parent !== null) return metaclasses.get(parent);
  if (formOfBase(value) !== SpecialForm.Protocol) return null;
  if (cls.identity.file.origin !== Origin.StandardLibrary)
    return certain(classLiteral(knownClass(KnownClass.ProtocolMeta)));
  return { type: classLiteral(knownClass(KnownClass.ABCMeta)), isAssumed: true, conflict: NO_TYPES };
}

/** The stubs give these classes abstract bases that they do not have at runtime. */
function isBuiltIn(cls: PyClass): boolean {
  const { file } = cls.identity;
  if (file.origin !== Origin.StandardLibrary) return false;
  const module = file.moduleName();
  return module === "builtins" || module === "types" || cls.known === KnownClass.Deque;
}

/** What a `metaclass=` value that is no plain class makes classes into. */
function metaclassMadeBy(factory: Type): Type {
  if (factory.kind === TypeKind.Union && factory.members.every((member) => classOfObject(member) !== null))
    return factory;
  const made = ask.resultOfCalling(factory, [knownInstance(KnownClass.Str), UNKNOWN, UNKNOWN]);
  return made.kind === TypeKind.Dynamic ? rawSubclassOf(UNKNOWN) : metaType(made);
}

function inferMetaclass(cls: PyClass): Metaclass {
  if (isBuiltIn(cls)) return plainMetaclass();
  if (hasCyclicBases(cls)) return unknownMetaclass();
  const written = classKeywords(cls).get("metaclass");
  if (written !== undefined && classOfObject(written) === null) return certain(metaclassMadeBy(written));
  let winner = written === undefined ? null : certain(written);
  let assumed: Metaclass | null = null;
  for (const base of explicitBases(cls)) {
    const inherited = metaclassOfBase(base, cls);
    if (inherited === null) continue;
    const rival = classOfObject(inherited.type);
    if (inherited.isAssumed) assumed = inherited;
    if (inherited.isAssumed || rival?.known === KnownClass.Type) continue;
    const leader = winner && classOfObject(winner.type);
    if (winner === null || leader?.known === KnownClass.Type) winner = certain(inherited.type);
    else if (leader === null || rival === null || derivesFrom(leader, rival)) continue;
    else if (derivesFrom(rival, leader)) winner = certain(inherited.type);
    else if (!hasClassFlag(leader, ClassFlags.DynamicBase) && !hasClassFlag(rival, ClassFlags.DynamicBase))
      return { ...unknownMetaclass(), conflict: [winner.type, inherited.type] };
  }
  return winner ?? assumed ?? plainMetaclass();
}

const metaclasses: Query<PyClass, Metaclass> = new Query("metaclass", inferMetaclass, {
  initial: () => plainMetaclass(),
  equals: (a, b) => a.type === b.type && a.isAssumed === b.isAssumed && sameItems(a.conflict, b.conflict),
});

/** A class object, or `type[Unknown]`. */
export function metaclassOf(cls: PyClass): Type {
  return metaclasses.get(cls).type;
}

/** Empty, or the two metaclasses that cannot be reconciled. */
export function metaclassConflictOf(cls: PyClass): readonly Type[] {
  return metaclasses.get(cls).conflict;
}

/** The class object as an instance of its metaclass: an instance, a union of them, or a dynamic type. */
export function metaclassInstanceOf(cls: PyClass): Type {
  return instancesOf(metaclassOf(cls)) ?? UNKNOWN;
}
