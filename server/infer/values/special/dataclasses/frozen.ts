// How frozen dataclasses stop writes and deletions, on their own instances and on those of subclasses.

import { sameItems } from "../../../../db/equality.js";
import { Query } from "../../../../db/query.js";
import { ParameterKind } from "../../../../syntax/ast.js";
import { NEVER } from "../../../../types/base.js";
import { ownInstance, specializeFor } from "../../../../types/hierarchy.js";
import { makeParameter, makeSignature, type Signature } from "../../../../types/kinds/callables.js";
import type { Instance, PyClass } from "../../../../types/kinds/classes.js";
import { strLiteral } from "../../../../types/kinds/literals.js";
import { KnownClass, knownClass, knownInstance, noneType } from "../../../../types/known-classes.js";
import { type Lookup, Qualifiers } from "../../../../types/lookup.js";
import type { Type } from "../../../../types/model.js";
import { DataclassFlags, FieldKind } from "../../../machinery/dataclass-model.js";
import { lookupClassMember } from "../../members/inherited.js";
import { ownClassMember } from "../../members/own.js";
import { bindsInBody, isLibraryClass, lineageOf } from "../class-body.js";
import { signaturesOfCallable, synthesizedMethod, unannotated } from "../synthesis.js";
import { dataclassFields } from "./fields.js";
import { dataclassFlags, dataclassOptions } from "./options.js";

type GuardName = "__setattr__" | "__delattr__";

function isFrozen(cls: PyClass): boolean {
  return (dataclassFlags(cls) & DataclassFlags.Frozen) !== 0;
}

/** The frozen dataclasses whose guards an operation passes through, and the written method that it ends in. */
function guardChain(cls: PyClass, method: GuardName): { frozen: readonly PyClass[]; next: Instance | null } {
  const frozen: PyClass[] = [];
  for (const base of lineageOf(cls)) {
    if (base.cls.known === KnownClass.Object) break;
    if (isFrozen(base.cls)) frozen.push(base.cls);
    else if (bindsInBody(base.cls, method)) return { frozen, next: base };
  }
  return { frozen, next: null };
}

function storedNames(cls: PyClass): readonly string[] {
  return dataclassFields(cls).flatMap((field) => (field.kind === FieldKind.Stored ? field.name : []));
}

/** `slots=True` replaces the class, which leaves its guards unable to tell a subclass from the class itself. */
function guardsEveryName(frozen: PyClass, cls: PyClass): boolean {
  return frozen === cls || (dataclassFlags(frozen) & DataclassFlags.Slots) !== 0;
}

/** A dataclass that is not frozen itself is mutable, whatever the transformer's root class is. */
function isThawed(cls: PyClass): boolean {
  const nearest = lineageOf(cls).find((base) => dataclassOptions(base.cls) !== null);
  return nearest === undefined || !isFrozen(nearest.cls);
}

const freezingClasses = new Query(
  "freezingClasses",
  (cls: PyClass): readonly PyClass[] => (isThawed(cls) ? [] : guardChain(cls, "__setattr__").frozen),
  { initial: () => [], equals: sameItems },
);

export function classThatFreezes(cls: PyClass, name: string): PyClass | null {
  const frozen = freezingClasses
    .get(cls)
    .find((each) => guardsEveryName(each, cls) || storedNames(each).includes(name));
  if (frozen === undefined) return null;
  // A class variable is written through the class, which is not frozen.
  const qualifiers = lookupClassMember(ownInstance(cls), name)?.qualifiers ?? Qualifiers.None;
  return qualifiers & Qualifiers.ClassVar ? null : frozen;
}

function guardSignature(cls: PyClass, method: GuardName, name: Type | null, returns: Type): Signature {
  const kind = ParameterKind.PositionalOrKeyword;
  const parameters = [
    makeParameter(kind, "self", ownInstance(cls)),
    name === null ? unannotated(kind, "name") : makeParameter(kind, "name", name),
  ];
  if (method === "__setattr__") parameters.push(unannotated(kind, "value"));
  return makeSignature(parameters, returns);
}

/** A subclass is stopped only for the frozen fields; other names go on to the next method in the MRO. */
export function frozenGuard(cls: PyClass, method: GuardName): Lookup | null {
  if (isLibraryClass(cls) && !isFrozen(cls)) return null;
  const { frozen, next } = guardChain(cls, method);
  if (frozen.length === 0 || bindsInBody(cls, method)) return null;
  if (frozen[0] === cls) return synthesizedMethod([guardSignature(cls, method, null, NEVER)]);
  const written = next && ownClassMember(next.cls, method);
  if (isThawed(cls)) return written ?? ownClassMember(knownClass(KnownClass.Object), method);
  if (frozen.some((each) => guardsEveryName(each, cls))) return null;
  const names = [...new Set(frozen.flatMap(storedNames))];
  const rest =
    next === null || written === null
      ? [guardSignature(cls, method, knownInstance(KnownClass.Str), noneType())]
      : signaturesOfCallable(specializeFor(written.type, next));
  return synthesizedMethod([
    ...names.map((name) => guardSignature(cls, method, strLiteral(name, false), NEVER)),
    ...rest,
  ]);
}
