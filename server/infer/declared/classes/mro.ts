// Method resolution orders, by C3 linearization.

import { IdentityKind } from "../../../binder/identity.js";
import { sameItems } from "../../../db/equality.js";
import { flatMapped } from "../../../db/flat-map.js";
import { Query } from "../../../db/query.js";
import { LAST_ROUND_OF_MRO } from "../../../limits.js";
import { TypeKind, UNKNOWN } from "../../../types/base.js";
import { ownInstance, specializedMro } from "../../../types/hierarchy.js";
import type { Instance, PyClass } from "../../../types/kinds/classes.js";
import { specialForm } from "../../../types/kinds/values.js";
import { KnownClass, objectType } from "../../../types/known-classes.js";
import type { Type } from "../../../types/model.js";
import { isAssignable } from "../../../types/relations/relate.js";
import { SpecialForm } from "../../../types/special-forms.js";
import { isLenient } from "../../machinery/evidence.js";
import { formOfBase, hasCyclicBases, mroEntryFor } from "./bases.js";
import { classDefinitionOf, explicitBases } from "./header.js";

export enum MroProblem {
  None,
  Cycle,
  /** Some base gives no one class. */
  BadBase,
  DuplicateBase,
  Inconsistent,
}

interface Linearization {
  readonly entries: readonly Type[];
  readonly problem: MroProblem;
}

/** What makes two entries the same: their class, whatever the type arguments. */
function keyOf(entry: Type): PyClass | Type {
  return entry.kind === TypeKind.Instance ? entry.cls : entry;
}

function ancestry(entry: Type): readonly Type[] {
  if (entry.kind === TypeKind.Instance) return specializedMro(entry);
  const isProtocol = entry.kind === TypeKind.SpecialForm && entry.form === SpecialForm.Protocol;
  return isProtocol ? [entry, specialForm(SpecialForm.Generic), objectType()] : [entry, objectType()];
}

function merge(sequences: readonly (readonly Type[])[]): Type[] | null {
  const positions = sequences.map(() => 0);
  const inTails = new Map<PyClass | Type, number>();
  const count = (entry: Type, change: number) => inTails.set(keyOf(entry), (inTails.get(keyOf(entry)) ?? 0) + change);
  for (const sequence of sequences) for (const entry of sequence.slice(1)) count(entry, 1);
  const merged: Type[] = [];
  for (;;) {
    const heads = flatMapped(sequences, (sequence, index) => sequence[positions[index]] ?? []);
    if (heads.length === 0) return merged;
    const next = heads.find((head) => !inTails.get(keyOf(head)));
    if (next === undefined) return null;
    merged.push(next);
    sequences.forEach((sequence, index) => {
      if (positions[index] === sequence.length || keyOf(sequence[positions[index]]) !== keyOf(next)) return;
      if (++positions[index] < sequence.length) count(sequence[positions[index]], -1);
    });
  }
}

/** As at runtime, `Generic[T]` steps aside for `Protocol` and for a later generic base, which bring it along. */
function isRedundantGeneric(values: readonly Type[], index: number): boolean {
  if (values[index].kind !== TypeKind.KnownValue || formOfBase(values[index]) !== SpecialForm.Generic) return false;
  return values.some(
    (other, at) => formOfBase(other) === SpecialForm.Protocol || (at > index && other.kind === TypeKind.GenericAlias),
  );
}

/** The indices of the bases that repeat an earlier one. Two dynamic bases may well differ. */
export function repeatedBases(entries: readonly (Type | null)[]): number[] {
  const keys = entries.map((entry) => (entry === null || entry.kind === TypeKind.Dynamic ? null : keyOf(entry)));
  return keys.flatMap((key, index) => (key !== null && keys.indexOf(key) < index ? index : []));
}

function failed(own: Type, problem: MroProblem): Linearization {
  return { entries: [own, UNKNOWN, objectType()], problem };
}

function isStatic(entry: Type): boolean {
  return entry.kind !== TypeKind.Dynamic;
}

function linearize(cls: PyClass): Linearization {
  const own = ownInstance(cls);
  if (cls.known === KnownClass.Object) return { entries: [own], problem: MroProblem.None };
  if (hasCyclicBases(cls)) return failed(own, MroProblem.Cycle);
  const values = explicitBases(cls);
  const bases: Type[] = [];
  for (let index = 0; index < values.length; index++) {
    const entry = mroEntryFor(values[index], cls);
    if (entry === null && cls.identity.kind === IdentityKind.Class) return failed(own, MroProblem.BadBase);
    const base = entry ?? UNKNOWN;
    if (!isRedundantGeneric(values, index) && (isStatic(base) || !bases.includes(base))) bases.push(base);
  }
  if (bases.length > 1 && repeatedBases(bases).length > 0) return failed(own, MroProblem.DuplicateBase);
  const hasParameterList = (classDefinitionOf(cls)?.node.typeParameters.length ?? 0) > 0;
  const generic = specialForm(SpecialForm.Generic);
  if (hasParameterList && !bases.includes(generic) && !bases.includes(specialForm(SpecialForm.Protocol)))
    bases.push(generic);
  if (bases.length <= 1) return { entries: [own, ...ancestry(bases[0] ?? objectType())], problem: MroProblem.None };
  const sequences = [...bases.map(ancestry), bases];
  const merged = merge(sequences);
  if (merged !== null) return { entries: [own, ...merged], problem: MroProblem.None };
  // Unknown classes need not be the same one, so they cannot make the order impossible.
  const known = merge(sequences.map((sequence) => sequence.filter(isStatic)));
  if (known === null) return failed(own, MroProblem.Inconsistent);
  return { entries: [own, ...known.slice(0, -1), UNKNOWN, objectType()], problem: MroProblem.None };
}

const linearizations = new Query("mro", linearize, {
  initial: (cls) => ({ entries: [ownInstance(cls), objectType()], problem: MroProblem.None }),
  equals: (before, after) => before.problem === after.problem && sameItems(before.entries, after.entries),
  widen: (before, after, round) => (round > LAST_ROUND_OF_MRO ? before : after),
});

/** See `Semantics.mro`. */
export function mroOf(cls: PyClass): readonly Type[] {
  cls.linearization ??= linearizations.answerFor(cls);
  return cls.linearization.get().entries;
}

export function mroProblemOf(cls: PyClass): MroProblem {
  return linearizations.get(cls).problem;
}

/** The known classes of the MRO, the class itself first. */
export function mroClasses(cls: PyClass): readonly PyClass[] {
  const classes: PyClass[] = [];
  for (const entry of mroOf(cls)) if (entry.kind === TypeKind.Instance) classes.push(entry.cls);
  return classes;
}

/** Two views of one generic ancestor, through different bases, whose type arguments cannot both hold. */
export function conflictingSpecializations(cls: PyClass): readonly [Instance, Instance] | null {
  const values = explicitBases(cls);
  if (values.length < 2 || hasCyclicBases(cls)) return null;
  const agree = (a: Instance, b: Instance) =>
    isLenient(cls.identity.file) ? isAssignable(a, b) || isAssignable(b, a) : isAssignable(a, b) && isAssignable(b, a);
  const seen: Instance[] = [];
  for (const value of values) {
    for (const entry of ancestry(mroEntryFor(value, cls) ?? UNKNOWN)) {
      if (entry.kind !== TypeKind.Instance || entry.args.length === 0) continue;
      const rival = seen.find((other) => other.cls === entry.cls && !agree(other, entry));
      if (rival !== undefined) return [rival, entry];
      seen.push(entry);
    }
  }
  return null;
}
